import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { countOf } from '../../../terminal/notice.js';
import { CodecProbe } from '../../byte-stream-codec.js';
import { frameRateOf, RATE_PROBE_PICTURES } from '../../frame-rate.js';
import type { HevcTrack, TrackEvents } from '../hevc-track.js';
import { chooseTrack, HEVC, type Video, withNotices } from '../track-choice.js';
import { decodingTime, PesReader, startsVideo } from './pes.js';
import { ProgramMaps } from './program-maps.js';
import {
  bytesBefore,
  findPacketGrid,
  type PacketGrid,
  type TransportPacket,
  transportPackets,
} from './transport-packets.js';
import { VideoReader } from './video-reader.js';

const PROBE_BYTES = 16 * 2 ** 20;
const TICKS_A_SECOND = 90_000;

/** What the first packets of one PID show. */
class VideoProbe {
  readonly times: number[] = [];
  /** Its codec, once enough of it has come. */
  known: string | undefined;
  private readonly pes = new PesReader();
  private readonly probe = new CodecProbe();

  constructor(
    readonly pid: number,
    /** Those that start past the probe's usual end are numbered last, as they come. */
    readonly rank: number,
  ) {}

  push(packet: TransportPacket): void {
    if (startsVideo(packet) && this.times.length < RATE_PROBE_PICTURES)
      this.times.push(...decodingTime(packet.payload));
    if (this.known !== undefined) return;
    this.probe.push(this.pes.read(packet));
    if (this.probe.hasEnough) this.finish();
  }

  finish(): string {
    return (this.known ??= this.probe.verdict() ?? 'unknown');
  }
}

interface TransportVideo extends Video {
  readonly pid: number;
  readonly times: readonly number[];
}

/** The videos by their content, lowest PID first. It reads on while the wanted one may yet start. */
function findVideos(file: InputFile, grid: PacketGrid, track: number): TransportVideo[] {
  const probes = new Map<number, VideoProbe>();
  const programs = new ProgramMaps();
  let fault: StreamError | undefined;
  for (const packet of transportPackets(file, grid)) {
    if (packet instanceof StreamError) fault ??= packet;
    if (packet instanceof StreamError || packet.hasErrors) continue;
    const { pid, payloadOffset } = packet;
    if (packet.isScrambled) fault ??= new StreamError('the stream is scrambled', payloadOffset);
    const isLate = payloadOffset > grid.start + PROBE_BYTES;
    if (startsVideo(packet) && !probes.has(pid)) probes.set(pid, new VideoProbe(pid, isLate ? payloadOffset : pid));
    const probe = probes.get(pid);
    if (probe) probe.push(packet);
    else programs.push(packet);
    if (!isLate || probe?.known === undefined || !packet.startsUnit) continue;
    const found = [...probes.values()].filter(({ known }) => known === HEVC).length;
    if (found > track || (found === 0 && !programs.promisesHevc)) break;
  }
  if (fault && probes.size === 0) throw fault;
  return [...probes.values()]
    .sort((a, b) => a.rank - b.rank)
    .map((probe) => {
      const { pid, times } = probe;
      const program = programs.programOf(pid);
      return {
        pid,
        times,
        codec: probe.finish(),
        label: `${program === undefined ? '' : `program ${program}, `}PID ${pid}`,
      };
    });
}

/** Opens an HEVC video of a transport stream, or says what the file holds instead. */
export function openTransportStream(file: InputFile, track?: number): HevcTrack {
  const grid = findPacketGrid(file);
  if (!grid) throw new StreamError('it has no transport packets', 0);
  const videos = findVideos(file, grid, track ?? 0);
  const { video, notices } = chooseTrack(file.name, videos, track);
  const skipped = bytesBefore(grid);
  return withNotices(
    {
      frameRate: frameRateOf(video.times, TICKS_A_SECOND),
      nalUnits: (events) => nalUnitsOf(transportPackets(file, grid), video.pid, videos, events),
    },
    [...(skipped > 0 ? [`skipped ${countOf(skipped, 'byte')} before the first transport packet`] : []), ...notices],
  );
}

function* nalUnitsOf(
  packets: Iterable<TransportPacket | StreamError>,
  pid: number,
  videos: readonly TransportVideo[],
  events: TrackEvents,
): Generator<RawNalUnit> {
  const reader = new VideoReader(events);
  const knownPids = new Set(videos.map((video) => video.pid));
  let hasFlagged = false;
  for (const packet of packets) {
    if (packet instanceof StreamError) {
      yield* reader.breakOff(packet);
    } else if (packet.pid === pid) {
      yield* reader.push(packet);
    } else if (packet.hasErrors) {
      reader.doubt();
      if (!hasFlagged)
        events.onNotice(
          `skipped the packets outside the video that are marked as received with errors, from byte ${packet.payloadOffset}`,
        );
      hasFlagged = true;
    } else if (startsVideo(packet) && !knownPids.has(packet.pid)) {
      knownPids.add(packet.pid);
      events.onNotice(
        `a further video (PID ${packet.pid}) starts at byte ${packet.payloadOffset}, and is not read; --track counts it last`,
      );
    }
  }
  yield* reader.end();
}
