import { nalHeader, NalType, payloadReader, writeRbsp } from '../nal-unit.js';
import { StreamError } from '../stream-error.js';

/** A decoded picture hash SEI message (D.3.20). */
export interface PictureHash {
  readonly kind: 'md5' | 'crc' | 'checksum';
  /** For Y, Cb and Cr, most significant byte first. */
  readonly digests: readonly Uint8Array[];
}

const DECODED_PICTURE_HASH = 132;
const TRAILING_BYTE = 0x80;
/** By hash_type. */
const HASH_TYPES = [
  { kind: 'md5', bytes: 16 },
  { kind: 'crc', bytes: 2 },
  { kind: 'checksum', bytes: 4 },
] as const;

/** The messages that an SEI RBSP seems to hold (7.3.5), by their offsets in it. Its trailing byte looks like one too. */
function* messagesOf(rbsp: Uint8Array): Generator<{ payloadType: number; start: number; body: number; end: number }> {
  let at = 0;
  const readSum = (): number => {
    let sum = 0;
    while (rbsp[at] === 0xff) sum += rbsp[at++];
    return sum + (rbsp.at(at++) ?? 0);
  };
  while (at < rbsp.length) {
    const [start, payloadType, payloadSize] = [at, readSum(), readSum()];
    yield { payloadType, start, body: at, end: (at += payloadSize) };
  }
}

/** The decoded picture hash (D.2.20) in a suffix SEI NAL unit. Other messages are passed over, sound or not. */
export function readPictureHash(nal: Uint8Array): PictureHash | undefined {
  const rbsp = payloadReader(nal).remainingBytes();
  for (const { payloadType, body, end } of messagesOf(rbsp))
    if (payloadType === DECODED_PICTURE_HASH) return parseHash(rbsp.subarray(body, end));
  return undefined;
}

/** How many bytes follow the trailing bits of an SEI NAL unit. */
export function strayBytesAfterSei(nal: Uint8Array): number {
  const rbsp = payloadReader(nal).remainingBytes();
  let count = 0;
  for (const { payloadType, start } of messagesOf(rbsp)) {
    if (payloadType !== TRAILING_BYTE) continue;
    if (start === rbsp.length - 1) return 0;
    count ||= rbsp.length - start - 1;
  }
  return count;
}

function parseHash(payload: Uint8Array): PictureHash | undefined {
  const type = HASH_TYPES.at(payload.at(0) ?? 0);
  if (!type) return undefined;
  const { kind, bytes } = type;
  if (payload.length < 1 + 3 * bytes) throw new StreamError('it is cut short');
  return { kind, digests: [0, 1, 2].map((i) => Uint8Array.from(payload.subarray(1 + i * bytes, 1 + (i + 1) * bytes))) };
}

/** A suffix SEI NAL unit with a decoded picture hash, for a picture of the given sub-layer and layer. */
export function writePictureHash(hash: PictureHash, temporalId = 0, layerId = 0): Uint8Array {
  const payload = [HASH_TYPES.findIndex(({ kind }) => kind === hash.kind), ...hash.digests.flatMap((d) => [...d])];
  return writeRbsp(nalHeader(NalType.SUFFIX_SEI, temporalId, layerId), (writer) => {
    for (const byte of [DECODED_PICTURE_HASH, payload.length, ...payload]) writer.bits(8, byte);
  });
}
