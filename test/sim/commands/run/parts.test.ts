import { describe, expect, it } from 'vitest';
import { runText } from '../../../../sim/commands/run/run-text.js';
import { hevcsim } from '../../../support/cli.js';
import { clipFile, clipUnits, decodeClip, withVui } from '../../../support/clips.js';
import { runStream } from '../../../support/run.js';

const clip = (width: number, bitDepth = 8, frames = 4) =>
  clipUnits({ 'input.scene': { width, height: 32, bitDepth }, 'input.frames': frames });
const run = (units: Uint8Array[], hardware = {}) => runStream(clipFile(units), hardware);

describe('a stream whose format changes', () => {
  it('has each size and depth named, at the speed that it has alone', async () => {
    const clips = [await clip(64), await clip(256), await clip(256, 10)];
    const limits = { limits: { width: 256, bitDepth: 10 } };
    const report = await run(clips.flat(), limits);
    expect(report.stream.parts).toMatchObject([
      { firstPicture: 0, pictures: 4, width: 64, bitDepth: 8 },
      { firstPicture: 4, pictures: 4, width: 256, bitDepth: 8 },
      { firstPicture: 8, pictures: 4, width: 256, bitDepth: 10 },
    ]);
    const { parts, fps, cycles } = report.throughput;
    for (const [index, units] of clips.entries())
      expect(parts[index].fps / (await run(units, limits)).throughput.fps).toBeCloseTo(1, 1);
    expect(parts.reduce((sum, part) => sum + part.cycles, 0)).toBe(cycles);
    expect(fps).toBe(Math.min(...parts.map((part) => part.fps)));
    expect(report.notices).toEqual([
      expect.stringMatching(/from 64x32 at 8 bits to 256x32 at 8 bits at picture 4$/),
      expect.any(String),
    ]);
    expect(runText(report)).toMatch(
      /Part 1 +64x32 at 8 bits, pictures 0 to 3: .*\nPart 2 .*\nPart 3 +256x32 at 10 bits/,
    );
  });

  it('holds only if each part does, and the lowest clock is that of the slowest', async () => {
    const units = [...(await clip(64, 8, 16)), ...(await clip(256))];
    const { cycles, fps } = (await run(units)).throughput;
    const targetFps = 1.2 * fps;
    expect((20 * 200e6) / cycles).toBeGreaterThan(targetFps);
    const report = await run(units, { targetFps });
    expect(report.throughput.parts.map(({ realTime }) => realTime?.holds)).toEqual([true, false]);
    expect(report.realTime).toMatchObject({
      holds: false,
      margin: expect.closeTo(1 / 1.2 - 1, 6),
      bufferPictures: null,
    });
    expect(runText(report)).toMatch(/Real time +DOES NOT HOLD .* of 256x32/);
    const clockMHz = report.realTime.lowestClockMHz!;
    expect((await run(units, { targetFps, clockMHz })).realTime.holds).toBe(true);
    expect((await run(units, { targetFps, clockMHz: clockMHz / 1.011 })).realTime.holds).toBe(false);
  });

  it("is judged at each part's own rate, or with a notice at the first", async () => {
    const units = await clip(64);
    const at = (rate: number) =>
      withVui(units, ({ timing }) => Object.assign(timing, { time_scale: rate, num_units_in_tick: 1 }));
    const { throughput, realTime, notices } = await run([...at(30), ...at(1e6), ...at(0)], { targetFps: 'stream' });
    expect(throughput.parts.map((part) => part.realTime?.targetFps)).toEqual([30, 1e6, 30]);
    expect(realTime).toMatchObject({ holds: false, targetFps: 1e6 });
    expect(notices).toEqual([expect.stringContaining('states no frame rate, and is judged at 30 frames/s')]);
  });

  it('shows only the slowest of very many parts', async () => {
    const pair = [...(await clip(64, 8, 1)), ...(await clip(128, 8, 1))];
    const text = runText(await run(Array<Uint8Array[]>(9).fill(pair).flat()));
    expect(text.match(/^Part \d+ +\S+/gm)?.map((line) => line.split(/ +/)[2])).toEqual(Array(8).fill('128x32'));
    expect(text).toMatch(/Other parts +10 with more to spare/);
  });
});

it('counts two fields as a frame', async () => {
  const frames = await clip(64);
  const fields = withVui(frames, (vui) => (vui.field_seq_flag = true));
  const [whole, halves] = [await run(frames, { targetFps: 30 }), await run(fields, { targetFps: 30 })];
  expect(halves.stream).toMatchObject({ fps: 15, parts: [{ fields: true, pictures: 4 }] });
  expect([halves.throughput.fps, halves.throughput.worstPicture.fps, halves.realTime.deadlineCycles]).toEqual(
    [whole.throughput.fps, whole.throughput.worstPicture.fps, whole.realTime.deadlineCycles].map(
      (figure) => figure / 2,
    ),
  );
  expect(runText(halves)).toMatch(/4 fields of 64x32[^]*fields\/s[^]*holds 30 frames\/s of two fields/);
  expect((await decodeClip(fields)).notices).toEqual([expect.stringContaining('fields of interlaced video')]);
});

it('draws the deadline of each part on the page, and that of a field', async () => {
  const units = await clip(64);
  const at = (rate: number, field_seq_flag = false) =>
    withVui(units, (vui) =>
      Object.assign(vui, { field_seq_flag, timing: { ...vui.timing, time_scale: rate, num_units_in_tick: 1 } }),
    );
  const { stdout } = hevcsim(['run', '--stream', clipFile([...at(10), ...at(1e6, true)]), '--html', '-']);
  expect(stdout.match(/deadline: [\d,]+/g)).toEqual(['deadline: 20,000,000', 'deadline: 200']);
  expect(stdout).toContain('8 pictures, in 2 parts: 64x32 at 8 bits, 64x32 fields at 8 bits');
});

it('tells of a display window that it does not apply', async () => {
  const units = withVui(await clip(64), (vui) => (vui.defaultDisplayWindow.left_offset = 2));
  expect((await decodeClip(units)).notices).toEqual(['its default display window is not applied']);
});
