import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { joinAnnexB } from '../../../codec/syntax/annex-b.js';
import { StreamError } from '../../../codec/syntax/stream-error.js';
import { UserError } from '../../../sim/user-error.js';
import { describeNeeding, sharedPath } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { ffmpeg, readStream, scratchFile } from './support.js';

const source = (seconds: number) => ['-f', 'lavfi', '-i', `testsrc2=s=96x64:r=30000/1001:d=${seconds},format=yuv420p`];
const tone = ['-f', 'lavfi', '-i', 'sine=d=1'];
const slices = (hex: string[]) => hex.filter((unit) => parseInt(unit.slice(0, 2), 16) < 64);

let master: Buffer | undefined;
/** One second of HEVC and sound, in the container that these options choose. */
function muxed(options: string) {
  const path = join(scratchFolder(), 'out');
  if (!master) {
    ffmpeg([...source(1), ...tone, '-c:v', 'libx265', '-x265-params', 'keyint=10:info=0', '-f', 'mp4', path]);
    master = readFileSync(path);
  }
  ffmpeg(['-i', scratchFile(master), '-c', 'copy', ...options.split(' '), path]);
  return readFileSync(path);
}

describeNeeding(['ffmpeg'], 'containers', () => {
  const forms = [
    ['mp4', '-tag:v hvc1 -movflags faststart -f mp4'],
    ['mp4', '-tag:v hev1 -movflags frag_keyframe+empty_moov+skip_trailer -f mp4'],
    ['mp4', '-movflags frag_keyframe+skip_trailer -f mp4'],
    ['mp4', '-map 0:a -map 0:v -movflags frag_keyframe+empty_moov+omit_tfhd_offset+skip_trailer -f mp4'],
    ['mp4', '-movflags cmaf+frag_every_frame+skip_trailer -f mp4'],
    ['mov', '-movflags faststart -f mov'],
    ['matroska', '-f matroska'],
    ['matroska', '-live 1 -cluster_time_limit 200 -f matroska'],
    ['mpeg-ts', '-f mpegts'],
    ['mpeg-ts', '-mpegts_m2ts_mode 1 -f mpegts'],
    ['mpeg-ts', '-map 0:a -map 0:v -program st=0 -program st=1 -f mpegts'],
  ];

  it.each(forms)('reads %s made with %s, and up to the cut when it is cut', async (container, options) => {
    const expected = slices((await readStream(scratchFile(muxed('-f hevc')))).hex);
    const file = muxed(options);
    const whole = await readStream(scratchFile(file));
    expect(whole).toMatchObject({ container, error: undefined, frameRate: { numerator: 30000, denominator: 1001 } });
    expect(slices(whole.hex)).toEqual(expected);
    expect(expected).toHaveLength(30);

    const cutAt = file.indexOf(Buffer.from(expected[20].slice(0, 24), 'hex')) + 12;
    const cut = await readStream(scratchFile(file.subarray(0, cutAt)));
    expect(slices(cut.hex)).toEqual(expected.slice(0, 20));
    expect(cut.error.message).toContain('cut short');
    expect(cutAt - cut.error.byteOffset).toBeLessThan(200);
  });

  it.each(forms)('ends cleanly on damage to %s made with %s', async (_, options) => {
    const file = muxed(options);
    const changes = fc.array(fc.tuple(fc.oneof(fc.nat(2500), fc.nat(file.length - 1)), fc.nat(255)), { minLength: 3 });
    const property = fc.asyncProperty(changes, async (edits) => {
      const damaged = Buffer.from(file);
      for (const [at, value] of edits) damaged[at] = value;
      const { error } = await readStream(scratchFile(damaged)).catch((thrown) => ({ error: thrown }));
      expect(!error || error instanceof UserError || (error instanceof StreamError && error.byteOffset >= 0)).toBe(
        true,
      );
    });
    await fc.assert(property, { numRuns: 30 });
  });

  it('reads a transport stream that starts inside a packet, and stops at a lost packet', async () => {
    const file = muxed('-f mpegts');
    const { hex, units } = await readStream(scratchFile(file));
    expect((await readStream(scratchFile(file.subarray(77)))).hex).toEqual(hex);

    const long = units.findLastIndex(({ bytes }) => bytes.length > 600);
    const lost = (Math.floor(units[long].byteOffset / 188) + 1) * 188;
    const gapped = await readStream(scratchFile(Buffer.concat([file.subarray(0, lost), file.subarray(lost + 188)])));
    expect(gapped.hex).toEqual(hex.slice(0, long));
    expect(gapped.error).toMatchObject({
      message: expect.stringContaining('packets are missing'),
      byteOffset: lost + 4,
    });
  });

  it.each([
    ['moof', 0, 'an MP4 box is damaged'],
    ['tfhd', 0, 'the header of an MP4 fragment is damaged'],
    ['tfhd', 8, 'the header of an MP4 fragment is damaged'],
    ['trun', 12, /the index places sample \d+ outside the file/],
  ])('does not pass over a last fragment with a damaged %s box', async (type, offset, words) => {
    const file = muxed('-an -movflags frag_keyframe+empty_moov -f mp4');
    file[file.lastIndexOf(type) + offset] = 0x7f;
    const { hex, error } = await readStream(scratchFile(file));
    expect(slices(hex).length).toBeGreaterThanOrEqual(10);
    expect(error.message).toMatch(words);
  });

  it('stops at a damaged Matroska cluster and does not skip it', async () => {
    const file = muxed('-cluster_time_limit 200 -f matroska');
    const byteOffset = file.lastIndexOf(Buffer.from('1f43b675', 'hex'));
    file[byteOffset + 1] = 0;
    expect((await readStream(scratchFile(file))).error).toMatchObject({ byteOffset });
  });

  it.each([
    ['libx264', 'mp4', 'holds H.264 (AVC) video, not HEVC'],
    ['libx264', 'mpegts', 'holds H.264 (AVC) video, not HEVC'],
    ['libx264', 'h264', 'is raw H.264 (AVC) video'],
    ['libvpx-vp9', 'webm', 'holds VP9 video'],
    ['mpeg4', 'mov', 'holds MPEG-4 Visual video'],
    ['mpeg2video', 'mpegts', 'holds MPEG-2 video'],
    ['mpeg4', 'avi', 'is an AVI file'],
  ])('names the codec of %s in %s', async (codec, format, words) => {
    const path = join(scratchFolder(), 'out');
    ffmpeg([...source(0.2), '-c:v', codec, '-f', format, path]);
    await expect(readStream(path)).rejects.toThrow(words);
  });
});

describeNeeding(['shared', 'ffmpeg'], 'containers from the field', () => {
  const rows = readFileSync(sharedPath('streams/index.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter(([file]) => /\.(mp4|mov|mkv|ts)$/i.test(file));

  it.each(rows)('%s', async (file, width, _height, _bitDepth, frames, md5s) => {
    const { units, error } = await readStream(sharedPath('streams', file));
    expect(error).toBeUndefined();
    const views = md5s.split(',');
    const firstSlices = units.filter(({ bytes }) => bytes[0] < 64 && bytes[2] >= 128);
    expect(new Set(units.filter(({ bytes }) => bytes[0] >> 1 === 34).map(({ bytes }) => bytes[1] >> 3)).size).toBe(
      views.length,
    );
    if (Number(width) > 4096 || views.length > 1) expect(firstSlices).toHaveLength(Number(frames) * views.length);
    if (Number(width) > 4096) return;
    const stream = scratchFile(joinAnnexB(units.map(({ bytes }) => bytes)));
    const path = join(scratchFolder(), 'out.yuv');
    ffmpeg(['-noautorotate', '-f', 'hevc', '-i', stream, '-vsync', 'passthrough', path]);
    expect(createHash('md5').update(readFileSync(path)).digest('hex')).toBe(views[0]);
  });
});
