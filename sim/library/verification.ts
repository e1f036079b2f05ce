import { compareReport, type CompareReport } from '../commands/compare/compare-report.js';
import { vectorsReport, type VectorsReport } from '../commands/vectors/vectors-report.js';
import { NoticeLog } from '../terminal/notice-log.js';
import { checkOptions } from './arguments.js';
import { configOf, type OutputOptions } from './options.js';

/** Each of these is the flag of `hevcsim vectors` that has its name. */
export interface VectorsOptions extends OutputOptions {
  /** Only these units. */
  readonly unit?: readonly string[];
  /** Only these pictures, in decoding order: 3, "0-4" or "2-". */
  readonly pictures?: number | string;
  /** Only these CTUs of each picture, in the same forms. */
  readonly ctus?: number | string;
  /** Adds corner cases, drawn from `seed`. */
  readonly directed?: boolean;
  readonly seed?: number;
  /** Keeps only the jobs that add coverage. */
  readonly minimal?: boolean;
  /** Writes JSON Lines beside each hex file. */
  readonly jsonl?: boolean;
  /** Writes the contents of these memories, as they are `at` a picture or a "PICTURE:CTU". */
  readonly image?: readonly string[];
  readonly at?: number | string;
  /** Reports on the set, and writes nothing. */
  readonly dryRun?: boolean;
  /** Accepts a folder that holds other files. */
  readonly force?: boolean;
}

export interface CompareOptions {
  /** A folder that `vectors` wrote. */
  readonly vectors: string;
  readonly unit: string;
  /** The file that the bench wrote, as hex or JSON Lines. */
  readonly dump: string;
  readonly onNotice?: (message: string) => void;
}

/** Writes each unit's input and expected output. A mismatch is a report with a `failure`, not an error. */
export async function vectors(options: VectorsOptions): Promise<VectorsReport> {
  const config = configOf('vectors', options, {
    output: 'string',
    unit: 'names?',
    pictures: 'position?',
    ctus: 'position?',
    directed: 'boolean?',
    seed: 'count?',
    minimal: 'boolean?',
    jsonl: 'boolean?',
    image: 'names?',
    at: 'position?',
    dryRun: 'boolean?',
    force: 'boolean?',
  });
  const [pictures, ctus, seed, at] = [options.pictures, options.ctus, options.seed, options.at].map((value) =>
    value?.toString(),
  );
  return vectorsReport(config, { ...options, pictures, ctus, seed, at }, { notices: new NoticeLog(options.onNotice) });
}

/** Checks a bench's dump against a vector set. A wrong dump is a report with `matches: false`, not an error. */
export async function compare(options: CompareOptions): Promise<CompareReport> {
  checkOptions('compare', options, { vectors: 'string', unit: 'string', dump: 'string', onNotice: 'function?' });
  return compareReport(options.vectors, options.unit, options.dump, new NoticeLog(options.onNotice));
}
