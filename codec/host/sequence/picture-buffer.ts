import { MAX_DPB_SIZE, SubLayerOrdering } from '../../syntax/headers/sub-layer-ordering.js';
import type { Reference } from '../../syntax/slice.js';
import type { PictureOutput } from '../coded-picture.js';
import type { NamedPicture, ReferenceSet } from './reference-lists.js';

/** The most slots that any layer gets: the largest reference picture set, and the current picture. */
export const MAX_BUFFER_PICTURES = MAX_DPB_SIZE + 1;

interface BufferedPicture {
  output: PictureOutput;
  marking: 'short-term' | 'long-term' | 'unused';
  neededForOutput: boolean;
  /** PicLatencyCount. */
  latency: number;
}

/** The books of one layer's decoded picture buffer: marking (8.3.2) and output order (C.5.2). It holds no samples. */
export class PictureBuffer {
  /** The slots that the sequence needs: what its SPS says, or more once it has shown that to be too few. */
  capacity = 1;
  private pictures: BufferedPicture[] = [];
  private limits = new SubLayerOrdering();

  constructor(private readonly emit: (output: PictureOutput) => void) {}

  /** The pictures that wait for output. */
  get waitingCount(): number {
    return this.waiting().length;
  }

  /** Empties the buffer with no output, for a sequence with these limits. */
  reset(limits: SubLayerOrdering): void {
    this.pictures = [];
    this.limits = limits;
    this.capacity = Math.max(limits.max_dec_pic_buffering_minus1, limits.max_num_reorder_pics) + 1;
  }

  /** Takes the limits of an SPS that comes into force within a sequence, without giving up slots in use. */
  changeLimits(limits: SubLayerOrdering): void {
    this.limits = limits;
    this.capacity = Math.max(this.capacity, limits.max_dec_pic_buffering_minus1 + 1);
  }

  /** Outputs every picture that is waiting. */
  flush(): void {
    while (this.waiting().length > 0) this.bump();
  }

  /** Keeps as references only the pictures that the set names. */
  mark({ before, after, longTerm }: ReferenceSet): void {
    const keptLong = longTerm.map((named) => this.lookUp(named));
    for (const picture of keptLong) if (picture) picture.marking = 'long-term';
    const kept = [...keptLong, ...[...before, ...after].map((named) => this.lookUp(named))];
    for (const picture of this.pictures) if (!kept.includes(picture)) picture.marking = 'unused';
    this.removeUnneeded();
  }

  /** The reference picture that a set names, if it is there. */
  find(named: NamedPicture): Reference | undefined {
    const output = this.lookUp(named)?.output;
    return output && { slot: output.slot, poc: output.poc, isLongTerm: named.isLongTerm };
  }

  /** The pictures that are marked as used for reference. */
  references(): PictureOutput[] {
    return this.pictures.filter(({ marking }) => marking !== 'unused').map(({ output }) => output);
  }

  /** Whether a picture with this POC is a reference or waits for output. */
  holds(poc: number): boolean {
    return this.pictures.some(({ output }) => output.poc === poc);
  }

  /** Outputs what C.5.2.2 asks for before the picture at `poc` is decoded. */
  makeRoom(poc: number): void {
    while (this.isOutputDue()) this.bump();
    while (this.pictures.length >= this.capacity) {
      // In a stream that understates its buffer, bumping would put pictures out of order, or free nothing.
      const mayBump = this.waiting().some(({ output }) => output.poc < poc);
      if (mayBump || this.capacity === MAX_BUFFER_PICTURES) this.bump();
      else this.capacity++;
    }
  }

  occupies(slot: number): boolean {
    return this.pictures.some(({ output }) => output.slot === slot);
  }

  /** What a POC reset does to the pictures before it (F.8.3.1). */
  lowerPocs(delta: number): void {
    for (const picture of this.pictures) picture.output = { ...picture.output, poc: picture.output.poc - delta };
  }

  /** Enters a picture that has just been decoded, and outputs what C.5.2.3 asks for. */
  add(output: PictureOutput, neededForOutput: boolean): void {
    if (neededForOutput) for (const picture of this.waiting()) if (picture.output.poc > output.poc) picture.latency++;
    this.pictures.push({ output, marking: 'short-term', neededForOutput, latency: 0 });
    while (this.isOutputDue()) this.bump();
  }

  private lookUp({ poc, pocMask, isLongTerm }: NamedPicture): BufferedPicture | undefined {
    const markedAs = (marking: BufferedPicture['marking']): BufferedPicture | undefined =>
      this.pictures.find((picture) => picture.marking === marking && (picture.output.poc & pocMask) === poc);
    return (isLongTerm ? markedAs('long-term') : undefined) ?? markedAs('short-term');
  }

  private waiting(): BufferedPicture[] {
    return this.pictures.filter((picture) => picture.neededForOutput);
  }

  private isOutputDue(): boolean {
    const { max_num_reorder_pics: reorder, max_latency_increase_plus1: increase } = this.limits;
    const waiting = this.waiting();
    return (
      waiting.length > reorder || (increase > 0 && waiting.some(({ latency }) => latency >= reorder + increase - 1))
    );
  }

  /** The bumping process (C.5.2.4). */
  private bump(): void {
    const first = this.waiting().reduce((a, b) => (b.output.poc < a.output.poc ? b : a));
    first.neededForOutput = false;
    this.emit(first.output);
    this.removeUnneeded();
  }

  private removeUnneeded(): void {
    this.pictures = this.pictures.filter((picture) => picture.neededForOutput || picture.marking !== 'unused');
  }
}
