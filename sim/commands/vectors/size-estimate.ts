import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { CommandStream } from '../../decoding/command-stream.js';
import { withFileErrors } from '../../files/file-error.js';
import { bytes as bytesText } from '../../report/figures.js';
import type { Input } from '../../simulation/open-input.js';
import { UserError } from '../../user-error.js';
import { BEAT_SAMPLES } from '../../verification/format/port.js';
import { inRange } from '../../verification/range.js';
import { kindsOf } from './kinds.js';
import type { Selection } from './selection.js';

/** The hex files and their JSON Lines together, against the hex files alone. */
const WITH_JSONL = 4.5;
const LARGE_SET_BYTES = 50 * 2 ** 20;

/** Checks the selection against the stream's headers, and gives the rough size of its jobs in bytes. */
export async function estimateSetBytes(
  { source, maxPictures }: Input,
  selection: Selection,
  sampleBits: number,
): Promise<number> {
  const { pictures, ctus, images, units } = selection;
  const sampleBytes = sampleBits / 4 + 1 / BEAT_SAMPLES;
  let [bytes, lastPicture, lastCtu] = [0, 0, 0];
  for await (const command of new CommandStream(source, { maxPictures })) {
    if (command.kind !== 'decode') continue;
    const { index, parameters, segments, sizeBytes } = command.picture;
    const ctuCount = parameters.widthInCtbs * parameters.heightInCtbs;
    lastPicture = index;
    if (index === images?.picture && (images.ctu ?? 0) >= ctuCount)
      throw new UserError(`--at: picture ${index} of ${source.name} has CTUs 0 to ${ctuCount - 1}`);
    if (!inRange(pictures, index)) continue;
    lastCtu = Math.max(lastCtu, ctuCount - 1);
    const samples = 1.5 * parameters.width * parameters.height;
    const share = Math.max(0, Math.min((ctus.last ?? ctuCount) + 1, ctuCount) - ctus.first) / ctuCount;
    const lists = segments[0].slice.refLists.filter((list) => list.length > 0).length;
    const traits = { lists, bitsPerSample: (8 * sizeBytes) / samples, parameters };
    for (const unit of units)
      bytes += share * samples * kindsOf(selection.role)[unit].bytesPerSample(traits, sampleBytes);
  }
  const held = `${source.name} has pictures 0 to ${lastPicture}`;
  if (pictures.first > lastPicture) throw new UserError(`--pictures: ${held}`);
  if ((images?.picture ?? 0) > lastPicture) throw new UserError(`--at: ${held}`);
  if (ctus.first > lastCtu)
    throw new UserError(`--ctus: the chosen pictures of ${source.name} have CTUs 0 to ${lastCtu}`);
  return selection.jsonl ? WITH_JSONL * bytes : bytes;
}

/** Announces a large set, and refuses one that the disk has no room for. */
export function sizeNotices(estimate: number, path: string): string[] {
  if (estimate < LARGE_SET_BYTES) return [];
  const { bavail, bsize } = withFileErrors('write', path, () => statfsSync(existsSync(path) ? path : dirname(path)));
  const size = `the set will take about ${bytesText(estimate)}`;
  const advice = '--unit, --pictures, --ctus and --minimal make it smaller';
  if (estimate > bavail * bsize)
    throw new UserError(`cannot write ${path}: ${size}, and ${bytesText(bavail * bsize)} are free; ${advice}`);
  return [`${size}; ${advice}`];
}
