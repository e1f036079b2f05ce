import { PictureCheck } from '../../codec/decoder/picture-check.js';
import type { CodedPicture } from '../../codec/host/coded-picture.js';
import { faultOf } from '../../codec/syntax/stream-error.js';
import { joinShapes, type PictureShape, shapeOf } from '../../rtl-model/designs/picture-needs.js';
import { pictureBitDepth } from '../../rtl-model/tools/integral/limits.js';
import { CommandStream, damageError } from '../decoding/command-stream.js';
import { describeFormat, formatOf } from '../decoding/format-watch.js';
import type { ImageGrid } from '../media/containers/hevc-track.js';
import type { StreamSource } from '../media/stream-source.js';
import { picturesPerFrame, type StreamPart } from '../report/stream-part.js';
import { NoticeLog } from '../terminal/notice-log.js';

/** What a stream is, as the reports give it. The size is that of the largest cropped picture, and the rate the first. */
export interface StreamFacts extends Pick<StreamPart, 'pictures' | 'width' | 'height' | 'bitDepth' | 'fps'> {
  readonly name: string;
  readonly container: string;
  readonly sizeBytes: number;
  /** Each has all the pictures. */
  readonly views: number;
  /** One, unless the format changes. */
  readonly parts: readonly StreamPart[];
  /** If the pictures are the tiles of one image. */
  readonly grid?: ImageGrid;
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

/** Finds where the format or the rate changes. */
class PartList {
  private readonly starts: { readonly key: string; readonly part: Omit<StreamPart, 'pictures'> }[] = [];

  constructor(private readonly containerRate: StreamSource['frameRate']) {}

  add(picture: CodedPicture): void {
    const format = formatOf(picture);
    const rate = this.containerRate ?? picture.display.frameRate;
    const fps = rate ? rate.numerator / rate.denominator / picturesPerFrame(format) : null;
    const key = `${describeFormat(format)} ${String(fps)}`;
    if (key === this.starts.at(-1)?.key) return;
    const firstPicture = this.starts.length === 0 ? 0 : picture.accessUnit;
    this.starts.push({ key, part: { ...format, fps, firstPicture } });
  }

  finish(pictures: number): StreamPart[] {
    return this.starts.map(({ part }, index) => ({
      ...part,
      pictures: (this.starts.at(index + 1)?.part.firstPicture ?? pictures) - part.firstPicture,
    }));
  }
}

/** Reads every header, and parses the last picture, so that a stream which is cut or refused fails before a long run. */
export async function surveyStream(source: StreamSource, maxPictures?: number): Promise<StreamSurvey> {
  const { name, container, sizeBytes, grid } = source;
  const shapes = new Map<string, PictureShape>();
  const partList = new PartList(source.frameRate);
  const notices = new NoticeLog();
  let last: CodedPicture | undefined;
  for await (const command of new CommandStream(source, { maxPictures, onNotice: notices.add })) {
    if (command.kind === 'output') continue;
    last = command.picture;
    if (last.isMain) partList.add(last);
    const shape = shapeOf(last);
    shapes.set(JSON.stringify(shape), shape);
  }
  if (!last) throw new Error('a stream with output has a picture');
  checkWhole(last, source);
  if (grid)
    notices.add(
      `${name}: each of the ${grid.columns}x${grid.rows} tiles of its ${grid.width}x${grid.height} image counts as a picture`,
    );
  const all = [...shapes.values()];
  const needs = joinShapes(all);
  const pictures = last.accessUnit + 1;
  const parts = partList.finish(pictures);
  const { width, height } = parts.reduce((most, part) =>
    part.width * part.height > most.width * most.height ? part : most,
  );
  return {
    facts: {
      name,
      container,
      sizeBytes,
      pictures,
      views: needs.views,
      width,
      height,
      bitDepth: Math.max(...all.map(pictureBitDepth)),
      fps: parts.find(({ fps }) => fps !== null)?.fps ?? null,
      parts,
      ...(grid && { grid }),
    },
    codedPictures: last.index + 1,
    needs,
    shapes: all,
    notices: notices.lines,
  };
}

function checkWhole(picture: CodedPicture, source: StreamSource): void {
  const fault = faultOf(() => new PictureCheck().run(picture));
  if (!fault) return;
  fault.byteOffset ??= picture.byteOffset;
  throw damageError(source, [fault], picture.accessUnit);
}
