// The encoder beside x265: luma BD-rate and CPU time on the shared clips. Needs a build, x265 and ffmpeg.
// Usage: node test/bench/encode.mjs [STRUCTURE]... [codec.KEY=VALUE]...
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { bdRate } from '../../dist/sim/metrics/bd-rate.js';
import { hevcsim, mean, measure, scratchFolder, setFlags, sharedClips, sharedPath, total } from './measure.mjs';

const QPS = [22, 27, 32, 37];
const MAX_BD_RATE_PERCENT = 0;
const MAX_TIME_RATIO = 6;
const X265_STRUCTURES = {
  'random-access': '--keyint 32 --min-keyint 32 --bframes 7 --b-adapt 0',
  'low-delay': '--keyint -1 --bframes 0',
  intra: '--keyint 1',
};
const X265_OPTIONS =
  '--preset medium --tune psnr --no-scenecut --no-asm --pools none --frame-threads 1 --no-wpp --no-info';

/** The mean luma PSNR of a stream's pictures, as FFmpeg decodes and measures them. */
function lumaPsnr(stream, source) {
  const filter = '[0]settb=1,setpts=N[a];[1]settb=1,setpts=N[b];[a][b]psnr,metadata=print:file=-';
  const log = execFileSync('ffmpeg', ['-v', 'error', '-i', stream, '-i', source, '-lavfi', filter, '-f', 'null', '-'], {
    encoding: 'utf8',
  });
  return mean([...log.matchAll(/psnr\.y=([\d.]+)/g)].map(([, psnr]) => Number(psnr)));
}

function curve(source, stream, commandFor) {
  const points = QPS.map((qp) => {
    const seconds = measure(commandFor(qp)).cpuSeconds;
    return { seconds, rate: statSync(stream).size, psnr: lumaPsnr(stream, source) };
  });
  return { points, seconds: total(points.map(({ seconds }) => seconds)) };
}

function compare(structure, sets, clip, stream) {
  const source = sharedPath(`footage/${clip}/video.y4m`);
  const x265Options = `${X265_OPTIONS} ${X265_STRUCTURES[structure]}`.split(' ');
  const theirs = curve(source, stream, (qp) => [
    'x265',
    '--input',
    source,
    ...x265Options,
    '--qp',
    String(qp),
    '-o',
    stream,
  ]);
  const ours = curve(source, stream, (qp) => {
    const flags = setFlags({ 'input.views': [{ texture: source }], 'codec.gop': structure, 'codec.qp': qp });
    return hevcsim('encode', '-o', stream, ...flags, ...sets.flatMap((set) => ['--set', set]));
  });
  return { name: clip, percent: bdRate(theirs.points, ours.points) ?? NaN, ours: ours.seconds, theirs: theirs.seconds };
}

function print({ name, percent, ours, theirs }, verdict = '') {
  const time = `${ours.toFixed(1)} s against ${theirs.toFixed(1)} s, ${(ours / theirs).toFixed(2)}x`;
  console.log(`  ${name.padEnd(20)} BD-rate ${percent.toFixed(1).padStart(5)}%   ${time}${verdict}`);
}

const sets = process.argv.slice(2).filter((word) => word.includes('='));
const structures = process.argv.slice(2).filter((word) => !word.includes('='));
if (structures.some((structure) => !(structure in X265_STRUCTURES))) {
  console.error(`choose structures among ${Object.keys(X265_STRUCTURES).join(', ')}`);
  process.exit(2);
}
const stream = join(scratchFolder(), 'stream.hevc');
for (const structure of structures.length > 0 ? structures : ['random-access']) {
  console.log(`encode, ${structure}, against x265 medium with no assembly, QPs ${QPS.join(', ')}`);
  const rows = sharedClips().map((clip) => compare(structure, sets, clip, stream));
  for (const row of rows) print(row);
  const [percent, ours, theirs] = ['percent', 'ours', 'theirs'].map((key) => mean(rows.map((row) => row[key])));
  const met = percent <= MAX_BD_RATE_PERCENT && ours / theirs <= MAX_TIME_RATIO;
  print(
    { name: 'mean', percent, ours, theirs },
    ` (target ${MAX_BD_RATE_PERCENT}% in ${MAX_TIME_RATIO}x: ${met ? 'met' : 'MISSED'})`,
  );
  if (!met) process.exitCode = 1;
}
