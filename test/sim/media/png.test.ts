import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, it } from 'vitest';
import { encode } from '../../../sim/library/commands.js';
import { shorts, words } from '../../support/iso-boxes.js';
import { pngChunk, whitePng } from '../../support/png.js';
import { scratchFolder } from '../../support/scratch.js';
import { readPictures, scratchFile } from './support.js';

const read = (file: Buffer, bitDepth?: 8) => readPictures({ views: [{ texture: scratchFile(file), bitDepth }] });

it.each([
  ['colour', 2, 8, shorts(255, 255, 255)],
  ['grey', 0, 8, shorts(255)],
  ['16-bit grey', 0, 16, shorts(65535)],
])('keeps the colour that tRNS names in %s', async (_, colourType, depth, key) => {
  const [plain, keyed] = [
    await read(whitePng({ colourType, depth }), 8),
    await read(whitePng({ colourType, depth, chunks: [pngChunk('tRNS', key)] }), 8),
  ];
  expect(plain.samples[0][0]).toBeGreaterThan(230);
  expect([keyed.samples, plain.notices]).toEqual([plain.samples, []]);
  expect(keyed.notices).toEqual([expect.stringContaining('has transparency, which is ignored')]);
});

it.each([
  [{ colourType: 6 }, 'has transparency'],
  [{ depth: 16 }, 'has samples of 16 bits, which are rounded to 10'],
  [{ chunks: [pngChunk('acTL', words(3, 0))] }, 'is an animation of 3 frames, of which only the first is read'],
])('tells of what it drops: %#', async (options, loss) => {
  expect((await read(whitePng(options))).notices).toEqual([expect.stringContaining(loss)]);
});

it.each([false, true])('refuses an image that is short of rows, interlaced: %s', async (isInterlaced) => {
  expect((await read(whitePng({ isInterlaced }))).samples[0].slice(0, 16)).toEqual(Array(16).fill(235));
  await expect(read(whitePng({ isInterlaced, missingBytes: 13 }))).rejects.toThrow(
    /short of rows: its data holds \d+ of the \d+ bytes that 4x4 needs/,
  );
});

it('tells once of a loss in a series, and of images past a gap', async () => {
  const folder = scratchFolder();
  for (const number of [0, 1, 2, 4])
    writeFileSync(join(folder, `${number}.png`), whitePng({ colourType: number > 0 ? 6 : 2 }));
  const views = [{ texture: join(folder, '%d.png') }];
  expect((await readPictures({ views })).notices).toEqual([
    expect.stringMatching(/1\.png has transparency/),
    expect.stringMatching(/3\.png is missing, so .*4\.png is not read/),
  ]);
  expect((await readPictures({ views, frames: 1 })).notices).toEqual([]);
});

it('tells of the frame rate that the bit rate of a series assumes', async () => {
  const folder = scratchFolder();
  for (const number of [0, 1]) writeFileSync(join(folder, `${number}.png`), whitePng());
  const set = { 'input.views': [{ texture: join(folder, '%d.png') }] };
  expect((await encode({ set, output: join(folder, 'out.hevc') })).notices).toEqual([
    expect.stringContaining('assume 25 frames/s'),
  ]);
});
