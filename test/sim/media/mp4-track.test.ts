import { expect, it } from 'vitest';
import { readStream, scratchFile } from './support.js';

const hex = (text: string) => Buffer.from(text, 'hex');
const words = (...values: number[]) => hex(values.map((value) => value.toString(16).padStart(8, '0')).join(''));
const box = (type: string, ...parts: Buffer[]) => {
  const body = Buffer.concat(parts);
  return Buffer.concat([words(body.length + 8), Buffer.from(type), body]);
};
const matrix = words(0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);
const fileType = box('ftyp', Buffer.from('isom'), words(0));

/** Both descriptions hold one PPS; the first has 4-byte lengths and a second layer, the other 2-byte lengths. */
const entries = [
  box(
    'hvc1',
    Buffer.alloc(78),
    box('hvcC', Buffer.alloc(21, 1), hex('03012200010003' + '4401aa')),
    box('lhvC', hex('01f000fc03012200010003' + '4409cc')),
  ),
  box('hvc1', Buffer.alloc(78), box('hvcC', Buffer.alloc(21, 1), hex('01012200010003' + '4401bb'))),
];
const samples = [hex('00000003260111'), hex('00000003020122'), hex('0005260133' + '3333'), hex('00000003260144')];
const expected = ['4401aa', '4409cc', '260111', '020122', '4401bb', '2601333333', '4401aa', '4409cc', '260144'];

function movie(tables: Buffer[], ...more: Buffer[]) {
  const stbl = box('stbl', box('stsd', words(0, 2), ...entries), ...tables);
  const mdia = box(
    'mdia',
    box('mdhd', words(0, 0, 0, 50, 0, 0)),
    box('hdlr', words(0, 0), Buffer.from('vide'), Buffer.alloc(13)),
    box('minf', stbl),
  );
  const tkhd = box('tkhd', words(3, 0, 0, 1, 0, 0, 0, 0, 0, 0), matrix, words(0, 0));
  return box('moov', box('mvhd', words(0, 0, 0, 50, 0), Buffer.alloc(80)), box('trak', tkhd, mdia), ...more);
}

const start = fileType.length + 8;

function plainFile(lastChunkOffset?: number, replaced: Record<string, Buffer> = {}) {
  const tables = [
    box('stts', words(0, 1, 4, 1)),
    replaced.stsc ?? box('stsc', words(0, 3, 1, 2, 1, 2, 1, 2, 3, 1, 1)),
    replaced.stsz ?? box('stsz', words(0, 7, 4)),
    replaced.stco ?? box('stco', words(0, 3, start, start + 14, lastChunkOffset ?? start + 21)),
  ];
  return Buffer.concat([fileType, box('mdat', ...samples), movie(tables)]);
}

it('gives the parameter sets of each sample description as it comes into use', async () => {
  const file = plainFile();
  const { hex: found, units, error, frameRate } = await readStream(scratchFile(file));
  expect({ found, error, frameRate }).toEqual({ found: expected, frameRate: { numerator: 50, denominator: 1 } });
  expect(units.map(({ byteOffset }) => byteOffset)).toEqual(expected.map((unit) => file.indexOf(hex(unit))));
});

it('reads compact sizes and 64-bit offsets', async () => {
  const stsz = box('stz2', words(0, 8, 4), hex('07070707'));
  const stco = box('co64', words(0, 3, 0, start, 0, start + 14, 0, start + 21));
  expect((await readStream(scratchFile(plainFile(undefined, { stsz, stco })))).hex).toEqual(expected);
});

it('reports an index whose chunks hold too few samples', async () => {
  const { error } = await readStream(
    scratchFile(plainFile(undefined, { stsc: box('stsc', words(0, 3, 1, 1, 1, 2, 1, 2, 3, 1, 1)) })),
  );
  expect(error.message).toBe('the index places only 3 of its 4 samples');
});

it('refuses encrypted video', async () => {
  const file = plainFile();
  file.write('encv', file.indexOf('hvc1'));
  await expect(readStream(scratchFile(file))).rejects.toThrow('the video is encrypted');
});

it('follows the description of each fragment', async () => {
  const tables = [
    box('stts', words(0, 0)),
    box('stsc', words(0, 0)),
    box('stsz', words(0, 0, 0)),
    box('stco', words(0, 0)),
  ];
  const fragments = samples.flatMap((sample, index) => {
    const tfhd = box('tfhd', index === 2 ? words(0x20002, 1, 2) : words(0x20000, 1));
    const moof = (offset: number) =>
      box('moof', box('mfhd', words(0, index + 1)), box('traf', tfhd, box('trun', words(1, 1, offset))));
    return [moof(moof(0).length + 8), box('mdat', sample)];
  });
  const head = movie(tables, box('mvex', box('trex', words(0, 1, 1, 1, 7, 0))));
  const { hex: found, error } = await readStream(scratchFile(Buffer.concat([fileType, head, ...fragments])));
  expect({ found, error }).toEqual({ found: expected });
});

it('reports a sample that lies outside the file', async () => {
  const { hex: found, error } = await readStream(scratchFile(plainFile(99999)));
  expect(found).toEqual(expected.slice(0, 6));
  expect(error.message).toBe('the index places sample 3 outside the file');
});

it('reports a NAL unit that is longer than its sample', async () => {
  const file = plainFile();
  const byteOffset = file.indexOf(samples[1]);
  file[byteOffset + 2] = 9;
  const { hex: found, error } = await readStream(scratchFile(file));
  expect(found).toEqual(expected.slice(0, 3));
  expect(error).toMatchObject({ message: "a NAL unit's length runs past its sample", byteOffset });
});

it('says so when a recording was cut before its index', async () => {
  await expect(readStream(scratchFile(plainFile().subarray(0, 40)))).rejects.toThrow(/byte 40: .*cut short.*moov/);
});
