import { KernelBuffer, kernels } from '../kernels/kernels.js';

const CHUNK_SAMPLES = 8192;
const chunk = new KernelBuffer(CHUNK_SAMPLES);
const chunkSamples = new Uint16Array(chunk.values.buffer, chunk.address, CHUNK_SAMPLES);
const chunkBytes = new Uint8Array(chunk.values.buffer, chunk.address, CHUNK_SAMPLES);

/** Gives samples of up to 8 bits to `take` as bytes, a piece at a time. A piece is valid only during the call. */
export function forEachBytePiece(samples: Uint16Array, take: (bytes: Uint8Array, first: number) => void): void {
  for (let first = 0; first < samples.length; first += CHUNK_SAMPLES) {
    const piece = samples.subarray(first, first + CHUNK_SAMPLES);
    chunkSamples.set(piece);
    kernels.packBytes(chunk.address, piece.length);
    take(chunkBytes.subarray(0, piece.length), first);
  }
}
