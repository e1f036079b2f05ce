import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withFileErrors } from '../../../files/file-error.js';
import { writeOutputFile } from '../../../files/output-file.js';

const SQUEUE_TIMEOUT_MS = 10_000;

function claimPath(output: string): string {
  return join(output, 'slurm', 'hevcsim-merge-job');
}

/** A submitted sweep has no process to hold a lock, so its folder names the job that will write the results. */
export function claimForJob(output: string, mergeJob: string): void {
  writeOutputFile(claimPath(output), `${mergeJob}\n`);
}

/** The job that has claimed the folder, if Slurm still has it and it is not this process. */
export function claimingJob(output: string): string | undefined {
  const path = claimPath(output);
  if (!existsSync(path)) return undefined;
  const job = withFileErrors('read', path, () => readFileSync(path, 'utf8')).trim();
  if (!/^\d+$/.test(job) || job === process.env.SLURM_JOB_ID) return undefined;
  const { status, stdout } = spawnSync('squeue', ['--noheader', `--jobs=${job}`, '--format=%j %T'], {
    encoding: 'utf8',
    timeout: SQUEUE_TIMEOUT_MS,
  });
  return status === 0 && /^hevcsim-merge (PENDING|CONFIGURING|RUNNING|SUSPENDED)$/m.test(stdout) ? job : undefined;
}
