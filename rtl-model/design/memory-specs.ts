import { ENCODER_CHANGES, encoderBanks, encoderFormulaValues } from '../encoder/design/encoder-memories.js';
import type { RamPorts } from '../fpga/device.js';
import { DesignError, type Design, type Place } from './design.js';
import type { FORMULA_SYMBOLS } from './formula-symbols.js';
import { evaluateFormula, substituteFormula } from './formula.js';
import { integralSymbols } from './integral-limits.js';
import { layerCount, roundUp, totalPictures } from './limits.js';
import { mayLieInDram, MEMORY_NAMES, MEMORY_TABLE, type MemoryDefinition, type MemoryName } from './memory-table.js';
import { cacheGeometry } from './storage-format.js';
import { synthesisSymbols } from './synthesis-limits.js';

const WIDEST_CACHE_WORD_BITS = 256;

/** One memory of one design. */
export interface MemorySpec {
  /** Its place in `MEMORY_NAMES`. */
  readonly id: number;
  readonly name: MemoryName;
  readonly definition: MemoryDefinition;
  /** False for the column buffers of a design without tiles, and for a memory whose formula comes to 0. */
  readonly present: boolean;
  readonly width: number;
  readonly depth: number;
  /** One for each core, except that all cores share what belongs to the pictures. */
  readonly copies: number;
  /** The depth that the limits call for, which `depth` is unless the user chose another. */
  readonly formulaDepth: number;
  /** Width and depth with the numbers put in. */
  readonly formula: string;
  /** RAMs side by side that share its words, each with ports of its own. */
  readonly banks: number;
  readonly ports: RamPorts;
  readonly place: Place;
  readonly stuckBit: number | undefined;
}

export type MemorySpecs = Readonly<Record<MemoryName, MemorySpec>>;

function formulaValues(design: Design): Record<keyof typeof FORMULA_SYMBOLS, number> {
  const { width, height, frame, ctbSize, bitDepth, tools } = design.limits;
  const { sets, ways, lineBytes, tagBits, ageBits } = cacheGeometry(design);
  const { mvEntrySize, sideColumns, keepsBlockSizes } = design;
  const entriesAlong = (side: number): number => Math.ceil(roundUp(side, ctbSize) / mvEntrySize);
  return {
    W: roundUp(width, ctbSize),
    H: roundUp(height, ctbSize),
    C: ctbSize,
    d: bitDepth,
    offsetBits: Math.min(bitDepth, 10) - 4,
    P: totalPictures(design.limits),
    M: mvEntrySize,
    E: entriesAlong(frame.width) * entriesAlong(frame.height),
    G: entriesAlong(ctbSize),
    R: sideColumns,
    K: Number(keepsBlockSizes),
    F: (roundUp(frame.width, ctbSize) * roundUp(frame.height, ctbSize)) / 256,
    Tm: Number(layerCount(design.limits) > 1),
    Td: Number(tools.includes('disparity')),
    Tl: Number(tools.includes('disparity-lists')),
    Te: Number(tools.includes('estimated-depth')),
    Tr: Number(tools.includes('residual-prediction')),
    sets,
    ways,
    lineBits: 8 * lineBytes,
    wordBits: Math.min(8 * lineBytes, WIDEST_CACHE_WORD_BITS),
    tagBits,
    ageBits,
    ...encoderFormulaValues(design),
    ...synthesisSymbols(design.limits.synthesis),
    ...integralSymbols(design.limits.integral, design.integralPath === 'on-the-fly'),
  };
}

function checkChoices({ name, definition, present, place, stuckBit, width }: MemorySpec): void {
  if (place === 'dram' && !mayLieInDram(definition)) {
    const cause = `${name} is used in every cycle; only line buffers, column buffers and mvMemory can lie in DRAM`;
    throw new DesignError(`memories.${name}.place`, cause);
  }
  if (stuckBit === undefined) return;
  if (!present) throw new DesignError(`memories.${name}.stuckBit`, `this design has no ${name}`);
  if (stuckBit >= width) throw new DesignError(`memories.${name}.stuckBit`, `${name} has bits 0 to ${width - 1}`);
}

/** The size of every memory: the one source for `size`, for `run` and for the memories that the model builds. */
export function memorySpecs(design: Design): MemorySpecs {
  const values = formulaValues(design);
  const banks = design.encoder ? encoderBanks(design) : {};
  const entries = MEMORY_NAMES.map((name, id) => {
    const definition: MemoryDefinition = { ...MEMORY_TABLE[name], ...(design.encoder && ENCODER_CHANGES[name]) };
    const { kind } = definition;
    const choice = design.memories[name] ?? {};
    const formulaDepth = definition.encoderOnly && !design.encoder ? 0 : evaluateFormula(definition.depth, values);
    const depthText =
      choice.depth === undefined ? substituteFormula(definition.depth, values) : `${choice.depth} as set`;
    const copies = kind === 'field' ? 1 : design.limits.cores;
    const spec: MemorySpec = {
      id,
      name,
      definition,
      present: kind === 'column' ? design.limits.tiles : formulaDepth > 0,
      width: evaluateFormula(definition.width, values),
      depth: choice.depth ?? formulaDepth,
      copies,
      formulaDepth,
      formula: `${substituteFormula(definition.width, values)} bits x ${depthText} words${copies > 1 ? ` x ${copies} cores` : ''}`,
      banks: banks[name] ?? 1,
      ports: choice.ports ?? 'simple-dual',
      place: choice.place ?? (kind === 'field' ? 'dram' : 'auto'),
      stuckBit: choice.stuckBit,
    };
    checkChoices(spec);
    return [name, spec];
  });
  return Object.fromEntries(entries) as MemorySpecs;
}

/** Bits that a word takes in DRAM. Rows and columns move in long runs and are packed; MV entries are read one by one. */
export function dramWordBits({ definition, width }: MemorySpec): number {
  return definition.kind === 'field' ? 2 ** Math.ceil(Math.log2(width)) : width;
}
