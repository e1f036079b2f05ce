import { AnnexBSplitter } from '../../../../codec/syntax/annex-b.js';
import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { TrackEvents } from '../hevc-track.js';
import { PesReader, startsVideo } from './pes.js';
import type { TransportPacket } from './transport-packets.js';

/** Turns the packets of one video PID into NAL units. After damage it starts anew at the next PES packet. */
export class VideoReader {
  private readonly pes = new PesReader();
  private splitter = new AnnexBSplitter();
  /** Where the bytes that the splitter still holds lie in the file. */
  private pieces: { streamOffset: number; fileOffset: number }[] = [];
  private streamOffset = 0;
  private previous: TransportPacket | undefined;
  private hasSeenPacket = false;
  /** Whether a flagged packet, whose PID may be wrong, has come since `previous`. */
  private isInDoubt = false;

  constructor(private readonly events: TrackEvents) {}

  *push(packet: TransportPacket): Generator<RawNalUnit> {
    const { previous } = this;
    // A packet may be sent twice (2.4.3.3).
    if (packet.counter === previous?.counter && packet.payload.equals(previous.payload)) return;
    const cause = previous && this.faultOf(packet, previous);
    if (cause) yield* this.breakOff(new StreamError(cause, packet.payloadOffset));
    const isFirst = !this.hasSeenPacket;
    this.hasSeenPacket = true;
    if (!this.previous && (packet.hasErrors || packet.isScrambled || !startsVideo(packet))) {
      if (isFirst)
        this.events.onNotice(
          `the video starts at byte ${packet.payloadOffset} with part of a picture, which is skipped`,
        );
      return;
    }
    this.previous = packet;
    this.isInDoubt = false;
    const data = this.pes.read(packet);
    this.pieces.push({
      streamOffset: this.streamOffset,
      fileOffset: packet.payloadOffset + packet.payload.length - data.length,
    });
    this.streamOffset += data.length;
    yield* this.placed(this.splitter.push(data));
  }

  /** Hears of a flagged packet that names another PID. */
  doubt(): void {
    this.isInDoubt = true;
  }

  /** The unit that is being gathered is whole only if its PES packet has ended. */
  *breakOff(fault: StreamError): Generator<RawNalUnit> {
    if (this.previous?.isPadded) yield* this.end();
    this.events.onDamage(fault);
    this.splitter = new AnnexBSplitter();
    this.pieces = [];
    this.streamOffset = 0;
    this.previous = undefined;
  }

  *end(): Generator<RawNalUnit> {
    yield* this.placed(this.splitter.end());
  }

  private faultOf(packet: TransportPacket, previous: TransportPacket): string | undefined {
    if (packet.hasErrors) return 'a video packet is marked as received with errors';
    if (packet.isScrambled) return 'the video is scrambled';
    if (packet.startsUnit && !startsVideo(packet)) return 'a PES header is damaged';
    if (packet.isDiscontinuous || packet.counter === (previous.counter + 1) % 16) return undefined;
    if (!packet.startsUnit || this.isInDoubt) return 'video packets are missing (the continuity counter jumps)';
    // Files joined end to end restart their counters at a PES packet.
    this.events.onNotice(
      `byte ${packet.payloadOffset}: the continuity counter jumps between two pictures, so files were joined or packets lost`,
    );
    return undefined;
  }

  private *placed(units: Iterable<RawNalUnit>): Generator<RawNalUnit> {
    for (const { bytes, byteOffset } of units) {
      this.pieces = this.pieces.slice(this.pieces.findLastIndex((piece) => piece.streamOffset <= byteOffset));
      const [{ fileOffset, streamOffset }] = this.pieces;
      yield { bytes, byteOffset: fileOffset + byteOffset - streamOffset };
    }
  }
}
