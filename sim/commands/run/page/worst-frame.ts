import { Picture, type Plane } from '../../../../codec/picture/picture.js';
import type { DisplayInfo } from '../../../../codec/syntax/display-info.js';
import { cyclesByCtu } from '../../../../rtl-model/framework/timing/ctu-cycles.js';
import type { RunObserver } from '../../../simulation/simulate.js';

const LONGEST_SIDE = 960;

/** A decoded picture, and where its cycles went. */
export interface TimedFrame {
  readonly index: number;
  readonly poc: number;
  /** The coded size in luma samples, which `thumbnail` may be a fraction of. */
  readonly width: number;
  readonly height: number;
  readonly ctbSize: number;
  /** In raster order. */
  readonly ctuCycles: Float64Array;
  readonly thumbnail: Picture;
  readonly display: DisplayInfo;
}

function shrinkPlane(from: Plane, to: Plane, factor: number): void {
  for (let y = 0; y < to.height; y++) {
    const bottom = Math.min(from.height, (y + 1) * factor);
    for (let x = 0; x < to.width; x++) {
      const right = Math.min(from.width, (x + 1) * factor);
      let sum = 0;
      for (let row = y * factor; row < bottom; row++) {
        for (let column = x * factor; column < right; column++) sum += from.samples[row * from.width + column];
      }
      to.samples[y * to.width + x] = Math.round(sum / ((bottom - y * factor) * (right - x * factor)));
    }
  }
}

function thumbnailOf({ width, height, planes }: Picture): Picture {
  const factor = Math.ceil(Math.max(width, height) / LONGEST_SIDE);
  const side = (samples: number): number => Math.max(2, 2 * Math.floor(samples / factor / 2));
  const small = new Picture(side(width), side(height), planes[0].bitDepth, planes[1].bitDepth);
  planes.forEach((plane, cIdx) => shrinkPlane(plane, small.planes[cIdx], factor));
  return small;
}

/** Follows a run, and keeps a small copy of its slowest picture. */
export class WorstFrame {
  private slowest: { index: number; cycles: number; ctuCycles: Float64Array } | undefined;
  /** By index: the slowest so far, and the pictures that are not timed yet. */
  private readonly pictures = new Map<number, Omit<TimedFrame, 'ctuCycles'>>();
  private lastTimedIndex = -1;

  get frame(): TimedFrame | undefined {
    const picture = this.slowest && this.pictures.get(this.slowest.index);
    return this.slowest && picture && { ...picture, ctuCycles: this.slowest.ctuCycles };
  }

  /** One core times a picture just before its samples are shown; several time it later, along with other views. */
  readonly observer: Required<RunObserver> = {
    timing: {
      onPicture: (schedule) => {
        const { work, cycles } = schedule;
        this.lastTimedIndex = work.index;
        if (this.slowest && cycles <= this.slowest.cycles) {
          this.pictures.delete(work.index);
          return;
        }
        if (this.slowest) this.pictures.delete(this.slowest.index);
        this.slowest = { index: work.index, cycles, ctuCycles: cyclesByCtu(schedule) };
      },
    },
    functional: {
      onPicture: ({ index, poc, width, height, ctbSize }, { slot, display, recomposition }, golden) => {
        if (index === this.lastTimedIndex && index !== this.slowest?.index) return;
        const thumbnail = thumbnailOf(golden.pictureIn(recomposition?.outputSlot ?? slot));
        this.pictures.set(index, { index, poc, width, height, ctbSize, thumbnail, display });
      },
    },
  };
}
