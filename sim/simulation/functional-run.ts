import type { PictureDecoder } from '../../codec/decoder/picture-decoder.js';
import type { StageRecord } from '../../codec/decoder/stage-record.js';
import type { CodedPicture } from '../../codec/host/coded-picture.js';
import type { Picture } from '../../codec/picture/picture.js';
import type { Design } from '../../rtl-model/framework/design/design.js';
import type { PictureWork } from '../../rtl-model/framework/record/picture-work.js';
import type { Probe } from '../../rtl-model/framework/unit/unit-context.js';
import type { CommandStream } from '../decoding/command-stream.js';
import { EncoderLockstep } from './lockstep/encoder-lockstep.js';
import { Lockstep, type LockstepResult } from './lockstep/lockstep.js';
import { loadChecks } from './lockstep/picture-checks.js';
import { type Model, ModelOutput } from './model-output.js';
import { type Verdict, VerdictTally } from './verdict.js';

export interface FunctionalObserver {
  /** Asked before each picture, for a look at the units' ports. `stages` has every unit's output checked first. */
  readonly watch?: (picture: CodedPicture, model: Model) => { probe: Probe; stages?: StageRecord } | undefined;
  /** Told of each picture that the two agree on. */
  readonly onPicture?: (work: PictureWork, picture: CodedPicture, golden: PictureDecoder) => void;
}

/** Takes a stream through the golden decoder and the model, up to their first difference. An encoder needs the stream's `sources`. */
export async function runFunctional(
  commands: CommandStream,
  design: Design,
  observer: FunctionalObserver = {},
  sources: Iterable<Picture> = [],
): Promise<Verdict> {
  const checks = await loadChecks();
  const lockstep = design.encoder
    ? new EncoderLockstep(design, design.encoder, sources[Symbol.iterator](), checks)
    : new Lockstep(design, checks);
  const output = new ModelOutput(lockstep.model);
  const tally = new VerdictTally(commands.newCanvas());
  for await (const command of commands) {
    if (command.kind === 'output') {
      tally.addOutput(command.output, output.bytesOf(command.output));
      continue;
    }
    const { picture } = command;
    const watched = observer.watch?.(picture, lockstep.model);
    let result: LockstepResult | undefined;
    commands.decoded(() => (result = lockstep.decode(picture, watched?.probe, watched?.stages)), lockstep.golden);
    if (!result) continue;
    if ('mismatch' in result) return tally.failed(result.mismatch);
    output.noteDecoded(picture);
    tally.checkHash(picture, lockstep.golden.pictureIn(picture.slot));
    observer.onPicture?.(result.work, picture, lockstep.golden);
  }
  return tally.passed();
}
