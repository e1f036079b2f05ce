import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { lockFolder } from '../../../sim/files/folder-lock.js';
import { hiddenPath } from '../../../sim/files/hidden-files.js';
import { writeOutputFile } from '../../../sim/files/output-file.js';
import { openOutputFolder } from '../../../sim/files/output-folder.js';
import { projectRoot } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

const HOUR_MS = 3600_000;
const hiddenIn = (folder: string) => readdirSync(folder).filter((name) => name.startsWith('.'));

/** A process that has run `script` in `cwd`, and stays until it is killed. */
async function startWriter(cwd: string, script: string) {
  const module = (name: string) => JSON.stringify(pathToFileURL(join(projectRoot, `dist/sim/files/${name}.js`)));
  const program = `import { openOutputFile } from ${module('output-file')};
    import { openOutputFolder } from ${module('output-folder')};
    import { lockFolder } from ${module('folder-lock')};
    ${script}; console.log('ready'); process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], { cwd });
  const exit = once(child, 'exit');
  const kill = async () => void (child.kill('SIGKILL'), await exit);
  onTestFinished(kill);
  await once(child.stdout, 'data');
  return { pid: child.pid, kill };
}

function leave(folder: string, name: string, ageMs: number) {
  const time = new Date(Date.now() - ageMs);
  writeFileSync(join(folder, name), '');
  utimesSync(join(folder, name), time, time);
  return name;
}

describe('unfinished output', () => {
  it.each([
    ['a file', (parent: string) => [parent, join(parent, 'old')].forEach((to) => writeOutputFile(join(to, 'a'), ''))],
    ['a folder', (parent: string) => openOutputFolder(join(parent, 'old'), { force: true }).abort()],
  ])('stays while its writer lives, and is cleared by the next to write %s once it is killed', async (_, write) => {
    const parent = scratchFolder();
    mkdirSync(join(parent, 'old'));
    const script = `openOutputFile('file'); for (const name of ['old', 'new']) openOutputFolder(name).writeFile('a/b', 'x')`;
    const writer = await startWriter(parent, script);
    const counts = () => [parent, join(parent, 'old')].map((folder) => hiddenIn(folder).length);
    for (const name of hiddenIn(parent)) utimesSync(join(parent, name), 0, 0);
    write(parent);
    expect(counts()).toEqual([2, 1]);
    await writer.kill();
    write(parent);
    expect(counts()).toEqual([0, 0]);
  });

  it('of another machine, or of the first release, is cleared after a day untouched; other hidden files never are', () => {
    const folder = scratchFolder();
    const kept = [
      leave(folder, '.hevcsim-00000000-1-1-aaaaaaaaaaaa.partial', 23 * HOUR_MS),
      leave(folder, '.hevcsim-aaaaaaaaaaaa.partial', 23 * HOUR_MS),
      leave(folder, '.hevcsim-notes.partial', 25 * HOUR_MS),
    ];
    leave(folder, '.hevcsim-00000000-1-1-bbbbbbbbbbbb.partial', 25 * HOUR_MS);
    leave(folder, '.hevcsim-bbbbbbbbbbbb.partial', 25 * HOUR_MS);
    writeOutputFile(join(folder, 'out'), '');
    expect(hiddenIn(folder).sort()).toEqual(kept);
  });

  it.runIf(process.platform === 'linux')("is cleared though a later process has its writer's id", () => {
    const folder = scratchFolder();
    leave(folder, basename(hiddenPath(folder, 'partial')).replace(/-\d+(-\w+\.partial)/, '-1$1'), 0);
    writeOutputFile(join(folder, 'out'), '');
    expect(hiddenIn(folder)).toEqual([]);
  });

  it('is touched now and then, to show other machines that its writer lives', async () => {
    const folder = scratchFolder();
    await startWriter(
      folder,
      `const slow = setInterval; globalThis.setInterval = (tick) => slow(tick, 10); openOutputFile('a')`,
    );
    const path = join(folder, hiddenIn(folder)[0]);
    utimesSync(path, 0, 0);
    await expect.poll(() => statSync(path).mtimeMs, { timeout: 20_000 }).toBeGreaterThan(0);
  });
});

describe("a folder's lock", () => {
  it('goes to one of many that ask at once, and to the next once it is released', async () => {
    const folder = scratchFolder();
    const held = (await Promise.all([1, 2, 3].map(() => lockFolder(folder)))).filter((lock) => 'release' in lock);
    expect(held).toHaveLength(1);
    held[0].release();
    expect(await lockFolder(folder)).toHaveProperty('release');
  });

  it('is free as soon as its holder is killed', async () => {
    const folder = scratchFolder();
    const writer = await startWriter(folder, `await lockFolder('.')`);
    expect(await lockFolder(folder)).toEqual({ holder: `process ${writer.pid}` });
    await writer.kill();
    expect(await lockFolder(folder)).toHaveProperty('release');
    expect(hiddenIn(folder)).toHaveLength(1);
  });

  it('of another machine lapses after two minutes untouched', async () => {
    const folder = scratchFolder();
    const name = leave(folder, '.hevcsim-00000000-1-1-aaaaaaaaaaaa.lock', 60_000);
    expect(await lockFolder(folder)).toEqual({ holder: expect.stringContaining('lapses within 2 minutes') });
    leave(folder, name, 121_000);
    expect(await lockFolder(folder)).toHaveProperty('release');
  });
});
