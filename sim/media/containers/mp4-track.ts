import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import { faultOf, StreamError } from '../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../files/input-file.js';
import { frameRateOf, RATE_PROBE_PICTURES } from '../frame-rate.js';
import { NO_RECORD, parseDecoderRecord, readBounded, splitSample, type DecoderRecord } from './decoder-record.js';
import { codecName, noHevcError, type HevcTrack } from './hevc-track.js';
import { BoxReader, boxesIn, findBox, findBoxes, framingFault, type Box } from './mp4-boxes.js';
import { fragmentSamples, indexedSamples, type Sample } from './mp4-samples.js';

const VISUAL_SAMPLE_ENTRY_BYTES = 78;

/** Finds the first HEVC track of an MP4 or MOV file, or says what the file holds instead. */
export function openMp4Track(file: InputFile): HevcTrack {
  const moov = findBox(file, { body: 0, end: file.sizeBytes }, 'moov');
  const isFragmented = moov !== undefined && findBox(file, moov, 'mvex') !== undefined;
  const framing = (): StreamError | undefined => framingFault(file, isFragmented);
  if (!moov || moov.end > file.sizeBytes) throw framing() ?? noHevcError(file.name, []);

  const others: string[] = [];
  for (const trak of findBoxes(file, moov, 'trak')) {
    const needed = (...path: string[]): Box => {
      const box = findBox(file, trak, ...path);
      if (box) return box;
      throw new StreamError(`a track has no ${path[path.length - 1]} box`, trak.start);
    };
    const handler = findBox(file, trak, 'mdia', 'hdlr');
    if (!handler || file.read(handler.body + 8, 4).toString('latin1') !== 'vide') continue;
    const stsd = needed('mdia', 'minf', 'stbl', 'stsd');
    const entries = [...boxesIn(file, stsd.body + 8, stsd.end)];
    const records = entries.map((entry) => readRecord(file, entry));
    if (records.every((record) => !record)) {
      others.push(...entries.map(({ type }) => codecName(type)));
      continue;
    }
    const stbl = needed('mdia', 'minf', 'stbl');
    const trackId = new BoxReader(file, needed('tkhd')).skipDates().unsigned();
    const ticksPerSecond = new BoxReader(file, needed('mdia', 'mdhd')).skipDates().unsigned();
    const samples = function* (): Generator<Sample> {
      yield* indexedSamples(file, stbl);
      yield* fragmentSamples(file, moov, trackId);
    };
    return {
      frameRate: frameRateOf(firstTimes(samples()), ticksPerSecond),
      nalUnits: () => nalUnitsOf(file, samples(), records, framing),
    };
  }
  throw (others.length === 0 ? framing() : undefined) ?? noHevcError(file.name, others);
}

/** Undefined for an entry that is not HEVC. That of MV-HEVC has the further layers' parameter sets in lhvC. */
function readRecord(file: InputFile, entry: Box): DecoderRecord | undefined {
  const children = { body: entry.body + VISUAL_SAMPLE_ENTRY_BYTES, end: entry.end };
  const [base, layers] = (['hvcC', 'lhvC'] as const).map((type) => {
    const box = findBox(file, children, type);
    if (!box || box.end === box.body) return undefined;
    return parseDecoderRecord(type, readBounded(file, box.body, Math.min(box.end, entry.end)), box.body);
  });
  if (!base) return /^(hvc1|hev1)$/.test(entry.type) ? NO_RECORD : undefined;
  if (entry.type === 'encv') throw new StreamError('the video is encrypted', entry.start);
  return { ...base, parameterSets: [...base.parameterSets, ...(layers?.parameterSets ?? [])] };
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
    yield* splitSample(readBounded(file, byteOffset, byteOffset + sizeBytes), record, byteOffset);
    count++;
  }
  const fault = framing();
  if (fault) throw fault;
  if (count === 0) throw new StreamError('the HEVC track has no samples, or its index is damaged', 0);
}
