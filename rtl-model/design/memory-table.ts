import type { ENCODER_UNIT_NAMES } from '../encoder/design/encoder-design.js';
import { ENCODER_MEMORIES } from '../encoder/design/encoder-memories.js';

/** The decoder's processing units, in pipeline order. */
export const UNIT_NAMES = [
  'entropy',
  'motion',
  'mvMemory',
  'fetch',
  'inter',
  'synthesis',
  'illumination',
  'residual',
  'intra',
  'reconstruct',
  'deblock',
  'sao',
  'write',
  'recompose',
  'adder',
] as const;
export type UnitName = (typeof UNIT_NAMES)[number] | (typeof ENCODER_UNIT_NAMES)[number];
/** They exist only in a design for integral images, and have a planner of their own. */
export const INTEGRAL_UNITS: readonly UnitName[] = ['recompose', 'adder'];

/**
 * - `fifo`: its depth sets only back-pressure.
 * - `elastic`: must hold one job; more depth lets its writer run ahead.
 * - `buffer`: a unit's working store.
 * - `line`, `column`, `field`: span the picture's width, height or area, and may lie in DRAM.
 * - `cache`: exists only with a reference cache.
 */
export type MemoryKind = 'fifo' | 'elastic' | 'buffer' | 'line' | 'column' | 'field' | 'cache';

export interface MemoryDefinition {
  /** The unit that owns it, and reads it unless `reader` says otherwise. */
  readonly unit: UnitName;
  readonly writer?: UnitName;
  readonly reader?: UnitName;
  readonly kind: MemoryKind;
  readonly holds: string;
  readonly encoderOnly?: boolean;
  /** Formulas over `FORMULA_SYMBOLS`. */
  readonly width: string;
  readonly depth: string;
}

function define(
  unit: UnitName,
  kind: MemoryKind,
  width: string,
  depth: string,
  holds: string,
  access: Pick<MemoryDefinition, 'writer' | 'reader'> = {},
): MemoryDefinition {
  return { unit, kind, width, depth, holds, ...access };
}

/** Every memory of both roles. Buffers kept for each CTB are sized for the smallest CTB, 16, which needs the most. */
// prettier-ignore
export const MEMORY_TABLE = {
  bitstreamFifo: define('entropy', 'fifo', '64', '128', 'slice data on its way from DRAM'),
  contextRam: define('entropy', 'buffer', '7', '160', 'CABAC context variables'),
  wavefrontContexts: define('entropy', 'buffer', '7', '160', 'a copy of the contexts for the next wavefront row'),
  entropyLine: define('entropy', 'line', '2 + 1', 'W / 8', 'coding depth and skip flag above'),
  commandFifo: define('entropy', 'fifo', '96', '512', 'coding, prediction and transform unit commands', { reader: 'reconstruct' }),
  coefficientFifo: define('entropy', 'fifo', '16 + 10', '2048', 'significant levels with their positions', { reader: 'residual' }),

  referenceLists: define('motion', 'buffer', '16 + 1 + 5', '2 * 16', 'POC distance, long-term flag and slot of each reference'),
  ctuMotion: define('motion', 'buffer', '2 * (32 + 10)', '(C / 4 + 1) * (C / 4 + 2)', "the CTU's motion and its border"),
  motionLine: define('motion', 'line', '2 * (32 + 10)', 'W / 4', 'vectors and references above'),
  motionColumn: define('motion', 'column', '2 * (32 + 10)', 'H / 4', 'vectors and references left of a tile'),
  collocatedBuffer: define('motion', 'buffer', '2 * (32 + 16 + 2)', 'G * (G + R)', 'the collocated motion that a CTU can reach'),
  slotTable: define('motion', 'buffer', '10', '32 * Tm', "the slot behind each short name of a reference, since several layers' pictures can be more than 32", { reader: 'fetch' }),
  viewDistances: define('motion', 'buffer', '5', '2 * 16 * Td', 'how many cameras away each reference is'),
  disparityList: define('motion', 'buffer', '32 + 4', '3 * Td + 17 * Tl', "a list of disparity vectors with their weights, and each list's result"),
  implicitVectors: define('motion', 'buffer', '32 + 1', '(C / 8) * (C / 8 + 1) * Td', 'the disparity vectors behind inter-view motion, in the CTU and left of it'),
  residualSourceFifo: define('motion', 'fifo', '2 * (2 * 32 + 3 * 10 + 2)', '64 * Tr', 'the pictures and vectors of residual prediction', { reader: 'fetch' }),
  motionFifo: define('motion', 'fifo', '2 * (32 + 10) + 32', '64', 'derived motion and the edges across which it differs', { reader: 'reconstruct' }),
  groupBlockSizes: define('mvMemory', 'buffer', '2', 'K * G * G', "the size of the block on each group's corner", { writer: 'motion' }),
  mvMemory: define('mvMemory', 'field', '2 * (32 + 16 + 2)', 'P * E', 'compacted motion of every reference picture', { reader: 'motion' }),
  estimatedDepth: define('mvMemory', 'field', '16', 'P * F * Te', 'the estimated depth map of every reference picture', { reader: 'motion' }),

  cacheTags: define('fetch', 'cache', 'ways * (tagBits + 1 + ageBits)', 'sets', 'tag, valid flag and age of each way'),
  referenceCache: define('fetch', 'cache', 'wordBits', 'sets * ways * lineBits / wordBits', 'reference samples, as they lie in DRAM'),
  referenceTile: define('fetch', 'elastic', '16 * d', '1024 + 1088 * Tr', 'reference blocks with their filter margins', { reader: 'inter' }),

  weightTable: define('inter', 'buffer', '9 + 8', '2 * 16 * 3', 'weight and offset of each reference and component'),
  filterBuffer: define('inter', 'buffer', '16 * 16', '(32 + 7) * 32 / 16', 'samples between the two filter passes'),
  predictionBuffer: define('inter', 'buffer', '16 * 16', '2 * 32 * 32 / 16', "each list's prediction before weighting"),
  differenceBuffer: define('inter', 'buffer', '16 * 16', '2 * 32 * 32 / 16 * Tr', 'the two blocks whose difference predicts a residual'),
  interPrediction: define('inter', 'elastic', '16 * d', '2 * (32 * 32 * 3 / 2) / 16', 'predicted blocks', { reader: 'reconstruct' }),

  depthBuffer: define('synthesis', 'elastic', '16 * d', 'Ts * 2 * (32 * 32 + 96 * strip) / 16', 'the depth behind blocks and their borders', { writer: 'fetch' }),
  warpDisparities: define('synthesis', 'elastic', '16', 'Tw * (32 / S) * (32 / S + 2 * (strip / S + Ti))', 'the disparity of each sub-block', { writer: 'fetch' }),
  warpBuffer: define('synthesis', 'elastic', '16 * d', 'Tw * (32 + 2 * strip + Ti * S) * 32 / S * (3 * S / 2 + 10) / 16', "each sub-block's tile of the other view", { writer: 'fetch' }),

  illuminationLine: define('illumination', 'line', '8 * d', '(B + strip / 2) * W / 8', 'the unfiltered rows of the border above', { writer: 'reconstruct' }),
  borderBuffer: define('illumination', 'buffer', '8 * d', '2 * (B + strip / 2) * C / 8', 'the decoded border above and left of the next unit', { writer: 'reconstruct' }),
  borderPrediction: define('illumination', 'elastic', '16 * d', '2 * (96 * strip * 3 / 2) / 16', 'the border as the other view predicts it', { writer: 'inter' }),
  depthHistogram: define('illumination', 'buffer', '11', '256 * Ti', "how many of a block's samples have each depth"),
  groupTable: define('illumination', 'buffer', '11 + 18 + 26 + 8 + 32 + 1', 'clusters', "each group's size, sums and last depth, and the cost of merging it"),
  correctionTable: define('illumination', 'buffer', '30 + 14 + 2', 'groups', "each group's offset, gain or curve, and model"),
  filterEquations: define('illumination', 'buffer', '32', '54 * Tf', 'the normal equations of a filter fit'),
  filterTaps: define('illumination', 'buffer', '16', '9 * groups * Tf', "each group's filter"),
  filterRows: define('illumination', 'buffer', '8 * d', '2 * 32 / 8 * Tf', 'two rows of a block as they were before its filter'),

  scalingLists: define('residual', 'buffer', '8', '6 * 16 + 6 * 64 + 8 * 65', 'scaling factors'),
  coefficientBuffer: define('residual', 'buffer', '8 * 16', '32 * 32 / 8', 'a block of scaled coefficients'),
  transposeBuffer: define('residual', 'buffer', '8 * 16', '32 * 32 / 8', 'a block between the two transform passes'),
  residualFifo: define('residual', 'fifo', '8 * 16', '2 * (32 * 32 * 3 / 2) / 8', 'residual samples', { reader: 'reconstruct' }),

  intraLine: define('intra', 'line', '8 * (d + 1)', '2 * W / 8', 'one unfiltered row, with a flag for constrained intra prediction', { writer: 'reconstruct' }),
  intraNeighbours: define('intra', 'buffer', '8 * (d + 1)', '(6 * C + 24) / 8', 'the row above and the column left of the next block', { writer: 'reconstruct' }),
  intraPrediction: define('intra', 'buffer', '8 * d', '32 * 32 / 8', 'a predicted block', { reader: 'reconstruct' }),

  deblockBuffer: define('deblock', 'elastic', '8 * d', '2 * (C + 4) * (3 * C / 2 + 6) / 8', 'reconstructed CTUs with their margins', { writer: 'reconstruct' }),
  blockInfo: define('deblock', 'elastic', '21', '2 * (C / 4 + 1) * (C / 4 + 1)', 'QP, modes and edges of each 4x4 block', { writer: 'reconstruct' }),
  deblockLine: define('deblock', 'line', '8 * d', '(4 + 2) * W / 8', 'four luma and two chroma rows'),
  deblockInfoLine: define('deblock', 'line', '9', 'W / 4', 'QP and modes above'),
  deblockColumn: define('deblock', 'column', '8 * d', '(4 + 2) * H / 8', 'four luma and two chroma columns left of a tile'),
  deblockInfoColumn: define('deblock', 'column', '21', '5 * H / 16', 'QP, modes and edges left of a tile'),

  saoBuffer: define('sao', 'elastic', '8 * d', '2 * (C + 12) * (3 * C / 2 + 8) / 8', 'deblocked CTUs with their margins', { writer: 'deblock' }),
  saoBypass: define('sao', 'buffer', 'C / 8 + 1', 'C / 8 + 1', 'which 8x8 blocks are lossless or unfiltered PCM'),
  saoLine: define('sao', 'line', '8 * d', '2 * W / 8', 'one deblocked row'),
  saoParameterLine: define('sao', 'line', '3 * (7 + 4 * offsetBits) + 5', 'W / 16', 'SAO parameters and closed borders above'),
  saoColumn: define('sao', 'column', '8 * d', '6 * 32 * (H / 16) / 8', 'six deblocked columns left of a tile'),
  saoParameterColumn: define('sao', 'column', '3 * (7 + 4 * offsetBits) + 5', '2 * H / 16', 'SAO parameters left of a tile'),

  writeBuffer: define('write', 'elastic', '8 * d', '3 * C * (3 * C / 2 + 6) / 8', 'finished samples, lined up with DRAM bursts', { writer: 'sao' }),

  positionTable: define('recompose', 'buffer', '8 * (8 + 4)', 'places / 8', 'gain and nearest view of each place of a micro-image'),
  shiftMap: define('recompose', 'buffer', '10', 'shifts', 'the shift of each block of micro-images'),
  viewWindow: define('recompose', 'elastic', '8 * (d - 1)', 'windows * (window * window + 8) / 8', 'the part of a view that a tile reaches'),
  smoothingBuffer: define('recompose', 'buffer', '8 * (d - 1)', 'smoothed * smoothed / 8', 'samples between the two smoothing passes'),
  recomposedBuffer: define('recompose', 'elastic', '8 * (d - 1)', 'tiles * (32 + 12) * (32 + 6) / 8', 'recomposed tiles with their margins', { reader: 'adder' }),
  outputBuffer: define('adder', 'elastic', '8 * (d - 1)', 'tiles * 32 * 32 / 8', 'tiles of the whole picture on their way to DRAM'),

  ...ENCODER_MEMORIES,
} as const satisfies Record<string, MemoryDefinition>;

export type MemoryName = keyof typeof MEMORY_TABLE;
export const MEMORY_NAMES = Object.keys(MEMORY_TABLE) as MemoryName[];

export function mayLieInDram({ kind }: MemoryDefinition): boolean {
  return kind === 'line' || kind === 'column' || kind === 'field';
}
