import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import { faultOf, StreamError } from '../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../files/input-file.js';
import { frameRateOf, RATE_PROBE_PICTURES, toFrameRate } from '../frame-rate.js';
import { NO_RECORD, parseDecoderRecord, readBounded, splitSample } from './decoder-record.js';
import { codecName, noHevcError, type HevcTrack } from './hevc-track.js';
import {
  childNumber,
  childrenOf,
  Id,
  numberIn,
  segmentElements,
  vintLength,
  vintValue,
  type Element,
} from './matroska-elements.js';

const HEVC_CODEC_ID = 'V_MPEGH/ISO/HEVC';
const VIDEO_TRACK = 1;
const HEADER_STRIPPING = 3;
const LACING_FLAGS = 6;
const NANOSECONDS_A_SECOND = 1e9;
const DEFAULT_TICK_NANOSECONDS = 1e6;

/** The frame of a block, by its file offsets. */
interface Frame {
  readonly start: number;
  readonly end: number;
  readonly ticks: number;
}

/** Finds the first HEVC track of a Matroska file, or says what the file holds instead. */
export function openMatroskaTrack(file: InputFile): HevcTrack {
  const others: string[] = [];
  const tracks = findOuter(file, Id.TRACKS);
  for (const entry of tracks ? childrenOf(file, tracks, Id.TRACK_ENTRY) : []) {
    if (childNumber(file, entry, Id.TRACK_TYPE) !== VIDEO_TRACK) continue;
    const [codec] = childBytes(file, entry, Id.CODEC_ID).toString('latin1', 0, 64).split('\0');
    if (codec !== HEVC_CODEC_ID) {
      others.push(codecName(codec));
      continue;
    }
    const trackNumber = childNumber(file, entry, Id.TRACK_NUMBER) ?? 0;
    const hvcC = childrenOf(file, entry, Id.CODEC_PRIVATE).find(({ body, end }) => end > body);
    const record = hvcC ? parseDecoderRecord('hvcC', readBounded(file, hvcC.body, hvcC.end), hvcC.body) : NO_RECORD;
    const stripped = strippedBytes(file, entry);
    return {
      frameRate: measureFrameRate(file, entry, trackNumber),
      *nalUnits(): Generator<RawNalUnit> {
        yield* record.parameterSets;
        let count = 0;
        for (const { start, end } of framesOf(file, trackNumber)) {
          const bytes = readBounded(file, start, end);
          const sample = stripped.length > 0 ? Buffer.concat([stripped, bytes]) : bytes;
          yield* splitSample(sample, record, start - stripped.length);
          count++;
        }
        if (count === 0) throw new StreamError('the HEVC track has no samples', entry.body);
      },
    };
  }
  throw noHevcError(file.name, others);
}

function findOuter(file: InputFile, id: number): Element | undefined {
  for (const element of segmentElements(file)) if (element.id === id) return element;
  return undefined;
}

function childBytes(file: InputFile, parent: Element, id: number): Buffer {
  const { body = 0, end = 0 } = childrenOf(file, parent, id).at(0) ?? {};
  return readBounded(file, body, end);
}

/** The bytes that the muxer took off the start of every frame. */
function strippedBytes(file: InputFile, entry: Element): Buffer {
  const encodings = childrenOf(file, entry, Id.CONTENT_ENCODINGS).flatMap((list) =>
    childrenOf(file, list, Id.CONTENT_ENCODING),
  );
  if (encodings.length === 0) return Buffer.alloc(0);
  const [encoding] = encodings;
  const compression = childrenOf(file, encoding, Id.CONTENT_COMPRESSION).at(0);
  const isOfFrames = encodings.length === 1 && (childNumber(file, encoding, Id.CONTENT_ENCODING_SCOPE) ?? 1) === 1;
  if (compression && isOfFrames && childNumber(file, compression, Id.CONTENT_COMP_ALGO) === HEADER_STRIPPING) {
    return childBytes(file, compression, Id.CONTENT_COMP_SETTINGS);
  }
  const cause = compression ? 'compressed a second time; remux it, as with ffmpeg -c copy' : 'encrypted';
  throw new StreamError(`the video is ${cause}`, encoding.body);
}

function* framesOf(file: InputFile, trackNumber: number): Generator<Frame> {
  let clusterTicks = 0;
  for (const element of segmentElements(file)) {
    if (element.id === Id.TIMESTAMP) clusterTicks = numberIn(file, element);
    if (element.id !== Id.SIMPLE_BLOCK && element.id !== Id.BLOCK_GROUP) continue;
    const block = element.id === Id.SIMPLE_BLOCK ? element : childrenOf(file, element, Id.BLOCK).at(0);
    if (!block) throw new StreamError('a Matroska block group has no block', element.body);
    // The track's number, a time stamp of 16 bits, and flags (RFC 9559, 10.1).
    const header = file.read(block.body, Math.min(11, block.end - block.body));
    const numberBytes = vintLength(header[0]);
    if (numberBytes + 3 > header.length) throw new StreamError('a Matroska block is damaged', block.body);
    if (vintValue(header.subarray(0, numberBytes)) !== trackNumber) continue;
    if (header[numberBytes + 2] & LACING_FLAGS) {
      throw new StreamError('a block laces several pictures; remux the file, as with ffmpeg -c copy', block.body);
    }
    yield {
      start: block.body + numberBytes + 3,
      end: block.end,
      ticks: clusterTicks + header.readInt16BE(numberBytes),
    };
  }
}

/** Time stamps are usually whole milliseconds, so the duration that the track states is the better figure where they bear it out. */
function measureFrameRate(file: InputFile, entry: Element, trackNumber: number): DisplayInfo['frameRate'] {
  const times: number[] = [];
  let tickNanoseconds = DEFAULT_TICK_NANOSECONDS;
  // Damage is reported in its place, after the samples before it.
  faultOf(() => {
    const info = findOuter(file, Id.INFO);
    tickNanoseconds = (info && childNumber(file, info, Id.TIMESTAMP_SCALE)) ?? tickNanoseconds;
    for (const { ticks } of framesOf(file, trackNumber)) if (times.push(ticks) === RATE_PROBE_PICTURES) break;
  });
  times.sort((a, b) => a - b);
  const measured = frameRateOf(times, NANOSECONDS_A_SECOND / tickNanoseconds);
  if (!measured) return undefined;
  const statedNanoseconds = childNumber(file, entry, Id.DEFAULT_DURATION) ?? Infinity;
  const measuredNanoseconds = (NANOSECONDS_A_SECOND * measured.denominator) / measured.numerator;
  const isBorneOut = Math.abs(statedNanoseconds - measuredNanoseconds) < tickNanoseconds;
  return isBorneOut ? toFrameRate(NANOSECONDS_A_SECOND / statedNanoseconds) : measured;
}
