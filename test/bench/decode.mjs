// decode, run and a replayed sweep point beside FFmpeg on one thread with no assembly, by the clock. Needs a build and ffmpeg.
import { join } from 'node:path';
import { hevcsim, judge, measure, quickest, scratchFolder, setFlags, sharedPath, tenInARow } from './measure.mjs';

const STREAMS = [
  'field/h265nal_nvenc.265',
  'field/h265nal_iphone_11s.messenger.704x1280.265',
  'conformance/SLIST_A_Sony_5.bit',
];
const ROUNDS = 3;
const REPLAYED_POINTS = 4;

const ffmpeg = (stream) => [
  'ffmpeg',
  ...'-v error -threads 1 -cpuflags 0 -f hevc -i'.split(' '),
  stream,
  '-f',
  'null',
  '-',
];
const detail = ({ seconds, cpuSeconds }) => `${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of CPU`;

for (const name of STREAMS) {
  const stream = sharedPath(`streams/${name}`);
  const folder = join(scratchFolder(), 'sweep');
  const sweep = (from, points) => {
    const axes = { 'hardware.clockMHz': { from, to: from + points - 1 } };
    return hevcsim('sweep', ...setFlags({ input: { stream }, sweep: axes }), '-o', folder, '--jobs', '1');
  };
  measure(sweep(100, 1));
  const [peer, decode, run, kept, replayed] = quickest(
    ROUNDS,
    ffmpeg(stream),
    hevcsim('decode', stream),
    hevcsim('run', '--stream', stream, '--json'),
    // Both start, check their inputs and write results; only the second has points to replay from the kept record.
    sweep(100, 1),
    (round) => sweep(200 + round * REPLAYED_POINTS, REPLAYED_POINTS),
  );
  const pointSeconds = (replayed.seconds - kept.seconds) / REPLAYED_POINTS;
  console.log(`${name}: times FFmpeg's ${peer.seconds.toFixed(2)} s`);
  judge('decode', decode.seconds / peer.seconds, 2, detail(decode));
  judge('run', run.seconds / peer.seconds, 8, detail(run));
  judge(
    'a replayed sweep point',
    pointSeconds / peer.seconds,
    1,
    `${pointSeconds.toFixed(2)} s, the mean of ${REPLAYED_POINTS}`,
  );
}

// The shortest stream again, with start-up and warm-up spread over ten times the work.
const repeated = tenInARow(sharedPath(`streams/${STREAMS.at(-1)}`));
const [longPeer, longDecode] = quickest(ROUNDS, ffmpeg(repeated), hevcsim('decode', repeated));
console.log(`${STREAMS.at(-1)} ten times in a row: times FFmpeg's ${longPeer.seconds.toFixed(2)} s`);
judge('decode', longDecode.seconds / longPeer.seconds, 2, detail(longDecode));

const [help, size] = quickest(
  ROUNDS,
  hevcsim('--help'),
  hevcsim('size', '--set', 'hardware.limits={width: 3840, height: 2160, bitDepth: 10}'),
);
console.log('start-up, in seconds');
judge('--help', help.seconds, 0.3);
judge('size', size.seconds, 1);
