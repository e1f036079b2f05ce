import { interpolate, PREDICTION_BIAS, PREDICTIONS } from '../inter/interpolation.js';
import { DEFAULT_WEIGHTS, writeWeighted } from '../inter/weighting.js';
import { KernelBuffer } from '../kernels/kernels.js';
import { vectorX, vectorY, type Motion } from '../motion/motion.js';
import { clip3 } from '../picture/clip.js';
import type { CurrentPicture } from '../picture/current-picture.js';
import type { Picture, Window } from '../picture/picture.js';
import type { SliceViews } from '../syntax/slice-views.js';
import { WEIGHT_HALF, type ResidualTools } from '../syntax/view-tools.js';
import { interpolateBilinear } from './bilinear.js';
import { ResidualSources } from './residual-sources.js';

/** A list's 14-bit prediction is kept in this range, which fits 16 bits once biased. */
const LOWEST = PREDICTION_BIAS - 16384;
const HIGHEST = PREDICTION_BIAS + 32767;

const PLUS = new KernelBuffer(64 * 64);
const MINUS = new KernelBuffer(64 * 64);

/** Adds w(plus - minus) to `main`. All three are as `interpolate` gives them. */
function addWeightedDifference(
  main: Int16Array,
  plus: Int16Array,
  minus: Int16Array,
  length: number,
  weight: number,
): void {
  const shift = weight === WEIGHT_HALF ? 1 : 0;
  for (let i = 0; i < length; i++) main[i] = clip3(LOWEST, HIGHEST, main[i] + ((plus[i] - minus[i]) >> shift));
}

/** Advanced residual prediction: the samples of a block whose coding unit has a weight. Explicit weights do not apply. */
export class ResidualPredictor {
  private readonly sources: readonly ResidualSources[];
  /** A bit for each list that has residual prediction. */
  private lists = 0;

  constructor(private readonly current: CurrentPicture) {
    this.sources = [new ResidualSources(current), new ResidualSources(current)];
  }

  /** Writes the first `components` components. Gives false, and writes nothing, if neither list has residual prediction. */
  predict(
    views: SliceViews,
    block: Window,
    motion: Motion,
    weight: number,
    target: Picture,
    components: number,
  ): boolean {
    const tools = views.tools.residual;
    this.lists = 0;
    for (let list = 0; tools && list < 2 && (tools.bothLists || this.lists === 0); list++) {
      const refIdx = motion.refIdx(list);
      if (refIdx >= 0 && this.sources[list].find(views, tools, block, list, refIdx, motion.vector(list)))
        this.lists |= 1 << list;
    }
    if (!tools || this.lists === 0) return false;
    const first = PREDICTIONS[motion.refIdxL0 >= 0 ? 0 : 1];
    const second = PREDICTIONS[motion.refIdxL1 >= 0 ? 1 : 0];
    for (let cIdx = 0; cIdx < components; cIdx++) {
      const shift = cIdx > 0 ? 1 : 0;
      for (let list = 0; list < 2; list++)
        if (motion.refIdx(list) >= 0) this.predictList(tools, block, motion, list, cIdx, weight);
      writeWeighted(
        target.planes[cIdx],
        block.x >> shift,
        block.y >> shift,
        block.width >> shift,
        block.height >> shift,
        first,
        second,
        DEFAULT_WEIGHTS,
      );
    }
    return true;
  }

  private predictList(
    tools: ResidualTools,
    block: Window,
    motion: Motion,
    list: number,
    cIdx: number,
    weight: number,
  ): void {
    const main = PREDICTIONS[list];
    if (((this.lists >> list) & 1) === 0) {
      const { slot } = this.current.slice.refLists[list][motion.refIdx(list)];
      this.fetch(interpolate, block, cIdx, slot, motion.vector(list), main);
      return;
    }
    const sources = this.sources[list];
    if (cIdx === 0) this.current.views.onSources?.(block.x, block.y, list, sources);
    const filter = tools.bilinear ? interpolateBilinear : interpolate;
    this.fetch(filter, block, cIdx, sources.mainSlot, sources.mainVector, main);
    this.fetch(filter, block, cIdx, sources.plusSlot, sources.plusVector, PLUS);
    this.fetch(filter, block, cIdx, sources.minusSlot, sources.minusVector, MINUS);
    addWeightedDifference(
      main.values,
      PLUS.values,
      MINUS.values,
      (block.width * block.height) >> (cIdx > 0 ? 2 : 0),
      weight,
    );
  }

  private fetch(
    filter: typeof interpolate,
    { x, y, width, height }: Window,
    cIdx: number,
    slot: number,
    vector: number,
    target: KernelBuffer,
  ): void {
    const shift = cIdx > 0 ? 1 : 0;
    const plane = this.current.buffer.pictureIn(slot).planes[cIdx];
    filter(
      plane,
      cIdx,
      x >> shift,
      y >> shift,
      width >> shift,
      height >> shift,
      vectorX(vector),
      vectorY(vector),
      target,
    );
  }
}
