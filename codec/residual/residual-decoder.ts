import type { CurrentPicture } from '../picture/current-picture.js';
import type { CodingTreeUnit, CodingUnit, TransformBlock } from '../syntax/slice-data/coding-tree-unit.js';
import { COEFFICIENTS, inverseTransform, RESIDUAL, skipTransform } from './inverse-transform.js';
import { componentQp, FLAT_FACTOR, scaleLevel, scalingFactor } from './scaling.js';

/** Whether a block takes the sine transform (trType, 8.6.4.2). */
export function usesDst(cu: CodingUnit, block: TransformBlock): boolean {
  return cu.intra && block.cIdx === 0 && block.log2Size === 2;
}

/** The scaling and transformation process (8.6.2). */
export class ResidualDecoder {
  constructor(private readonly current: CurrentPicture) {}

  /** The residual of a block that has coefficients, or the samples of a PCM block. It stays until any decoder's next call. */
  decode(ctu: CodingTreeUnit, cu: CodingUnit, block: TransformBlock): Int16Array {
    const { parameters, slice } = this.current;
    const { levels, positions } = ctu;
    const { cIdx, log2Size, firstCoefficient: first } = block;
    const end = first + block.coefficientCount;
    const bitDepth = cIdx === 0 ? parameters.bitDepthLuma : parameters.bitDepthChroma;
    if (cu.pcm || cu.transquantBypass) {
      const pcm = cu.pcm ? parameters.pcm : undefined;
      const shift = pcm ? bitDepth - (cIdx === 0 ? pcm.bitDepthLuma : pcm.bitDepthChroma) : 0;
      RESIDUAL.fill(0, 0, 1 << (2 * log2Size));
      for (let i = first; i < end; i++) RESIDUAL[positions[i]] = levels[i] << shift;
      return RESIDUAL;
    }

    const qp = componentQp(parameters, slice, cu.qpY, cIdx);
    const lists = parameters.scalingLists;
    let lastColumn = 0;
    let lastRow = 0;
    for (let i = first; i < end; i++) {
      const position = positions[i];
      const factor = lists ? scalingFactor(lists, log2Size, cu.intra ? cIdx : 3 + cIdx, position) : FLAT_FACTOR;
      COEFFICIENTS[position] = scaleLevel(levels[i], factor, qp, log2Size, bitDepth);
      lastColumn = Math.max(lastColumn, position & ((1 << log2Size) - 1));
      lastRow = Math.max(lastRow, position >> log2Size);
    }
    if (block.transformSkip) for (let i = 0; i < 16; i++) RESIDUAL[i] = skipTransform(COEFFICIENTS[i], bitDepth);
    else inverseTransform(log2Size, bitDepth, usesDst(cu, block), lastColumn + 1, lastRow + 1);
    for (let i = first; i < end; i++) COEFFICIENTS[positions[i]] = 0;
    return RESIDUAL;
  }
}
