import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import type { InputFile } from '../../files/input-file.js';
import { UserError } from '../../user-error.js';
import { Y4M_SITINGS } from '../y4m-tags.js';
import { checkPictureSize, type Footage } from './footage.js';
import { frameBytes, type PlanarFormat, readPlanarFrame } from './planar-frame.js';

const MAX_LINE_BYTES = 4096;

/** Reads a YUV4MPEG2 file's header, and finds its first `maxFrames` frames. */
export function openY4m(file: InputFile, maxFrames: number): Footage {
  const header = lineAt(file, 0);
  if (!header.endsWith('\n')) throw new UserError(`${file.name}: the Y4M header is cut short, or has no end`);
  const words = header.trim().split(/\s+/).slice(1);
  const tag = (prefix: string): string | undefined =>
    words.findLast((word) => word.startsWith(prefix))?.slice(prefix.length);
  const format = parseFormat(file.name, tag);
  const offsets = findFrames(file, header.length, frameBytes(format), maxFrames);
  const isInterlaced = /^[tbm]$/.test(tag('I') ?? '');
  return {
    ...format,
    name: file.name,
    frameCount: offsets.length,
    display: parseDisplay(file.name, tag),
    notices: isInterlaced ? [`${file.name} is interlaced; its frames are coded as they are, as progressive`] : [],
    read: (index) => readPlanarFrame(file, offsets[index], format),
  };
}

type TagReader = (prefix: string) => string | undefined;

function parseFormat(name: string, tag: TagReader): PlanarFormat {
  const [width, height] = ['W', 'H'].map((letter) => {
    if (/^\d+$/.test(tag(letter) ?? '')) return Number(tag(letter));
    throw new UserError(`${name}: the Y4M header has no valid ${letter === 'W' ? 'width' : 'height'} (${letter} tag)`);
  });
  checkPictureSize(name, width, height);

  const colour = (tag('C') ?? tag('XYSCSS=') ?? '420').toLowerCase();
  const match = /^(?:420(?:jpeg|mpeg2|paldv)?|(?:420p|mono)(\d+)|mono)$/.exec(colour);
  const advice = 'convert it, as with ffmpeg -pix_fmt yuv420p or yuv420p10le';
  if (!match) {
    const sampling = /^4\d\d/.exec(colour)?.[0].replace(/\B/g, ':') ?? 'unknown';
    throw new UserError(
      `${name}: the chroma format C${colour} (${sampling}) is not supported, only 4:2:0 and mono; ${advice}`,
    );
  }
  const bitDepth = Number(match.at(1) ?? 8);
  if (bitDepth < 8 || bitDepth > 10) {
    throw new UserError(`${name}: C${colour} has ${bitDepth} bits a sample, and only 8 to 10 are supported; ${advice}`);
  }
  return { width, height, bitDepth, isGrey: colour.startsWith('mono') };
}

function parseDisplay(name: string, tag: TagReader): DisplayInfo {
  // 0:0 stands for unknown.
  const [rate, aspect] = ['F', 'A'].map((letter) => {
    const text = tag(letter) ?? '0:0';
    if (!/^\d{1,9}:\d{1,9}$/.test(text))
      throw new UserError(`${name}: the Y4M tag ${letter}${text} is not a ratio such as 25:1`);
    const terms = text.split(':').map(Number);
    return terms.includes(0) ? undefined : terms;
  });
  const range = tag('XCOLORRANGE=');
  const chromaSiting = Y4M_SITINGS.indexOf(tag('C')?.toLowerCase() ?? '');
  return {
    ...(rate && { frameRate: { numerator: rate[0], denominator: rate[1] } }),
    ...(aspect && { sampleAspectRatio: { width: aspect[0], height: aspect[1] } }),
    ...(range !== undefined && { fullRange: range === 'FULL' }),
    ...(chromaSiting > 0 && { chromaSiting }),
  };
}

/** A frame's header may carry parameters, so each must be read to find the next. */
function findFrames(file: InputFile, offset: number, size: number, maxFrames: number): number[] {
  const offsets: number[] = [];
  while (offset < file.sizeBytes && offsets.length < maxFrames) {
    const line = lineAt(file, offset);
    const place = `${file.name}, byte ${offset}`;
    const left = file.sizeBytes - offset - line.length;
    if (left === 0 && line.trim() === '') break;
    if (!/^FRAME\s/.test(line) && !'FRAME'.startsWith(line)) {
      throw new UserError(
        `${place}: frame ${offsets.length} does not start with FRAME; the header's size or format is wrong, or the file is damaged`,
      );
    }
    if (left < size) {
      throw new UserError(`${place}: the file is cut short; frame ${offsets.length} has ${left} of its ${size} bytes`);
    }
    offsets.push(offset + line.length);
    offset += line.length + size;
  }
  if (offsets.length === 0) throw new UserError(`${file.name} has a Y4M header but no frames`);
  return offsets;
}

/** With its line feed, if there is one in reach. */
function lineAt(file: InputFile, offset: number): string {
  const bytes = file.read(offset, MAX_LINE_BYTES);
  return bytes.toString('latin1', 0, bytes.indexOf('\n') + 1 || bytes.length);
}
