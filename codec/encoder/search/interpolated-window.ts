import { interpolate, interpolateColumns } from '../../inter/interpolation.js';
import { KernelBuffer } from '../../kernels/kernels.js';
import { vectorX, vectorY } from '../../motion/motion.js';
import type { Plane, Window } from '../../picture/picture.js';

/** The window reaches this far past each side of the largest CTB. */
const MARGIN = 64;
const SIDE = 64 + 2 * MARGIN;
const TILE = 16;
const TILES = SIDE / TILE;

export const WINDOW_STRIDE = SIDE;
export const OUTSIDE_WINDOW = -1;

/**
 * The luma of a reference picture around the current CTB at all 16 quarter-sample phases, as `interpolate` gives it.
 * A tile of a phase is made when a search first reaches it.
 */
export class InterpolatedWindow {
  private readonly samples = new KernelBuffer(16 * SIDE * SIDE);
  /** For each phase and row of tiles, a bit for each tile that is made. */
  private readonly made = new Int32Array(16 * TILES);
  private reference!: Plane;
  private left = 0;
  private top = 0;

  moveTo(reference: Plane, ctbX: number, ctbY: number): void {
    this.reference = reference;
    this.left = ctbX - MARGIN;
    this.top = ctbY - MARGIN;
    this.made.fill(0);
  }

  /** The address of a block's prediction, or `OUTSIDE_WINDOW`. */
  locate(block: Window, vector: number): number {
    const x = block.x + (vectorX(vector) >> 2) - this.left;
    const y = block.y + (vectorY(vector) >> 2) - this.top;
    // The first and last row of tiles only feed the vertical filter.
    if (x < 0 || y < TILE || x + block.width > SIDE || y + block.height > SIDE - TILE) return OUTSIDE_WINDOW;
    const phase = 4 * (vectorY(vector) & 3) + (vectorX(vector) & 3);
    for (let row = y >> 4; row * TILE < y + block.height; row++) {
      for (let column = x >> 4; column * TILE < x + block.width; column++) {
        if (!this.has(phase, column, row)) this.make(phase, column, row);
      }
    }
    return this.samples.address + 2 * ((phase * SIDE + y) * SIDE + x);
  }

  private has(phase: number, column: number, row: number): boolean {
    return ((this.made[phase * TILES + row] >> column) & 1) === 1;
  }

  private make(phase: number, column: number, row: number): void {
    const { samples } = this;
    const phaseX = phase & 3;
    const offset = (row * SIDE + column) * TILE;
    const to = phase * SIDE * SIDE + offset;
    if (phase === phaseX) {
      interpolate(
        this.reference,
        0,
        this.left + column * TILE,
        this.top + row * TILE,
        TILE,
        TILE,
        phaseX,
        0,
        samples,
        to,
        SIDE,
      );
    } else {
      for (let near = row - 1; near <= row + 1; near++)
        if (!this.has(phaseX, column, near)) this.make(phaseX, column, near);
      interpolateColumns(samples, phaseX * SIDE * SIDE + offset, to, SIDE, TILE, phase >> 2);
    }
    this.made[phase * TILES + row] |= 1 << column;
  }
}

/** One for each picture that a slice can refer to. All encoders share them, each for one CTU at a time. */
export const WINDOWS = Array.from({ length: 16 }, () => new InterpolatedWindow());
