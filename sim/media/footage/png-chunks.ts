import { inflateSync } from 'node:zlib';
import type { InputFile } from '../../files/input-file.js';
import { UserError } from '../../user-error.js';

const SIGNATURE_BYTES = 8;
/** A length and a type before its data, and a CRC after it. */
const CHUNK_FRAME_BYTES = 12;
/** By colour type (ISO/IEC 15948, 11.2.2). */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** The first column and row of each Adam7 pass, and its steps (8.2). */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** A chunk, by its file offsets. */
export interface Chunk {
  readonly type: string;
  readonly start: number;
  readonly body: number;
  readonly end: number;
}

/** The chunks up to IEND, or up to the end of a file that is cut short. */
export function* chunksOf(file: InputFile): Generator<Chunk> {
  for (let start = SIGNATURE_BYTES; start + CHUNK_FRAME_BYTES <= file.sizeBytes;) {
    const head = file.read(start, 8);
    const chunk = {
      type: head.toString('latin1', 4),
      start,
      body: start + 8,
      end: start + CHUNK_FRAME_BYTES + head.readUInt32BE(0),
    };
    if (chunk.end > file.sizeBytes) return;
    yield chunk;
    if (chunk.type === 'IEND') return;
    start = chunk.end;
  }
}

/** The filtered rows that an IHDR chunk's data calls for, in bytes. */
function rowBytesOf(header: Buffer): number {
  const [width, height, pixelBits] = [
    header.readUInt32BE(0),
    header.readUInt32BE(4),
    header[8] * (CHANNELS.at(header[9]) ?? 0),
  ];
  return (header[12] === 1 ? PASSES : [[0, 0, 1, 1]]).reduce((sum, [x, y, stepX, stepY]) => {
    const [columns, rows] = [Math.ceil((width - x) / stepX), Math.ceil((height - y) / stepY)];
    return sum + (columns > 0 ? rows * (1 + Math.ceil((columns * pixelBits) / 8)) : 0);
  }, 0);
}

/**
 * The file as pngjs should see it. That library blackens the colour that tRNS names, refuses bytes after the last
 * chunk, and fills in rows that are missing.
 */
export function checkedPngBytes(file: InputFile): Buffer {
  const bytes = file.read(0, file.sizeBytes);
  const chunks = [...chunksOf(file)];
  const refusal = (cause: string): UserError => new UserError(`${file.name}: the PNG image is ${cause}`);
  if (chunks.at(-1)?.type !== 'IEND') throw refusal(bytes.includes('IEND') ? 'damaged' : 'cut short');
  const dataOf = (type: string): Buffer =>
    Buffer.concat(chunks.filter((chunk) => chunk.type === type).map(({ body, end }) => bytes.subarray(body, end - 4)));
  const header = dataOf('IHDR');
  let needed: number;
  let held: number;
  try {
    needed = rowBytesOf(header);
    // Some writers leave a little data after the last row.
    held = inflateSync(dataOf('IDAT'), { maxOutputLength: 2 * needed }).length;
  } catch {
    throw refusal('damaged');
  }
  if (held < needed) {
    const size = `${header.readUInt32BE(0)}x${header.readUInt32BE(4)}`;
    throw refusal(`short of rows: its data holds ${held} of the ${needed} bytes that ${size} needs`);
  }
  const kept = chunks.filter(({ type }) => type !== 'tRNS').map(({ start, end }) => bytes.subarray(start, end));
  return Buffer.concat([bytes.subarray(0, SIGNATURE_BYTES), ...kept]);
}
