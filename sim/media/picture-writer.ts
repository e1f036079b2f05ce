import { statSync } from 'node:fs';
import { extname } from 'node:path';
import type { Picture, Window } from '../../codec/picture/picture.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';
import { withFileErrors } from '../files/file-error.js';
import { openOutputFile, type OutputFile } from '../files/output-file.js';
import { UserError } from '../user-error.js';
import { isNumbered, numberedPath } from './numbered-path.js';
import { maxBitDepth, planarBytes } from './planar.js';
import { pictureToPng, pngNotices } from './png-writer.js';
import { y4mHeader, y4mNotices } from './y4m-tags.js';

/** Pictures on their way to a file. Nothing appears under its name before the commit. */
export interface PictureWriter {
  write(picture: Picture, crop: Window, display: DisplayInfo): void;
  commit(): void;
  /** Does nothing after a commit, so it may stand in a `finally`. */
  abort(): void;
}

type Tell = (message: string) => void;

const WRITERS: Record<string, ((path: string, inputs: readonly string[], tell: Tell) => PictureWriter) | undefined> = {
  '.yuv': openYuvWriter,
  '.y4m': openY4mWriter,
  '.png': openPngWriter,
};

/** Opens a writer by the extension of `path`. `-`, and a pipe or device with no known extension, take raw YUV. A notice may come again for each picture. */
export function openPictureWriter(path: string, inputs: readonly string[], onNotice?: Tell): PictureWriter {
  const open = WRITERS[extname(path).toLowerCase()];
  if (open) return open(path, inputs, (message) => onNotice?.(`${path}: ${message}`));
  const existing = withFileErrors('write', path, () => statSync(path, { throwIfNoEntry: false }));
  if (path === '-' || path === '/dev/stdout' || existing?.isFile() === false) return openYuvWriter(path, inputs);
  throw new UserError(`cannot write ${path}: the name must end in .yuv, .y4m or .png`);
}

function openYuvWriter(path: string, inputs: readonly string[]): PictureWriter {
  const file = openOutputFile(path, inputs);
  return { ...file, write: (picture, crop) => file.write(planarBytes(picture, crop)) };
}

function openY4mWriter(path: string, inputs: readonly string[], tell: Tell): PictureWriter {
  const file = openOutputFile(path, inputs);
  let firstFormat: string | undefined;
  let header = '';
  let count = 0;
  return {
    ...file,
    write(picture, crop, display) {
      const bitDepth = maxBitDepth(picture);
      const format = `${crop.width}x${crop.height} at ${bitDepth} bits`;
      if (firstFormat === undefined) file.write((header = y4mHeader(crop, bitDepth, display)));
      firstFormat ??= format;
      if (format !== firstFormat) {
        throw new UserError(
          `cannot write ${path}: the pictures change from ${firstFormat} to ${format} at picture ${count}, ` +
            'which Y4M cannot hold; write .yuv or .png instead',
        );
      }
      y4mNotices(header, count, crop, bitDepth, display).forEach(tell);
      if (picture.planes.some((plane) => plane.bitDepth < bitDepth))
        tell(`Y4M has one bit depth, so luma and chroma are both raised to ${bitDepth} bits`);
      file.write('FRAME\n');
      file.write(planarBytes(picture, crop, true));
      count++;
    },
  };
}

/** One picture takes the name as given; several are numbered from 0, at `%04d` or else before the extension. */
function openPngWriter(path: string, inputs: readonly string[], tell: Tell): PictureWriter {
  const pattern = isNumbered(path) ? path : path.replace(/\.png$/i, '-%04d$&');
  // Opened at once, so that a bad path fails before any decoding.
  const first = openOutputFile(isNumbered(path) ? numberedPath(path, 0) : path, inputs);
  const series: OutputFile[] = [];
  let onlyImage: Buffer | undefined;

  function addToSeries(image: Buffer): void {
    const file = openOutputFile(numberedPath(pattern, series.length), inputs);
    series.push(file);
    file.write(image);
    file.close();
  }
  return {
    write(picture, crop, display) {
      const image = pictureToPng(picture, crop, display);
      pngNotices(picture, crop, display).forEach(tell);
      if (onlyImage) addToSeries(onlyImage);
      onlyImage = series.length === 0 ? image : undefined;
      if (!onlyImage) addToSeries(image);
    },
    commit() {
      if (onlyImage) {
        first.write(onlyImage);
        first.commit();
      } else first.abort();
      for (const file of series) file.commit();
    },
    abort() {
      for (const file of [first, ...series]) file.abort();
    },
  };
}
