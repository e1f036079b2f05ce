import type { MemorySpec, MemorySpecs } from '../design/memory-specs.js';
import { INTEGRAL_UNITS } from '../design/memory-table.js';
import type { RamPorts } from '../fpga/device.js';
import type { JobIndex } from './job-index.js';
import type { UnitStages } from './pipeline.js';
import type { Accesses } from './picture-work.js';
import type { Stage } from './stage.js';

/** Cycles that one side of a memory needs for its own accesses, given those of both sides. */
export const PORT_CYCLES: Record<RamPorts, (own: number, all: number) => number> = {
  single: (own, all) => (own > 0 ? all : 0),
  'simple-dual': (own) => own,
  'true-dual': (own, all) => Math.min(own, (all + 1) >> 1),
};

/** Slows a unit down in each CTU where a memory's ports cannot serve it at its own pace. */
export class PortLimits {
  /** Cycles added so far, in the order of the units. */
  readonly stallCycles: Float64Array;
  private readonly onChip: { spec: MemorySpec; reader: number; writer: number }[];

  constructor(
    specs: MemorySpecs,
    private readonly units: UnitStages,
  ) {
    const names = Object.keys(units);
    this.stallCycles = new Float64Array(names.length);
    this.onChip = Object.values(specs)
      .filter(
        ({ present, place, definition }) => present && place !== 'dram' && !INTEGRAL_UNITS.includes(definition.unit),
      )
      .map((spec) => {
        const { unit, reader = unit, writer = unit } = spec.definition;
        return { spec, reader: names.indexOf(reader), writer: names.indexOf(writer) };
      });
  }

  apply(accesses: Accesses, index: JobIndex): void {
    const { ctuCount } = index;
    const stages = Object.values(this.units);
    const floors = new Int32Array(stages.length * ctuCount);
    for (const { spec, reader, writer } of this.onChip) {
      const counts = accesses[spec.id];
      if (!counts) continue;
      const { reads, writes } = counts;
      raiseFloors(floors, reader * ctuCount, spec, reads, writes);
      raiseFloors(floors, writer * ctuCount, spec, writes, reads);
    }
    stages.forEach((stage, unit) => {
      for (let ctu = 0, from = 0; ctu < ctuCount; ctu++) {
        const to = index.firstJob(stage, ctu + 1);
        this.stallCycles[unit] += stretch(stage, from, to, floors[unit * ctuCount + ctu]);
        from = to;
      }
    });
  }
}

/** Raises a unit's floor in each CTU to the cycles that its side of a memory needs. */
function raiseFloors(
  floors: Int32Array,
  first: number,
  { ports, banks }: MemorySpec,
  own: Int32Array,
  others: Int32Array,
): void {
  const isPlain = ports === 'simple-dual' && banks === 1;
  for (let ctu = 0; ctu < own.length; ctu++) {
    let cycles = own[ctu];
    if (!isPlain) {
      const ofBank = Math.ceil(cycles / banks);
      cycles = PORT_CYCLES[ports](ofBank, ofBank + Math.ceil(others[ctu] / banks));
    }
    if (cycles > floors[first + ctu]) floors[first + ctu] = cycles;
  }
}

/** Makes some jobs take `floor` cycles in all, each in proportion, and gives the cycles added. */
function stretch({ costs }: Stage, from: number, to: number, floor: number): number {
  let total = 0;
  for (let job = from; job < to; job++) total += costs[job];
  if (total >= floor) return 0;
  let given = 0;
  for (let job = from; job < to - 1 && total > 0; job++) given += costs[job] = Math.floor((costs[job] * floor) / total);
  costs[to - 1] = floor - given;
  return floor - total;
}
