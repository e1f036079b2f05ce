import { inflateSync } from 'node:zlib';
import { MAX_NAL_UNIT_BYTES } from '../../../../codec/syntax/annex-b.js';
import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { ffmpegCommand } from '../../ffmpeg-command.js';
import { readBounded } from '../decoder-record.js';
import { childBytes, childNumber, childrenOf, type Element, Id, vintLength, vintValue } from './matroska-elements.js';

const Lacing = { NONE: 0, XIPH: 1, FIXED: 2, EBML: 3 };
const Compression = { ZLIB: 0, HEADER_STRIPPING: 3 };
const DAMAGED_BLOCK = 'a Matroska block is damaged';

/** A block's header (RFC 9559, 10.1), and where its frames lie. */
export interface Block {
  readonly trackNumber: number;
  /** From its cluster's time. */
  readonly ticks: number;
  readonly lacing: number;
  readonly body: number;
  readonly end: number;
}

/** A picture's bytes, which lie at `byteOffset` unless they are compressed. */
export interface Frame {
  readonly bytes: Buffer;
  readonly byteOffset: number;
}

/** Reads a simple block, or the block of a group. */
export function readBlock(file: InputFile, element: Element): Block {
  const block = element.id === Id.SIMPLE_BLOCK ? element : childrenOf(file, element, Id.BLOCK).at(0);
  if (!block) throw new StreamError('a Matroska block group has no block', element.body);
  const header = file.read(block.body, Math.min(11, block.end - block.body));
  const numberBytes = vintLength(header[0]);
  if (numberBytes + 3 > header.length) throw new StreamError(DAMAGED_BLOCK, block.body);
  return {
    trackNumber: vintValue(header.subarray(0, numberBytes)),
    ticks: header.readInt16BE(numberBytes),
    lacing: (header[numberBytes + 2] >> 1) & 3,
    body: block.body + numberBytes + 3,
    end: block.end,
  };
}

/** The frames of a block: one, or several that are laced (10.3). */
export function framesOf(file: InputFile, { lacing, body, end }: Block): Frame[] {
  const bytes = readBounded(file, body, end);
  if (lacing === Lacing.NONE) return [{ bytes, byteOffset: body }];
  const count = bytes[0] + 1;
  const sizes: number[] = [];
  let at = 1;
  while (sizes.length < count - 1 && at < bytes.length) {
    if (lacing === Lacing.FIXED) {
      sizes.push((bytes.length - 1) / count);
    } else if (lacing === Lacing.XIPH) {
      let size = 0;
      do size += bytes[at];
      while (bytes[at++] === 0xff);
      sizes.push(size);
    } else {
      // Each size after the first is a signed step from the one before.
      const length = vintLength(bytes[at]);
      const value = vintValue(bytes.subarray(at, at + length));
      sizes.push(sizes.length === 0 ? value : sizes[sizes.length - 1] + value - (2 ** (7 * length - 1) - 1));
      at += length;
    }
  }
  sizes.push(sizes.reduce((left, size) => left - size, bytes.length - at));
  if (sizes.length !== count || !sizes.every((size) => Number.isInteger(size) && size >= 0))
    throw new StreamError(DAMAGED_BLOCK, body);
  return sizes.map((size) => {
    at += size;
    return { bytes: bytes.subarray(at - size, at), byteOffset: body + at - size };
  });
}

function inflated({ bytes, byteOffset }: Frame): Frame {
  try {
    return { bytes: inflateSync(bytes, { maxOutputLength: MAX_NAL_UNIT_BYTES }), byteOffset };
  } catch {
    throw new StreamError('a compressed Matroska frame is damaged', byteOffset);
  }
}

/** What undoes the ContentEncoding of a track's frames. */
export function frameDecoderOf(file: InputFile, entry: Element): (frame: Frame) => Frame {
  const encodings = childrenOf(file, entry, Id.CONTENT_ENCODINGS).flatMap((list) =>
    childrenOf(file, list, Id.CONTENT_ENCODING),
  );
  if (encodings.length === 0) return (frame) => frame;
  const [encoding] = encodings;
  const compression = childrenOf(file, encoding, Id.CONTENT_COMPRESSION).at(0);
  if (!compression) throw new StreamError('the video is encrypted', encoding.body);
  const isOfFrames = encodings.length === 1 && (childNumber(file, encoding, Id.CONTENT_ENCODING_SCOPE) ?? 1) === 1;
  const algorithm = childNumber(file, compression, Id.CONTENT_COMP_ALGO) ?? Compression.ZLIB;
  if (isOfFrames && algorithm === Compression.ZLIB) return inflated;
  if (!isOfFrames || algorithm !== Compression.HEADER_STRIPPING)
    throw new StreamError(
      `the video is compressed a second time; ${ffmpegCommand(file.name, 'extract')}`,
      encoding.body,
    );
  const stripped = childBytes(file, compression, Id.CONTENT_COMP_SETTINGS);
  return ({ bytes, byteOffset }) => ({
    bytes: Buffer.concat([stripped, bytes]),
    byteOffset: byteOffset - stripped.length,
  });
}
