import { parse } from 'node:path';
import { STANDARD_INPUT } from '../files/input-file.js';

const JOBS = {
  extract: ['if it holds HEVC, this extracts the stream', '-map 0:v:0 -c:v copy -f hevc', 'hevc'],
  transcode: ['this codes it anew as HEVC', '-map 0:v:0 -c:v libx265 -pix_fmt yuv420p -f hevc', 'hevc'],
  footage: ['this makes it a Y4M file', '-map 0:v:0 -pix_fmt yuv420p', 'y4m'],
} as const;

/** A path as one word of a POSIX shell, which FFmpeg takes for neither an option nor a protocol. */
function pathWord(path: string): string {
  const plain = /^-|^[^/]*:/.test(path) ? `./${path}` : path;
  return /^[\w./+,@%=-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", `'\\''`)}'`;
}

/** Ends a message with the command that turns a file into one that we read, in the working folder. */
export function ffmpegCommand(fileName: string, job: keyof typeof JOBS): string {
  const [purpose, options, extension] = JOBS[job];
  const input = fileName === STANDARD_INPUT ? 'FILE' : fileName;
  const { name, ext } = parse(input);
  const output = `${name}${ext === `.${extension}` ? '-new' : ''}.${extension}`;
  return `${purpose}: ffmpeg -i ${pathWord(input)} ${options} ${pathWord(output)}`;
}
