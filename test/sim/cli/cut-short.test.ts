import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { cliPath, hevcsim } from '../../support/cli.js';
import { projectRoot, slowIt } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

const FILES = {
  'scene.yaml': 'input: { scene: { width: 64, height: 64 }, frames: 9 }\ncodec: { qp: 10 }',
  'study.yaml': 'input: { stream: in.hevc, frames: 2 }\nsweep: { hardware.clockMHz: [100, 200] }',
  out: 'an earlier result',
  'out.yuv': 'an earlier result',
};

function workFolder() {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  copyFileSync(join(projectRoot, 'configs/sample.hevc'), join(cwd, 'in.hevc'));
  mkdirSync(join(cwd, 'shard'));
  copyFileSync(join(projectRoot, 'test/fixtures/v1/sweep/results.json'), join(cwd, 'shard/results.json'));
  return cwd;
}

const pathsIn = (cwd: string) => readdirSync(cwd, { recursive: true, encoding: 'utf8' });

/** Every file with its bytes, but for the finished work that a sweep keeps to go on from. */
const contentOf = (cwd: string) =>
  pathsIn(cwd)
    .filter((path) => statSync(join(cwd, path)).isFile() && !/^new\/cache\/(?!.*\.partial)/.test(path))
    .map((path) => [path, readFileSync(join(cwd, path), 'hex')]);

const underLimit = (limit: string, command: string, options: object) =>
  spawnSync('sh', ['-c', `ulimit ${limit} && exec "$@"`, 'sh', process.execPath, cliPath, ...command.split(' ')], {
    encoding: 'utf8',
    ...options,
  });

// A limit on file size fails a write halfway, as a full disk does, and needs no root.
slowIt.each([
  'init out --force',
  'decode in.hevc -o out.yuv',
  'decode in.hevc -o out.png',
  'encode scene.yaml -o out',
  'run --stream in.hevc --html out',
  'run --stream in.hevc --timeline out --dram-trace trace',
  'vectors --stream in.hevc --pictures 0 -o new',
  'sweep study.yaml -o new',
  'merge shard -o new',
])('%s changes nothing when it runs out of room', (command) => {
  const cwd = workFolder();
  const before = contentOf(cwd);
  const { status, stderr } = underLimit('-f 1', command, { cwd });
  expect(stderr).toMatch(/^hevcsim: cannot write .*limit on file size\n$/m);
  expect([status, stderr.includes('    at '), contentOf(cwd)]).toEqual([2, false, before]);
});

slowIt.each([
  'decode long.hevc -o out.yuv',
  'encode scene.yaml --set input.frames=100000 -o out',
  'run --stream long.hevc --html out --dram-trace trace',
  'sweep study.yaml --set input.stream=long.hevc --set input.frames=null -o new --jobs 2',
])('%s changes nothing after Ctrl-C', async (command) => {
  const cwd = workFolder();
  writeFileSync(join(cwd, 'long.hevc'), Buffer.concat(Array(200).fill(readFileSync(join(cwd, 'in.hevc')))));
  const before = contentOf(cwd);
  const child = spawn(process.execPath, [cliPath, ...command.split(' ')], { cwd });
  const [closed, stderr] = [once(child, 'close'), child.stderr.toArray()];
  await vi.waitUntil(() => pathsIn(cwd).some((path) => path.endsWith('.partial')), { timeout: 100_000 });
  child.kill('SIGINT');
  expect(await closed).toEqual([null, 'SIGINT']);
  expect([String(await stderr).includes('    at '), contentOf(cwd)]).toEqual([false, before]);
});

slowIt.each([
  '--help',
  'init -',
  'size --json',
  'encode scene.yaml -o -',
  'run --stream in.hevc',
  'run --stream in.hevc --dram-trace -',
  'vectors --stream in.hevc --dry-run -o new',
  'sweep study.yaml -o new',
  'merge shard -o new',
])('%s ends quietly when its reader has gone', async (command) => {
  const cwd = workFolder();
  const child = spawn(process.execPath, [cliPath, ...command.split(' ')], { cwd });
  child.stdout.destroy();
  const [closed, stderr] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
  expect(String(stderr)).not.toMatch(/ {4}at |EPIPE|error/);
  expect([closed, pathsIn(cwd).filter((path) => path.endsWith('.partial'))]).toEqual([[0, null], []]);
});

it.each([
  ['decode out.yuv -o out.yuv', 'out.yuv', 'in.hevc'],
  ['encode out -o ./out', 'out', 'scene.yaml'],
  ['run --stream in.hevc --html in.hevc'],
  ['run scene.yaml --timeline scene.yaml'],
  ['vectors shard/manifest.json --force -o shard', 'shard/manifest.json', 'scene.yaml'],
  ['sweep shard/results.csv --set input.stream=in.hevc -o shard', 'shard/results.csv', 'study.yaml'],
  ['merge shard -o shard'],
])('%s is refused, since it would replace an input', (command, input?: string, copied?: string) => {
  const cwd = workFolder();
  if (input && copied) copyFileSync(join(cwd, copied), join(cwd, input));
  const before = contentOf(cwd);
  const { status, stderr } = hevcsim(command.split(' '), { cwd });
  expect([status, stderr, contentOf(cwd)]).toEqual([2, expect.stringContaining('it is also an input'), before]);
});

it.runIf(process.platform === 'linux')('runs under a cap on the address space, once it has its own advice', () => {
  const cwd = workFolder();
  const run = (NODE_OPTIONS?: string) =>
    underLimit('-v 8000000', 'run --stream in.hevc', { cwd, env: { NODE_OPTIONS } });
  const advice = /NODE_OPTIONS=(\S+)/.exec(run().stderr)?.[1];
  expect(run(advice).stdout).toContain('bit-exact');
});
