import { vectorX, vectorY, type Motion } from '../motion/motion.js';
import { copySamples } from '../picture/copy-block.js';
import type { CurrentPicture } from '../picture/current-picture.js';
import type { Picture, Plane, Window } from '../picture/picture.js';
import { weightIndex, type PredictionWeights } from '../syntax/slice.js';
import { interpolate, PREDICTIONS } from './interpolation.js';
import { BlockWeights, DEFAULT_WEIGHTS, writeWeighted } from './weighting.js';

/** The decoding process for inter sample prediction (8.5.3.3). */
export class InterPredictor {
  private readonly weights = new BlockWeights();

  constructor(private readonly current: CurrentPicture) {}

  /** Writes the prediction of a luma block and its chroma to the same place in `target`. */
  predict(block: Window, motion: Motion, target: Picture): void {
    for (let cIdx = 0; cIdx < 3; cIdx++) this.predictComponent(block, motion, cIdx, target.planes[cIdx]);
  }

  predictComponent(block: Window, motion: Motion, cIdx: number, target: Plane): void {
    const { current } = this;
    const shift = cIdx > 0 ? 1 : 0;
    const x = block.x >> shift;
    const y = block.y >> shift;
    const width = block.width >> shift;
    const height = block.height >> shift;
    const firstList = motion.refIdxL0 >= 0 ? 0 : 1;
    const secondList = motion.refIdxL1 >= 0 ? 1 : 0;
    const firstReference = current.reference(firstList, motion.refIdx(firstList)).planes[cIdx];
    const secondReference = current.reference(secondList, motion.refIdx(secondList)).planes[cIdx];
    const firstVector = motion.vector(firstList);
    const secondVector = motion.vector(secondList);
    const single = firstReference === secondReference && firstVector === secondVector;
    const { weights } = current.slice;
    const weighted = weights !== undefined && this.loadWeights(weights, motion, firstList, secondList, cIdx);
    if (single && !weighted && copyWholeSamples(firstReference, target, x, y, width, height, firstVector, 2 + shift))
      return;

    const first = PREDICTIONS[0];
    const second = PREDICTIONS[single ? 0 : 1];
    interpolate(firstReference, cIdx, x, y, width, height, vectorX(firstVector), vectorY(firstVector), first);
    if (!single)
      interpolate(secondReference, cIdx, x, y, width, height, vectorX(secondVector), vectorY(secondVector), second);
    writeWeighted(target, x, y, width, height, first, second, weighted ? this.weights : DEFAULT_WEIGHTS);
  }

  /** Gives false when the weights amount to default prediction. */
  private loadWeights(
    table: PredictionWeights,
    motion: Motion,
    firstList: number,
    secondList: number,
    cIdx: number,
  ): boolean {
    const { weights } = this;
    const first = weightIndex(firstList, motion.refIdx(firstList), cIdx);
    const second = weightIndex(secondList, motion.refIdx(secondList), cIdx);
    weights.log2Denominator = cIdx === 0 ? table.log2DenominatorLuma : table.log2DenominatorChroma;
    weights.firstWeight = table.weights[first];
    weights.firstOffset = table.offsets[first];
    weights.secondWeight = table.weights[second];
    weights.secondOffset = table.offsets[second];
    const one = 1 << weights.log2Denominator;
    return (
      weights.firstWeight !== one || weights.secondWeight !== one || weights.firstOffset + weights.secondOffset !== 0
    );
  }
}

/** Predicts by a plain copy, if the vector has no fraction and stays inside the picture. */
function copyWholeSamples(
  reference: Plane,
  target: Plane,
  x: number,
  y: number,
  width: number,
  height: number,
  vector: number,
  fractionBits: number,
): boolean {
  if (((vectorX(vector) | vectorY(vector)) & ((1 << fractionBits) - 1)) !== 0) return false;
  const left = x + (vectorX(vector) >> fractionBits);
  const top = y + (vectorY(vector) >> fractionBits);
  if (left < 0 || top < 0 || left + width > reference.width || top + height > reference.height) return false;
  const stride = reference.width;
  copySamples(reference.bytes, top * stride + left, stride, target.bytes, y * stride + x, stride, width, height);
  return true;
}
