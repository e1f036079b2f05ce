import { dirname, join, resolve } from 'node:path';
import { lockFolder } from '../../../files/folder-lock.js';
import { clearAbandoned } from '../../../files/hidden-files.js';
import { refuseInputAsOutput } from '../../../files/input-guard.js';
import { makeFolder } from '../../../files/make-folder.js';
import { openOutputFile } from '../../../files/output-file.js';
import { countOf } from '../../../terminal/notice.js';
import { UserError } from '../../../user-error.js';
import { RESULT_NAMES, type ResultName, writerOf } from './own-files.js';
import { readKeys, RESULTS_JSON } from './results-json.js';
import { claimingJob } from './slurm-claim.js';

interface ResultFolderOptions {
  readonly inputs: readonly string[];
  /** Replaces files that no sweep wrote. It takes no folder from a sweep that is running. */
  readonly force?: boolean;
}

/** The folder of a sweep's results, which one sweep has at a time. The caller closes it. */
export class ResultFolder {
  private constructor(
    readonly path: string,
    private readonly options: ResultFolderOptions,
    readonly close: () => void,
  ) {}

  /** Makes the folder at once, so that a bad path fails before any work. */
  static async open(path: string, options: ResultFolderOptions): Promise<ResultFolder> {
    if (path === '' || path === '-') throw new UserError(`the output must be a folder, not "${path}"`);
    makeFolder(path);
    clearAbandoned(dirname(resolve(path)));
    const inUse = (holder: string): UserError =>
      new UserError(
        `cannot write ${path}: another sweep is writing to it (${holder}); wait for it, or name another folder and share its work with --cache`,
      );
    const lock = await lockFolder(path);
    if ('holder' in lock) throw inUse(lock.holder);
    const folder = new ResultFolder(path, options, lock.release);
    try {
      const job = claimingJob(path);
      if (job !== undefined) throw inUse(`Slurm job ${job}`);
      folder.refuseOtherFiles();
      for (const name of RESULT_NAMES) openOutputFile(join(path, name)).abort();
      return folder;
    } catch (error) {
      folder.close();
      throw error;
    }
  }

  /** Tells of earlier results that would be lost. A study that only grew, or is judged anew, loses none. */
  async tellOfLostPoints(points: readonly { key: string }[], onNotice: (message: string) => void): Promise<void> {
    const path = join(this.path, RESULTS_JSON);
    if (writerOf(path, RESULTS_JSON) !== 'sweep') return;
    const kept = new Set(points.map(({ key }) => key));
    const lost = (await readKeys(path)).filter((key) => !kept.has(key)).length;
    if (lost > 0)
      onNotice(
        `${this.path}: replacing the results of an earlier sweep, with ${countOf(lost, 'point')} that this one lacks`,
      );
  }

  /** No file is put in place until all are whole. */
  write(contents: Readonly<Record<ResultName, Iterable<string>>>): void {
    // A sweep is long, and a file may have come since it began.
    this.refuseOtherFiles();
    const files = RESULT_NAMES.map((name) => openOutputFile(join(this.path, name)));
    try {
      RESULT_NAMES.forEach((name, place) => {
        for (const piece of contents[name]) files[place].write(piece);
      });
      for (const file of files) file.commit();
    } finally {
      for (const file of files) file.abort();
    }
  }

  private refuseOtherFiles(): void {
    const { inputs, force } = this.options;
    for (const name of RESULT_NAMES) refuseInputAsOutput(join(this.path, name), inputs);
    const others = force ? [] : RESULT_NAMES.filter((name) => writerOf(join(this.path, name), name) === 'other');
    if (others.length === 0) return;
    throw new UserError(
      `cannot write ${this.path}: it holds ${others.join(' and ')}, which no sweep wrote; name another folder or use --force`,
    );
  }
}
