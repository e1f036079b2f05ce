import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import type { UnitEntry } from '../../../../sim/verification/format/manifest.js';
import { cliPath, hevcsim } from '../../../support/cli.js';
import { describeNeeding, sharedPath, slowIt } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';
import { linesIn, manifestOf, readPort, sceneStream, writeSet } from './support.js';

const sha256 = (path: string) => createHash('sha256').update(readFileSync(path)).digest('hex');
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => statSync(join(folder, name)).isFile());
const hashesOf = (folder: string) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, sha256(join(folder, name))]));
const STREAM = sceneStream();
const QUICK = ['--directed', '--unit', 'reconstruct'];

it('writes the same bytes twice, and a manifest that vouches for each file', () => {
  const [first, second] = [0, 1].map(() => writeSet(...STREAM, '--jsonl', '--image', 'mvMemory', '--at', '1'));
  const { 'manifest.json': manifestHash, ...others } = hashesOf(first);
  expect(hashesOf(second)).toEqual({ ...others, 'manifest.json': manifestHash });
  const { format, files, units, config, stream } = manifestOf(first);
  expect(format).toEqual({ name: 'hevcsim-vectors', version: 1 });
  expect(Object.fromEntries(Object.keys(files).map((name) => [name, files[name].sha256]))).toEqual(others);
  expect([config.hardware.limits.width, stream.pictures]).toEqual([136, 3]);
  for (const { inputs, expected, trace } of Object.values<UnitEntry>(units)) {
    for (const port of [...inputs, expected, trace]) {
      expect(files[port.file].bytes).toBe(port.records * (port.width / 4 + 1));
      const asJson = readPort(first, port).map((record) => {
        const fields = Object.entries(record).filter(([name]) => name !== 'padding');
        return JSON.stringify(
          Object.fromEntries(fields.map(([name, values]) => [name, values.length > 1 ? values : values[0]])),
        );
      });
      expect(linesIn(first, port.file.replace('.hex', '.jsonl')).join()).toBe(asJson.join());
    }
  }
});

it('keeps only the chosen units, pictures and CTUs', () => {
  const folder = writeSet(...STREAM, '--unit', 'sao', '--unit', 'entropy', '--pictures', '1-', '--ctus', '2-3');
  const { units } = manifestOf(folder);
  expect(Object.keys(units)).toEqual(['entropy', 'sao']);
  for (const { trace } of Object.values<UnitEntry>(units)) {
    const places = new Set(readPort(folder, trace).map(({ picture, ctu }) => `${picture[0]}:${ctu[0]}`));
    expect([...places]).toEqual(['1:2', '1:3', '2:2', '2:3']);
  }
});

it('traces each SAO sample to the place that it has in the decoded picture, which is also the image in DRAM', () => {
  const [, stream] = STREAM;
  const yuv = join(scratchFolder(), 'scene.yuv');
  hevcsim(['decode', stream, '-o', yuv]);
  const images = ['--image', 'references', '--at', '1:0', '--set', 'hardware.dramBus.layout=raster'];
  const folder = writeSet('--stream', stream, '--unit', 'sao', '--pictures', '0', ...images);
  const manifest = manifestOf(folder);
  expect(manifest.stream.sha256).toBe(sha256(stream));
  const luma = readFileSync(yuv).subarray(0, 136 * 72);
  const traced = Buffer.alloc(luma.length);
  const beats = readPort(folder, manifest.units.sao.expected);
  const trace = readPort(folder, manifest.units.sao.trace);
  trace.forEach(({ component, x: [x], y: [y], width: [width], first_expected: [first] }, index) => {
    if (component[0] !== 0) return;
    const samples = beats.slice(first, trace[index + 1].first_expected[0]).flatMap(({ sample }) => sample);
    samples.forEach((sample, at) => (traced[(y + Math.floor(at / width)) * 136 + x + (at % width)] = sample));
  });
  expect(traced.equals(luma)).toBe(true);
  const [{ file, picture }] = manifest.images;
  const dram = Buffer.concat(linesIn(folder, file).map((word) => Buffer.from(word, 'hex').reverse()));
  const stride = Math.ceil(192 / picture.burstWidth) * picture.burstWidth;
  const rows = Array.from({ length: 72 }, (_, y) => dram.subarray(y * stride, y * stride + 136));
  expect([picture.poc, Buffer.concat(rows).equals(luma)]).toEqual([0, true]);
});

it('takes the image of a line buffer at the chosen CTU', () => {
  const folder = writeSet(...STREAM, '--unit', 'deblock', '--pictures', '0', '--image', 'deblockLine', '--at', '0:0');
  const { images, units } = manifestOf(folder);
  const line = Buffer.concat(linesIn(folder, images[0].file).map((word) => Buffer.from(word, 'hex').reverse()));
  const lastRows = readPort(folder, units.deblock.expected)
    .slice(60 * 15, 64 * 15)
    .flatMap(({ sample }) => sample);
  expect([...line.subarray(0, 240)]).toEqual(lastRows);
  expect(line.subarray(360).some(Boolean)).toBe(false);
  expect(line.length).toBe(8 * images[0].depth);
});

slowIt('reaches every bin of the pixel units and motion with directed jobs, and as many with --minimal', () => {
  const [all, minimal] = [[], ['--minimal']].map((flags) => manifestOf(writeSet('--directed', ...flags)).units);
  for (const name of ['motion', 'inter', 'residual', 'intra', 'reconstruct', 'deblock', 'sao']) {
    expect(
      all[name].coverage.flatMap(({ missed }: { missed: string[] }) => missed),
      name,
    ).toEqual([]);
    expect(minimal[name].coverage).toEqual(all[name].coverage);
    expect(minimal[name].jobs).toBeLessThan(all[name].jobs);
  }
});

slowIt('names what a stream misses, and with --dry-run writes nothing', () => {
  const folder = join(scratchFolder(), 'set');
  const args = ['vectors', ...STREAM, '--unit', 'residual', '-o', folder];
  const { stdout } = hevcsim([...args, '--dry-run']);
  expect(stdout).toContain('residual: bit depth: 10\n');
  expect(existsSync(folder)).toBe(false);
  expect(hevcsim(args).stdout).toBe(stdout.replace('Would write', 'Wrote'));
});

slowIt('draws other jobs from another seed', () => {
  const [one, two] = ['1', '2'].map((seed) =>
    linesIn(writeSet(...QUICK, '--seed', seed), 'reconstruct/expected.hex').join(),
  );
  expect(one).not.toBe(two);
});

slowIt.each([
  ['a stream', [...STREAM, '--set', 'hardware.memories.intraLine.stuckBit=3'], /the first unit that differs is intra/],
  [
    'directed jobs',
    ['--directed', '--unit', 'residual', '--set', 'hardware.memories.transposeBuffer.stuckBit=9'],
    /residual differs: in directed job/,
  ],
])('writes nothing when the model is wrong on %s', (_, args, message) => {
  const parent = scratchFolder();
  const { status, stderr } = hevcsim(['vectors', ...args, '-o', join(parent, 'set')]);
  expect([status, readdirSync(parent)]).toEqual([1, []]);
  expect(stderr).toMatch(message);
});

slowIt('replaces an earlier set, but needs --force for a folder with other files', () => {
  const folder = writeSet('--directed', '--unit', 'mvMemory');
  expect(hevcsim(['vectors', ...QUICK, '-o', folder]).status).toBe(0);
  expect(existsSync(join(folder, 'mvMemory'))).toBe(false);
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  const before = hashesOf(folder);
  const again = ['vectors', ...QUICK, '--seed', '2', '-o', folder];
  expect(hevcsim(again)).toMatchObject({ status: 2, stderr: expect.stringMatching(/notes.txt.*--force/) });
  expect(hashesOf(folder)).toEqual(before);
  expect(hevcsim([...again, '--force']).status).toBe(0);
  expect([manifestOf(folder).selection.seed, hashesOf(folder)['notes.txt']]).toEqual([2, before['notes.txt']]);
});

slowIt.each(['SIGINT', 'SIGKILL'] as const)(
  'leaves no set after %s, and nothing after the next run',
  async (signal) => {
    const parent = scratchFolder();
    const child = spawn(process.execPath, [cliPath, 'vectors', '--directed', '-o', join(parent, 'set')]);
    const closed = once(child, 'close');
    await vi.waitUntil(() => readdirSync(parent).some((name) => existsSync(join(parent, name, 'sao'))), {
      timeout: 50_000,
      interval: 5,
    });
    child.kill(signal);
    expect(await closed).toEqual([null, signal]);
    expect(readdirSync(parent).filter((name) => signal === 'SIGINT' || !name.endsWith('.partial'))).toEqual([]);
    expect(hevcsim(['vectors', ...QUICK, '-o', join(parent, 'set')]).status).toBe(0);
    expect(readdirSync(parent)).toEqual(['set']);
  },
);

it.each([
  [['--unit', 'idct'], '--unit "idct": the units are entropy, '],
  [['--pictures', '5-2'], 'ends before it starts'],
  [['--ctus', 'x'], '--ctus "x": give a number'],
  [['--seed', '3'], 'without --directed'],
  [['--image', 'intraLine'], 'need each other'],
  [['--directed', '--pictures', '1'], 'choose from a stream'],
  [[...STREAM, '--pictures', '3'], 'has pictures 0 to 2'],
  [[...STREAM, '--ctus', '6-'], 'have CTUs 0 to 5'],
  [[...STREAM, '--image', 'line', '--at', '0'], 'this design has references, '],
  [[...STREAM, '--image', 'references', '--at', '0'], 'refers to no other picture'],
])('refuses %j', (args, message) => {
  const parent = scratchFolder();
  expect(hevcsim(['vectors', ...args, '-o', join(parent, 'set')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(parent)).toEqual([]);
});

describeNeeding(['shared'], 'a large set', () => {
  slowIt('is announced with about its size', () => {
    const stream = sharedPath('streams/field/girlshy.h265');
    const { stdout, stderr } = hevcsim([
      'vectors',
      '--stream',
      stream,
      '--pictures',
      '0-24',
      '-o',
      join(scratchFolder(), 'set'),
    ]);
    const ratio =
      Number(/will take about ([\d.]+) MiB/.exec(stderr)?.[1]) / Number(/Wrote ([\d.]+) MiB/.exec(stdout)?.[1]);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
  });
});
