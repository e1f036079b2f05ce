import type { TransportPacket } from './transport-packets.js';

const PES_HEADER_BYTES = 9;

/** Takes the PES headers (H.222.0, 2.4.3.6) off the packets of one PID. */
export class PesReader {
  private headerBytesLeft = 0;

  /** The packet's bytes of elementary stream. */
  read({ payload, startsUnit }: TransportPacket): Buffer {
    if (startsUnit) this.headerBytesLeft = PES_HEADER_BYTES + (payload.at(8) ?? 0);
    const skipped = Math.min(this.headerBytesLeft, payload.length);
    this.headerBytesLeft -= skipped;
    return payload.subarray(skipped);
  }
}

/** Whether a PES packet of a video stream starts here. */
export function startsVideo({ startsUnit, payload }: TransportPacket): boolean {
  return startsUnit && payload.length >= PES_HEADER_BYTES && payload.readUInt32BE(0) >>> 4 === 0x1e;
}

/** The low 30 bits of the DTS, or of the PTS where they are equal; none if the header has neither. */
export function decodingTime(header: Buffer): number[] {
  const at = header[7] & 0x40 ? 15 : 10;
  if (!(header[7] & 0x80) || at + 4 > header.length) return [];
  return [((header.readUInt16BE(at) >> 1) << 15) | (header.readUInt16BE(at + 2) >> 1)];
}
