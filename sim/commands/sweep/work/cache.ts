import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Config } from '../../../config/schema/index.js';
import { withFileErrors } from '../../../files/file-error.js';
import { clearAbandoned, hiddenPath } from '../../../files/hidden-files.js';
import { makeFolder } from '../../../files/make-folder.js';
import type { RunReport } from '../../../simulation/run-report.js';
import { UserError } from '../../../user-error.js';

/** A point that gave no report. One that `crashed` met a fault of ours, and is tried again by the next sweep. */
export interface Failure {
  readonly config: Config;
  readonly reason: string;
  readonly crashed?: boolean;
  /** What `run` would have told before it stopped, if anything. */
  readonly notices?: readonly string[];
}

/** What became of a point. */
export type Outcome = RunReport | Failure;

type Kind = 'stream' | 'record' | 'work' | 'point';

/** Finished work, a file for each key. A file appears whole or not at all, and one that is damaged counts as missing. */
export class SweepCache {
  constructor(
    readonly folder: string,
    /** The name of the file that is being written. */
    readonly partial = hiddenPath(folder, 'partial'),
  ) {}

  /** Makes the folder, and clears out what killed sweeps left in it. */
  create(): void {
    makeFolder(this.folder);
    withFileErrors('write', this.folder, () => accessSync(this.folder, constants.W_OK));
    clearAbandoned(this.folder);
  }

  pathOf(kind: Kind, key: string): string {
    return join(this.folder, `${key}.${kind}`);
  }

  /** gzip is here mostly for its checksum. */
  read(kind: Kind, key: string): Buffer | undefined {
    try {
      return gunzipSync(readFileSync(this.pathOf(kind, key)));
    } catch {
      return undefined;
    }
  }

  write(kind: Kind, key: string, data: Uint8Array | string): void {
    const { partial } = this;
    try {
      withFileErrors('write', this.folder, () => {
        writeFileSync(partial, gzipSync(data, { level: 1 }));
        renameSync(partial, this.pathOf(kind, key));
      });
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    }
  }

  outcome(key: string): Outcome | undefined {
    const bytes = this.read('point', key);
    return bytes && (JSON.parse(bytes.toString()) as Outcome);
  }

  /** The outcome of a point that has run. */
  finished(key: string): Outcome {
    const outcome = this.outcome(key);
    if (!outcome) throw new UserError(`${this.pathOf('point', key)} was removed during the sweep`);
    return outcome;
  }

  isFinished(key: string): boolean {
    const outcome = this.outcome(key);
    return outcome !== undefined && !('crashed' in outcome);
  }
}
