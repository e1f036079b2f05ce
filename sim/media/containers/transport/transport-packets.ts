import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';

const SYNC_BYTE = 0x47;
const PACKET_BYTES = 188;
const PACKETS_A_READ = 1024;
/** So many sync bytes in step show a transport stream; fewer do if the file ends after them. */
const SURE_PACKETS = 8;
const LEAST_PACKETS = 3;
const SCAN_BYTES = 2 ** 16;
const TIME_STAMP_BYTES = 4;
/** Plain packets, Blu-ray's with a time stamp beside each, and DVB's with parity. */
const STRIDES = [188, 192, 204];

/** A transport packet that has a payload (H.222.0, 2.4.3.2). */
export interface TransportPacket {
  readonly pid: number;
  readonly counter: number;
  readonly startsUnit: boolean;
  readonly hasErrors: boolean;
  readonly isScrambled: boolean;
  readonly isDiscontinuous: boolean;
  /** It ends in stuffing, as the last packet of a PES packet usually does. */
  readonly isPadded: boolean;
  readonly payload: Buffer;
  readonly payloadOffset: number;
}

/** Where the sync bytes of a transport stream lie. */
export interface PacketGrid {
  readonly start: number;
  readonly stride: number;
}

function startsGrid(bytes: Buffer, start: number, stride: number): boolean {
  let [count, sound] = [0, 0];
  for (let at = start; count < SURE_PACKETS && at + 4 <= bytes.length; at += stride, count++) {
    if (bytes[at] !== SYNC_BYTE) return false;
    // This keeps out flat raw video whose samples happen to equal the sync byte. A flagged packet may hold anything.
    if ((bytes[at + 3] & 0x30) !== 0 && bytes[at + 1] < 0x80) sound++;
  }
  return count >= LEAST_PACKETS && sound >= LEAST_PACKETS;
}

/** The first packets that start from `offset` on and before `limit`. Undefined for other files. */
export function findPacketGrid(file: InputFile, offset = 0, limit = file.sizeBytes): PacketGrid | undefined {
  const reach = SURE_PACKETS * Math.max(...STRIDES);
  for (let base = offset; base < Math.min(limit, file.sizeBytes); base += SCAN_BYTES) {
    const span = Math.min(SCAN_BYTES, limit - base);
    const bytes = file.read(base, span + reach);
    for (let at = bytes.indexOf(SYNC_BYTE); at >= 0 && at < span; at = bytes.indexOf(SYNC_BYTE, at + 1)) {
      const stride = STRIDES.find((each) => startsGrid(bytes, at, each));
      if (stride === undefined) continue;
      // The high byte of a time stamp can equal the sync byte for many packets on end.
      const isStamp = stride === PACKET_BYTES + TIME_STAMP_BYTES && startsGrid(bytes, at + TIME_STAMP_BYTES, stride);
      return { start: base + at + (isStamp ? TIME_STAMP_BYTES : 0), stride };
    }
  }
  return undefined;
}

/** The bytes before a grid that belong to no packet of it. */
export function bytesBefore({ start, stride }: PacketGrid): number {
  return Math.max(0, start - (stride === PACKET_BYTES + TIME_STAMP_BYTES ? TIME_STAMP_BYTES : 0));
}

function packetAt(bytes: Buffer, at: number, base: number): TransportPacket {
  const headerBytes = bytes[at + 3] & 0x20 ? 5 + bytes[at + 4] : 4;
  const adaptationFlags = headerBytes > 5 ? bytes[at + 5] : 0;
  return {
    pid: bytes.readUInt16BE(at + 1) & 0x1fff,
    counter: bytes[at + 3] & 15,
    startsUnit: (bytes[at + 1] & 0x40) !== 0,
    hasErrors: (bytes[at + 1] & 0x80) !== 0,
    isScrambled: (bytes[at + 3] & 0xc0) !== 0,
    isDiscontinuous: (adaptationFlags & 0x80) !== 0,
    isPadded: headerBytes > 4 && (adaptationFlags === 0 || bytes[at + headerBytes - 1] === 0xff),
    payload: bytes.subarray(at + headerBytes, at + PACKET_BYTES),
    payloadOffset: base + at + headerBytes,
  };
}

/** The packets of one grid. Returns the place of the first that is out of step or cut short. */
function* packetsInStep(
  file: InputFile,
  { start, stride }: PacketGrid,
): Generator<TransportPacket, number | undefined> {
  for (let base = start; base < file.sizeBytes; base += stride * PACKETS_A_READ) {
    const bytes = file.read(base, stride * PACKETS_A_READ);
    for (let at = 0; at < bytes.length; at += stride) {
      if (bytes[at] !== SYNC_BYTE || at + PACKET_BYTES > bytes.length) return base + at;
      if (bytes[at + 3] & 0x10) yield packetAt(bytes, at, base);
    }
  }
  return undefined;
}

/** The packets in order, with a StreamError in the place of each break in the framing. */
export function* transportPackets(file: InputFile, first: PacketGrid): Generator<TransportPacket | StreamError> {
  for (let grid: PacketGrid | undefined = first; grid;) {
    const broken: number | undefined = yield* packetsInStep(file, grid);
    if (broken === undefined) return;
    const isCut = file.read(broken, 1)[0] === SYNC_BYTE;
    yield new StreamError(
      isCut ? 'the file is cut short inside a transport packet' : 'a transport packet has no sync byte',
      broken,
    );
    grid = findPacketGrid(file, broken + 1);
  }
}
