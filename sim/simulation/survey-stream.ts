import { CodingTreeUnit } from '../../codec/extension/slice-data/coding-unit.js';
import { SliceDataParser } from '../../codec/extension/slice-data/slice-data-parser.js';
import type { CodedPicture } from '../../codec/host/coded-picture.js';
import { PlainParserStorage } from '../../codec/syntax/slice-data/plain-parser-storage.js';
import { StreamError } from '../../codec/syntax/stream-error.js';
import { joinShapes, type PictureShape, shapeOf } from '../../rtl-model/designs/picture-needs.js';
import { pictureBitDepth } from '../../rtl-model/tools/integral/limits.js';
import { BadStreamError, CommandStream } from '../decoding/command-stream.js';
import type { StreamSource } from '../media/stream-source.js';
import { NoticeLog } from '../terminal/notice-log.js';

/** What a stream is, as the reports give it. The size is that of the largest cropped picture. */
export interface StreamFacts {
  readonly name: string;
  readonly container: string;
  readonly sizeBytes: number;
  /** Access units: the pictures of each view. */
  readonly pictures: number;
  readonly views: number;
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  /** Null when neither the container nor the stream says. */
  readonly fps: number | null;
}

/** What the headers of a stream say. It is plain data. */
export interface StreamSurvey {
  readonly facts: StreamFacts;
  /** Of all layers. */
  readonly codedPictures: number;
  /** The least limits under which all of it can be decoded. */
  readonly needs: PictureShape;
  /** Each different kind of picture, to check against a design's limits. */
  readonly shapes: readonly PictureShape[];
  /** What the container and the headers show to be skipped or assumed. */
  readonly notices: readonly string[];
}

/** Reads every header, and parses the last picture, so that a stream which is cut or refused fails before a long run. */
export async function surveyStream(source: StreamSource, maxPictures?: number): Promise<StreamSurvey> {
  const shapes = new Map<string, PictureShape>();
  let last: CodedPicture | undefined;
  let [width, height] = [0, 0];
  let { frameRate } = source;
  const notices = new NoticeLog();
  for await (const command of new CommandStream(source, { maxPictures, onNotice: notices.add })) {
    if (command.kind === 'output') {
      const { crop } = command.output;
      if (crop.width * crop.height > width * height) ({ width, height } = crop);
      continue;
    }
    last = command.picture;
    frameRate ??= last.display.frameRate;
    const shape = shapeOf(last);
    shapes.set(JSON.stringify(shape), shape);
  }
  if (!last) throw new Error('a stream with output has a picture');
  parseWhole(last, source.name);
  const all = [...shapes.values()];
  const needs = joinShapes(all);
  const { name, container, sizeBytes } = source;
  const fps = frameRate ? frameRate.numerator / frameRate.denominator : null;
  return {
    facts: {
      name,
      container,
      sizeBytes,
      pictures: last.accessUnit + 1,
      views: needs.views,
      width,
      height,
      bitDepth: Math.max(...all.map(pictureBitDepth)),
      fps,
    },
    codedPictures: last.index + 1,
    needs,
    shapes: all,
    notices: notices.lines,
  };
}

function parseWhole(picture: CodedPicture, name: string): void {
  const parser = new SliceDataParser(new PlainParserStorage());
  const ctu = new CodingTreeUnit();
  try {
    parser.startPicture(picture);
    while (parser.next(ctu));
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    throw new BadStreamError(
      `${name}: byte ${error.byteOffset ?? picture.byteOffset}: ${error.message}`,
      picture.accessUnit,
    );
  }
}
