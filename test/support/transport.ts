import { joinAnnexB } from '../../codec/syntax/annex-b.js';
import { hex, shorts } from './iso-boxes.js';

/** The transport packets of one PES packet or section. The last is padded. */
function packetsOf(pid: number, payload: Buffer, counter: { next: number }) {
  return Array.from({ length: Math.ceil(payload.length / 184) }, (_, index) => {
    const data = payload.subarray(184 * index, 184 * (index + 1));
    const padding = Buffer.alloc(184 - data.length, 0xff);
    padding.set([padding.length - 1, 0].slice(0, padding.length));
    const flags = (padding.length > 0 ? 0x30 : 0x10) | (counter.next++ & 15);
    return Buffer.concat([hex('47'), shorts(pid + (index === 0 ? 0x4000 : 0)), Uint8Array.of(flags), padding, data]);
  });
}

/** A video's packets, with a PES packet for each group of NAL units. */
export function videoPackets(pid: number, groups: Uint8Array[][]) {
  const counter = { next: 0 };
  return groups.flatMap((units) =>
    packetsOf(pid, Buffer.concat([hex('000001e00000800000'), joinAnnexB(units)]), counter),
  );
}

/** The map of a program with one HEVC video. Its descriptor makes it span two packets. */
export function programMap(program: number, pid: number) {
  const body = Buffer.concat([
    shorts(program),
    hex('c10000'),
    shorts(pid, 200),
    Buffer.alloc(200),
    hex('24'),
    shorts(pid, 0, 0, 0),
  ]);
  return packetsOf(0x1000 + program, Buffer.concat([hex('0002'), shorts(body.length), body]), { next: 0 });
}

export const nullPacket = (isFlagged = false) =>
  Buffer.concat([hex(isFlagged ? '479fff10' : '471fff10'), Buffer.alloc(184, 0xff)]);
