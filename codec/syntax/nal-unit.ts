import { BitReader } from './bits/bit-reader.js';
import { BitWriter } from './bits/bit-writer.js';
import { addEmulationPrevention, removeEmulationPrevention } from './bits/emulation-prevention.js';
import { StreamError } from './stream-error.js';

/** nal_unit_type (Table 7-1). */
export const NalType = {
  TRAIL_N: 0,
  TRAIL_R: 1,
  TSA_N: 2,
  TSA_R: 3,
  STSA_N: 4,
  STSA_R: 5,
  RADL_N: 6,
  RADL_R: 7,
  RASL_N: 8,
  RASL_R: 9,
  BLA_W_LP: 16,
  BLA_W_RADL: 17,
  BLA_N_LP: 18,
  IDR_W_RADL: 19,
  IDR_N_LP: 20,
  CRA: 21,
  VPS: 32,
  SPS: 33,
  PPS: 34,
  AUD: 35,
  EOS: 36,
  EOB: 37,
  FILLER: 38,
  PREFIX_SEI: 39,
  SUFFIX_SEI: 40,
} as const;

/** An intra random access point: BLA, IDR or CRA. */
export const isIrap = (type: number): boolean => type >= NalType.BLA_W_LP && type <= NalType.CRA;
export const isIdr = (type: number): boolean => type === NalType.IDR_W_RADL || type === NalType.IDR_N_LP;
/** A leading picture that may refer to pictures before its random access point. */
export const isRasl = (type: number): boolean => type === NalType.RASL_N || type === NalType.RASL_R;
/** RADL or RASL. */
export const isLeading = (type: number): boolean => type >= NalType.RADL_N && type <= NalType.RASL_R;
export const isSubLayerNonReference = (type: number): boolean => type <= NalType.RASL_R && type % 2 === 0;
/** A slice segment of a type that is not reserved. */
export const isSliceSegment = (type: number): boolean => type <= NalType.RASL_R || isIrap(type);

/** Whether this NAL unit is the first slice segment of a picture of the base layer. */
export function isFirstSlice(nal: Uint8Array): boolean {
  return isSliceSegment(nal[0] >> 1) && (nal[0] & 1) === 0 && nal[1] >> 3 === 0 && nal[2] >= 0x80;
}

/** nal_unit_header() (7.3.1.2). */
export interface NalHeader {
  readonly type: number;
  readonly layerId: number;
  readonly temporalId: number;
}

const HEADER_BYTES = 2;

/** The header of a NAL unit, by default of the base layer and its lowest sub-layer. */
export function nalHeader(type: number, temporalId = 0, layerId = 0): NalHeader {
  return { type, layerId, temporalId };
}

/** Reads the first two bytes of a NAL unit. */
export function readNalHeader(nal: Uint8Array): NalHeader {
  if (nal.length < HEADER_BYTES) throw new StreamError('it is cut short');
  if (nal[0] & 0x80) throw new StreamError('forbidden_zero_bit is set');
  const header = nalHeader(nal[0] >> 1, (nal[1] & 7) - 1, ((nal[0] & 1) << 5) | (nal[1] >> 3));
  if (header.temporalId < 0 && header.type <= NalType.PPS) {
    throw new StreamError('nuh_temporal_id_plus1 is 0');
  }
  return header;
}

/** A reader over the RBSP of a NAL unit. */
export function payloadReader(nal: Uint8Array): BitReader {
  return new BitReader(removeEmulationPrevention(nal.subarray(HEADER_BYTES)));
}

/** A NAL unit, with no start code, whose RBSP is the given parts one after another. */
export function writeNalUnit(header: NalHeader, ...parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, HEADER_BYTES));
  bytes[0] = (header.type << 1) | (header.layerId >> 5);
  bytes[1] = (header.layerId << 3) | (header.temporalId + 1);
  let at = HEADER_BYTES;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return addEmulationPrevention(bytes);
}

/** A NAL unit of what `code` writes, followed by rbsp_trailing_bits(). */
export function writeRbsp(header: NalHeader, code: (writer: BitWriter) => void): Uint8Array {
  const writer = new BitWriter();
  code(writer);
  writer.byteAlignment();
  return writeNalUnit(header, writer.toBytes());
}
