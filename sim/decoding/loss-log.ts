import type { CodedPicture } from '../../codec/host/coded-picture.js';
import { isFirstSlice } from '../../codec/syntax/nal-unit.js';
import type { RawNalUnit } from '../../codec/syntax/raw-nal-unit.js';
import type { StreamError } from '../../codec/syntax/stream-error.js';
import { countOf } from '../terminal/notice.js';
import { describeFault } from './bad-stream-error.js';
import type { StreamNotices } from './stream-notices.js';

/** A picture is decoded once the next has begun, so only the latest starts are needed. */
const STARTS_KEPT = 4;

/** Says what each stretch of damage cost. A picture that has lost its first slice too cannot be counted. */
export class LossLog {
  firstFault: StreamError | undefined;
  /** The cause of the stretch that has not ended yet. */
  private fault: StreamError | undefined;
  /** Of the base layer's pictures that have begun, whether or not they were decoded. */
  private startCount = 0;
  private startOffsets: number[] = [];
  /** The latest of them that was decoded, and how many had begun up to it. */
  private base = { byteOffset: 0, starts: 0 };
  private startsToLastDecoded = 0;
  private decodedCount = 0;
  private readonly total = { places: 0, pictures: 0 };

  constructor(private readonly notices: StreamNotices) {}

  noteUnit({ bytes, byteOffset }: RawNalUnit): void {
    if (!isFirstSlice(bytes)) return;
    this.startCount++;
    this.startOffsets = [byteOffset, ...this.startOffsets.slice(0, STARTS_KEPT - 1)];
  }

  noteDamage(fault: StreamError): void {
    this.fault ??= fault;
    this.firstFault ??= fault;
  }

  noteDecoded({ layer, byteOffset, isMain }: CodedPicture): void {
    if (layer.id === 0)
      this.base = { byteOffset, starts: this.startCount - Math.max(0, this.startOffsets.indexOf(byteOffset)) };
    if (!isMain) return;
    this.endStretch(this.base.starts - 1, `decoding goes on at byte ${this.base.byteOffset}`);
    this.startsToLastDecoded = this.base.starts;
    this.decodedCount++;
  }

  finish(): void {
    this.endStretch(this.startCount, 'nothing after that can be decoded');
    const { places, pictures } = this.total;
    if (places > 1)
      this.notices.add(`in all, damage in ${places} places cost at least ${countOf(pictures, 'picture')}`);
  }

  private endStretch(startsBefore: number, outcome: string): void {
    if (!this.fault) return;
    const lost = startsBefore - this.startsToLastDecoded;
    const loss = lost > 0 ? `lost at least ${countOf(lost, 'picture')}` : 'pictures may be lost';
    const place = this.decodedCount > 0 ? `after the first ${this.decodedCount} that were decoded` : 'at the start';
    this.notices.add(`${describeFault(this.fault)}; ${loss} ${place}; ${outcome}`, 'loss');
    this.total.places++;
    this.total.pictures += lost;
    this.fault = undefined;
  }
}
