import { AnnexBSplitter } from '../../../codec/syntax/annex-b.js';
import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../files/input-file.js';
import { CodecProbe } from '../byte-stream-codec.js';
import { frameRateOf, RATE_PROBE_PICTURES } from '../frame-rate.js';
import { noHevcError, type HevcTrack } from './hevc-track.js';
import { transportPackets, type TransportPacket } from './transport-packets.js';

const PROBE_BYTES = 16 * 2 ** 20;
const TICKS_A_SECOND = 90_000;
const PES_HEADER_BYTES = 9;

/** Takes the PES headers (H.222.0, 2.4.3.6) off the packets of one PID. */
class PesReader {
  private headerBytesLeft = 0;

  /** The packet's bytes of elementary stream. */
  read({ payload, startsUnit }: TransportPacket): Buffer {
    if (startsUnit) this.headerBytesLeft = PES_HEADER_BYTES + (payload.at(8) ?? 0);
    const skipped = Math.min(this.headerBytesLeft, payload.length);
    this.headerBytesLeft -= skipped;
    return payload.subarray(skipped);
  }
}

/** Finds the HEVC video with the lowest PID, by its content. */
export function openTransportStream(file: InputFile): HevcTrack {
  const videos = new Map<number, { pes: PesReader; probe: CodecProbe; times: number[] }>();
  let fault: StreamError | undefined;
  try {
    for (const packet of transportPackets(file)) {
      if (packet.isScrambled) fault ??= new StreamError('the stream is scrambled', packet.payloadOffset);
      if (startsVideo(packet) && !videos.has(packet.pid)) {
        videos.set(packet.pid, { pes: new PesReader(), probe: new CodecProbe(), times: [] });
      }
      const video = videos.get(packet.pid);
      if (!video) continue;
      video.probe.push(video.pes.read(packet));
      if (startsVideo(packet) && video.times.length < RATE_PROBE_PICTURES)
        video.times.push(...decodingTime(packet.payload));
      if (packet.payloadOffset > PROBE_BYTES && video.probe.hasEnough) break;
    }
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    fault = error;
  }
  const found = [...videos]
    .map(([pid, { probe, times }]) => ({ pid, times, codec: probe.verdict() ?? 'unknown' }))
    .sort((a, b) => a.pid - b.pid);
  const hevc = found.find(({ codec }) => codec === 'HEVC');
  if (hevc) return { frameRate: frameRateOf(hevc.times, TICKS_A_SECOND), nalUnits: () => nalUnitsOf(file, hevc.pid) };
  if (fault && found.length === 0) throw fault;
  throw noHevcError(
    file.name,
    found.map(({ codec }) => codec),
  );
}

function* nalUnitsOf(file: InputFile, pid: number): Generator<RawNalUnit> {
  const splitter = new AnnexBSplitter();
  const pes = new PesReader();
  /** Where the bytes that the splitter still holds lie in the file. */
  let pieces: { streamOffset: number; fileOffset: number }[] = [];
  function* placed(units: Iterable<RawNalUnit>): Generator<RawNalUnit> {
    for (const { bytes, byteOffset } of units) {
      pieces = pieces.slice(pieces.findLastIndex((piece) => piece.streamOffset <= byteOffset));
      yield { bytes, byteOffset: pieces[0].fileOffset + byteOffset - pieces[0].streamOffset };
    }
  }

  let streamOffset = 0;
  let previous: TransportPacket | undefined;
  try {
    for (const packet of transportPackets(file)) {
      if (packet.pid !== pid || !(previous ?? startsVideo(packet))) continue;
      // A packet may be sent twice (2.4.3.3).
      if (packet.counter === previous?.counter && packet.payload.equals(previous.payload)) continue;
      const cause = packetFault(packet, previous);
      if (cause) throw new StreamError(cause, packet.payloadOffset);
      previous = packet;
      const data = pes.read(packet);
      pieces.push({ streamOffset, fileOffset: packet.payloadOffset + packet.payload.length - data.length });
      streamOffset += data.length;
      yield* placed(splitter.push(data));
    }
  } catch (error) {
    if (previous?.isPadded) yield* placed(splitter.end());
    throw error;
  }
  yield* placed(splitter.end());
}

function packetFault(packet: TransportPacket, previous?: TransportPacket): string | undefined {
  if (packet.hasErrors) return 'a video packet is marked as received with errors';
  if (packet.isScrambled) return 'the video is scrambled';
  if (packet.startsUnit) return startsVideo(packet) ? undefined : 'a PES header is damaged';
  // Files joined end to end restart their counters at a PES packet, so a jump counts only inside one.
  const follows = !previous || packet.isDiscontinuous || packet.counter === (previous.counter + 1) % 16;
  return follows ? undefined : 'video packets are missing (the continuity counter jumps)';
}

function startsVideo({ startsUnit, payload }: TransportPacket): boolean {
  return startsUnit && payload.length >= PES_HEADER_BYTES && payload.readUInt32BE(0) >>> 4 === 0x1e;
}

/** The low 30 bits of the DTS, or of the PTS where they are equal; none if the header has neither. */
function decodingTime(header: Buffer): number[] {
  const at = header[7] & 0x40 ? 15 : 10;
  if (!(header[7] & 0x80) || at + 4 > header.length) return [];
  return [((header.readUInt16BE(at) >> 1) << 15) | (header.readUInt16BE(at + 2) >> 1)];
}
