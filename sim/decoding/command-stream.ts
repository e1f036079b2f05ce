import { PictureCheck } from '../../codec/decoder/picture-check.js';
import type { PictureDecoder } from '../../codec/decoder/picture-decoder.js';
import { layerName } from '../../codec/extension/layer-name.js';
import type { CodedPicture, DecoderCommand } from '../../codec/host/coded-picture.js';
import { IntegralSequencer } from '../../codec/host/sequence/integral-sequencer.js';
import type { SequencerOptions } from '../../codec/host/sequence/sequencer.js';
import { BASE_LAYER, type LayerChoice } from '../../codec/syntax/layer.js';
import type { RawNalUnit } from '../../codec/syntax/raw-nal-unit.js';
import { faultOf, StreamError, UnsupportedError } from '../../codec/syntax/stream-error.js';
import { type ImageGrid, STRICT_EVENTS, type TrackEvents } from '../media/containers/hevc-track.js';
import type { StreamSource } from '../media/stream-source.js';
import { countOf } from '../terminal/notice.js';
import type { Progress } from '../terminal/progress.js';
import { BadStreamError, describeFault, KEEP_GOING_ADVICE } from './bad-stream-error.js';
import { FormatWatch } from './format-watch.js';
import { GridCanvas } from './grid-canvas.js';
import { LossLog } from './loss-log.js';
import { StreamNotices } from './stream-notices.js';

export interface CommandStreamOptions extends Pick<SequencerOptions, 'unchosenCause'> {
  /** Told of whatever is skipped or assumed, in a sentence that names the file. */
  readonly onNotice?: (message: string) => void;
  /** Updated after each picture, and finished at the end. */
  readonly progress?: Progress;
  /** Stops after this many access units in decoding order, and outputs those. */
  readonly maxPictures?: number;
  /** All if not given. With one layer, those that it needs are decoded, and only its own pictures are output. */
  readonly layers?: LayerChoice;
  /** Takes an integral image for its views, as other decoders do. */
  readonly viewsOnly?: boolean;
}

type Source = Pick<StreamSource, 'name' | 'sizeBytes' | 'nalUnits' | 'keepsGoing' | 'grid'>;

/** The error for damage that a stream's reader does not go on after. */
export function damageError(
  { name, grid }: Source,
  faults: readonly StreamError[],
  wholePictures: number,
): BadStreamError {
  const fault = `${name}: ${faults.map(describeFault).join('; ')}`;
  // A grid is one picture, and is lost with any of its tiles.
  if (grid) return new BadStreamError(fault, 0);
  const mayHelp = wholePictures > 0 || !faults.some((each) => each instanceof UnsupportedError);
  return new BadStreamError(fault, wholePictures, mayHelp ? KEEP_GOING_ADVICE : '');
}

/**
 * The decoder commands of a stream, for one `for await`. When the container, a header or (through `decoded`) slice
 * data shows damage, the pictures that were whole before it are still output, and then a BadStreamError is thrown.
 * If the source keeps going, only whole pictures are given, from each random-access point up to the next damage.
 */
export class CommandStream implements AsyncIterable<DecoderCommand> {
  private readonly sequencer: IntegralSequencer;
  private readonly notices: StreamNotices;
  private readonly formats: FormatWatch;
  /** Only for a source that keeps going. */
  private readonly losses: LossLog | undefined;
  private check: PictureCheck | undefined;
  private sliceDamage: StreamError | undefined;
  /** Of a header, or of the container. */
  private headerDamage: StreamError | undefined;
  /** Slots that should hold a picture that failed, or one that came after it. */
  private readonly spoiltSlots = new Set<number>();
  /** The last picture that was given, and the access unit that the sequencer put it in. */
  private last = { index: -1, accessUnit: -1, sequencersAccessUnit: -1 };
  private outputCount = 0;
  private hasEnough = false;

  constructor(
    private readonly source: Source,
    private readonly options: CommandStreamOptions = {},
  ) {
    const { layers = 'all', viewsOnly = false, unchosenCause } = options;
    this.notices = new StreamNotices(source.name, options.onNotice);
    this.formats = new FormatWatch(this.notices.add);
    this.losses = source.keepsGoing && !source.grid ? new LossLog(this.notices) : undefined;
    this.sequencer = new IntegralSequencer({ layers, unchosenCause, onNotice: this.notices.add }, !viewsOnly);
  }

  /** What assembles the output pictures, if they are the tiles of a grid. */
  newCanvas(): GridCanvas | undefined {
    return this.grid && new GridCanvas(this.source.name, this.grid);
  }

  /** Only if all its tiles will come. */
  private get grid(): ImageGrid | undefined {
    const { grid } = this.source;
    return grid && grid.columns * grid.rows <= (this.options.maxPictures ?? Infinity) ? grid : undefined;
  }

  /** Carries out the current decode command. Returns false if `decode` found damage, and then none follows. */
  decoded(decode: () => void, decoder?: Pick<PictureDecoder, 'strayBytes'>): boolean {
    this.sliceDamage = faultOf(decode);
    for (const { count, byteOffset } of this.sliceDamage ? [] : (decoder?.strayBytes ?? []))
      this.notices.add(`skipped ${countOf(count, 'stray byte')} after the slice segment at byte ${byteOffset}`);
    return !this.sliceDamage;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<DecoderCommand> {
    const { sequencer, losses } = this;
    const events: TrackEvents = {
      onNotice: this.notices.add,
      onDamage: (fault) => (losses ? void (this.headerDamage ??= fault) : STRICT_EVENTS.onDamage(fault)),
    };
    try {
      try {
        for await (const nal of this.source.nalUnits(events)) {
          yield* losses ? this.takeDespiteDamage(nal, losses) : this.take(nal);
          if (this.damage ?? this.hasEnough) break;
        }
        this.headerDamage ??= sequencer.trailingFault;
      } catch (error) {
        if (!(error instanceof StreamError)) throw error;
        this.headerDamage ??= error;
      }
      yield* this.pass(sequencer.finish());
      if (!this.sliceDamage) this.headerDamage ??= sequencer.trailingFault;
    } finally {
      this.options.progress?.finish();
    }
    if (this.hasEnough) this.headerDamage = undefined;
    this.conclude();
  }

  private get damage(): StreamError | undefined {
    return this.sliceDamage ?? this.headerDamage;
  }

  private *take(nal: RawNalUnit): Generator<DecoderCommand> {
    let commands: DecoderCommand[] = [];
    this.headerDamage = faultOf(() => (commands = this.sequencer.push(nal)));
    yield* this.pass(commands);
  }

  private *takeDespiteDamage(nal: RawNalUnit, losses: LossLog): Generator<DecoderCommand> {
    yield* this.resume(losses);
    losses.noteUnit(nal);
    yield* this.take(nal);
    if (!this.damage) return;
    // The unit that brought the damage to light may be the very one to go on at.
    yield* this.resume(losses);
    if (!this.hasEnough) yield* this.take(nal);
    yield* this.resume(losses);
  }

  /** If there is damage: gives what was whole before it, and has the sequencer wait for a random-access point. */
  private *resume(losses: LossLog): Generator<DecoderCommand> {
    const fault = this.damage;
    if (!fault || this.hasEnough) return;
    yield* this.pass(this.sequencer.finish());
    if (this.hasEnough) return;
    losses.noteDamage(fault);
    this.sequencer.resume();
    this.spoiltSlots.clear();
    this.sliceDamage = this.headerDamage = undefined;
  }

  private conclude(): void {
    const { source, losses, outputCount, grid } = this;
    const { layers = 'all' } = this.options;
    if (losses && this.damage) losses.noteDamage(this.damage);
    if (outputCount > 0) losses?.finish();
    this.notices.finish();
    if (losses?.firstFault && outputCount === 0)
      throw new BadStreamError(`${source.name}: ${describeFault(losses.firstFault)}`, 0);
    // A damaged header in the middle of a picture also leaves that picture short of slices: both are told.
    const faults = [this.sliceDamage, this.headerDamage].filter((fault) => fault !== undefined);
    if (!losses && faults.length > 0) throw damageError(source, faults, outputCount);
    const refusal = (cause: string): BadStreamError => new BadStreamError(`${source.name}: ${cause}`, 0);
    if (outputCount === 0 && layers !== 'all' && this.last.index >= 0)
      throw refusal(`it holds no picture of ${layerName(layers)} that can be decoded`);
    if (outputCount === 0)
      throw refusal(
        ['it holds no HEVC picture that can be decoded', this.sequencer.whyNoStart ?? []].flat().join(': '),
      );
    if (grid && outputCount !== grid.columns * grid.rows)
      throw refusal(`the ${grid.columns * grid.rows} tiles of its grid hold ${countOf(outputCount, 'picture')}`);
  }

  private *pass(commands: readonly DecoderCommand[]): Generator<DecoderCommand> {
    const { layers = 'all' } = this.options;
    const counted = layers === 'all' ? BASE_LAYER : layers;
    for (const command of commands) {
      if (command.kind === 'decode') {
        yield* this.passPicture(command.picture);
        continue;
      }
      const { slot, layer } = command.output;
      if (this.spoiltSlots.has(slot)) continue;
      const isCounted = layer.view === counted.view && layer.isDepth === counted.isDepth;
      if (isCounted) this.outputCount++;
      if (isCounted || layers === 'all') yield command;
    }
  }

  /** Pictures are numbered without the gaps that damage leaves. */
  private *passPicture(given: CodedPicture): Generator<DecoderCommand> {
    const { maxPictures = Infinity } = this.options;
    const index = this.last.index + 1;
    const accessUnit = this.last.accessUnit + Number(given.accessUnit !== this.last.sequencersAccessUnit);
    const picture = { ...given, index, accessUnit };
    this.hasEnough ||= accessUnit >= maxPictures;
    if (this.losses && !this.sliceDamage && !this.hasEnough)
      this.decoded(() => (this.check ??= new PictureCheck()).run(picture));
    const isWanted = !this.sliceDamage && !this.hasEnough;
    if (isWanted) {
      this.last = { index, accessUnit, sequencersAccessUnit: given.accessUnit };
      this.hasEnough = picture.endsAccessUnit && accessUnit + 1 === maxPictures;
      this.losses?.noteDecoded(picture);
      this.formats.add(picture);
      yield { kind: 'decode', picture };
    }
    if (this.sliceDamage) this.sliceDamage.byteOffset ??= picture.byteOffset;
    if (this.sliceDamage ?? !isWanted) this.spoiltSlots.add(picture.recomposition?.outputSlot ?? picture.slot);
    const done = Math.max(
      (picture.byteOffset + picture.sizeBytes) / this.source.sizeBytes,
      (accessUnit + 1) / maxPictures,
    );
    this.options.progress?.update(done, countOf(accessUnit + 1, 'picture'));
  }
}
