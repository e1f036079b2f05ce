// What a sweep gains by replaying and by threads, and the memory of 10,000 points.
// Needs a build and two idle cores. Usage: node test/bench/sweep.mjs [sharing] [memory]
import { join } from 'node:path';
import { hevcsim, judge, mean, measure, projectPath, scratchFolder, setFlags, sharedPath } from './measure.mjs';

const LEAST_SHARING_GAIN = 8;
const LEAST_THREAD_GAIN = 1.6;
const MOST_GIB = 2;
const PICTURES = 60;
/** Every ninth of the 64 points is run in full, which takes each value of each key. */
const RUN_STRIDE = 9;

const stream = sharedPath('streams/field/h265nal_nvenc.265');
const folder = scratchFolder();
const sweep = (name, settings, jobs) =>
  measure(hevcsim('sweep', ...setFlags(settings), '-o', join(folder, name), '--jobs', String(jobs)));
const seconds = (value) => `${value.toFixed(1)} s`;

function sharing() {
  const input = { stream, frames: PICTURES };
  const axes = {
    'hardware.referenceCache.sizeKiB': [0, 8, 16, 32],
    'hardware.units.inter.samplesPerCycle': [2, 4, 8, 16],
    'hardware.clockMHz': [150, 200, 250, 300],
  };
  const [one, two] = [1, 2].map((jobs) => sweep(`jobs-${jobs}`, { input, sweep: axes }, jobs));
  const runs = Array.from({ length: Math.ceil(64 / RUN_STRIDE) }, (_, run) => {
    const values = Object.entries(axes).map(([key, list], axis) => [key, list[((run * RUN_STRIDE) >> (2 * axis)) & 3]]);
    return measure(hevcsim('run', ...setFlags({ input, ...Object.fromEntries(values) })));
  });
  const all = (key) => 64 * mean(runs.map((run) => run[key]));
  console.log(`64 timing points on ${PICTURES} pictures of 720p; the time of 64 runs is scaled from ${runs.length}`);
  const gain = (label, slow, fast, least) =>
    judge(
      label,
      fast / slow,
      1 / least,
      `${(slow / fast).toFixed(2)} times faster: ${seconds(fast)} against ${seconds(slow)}`,
    );
  gain('one job / 64 runs, CPU time', all('cpuSeconds'), one.cpuSeconds, LEAST_SHARING_GAIN);
  console.log(
    `  On the clock, where each run takes two cores: ${(all('seconds') / one.seconds).toFixed(2)} times faster`,
  );
  gain('two jobs / one job, on the clock', one.seconds, two.seconds, LEAST_THREAD_GAIN);
}

function memory() {
  const input = { stream: projectPath('configs/sample.hevc'), frames: 3 };
  const axes = { 'hardware.clockMHz': { from: 101, to: 200 }, 'hardware.referenceCache.sizeKiB': { from: 0, to: 99 } };
  const { peakMiB, cpuSeconds } = sweep('memory', { input, sweep: axes }, 2);
  console.log('10,000 timing points on a small stream');
  judge('peak memory, GiB', peakMiB / 1024, MOST_GIB, `${seconds(cpuSeconds)} of CPU time`);
}

const parts = { sharing, memory };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) parts[name]();
