import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ResultFolder } from '../../../../sim/commands/sweep/results/result-folder.js';
import { cliPath, hevcsim } from '../../../support/cli.js';
import { projectRoot, slowIt } from '../../../support/needs.js';
import { readOnlyWays } from '../../../support/read-only.js';
import { scratchFolder } from '../../../support/scratch.js';
import { SAMPLE, studyFolder } from './support.js';

const NAMES = ['results.csv', 'results.json', 'report.html'];
const RELEASED = join(projectRoot, 'test/fixtures/v1/sweep');
const clocks = (...values: number[]) => ({ input: { ...SAMPLE, frames: 1 }, sweep: { 'hardware.clockMHz': values } });

describe('a file that no sweep wrote', () => {
  it.each([
    ['results.csv', 'point,x,y\n1,2,3\n'],
    ['results.csv', ''],
    ['results.json', '{"format":{"name":"hevcsim-run","version":1}}'],
    ['report.html', '<!doctype html>\n<title>clip - hevcsim run</title>\n'],
  ])("such as %s holding %j is refused, even among a sweep's own", async (name, text) => {
    const path = scratchFolder();
    cpSync(RELEASED, path, { recursive: true });
    writeFileSync(join(path, name), text);
    await expect(ResultFolder.open(path, { inputs: [] })).rejects.toThrow(`it holds ${name}, which no sweep wrote`);
    expect(readdirSync(path).filter((file) => !NAMES.includes(file))).toEqual([]);
  });

  it('is refused when it comes during the sweep', async () => {
    const path = scratchFolder();
    const folder = await ResultFolder.open(path, { inputs: [] });
    writeFileSync(join(path, 'report.html'), 'mine');
    expect(() => folder.write({ 'results.csv': [], 'results.json': [], 'report.html': [] })).toThrow('--force');
    folder.close();
    expect(readdirSync(path)).toEqual(['report.html']);
  });

  it.each([[['sweep', 'study.yaml']], [['merge', RELEASED]]])('is replaced by %j only with --force', (command) => {
    const { cwd, read } = studyFolder(clocks(100));
    mkdirSync(join(cwd, 'out'));
    for (const name of ['report.html', 'notes.txt']) writeFileSync(join(cwd, 'out', name), 'mine');
    const run = (...flags: string[]) => hevcsim([...command, '-o', 'out', ...flags], { cwd });
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/report.html.*--force/) });
    expect([read('out/report.html'), readdirSync(join(cwd, 'out')).length]).toEqual(['mine', 2]);
    expect(run('--force').status).toBe(0);
    expect([read('out/report.html'), read('out/notes.txt')]).toEqual([expect.stringContaining('<html'), 'mine']);
  });

  it('is replaced by the library only with force', async () => {
    const { sweep } = await import(join(projectRoot, 'dist/sim/index.js'));
    const { cwd: output } = studyFolder(clocks(100));
    writeFileSync(join(output, 'results.csv'), 'mine');
    const options = { config: join(output, 'study.yaml'), output, jobs: 1 };
    await expect(sweep(options)).rejects.toThrow('which no sweep wrote');
    expect((await sweep({ ...options, force: true })).points).toHaveLength(1);
  });
});

slowIt("replaces an earlier sweep's results, the first release's too, and tells when points are lost by it", () => {
  const folder = studyFolder(clocks(100));
  cpSync(RELEASED, join(folder.cwd, 'out'), { recursive: true });
  const lost = 'out: replacing the results of an earlier sweep, with 2 points that this one lacks';
  expect(folder.sweep('-o', 'out')).toMatchObject({ status: 0, stderr: expect.stringContaining(lost) });
  expect(folder.results('out').notices).toEqual([lost]);
  folder.rewrite(clocks(100, 200));
  expect(folder.sweep('-o', 'out').stderr).toMatch(/^2 points: 1 to run.*\n$/);
});

it('refuses a second sweep or a merge while one runs, lets another folder share its cache, and is free after kill -9', async () => {
  const folder = studyFolder(clocks(100));
  const { cwd } = folder;
  const first = spawn(process.execPath, [cliPath, 'sweep', 'study.yaml', '-o', 'out', '--jobs', '1'], { cwd });
  const exit = once(first, 'exit');
  onTestFinished(() => void first.kill('SIGKILL'));
  await once(first.stderr, 'data');
  first.kill('SIGSTOP');
  const refusal = {
    status: 2,
    stderr: expect.stringContaining(`another sweep is writing to it (process ${first.pid})`),
  };
  expect(folder.sweep('-o', 'out', '--force')).toMatchObject(refusal);
  expect(hevcsim(['merge', RELEASED, '-o', 'out'], { cwd })).toMatchObject(refusal);
  expect(folder.sweep('-o', 'part', '--shard', '1/1', '--cache', 'out/cache').status).toBe(0);
  first.kill('SIGKILL');
  await exit;
  expect(folder.sweep('-o', 'out')).toMatchObject({ status: 0, stderr: expect.stringContaining('0 to run') });
  expect(readdirSync(join(cwd, 'out'), { recursive: true }).filter((name) => name.includes('.hevcsim'))).toEqual([]);
});

slowIt('keeps the folder of a submitted sweep for its merge job, and passes --force on to the jobs', () => {
  const { cwd, read } = studyFolder(clocks(100));
  const fake = (name: string, script: string) =>
    writeFileSync(join(cwd, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
  const run = (args: string[], env = {}) => hevcsim([...args, '-o', 'out'], { cwd, env: { PATH: cwd, ...env } });
  fake('sbatch', 'echo 77');
  fake('squeue', 'echo hevcsim-merge PENDING');
  expect(run(['sweep', 'study.yaml', '--slurm', '--force']).status).toBe(0);
  const [scripts] = readdirSync(join(cwd, 'out/slurm')).filter((name) => name.endsWith('-1'));
  for (const name of ['shard', 'merge']) expect(read(`out/slurm/${scripts}/${name}.sh`)).toContain(' --force ');
  expect(run(['merge', RELEASED])).toMatchObject({ status: 2, stderr: expect.stringContaining('(Slurm job 77)') });
  expect(run(['merge', RELEASED], { SLURM_JOB_ID: '77' }).status).toBe(0);
  fake('squeue', 'exit 1');
  expect(run(['merge', RELEASED]).status).toBe(0);
});

describe.each(readOnlyWays(tmpdir()))(
  'a read-only folder: $cause',
  ({ cause, isPossible, hevcsim: hevcsimBarredFrom }) => {
    it.runIf(isPossible).each([
      [['-o', 'ro'], 'ro'],
      [['-o', 'ro/new/out'], 'ro/new/out'],
    ])('is named for what it is, with %j', (flags, name) => {
      const { cwd } = studyFolder(clocks(100));
      mkdirSync(join(cwd, 'ro'), 0o555);
      expect(hevcsimBarredFrom('ro', ['sweep', 'study.yaml', ...flags], cwd)).toEqual({
        status: 2,
        stderr: `hevcsim: cannot write ${name}: ${cause}\n`,
      });
    });
  },
);
