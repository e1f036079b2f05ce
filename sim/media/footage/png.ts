import { existsSync } from 'node:fs';
import type { Picture } from '../../../codec/picture/picture.js';
import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import { type InputFile, openRegularFile } from '../../files/input-file.js';
import { UserError } from '../../user-error.js';
import { numberedPath } from '../numbered-path.js';
import { pngLibrary } from '../png-library.js';
import { checkPictureSize, type Footage } from './footage.js';
import { checkedPngBytes, chunksOf } from './png-chunks.js';
import { COLOUR_DISPLAY, GREY_DISPLAY, rgbToPicture } from './rgb-picture.js';

const HEADER_BYTES = 26;
const COLOUR_FLAG = 2;
const ALPHA_FLAG = 4;
/** How far past the end of a series a further image is looked for. */
const GAP_REACH = 100;

interface PngImage extends Footage {
  /** Each completes a sentence that starts with a name. */
  readonly losses: readonly string[];
  read(index: number, conversion?: DisplayInfo): Picture;
}

/** What the chunks before the image's data show that we will not read. */
function lossesOf(file: InputFile, colourType: number): string[] {
  let [hasAlpha, frames] = [(colourType & ALPHA_FLAG) !== 0, 1];
  for (const { type, body } of chunksOf(file)) {
    if (type === 'IDAT') break;
    hasAlpha ||= type === 'tRNS';
    if (type === 'acTL') frames = file.read(body, 4).readUInt32BE(0);
  }
  return [
    hasAlpha && 'has transparency, which is ignored: each pixel is coded in its own colour',
    frames > 1 && `is an animation of ${frames} frames, of which only the first is read`,
  ].filter((loss) => loss !== false);
}

/** One PNG image as a picture of `bitDepth`: by default 10 bits from a 16-bit image, else 8. Alpha is ignored. */
export function openPng(file: InputFile, wantedBitDepth?: number): PngImage {
  const header = file.read(0, HEADER_BYTES);
  if (header.length < HEADER_BYTES || header.toString('latin1', 12, 16) !== 'IHDR') {
    throw new UserError(`${file.name} does not start with a PNG header`);
  }
  const [width, height] = [header.readUInt32BE(16), header.readUInt32BE(20)];
  checkPictureSize(file.name, width, height);
  const isDeep = header[24] === 16;
  const bitDepth = wantedBitDepth ?? (isDeep ? 10 : 8);
  const display = header[25] & COLOUR_FLAG ? COLOUR_DISPLAY : GREY_DISPLAY;

  function read(_index: number, conversion = display): Picture {
    const bytes = checkedPngBytes(file);
    const PNG = pngLibrary();
    let samples: Uint8Array | Uint16Array;
    try {
      samples = PNG.sync.read(bytes, { skipRescale: isDeep }).data;
    } catch {
      throw new UserError(`${file.name}: the PNG image is damaged`);
    }
    return rgbToPicture({ width, height, channels: 4, white: isDeep ? 65535 : 255, samples }, bitDepth, conversion);
  }
  const rounding =
    isDeep && wantedBitDepth === undefined ? [`has samples of 16 bits, which are rounded to ${bitDepth}`] : [];
  const losses = [...lossesOf(file, header[25]), ...rounding];
  const notices = losses.map((loss) => `${file.name} ${loss}`);
  return { name: file.name, width, height, bitDepth, frameCount: 1, display, losses, notices, read };
}

/** The images of a numbered series, from number 0 or 1 up to the first that is missing. */
export function openPngSeries(pattern: string, maxFrames: number, wantedBitDepth?: number): Footage {
  const first = [0, 1].find((number) => existsSync(numberedPath(pattern, number)));
  if (first === undefined) {
    throw new UserError(
      `cannot read ${pattern}: neither ${numberedPath(pattern, 0)} nor ${numberedPath(pattern, 1)} exists`,
    );
  }
  const pathOf = (index: number): string => numberedPath(pattern, first + index);
  const head = withImage(pathOf(0), wantedBitDepth, (image) => image);
  let { display } = head;
  /** By loss, the first image that has it. */
  const losses = new Map(head.losses.map((loss) => [loss, head.name]));
  let frameCount = 1;
  for (; frameCount < maxFrames && existsSync(pathOf(frameCount)); frameCount++) {
    const image = withImage(pathOf(frameCount), head.bitDepth, (opened) => opened);
    if (image.width !== head.width || image.height !== head.height) {
      throw new UserError(
        `${image.name} is ${image.width}x${image.height}, but ${head.name} is ${head.width}x${head.height}`,
      );
    }
    for (const loss of image.losses) losses.set(loss, losses.get(loss) ?? image.name);
    // Optimisers store a fade's black frames as grey; one range must serve the whole series.
    if (image.display === COLOUR_DISPLAY) display = COLOUR_DISPLAY;
  }
  const read = (index: number): Picture => withImage(pathOf(index), head.bitDepth, (image) => image.read(0, display));
  const notices = [...losses].map(([loss, name]) => `${name} ${loss}`);
  const later = Array.from({ length: frameCount < maxFrames ? GAP_REACH : 0 }, (_, step) =>
    pathOf(frameCount + 1 + step),
  );
  const unread = later.find((path) => existsSync(path));
  if (unread) notices.push(`${pattern} ends where ${pathOf(frameCount)} is missing, so ${unread} is not read`);
  return { ...head, name: pattern, frameCount, display, notices, read };
}

function withImage<T>(path: string, bitDepth: number | undefined, use: (image: PngImage) => T): T {
  const file = openRegularFile(path);
  try {
    return use(openPng(file, bitDepth));
  } finally {
    file.close();
  }
}
