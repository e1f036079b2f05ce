import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { type Box, boxesIn, BoxReader, findBox, findBoxes } from './mp4-boxes.js';

/** What a sample has, or takes from its fragment or track. */
interface SampleTraits {
  /** Its entry in the stsd box, from 1. */
  readonly description: number;
  readonly durationTicks: number;
  readonly sizeBytes: number;
}

/** Where an access unit lies, and how it is described. */
export interface Sample extends SampleTraits {
  readonly byteOffset: number;
  /** When it is shown, on the track's own clock. */
  readonly compositionTicks: number;
}

/** A moov box, in the part of the file that it describes. There are several where files were joined end to end. */
export interface Movie {
  readonly moov: Box;
  /** What its offsets count from. */
  readonly origin: number;
  readonly end: number;
}

/** The optional fields of a tfhd and a trun box (ISO/IEC 14496-12, 8.8.7 and 8.8.8). */
const TFHD = { baseOffset: 1, description: 2, duration: 8, size: 0x10, baseIsMoof: 0x20000 };
const TRUN = { dataOffset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, timeOffset: 0x800 };

/** The samples that a track's tables list, chunk by chunk (8.7). */
export function* indexedSamples(file: InputFile, { origin }: Movie, stbl: Box): Generator<Sample> {
  const table = (...types: string[]): BoxReader => {
    const box = types.map((type) => findBox(file, stbl, type)).find((found) => found !== undefined);
    if (!box) throw new StreamError(`the track's index has no ${types[0]} box`, stbl.start);
    return new BoxReader(file, box);
  };
  // A fragmented file may leave its empty tables out.
  if (!findBox(file, stbl, 'stsz') && !findBox(file, stbl, 'stz2')) return;
  const { count, nextSize } = readSizes(table('stsz', 'stz2'));
  if (count === 0) return;
  const [chunks, runs] = [table('stco', 'co64'), table('stsc')];
  const [durations, timeOffsets] = ['stts', 'ctts'].map((type) => {
    const box = findBox(file, stbl, type);
    return box && readTimeRuns(new BoxReader(file, box));
  });
  let decodingTicks = 0;

  let runsLeft = runs.unsigned();
  const nextRunStart = (): number => (runsLeft-- > 0 ? runs.unsigned() : Infinity);
  let [runStart, samplesPerChunk, description, done] = [nextRunStart(), 0, 1, 0];
  for (let chunk = 1, chunkCount = chunks.unsigned(); chunk <= chunkCount && done < count; chunk++) {
    while (runStart <= chunk)
      [samplesPerChunk, description, runStart] = [runs.unsigned(), runs.unsigned(), nextRunStart()];
    let byteOffset = origin + chunks.unsigned(chunks.box.type === 'co64' ? 8 : 4);
    for (const end = Math.min(count, done + samplesPerChunk); done < end; done++) {
      const sizeBytes = nextSize();
      const durationTicks = durations?.next().value ?? 0;
      const compositionTicks = decodingTicks + ((timeOffsets?.next().value ?? 0) | 0);
      yield { byteOffset, sizeBytes, description, durationTicks, compositionTicks };
      decodingTicks += durationTicks;
      byteOffset += sizeBytes;
    }
  }
  if (done < count) throw new StreamError(`the index places only ${done} of its ${count} samples`, runs.box.start);
}

function readSizes(sizes: BoxReader): { count: number; nextSize: () => number } {
  const [field, count] = [sizes.unsigned(), sizes.unsigned()];
  if (sizes.box.type === 'stsz') return { count, nextSize: () => field || sizes.unsigned() };
  // The format also allows 4 bits, which are too few for a picture's size.
  if (field !== 8 && field !== 16) throw new StreamError(`the stz2 box has sizes of ${field} bits`, sizes.box.start);
  return { count, nextSize: () => sizes.unsigned(field / 8) };
}

function* readTimeRuns(table: BoxReader): Generator<number, undefined> {
  for (let runs = table.unsigned(); runs > 0; runs--) {
    const [count, ticks] = [table.unsigned(), table.unsigned()];
    for (let sample = 0; sample < count; sample++) yield ticks;
  }
}

/** The samples of one track in the fragments that follow the moov box (8.8). */
export function* fragmentSamples(file: InputFile, { moov, origin, end }: Movie, trackId: number): Generator<Sample> {
  let decodingTicks = 0;
  const defaults = new Map<number, SampleTraits>();
  for (const box of findBoxes(file, moov, 'mvex', 'trex')) {
    const trex = new BoxReader(file, box);
    const [id, description, durationTicks, sizeBytes] = Array.from({ length: 4 }, () => trex.unsigned());
    defaults.set(id, { description, durationTicks, sizeBytes });
  }
  if (defaults.size === 0) defaults.set(trackId, { description: 1, durationTicks: 0, sizeBytes: 0 });
  for (const moof of findBoxes(file, { body: moov.end, end }, 'moof')) {
    if (moof.end > file.sizeBytes) return;
    const damage = (): StreamError => new StreamError('the header of an MP4 fragment is damaged', moof.start);
    if (!isFilled(file, moof)) throw damage();
    // With no offset of its own, a track's data follows that of the track before it.
    let byteOffset = moof.start;
    for (const traf of findBoxes(file, moof, 'traf')) {
      const box = findBox(file, traf, 'tfhd');
      if (!box || !isFilled(file, traf)) throw damage();
      const tfhd = new BoxReader(file, box);
      const id = tfhd.unsigned();
      const inherited = defaults.get(id);
      if (!inherited) throw damage();
      const stated = optional(tfhd, TFHD.baseOffset, 8);
      const base = stated === undefined ? (tfhd.flags & TFHD.baseIsMoof ? moof.start : byteOffset) : origin + stated;
      const description = optional(tfhd, TFHD.description) ?? inherited.description;
      const usualTicks = optional(tfhd, TFHD.duration) ?? inherited.durationTicks;
      const usualBytes = optional(tfhd, TFHD.size) ?? inherited.sizeBytes;
      byteOffset = base;
      const tfdt = id === trackId ? findBox(file, traf, 'tfdt') : undefined;
      const time = tfdt && new BoxReader(file, tfdt);
      decodingTicks = time?.unsigned(time.version === 1 ? 8 : 4) ?? decodingTicks;
      for (const run of findBoxes(file, traf, 'trun')) {
        const trun = new BoxReader(file, run);
        const count = trun.unsigned();
        if (count > file.sizeBytes) throw damage();
        if (trun.flags & TRUN.dataOffset) byteOffset = base + trun.signed();
        optional(trun, TRUN.firstFlags);
        for (let sample = 0; sample < count; sample++) {
          const durationTicks = optional(trun, TRUN.duration) ?? usualTicks;
          const sizeBytes = optional(trun, TRUN.size) ?? usualBytes;
          optional(trun, TRUN.flags);
          const compositionTicks = decodingTicks + ((optional(trun, TRUN.timeOffset) ?? 0) | 0);
          if (id === trackId) {
            yield { byteOffset, sizeBytes, description, durationTicks, compositionTicks };
            decodingTicks += durationTicks;
          }
          byteOffset += sizeBytes;
        }
      }
    }
  }
}

function optional(reader: BoxReader, flag: number, bytes = 4): number | undefined {
  return reader.flags & flag ? reader.unsigned(bytes) : undefined;
}

function isFilled(file: InputFile, { body, end }: Box): boolean {
  let reached = body;
  for (const box of boxesIn(file, body, end)) reached = box.end;
  return reached === end;
}
