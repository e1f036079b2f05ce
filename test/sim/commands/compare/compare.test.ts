import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { UserError } from '../../../../sim/user-error.js';
import { firstFault } from '../../../../sim/commands/compare/first-fault.js';
import { Random } from '../../../../sim/verification/directed/random.js';
import { hevcsim } from '../../../support/cli.js';
import { scratchFolder } from '../../../support/scratch.js';
import { linesIn, manifestOf, SCENE } from '../vectors/support.js';

const set = mkdtempSync(join(tmpdir(), 'hevcsim-test-'));
beforeAll(() => void hevcsim(['vectors', ...SCENE, '--pictures', '1', '--ctus', '5', '--jsonl', '-o', set]), 60_000);
afterAll(() => rmSync(set, { recursive: true }));

const expectedOf = (unit: string, extension = 'hex') => linesIn(set, `${unit}/expected.${extension}`);

/** In pieces of an odd size, so that lines straddle them. */
const source = (text: string) => ({
  name: 'dump',
  *chunks() {
    for (let at = 0; at < text.length; at += 61) yield Buffer.from(text.slice(at, at + 61), 'latin1');
  },
});

function faultIn(unit: string, dump: string) {
  const [expected, trace] = ['expected', 'trace'].map((port) =>
    source(readFileSync(join(set, unit, `${port}.hex`), 'latin1')),
  );
  return firstFault(manifestOf(set).units[unit], { dump: source(dump), expected, trace });
}

const changed = (unit: string, record: number, change: (line: string) => string) =>
  expectedOf(unit)
    .map((line, index) => (index === record ? change(line) : line))
    .join('\n');

it("accepts each unit's own expected file, as hex and as JSON Lines", () => {
  for (const unit of Object.keys(manifestOf(set).units)) {
    for (const extension of ['hex', 'jsonl'])
      expect(faultIn(unit, expectedOf(unit, extension).join('\n'))).toBeUndefined();
  }
});

it('accepts what simulators write: comments, addresses, capitals, prefixes, short words and CRLF', () => {
  const styles = [
    (line: string) => line.toUpperCase(),
    (line: string) => `  ${line.replace(/^0+(?=.)/, '')} // note`,
    (line: string, index: number) => `/* two\n lines */ @${index.toString(16)} ${line}`,
    (line: string) => `0x${line}`,
    (line: string) => `00${line.slice(0, 2)}_${line.slice(2)}\n`,
  ];
  const dump = expectedOf('entropy').map((line, index) => styles[index % styles.length](line, index));
  expect(faultIn('entropy', dump.join('\r\n'))).toBeUndefined();
});

const ENCODINGS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-16LE': (text: string) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-32LE': (text: string) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)!).buffer),
  'UTF-32BE': (text: string): Buffer => ENCODINGS['UTF-32LE'](text).swap32(),
};

it.each(Object.entries(ENCODINGS))('reads %s, with or without a mark, and with any line ends', (_, encode) => {
  const lines = expectedOf('sao');
  const wrong = lines.with(9, 'x');
  for (const mark of ['', '\uFEFF']) {
    for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
      const faultOf = (records: string[]) =>
        faultIn('sao', encode(mark + ['// \u0a0d µs', ...records, ''].join(end)).toString('latin1'));
      expect([faultOf(lines), faultOf(expectedOf('sao', 'jsonl'))]).toEqual([undefined, undefined]);
      expect(faultOf(wrong)).toMatch(/^line 11: record 9 is wrong/);
    }
  }
});

describe('a wrong dump', () => {
  // CTU 5 is 8x8 at (128, 64), so SAO finishes 16x12 luma samples from (120, 60): 48 records.
  it('has its record, picture, sample, field and both values named', () => {
    const wanted = expectedOf('sao')[9].slice(4, 6);
    expect(
      faultIn(
        'sao',
        changed('sao', 9, (line) => `${line.slice(0, 4)}01${line.slice(6)}`),
      ),
    ).toBe(
      `line 10: record 9 is wrong: job 0, picture 1 (POC 2), CTU 5, Y block at (120, 60), sample (125, 62): field sample[1] is 1 ('h01), expected ${parseInt(wanted, 16)} ('h${wanted})`,
    );
    expect(
      faultIn(
        'sao',
        changed('sao', 53, (line) => `01${line.slice(2)}`),
      ),
    ).toContain('Cr sample (63, 31)');
    expect(
      faultIn(
        'motion',
        changed('motion', 0, (line) => `${line.slice(0, -4)}8000`),
      ),
    ).toContain("block at (128, 64): field mv_y[0] is -32768 ('h8000)");
    expect(
      faultIn(
        'entropy',
        changed('entropy', 4, (line) => `${line.slice(0, 9)}6${line.slice(10)}`),
      ),
    ).toContain('field coding_unit.log2_size is 6');
  });

  it('is told apart when it has x, has z, is short or is long', () => {
    const lines = expectedOf('sao');
    expect(
      faultIn(
        'sao',
        changed('sao', 2, (line) => `${line.slice(0, -1)}X`),
      ),
    ).toMatch(/record 2 .*sample\[0\] has an unknown \(x\) digit/);
    expect(
      faultIn(
        'sao',
        changed('sao', 2, () => 'z'),
      ),
    ).toMatch(/record 2 .*sample\[0\] has an undriven \(z\) digit, 'hzz/);
    expect(faultIn('sao', '{"sample": [1, 2, 3, 4]}')).toContain('sample[0] is 1');
    expect(faultIn('sao', '{"sample": ["x", 2, 3, 4]}')).toContain('unknown (x)');
    expect(faultIn('sao', lines.slice(0, 50).join('\n'))).toMatch(
      /^the dump is short: it has 50 of 72 records.*record 50 .*CbCr block/,
    );
    expect(faultIn('sao', [...lines, '0', '0'].join('\n'))).toBe(
      'line 73: the dump is long: it has 74 records, and the set ends after 72',
    );
  });
});

it.each([
  ['\nhello', 'dump: line 2: "hello" is not a hexadecimal record'],
  ['123456789', 'has 9 digits, and a record has 8'],
  ['@5', 'is not that of the next record, @0'],
  ['/* open', 'is not closed'],
  ['{"sample": [1, 2, 3]}', 'a list of 4 numbers'],
  ['{"sample": [1, 2, 3, 256]}', 'from 0 to 255, not 256'],
  ['{"sample": [1, 2, 3, "10"]}', 'not the text "10"'],
  ['[{"sample": [1, 2, 3, 4]}]', 'write one object a line'],
  ['{"sample"', 'not a line of JSON'],
])('refuses the dump %j', (dump, message) => {
  expect(() => faultIn('sao', dump)).toThrow(message);
});

it('gives a verdict or a plain error for seeded mutations, and never passes a changed digit', () => {
  const random = new Random(4);
  const pieces = [
    'x',
    'z',
    '\n',
    ' ',
    '@',
    '/*',
    '*/',
    '//',
    '{',
    '}',
    '[',
    '"',
    '-',
    '_',
    '\0',
    '\xff',
    'f',
    '9',
    'null',
    '1e99',
    '',
  ];
  const outcomes = new Set<string>();
  for (let run = 0; run < 400; run++) {
    const unit = random.pick(['entropy', 'motion', 'sao']);
    const record = random.between(0, expectedOf(unit).length - 1);
    const flipped = changed(unit, record, (line) => {
      const at = random.between(0, line.length - 1);
      return line.slice(0, at) + (line[at] === '1' ? '2' : '1') + line.slice(at + 1);
    });
    expect(faultIn(unit, flipped)).toContain(`record ${record} is wrong`);
    let dump = expectedOf(unit, random.pick(['hex', 'jsonl'])).join('\n');
    for (let edits = random.between(1, 3); edits > 0; edits--) {
      const at = random.between(0, dump.length);
      dump = dump.slice(0, at) + random.pick(pieces) + dump.slice(at + random.pick([0, 1, 30]));
    }
    try {
      const fault = faultIn(unit, dump);
      expect(fault ?? '').not.toMatch(/NaN|undefined/);
      outcomes.add(fault === undefined ? 'pass' : 'fault');
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      expect(error.message).toMatch(/^dump: line \d+: [ -~]+$/);
      outcomes.add('refusal');
    }
  }
  expect(outcomes.size).toBe(3);
});

it('exits with 0 for a match, 1 for a wrong or empty dump, and 2 for a set that cannot be trusted', () => {
  const copy = scratchFolder();
  cpSync(set, copy, { recursive: true });
  const dump = join(copy, 'dump.hex');
  const compare = (unit = 'sao') => hevcsim(['compare', copy, unit, dump]);
  const input = Buffer.from(`\uFEFF${expectedOf('sao').join('\r\n')}\r\n`, 'utf16le');
  expect(hevcsim(['compare', copy, 'sao', '-'], { input })).toMatchObject({
    status: 0,
    stdout: 'sao: the dump matches: 72 records of 1 job\n',
  });
  writeFileSync(dump, '');
  expect(compare()).toMatchObject({ status: 1, stderr: expect.stringContaining('it has 0 of 72 records') });
  expect(compare('toString')).toMatchObject({ status: 2, stderr: expect.stringContaining('its units are entropy') });
  appendFileSync(join(copy, 'sao/expected.hex'), '00000000\n');
  expect(compare()).toMatchObject({ status: 2, stderr: expect.stringContaining('expected.hex has changed') });
  writeFileSync(join(copy, 'manifest.json'), JSON.stringify({ format: { name: 'hevcsim-vectors', version: 2 } }));
  expect(compare()).toMatchObject({ status: 2, stderr: expect.stringContaining('has format version 2') });
});
