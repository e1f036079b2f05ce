import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../sim/index.js';
import { hevcsim } from '../support/cli.js';
import { projectRoot } from '../support/needs.js';
import { md5Of } from '../support/x265.js';

const stream = join(projectRoot, 'configs/sample.hevc');

it('exports the five commands and their error', () => {
  expect(Object.keys(library).sort()).toEqual(['UserError', 'decode', 'encode', 'run', 'size', 'sweep']);
});

it('runs the example, through the name of the package', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(projectRoot, 'docs/examples/library.mjs')], {
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(
    /^encoded \d+ bytes.*picture 2 has 36864 bytes\nbit-exact: true.*fits ZU7EV: true.*: 16 } reads \d+ bytes\n$/s,
  );
});

it('gives what the command gives', async () => {
  const pictures: Uint8Array[] = [];
  expect(await library.decode({ stream, onPicture: ({ yuv }) => pictures.push(yuv) })).toEqual({
    hashFailures: [],
    notices: [],
  });
  const report = await library.run({ stream, set: { 'hardware.clockMHz': 150 } });
  expect(report).toEqual(
    JSON.parse(hevcsim(['run', '--stream', stream, '--set', 'hardware.clockMHz=150', '--json']).stdout),
  );
  expect(md5Of(Buffer.concat(pictures))).toBe(report.md5);
});

it.each([
  [() => library.run({ steam: stream } as never), 'run has no option "steam"; the nearest is "stream"'],
  [() => library.encode({} as never), 'encode: output must be a string'],
  [() => library.decode({ stream, view: -1, onPicture() {} }), 'decode: view must be a whole number'],
  [() => library.size({ set: { 'hardware.clockMhz': 1 } }), 'the nearest known key is hardware.clockMHz'],
  [() => library.run({ stream: 'missing.hevc' }), 'cannot read missing.hevc: no such file'],
])('rejects bad arguments with a UserError: %#', async (call, message) => {
  await expect(call()).rejects.toThrow(message);
  await expect(call()).rejects.toBeInstanceOf(library.UserError);
});
