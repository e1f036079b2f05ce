import type { ConfigOptions } from '../../config/config-options.js';
import { replacedFlagNotice } from '../../config/idle-keys/replaced-flag.js';
import { BadStreamError } from '../../decoding/bad-stream-error.js';
import { describeFormat } from '../../decoding/format-watch.js';
import { openPictureWriter, type PictureWriter } from '../../media/picture-writer.js';
import type { StreamOptions } from '../../media/stream-source.js';
import { EXIT_MISMATCH } from '../../terminal/exit-status.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { countOf, printNotice } from '../../terminal/notice.js';
import { Progress } from '../../terminal/progress.js';
import { UserError } from '../../user-error.js';
import { decodeReport, type DecodeReport, openForDecoding } from './decode-report.js';

/** The flags of `hevcsim decode`. */
export interface DecodeOptions extends StreamOptions, Pick<ConfigOptions, 'replacedFlags'> {
  readonly output?: string;
  readonly md5?: boolean;
  readonly json?: boolean;
  readonly view?: string;
  readonly depth?: boolean;
}

/** One wrong picture spoils all that refer to it, so only the first few are named. */
const MISMATCHES_NAMED = 3;
const FORMATS_NAMED = 3;

function parseView(view: string | undefined): number | undefined {
  if (view === undefined) return undefined;
  if (/^\d{1,2}$/.test(view)) return Number(view);
  throw new UserError(`--view is "${view}"; it counts the views in coding order from 0`);
}

/** The body of `hevcsim decode`. */
export async function decodeCommand(file: string, options: DecodeOptions): Promise<void> {
  const { output, md5 = false, json = false } = options;
  const choice = { view: parseView(options.view), depth: options.depth };
  const picturesToStdout = output === '-' || output === '/dev/stdout';
  if (picturesToStdout && (md5 || json))
    throw new UserError(`${md5 ? '--md5' : '--json'} and -o ${output} cannot both use standard output`);
  const notices = new NoticeLog(printNotice);
  options.replacedFlags?.map(replacedFlagNotice).forEach(notices.add);
  const source = await openForDecoding(file, { ...options, ...choice });
  let writer: PictureWriter | undefined;
  try {
    writer = output === undefined ? undefined : openPictureWriter(output, source.paths ?? [file], notices.add);
    const report = await decodeReport(source, {
      ...choice,
      notices,
      wantsMd5: md5 || json,
      progress: new Progress('decoding'),
      onPicture: (picture, { crop, display }) => writer?.write(picture, crop, display),
      onHashFailure(failure, earlierFailures) {
        if (earlierFailures < MISMATCHES_NAMED) printNotice(`${source.name}: ${failure}`);
      },
    });
    writer?.commit();
    if (report.hashFailures.length > 0) {
      printNotice(`${source.name}: ${report.hashFailures.length} of ${report.hashesChecked} picture hashes failed`);
      process.exitCode = EXIT_MISMATCH;
    }
    if (!picturesToStdout) console.log(json ? JSON.stringify(report, null, 2) : (report.md5 ?? summarise(report)));
  } catch (error) {
    if (!(error instanceof BadStreamError) || !writer) throw error;
    const { fault, wholePictures, advice } = error;
    if (wholePictures === 0) throw new UserError(`${fault}; no picture was written${advice}`);
    writer.commit();
    const destination = picturesToStdout ? 'standard output' : String(output);
    throw new UserError(`${fault}; wrote ${countOf(wholePictures, 'whole picture')} to ${destination}${advice}`);
  } finally {
    writer?.abort();
    source.close();
  }
}

function summarise({ pictures, parts, hashesChecked, hashFailures }: DecodeReport): string {
  const formats = new Set(
    parts.map(
      ({ disparity, ...format }) =>
        describeFormat(format) +
        (disparity ? `, disparity scale ${disparity.scale} and offset ${disparity.offset}` : ''),
    ),
  );
  const format = formats.size > FORMATS_NAMED ? `${formats.size} formats` : [...formats].join(', ');
  const matching = hashesChecked - hashFailures.length;
  const check = hashesChecked > 0 ? `${matching} of ${hashesChecked} picture hashes match` : 'no picture hash to check';
  return `${countOf(pictures, 'picture')}, ${format}; ${check}`;
}
