import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cheapestFit } from '../../../rtl-model/fpga/cheapest-fit.js';
import type { Device, MemoryRequest } from '../../../rtl-model/fpga/device.js';
import { mapMemories, PlacementError } from '../../../rtl-model/fpga/map-memories.js';
import type { RamTiling } from '../../../rtl-model/fpga/ram-tiling.js';
import { loadDevice } from '../../../sim/hardware/catalog.js';

const memory = (depth: number, width: number, more: Partial<MemoryRequest> = {}): MemoryRequest => ({
  name: `m${depth}x${width}`,
  depth,
  width,
  ports: 'simple-dual',
  place: 'auto',
  ...more,
});
const zu7ev = loadDevice('zu7ev');
const zu7evWith = (...available: number[]): Device => ({
  ...zu7ev,
  resources: zu7ev.resources.map((resource, i) => ({ ...resource, available: available[i] })),
});

describe('one memory', () => {
  it.each([
    ['xc7z020', 512, 36, 'simple-dual', 'bram', '1 BRAM18 512x36'],
    ['xc7z020', 512, 36, 'true-dual', 'bram', '1 BRAM36 1024x36'],
    ['xc7z020', 16, 512, 'simple-dual', 'bram', '15 BRAM18 512x36'],
    ['xc7z020', 16384, 1, 'single', 'bram', '1 BRAM18 16384x1'],
    ['xc7z020', 18432, 1, 'single', 'bram', '1 BRAM36 32768x1'],
    ['xc7z020', 1536, 45, 'simple-dual', 'bram', '2 BRAM36 512x72'],
    ['xc7z020', 32, 24, 'single', 'auto', '3 LUTRAM 32x8'],
    ['xc7z020', 32, 24, 'simple-dual', 'auto', '4 LUTRAM 32x6'],
    ['xc7z020', 32, 16, 'true-dual', 'auto', '1 BRAM18 1024x18'],
    ['zu7ev', 8192, 144, 'simple-dual', 'auto', '4 URAM 4096x72'],
    ['zu7ev', 8192, 32, 'simple-dual', 'uram', '1 URAM 4096x72'],
    ['ecp5-85', 1024, 37, 'true-dual', 'auto', '3 EBR 1024x18'],
    ['10cx220', 512, 40, 'simple-dual', 'auto', '1 M20K 512x40'],
    ['10cx220', 512, 40, 'true-dual', 'auto', '2 M20K 1024x20'],
    ['10cx220', 32, 40, 'simple-dual', 'auto', '2 MLAB 32x20'],
  ] as const)('%s: %ix%i %s in %s is %s', (device, depth, width, ports, place, expected) => {
    const [{ count, primitive, shape }] = mapMemories(
      [memory(depth, width, { ports, place })],
      loadDevice(device),
    ).memories;
    expect(`${count} ${primitive} ${shape.depth}x${shape.width}`).toBe(expected);
  });

  it.each([
    ['xc7z020', 512, 36, 9, 'bram', '1 BRAM18 512x36'],
    ['xc7z020', 512, 32, 8, 'bram', '1 BRAM18 512x36'],
    ['xc7z020', 512, 32, 16, 'bram', '1 BRAM18 512x36'],
    ['xc7z020', 512, 30, 10, 'bram', '1 BRAM36 512x72'],
    ['xc7z020', 512, 80, 10, 'bram', '2 BRAM36 512x72'],
    // The last part is short, and takes one lane.
    ['xc7z020', 512, 35, 26, 'bram', '1 BRAM18 512x36'],
    ['xc7z020', 512, 36, 64, 'bram', '1 BRAM18 512x36'],
    // A shape narrower than a lane has one write enable.
    ['xc7z020', 4096, 4, 2, 'bram', '2 BRAM18 4096x4'],
    ['xc7z020', 16384, 20, 10, 'bram', '10 BRAM36 16384x2'],
    ['xc7z020', 32, 24, 8, 'lutram', '6 LUTRAM 32x6'],
    ['zu7ev', 4096, 72, 8, 'uram', '1 URAM 4096x72'],
    ['zu7ev', 4096, 72, 9, 'uram', '1 URAM 4096x72'],
    ['zu7ev', 4096, 70, 10, 'uram', '2 URAM 4096x72'],
    ['ecp5-85', 512, 80, 10, 'bram', '4 EBR 512x36'],
    ['10cx220', 512, 80, 10, 'bram', '2 M20K 512x40'],
    ['10cx220', 512, 40, 8, 'bram', '2 M20K 512x40'],
  ] as const)('%s: %ix%i written in parts of %i in %s is %s', (device, depth, width, writeBits, place, expected) => {
    const [{ count, primitive, shape }] = mapMemories(
      [memory(depth, width, { writeBits, place })],
      loadDevice(device),
    ).memories;
    expect(`${count} ${primitive} ${shape.depth}x${shape.width}`).toBe(expected);
  });

  it('shares no block between banks', () => {
    const mapping = mapMemories([memory(128, 9, { banks: 4, place: 'bram' })], zu7ev);
    expect(mapping.memories).toMatchObject([
      { count: 4, resourceUnits: 4, depthSlices: 1, wastedBits: 4 * (18432 - 128 * 9) },
    ]);
    expect(mapping.resources[0].used).toBe(4);
  });

  it('counts the padding of parts as waste', () => {
    const [tiling] = mapMemories([memory(512, 80, { writeBits: 10 })], zu7ev).memories;
    expect(tiling.wastedBits).toBe(512 * 8 * (18 - 10));
  });

  it('reports waste, the resolved place and the use of each resource', () => {
    const mapping = mapMemories([memory(1000, 32), memory(0, 8)], zu7ev);
    expect(mapping.memories).toMatchObject([{ place: 'bram', wastedBits: 36864 - 32000 }, { count: 0 }]);
    expect(mapping.resources[0]).toEqual({ name: 'BRAM18', used: 2, available: 624, share: 2 / 624 });
    expect(mapping.fits).toBe(true);
    expect(mapping.blame).toBeUndefined();
  });

  it('says what the device lacks', () => {
    const inUram = () => mapMemories([memory(64, 8, { place: 'uram' })], loadDevice('xc7z020'));
    expect(inUram).toThrow(PlacementError);
    expect(inUram).toThrow('memory m64x8 is placed in uram, but XC7Z020 has no uram; use bram, lutram or auto');
    expect(() => mapMemories([memory(64, 8, { place: 'lutram', ports: 'true-dual' })], zu7ev)).toThrow(
      'the lutram of ZU7EV has no true-dual port mode; use bram, uram or auto',
    );
  });
});

describe('a design', () => {
  it('fits to the last block, and blames the largest user of the resource that runs out', () => {
    const memories = [memory(512, 36, { place: 'bram' }), memory(2048, 36, { place: 'bram' }), memory(8192, 288)];
    expect(mapMemories(memories, zu7evWith(5, 96, 1000)).fits).toBe(true);
    expect(mapMemories(memories, zu7evWith(4, 96, 1000))).toMatchObject({
      fits: false,
      blame: { memory: 'm2048x36', resource: 'BRAM18' },
    });
  });

  it('spills the memory that costs least to move', () => {
    const memories = [memory(512, 36), memory(4096, 36), memory(1024, 18)];
    const places = (device: Device) => mapMemories(memories, device).memories.map(({ place }) => place);
    expect(places(zu7ev)).toEqual(['bram', 'bram', 'bram']);
    expect(places(zu7evWith(9, 4, 1000))).toEqual(['bram', 'uram', 'bram']);
  });

  it('fits with auto exactly when some choice of places fits', () => {
    const memories = fc.array(
      fc
        .tuple(fc.integer({ min: 1, max: 5000 }), fc.integer({ min: 1, max: 100 }))
        .map(([depth, width]) => memory(depth, width)),
      { minLength: 1, maxLength: 4 },
    );
    const upTo = (max: number) => fc.integer({ min: 1, max });
    const outcomes = new Set<boolean>();
    const property = fc.property(memories, upTo(20), upTo(3), upTo(3000), (memories, ...available) => {
      const device = zu7evWith(...available);
      const choices = memories.reduce<MemoryRequest[][]>(
        (lists, next) =>
          lists.flatMap((list) => (['bram', 'uram', 'lutram'] as const).map((place) => [...list, { ...next, place }])),
        [[]],
      );
      const mapping = mapMemories(memories, device);
      expect(mapping.fits).toBe(choices.some((choice) => mapMemories(choice, device).fits));
      expect(mapping.memories.every(({ wastedBits }) => wastedBits >= 0)).toBe(true);
      outcomes.add(mapping.fits);
    });
    fc.assert(property, { seed: 1 });
    expect(outcomes.size).toBe(2);
  });

  it('finds the least cost that trying every pick finds, with copies of each memory as cores have them', () => {
    const unitsIn = (resource: string, max: number) =>
      fc.record({ resource: fc.constant(resource), resourceUnits: fc.integer({ min: 1, max }) });
    const options = fc.tuple(unitsIn('BRAM18', 12), unitsIn('URAM', 2), unitsIn('LUT', 900));
    const memories = fc.array(options, { minLength: 1, maxLength: 3 }).map((each) => [...each, ...each]);
    const upTo = (max: number) => fc.integer({ min: 1, max });
    const outcomes = new Set<boolean>();
    const property = fc.property(memories, upTo(20), upTo(3), upTo(1500), (memories, ...available) => {
      const { resources } = zu7evWith(...available);
      const costOf = (pick: Pick<RamTiling, 'resource' | 'resourceUnits'>[]) =>
        resources.reduce((cost, { name, available, unitCost }) => {
          const used = pick.reduce((sum, each) => sum + (each.resource === name ? each.resourceUnits : 0), 0);
          return used > available ? Infinity : cost + used * unitCost;
        }, 0);
      const picks = memories.reduce<(typeof memories)[0][0][][]>(
        (lists, next) => lists.flatMap((list) => next.map((option) => [...list, option])),
        [[]],
      );
      const found = cheapestFit(memories as RamTiling[][], resources);
      expect(found ? costOf(found) : Infinity).toBe(Math.min(...picks.map(costOf)));
      outcomes.add(found !== undefined);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect(outcomes.size).toBe(2);
  });
});
