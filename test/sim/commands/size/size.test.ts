import { describe, expect, it } from 'vitest';
import { fixed } from '../../../../rtl-model/framework/design/formula.js';
import { CTB, WIDTH } from '../../../../rtl-model/framework/design/symbols.js';
import { TOOL_NAMES } from '../../../../rtl-model/tools/multiview/needs.js';
import { size } from '../../../../sim/index.js';
import { hevcsim } from '../../../support/cli.js';
import { blockOf, sceneStream, sizeOf } from '../../../support/run.js';
import { scratchFolder } from '../../../support/scratch.js';

const uhd = { width: 3840, height: 2160, bitDepth: 8 };

describe('at 3840x2160 and 8 bits', () => {
  const { memory } = sizeOf({ limits: uhd });

  it('takes no more than shipped silicon', () => {
    expect(memory.mvBytesPerPicture).toBe(240 * 136 * 16);
    expect(memory.mvPackedBytesPerPicture).toBe((240 * 136 * 100) / 8);
    const lineBits = memory.blocks.filter(({ name }) => name.endsWith('Line')).reduce((sum, { bits }) => sum + bits, 0);
    expect(lineBits / 8).toBeLessThanOrEqual(66_240);
  });

  it('prints formulas that give the sizes beside them', () => {
    for (const { formula, width, depth, bits } of memory.blocks) {
      const [, widthText, depthText] = /^(.*) bits x (.*) words$/.exec(formula)!;
      expect([widthText, depthText].map((text) => Math.ceil(new Function(`return ${text}`)()))).toEqual([width, depth]);
      expect(bits).toBe(width * depth);
    }
  });

  it('counts the DRAM by use', () => {
    expect(memory.dramBytesByUse).toEqual({
      pictures: 16 * memory.bytesPerPicture,
      mvMemory: 16 * 522_240,
      lineBuffers: 0,
    });
    expect(memory.bytesPerPicture / (3840 * 2176 * 1.5)).toBeGreaterThanOrEqual(1);
    expect(memory.bytesPerPicture / (3840 * 2176 * 1.5)).toBeLessThan(1.15);
  });
});

it.each([
  ['width', 7680, 'deblockLine', 2],
  ['height', 4352, 'deblockColumn', 2],
  ['bitDepth', 10, 'saoLine', 10 / 8],
  ['pictures', 4, 'mvMemory', 1 / 4],
  ['ctbSize', 32, 'ctuMotion', (9 * 10) / (17 * 18)],
])('limits.%s of %i scales %s by %f', (key, value, name, factor) => {
  const bits = (limits: object) => blockOf(sizeOf({ limits }), name).bits;
  expect(bits({ ...uhd, [key]: value }) / bits(uhd)).toBeCloseTo(factor);
});

it('has no column buffers without tiles', () => {
  const columns = (tiles: boolean) =>
    sizeOf({ limits: { tiles } }).memory.blocks.filter(({ kind }) => kind === 'column');
  expect(columns(true).length).toBeGreaterThan(0);
  expect(columns(false)).toEqual([]);
});

it('sizes a level for its widest picture and its fullest buffer', () => {
  const report = sizeOf({ limits: { level: 5.1 } });
  expect(blockOf(report, 'motionLine').depth).toBe(8448 / 4);
  expect(report.config.hardware.limits).toMatchObject({ level: 5.1, pictures: 6 });
  expect(blockOf(report, 'mvMemory').depth).toBeGreaterThanOrEqual((6 * 4096 * 2176) / 256);
  expect(blockOf(report, 'mvMemory').depth).toBeLessThan((1.2 * 6 * 4096 * 2176) / 256);
});

it.each([
  ['hardware.device=zu7v', /--set: hardware.device: unknown device "zu7v"; did you mean "zu7ev"/],
  ['hardware.memories.intraLin.place=bram', /intraLine/],
  ['hardware.memories.commandFifo.place=dram', /commandFifo.place: .*only line buffers/],
  ['hardware.memories.saoLine.stuckBit=64', /saoLine has bits 0 to 63/],
  ['hardware.referenceCache.ways=3', /16 KiB is not a whole number of sets of 3 lines of 64 bytes/],
  ['hardware.limits={level: 4, width: 64}', /leave out width and height/],
  [
    'hardware={device: xc7z020, memories: {saoLine: {place: uram}}}',
    /saoLine is placed in uram, but XC7Z020 has no uram/,
  ],
  [
    'hardware={dram: ddr3-1600, dramBus: {widthBits: 16}, limits: {width: 8192, height: 4320, bitDepth: 10}}',
    /needs \d+ MiB of DRAM/,
  ],
])('refuses %s', (setting, message) => {
  const { status, stdout, stderr } = hevcsim(['size', '--set', setting]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr.trim()).not.toContain('\n');
});

it('prints the fit and each formula', () => {
  const { status, stdout } = hevcsim(['size', '--set', 'hardware.device=k26']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Device +fits K26: \d+ of 288 BRAM18/m);
  expect(stdout).toMatch(/^ +motionLine +84 +480 +40,320 .* x \(1920 \/ 4\) words$/m);
});

it('prints a formula as it is worked out, and rounds up only at the end', () => {
  const design = { limits: { width: 8, ctbSize: 8 } } as never;
  const formula = fixed(2)
    .plus(fixed(3).times(WIDTH.minus(1)).over(4))
    .minus(CTB.minus(7))
    .over(fixed(1).over(2));
  expect([formula.text(), formula.text(design)]).toEqual([
    '(2 + 3 * (W - 1) / 4 - (C - 7)) / (1 / 2)',
    '(2 + 3 * (8 - 1) / 4 - (8 - 7)) / (1 / 2)',
  ]);
  expect(formula.valueIn(design)).toBe(13);
});

it.each(['decoder', 'encoder'])('gives each memory of the %s a formula that comes to its size', (role) => {
  const synthesis = { subBlockSize: 2, border: 3, groups: 4, merging: true, filter: true };
  const { blocks } = sizeOf({ role, limits: { views: 2, tools: TOOL_NAMES, synthesis, integral: {} } }).memory;
  expect(blocks.length).toBeGreaterThan(60);
  for (const { name, formula, width, depth } of blocks) {
    const sizes = /^(.*) bits x (.*) words/
      .exec(formula)!
      .slice(1)
      .map((text) => Math.ceil(eval(text)));
    expect(sizes, name).toEqual([width, depth]);
  }
});

it.each([
  { limits: { views: 6 } },
  { limits: { views: 11, level: 4, bitDepth: 10, tiles: false }, referenceCache: { sizeKiB: 64 } },
])('spills the memories of many cores out of block RAM, in a small heap: %j', (hardware) => {
  const set = `hardware=${JSON.stringify({ cores: 'per-view', ...hardware })}`;
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
  const { status, stdout, stderr } = hevcsim(['size', '--json', '--set', set], { env });
  expect(status, stderr).toBe(0);
  const { fits, resources } = JSON.parse(stdout).fpga;
  expect(fits).toBe(true);
  expect(resources[0].share).toBeGreaterThan(0.9);
});

it.each([
  [{ compaction: 8 }, 'MV compaction 8, where HEVC has 4'],
  [{ compaction: 2 }, 'MV compaction 2, where HEVC has 4'],
  [{ representative: 'centre' }, 'the representative centre'],
])('says that a design for the motion policy %j cannot decode HEVC', async (motion, departure) => {
  const set = { 'codec.motion': motion };
  expect((await size({ set })).notices).toEqual([expect.stringMatching(`${departure}.* cannot decode HEVC`)]);
  expect((await size({ set: { ...set, 'hardware.role': 'encoder' } })).notices).toContainEqual(
    expect.stringContaining('cannot encode HEVC'),
  );
});

it("takes the motion policy of a stream, not the config's", async () => {
  const settings = { 'input.scene': { width: 64, height: 64 }, 'input.frames': 2 };
  const folder = scratchFolder();
  const plain = await sceneStream(folder, 'plain.hevc', settings);
  const compact = await sceneStream(folder, 'compact.hevc', { ...settings, 'codec.motion.compaction': 16 });
  expect((await size({ stream: compact })).notices).toEqual([expect.stringContaining('cannot decode HEVC')]);
  expect((await size({ stream: plain, set: { 'codec.motion.compaction': 16 } })).notices).toEqual([
    'codec.motion.compaction (set) has no effect: the input is a stream that is already coded',
  ]);
});
