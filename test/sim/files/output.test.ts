import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openOutputFile, writeOutputFile } from '../../../sim/files/output-file.js';
import { openOutputFolder } from '../../../sim/files/output-folder.js';
import { projectRoot } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

const text = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

function nodeArguments(script: string) {
  const module = (name: string) => JSON.stringify(pathToFileURL(join(projectRoot, `dist/sim/files/${name}.js`)));
  const imports = `import { openOutputFile } from ${module('output-file')};
    import { openOutputFolder } from ${module('output-folder')};
    import { allowInterrupt } from ${module('interrupts')};`;
  return ['--input-type=module', '-e', imports + script];
}

describe('an output file', () => {
  it('replaces the old one only at the commit', () => {
    const folder = scratchFolder();
    const path = join(folder, 'out');
    writeFileSync(path, 'old', { mode: 0o640 });
    const aborted = openOutputFile(path);
    aborted.write('lost');
    aborted.abort();
    const file = openOutputFile(path);
    file.write('new');
    expect(text(path)).toBe('old');
    file.commit();
    file.abort();
    expect([text(path), readdirSync(folder), statSync(path).mode & 0o777]).toEqual(['new', ['out'], 0o640]);
  });

  it('writes through a link, but never over an input by any name', () => {
    const [input, soft, hard] = ['input', 'soft', 'hard'].map(
      (
        (folder) => (name) =>
          join(folder, name)
      )(scratchFolder()),
    );
    writeFileSync(input, 'old');
    symlinkSync(input, soft);
    linkSync(input, hard);
    for (const path of [input, soft, hard]) expect(() => openOutputFile(path, [input])).toThrow('it is also an input');
    writeOutputFile(soft, 'new');
    expect([text(input), lstatSync(soft).isSymbolicLink()]).toEqual(['new', true]);
  });

  it('names the cause of a failure', () => {
    const folder = scratchFolder();
    expect(() => openOutputFile(join(folder, 'no/out'))).toThrow('no/out: its folder does not exist');
    expect(() => openOutputFile(folder)).toThrow('it is a folder');
  });

  it.skipIf(!existsSync('/dev/full'))('says that the disk is full', () => {
    expect(() => writeOutputFile('/dev/full', 'x')).toThrow('cannot write /dev/full: the disk is full');
  });

  it.skipIf(process.getuid?.() === 0)('respects write protection', () => {
    const path = join(scratchFolder(), 'out');
    writeFileSync(path, 'old');
    chmodSync(path, 0o444);
    expect(() => openOutputFile(path)).toThrow('permission denied');
  });

  it('writes into a FIFO and leaves it one', async () => {
    const path = join(scratchFolder(), 'fifo');
    execFileSync('mkfifo', [path]);
    const reader = spawn('cat', [path]);
    writeOutputFile(path, 'piped');
    expect(String((await once(reader.stdout, 'data'))[0])).toBe('piped');
    expect(statSync(path).isFIFO()).toBe(true);
  });

  it('fills standard output, and says when its reader has gone', () => {
    const script = `process.stdout; try { openOutputFile('-').write(new Uint8Array(900000)) } catch (error) { console.error(error.message) }`;
    expect(spawnSync(process.execPath, nodeArguments(script)).stdout).toHaveLength(900000);
    const closed = spawnSync('sh', ['-c', '"$@" | head -c 1', 'sh', process.execPath, ...nodeArguments(script)]);
    expect(String(closed.stderr)).toBe('cannot write standard output: the pipe was closed\n');
  });
});

describe('an output folder', () => {
  it('appears whole at the commit, and not at all after an abort', () => {
    const parent = scratchFolder();
    const path = join(parent, 'out');
    const aborted = openOutputFolder(path);
    aborted.openFile('a').write('lost');
    aborted.abort();
    expect(readdirSync(parent)).toEqual([]);
    const folder = openOutputFolder(`${path}/`);
    folder.writeFile('unit/a', 'one');
    folder.openFile('b').write('two');
    expect(existsSync(path)).toBe(false);
    folder.commit();
    expect([text(path, 'unit/a'), text(path, 'b'), readdirSync(parent)]).toEqual(['one', 'two', ['out']]);
  });

  it('replaces its own earlier files, and needs force beside any others, which it keeps', () => {
    const path = scratchFolder();
    mkdirSync(join(path, 'unit'));
    writeFileSync(join(path, 'unit/stale.hex'), '');
    const run = (options = {}) => {
      const folder = openOutputFolder(path, { owns: (file) => file.endsWith('.hex'), ...options });
      folder.writeFile('new.hex', '');
      folder.commit();
      return readdirSync(path);
    };
    expect(run()).toEqual(['new.hex']);
    expect(() => run({ inputs: [join(path, 'new.hex')] })).toThrow('also an input');
    writeFileSync(join(path, 'notes.txt'), '');
    expect(run).toThrow('holds other files, such as notes.txt');
    expect(run({ force: true })).toEqual(['new.hex', 'notes.txt']);
  });

  it('has no index file after a commit that failed halfway', () => {
    const path = scratchFolder();
    writeFileSync(join(path, 'index'), 'old');
    mkdirSync(join(path, 'taken'));
    const folder = openOutputFolder(path, { owns: () => true, indexFile: 'index' });
    for (const name of ['index', 'taken']) folder.writeFile(name, 'new');
    expect(() => folder.commit()).toThrow('it is a folder');
    expect(readdirSync(path)).toEqual(['taken']);
  });
});

it.each(['SIGINT', 'SIGTERM', 'a crash'] as const)('leaves nothing after %s in a busy loop', async (ending) => {
  const cwd = scratchFolder();
  const script = `openOutputFile('file').write('x'); openOutputFolder('folder').writeFile('a', 'x'); console.log('ready');
    ${ending === 'a crash' ? 'throw new Error()' : 'for (;;) await allowInterrupt();'}`;
  const child = spawn(process.execPath, nodeArguments(script), { cwd });
  const exit = once(child, 'exit');
  await once(child.stdout, 'data');
  if (ending !== 'a crash') child.kill(ending);
  expect(await exit).toEqual(ending === 'a crash' ? [1, null] : [null, ending]);
  expect(readdirSync(cwd)).toEqual([]);
});
