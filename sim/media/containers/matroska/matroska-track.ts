import type { DisplayInfo } from '../../../../codec/syntax/display-info.js';
import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import { faultOf, StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { frameRateOf, RATE_PROBE_PICTURES, toFrameRate } from '../../frame-rate.js';
import { NO_RECORD, parseDecoderRecord, readBounded, splitSample } from '../decoder-record.js';
import { endOfBitstream, type HevcTrack, STRICT_EVENTS, type TrackEvents } from '../hevc-track.js';
import { chooseTrack, codecName, findTrack, HEVC, sequelNotice, type Video } from '../track-choice.js';
import { type Block, type Frame, frameDecoderOf, framesOf, readBlock } from './matroska-blocks.js';
import { childBytes, childNumber, childrenOf, type Element, Id, numberIn } from './matroska-elements.js';
import { areOrdered, entryNotices } from './matroska-notices.js';
import { nextSegment, segmentElements } from './matroska-segment.js';

const HEVC_CODEC_ID = 'V_MPEGH/ISO/HEVC';
const VIDEO_TRACK = 1;
const NANOSECONDS_A_SECOND = 1e9;
const DEFAULT_TICK_NANOSECONDS = 1e6;

interface MatroskaVideo extends Video {
  readonly segment: Element;
  readonly entry: Element;
  readonly trackNumber: number;
}

/** Opens an HEVC track of a Matroska file, through all its segments, or says what the file holds instead. */
export function openMatroskaTrack(file: InputFile, track?: number): HevcTrack {
  const first = nextSegment(file, 0, STRICT_EVENTS);
  const { video } = chooseTrack(file.name, first ? videosOf(file, first) : [], track);
  // What cannot be read is refused at once.
  frameDecoderOf(file, video.entry);
  const frameRate = measureFrameRate(file, video);
  return {
    frameRate,
    *nalUnits(events) {
      for (let segment = nextSegment(file, 0, events); segment;) {
        const isFirst = segment.start === video.segment.start;
        const choice = findTrack(videosOf(file, segment), track);
        if (!isFirst) {
          events.onNotice(
            sequelNotice(
              'Matroska segment',
              segment.start,
              choice && [frameRate, measureFrameRate(file, choice.video)],
            ),
          );
          yield endOfBitstream(segment.start);
        }
        for (const notice of choice?.notices ?? []) events.onNotice(notice);
        const end = choice ? yield* nalUnitsOf(file, choice.video, events) : endOf(file, segment, events);
        segment = nextSegment(file, end, events);
      }
    },
  };
}

function endOf(file: InputFile, segment: Element, events: TrackEvents): number {
  const elements = segmentElements(file, segment, events);
  for (let next = elements.next(); ; next = elements.next()) if (next.done) return next.value;
}

function findIn(file: InputFile, segment: Element, id: number): Element | undefined {
  for (const element of segmentElements(file, segment, STRICT_EVENTS)) if (element.id === id) return element;
  return undefined;
}

function videosOf(file: InputFile, segment: Element): MatroskaVideo[] {
  const tracks = findIn(file, segment, Id.TRACKS);
  return (tracks ? childrenOf(file, tracks, Id.TRACK_ENTRY) : [])
    .filter((entry) => childNumber(file, entry, Id.TRACK_TYPE) === VIDEO_TRACK)
    .map((entry) => {
      const [id] = childBytes(file, entry, Id.CODEC_ID).toString('latin1', 0, 64).split('\0');
      const trackNumber = childNumber(file, entry, Id.TRACK_NUMBER) ?? 0;
      const codec = id === HEVC_CODEC_ID ? HEVC : codecName(id);
      return { codec, label: `track number ${trackNumber} of the file`, segment, entry, trackNumber };
    });
}

function isBlock({ id }: Element): boolean {
  return id === Id.SIMPLE_BLOCK || id === Id.BLOCK_GROUP;
}

/** Those of one segment. Returns where it ended. */
function* nalUnitsOf(
  file: InputFile,
  { segment, entry, trackNumber }: MatroskaVideo,
  events: TrackEvents,
): Generator<RawNalUnit, number> {
  const hvcC = childrenOf(file, entry, Id.CODEC_PRIVATE).find(({ body, end }) => end > body);
  const record = hvcC ? parseDecoderRecord('hvcC', readBounded(file, hvcC.body, hvcC.end), hvcC.body) : NO_RECORD;
  const decodeFrame = frameDecoderOf(file, entry);
  // Damage to what is passed over anyway costs no picture.
  faultOf(() => entryNotices(file, entry).forEach((notice) => events.onNotice(notice)));
  yield* record.parameterSets;
  const elements = segmentElements(file, segment, events);
  let hasSamples = false;
  let next = elements.next();
  for (; !next.done; next = elements.next()) {
    const element = next.value;
    if (element.id === Id.CHAPTERS)
      faultOf(
        () =>
          areOrdered(file, element) &&
          events.onNotice('its ordered chapters are not applied: every picture is decoded'),
      );
    if (!isBlock(element)) continue;
    let frames: Frame[] = [];
    const fault = faultOf(() => {
      const block = readBlock(file, element);
      if (block.trackNumber === trackNumber) frames = framesOf(file, block).map(decodeFrame);
    });
    if (fault) events.onDamage(fault);
    for (const { bytes, byteOffset } of frames) yield* splitSample(bytes, record, byteOffset, events);
    hasSamples ||= frames.length > 0;
  }
  if (!hasSamples) events.onDamage(new StreamError('the HEVC track has no samples', entry.body));
  return next.value;
}

/** Time stamps are usually whole milliseconds, so the duration that the track states is the better figure where they bear it out. */
function measureFrameRate(file: InputFile, { segment, entry, trackNumber }: MatroskaVideo): DisplayInfo['frameRate'] {
  const blocks: Block[] = [];
  let [tickNanoseconds, clusterTicks] = [DEFAULT_TICK_NANOSECONDS, 0];
  // Damage is reported in its place, after the samples before it.
  faultOf(() => {
    const info = findIn(file, segment, Id.INFO);
    tickNanoseconds = (info && childNumber(file, info, Id.TIMESTAMP_SCALE)) ?? tickNanoseconds;
  });
  faultOf(() => {
    for (const element of segmentElements(file, segment, STRICT_EVENTS)) {
      if (element.id === Id.TIMESTAMP) clusterTicks = numberIn(file, element);
      const block = isBlock(element) ? readBlock(file, element) : undefined;
      if (block?.trackNumber !== trackNumber) continue;
      if (blocks.push({ ...block, ticks: clusterTicks + block.ticks }) === RATE_PROBE_PICTURES) break;
    }
  });
  const statedNanoseconds = childNumber(file, entry, Id.DEFAULT_DURATION) ?? Infinity;
  const stated = toFrameRate(NANOSECONDS_A_SECOND / statedNanoseconds);
  // Only the first frame of a lace has a time stamp.
  if (blocks.some(({ lacing }) => lacing !== 0)) return stated;
  const times = blocks.map(({ ticks }) => ticks).sort((a, b) => a - b);
  const measured = frameRateOf(times, NANOSECONDS_A_SECOND / tickNanoseconds);
  if (!measured) return undefined;
  const measuredNanoseconds = (NANOSECONDS_A_SECOND * measured.denominator) / measured.numerator;
  return Math.abs(statedNanoseconds - measuredNanoseconds) < tickNanoseconds ? stated : measured;
}
