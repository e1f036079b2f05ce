import { endianness } from 'node:os';
import { forEachBytePiece } from '../../codec/kernels/sample-bytes.js';
import type { Picture, Window } from '../../codec/picture/picture.js';

/** The deeper of the luma and chroma bit depths. */
export function maxBitDepth(picture: Picture): number {
  return Math.max(picture.planes[0].bitDepth, picture.planes[1].bitDepth);
}

/**
 * The cropped Y, Cb and Cr planes, one after the other: a byte a sample, or 16 bits little-endian in all planes when
 * either bit depth is above 8. Samples keep their values unless `levelDepths` scales all planes to the deeper depth.
 * Chroma of an odd size, which only a grid has, is rounded up.
 */
export function planarBytes(picture: Picture, crop: Window, levelDepths = false): Uint8Array {
  const bitDepth = maxBitDepth(picture);
  const count = crop.width * crop.height + 2 * Math.ceil(crop.width / 2) * Math.ceil(crop.height / 2);
  const packed = bitDepth > 8 ? new Uint16Array(count) : new Uint8Array(count);
  let offset = 0;
  picture.planes.forEach((plane, cIdx) => {
    const shift = cIdx === 0 ? 0 : 1;
    const [width, height] = [(crop.width + shift) >> shift, (crop.height + shift) >> shift];
    const first = (crop.y >> shift) * plane.width + (crop.x >> shift);
    const planeStart = offset;
    const [runs, runLength] = width === plane.width ? [1, width * height] : [height, width];
    for (let run = 0, from = first; run < runs; run++, from += plane.width, offset += runLength) {
      const samples = plane.samples.subarray(from, from + runLength);
      if (bitDepth > 8) packed.set(samples, offset);
      else forEachBytePiece(samples, (bytes, at) => packed.set(bytes, offset + at));
    }
    if (levelDepths && plane.bitDepth < bitDepth) {
      for (let index = planeStart; index < offset; index++) packed[index] <<= bitDepth - plane.bitDepth;
    }
  });
  if (bitDepth > 8 && endianness() === 'BE') Buffer.from(packed.buffer).swap16();
  return new Uint8Array(packed.buffer);
}
