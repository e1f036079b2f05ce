import { AnnexBSplitter } from '../../codec/syntax/annex-b.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';
import type { RawNalUnit } from '../../codec/syntax/raw-nal-unit.js';
import { StreamError } from '../../codec/syntax/stream-error.js';
import type { InputFile } from '../files/input-file.js';
import { allowInterrupt } from '../files/interrupts.js';
import { UserError } from '../user-error.js';
import type { HevcTrack } from './containers/hevc-track.js';
import { openMatroskaTrack } from './containers/matroska-track.js';
import { openMp4Track } from './containers/mp4-track.js';
import { openTransportStream } from './containers/transport-stream.js';
import { identifyFile, type Container } from './file-kind.js';

/** An HEVC stream in a file or a pipe, in any container. */
export interface StreamSource {
  /** The path as it was given, or "standard input". */
  readonly name: string;
  /** The files of a split integral image. */
  readonly paths?: readonly string[];
  readonly container: Container;
  readonly sizeBytes: number;
  /** From the container's time stamps. */
  readonly frameRate?: DisplayInfo['frameRate'];
  /**
   * Every NAL unit in decoding order, from the start on each call. A unit's bytes stay valid, but may be a view into a
   * larger buffer. Damage to the container throws a StreamError after the units that lie before it.
   */
  nalUnits(): AsyncIterable<RawNalUnit>;
  /** Of the whole file, in hexadecimal. */
  sha256(): string;
  close(): void;
}

const TRACK_OPENERS: Record<Container, (file: InputFile) => HevcTrack> = {
  'annex-b': (file) => ({ nalUnits: () => byteStreamUnits(file) }),
  mp4: openMp4Track,
  mov: openMp4Track,
  matroska: openMatroskaTrack,
  'mpeg-ts': openTransportStream,
};

/** The stream in an open file, which the source then owns. A UserError says what it holds if that is not HEVC. */
export function streamInFile(file: InputFile): StreamSource {
  try {
    const { format: container, description } = identifyFile(file);
    if (container === undefined || container === 'y4m' || container === 'png') {
      const advice = container
        ? 'to encode it, name it under input.views in a config'
        : 'streams are read from Annex B, MP4, MOV, Matroska and MPEG-TS files';
      throw new UserError(`${file.name} is ${description}, not an HEVC stream; ${advice}`);
    }
    const track = TRACK_OPENERS[container](file);
    return {
      name: file.name,
      container,
      sizeBytes: file.sizeBytes,
      frameRate: track.frameRate,
      async *nalUnits() {
        for (const unit of track.nalUnits()) {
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
