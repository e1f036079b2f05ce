import { deflateSync, gzipSync } from 'node:zlib';
import { hex, words } from './iso-boxes.js';

/** gzip ends with the same CRC that PNG uses. */
export function pngChunk(type: string, data: Uint8Array = new Uint8Array(0)) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([words(data.length), body, gzipSync(body).subarray(-8, -4).reverse()]);
}

/** A white image of 4x4. */
export function whitePng({
  colourType = 2,
  depth = 8,
  isInterlaced = false,
  missingBytes = 0,
  chunks = [] as Buffer[],
} = {}) {
  const pixelBytes = ([1, 0, 3, 0, 2, 0, 4][colourType] * depth) / 8;
  const rowLengths = isInterlaced ? [1, 1, 2, 2, 2, 4, 4] : [4, 4, 4, 4];
  const rows = Buffer.concat(rowLengths.map((pixels) => Buffer.alloc(1 + pixels * pixelBytes, 255).fill(0, 0, 1)));
  return Buffer.concat([
    hex('89504e470d0a1a0a'),
    pngChunk('IHDR', Buffer.concat([words(4, 4), Uint8Array.of(depth, colourType, 0, 0, Number(isInterlaced))])),
    ...chunks,
    pngChunk('IDAT', deflateSync(rows.subarray(0, rows.length - missingBytes))),
    pngChunk('IEND'),
  ]);
}
