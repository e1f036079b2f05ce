// The hardware preset beside the best one, and `run` in the encoder's role beside the golden encode. Needs a build.
// Usage: node test/bench/encoder-hardware.mjs [KEY=VALUE]...    such as input.frames=9 or codec.gop=low-delay
import { join } from 'node:path';
import { bdRate } from '../../dist/sim/metrics/bd-rate.js';
import { hevcsim, judge, mean, measure, scratchFolder, setFlags, sharedClips, sharedPath, total } from './measure.mjs';

const QPS = [22, 27, 32, 37];
const TIMED_QP = 32;
const MAX_BD_RATE_PERCENT = 15;
const MAX_TIME_RATIO = 4;

const stream = join(scratchFolder(), 'stream.hevc');
const extra = process.argv.slice(2).flatMap((setting) => ['--set', setting]);

function command(words, clip, settings) {
  const views = [{ texture: sharedPath(`footage/${clip}/video.y4m`) }];
  const { stdout, cpuSeconds } = measure(
    hevcsim(...words, ...setFlags({ 'input.views': views, ...settings }), ...extra, '--json'),
  );
  return { ...JSON.parse(stdout), cpuSeconds };
}

function curve(clip, preset) {
  return QPS.map((qp) => {
    const { bytes, layers, cpuSeconds } = command(['encode', '-o', stream], clip, {
      'codec.preset': preset,
      'codec.qp': qp,
    });
    return { rate: bytes, psnr: layers[0].psnrY, cpuSeconds };
  });
}

console.log(
  `encoder hardware: luma BD-rate against the slow preset at QPs ${QPS.join(', ')}, and CPU time at ${TIMED_QP}`,
);
const rows = sharedClips().map((clip) => {
  const hardware = curve(clip, 'hardware');
  const percent = bdRate(curve(clip, 'slow'), hardware) ?? NaN;
  // It exits with an error, and so ends the benchmark, unless the two streams are equal.
  const { cpuSeconds: run } = command(['run'], clip, { 'hardware.role': 'encoder', 'codec.qp': TIMED_QP });
  const encode = hardware[QPS.indexOf(TIMED_QP)].cpuSeconds;
  console.log(
    `  ${clip.padEnd(20)} BD-rate ${percent.toFixed(1)}%, byte-exact run ${run.toFixed(1)} s, encode ${encode.toFixed(1)} s`,
  );
  return { percent, run, encode };
});
const column = (key) => rows.map((row) => row[key]);
judge('mean BD-rate, %', mean(column('percent')), MAX_BD_RATE_PERCENT);
judge('run over encode', total(column('run')) / total(column('encode')), MAX_TIME_RATIO);
