import { KernelBuffer, kernels } from '../kernels/kernels.js';
import { DCT_MATRIX, DST_MATRIX } from '../syntax/tables/transform.js';

/** A transform's basis functions, one to a row and one to a column. */
function basisOf(size: number, at: (frequency: number, sample: number) => number): Record<'rows' | 'columns', number> {
  const matrix = (value: typeof at): number =>
    KernelBuffer.from(Array.from({ length: size * size }, (_, i) => value(Math.floor(i / size), i % size))).address;
  return { rows: matrix(at), columns: matrix((sample, frequency) => at(frequency, sample)) };
}

const DST = basisOf(4, (frequency, sample) => DST_MATRIX[4 * frequency + sample]);
/** By log2 of the size, less 2. */
const DCTS = [4, 8, 16, 32].map((size) =>
  basisOf(size, (frequency, sample) => DCT_MATRIX[32 * frequency * (32 / size) + sample]),
);

const input = new KernelBuffer(32 * 32);
const intermediate = new KernelBuffer(32 * 32);
const output = new KernelBuffer(32 * 32);

/** The input of `inverseTransform`, row after row. Whoever fills it in clears it afterwards. */
export const COEFFICIENTS = input.values;
/** Its output, row after row. Clipping that to 16 bits changes no reconstructed sample. */
export const RESIDUAL = output.values;

/**
 * Turns scaled coefficients into residual samples (8.6.4.2 and the shift of 8.6.2): first each column, then each row.
 * Coefficients outside the first `columns` and `rows` must be zero.
 */
export function inverseTransform(
  log2Size: number,
  bitDepth: number,
  useDst: boolean,
  columns: number,
  rows: number,
): void {
  const size = 1 << log2Size;
  const basis = useDst ? DST : DCTS[log2Size - 2];
  kernels.multiply(basis.columns, input.address, intermediate.address, size, rows, columns, 7);
  kernels.multiply(intermediate.address, basis.rows, output.address, size, columns, size, 20 - bitDepth);
}

/** The residual sample of a scaled coefficient in a block with transform_skip_flag (8.6.2, 8.6.4.2). */
export function skipTransform(coefficient: number, bitDepth: number): number {
  return ((coefficient << 7) + (1 << (19 - bitDepth))) >> (20 - bitDepth);
}
