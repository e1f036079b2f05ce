import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { Picture } from '../../../codec/picture/picture.js';
import { openPictureWriter } from '../../../sim/media/picture-writer.js';
import { planarBytes } from '../../../sim/media/planar.js';
import { pictureToPng } from '../../../sim/media/png-writer.js';
import { hevcsim } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';
import { readPictures } from './support.js';

const whole = ({ width, height }: Picture) => ({ x: 0, y: 0, width, height });

function counting(size: number, lumaDepth = 8, chromaDepth = lumaDepth) {
  const picture = new Picture(size, size, lumaDepth, chromaDepth);
  picture.planes.forEach(({ samples }, cIdx) => samples.forEach((_, index) => (samples[index] = 100 * cIdx + index)));
  return picture;
}

function written(name: string, pictures: Picture[], display = {}) {
  const folder = scratchFolder();
  const notices = new Set<string>();
  const writer = openPictureWriter(join(folder, name), [], (notice) => notices.add(notice));
  for (const picture of pictures) writer.write(picture, whole(picture), display);
  writer.commit();
  return { path: join(folder, name), names: readdirSync(folder), notices: [...notices] };
}

it('crops, and takes two bytes a sample in all planes when either depth is above 8', () => {
  const crop = { x: 2, y: 2, width: 2, height: 2 };
  expect([...planarBytes(counting(4), crop)]).toEqual([10, 11, 14, 15, 103, 203]);
  expect([...planarBytes(counting(4, 8, 10), crop)]).toEqual([10, 0, 11, 0, 14, 0, 15, 0, 103, 0, 203, 0]);
  expect([...planarBytes(counting(4), { ...crop, x: 0, width: 4 })]).toEqual([
    8, 9, 10, 11, 12, 13, 14, 15, 102, 103, 202, 203,
  ]);
});

it('writes Y4M that reads back, with luma raised to the depth of chroma', async () => {
  const display = {
    frameRate: { numerator: 30000, denominator: 1001 },
    sampleAspectRatio: { width: 4, height: 3 },
    fullRange: true,
  };
  const { path } = written('a.y4m', [counting(2, 8, 10)], display);
  expect(await readPictures({ views: [{ texture: path }] })).toMatchObject({
    display,
    bitDepth: 10,
    samples: [[0, 4, 8, 12, 100, 200]],
  });
});

it('takes a change of size in YUV and refuses it in Y4M', () => {
  expect(readFileSync(written('a.yuv', [counting(2), counting(4)]).path)).toHaveLength(6 + 24);
  expect(() => written('a.y4m', [counting(2), counting(4)])).toThrow(
    'from 2x2 at 8 bits to 4x4 at 8 bits at picture 1',
  );
});

it('numbers PNG files when there are several', () => {
  const picture = counting(2);
  expect(written('a.png', [picture]).names).toEqual(['a.png']);
  expect(written('a.PNG', [picture, picture, picture]).names).toEqual(['a-0000.PNG', 'a-0001.PNG', 'a-0002.PNG']);
  expect(written('f%02d.png', [picture]).names).toEqual(['f00.png']);
  expect(written('f%d.png', [picture, picture]).names).toEqual(['f0.png', 'f1.png']);
});

it.each(['a.yuv', 'a.y4m', 'a.png'])('leaves nothing of %s after an abort', (name) => {
  const folder = scratchFolder();
  const writer = openPictureWriter(join(folder, name), []);
  for (const picture of [counting(2), counting(2)]) writer.write(picture, whole(picture), {});
  writer.abort();
  expect(readdirSync(folder)).toEqual([]);
});

it('refuses an unknown extension', () => {
  expect(() => written('a.mp4', [])).toThrow('must end in .yuv, .y4m or .png');
});

it.each([
  [{ matrixCoefficients: 1 }, 8, [63, 102, 240]],
  [{ matrixCoefficients: 6 }, 8, [81, 90, 240]],
  [{}, 8, [81, 90, 240]],
  [{ matrixCoefficients: 5, fullRange: true }, 8, [76, 85, 255]],
  [{ matrixCoefficients: 9 }, 10, [294, 387, 960]],
])('shows the red of %o as red', (display, bitDepth, codes) => {
  const picture = new Picture(2, 2, bitDepth);
  picture.planes.forEach((plane, cIdx) => plane.samples.fill(codes[cIdx]));
  const [red, green, blue] = PNG.sync.read(pictureToPng(picture, whole(picture), display)).data;
  expect(Math.max(255 - red, green, blue)).toBeLessThanOrEqual(1);
});

it.each([
  [undefined, 'Ip A0:0 C420mpeg2', 0],
  [1, 'C420jpeg', 0],
  [2, 'C420paldv', 0],
  [5, 'C420jpeg', 1],
])('writes chroma siting %s to Y4M as %s', (chromaSiting, tags, noticeCount) => {
  const { path, notices } = written('a.y4m', [counting(2)], { chromaSiting });
  expect(readFileSync(path, 'latin1')).toContain(` ${tags} `);
  expect(notices).toHaveLength(noticeCount);
});

it('keeps the siting of Y4M footage through encode and decode', () => {
  const { path } = written('a.y4m', [counting(8)], { chromaSiting: 2 });
  hevcsim(['encode', '--set', `input.views.0.texture=${path}`, '-o', `${path}.hevc`]);
  hevcsim(['decode', `${path}.hevc`, '-o', `${path}.y4m`]);
  expect(readFileSync(`${path}.y4m`, 'latin1')).toContain(' C420paldv ');
});

it('does not mark fields as progressive', () => {
  expect(readFileSync(written('a.y4m', [counting(2)], { isField: true }).path, 'latin1')).toContain(' I? ');
});

it.each([
  ['a.y4m', [counting(2), counting(2)], {}, 'no frame rate, so it is marked as 25 frames/s'],
  ['a.y4m', [counting(2, 10)], { chromaSiting: 2 }, 'no name for chroma siting 2 at 10 bits'],
  ['a.y4m', [counting(2, 8, 10)], {}, 'raised to 10 bits'],
  ['a.png', [counting(2)], {}, 'no colour matrix is stated, so BT.601 is assumed'],
  ['a.png', [counting(2)], { matrixCoefficients: 8 }, 'colour matrix 8 is not supported'],
  ['a.png', [counting(2, 10)], { matrixCoefficients: 1 }, 'rounded to 8'],
])('tells of what %s drops or assumes: %#', (name, pictures, display, words) => {
  expect(written(name, pictures, display).notices).toEqual([expect.stringContaining(words)]);
});

it('tells when Y4M cannot follow a change of range', () => {
  const notices: string[] = [];
  const writer = openPictureWriter(join(scratchFolder(), 'a.y4m'), [], (notice) => notices.push(notice));
  const frameRate = { numerator: 25, denominator: 1 };
  for (const fullRange of [false, false, true]) writer.write(counting(2), whole(counting(2)), { frameRate, fullRange });
  writer.abort();
  expect(notices).toEqual([expect.stringContaining('changes in mid-stream')]);
});
