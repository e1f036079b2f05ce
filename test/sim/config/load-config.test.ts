import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Type } from '@sinclair/typebox';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generatedFiles } from '../../../sim/config/reference/generated-files.js';
import { applyOverrides, configError, inputPaths, loadConfig, originOf } from '../../../sim/config/load-config.js';
import { choice, group, pathKey } from '../../../sim/config/schema/keys.js';
import { loadYamlFile } from '../../../sim/config/yaml-file.js';
import { UserError } from '../../../sim/user-error.js';
import { projectRoot } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

/** Writes the files, and returns a function from a name to its path. */
function files(contents: Record<string, string | Buffer>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name: string) => join(folder, name);
}
const load = (content: string | Buffer, ...sets: string[]) =>
  loadConfig({ file: files({ 'a.yaml': content })('a.yaml'), sets });

it('fills in defaults', () => {
  expect(loadConfig()).toMatchObject({ version: 1, input: {}, hardware: { clockMHz: 200 } });
  expect(load('# nothing yet\n')).toEqual(loadConfig());
  expect(load('hardware:\ninput:\n  scene:\n').input).toMatchObject({
    scene: { width: 416, height: 240, bitDepth: 8 },
  });
});

describe('extends', () => {
  it('merges a chain, with paths and origins from the file that names them', () => {
    const at = files({
      'a.yaml': 'extends: base/b.yaml\nhardware:\n  clockMHz: 300\n',
      'base/b.yaml': 'extends: c.yaml\ninput: { stream: ../clips/x.hevc }\n',
      'base/c.yaml': 'hardware: { clockMHz: 100 }\ninput: { frames: 3, scene: {} }\n',
    });
    const config = loadConfig({ file: at('a.yaml') });
    expect(config).toMatchObject({ hardware: { clockMHz: 300 }, input: { stream: at('clips/x.hevc'), frames: 3 } });
    expect(config.input.scene).toBeUndefined();
    expect(originOf(config, 'input.frames')).toBe(`${at('base/c.yaml')}, line 2`);
    expect(originOf(config, 'version')).toBeUndefined();
    expect(configError(config, 'hardware.clockMHz', 'is odd').message).toBe(
      `${at('a.yaml')}, line 3: hardware.clockMHz is odd`,
    );
    expect(inputPaths(config)).toEqual(expect.arrayContaining(['a.yaml', 'base/c.yaml', 'clips/x.hevc'].map(at)));
  });

  it('refuses a cycle, a missing file and a chain past the limit', () => {
    const at = files({ a: 'extends: b', b: 'extends: ./a', c: '\nextends: gone' });
    expect(() => loadConfig({ file: at('a') })).toThrow(`cycle: ${at('a')} -> ${at('b')} -> ${at('a')}`);
    expect(() => loadConfig({ file: at('c') })).toThrow(/line 2: extends names .*gone, which does not exist/);
    const chain = files(
      Object.fromEntries(Array.from({ length: 18 }, (_, n) => [`f${n}`, n ? `extends: f${n - 1}` : ''])),
    );
    expect(loadConfig({ file: chain('f16') }).version).toBe(1);
    expect(() => loadConfig({ file: chain('f17') })).toThrow('limit of 16');
  });
});

describe('overrides', () => {
  it('take YAML values and list indices', () => {
    const config = load(
      'input: { views: [{ texture: /a, width: 8 }] }',
      'input.views.0.width=16',
      'input.views[1]={texture: b}',
    );
    expect(config.input.views).toEqual([{ texture: '/a', width: 16 }, { texture: 'b' }]);
    expect(originOf(config, 'input.views.1.texture')).toBe('--set');
  });

  it('keep a path as it is typed, and replace the kind of input', () => {
    expect(load('input: { scene: {} }', 'input.stream=take #2: a=b.mp4').input).toMatchObject({
      stream: 'take #2: a=b.mp4',
    });
    const { input } = loadConfig({ sets: ['input.scene.width=64'], stream: '007' });
    expect([input.stream, input.scene]).toEqual(['007', undefined]);
  });

  it('go back to the default with null', () => {
    expect(load('hardware: { clockMHz: 1 }', 'hardware.clockMHz=null').hardware.clockMHz).toBe(200);
  });

  it('give a checked copy', () => {
    const base = loadConfig();
    const changed = applyOverrides(base, { 'hardware.clockMHz': 50, 'input.scene.width': 64 });
    expect(changed).toMatchObject({ hardware: { clockMHz: 50 }, input: { scene: { width: 64, height: 240 } } });
    expect(base).toEqual(loadConfig());
    expect(() => applyOverrides(base, { 'hardware.clockMHz': -1 })).toThrow('hardware.clockMHz must be a number');
  });

  it.each([
    ['hardware.clockMHz', '--set takes key=value'],
    ['hardware.clockMHz=', 'but is empty'],
    ['hardware.clockMhz=1', '--set: unknown key hardware.clockMhz; the nearest known key is hardware.clockMHz'],
    ['input.views.2.texture=a', 'the next free index is 0'],
    ['input.views.texture=a', 'input.views is a list'],
    ['__proto__.x=1', 'unknown key __proto__'],
    ['input.views=[a', '--set input.views: bad YAML'],
  ])('refuse %s', (setting, words) => {
    expect(() => loadConfig({ sets: [setting] })).toThrow(words);
  });
});

it.each(
  [
    [
      'hardware:\n  clokMHz: 1',
      'a.yaml, line 2: unknown key hardware.clokMHz; the nearest known key is hardware.clockMHz',
    ],
    ['clockMHz: 1', 'the nearest known key is hardware.clockMHz'],
    ['hardware.clockMHz: 1', 'nest its parts'],
    ['input:\n  frames: 1.5', 'line 2: input.frames must be a whole number of at least 1, not 1.5'],
    ['input:\n  scene:\n    bitDepth: 12', 'line 3: input.scene.bitDepth must be 8 or 10, not 12'],
    ['input:\n  views:\n    - width: 4', 'line 3: input.views.0.texture is missing'],
    ['input:\n  stream: a\n  scene: {}', 'line 3: input has both stream and scene'],
    ['hardware:\n  clockMHz: 1,5', 'not "1,5"'],
    ['hardware:\n  clockMHz: .nan', 'not NaN'],
    ['hardware:\n  clockMHz:', 'but is empty'],
    ['hardware: {clockMHz:1}', 'with the space'],
    ['hardware:\n  clockMHz: 1\n  clockMHz: 2', /line 3: hardware.clockMHz is given twice, first at .*line 2/],
    ['hardware:\n\tclockMHz: 1', 'line 2: a tab'],
    ['```yaml\nhardware:\n  clockMHz: 1\n```', 'line 1: this is a Markdown code fence'],
    ['input: { stream: "clips\\city.mp4" }', 'single quotes'],
    ['input: { stream: "clips\\new.mp4" }', 'single quotes'],
    ['input:\n  stream: C:\\clips\\a.mp4', 'Windows drive'],
    [Buffer.from('input: { stream: caf\xe9.mp4 }', 'latin1'), 'save the file as UTF-8'],
    ['version: 2\nfuture: 1', 'newer hevcsim'],
    ['- a', 'is not a config'],
    ['{}\n---\n{}', 'second YAML document'],
    ['input: &a { views: [*a] }', 'bad YAML'],
    [`a: &a [1]\nb: &b [${'*a,'.repeat(20)}]\nc: [${'*b,'.repeat(20)}]`, 'alias count'],
    [`a: ${'['.repeat(20000)}`, 'bad YAML'],
    ['#'.repeat(300_000), 'limit of 256 KiB'],
    [Buffer.from('0000001866747970', 'hex'), 'a.yaml'],
  ].map(([content, words]) => ({ content, words })),
)('explains a fault with $words', ({ content, words }) => {
  expect(() => load(content as string)).toThrow(words as string);
});

describe('YAML as people save it', () => {
  const plain = 'input:\n  stream: /clips/é.mp4\nhardware:\n  clockMHz: 1250\n';
  it.each([
    ['a byte-order mark', `\uFEFF${plain}`],
    ['CRLF', plain.replaceAll('\n', '\r\n')],
    ['CR', plain.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(plain, 'utf16le').swap16()],
    ['UTF-32', Buffer.from(Uint32Array.from(`\uFEFF${plain}`, (letter) => letter.charCodeAt(0)).buffer)],
    ['no-break spaces', plain.replaceAll(' ', '\u00A0')],
    ['a quoted number', plain.replace('1250', '"1_250"')],
    ['backslashes', plain.replaceAll('/', '\\')],
    ['a merge key', plain.replace('clockMHz: 1250', '<<: { clockMHz: 1250 }')],
  ])('reads %s', (_, content) => {
    expect(load(content)).toMatchObject({ input: { stream: '/clips/é.mp4' }, hardware: { clockMHz: 1250 } });
  });

  it('ends cleanly on any damage', () => {
    const edits = fc.array(fc.tuple(fc.nat(plain.length), fc.constantFrom(...'\n\t :-[]{}&*!|>"\'%?<~0')), {
      maxLength: 5,
    });
    fc.assert(
      fc.property(edits, (changes) => {
        try {
          load(changes.reduce((text, [at, letter]) => text.slice(0, at) + letter + text.slice(at), plain));
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('other YAML files', () => {
  const part = group('', { banks: Type.Integer({ default: 8 }), rows: Type.Integer({ default: 2 }) });
  const schema = group('', {
    fast: Type.Boolean({ default: false }),
    mode: choice('', ['off', 'both'], 'both'),
    part: Type.Optional(Type.Union([pathKey('', { pattern: '\\.yaml$' }), Type.String(), part])),
    blocks: Type.Optional(Type.Record(Type.String(), part)),
  });
  const read = (content: string) => loadYamlFile(files({ a: content })('a'), schema);

  it('read words by what the schema asks for', () => {
    expect(read('fast: Yes\nmode: off\npart: no')).toEqual({ fast: true, mode: 'off', part: 'no' });
    expect(read('fast: off\nmode: false')).toEqual({ fast: false, mode: 'off' });
    expect(read('part: x.yaml').part).toMatch(/^\/.*\/x\.yaml$/);
  });

  it('get defaults and messages inside unions and free maps', () => {
    expect(read('part: { rows: "4" }\nblocks: { x: {} }')).toMatchObject({
      part: { banks: 8, rows: 4 },
      blocks: { x: { rows: 2 } },
    });
    expect(() => read('part:\n  rows: many')).toThrow('line 2: part.rows must be a whole number, not "many"');
    expect(() => read('mode: all')).toThrow('mode must be off or both, not "all"');
  });
});

it.each(Object.entries(generatedFiles()))('%s is current (npm run schema)', (path, text) => {
  expect(readFileSync(join(projectRoot, path), 'utf8')).toBe(text);
});
