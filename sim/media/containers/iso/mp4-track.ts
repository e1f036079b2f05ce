import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import { faultOf, StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { frameRateOf, RATE_PROBE_PICTURES } from '../../frame-rate.js';
import { type DecoderRecord, NO_RECORD, parseDecoderRecord, readBounded, splitSample } from '../decoder-record.js';
import type { HevcTrack, TrackEvents } from '../hevc-track.js';
import { codecName, HEVC, type Video, withNotices } from '../track-choice.js';
import { type Box, boxesIn, BoxReader, findBox, findBoxes, handlerOf, neededBox } from './mp4-boxes.js';
import { apertureNotice, editListNotice, matrixNotice, timescaleOf } from './mp4-notices.js';
import { fragmentSamples, indexedSamples, type Movie, type Sample } from './mp4-samples.js';

const VISUAL_SAMPLE_ENTRY_BYTES = 78;
const SAMPLE_ENTRY_SIZE_OFFSET = 24;
/** The handlers of tracks with pictures, in the order that they are numbered: video, image sequences, and auxiliary video. */
const HANDLERS = ['vide', 'pict', 'auxv'];

/** A track or an image of a file of ISO/IEC 14496-12. */
export interface IsoVideo extends Video {
  open(): HevcTrack;
}

/** The tracks of a movie that hold pictures. `framing` says what is wrong with the file as a whole. */
export function movieVideos(file: InputFile, movie: Movie, framing: () => StreamError | undefined): IsoVideo[] {
  const tracks = [...findBoxes(file, movie.moov, 'trak')].flatMap((trak) => {
    const handler = HANDLERS.indexOf(handlerOf(file, trak, 'mdia') ?? '');
    if (handler < 0) return [];
    const stsd = neededBox(file, trak, 'mdia', 'minf', 'stbl', 'stsd');
    const entries = [...boxesIn(file, stsd.body + 8, stsd.end)];
    if (entries.length === 0) return [];
    const trackId = new BoxReader(file, neededBox(file, trak, 'tkhd')).skipDates().unsigned();
    const isThumbnail = findBox(file, trak, 'tref', 'thmb') !== undefined;
    const role = isThumbnail ? ', thumbnails' : HANDLERS[handler] === 'auxv' ? ', auxiliary, such as alpha' : '';
    const video: IsoVideo = {
      codec: entries.some((entry) => isHevc(file, entry)) ? HEVC : codecName(entries[0].type),
      label: `track ID ${trackId}${role}`,
      open: () => openTrack(file, { movie, trak, trackId, entries }, framing),
    };
    return [{ video, rank: isThumbnail ? HANDLERS.length : handler }];
  });
  return tracks.sort((a, b) => a.rank - b.rank).map(({ video }) => video);
}

function childOfEntry(file: InputFile, entry: Box, type: string): Box | undefined {
  const box = findBox(file, { body: entry.body + VISUAL_SAMPLE_ENTRY_BYTES, end: entry.end }, type);
  return box && box.end > box.body ? { ...box, end: Math.min(box.end, entry.end) } : undefined;
}

function isHevc(file: InputFile, entry: Box): boolean {
  return /^(hvc1|hev1)$/.test(entry.type) || childOfEntry(file, entry, 'hvcC') !== undefined;
}

/** Undefined for an entry that is not HEVC. That of MV-HEVC has the further layers' parameter sets in lhvC. */
function readRecord(file: InputFile, entry: Box): DecoderRecord | undefined {
  const [base, layers] = (['hvcC', 'lhvC'] as const).map((type) => {
    const box = childOfEntry(file, entry, type);
    return box && parseDecoderRecord(type, readBounded(file, box.body, box.end), box.body);
  });
  if (!base) return isHevc(file, entry) ? NO_RECORD : undefined;
  if (entry.type === 'encv') throw new StreamError('the video is encrypted', entry.start);
  return { ...base, parameterSets: [...base.parameterSets, ...(layers?.parameterSets ?? [])] };
}

function entryNotice(file: InputFile, entry: Box): string | undefined {
  const clap = childOfEntry(file, entry, 'clap');
  const size = new BoxReader(file, entry, false).skip(SAMPLE_ENTRY_SIZE_OFFSET);
  return clap && apertureNotice(file, clap, { width: size.unsigned(2), height: size.unsigned(2) });
}

function openTrack(
  file: InputFile,
  { movie, trak, trackId, entries }: { movie: Movie; trak: Box; trackId: number; entries: readonly Box[] },
  framing: () => StreamError | undefined,
): HevcTrack {
  const records = entries.map((entry) => readRecord(file, entry));
  const stbl = neededBox(file, trak, 'mdia', 'minf', 'stbl');
  const samples = function* (): Generator<Sample> {
    yield* indexedSamples(file, movie, stbl);
    yield* fragmentSamples(file, movie, trackId);
  };
  const notices: string[] = [];
  for (const find of [
    () => editListNotice(file, movie.moov, trak, samples()),
    () => matrixNotice(file, trak),
    () => entryNotice(file, entries[0]),
  ]) {
    // Damage to what is passed over anyway costs no picture, and damage to the index is reported in its place.
    faultOf(() => notices.push(...[find()].filter((notice) => notice !== undefined)));
  }
  return withNotices(
    {
      frameRate: frameRateOf(firstTimes(samples()), timescaleOf(file, neededBox(file, trak, 'mdia', 'mdhd'))),
      nalUnits: (events) => nalUnitsOf(file, samples(), records, framing, events),
    },
    notices,
  );
}

function firstTimes(samples: Iterable<Sample>): number[] {
  const times: number[] = [];
  let ticks = 0;
  // Damage is reported in its place, after the samples before it.
  faultOf(() => {
    for (const { durationTicks } of samples) {
      if (times.push(ticks) === RATE_PROBE_PICTURES) break;
      ticks += durationTicks;
    }
  });
  return times;
}

function* nalUnitsOf(
  file: InputFile,
  samples: Iterable<Sample>,
  records: readonly (DecoderRecord | undefined)[],
  framing: () => StreamError | undefined,
  events: TrackEvents,
): Generator<RawNalUnit> {
  let current: DecoderRecord | undefined;
  let count = 0;
  for (const { byteOffset, sizeBytes, description } of samples) {
    if (byteOffset < 0 || byteOffset + sizeBytes > file.sizeBytes) {
      throw framing() ?? new StreamError(`the index places sample ${count} outside the file`, file.sizeBytes);
    }
    const record = records[records.length === 1 ? 0 : description - 1];
    if (!record) throw new StreamError('a sample is not described as HEVC', byteOffset);
    if (record !== current) yield* record.parameterSets;
    current = record;
    yield* splitSample(readBounded(file, byteOffset, byteOffset + sizeBytes), record, byteOffset, events);
    count++;
  }
  if (count === 0) throw framing() ?? new StreamError('the HEVC track has no samples, or its index is damaged', 0);
}
