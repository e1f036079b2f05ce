import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { hevcsim } from '../../support/cli.js';
import { clipFile, clipUnits, decodeClip } from '../../support/clips.js';
import { box, codedItem, gridItem, heifFile, hex, shorts, words } from '../../support/iso-boxes.js';
import { describeNeeding, sharedPath } from '../../support/needs.js';
import { runConfig, runStream } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';
import { ffmpeg } from './support.js';

/** Each QP gives another picture of 64x32. */
const still = (qp: number, scene = {}) =>
  clipUnits({ 'input.frames': 1, 'codec.qp': qp, 'input.scene': { width: 64, height: 32, ...scene } });
const stills = (count: number, scene = {}) =>
  Promise.all(Array.from({ length: count }, (_, index) => still(28 + 4 * index, scene)));

describe('a still', () => {
  it.each([false, true])('decodes as its stream does, with wide fields: %s', async (wide) => {
    const units = await still(30);
    const { md5 } = await decodeClip(units);
    expect(await decodeClip(heifFile([codedItem(units)], wide))).toMatchObject({ md5, notices: [], hashFailures: [] });
  });

  it('names the images beside the primary one, and reads each by its number', async () => {
    const all = await stills(3);
    const alpha = box('auxC', words(0), Buffer.from('urn:mpeg:hevc:2015:auxid:1\0'));
    const file = heifFile([
      codedItem(all[0]),
      { type: 'Exif', data: hex('0000') },
      { ...codedItem(all[1], alpha), references: { auxl: [1] } },
      { ...codedItem(all[2]), references: { thmb: [1] } },
      { type: 'jpeg', data: hex('ffd8') },
    ]);
    expect((await decodeClip(file)).notices).toEqual([
      'only track 0 (item 1, the primary image) is read, and not track 1 (item 3, an alpha plane), ' +
        'track 2 (item 4, a thumbnail), the JPEG image (item 5, an image); --track N reads another',
    ]);
    for (const [track, units] of all.entries())
      expect(await decodeClip(file, { track })).toMatchObject({ md5: (await decodeClip(units)).md5, notices: [] });
    await expect(decodeClip(file, { track: 3 })).rejects.toThrow('has no track 3, only track 0 (item 1');
  });

  it('tells of each transform that it does not apply, also behind an identity derivation', async () => {
    const extent = box('ispe', words(0, 64, 32));
    const aperture = (width: number) => box('clap', words(width, 1, 32, 1, 0, 1, 0, 1));
    const units = await still(30);
    const properties = [box('irot', hex('01')), box('imir', hex('00')), box('zzzz')];
    const derived = { type: 'iden', data: hex('0000'), properties, references: { dimg: [2] } };
    expect((await decodeClip(heifFile([derived, codedItem(units, extent, aperture(61))]))).notices).toEqual([
      "the container's rotation by 270 degrees is not applied",
      "the container's mirroring is not applied",
      "the image's zzzz property is not applied",
      "the container's cropping to 61x32 is not applied",
    ]);
    const idle = codedItem(units, extent, aperture(64), box('irot', hex('00')));
    expect((await decodeClip(heifFile([idle]))).notices).toEqual([]);
  });

  it("makes a PNG by the container's matrix and range", async () => {
    const units = await still(30);
    const png = (...properties: Buffer[]) => {
      const output = join(scratchFolder(), 'out.png');
      hevcsim(['decode', clipFile(heifFile([codedItem(units, ...properties)])), '-o', output]);
      return PNG.sync.read(readFileSync(output)).data;
    };
    const nclx = (matrix: number, range: string) => box('colr', Buffer.from('nclx'), shorts(1, 1, matrix), hex(range));
    const plain = png();
    expect([nclx(2, '00'), nclx(2, '80'), nclx(9, '00')].map((colr) => png(colr).equals(plain))).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('a grid', () => {
  const gridOf = (tiles: Uint8Array[][], width: number, height: number, ids = [2, 3, 4, 5, 6, 7]) =>
    heifFile([gridItem(3, 2, width, height, ids), ...tiles.map((units) => codedItem(units))]);

  it.each([
    [192, 64, 8],
    [151, 45, 8],
    [100, 20, 10],
  ])('is assembled and cut to %ix%i at %i bits, and a run counts its tiles', async (width, height, bitDepth) => {
    const tiles = await stills(6, { bitDepth });
    const order = [5, 0, 3, 1, 4, 2];
    const frames = await Promise.all(order.map(async (index) => (await decodeClip(tiles[index])).frames[0].yuv));
    const sampleBytes = bitDepth > 8 ? 2 : 1;
    const expected = [];
    for (const [first, step] of [
      [0, 1],
      [2048, 2],
      [2560, 2],
    ]) {
      const [across, down] = [64 / step, 32 / step];
      for (let y = 0; y < height / step; y++) {
        for (let x = 0; x < width / step; x++) {
          const at = sampleBytes * (first + (y % down) * across + (x % across));
          expected.push(...frames[3 * Math.floor(y / down) + Math.floor(x / across)].subarray(at, at + sampleBytes));
        }
      }
    }
    const decoded = await decodeClip(
      gridOf(
        tiles,
        width,
        height,
        order.map((index) => index + 2),
      ),
    );
    expect(decoded).toMatchObject({ frames: [{ width, height, bitDepth }], notices: [], hashFailures: [] });
    expect(Buffer.from(decoded.frames[0].yuv).equals(Buffer.from(expected))).toBe(true);
    expect(await runStream(decoded.stream)).toMatchObject({
      bitExact: true,
      md5: decoded.md5,
      stream: { container: 'heif', pictures: 6, width: 64, height: 32, grid: { columns: 3, rows: 2, width, height } },
      notices: [expect.stringContaining('each of the 3x2 tiles')],
    });
  });

  it('gives vectors of its tiles, and runs as far as input.frames', async () => {
    const stream = clipFile(gridOf(await stills(6), 180, 60));
    const folder = join(scratchFolder(), 'set');
    expect(hevcsim(['vectors', '--stream', stream, '--unit', 'sao', '--pictures', '5', '-o', folder]).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')).units.sao.jobs).toBeGreaterThan(0);
    expect((await runConfig({ 'input.stream': stream, 'input.frames': 2 })).pictures).toHaveLength(2);
  });

  it('is refused, with the cause, when its tiles do not make it up', async () => {
    const tiles = await stills(6);
    const refusal = (file: Buffer) => expect(decodeClip(file, { keepGoing: true })).rejects;
    await refusal(gridOf(tiles, 193, 64)).toThrow('3x2 tiles of 64x32 do not cover its grid of 193x64');
    await refusal(gridOf(tiles, 0, 64)).toThrow('a grid of 0x64 is empty');
    await refusal(gridOf(tiles, 65535, 65535)).toThrow('is past the limit');
    await refusal(gridOf(tiles, 192, 64, [2, 3])).toThrow('the grid of 3x2 has 2 tiles');
    await refusal(gridOf(tiles, 192, 64, [2, 3, 4, 5, 6, 9])).toThrow('made from item 9, which the file does not have');
    await refusal(gridOf(tiles.with(4, await still(30, { width: 96 })), 192, 64)).toThrow(
      'tile 4 of its grid is 96x32',
    );
    await refusal(gridOf(tiles.with(4, await clipUnits({ 'input.frames': 2 })), 192, 64)).toThrow(
      '6 tiles of its grid hold 7',
    );
    const cut = tiles[4].map((unit) => (unit[0] < 64 ? unit.subarray(0, 20) : unit));
    await refusal(gridOf(tiles.with(4, cut), 192, 64)).toThrow(/ends too early \(picture 4, CTU \d+\)$/);
  });
});

it('names what it cannot read of an image', async () => {
  const item = codedItem(await still(30));
  const refusal = (file: Buffer) => expect(decodeClip(file)).rejects;
  await refusal(heifFile([{ ...item, type: 'av01' }])).toThrow('holds AV1 images, not HEVC');
  await refusal(heifFile([{ ...item, properties: [] }])).toThrow('item 1 has no hvcC property');
  await refusal(heifFile([{ ...item, references: { pred: [1] } }])).toThrow('predicted from another image');
  await refusal(heifFile([{ ...item, type: 'iden', references: { dimg: [1] } }])).toThrow('made from no coded image');
  await refusal(heifFile([item]).subarray(0, -9)).toThrow('cut short inside its meta box');
});

describeNeeding(['ffmpeg', 'heif-enc'], 'a file that libheif wrote', () => {
  it('without loss decodes to its source', async () => {
    const [y4m, heic] = ['in.y4m', 'in.heic'].map((name) => join(scratchFolder(), name));
    ffmpeg(['-f', 'lavfi', '-i', 'testsrc2=s=200x120,format=yuv420p', '-frames', '1', y4m]);
    execFileSync('heif-enc', [y4m, '-L', '-t', '64', '-o', heic]);
    const { frames, notices } = await decodeClip(readFileSync(heic));
    expect(notices).toEqual([expect.stringContaining('a thumbnail')]);
    expect(Buffer.from(frames[0].yuv).equals(readFileSync(y4m).subarray(-200 * 120 * 1.5))).toBe(true);
  });
});

describeNeeding(['shared'], 'HEIF from the field', () => {
  const rows = readFileSync(sharedPath('streams/heif/index.tsv'), 'utf8').trim().split('\n').slice(1);

  it.each(rows.map((row) => row.split('\t')))('%s', async (file, width, height, frames, md5) => {
    const decoding = decodeClip(readFileSync(sharedPath('streams/heif', file)));
    if (file.includes('422'))
      return expect(decoding).rejects.toThrow(/chroma format 4:2:2 is not supported, only 4:2:0$/);
    const decoded = await decoding;
    expect([decoded.md5, decoded.frames.length]).toEqual([md5, Number(frames)]);
    expect(decoded.frames[0]).toMatchObject({ width: Number(width), height: Number(height) });
    expect(await runStream(decoded.stream)).toMatchObject({ bitExact: true, md5 });
  });
});
