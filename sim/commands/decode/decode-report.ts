import { createHash } from 'node:crypto';
import type { PictureOutput } from '../../../codec/host/coded-picture.js';
import type { Picture } from '../../../codec/picture/picture.js';
import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import { CommandStream } from '../../decoding/command-stream.js';
import { decodeStream } from '../../decoding/decode-stream.js';
import type { PictureFormat } from '../../decoding/format-watch.js';
import { maxBitDepth, planarBytes } from '../../media/planar.js';
import { openStream } from '../../media/stream-parts.js';
import type { StreamOptions, StreamSource } from '../../media/stream-source.js';
import type { NoticeLog } from '../../terminal/notice-log.js';
import type { Progress } from '../../terminal/progress.js';
import { toolVersion } from '../../version.js';

const FORMAT = { name: 'hevcsim-decode', version: 1 } as const;

/** Which of a stream's pictures are wanted. */
export interface ViewChoice {
  /** In coding order from 0, the base view. Of an integral image, in place of the whole picture. */
  readonly view?: number;
  /** The view's depth, in place of its texture. */
  readonly depth?: boolean;
}

/** What `decode --json` prints. */
export interface DecodeReport {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly notices: readonly string[];
  readonly pictures: number;
  /** Each run of output pictures of one format. */
  readonly parts: readonly (PictureFormat & Pick<DisplayInfo, 'disparity'> & { readonly pictures: number })[];
  /** Of the cropped planar pictures in display order; null if it was not asked for. */
  readonly md5: string | null;
  readonly hashesChecked: number;
  /** A sentence for each picture hash that does not match. */
  readonly hashFailures: readonly string[];
}

interface DecodeJob extends ViewChoice {
  readonly notices: NoticeLog;
  readonly wantsMd5?: boolean;
  readonly progress?: Progress;
  /** Awaited. The picture's samples are reused afterwards. */
  readonly onPicture?: (picture: Picture, output: PictureOutput) => unknown;
  readonly onHashFailure?: (failure: string, earlierFailures: number) => void;
}

function isChosen({ view, depth }: ViewChoice): boolean {
  return view !== undefined || depth === true;
}

/** Opens a stream for `decodeReport`. */
export function openForDecoding(path: string, options: StreamOptions & ViewChoice): Promise<StreamSource> {
  return openStream(path, options, isChosen(options));
}

/** Decodes one view of a stream with the golden decoder. */
export async function decodeReport(source: StreamSource, job: DecodeJob): Promise<DecodeReport> {
  const { view = 0, depth = false, notices, progress } = job;
  const md5 = job.wantsMd5 ? createHash('md5') : undefined;
  const runs: { key: string; part: Omit<DecodeReport['parts'][number], 'pictures'>; pictures: number }[] = [];
  const hashFailures: string[] = [];
  let hashesChecked = 0;
  const commands = new CommandStream(source, {
    layers: { view, isDepth: depth },
    viewsOnly: isChosen(job),
    unchosenCause: isChosen(job) ? undefined : 'only the base view is decoded; --view N and --depth choose another',
    onNotice: notices.add,
    progress,
  });
  await decodeStream(commands, {
    onOutput(picture, output) {
      const { crop, display } = output;
      const { disparity, isField: fields = false } = display;
      const part = {
        width: crop.width,
        height: crop.height,
        bitDepth: maxBitDepth(picture),
        fields,
        ...(disparity && { disparity }),
      };
      const key = JSON.stringify(part);
      if (key !== runs.at(-1)?.key) runs.push({ key, part, pictures: 0 });
      runs[runs.length - 1].pictures++;
      md5?.update(planarBytes(picture, crop));
      const shown = { ...display, ...source.colour, frameRate: source.frameRate ?? display.frameRate };
      return job.onPicture?.(picture, { ...output, display: shown });
    },
    onHashChecked(failure) {
      hashesChecked++;
      if (failure === undefined) return;
      job.onHashFailure?.(failure, hashFailures.length);
      hashFailures.push(failure);
    },
  });
  return {
    format: FORMAT,
    toolVersion,
    notices: notices.lines,
    pictures: runs.reduce((sum, { pictures }) => sum + pictures, 0),
    parts: runs.map(({ part, pictures }) => ({ ...part, pictures })),
    md5: md5?.digest('hex') ?? null,
    hashesChecked,
    hashFailures,
  };
}
