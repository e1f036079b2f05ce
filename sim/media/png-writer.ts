import type { Picture, Window } from '../../codec/picture/picture.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';
import { assumedMatrix, lumaWeights, sampleRange } from './colour.js';
import { maxBitDepth } from './planar.js';
import { pngLibrary } from './png-library.js';

const RGB = 2;
const PAETH_FILTER = 4;

/** What `pictureToPng` drops or assumes. */
export function pngNotices(picture: Picture, crop: Window, display: DisplayInfo): string[] {
  const assumed = assumedMatrix(display, crop);
  const stated =
    display.matrixCoefficients === undefined
      ? 'no colour matrix is stated'
      : `colour matrix ${display.matrixCoefficients} is not supported`;
  return [
    assumed !== undefined && `${stated}, so ${assumed} is assumed`,
    maxBitDepth(picture) > 8 && `samples of ${maxBitDepth(picture)} bits are rounded to 8, and HDR is not tone-mapped`,
  ].filter((notice) => notice !== false);
}

/** The cropped picture as an 8-bit RGB PNG, by the stream's matrix and range. HDR is not tone-mapped. */
export function pictureToPng(picture: Picture, crop: Window, display: DisplayInfo): Buffer {
  const [luma, cb, cr] = picture.planes;
  const { red, blue } = lumaWeights(display, crop);
  const { black, lumaSpan } = sampleRange(luma.bitDepth, display.fullRange);
  const { neutral, chromaSpan } = sampleRange(cb.bitDepth, display.fullRange);
  const rgb = new Uint8ClampedArray(crop.width * crop.height * 3);
  let at = 0;
  for (let y = crop.y; y < crop.y + crop.height; y++) {
    for (let x = crop.x; x < crop.x + crop.width; x++) {
      const chromaIndex = (y >> 1) * cb.width + (x >> 1);
      const brightness = (255 * (luma.samples[y * luma.width + x] - black)) / lumaSpan;
      const r = brightness + (510 * (1 - red) * (cr.samples[chromaIndex] - neutral)) / chromaSpan;
      const b = brightness + (510 * (1 - blue) * (cb.samples[chromaIndex] - neutral)) / chromaSpan;
      rgb[at++] = r;
      rgb[at++] = (brightness - red * r - blue * b) / (1 - red - blue);
      rgb[at++] = b;
    }
  }
  const PNG = pngLibrary();
  const image = Object.assign(new PNG(), { width: crop.width, height: crop.height, data: Buffer.from(rgb.buffer) });
  return PNG.sync.write(image, { colorType: RGB, inputColorType: RGB, inputHasAlpha: false, filterType: PAETH_FILTER });
}
