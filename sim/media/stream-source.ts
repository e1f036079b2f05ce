import { AnnexBSplitter } from '../../codec/syntax/annex-b.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';
import type { RawNalUnit } from '../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../codec/syntax/stream-error.js';
import type { InputFile } from '../files/input-file.js';
import { allowInterrupt } from '../files/interrupts.js';
import { UserError } from '../user-error.js';
import { type HevcTrack, STRICT_EVENTS, type TrackEvents } from './containers/hevc-track.js';
import { openIsoFile } from './containers/iso/iso-file.js';
import { openMatroskaTrack } from './containers/matroska/matroska-track.js';
import { chooseTrack, HEVC } from './containers/track-choice.js';
import { openTransportStream } from './containers/transport/transport-stream.js';
import { ffmpegCommand } from './ffmpeg-command.js';
import { type Container, identifyFile } from './file-kind.js';

/** How a stream is read: the keys of a config's `input`. */
export interface StreamOptions {
  /** Among the file's HEVC tracks, from 0. If it is not given, any others get a notice. */
  readonly track?: number;
  readonly keepGoing?: boolean;
}

/** An HEVC stream in a file or a pipe, in any container. */
export interface StreamSource extends Pick<HevcTrack, 'colour' | 'grid'> {
  /** The path as it was given, or "standard input". */
  readonly name: string;
  /** The files of a split integral image. */
  readonly paths?: readonly string[];
  readonly container: Container;
  readonly sizeBytes: number;
  /** From the container's time stamps. */
  readonly frameRate?: DisplayInfo['frameRate'];
  /** Whether its readers go on after damage. */
  readonly keepsGoing?: boolean;
  /**
   * Every NAL unit in decoding order, from the start on each call. A unit's bytes stay valid, but may be a view into a
   * larger buffer. Unless `events` takes it, damage to the container throws a StreamError after the units before it.
   */
  nalUnits(events?: TrackEvents): AsyncIterable<RawNalUnit>;
  /** Of the whole file, in hexadecimal. */
  sha256(): string;
  close(): void;
}

const ADVICE = {
  'any-video': 'extract',
  'other-pictures': 'transcode',
} as const;

function openByteStream(file: InputFile, track?: number): HevcTrack {
  chooseTrack(file.name, [{ codec: HEVC, label: 'a raw stream' }], track);
  return { nalUnits: () => byteStreamUnits(file) };
}

const TRACK_OPENERS: Record<Container, (file: InputFile, track?: number) => HevcTrack> = {
  'annex-b': openByteStream,
  mp4: openIsoFile,
  mov: openIsoFile,
  heif: openIsoFile,
  matroska: openMatroskaTrack,
  'mpeg-ts': openTransportStream,
};

/** The stream in an open file, which the source then owns. A UserError says what it holds if that is not HEVC. */
export function streamInFile(file: InputFile, options: StreamOptions = {}): StreamSource {
  try {
    const { format: container, description, holds } = identifyFile(file);
    if (container === undefined || container === 'y4m' || container === 'png') {
      const advice = container
        ? 'to encode it, name it under input.views in a config'
        : 'streams are read from Annex B, MP4, MOV, Matroska, MPEG-TS and HEIF files';
      const command = holds ? `; ${ffmpegCommand(file.name, ADVICE[holds])}` : '';
      throw new UserError(`${file.name} is ${description}, not an HEVC stream; ${advice}${command}`);
    }
    const track = TRACK_OPENERS[container](file, options.track);
    return {
      name: file.name,
      container,
      sizeBytes: file.sizeBytes,
      frameRate: track.frameRate,
      colour: track.colour,
      grid: track.grid,
      keepsGoing: options.keepGoing,
      async *nalUnits(events = STRICT_EVENTS) {
        for (const unit of track.nalUnits(events)) {
          yield unit;
          await allowInterrupt();
        }
      },
      sha256: () => file.sha256(),
      close: () => file.close(),
    };
  } catch (error) {
    file.close();
    if (!(error instanceof StreamError)) throw error;
    throw new UserError(`${file.name}, byte ${error.byteOffset ?? 0}: ${error.message}`);
  }
}

/** The NAL units of an Annex B file. */
export function* byteStreamUnits(file: InputFile): Generator<RawNalUnit> {
  const splitter = new AnnexBSplitter();
  for (const chunk of file.chunks()) yield* splitter.push(chunk);
  yield* splitter.end();
}
