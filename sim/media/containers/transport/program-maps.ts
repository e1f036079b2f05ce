import type { TransportPacket } from './transport-packets.js';

const PROGRAM_MAP_TABLE = 2;
const SECTION_HEAD_BYTES = 12;
const CRC_BYTES = 4;
const HEVC_STREAM_TYPE = 0x24;

/** Learns which program each PID belongs to (H.222.0, 2.4.4.9). Videos are known by their content, so it checks little. */
export class ProgramMaps {
  promisesHevc = false;
  private readonly programs = new Map<number, number>();
  /** By PID, a program map that is still arriving. */
  private readonly sections = new Map<number, Buffer>();

  programOf(pid: number): number | undefined {
    return this.programs.get(pid);
  }

  push({ pid, startsUnit, payload }: TransportPacket): void {
    const earlier = this.sections.get(pid);
    const section = startsUnit ? payload.subarray(1 + payload[0]) : earlier && Buffer.concat([earlier, payload]);
    this.sections.delete(pid);
    if (section?.[0] !== PROGRAM_MAP_TABLE) return;
    const length = section.length < SECTION_HEAD_BYTES ? Infinity : 3 + lengthAt(section, 1);
    if (section.length < length) this.sections.set(pid, section);
    else this.read(section, length - CRC_BYTES);
  }

  private read(section: Buffer, end: number): void {
    for (let at = SECTION_HEAD_BYTES + lengthAt(section, 10); at + 5 <= end; at += 5 + lengthAt(section, at + 3)) {
      const pid = section.readUInt16BE(at + 1) & 0x1fff;
      this.promisesHevc ||= section[at] === HEVC_STREAM_TYPE;
      if (!this.programs.has(pid)) this.programs.set(pid, section.readUInt16BE(3));
    }
  }
}

function lengthAt(section: Buffer, at: number): number {
  return section.readUInt16BE(at) & 0xfff;
}
