import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { idleKeys } from '../../../../sim/config/idle-keys/idle-keys.js';
import { replacementNotices } from '../../../../sim/config/idle-keys/notices.js';
import { applyOverrides, loadConfig } from '../../../../sim/config/load-config.js';
import { encode, size } from '../../../../sim/index.js';
import { circumstancesOf } from '../../../../sim/simulation/run-circumstances.js';
import { sizeReport } from '../../../../sim/commands/size/size-report.js';
import { hevcsim } from '../../../support/cli.js';
import { projectRoot } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';

const stream = join(projectRoot, 'configs/sample.hevc');
const tiny = { 'input.scene': { width: 32, height: 32 }, 'input.frames': 2 };

function configFile(text: string) {
  const path = join(scratchFolder(), 'design.yaml');
  writeFileSync(path, text);
  return path;
}

it('names each key with its place, a line for each reason, on standard error and in the report', () => {
  const file = configFile('codec:\n  arp: both\n  gop: random-access\nhardware:\n  cores: per-view\n');
  const flags = ['--stream', 'other.hevc', '--stream', stream, '--set', 'codec.qp=32', '--set', 'input.frames=1'];
  const page = join(scratchFolder(), 'run.html');
  const { status, stdout, stderr } = hevcsim(['run', file, ...flags, '--html', 'x.html', '--html', page, '--json']);
  const notices = [
    '--stream other.hevc has no effect: --stream is given again, and only the last one counts',
    '--html x.html has no effect: --html is given again, and only the last one counts',
    `codec.qp (--set) and codec.arp (${file}, line 2) have no effect: the input is a stream that is already coded`,
    `hardware.cores (${file}, line 5) has no effect: the design has one view`,
  ];
  expect([status, JSON.parse(stdout).notices]).toEqual([0, notices]);
  expect(stderr).toBe(notices.map((notice) => `hevcsim: ${notice}\n`).join(''));
});

it('tells of a repeated flag in a command that reads no config', () => {
  const { status, stderr } = hevcsim(['decode', stream, '--md5', '--view', '1', '--view', '0']);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^hevcsim: --view 1 has no effect: .*\n$/)]);
});

it.each([
  [['codec.qp=20', 'codec.qp=30'], 'codec.qp=20 (--set) has no effect: codec.qp (--set) is set after it'],
  [['codec={qp: 20, sao: false}', 'codec.qp=30'], 'codec.qp=20 (--set) has no effect: codec.qp (--set)'],
  [['codec.qp=20', 'codec=null'], 'codec.qp=20 (--set) has no effect: codec (--set)'],
  [['input.stream=a.hevc'], 'input.stream=a.hevc (--set) has no effect: input.stream (--stream)'],
  [['input.scene.width=64'], 'input.scene.width=64 (--set) has no effect: input.stream (--stream)'],
  [['codec.qp=20', 'codec={sao: false}', 'codec={}', 'input.frames=2'], undefined],
  [['codec.qp=null', 'codec.qp=20'], undefined],
])('tells when a later setting undoes one of %j', (sets, notice) => {
  const expected = notice === undefined ? [] : [expect.stringContaining(notice)];
  expect(replacementNotices(loadConfig({ sets, stream: 'b.hevc' }))).toEqual(expected);
});

it('tells of a config that holds no key', async () => {
  const config = configFile('# nothing\n');
  expect((await size({ config })).notices).toEqual([`${config} has no effect: it holds no key`]);
});

it('passes over a key that null gives back its default, and finds one behind an alias', () => {
  const file = configFile(
    'codec: { qp: 20 }\nhardware:\n  units:\n    sao: &wide { samplesPerCycle: 16 }\n    adder: *wide\n',
  );
  const config = loadConfig({ file, sets: ['codec.qp=null', 'codec.sao=null'], stream });
  expect(idleKeys(config, {})).toEqual([]);
  expect(sizeReport(loadConfig({ file })).notices).toEqual([
    expect.stringContaining(`hardware.units.adder.samplesPerCycle (${file}, line 5) has no effect`),
  ]);
});

it('lets size with no input read the tools of codec, and passes over what only another command reads', async () => {
  const tools = { 'codec.arp': 'both', 'codec.integral.views': 1, 'codec.qp': 20, 'hardware.targetFps': 30 };
  expect((await size({ set: tools })).notices).toEqual([]);
  expect((await size({ set: { 'codec.arpOptions.lists': 'first' } })).notices).toEqual([
    'codec.arpOptions.lists (set) has no effect: codec.arp is off',
  ]);
  const set = { ...tiny, 'codec.depth.qp': 30, 'hardware.cores': 'per-view' };
  const ofCodec = 'codec.depth.qp (set) has no effect: the input has no depth';
  expect((await encode({ set, output: join(scratchFolder(), 'out.hevc') })).notices).toEqual([ofCodec]);
  expect((await size({ set })).notices).toEqual([ofCodec, expect.stringContaining('hardware.cores')]);
});

it.each([
  { stream },
  { set: { ...tiny, 'hardware.role': 'encoder' } },
  { set: { 'codec.viewSynthesis': true } },
  { set: { 'input.lenslet': { microImage: 8, scene: { width: 32, height: 32 } } } },
])("is silent on a report's own config: %#", async (options) => {
  const { config } = await size(options);
  expect((await size({ config: configFile(JSON.stringify(config)) })).notices).toEqual([]);
});

it.each(
  ['configs', 'configs/studies'].flatMap((folder) =>
    readdirSync(join(projectRoot, folder)).flatMap((name) => (name.endsWith('.yaml') ? [`${folder}/${name}`] : [])),
  ),
)('is silent on %s', (path) => {
  const config = loadConfig({ file: join(projectRoot, path) });
  const { config: stated, memory } = sizeReport(config);
  const encoding = { frames: config.input.frames ?? (config.input.lenslet ? 1 : 9) };
  expect(idleKeys(config, circumstancesOf({ config: stated, memory, encoding } as never))).toEqual([]);
});

it('judges a swept key at its default, and a swept map by what it sets', () => {
  const file = configFile(
    'input: { scene: { views: 2 } }\ncodec: { disparity: { method: nbdv } }\nsweep:\n  codec.disparity: [{}]\n  codec.depth.carriage: [wrapped]\n',
  );
  const judged = (values: Record<string, unknown>) =>
    idleKeys(applyOverrides(loadConfig({ file }), values), {}, Object.keys(values));
  expect(judged({ 'codec.depth.carriage': 'wrapped' })).toEqual([]);
  expect(judged({ 'codec.depth.carriage': 'wrapped', 'input.scene.depth': false })).toEqual([
    { key: 'codec.depth.carriage', place: `${file}, line 5`, reason: 'the input has no depth' },
  ]);
  expect(judged({ 'codec.disparity': { merge: false } })).toEqual([]);
  expect(judged({ 'codec.disparity': { across: 'median' } })).toMatchObject([{ key: 'codec.disparity' }]);
});

it('says nothing of a copy of a config, which no longer knows what was given', () => {
  const config = loadConfig({ sets: ['hardware.cores=per-view'] });
  expect([config, structuredClone(config)].map((each) => sizeReport(each).notices.length)).toEqual([1, 0]);
});
