import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { splitAnnexB } from '../../../codec/syntax/annex-b.js';
import { isRasl, nalHeader, NalType, writeNalUnit } from '../../../codec/syntax/nal-unit.js';
import { hevcsim } from '../../support/cli.js';
import { clipFile, clipUnits, decodeClip, pictureStarts } from '../../support/clips.js';
import { encodeLensletScene } from '../../support/lenslet.js';
import { runConfig, runStream } from '../../support/run.js';
import { scratchFolder } from '../../support/scratch.js';

const typeOf = (unit: Uint8Array) => unit[0] >> 1;
const cut = (units: Uint8Array[], at: number) => units.with(at, units[at].subarray(0, units[at].length - 3));
const runDespiteDamage = (stream: string, more = {}) =>
  runConfig({ 'input.stream': stream, 'input.keepGoing': true, ...more });
/** Twelve pictures of two slices, in three closed groups. */
const lowDelay = (more = {}) =>
  clipUnits({
    'input.frames': 12,
    'codec.gop': 'low-delay',
    'codec.intraPeriod': 4,
    'codec.slices': 2,
    'codec.qp': 20,
    ...more,
  });
/** Thirteen pictures, with CRA pictures at 4, 8 and 12 that each have three leading ones. */
const openGroups = (more = {}) =>
  clipUnits({ 'input.frames': 13, 'codec.gopSize': 4, 'codec.intraPeriod': 4, 'codec.qp': 20, ...more });

describe('stray bytes', () => {
  it.each([
    ['slice segment', NalType.TRAIL_R],
    ['SEI', NalType.SUFFIX_SEI],
  ])('after a %s are skipped with a notice, in decode and in run', async (name, type) => {
    const units = await lowDelay();
    const at = units.findIndex((unit) => typeOf(unit) === type);
    const decoded = await decodeClip(units.with(at, Buffer.concat([units[at], Buffer.from('garbage')])));
    const notice = expect.stringMatching(`skipped 7 stray bytes after the ${name} at byte \\d+$`);
    expect(decoded).toMatchObject({ md5: (await decodeClip(units)).md5, notices: [notice] });
    expect(await runStream(decoded.stream)).toMatchObject({ bitExact: true, md5: decoded.md5, notices: [notice] });
  });

  it('after every slice give only a few notices', async () => {
    const units = (await lowDelay()).map((unit) => (unit[0] < 64 ? Buffer.concat([unit, Uint8Array.of(7)]) : unit));
    const { notices } = await decodeClip(units);
    expect(notices).toHaveLength(11);
    expect(notices[10]).toMatch(/^14 more notices of one kind/);
  });
});

describe('clips that are joined at a CRA picture', () => {
  const fromCra = (units: Uint8Array[], number: number) =>
    units.slice(units.flatMap((unit, index) => (typeOf(unit) === NalType.VPS ? [index] : []))[number]);

  it.each([
    ['goes back', 13, 1, 'its POC goes back from 12 to 4'],
    ['is that of the last picture', 5, 1, 'its POC goes back from 4 to 4'],
    ['goes on', 2, 3, 'none of the pictures that it keeps came before it'],
  ])("decode whole but for the second's leading pictures, when the POC %s", async (_, frames, number, sign) => {
    const first = await openGroups({ 'input.frames': frames, 'codec.qp': 40 });
    const second = fromCra(await openGroups(), number);
    const alone = [await decodeClip(first), await decodeClip(second)];
    const joined = await decodeClip([...first, ...second]);
    expect(joined).toMatchObject({
      pictures: alone.flatMap(({ pictures }) => pictures),
      hashFailures: [],
      notices: [expect.stringContaining(sign), expect.stringMatching(/^skipped 3 pictures .*leading/)],
    });
    expect(await runStream(joined.stream)).toMatchObject({ bitExact: true, md5: joined.md5 });
  });

  it('restart every view', async () => {
    const scene = { 'input.scene': { width: 64, height: 32, views: 2 } };
    const [first, second] = [await openGroups({ ...scene, 'codec.qp': 40 }), fromCra(await openGroups(scene), 1)];
    const views = await Promise.all(
      [first, second, [...first, ...second]].map((units) => decodeClip(units, { view: 1 })),
    );
    expect(views[2]).toMatchObject({ pictures: [...views[0].pictures, ...views[1].pictures], hashFailures: [] });
  });

  it('are not seen in one clip', async () => {
    expect(await decodeClip(await openGroups())).toMatchObject({ pictures: { length: 13 }, notices: [] });
  });
});

describe('--keep-going', () => {
  it.each<[string, (units: Uint8Array[], start: number) => Uint8Array[]]>([
    ['a lost first slice', (units, start) => units.toSpliced(start, 1)],
    ['a lost second slice', (units, start) => units.toSpliced(start + 1, 1)],
    ['a cut slice', (units, start) => cut(units, start + 1)],
    ['a cut header', (units, start) => units.with(start, units[start].subarray(0, 3))],
    ['a forbidden bit', (units, start) => units.with(start, Buffer.from(units[start]).fill(0x82, 0, 1))],
  ])('after %s in any picture, gives every picture outside the rest of its group', async (_, damage) => {
    const units = await lowDelay();
    const whole = (await decodeClip(units)).pictures;
    for (const [number, start] of [...pictureStarts(units).entries()].slice(1)) {
      const damaged = damage(units, start);
      await expect(decodeClip(damaged)).rejects.toThrow('--keep-going');
      const decoded = await decodeClip(damaged, { keepGoing: true });
      expect(decoded).toMatchObject({
        pictures: whole.toSpliced(number, 4 - (number % 4)),
        hashFailures: [],
        notices: [expect.stringMatching(`^byte \\d+: .*lost.* after the first ${number} that were decoded`)],
      });
    }
  });

  it('counts the pictures that it skips, in each place and in all', async () => {
    const units = await lowDelay();
    const starts = pictureStarts(units);
    expect((await decodeClip(cut(cut(units, starts[1]), starts[10]), { keepGoing: true })).notices).toEqual([
      expect.stringMatching(
        /lost at least 3 pictures after the first 1 that were decoded; decoding goes on at byte \d+$/,
      ),
      expect.stringMatching(/lost at least 2 pictures after the first 7 that were decoded; nothing after that/),
      'in all, damage in 2 places cost at least 5 pictures',
    ]);
  });

  it('skips the leading pictures of the CRA picture that it goes on at, and a run agrees', async () => {
    const units = await openGroups();
    const whole = (await decodeClip(units)).pictures;
    const decoded = await decodeClip(
      cut(
        units,
        units.findIndex((unit) => isRasl(typeOf(unit))),
      ),
      { keepGoing: true },
    );
    expect(decoded.pictures).toEqual([whole[0], whole[4], ...whole.slice(8)]);
    const report = await runDespiteDamage(decoded.stream, { 'hardware.targetFps': 30 });
    expect(report).toMatchObject({ bitExact: true, md5: decoded.md5, stream: { pictures: 7 }, notices: { length: 2 } });
    expect(report.pictures.map(({ index, accessUnit }) => [index, accessUnit])).toEqual(
      [0, 1, 2, 3, 4, 5, 6].map((n) => [n, n]),
    );
    expect((await runDespiteDamage(decoded.stream, { 'input.frames': 3 })).pictures.map(({ poc }) => poc)).toEqual([
      0, 4, 8,
    ]);
  });

  it.each(['shared', 'per-view'])('goes on after damage to a second view, on %s cores', async (cores) => {
    const units = await lowDelay({ 'input.scene': { width: 64, height: 32, views: 2, depth: false } });
    const whole = (await decodeClip(units, { view: 1 })).pictures;
    const decoded = await decodeClip(cut(units, pictureStarts(units)[2] + 3), { view: 1, keepGoing: true });
    expect(decoded.pictures).toEqual(whole.toSpliced(2, 2));
    const report = await runDespiteDamage(decoded.stream, { 'hardware.cores': cores });
    expect([report.bitExact, report.layers[1].md5]).toEqual([true, decoded.md5]);
  });

  it('goes on after damage to the views or the residual of an integral image', async () => {
    const settings = { 'input.frames': 4, 'codec.gop': 'low-delay', 'codec.intraPeriod': 2, 'codec.integral.views': 1 };
    const { path } = await encodeLensletScene(scratchFolder(), settings);
    const units = splitAnnexB(readFileSync(path)).map(({ bytes }) => bytes);
    const whole = (await decodeClip(units)).pictures;
    const start = pictureStarts(units)[1];
    for (const damaged of [
      cut(units, start),
      units.toSpliced(start, 1),
      units.toSpliced(start + 1, units.findIndex((unit, index) => index > start && typeOf(unit) === 54) - start - 1),
    ]) {
      const decoded = await decodeClip(damaged, { keepGoing: true });
      expect(decoded.pictures).toEqual(whole.toSpliced(1, 1));
      expect(await runDespiteDamage(decoded.stream)).toMatchObject({ bitExact: true, md5: decoded.md5 });
    }
  });

  it('is still an error when no picture is left', async () => {
    const units = await clipUnits({ 'input.frames': 2 });
    await expect(decodeClip(cut(units, pictureStarts(units)[0]), { keepGoing: true })).rejects.toThrow(
      /ends too early \(.*\)$/,
    );
  });

  it('exits with 0 from each command, with the same notices on standard error and in the JSON', async () => {
    const units = await lowDelay();
    const stream = clipFile(cut(units, pictureStarts(units)[2]));
    for (const command of [['decode'], ['run', '--stream']]) {
      expect(hevcsim([...command, stream])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--keep-going'),
      });
      const { status, stdout, stderr } = hevcsim([...command, stream, '--keep-going', '--json']);
      const { notices } = JSON.parse(stdout);
      expect([status, notices.length, stderr]).toEqual([0, 1, `hevcsim: ${notices[0]}\n`]);
    }
    const output = join(scratchFolder(), 'set');
    expect(hevcsim(['vectors', '--stream', stream, '--keep-going', '--unit', 'sao', '-o', output]).status).toBe(0);
  });
});

describe('pictures that do not come out', () => {
  it('are told of when an end of sequence drops them', async () => {
    const units = await openGroups();
    const second = units.findLastIndex((unit) => typeOf(unit) === NalType.VPS);
    const { pictures, notices } = await decodeClip(units.toSpliced(second, 0, writeNalUnit(nalHeader(NalType.EOS))));
    const dropped = Number(/(\d+) decoded pictures? (is|are) dropped before output/.exec(notices[0])?.[1]);
    expect(pictures.length + dropped + 3).toBe(13);
  });

  it.each([
    [22, 'reserves it for pictures'],
    [63, 'Dolby Vision'],
    [62, undefined],
  ])('are told of in NAL units of type %i, once', async (type, words) => {
    const unit = writeNalUnit(nalHeader(type), Uint8Array.of(0x80));
    expect((await decodeClip([...(await clipUnits()), unit, unit])).notices).toEqual(
      words ? [expect.stringContaining(words)] : [],
    );
  });

  it('are told of for the views and depth maps that no flag has chosen', async () => {
    const units = await clipUnits({ 'input.scene': { width: 64, height: 32, views: 2 }, 'input.frames': 2 });
    expect((await decodeClip(units)).notices.map((notice) => /\((.*)\): .*--view N/.exec(notice)?.[1])).toEqual([
      'the depth of view 0',
      'view 1',
      'the depth of view 1',
    ]);
    expect((await decodeClip(units, { view: 0 })).notices).toEqual([]);
  });
});

it('lists a repeated flag of decode in its JSON, and refuses a track that a raw stream lacks', async () => {
  const stream = clipFile(await clipUnits({ 'input.frames': 1 }));
  const { notices } = JSON.parse(hevcsim(['decode', stream, '--json', '--track', '1', '--track', '0']).stdout);
  expect(notices).toEqual([expect.stringMatching(/^--track 1 has no effect/)]);
  expect(hevcsim(['decode', stream, '--track', '1'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no track 1'),
  });
});

it('awaits an asynchronous onPicture, and passes its failure on', async () => {
  const units = await clipUnits({ 'input.frames': 2 });
  const events: string[] = [];
  await decodeClip(units, {
    async onPicture({ poc }) {
      events.push(`start ${poc}`);
      await new Promise((resolve) => setTimeout(resolve, 5));
      events.push(`end ${poc}`);
    },
  });
  expect(events).toEqual(['start 0', 'end 0', 'start 1', 'end 1']);
  await expect(decodeClip(units, { onPicture: () => Promise.reject(new Error('disk full')) })).rejects.toThrow(
    'disk full',
  );
});
