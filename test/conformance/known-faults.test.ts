import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encode, run } from '../../sim/index.js';
import { hevcsim } from '../support/cli.js';
import { decodeClip } from '../support/clips.js';
import { describeNeeding, sharedPath } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';

const pathOf = (name: string) => sharedPath('faults', name);
const decoded = (name: string, options = {}) => decodeClip(readFileSync(pathOf(name)), options);
const encoded = (name: string) =>
  encode({ set: { 'input.views': [{ texture: pathOf(name) }] }, output: join(scratchFolder(), 'out.hevc') });

describeNeeding(['shared'], "other programs' files that are easy to get wrong", () => {
  it.each([
    ['two-segments.mkv', 'c82498a848fb5ac88f9641b08c55473f', 'further Matroska segment'],
    ['unknown-element.mkv', '6042cdd1be08a7701f6bd8a0d9094cc1', 'unknown ID'],
    ['flagged-null-packet.ts', '6042cdd1be08a7701f6bd8a0d9094cc1', 'received with errors'],
    ['leading-bytes.ts', '6042cdd1be08a7701f6bd8a0d9094cc1', 'skipped 1000 bytes'],
    ['stray-bytes.hevc', '7f9915d997ad0ece788a0e6a13fc636e', '7 stray bytes'],
  ])('%s', async (name, md5, words) => {
    expect(await decoded(name)).toMatchObject({ md5, notices: [expect.stringContaining(words)] });
  });

  it('two-programs.ts', async () => {
    expect((await decoded('two-programs.ts')).notices).toEqual([
      expect.stringContaining('not track 1 (program 1, PID 600)'),
    ]);
    expect(hevcsim(['decode', pathOf('two-programs.ts'), '--track', '1']).stdout).toContain('128x96');
    expect(hevcsim(['size', '--stream', pathOf('two-programs.ts'), '--track', '1']).stdout).toContain('128x96');
  });

  it('joined-at-cra.hevc', async () => {
    expect(await decoded('joined-at-cra.hevc')).toMatchObject({
      pictures: { length: 24 + 16 },
      hashFailures: [],
      notices: { length: 2 },
    });
  });

  it.each(['lost-slice.hevc', 'lost-picture.hevc'])('%s', async (name) => {
    const { pictures } = await decoded('undamaged.hevc');
    expect(await decoded(name, { keepGoing: true })).toMatchObject({
      pictures: pictures.toSpliced(2, 4),
      notices: { length: 1 },
    });
  });

  it('intra-refresh.hevc', () => expect(decoded('intra-refresh.hevc')).rejects.toThrow('intra refresh'));

  it.each([
    ['fields.hevc', ' I? '],
    ['chroma-siting.hevc', ' C420paldv '],
  ])('%s', (name, tag) => {
    const output = join(scratchFolder(), 'out.y4m');
    hevcsim(['decode', pathOf(name), '-o', output]);
    expect(readFileSync(output, 'latin1').slice(0, 80)).toContain(tag);
  });

  it('two-sizes.hevc', async () => {
    const { realTime, throughput } = await run({
      stream: pathOf('two-sizes.hevc'),
      set: { 'hardware.targetFps': 20000 },
    });
    expect(throughput?.parts.map(({ width, height }) => [width, height])).toEqual([
      [128, 72],
      [192, 128],
    ]);
    expect(realTime?.holds).toBe(throughput?.parts.every(({ fps }) => fps >= 20000));
  });

  it('animated.png, short.png and h264.mp4', async () => {
    expect((await encoded('animated.png')).notices).toEqual([expect.stringContaining('3 frames')]);
    await expect(encoded('short.png')).rejects.toThrow('short of rows');
    await expect(encoded('h264.mp4')).rejects.toThrow(/ffmpeg -i .* h264\.y4m$/);
  });
});
