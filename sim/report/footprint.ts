import { netlistOf } from '../../rtl-model/designs/netlists.js';
import type { Device, MemoryRequest, RamPorts } from '../../rtl-model/fpga/device.js';
import { type DeviceMapping, mapMemories } from '../../rtl-model/fpga/map-memories.js';
import type { Design } from '../../rtl-model/framework/design/design.js';
import { dramWordBits } from '../../rtl-model/framework/design/dram-map.js';
import { totalPictures } from '../../rtl-model/framework/design/limits.js';
import type { Netlist } from '../../rtl-model/framework/netlist/netlist.js';
import { widthCaps } from '../../rtl-model/framework/netlist/width-caps.js';
import type { MemoryUse } from '../../rtl-model/framework/timing/timing-result.js';
import type { MemoryKind, MemorySpec, Place } from '../../rtl-model/memory/memory-spec.js';
import { sum } from './sum.js';

/** One memory. `run` adds how it was used. */
export interface MemoryBlock extends Partial<MemoryUse> {
  readonly name: string;
  readonly unit: string;
  readonly kind: MemoryKind;
  readonly holds: string;
  readonly place: Exclude<Place, 'auto'>;
  readonly width: number;
  readonly depth: number;
  /** Only for a word of equal lanes. */
  readonly lanes?: number;
  readonly laneBits?: number;
  /** Where more than one: RAMs side by side that share its words, and the cycles that a word takes at a port. */
  readonly banks?: number;
  readonly beats?: number;
  readonly ports: RamPorts;
  /** Over all cores. */
  readonly bits: number;
  readonly formula: string;
}

export interface MemoryReport {
  readonly onChipBits: number;
  readonly dramBytes: number;
  readonly dramBytesByUse: {
    readonly pictures: number;
    readonly mvMemory: number;
    readonly lineBuffers: number;
    readonly sourcePictures?: number;
  };
  readonly bytesPerPicture: number;
  /** With each entry padded to the DRAM word, and packed. */
  readonly mvBytesPerPicture: number;
  readonly mvPackedBytesPerPicture: number;
  readonly blocks: readonly MemoryBlock[];
  /** Where there are any: what keeps a unit from using its whole width, in words. */
  readonly widthCaps?: readonly string[];
}

/** The memory that a design takes, and how it lies on its device. */
export interface Footprint {
  readonly memory: MemoryReport;
  readonly fpga: DeviceMapping;
}

function requestOf({
  name,
  width,
  depth,
  banks,
  beats,
  elements,
  writeElements,
  ports,
  place,
}: MemorySpec): MemoryRequest[] {
  if (place === 'dram' || depth === 0) return [];
  const ramWidth = Math.ceil(width / beats);
  const writeBits = (width * writeElements) / elements.length;
  return [
    {
      name,
      width: ramWidth,
      depth: beats * Math.ceil(depth / banks),
      banks,
      ...(writeBits < ramWidth && { writeBits }),
      ports,
      place,
    },
  ];
}

/** The on-chip memories of a design, each once for each core that has it. */
export function memoryRequests({ memories }: Netlist): MemoryRequest[] {
  const present = Object.values(memories).filter((spec) => spec.present);
  return present.flatMap((spec) => Array.from({ length: spec.copies }, () => requestOf(spec)).flat());
}

function blockOf(spec: MemorySpec, { memories }: DeviceMapping): MemoryBlock {
  const { name, unit, kind, holds, place, width, depth, banks, beats, ports, formula, copies } = spec;
  const laneBits = spec.elements.flat().map(({ keptBits }) => keptBits);
  return {
    name,
    unit,
    kind,
    holds,
    place: memories.find((memory) => memory.name === name)?.place ?? (place === 'auto' ? 'lutram' : place),
    width,
    depth,
    ...(laneBits.every((bits) => bits === laneBits[0]) && { lanes: laneBits.length, laneBits: laneBits[0] }),
    ...(banks > 1 && { banks }),
    ...(beats > 1 && { beats }),
    ports,
    bits: copies * width * depth,
    formula,
  };
}

export function footprintOf(design: Design, device: Device): Footprint {
  const netlist = netlistOf(design);
  const specs = netlist.memories;
  const fpga = mapMemories(memoryRequests(netlist), device);
  const blocks = Object.values(specs)
    .filter(({ present }) => present)
    .map((spec) => blockOf(spec, fpga));
  const caps = widthCaps(netlist);
  const { bytesPerPicture, slots, sourceFrames, regions } = netlist.dram;
  const bytesOf = (isMvMemory: boolean): number =>
    sum(regions.filter(({ spec }) => (spec.kind === 'field') === isMvMemory).map(({ bytes }) => bytes));
  const dramBytesByUse = {
    pictures: slots * bytesPerPicture,
    mvMemory: bytesOf(true),
    lineBuffers: bytesOf(false),
    ...(sourceFrames > 0 && { sourcePictures: sourceFrames * bytesPerPicture }),
  };
  const mvEntries = specs.mvMemory.formulaDepth / totalPictures(design.limits);
  const memory = {
    onChipBits: sum(blocks.filter(({ place }) => place !== 'dram').map(({ bits }) => bits)),
    dramBytes: sum(Object.values(dramBytesByUse)),
    dramBytesByUse,
    bytesPerPicture,
    mvBytesPerPicture: (mvEntries * dramWordBits(specs.mvMemory)) / 8,
    mvPackedBytesPerPicture: Math.ceil((mvEntries * specs.mvMemory.width) / 8),
    blocks,
    ...(caps.length > 0 && { widthCaps: caps }),
  };
  return { memory, fpga };
}
