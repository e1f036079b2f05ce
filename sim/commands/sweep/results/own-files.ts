import { statSync } from 'node:fs';
import { withFileErrors } from '../../../files/file-error.js';
import { openRegularFile } from '../../../files/input-file.js';
import { RESULTS_JSON } from './results-json.js';

/** Enough for the heading of a CSV, or the title of a page, of any study. */
const HEAD_BYTES = 64 * 1024;

/** How each file of a sweep starts, in every version so far. They are in the order in which they are put in place. */
const SIGNATURES = {
  'results.csv': /^point,[^]*?,status,feasible,pareto,recommended,(.*,)?bottleneck,reason(,design)?\n/,
  'report.html': /^<!doctype html>\n[^]*? - hevcsim sweep<\/title>\n/,
  [RESULTS_JSON]: /^\{"format":\{"name":"hevcsim-sweep",/,
};

export type ResultName = keyof typeof SIGNATURES;
export const RESULT_NAMES = Object.keys(SIGNATURES) as ResultName[];

/** Who wrote the file that a result would replace. Nothing is replaced in a device or a pipe. */
export function writerOf(path: string, name: ResultName): 'nobody' | 'sweep' | 'other' {
  if (!withFileErrors('read', path, () => statSync(path, { throwIfNoEntry: false })?.isFile())) return 'nobody';
  const file = openRegularFile(path);
  try {
    return SIGNATURES[name].test(file.read(0, HEAD_BYTES).toString('utf8')) ? 'sweep' : 'other';
  } finally {
    file.close();
  }
}
