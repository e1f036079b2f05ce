import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hevcsim } from '../../support/cli.js';
import { clipFile, clipUnits, decodeClip } from '../../support/clips.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';
import { ffmpeg } from './support.js';

/** Runs a command that must be refused, and then the FFmpeg command that its message ends with. */
function followAdvice(args: string[], cwd: string) {
  const { status, stderr } = hevcsim(args, { cwd });
  expect(status).toBe(2);
  execSync(stderr.slice(stderr.indexOf('ffmpeg -i ')), { cwd, stdio: 'ignore' });
  return stderr;
}

it('gives the command for an FLV file from a pipe', () => {
  expect(hevcsim(['decode', '-'], { input: 'FLV\x01\x01' }).stderr).toContain(
    'ffmpeg -i FILE -map 0:v:0 -c:v copy -f hevc FILE.hevc',
  );
});

describeNeeding(['ffmpeg'], 'the FFmpeg command in a message', () => {
  it.each(['vob', 'avi'])('extracts the stream from %s, whatever the file is called', async (format) => {
    const [cwd, units] = [scratchFolder(), await clipUnits({ 'codec.gop': 'low-delay' })];
    ffmpeg(['-f', 'hevc', '-i', clipFile(units), '-c', 'copy', '-f', format, join(cwd, "-it's: $(x).bin")]);
    followAdvice(['decode', '--', "-it's: $(x).bin"], cwd);
    expect((await decodeClip(readFileSync(join(cwd, "-it's: $(x).hevc")))).md5).toBe((await decodeClip(units)).md5);
  });

  it('turns H.264 into footage, or into a stream', () => {
    const cwd = scratchFolder();
    ffmpeg(['-f', 'lavfi', '-i', 'testsrc2=s=64x64:d=0.08', '-c:v', 'libx264', join(cwd, 'a.mp4')]);
    const encode = (name: string) => ['encode', '--set', `input.views.0.texture=${name}`, '-o', 'out.hevc'];
    expect(followAdvice(encode('a.mp4'), cwd)).not.toContain('input.stream');
    expect(hevcsim(encode('a.y4m'), { cwd }).status).toBe(0);
    followAdvice(['decode', 'a.mp4'], cwd);
    expect(hevcsim(['decode', 'a.hevc'], { cwd }).stdout).toMatch(/^2 pictures, 64x64/);
  });
});
