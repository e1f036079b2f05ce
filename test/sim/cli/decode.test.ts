import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { splitAnnexB } from '../../../codec/syntax/annex-b.js';
import { isSliceSegment, NalType, readNalHeader } from '../../../codec/syntax/nal-unit.js';
import { cliPath, hevcsim } from '../../support/cli.js';
import { describeNeeding, sharedPath } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { md5Of } from '../../support/x265.js';

const MD5 = '65e48687d43945da63b07b48b78cfb40';
const PICTURE_BYTES = 192 * 128 * 1.5;

describeNeeding(['shared'], 'hevcsim decode', () => {
  const path = sharedPath('streams', 'features', 'ladder-5-b.hevc');
  const stream = readFileSync(path);
  const unitsOf = (wanted: (type: number) => boolean, bytes = stream) =>
    splitAnnexB(bytes).filter((unit) => wanted(readNalHeader(unit.bytes).type));

  /** Decodes these bytes over an output file that holds "old". */
  function decode(bytes: Uint8Array, ...flags: string[]) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'in.hevc'), bytes);
    writeFileSync(join(cwd, 'out.yuv'), 'old');
    const result = hevcsim(['decode', 'in.hevc', '-o', 'out.yuv', ...flags], { cwd });
    expect(readdirSync(cwd)).toEqual(['in.hevc', 'out.yuv']);
    return { ...result, yuv: readFileSync(join(cwd, 'out.yuv')) };
  }

  it('writes the pictures and sums them up', () => {
    const { yuv, ...result } = decode(stream);
    expect(result).toEqual({
      status: 0,
      stdout: '9 pictures, 192x128 at 8 bits; 9 of 9 picture hashes match\n',
      stderr: '',
    });
    expect(md5Of(yuv)).toBe(MD5);
  });

  it('prints only the MD5 with --md5, and reads standard input', () => {
    expect(hevcsim(['decode', '-', '--md5'], { input: stream })).toEqual({ status: 0, stdout: `${MD5}\n`, stderr: '' });
  });

  it("gives a Y4M file the container's frame rate", () => {
    const output = join(scratchFolder(), 'out.y4m');
    hevcsim(['decode', sharedPath('streams', 'multiview', 'mp4ff_stereo_spatial.mp4'), '-o', output]);
    expect(readFileSync(output, 'latin1')).toMatch(/^YUV4MPEG2 W160 H120 F30:1 /);
  });

  it('exits with 1 on a wrong picture hash, names picture and plane, and still writes all', () => {
    const hash = unitsOf((type) => type === NalType.SUFFIX_SEI)[1];
    const wrong = Buffer.from(stream);
    wrong[hash.byteOffset + hash.bytes.length - 2] ^= 0x10;
    const { status, stderr, yuv } = decode(wrong);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /in.hevc: byte \d+: plane Cr of picture 1 \(POC 8\) does not match[^]*1 of 9 picture hashes failed/,
    );
    expect(md5Of(yuv)).toBe(MD5);
  });

  it('writes the pictures that were whole before a cut, in output order', () => {
    const whole = decode(stream).yuv;
    const fourth = unitsOf(isSliceSegment)[3];
    const { status, stdout, stderr, yuv } = decode(
      stream.subarray(0, fourth.byteOffset + fourth.bytes.length - 4),
      '--md5',
    );
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(
      new RegExp(
        `^hevcsim: in.hevc: byte ${fourth.byteOffset}: .*; wrote 3 whole pictures to out.yuv; --keep-going .*\n$`,
      ),
    );
    const expected = [0, 4, 8].map((poc) => whole.subarray(poc * PICTURE_BYTES, (poc + 1) * PICTURE_BYTES));
    expect(md5Of(yuv)).toBe(md5Of(Buffer.concat(expected)));
  });

  it.each([
    [200, 'byte \\d+: .*; no picture was written; --keep-going .*'],
    [-3, 'it holds no HEVC picture that can be decoded; no picture was written'],
  ])('overwrites nothing when the file ends %i bytes into the first picture', (extra, cause) => {
    const { status, stderr, yuv } = decode(stream.subarray(0, unitsOf(isSliceSegment)[0].byteOffset + extra));
    expect([status, String(yuv)]).toEqual([2, 'old']);
    expect(stderr).toMatch(new RegExp(`^hevcsim: in.hevc: ${cause}\n$`));
  });

  it('decodes a capture from its first random-access point, and says what it skipped', () => {
    const { status, stderr, yuv } = decode(
      Buffer.concat([stream.subarray(unitsOf(isSliceSegment)[1].byteOffset + 9), stream]),
    );
    expect([status, md5Of(yuv)]).toEqual([0, MD5]);
    expect(stderr).toMatch(/^hevcsim: in.hevc: skipped 7 pictures from byte \d+/);
  });

  it.each([[['-o', '-']], [['--md5']]])('ends quietly when the reader of %j has gone', async (flags) => {
    const child = spawn(process.execPath, [cliPath, 'decode', path, ...flags]);
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
    expect([status, stderr]).toEqual([0, '']);
  });
});
