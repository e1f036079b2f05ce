import type { MemorySpecs } from '../design/memory-specs.js';
import { mayLieInDram, type MemoryName } from '../design/memory-table.js';
import { KernelMemory, type Kernels } from '../kernels/kernel-memory.js';
import { FieldRam } from './field-ram.js';
import { Fifo } from './fifo.js';
import { equalLanes, type AccessLog, type Memory } from './memory.js';
import { SampleRam } from './sample-ram.js';

/** For each memory's guard samples, and its share of the datapaths' registers. */
const SPARE_BYTES = 1024;

/** A bound on what the memories of samples take, at two bytes for each sample of eight bits or more. */
function sampleBytes(specs: MemorySpecs): number {
  return Object.values(specs)
    .filter(({ definition }) => definition.kind !== 'field')
    .reduce((sum, { formulaDepth, width }) => sum + 2 * formulaDepth * Math.ceil(width / 8) + SPARE_BYTES, 0);
}

/** Builds the memories that units ask for, to their declared sizes, and keeps the list of them. */
export class MemorySet {
  readonly all: Memory[] = [];
  /** They reach every `SampleRam` of this set. */
  readonly kernels: Kernels;
  private readonly chip: KernelMemory;
  private readonly arrays = new Map<string, Int16Array>();

  constructor(readonly specs: MemorySpecs) {
    this.chip = new KernelMemory(sampleBytes(specs));
    this.kernels = this.chip.kernels;
  }

  /** Zeros that the kernels can reach. A datapath that is built again gets the same room under the same name. */
  samplesOnChip(name: string, length: number): Int16Array {
    const samples = this.arrays.get(name)?.fill(0) ?? this.chip.allocate(Int16Array, length);
    this.arrays.set(name, samples);
    return samples;
  }

  fieldRam(name: MemoryName, laneBits?: readonly number[]): FieldRam {
    return this.keep(new FieldRam(this.specs[name], laneBits));
  }

  sampleRam(name: MemoryName, samplesPerWord: number): SampleRam {
    return this.keep(new SampleRam(this.specs[name], samplesPerWord, (length) => this.samplesOnChip(name, length)));
  }

  /** `lanes` lists the bits of each lane, or counts lanes of one width. */
  fifo(name: MemoryName, lanes: readonly number[] | number): Fifo {
    const spec = this.specs[name];
    return this.keep(new Fifo(spec, typeof lanes === 'number' ? equalLanes(spec, lanes) : lanes));
  }

  /** Whether a memory is in DRAM is decided at timing, so all that can be are logged. */
  logTo(log: AccessLog): void {
    for (const memory of this.all) if (mayLieInDram(memory.spec.definition)) memory.log = log;
  }

  private keep<Kind extends Memory>(memory: Kind): Kind {
    this.all.push(memory);
    return memory;
  }
}
