import type { Window } from '../../codec/picture/picture.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';

/** The names that Y4M has for chroma_sample_loc_type 0, 1 and 2: left, centre and top left. */
export const Y4M_SITINGS = ['420mpeg2', '420jpeg', '420paldv'];
const ASSUMED_RATE = { numerator: 25, denominator: 1 };

/** The first line of a Y4M file. Fields get the interlacing "unknown", as Y4M has only frames. */
export function y4mHeader(crop: Window, bitDepth: number, display: DisplayInfo): string {
  const { frameRate = ASSUMED_RATE, sampleAspectRatio = { width: 0, height: 0 }, chromaSiting = 0 } = display;
  const tags = [
    `W${crop.width} H${crop.height} F${frameRate.numerator}:${frameRate.denominator} I${display.isField ? '?' : 'p'}`,
    `A${sampleAspectRatio.width}:${sampleAspectRatio.height}`,
    bitDepth > 8 ? `C420p${bitDepth}` : `C${Y4M_SITINGS.at(chromaSiting) ?? Y4M_SITINGS[chromaSiting % 2]}`,
    `XCOLORRANGE=${display.fullRange ? 'FULL' : 'LIMITED'}`,
  ];
  return `YUV4MPEG2 ${tags.join(' ')}\n`;
}

/** What that line gets wrong or has to assume for the picture that is number `index` in the file. */
export function y4mNotices(header: string, index: number, ...picture: Parameters<typeof y4mHeader>): string[] {
  const [, bitDepth, { frameRate, chromaSiting = 0 }] = picture;
  return [
    index > 0 && !frameRate && `the stream states no frame rate, so it is marked as ${ASSUMED_RATE.numerator} frames/s`,
    chromaSiting >= (bitDepth > 8 ? 1 : Y4M_SITINGS.length) &&
      `Y4M has no name for chroma siting ${chromaSiting} at ${bitDepth} bits, so the file does not state it`,
    y4mHeader(...picture) !== header &&
      'the rate, aspect ratio, range, siting or scan changes in mid-stream, and the file states only the first',
  ].filter((notice) => notice !== false);
}
