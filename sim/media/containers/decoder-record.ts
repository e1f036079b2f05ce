import { MAX_NAL_UNIT_BYTES, splitAnnexB } from '../../../codec/syntax/annex-b.js';
import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../files/input-file.js';
import type { TrackEvents } from './hevc-track.js';

/** What is needed to read the samples of a track (ISO/IEC 14496-15). */
export interface DecoderRecord {
  /** Bytes of the length before each NAL unit; 0 where start codes stand there. */
  readonly lengthBytes: number;
  readonly parameterSets: readonly RawNalUnit[];
}

/** Some muxers write no record, and leave the start codes in the samples. */
export const NO_RECORD: DecoderRecord = { lengthBytes: 0, parameterSets: [] };

/** Where lengthSizeMinusOne lies; the arrays of NAL units follow it. */
const LENGTH_SIZE_OFFSET = { hvcC: 21, lhvC: 4 };

/** Reads the record of a base layer (hvcC) or of further layers (lhvC), which lies at `byteOffset`. */
export function parseDecoderRecord(type: 'hvcC' | 'lhvC', record: Uint8Array, byteOffset: number): DecoderRecord {
  let at = LENGTH_SIZE_OFFSET[type];
  const take = (length: number): Uint8Array => {
    if (at + length > record.length) throw new StreamError(`the ${type} record is damaged`, byteOffset);
    at += length;
    return new Uint8Array(record.subarray(at - length, at));
  };
  const lengthBytes = (take(1)[0] & 3) + 1;
  const parameterSets: RawNalUnit[] = [];
  for (let arrays = take(1)[0]; arrays > 0; arrays--) {
    take(1);
    for (let units = bigEndian(take(2)); units > 0; units--) {
      const bytes = take(bigEndian(take(2)));
      if (bytes.length > 0) parameterSets.push({ bytes, byteOffset: byteOffset + at - bytes.length });
    }
  }
  return { lengthBytes, parameterSets };
}

/** Reads a sample or a record whole, if its size is one that a stream can have. */
export function readBounded(file: InputFile, start: number, end: number): Buffer {
  if (end - start <= MAX_NAL_UNIT_BYTES) return file.read(start, end - start);
  throw new StreamError(`a sample is longer than the limit of ${MAX_NAL_UNIT_BYTES} bytes`, start);
}

/** The NAL units of a sample that lies at `byteOffset`. The rest of a damaged one is given up. */
export function* splitSample(
  sample: Uint8Array,
  { lengthBytes }: DecoderRecord,
  byteOffset: number,
  events: TrackEvents,
): Generator<RawNalUnit> {
  if (lengthBytes === 0) {
    for (const unit of splitAnnexB(sample)) yield { bytes: unit.bytes, byteOffset: byteOffset + unit.byteOffset };
    return;
  }
  for (let at = 0; at < sample.length;) {
    const start = at + lengthBytes;
    const end = start + bigEndian(sample.subarray(at, start));
    if (end > sample.length) {
      events.onDamage(new StreamError("a NAL unit's length runs past its sample", byteOffset + at));
      return;
    }
    // Some muxers leave the zeros of the next start code on a unit, whose own last byte is never zero (7.4.2.1).
    let length = end - start;
    while (length > 0 && sample[start + length - 1] === 0) length--;
    if (length > 0) {
      yield { bytes: new Uint8Array(sample.buffer, sample.byteOffset + start, length), byteOffset: byteOffset + start };
    }
    at = end;
  }
}

/** An unsigned number of any length. */
export function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => value * 256 + byte, 0);
}
