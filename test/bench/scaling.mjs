// How time and memory grow with the input's length and area. Needs a build, and ffmpeg with libx265.
import { join } from 'node:path';
import { hevcsim, judge, measure, quickest, scratchFolder, setFlags, sharedPath, tenInARow } from './measure.mjs';

/** Ten times the work, and a tenth for noise. */
const MOST_TIME_RATIO = 11;
/** The garbage collector takes more room in a longer run. */
const MOST_MEMORY_RATIO = 1.25;
const ENCODED_PICTURES = 17;

const folder = scratchFolder();
const source = sharedPath('streams/conformance/SLIST_A_Sony_5.bit');
const TEN_TILES = 'split=5,hstack=inputs=5,split=2,vstack=inputs=2';

function made(name, filter, ...options) {
  const path = join(folder, name);
  measure(['ffmpeg', '-v', 'error', '-f', 'hevc', '-i', source, '-filter_complex', filter, ...options, path]);
  return path;
}

/** The same content once, ten times in a row, and ten times side by side. */
function streams() {
  const x265 = ['-c:v', 'libx265', '-preset', 'ultrafast', '-x265-params', 'qp=32:log-level=error'];
  const usual = made('usual.hevc', 'null', ...x265);
  return [usual, tenInARow(usual), made('wide.hevc', TEN_TILES, ...x265)];
}

function footage() {
  const clip = `trim=end_frame=${ENCODED_PICTURES},scale=416:240`;
  const filters = { usual: clip, long: `${clip},loop=9:${ENCODED_PICTURES}`, wide: `${clip},${TEN_TILES}` };
  return Object.entries(filters).map(([name, filter]) => made(`${name}.y4m`, filter));
}

function compare(title, inputs, commandFor) {
  const [base, longer, wider] = quickest(2, ...inputs.map(commandFor));
  console.log(`${title}, against ${base.seconds.toFixed(1)} s and ${base.peakMiB.toFixed(0)} MiB`);
  judge('time at ten times the length', longer.seconds / base.seconds, MOST_TIME_RATIO);
  judge('memory at ten times the length', longer.peakMiB / base.peakMiB, MOST_MEMORY_RATIO);
  judge('time at ten times the area', wider.seconds / base.seconds, MOST_TIME_RATIO, `${wider.peakMiB.toFixed(0)} MiB`);
}

const coded = streams();
compare('decode of 65 pictures of 832x480', coded, (stream) => hevcsim('decode', stream));
compare('run on the same', coded, (stream) => hevcsim('run', '--json', '--stream', stream));
compare(`encode of ${ENCODED_PICTURES} pictures of 416x240`, footage(), (texture) =>
  hevcsim('encode', ...setFlags({ 'input.views': [{ texture }] }), '-o', join(folder, 'out.hevc')),
);
const huge = measure(hevcsim('run', '--json', '--stream', sharedPath('streams/field/androidx_8k24fps_300ms.mp4')));
console.log('run on 7680x4320');
judge('memory in GiB', huge.peakMiB / 1024, 2);
