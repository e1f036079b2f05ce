import { statSync } from 'node:fs';
import { join } from 'node:path';
import { withFileErrors } from '../../files/file-error.js';
import { type InputFile, openInputFile, openRegularFile } from '../../files/input-file.js';
import type { NoticeLog } from '../../terminal/notice-log.js';
import { UserError } from '../../user-error.js';
import { MANIFEST_FILE, type PortEntry, readManifest } from '../../verification/format/manifest.js';
import { toolVersion } from '../../version.js';
import { firstFault } from './first-fault.js';

const FORMAT = { name: 'hevcsim-compare', version: 1 } as const;

/** What `compare --json` prints. */
export interface CompareReport {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly notices: readonly string[];
  readonly unit: string;
  readonly dump: string;
  /** Of the unit in the set. */
  readonly jobs: number;
  readonly records: number;
  readonly matches: boolean;
  /** The first way in which the dump departs from the set. */
  readonly fault: string | null;
}

/** An empty file is a dump too: that of a bench which wrote nothing. */
async function openDump(path: string): Promise<InputFile> {
  const isRegular = path !== '-' && withFileErrors('read', path, () => statSync(path).isFile());
  return isRegular ? openRegularFile(path) : openInputFile(path);
}

/** Checks a dump against one unit of the set in `folder`. */
export async function compareReport(
  folder: string,
  unitName: string,
  dumpPath: string,
  notices: NoticeLog,
): Promise<CompareReport> {
  const { units, files } = readManifest(folder);
  if (!Object.hasOwn(units, unitName))
    throw new UserError(`${folder} has no vectors of "${unitName}"; its units are ${Object.keys(units).join(', ')}`);
  const unit = units[unitName];
  const opened = [await openDump(dumpPath)];
  const openChecked = ({ file: name }: PortEntry): InputFile => {
    const file = openRegularFile(join(folder, name));
    opened.push(file);
    if (Object.hasOwn(files, name) && file.sha256() === files[name].sha256) return file;
    throw new UserError(`${file.name} has changed: its SHA-256 is not the one in ${MANIFEST_FILE}`);
  };
  try {
    const [dump] = opened;
    const fault = firstFault(unit, { dump, expected: openChecked(unit.expected), trace: openChecked(unit.trace) });
    if (unit.jobs === 0 && fault === undefined)
      notices.add(`${folder} has no job for ${unitName}, so this shows nothing`);
    return {
      format: FORMAT,
      toolVersion,
      notices: notices.lines,
      unit: unitName,
      dump: dump.name,
      jobs: unit.jobs,
      records: unit.expected.records,
      matches: fault === undefined,
      fault: fault ?? null,
    };
  } finally {
    for (const file of opened) file.close();
  }
}
