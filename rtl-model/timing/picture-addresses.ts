import type { Design } from '../design/design.js';
import { roundUp } from '../design/limits.js';
import { bytesPerStoredSample, pictureLayout } from '../design/storage-format.js';
import type { PictureLayout } from '../memory/picture-layout.js';
import type { IntList } from './int-list.js';
import { PICTURE_PLANE_MASK, RECTANGLE_FIELDS as R, type PictureWork } from './picture-work.js';

/** Finds the DRAM bursts of the decoded picture buffer, whose slots lie end to end at the size of the current picture. */
export class PictureAddresses {
  readonly bytesPerSample: number;
  private readonly layout: PictureLayout;
  private readonly burstsPerPicture: number;

  constructor(design: Design, { width, height, ctbSize }: PictureWork, burstBytes: number) {
    this.bytesPerSample = bytesPerStoredSample(design);
    this.layout = pictureLayout(design, roundUp(width, ctbSize), roundUp(height, ctbSize));
    this.burstsPerPicture = (this.layout.pictureBytes / burstBytes) | 0;
  }

  burstOf(slot: number, plane: number, burstX: number, burstY: number): number {
    return (Math.imul(slot, this.burstsPerPicture) + this.layout.burstIndex(plane, burstX, burstY)) | 0;
  }

  burstOfLumaSample(slot: number, x: number, y: number): number {
    return this.burstOf(slot, 0, x >> this.layout.log2BurstWidth, y >> this.layout.log2BurstHeight);
  }

  /** Adds every burst that a row of `RECTANGLE_FIELDS` touches, and gives their number. */
  addRectangle(rows: Uint16Array, row: number, bursts: IntList): number {
    const { layout } = this;
    const { log2BurstWidth, log2BurstHeight } = layout;
    const picturePlane = rows[row + R.picturePlane] & PICTURE_PLANE_MASK;
    const left = rows[row + R.left] >> log2BurstWidth;
    const right = rows[row + R.right] >> log2BurstWidth;
    const top = rows[row + R.top] >> log2BurstHeight;
    const bottom = rows[row + R.bottom] >> log2BurstHeight;
    const count = (right - left + 1) * (bottom - top + 1);
    const values = bursts.reserve(count);
    const base = (picturePlane >> 1) * this.burstsPerPicture;
    for (let y = top, at = bursts.length; y <= bottom; y++) {
      const first = base + layout.rowOffset(picturePlane & 1, y);
      for (let x = left; x <= right; x++) values[at++] = first + layout.columnOffset(x);
    }
    bursts.length += count;
    return count;
  }
}
