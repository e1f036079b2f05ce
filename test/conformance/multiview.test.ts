import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hevcsim } from '../support/cli.js';
import { describeNeeding, sharedPath, slowIt } from '../support/needs.js';
import { runStream, sceneStream } from '../support/run.js';
import { scratchFolder } from '../support/scratch.js';

describeNeeding(['shared'], "other encoders' MV-HEVC", () => {
  const streams = readFileSync(sharedPath('streams', 'index.tsv'), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('multiview/'))
    .map((line) => line.split('\t'))
    .map(([file, , , , frames, md5s]) => ({ file, frames: Number(frames), md5s: md5s.split(',') }));

  slowIt.each(streams)('$file gives the MD5 of every view', { timeout: 300_000 }, async ({ file, frames, md5s }) => {
    const path = sharedPath('streams', file);
    const { bitExact, md5, layers, stream } = await runStream(path);
    expect(layers.map((layer) => layer.md5)).toEqual(md5s);
    expect([bitExact, md5, stream.views, stream.pictures]).toEqual([true, md5s[0], md5s.length, frames]);
    expect(hevcsim(['decode', path, '--view', `${md5s.length - 1}`, '--md5']).stdout.trim()).toBe(md5s.at(-1));
  });
});

// Debian's FFmpeg has no MV-HEVC, so a second one is named apart (docs/multiview.md).
const ffmpeg8 = process.env.HEVCSIM_FFMPEG8;

describe.skipIf(!ffmpeg8 && process.env.CI !== 'true')('FFmpeg 8, the program that HEVCSIM_FFMPEG8 names', () => {
  it.each([
    {},
    { 'input.scene.depth': false },
    { 'codec.interView': false, 'codec.gop': 'low-delay' },
    { 'codec.baseView': 1, 'codec.intraPeriod': 4 },
  ])('decodes both views with %j', async (settings) => {
    const folder = scratchFolder();
    const scene = { width: 96, height: 64, views: 2 };
    await sceneStream(folder, 'views.hevc', { 'input.scene': scene, 'codec.hash': 'md5', ...settings });
    const path = join(folder, 'views.hevc');
    const { layers, hashes } = await runStream(path);
    const theirs = (settings['codec.baseView'] ? ['1', '0'] : ['0', '1']).map((viewId) => {
      const args = [
        '-v',
        'error',
        '-i',
        path,
        '-map',
        `0:v:view:${viewId}`,
        '-fps_mode',
        'passthrough',
        '-f',
        'md5',
        '-',
      ];
      return /[0-9a-f]{32}/.exec(execFileSync(ffmpeg8!, args, { encoding: 'utf8' }))?.[0];
    });
    expect(theirs).toEqual(layers.filter(({ kind }) => kind === 'texture').map(({ md5 }) => md5));
    expect([hashes.checked, hashes.failed]).toEqual([5 * layers.length, 0]);
  });
});
