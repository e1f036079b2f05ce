import { describe, expect, it } from 'vitest';
import { box, handler, hex, words } from '../../support/iso-boxes.js';
import { readStream, scratchFile } from './support.js';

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

function track(tables: Buffer[], { id = 1, type = 'vide', transform = matrix, edits = [] as number[] } = {}) {
  const stbl = box('stbl', box('stsd', words(0, 2), ...entries), ...tables);
  const mdia = box('mdia', box('mdhd', words(0, 0, 0, 50, 0, 0)), handler(type), box('minf', stbl));
  const tkhd = box('tkhd', words(3, 0, 0, id, 0, 0, 0, 0, 0, 0), transform, words(0, 0));
  return box('trak', tkhd, box('edts', box('elst', words(0, edits.length / 3, ...edits))), mdia);
}

const movieOf = (...parts: Buffer[]) => box('moov', box('mvhd', words(0, 0, 0, 100, 0), Buffer.alloc(80)), ...parts);
const movie = (tables: Buffer[], ...more: Buffer[]) => movieOf(track(tables), ...more);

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

describe('what an MP4 file holds besides the pictures', () => {
  /** The first `count` samples, two ticks late as reordering makes them. */
  const tablesOf = (count: number) => [
    box('stts', words(0, 1, count, 1)),
    box('ctts', words(0, 1, count, 2)),
    box('stsc', words(0, 1, 1, count, 1)),
    box('stsz', words(0, 7, count)),
    box('stco', words(0, 1, start)),
  ];
  const fileOf = (...tracks: Buffer[]) => Buffer.concat([fileType, box('mdat', ...samples), movieOf(...tracks)]);
  const noticesWith = async (options: Parameters<typeof track>[1]) =>
    (await readStream(scratchFile(fileOf(track(tablesOf(2), options))))).notices;
  const ONE = 0x10000;

  it.each([
    [[4, 2, ONE], undefined],
    [[10, -1, ONE, 4, 2, ONE], undefined],
    [[0, 2, ONE], undefined],
    [[2, 3, ONE], 'hides 1 of 2 pictures'],
    [[2, 2, ONE], 'hides 1 of 2 pictures'],
    [[2, 2, ONE, 2, 2, ONE], 'joins several stretches'],
    [[4, 2, 0], 'changes the speed'],
  ])('the edit list %j gets a notice only if it changes what is shown', async (edits, effect) => {
    expect(await noticesWith({ edits })).toEqual(
      effect ? [expect.stringContaining(`edit list, which ${effect},`)] : [],
    );
  });

  it.each([
    [[0, ONE, 0, -ONE, 0], 'rotation by 90 degrees'],
    [[-ONE, 0, 0, 0, -ONE], 'rotation by 180 degrees'],
    [[-ONE, 0, 0, 0, ONE], 'mirroring'],
  ])('the matrix %j gets a notice', async (terms, effect) => {
    expect(await noticesWith({ transform: words(...terms, 0, 0, 0, 1 << 30) })).toEqual([
      `the container's ${effect} is not applied`,
    ]);
  });

  it('further tracks are named, video first, and can be chosen', async () => {
    const path = scratchFile(
      fileOf(
        track(tablesOf(1), { id: 5, type: 'auxv' }),
        track(tablesOf(1), { id: 6, type: 'soun' }),
        track(tablesOf(2), { id: 7 }),
      ),
    );
    expect(await readStream(path)).toMatchObject({
      hex: expected.slice(0, 4),
      notices: [
        'only track 0 (track ID 7) is read, and not track 1 (track ID 5, auxiliary, such as alpha); --track N reads another',
      ],
    });
    expect(await readStream(path, { track: 1 })).toMatchObject({ hex: expected.slice(0, 3), notices: [] });
  });

  it('a second file that is joined to it is read too, and a second index is not', async () => {
    const [short, long] = [1, 2].map((count) => fileOf(track(tablesOf(count))));
    long[long.indexOf(samples[0]) + 6] = 0x55;
    expect(await readStream(scratchFile(Buffer.concat([short, long])))).toMatchObject({
      hex: [...expected.slice(0, 3), '4a01', '4401aa', '4409cc', '260155', '020122'],
      notices: [expect.stringMatching(/a further movie \(moov box\) is read after the one before$/)],
    });
    expect(await readStream(scratchFile(Buffer.concat([short, movie(tablesOf(2))])))).toMatchObject({
      hex: expected.slice(0, 3),
      notices: [expect.stringContaining('a second index')],
    });
  });

  it('the samples after a damaged one are read by a reader that goes on', async () => {
    const file = plainFile();
    file[file.indexOf(samples[1]) + 2] = 9;
    const { hex: found, damage } = await readStream(scratchFile(file), { keepGoing: true });
    expect([found, damage.length]).toEqual([expected.toSpliced(3, 1), 1]);
  });
});
