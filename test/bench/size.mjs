// `size` of the largest designs, and of those whose memories only just fit, beside `size` of the default design.
// Usage: node test/bench/size.mjs
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hevcsim, judge, measure, projectPath, quickest, scratchFolder, setFlags } from './measure.mjs';

const MAX_TIME_RATIO = 3;
const MAX_MEMORY_MIB = 200;

const { config, memory } = JSON.parse(measure(hevcsim('size', '--json')).stdout);
const mapValues = (values, convert) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, convert(value, name)]));

// No real part holds the pictures of the largest design.
const dram = join(scratchFolder(), 'vast.yaml');
const ddr4 = readFileSync(projectPath('configs/dram/ddr4-2400.yaml'), 'utf8');
writeFileSync(dram, ddr4.replace(/rowsPerBank: \d+/, 'rowsPerBank: 262144').replace(/rowBytes: \d+/, 'rowBytes: 4096'));

const largest = {
  dram,
  dramBus: { widthBits: 128 },
  cores: 'per-view',
  limits: {
    level: 6.2,
    views: 16,
    depth: true,
    bitDepth: 10,
    pictures: 1,
    tools: ['disparity', 'disparity-lists', 'estimated-depth', 'residual-prediction'],
    synthesis: { subBlockSize: 1, border: 4, groups: 8, merging: true, filter: true },
    integral: { microImage: 256, viewWindow: 8192, shifts: 2 ** 26 },
  },
  referenceCache: { sizeKiB: 16384, ways: 64 },
  units: mapValues(config.hardware.units, (parameters) =>
    mapValues(parameters, (_, name) => (name.endsWith('PerCycle') ? 1024 : 256)),
  ),
};
const banked = Object.fromEntries(
  memory.blocks.filter(({ place }) => place !== 'dram').map(({ name }) => [name, { depth: 8192, banks: 4096 }]),
);
const cores = (views, limits, more) => ({ cores: 'per-view', limits: { views, ...limits }, ...more });
const devices = readdirSync(projectPath('configs/devices')).filter((name) => name.endsWith('.yaml'));

const DESIGNS = {
  '6 cores': cores(6),
  '11 cores that fill BRAM and URAM': cores(
    11,
    { level: 4, bitDepth: 10, tiles: false },
    { referenceCache: { sizeKiB: 64 } },
  ),
  '16 cores of level 1': cores(16, { level: 1 }),
  '4096 banks in each memory': { ...largest, memories: banked },
  'the largest encoder': { ...largest, role: 'encoder', limits: { ...largest.limits, bitDepth: 8, depth: false } },
  ...Object.fromEntries(
    devices
      .map((file) => file.slice(0, -5))
      .map((device) => [`the largest decoder on ${device}`, { ...largest, device }]),
  ),
};

for (const [name, hardware] of Object.entries(DESIGNS)) {
  const [plain, large] = quickest(3, hevcsim('size'), hevcsim('size', ...setFlags({ hardware })));
  console.log(name);
  const times = `${large.seconds.toFixed(2)} s against ${plain.seconds.toFixed(2)} s`;
  judge('time / that of the default design', large.seconds / plain.seconds, MAX_TIME_RATIO, times);
  judge('peak memory, MiB', large.peakMiB, MAX_MEMORY_MIB);
}
