import type { InputFile } from '../../../files/input-file.js';
import { countOf } from '../../../terminal/notice.js';
import { type Box, BoxReader, findBox, neededBox } from './mp4-boxes.js';
import type { Sample } from './mp4-samples.js';

/** In 16.16 fixed point, as are the matrix of a track and the rate of an edit. */
const ONE = 0x10000;
const EMPTY_EDIT = -1;

/** The ticks a second of an mvhd or an mdhd box. */
export function timescaleOf(file: InputFile, header: Box): number {
  return new BoxReader(file, header).skipDates().unsigned();
}

/** A notice if the edit list (8.6.6) changes which pictures are shown. Most only hide the delay of reordering. */
export function editListNotice(file: InputFile, moov: Box, trak: Box, samples: Iterable<Sample>): string | undefined {
  const box = findBox(file, trak, 'edts', 'elst');
  if (!box) return undefined;
  const elst = new BoxReader(file, box);
  const timeBytes = elst.version === 1 ? 8 : 4;
  const notApplied = (what: string): string =>
    `its edit list, which ${what}, is not applied: every picture is decoded once`;
  let shown: { start: number; duration: number } | undefined;
  for (let edits = elst.unsigned(); edits > 0; edits--) {
    const [duration, start, rate] = [elst.unsigned(timeBytes), elst.signed(timeBytes), elst.unsigned()];
    if (start === EMPTY_EDIT) continue;
    if (shown) return notApplied('joins several stretches');
    if (rate !== ONE) return notApplied('changes the speed');
    shown = { start, duration };
  }
  if (!shown) return undefined;
  const scale =
    timescaleOf(file, neededBox(file, trak, 'mdia', 'mdhd')) / timescaleOf(file, neededBox(file, moov, 'mvhd'));
  // A fragmented file does not know its length, and states none.
  const end = shown.duration === 0 || findBox(file, moov, 'mvex') ? Infinity : shown.start + scale * shown.duration;
  let [hidden, count] = [0, 0];
  for (const { compositionTicks, durationTicks } of samples) {
    if (compositionTicks + Math.max(1, durationTicks) <= shown.start || compositionTicks >= end) hidden++;
    // An index of a few bytes can list billions of samples.
    if (++count > file.sizeBytes) return undefined;
  }
  return hidden > 0 ? notApplied(`hides ${hidden} of ${countOf(count, 'picture')}`) : undefined;
}

/** A notice if the track's matrix (8.3.2) turns or mirrors its pictures. */
export function matrixNotice(file: InputFile, trak: Box): string | undefined {
  const tkhd = new BoxReader(file, neededBox(file, trak, 'tkhd')).skipDates();
  tkhd.skip(tkhd.version === 1 ? 32 : 28);
  const [a, b, , c, d] = Array.from({ length: 5 }, () => tkhd.signed());
  if (b === 0 && c === 0 && a >= 0 && d >= 0) return undefined;
  const degrees = (Math.round((Math.atan2(b, a) * 180) / Math.PI) + 360) % 360;
  return `the container's ${a * d < b * c ? 'mirroring' : `rotation by ${degrees} degrees`} is not applied`;
}

/** A notice if a clean aperture (12.1.4) is smaller than a picture of this size. */
export function apertureNotice(
  file: InputFile,
  box: Box,
  size?: { width: number; height: number },
): string | undefined {
  const clap = new BoxReader(file, box, false);
  const [width, height] = [0, 1].map(() => Math.round(clap.unsigned() / clap.unsigned()));
  if (width === size?.width && height === size.height) return undefined;
  return `the container's cropping to ${width}x${height} is not applied`;
}
