import { endianness } from 'node:os';
import { Picture } from '../../../codec/picture/picture.js';
import type { InputFile } from '../../files/input-file.js';
import { UserError } from '../../user-error.js';
import { roundUpToEven } from './footage.js';

/** A frame of planar 4:2:0 or grey samples, 16-bit little-endian above 8 bits. */
export interface PlanarFormat {
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  readonly isGrey?: boolean;
}

export function frameBytes({ width, height, bitDepth, isGrey }: PlanarFormat): number {
  const chromaSamples = isGrey ? 0 : (roundUpToEven(width) * roundUpToEven(height)) / 2;
  return (width * height + chromaSamples) * (bitDepth > 8 ? 2 : 1);
}

/** The samples in the bytes of a frame, which it takes over. */
export function planarSamples(bytes: Uint8Array, { bitDepth }: PlanarFormat): Uint8Array | Uint16Array {
  if (bitDepth <= 8) return bytes;
  if (endianness() === 'BE') Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).swap16();
  return new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
}

/** Pads an odd size to the picture's even one. A grey frame gets neutral chroma. */
export function fillPicture(picture: Picture, samples: Uint8Array | Uint16Array, format: PlanarFormat): void {
  const { width, height, bitDepth } = format;
  const [luma, ...chroma] = picture.planes;
  for (let y = 0; y < luma.height; y++) {
    const from = Math.min(y, height - 1) * width;
    luma.samples.set(samples.subarray(from, from + width), y * luma.width);
    luma.samples[(y + 1) * luma.width - 1] = samples[from + width - 1];
  }
  chroma.forEach((plane, index) => {
    const from = width * height + index * plane.samples.length;
    if (format.isGrey) plane.samples.fill(1 << (bitDepth - 1));
    else plane.samples.set(samples.subarray(from, from + plane.samples.length));
  });
}

/** The frame at `byteOffset`, padded to an even size. */
export function readPlanarFrame(file: InputFile, byteOffset: number, format: PlanarFormat): Picture {
  const { width, height, bitDepth } = format;
  const samples = planarSamples(file.read(byteOffset, frameBytes(format)), format);
  for (let index = 0; bitDepth > 8 && index < samples.length; index++) {
    if (samples[index] >> bitDepth === 0) continue;
    throw new UserError(
      `${file.name}, byte ${byteOffset + 2 * index}: the sample ${samples[index]} does not fit ${bitDepth} bits; ` +
        'the file has another bit depth, or is not little-endian',
    );
  }
  const picture = new Picture(roundUpToEven(width), roundUpToEven(height), bitDepth);
  fillPicture(picture, samples, format);
  return picture;
}
