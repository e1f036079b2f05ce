import type { DisplayInfo } from '../../codec/syntax/display-info.js';

/** The shares of red and blue in luma. */
export interface LumaWeights {
  readonly red: number;
  readonly blue: number;
}

/** matrix_coeffs of BT.709 (Table E.5). */
export const MATRIX_BT709 = 1;

const BT709 = { red: 0.2126, blue: 0.0722 };
const BT601 = { red: 0.299, blue: 0.114 };
const BT2020 = { red: 0.2627, blue: 0.0593 };
const WEIGHTS_BY_MATRIX: Record<number, LumaWeights | undefined> = {
  [MATRIX_BT709]: BT709,
  4: { red: 0.3, blue: 0.11 },
  5: BT601,
  6: BT601,
  7: { red: 0.212, blue: 0.087 },
  9: BT2020,
  10: BT2020,
};

interface Size {
  readonly width: number;
  readonly height: number;
}

/** Where a stream names no matrix that we have, players take BT.601 up to standard definition and BT.709 above. */
export function assumedMatrix(display: DisplayInfo, { width, height }: Size): 'BT.601' | 'BT.709' | undefined {
  if (WEIGHTS_BY_MATRIX[display.matrixCoefficients ?? -1]) return undefined;
  return width >= 1280 || height > 576 ? 'BT.709' : 'BT.601';
}

/** The stream's own matrix, or the assumed one. */
export function lumaWeights(display: DisplayInfo, size: Size): LumaWeights {
  return (
    WEIGHTS_BY_MATRIX[display.matrixCoefficients ?? -1] ?? (assumedMatrix(display, size) === 'BT.709' ? BT709 : BT601)
  );
}

/** The sample values of black and of no colour, and the spans of luma and chroma (E.3.1). */
export function sampleRange(
  bitDepth: number,
  fullRange = false,
): { black: number; neutral: number; lumaSpan: number; chromaSpan: number } {
  const unit = 1 << (bitDepth - 8);
  const max = (1 << bitDepth) - 1;
  return fullRange
    ? { black: 0, neutral: 128 * unit, lumaSpan: max, chromaSpan: max }
    : { black: 16 * unit, neutral: 128 * unit, lumaSpan: 219 * unit, chromaSpan: 224 * unit };
}
