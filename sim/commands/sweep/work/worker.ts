import type { Config } from '../../../config/schema/index.js';
import { UserError } from '../../../user-error.js';
import { SweepCache } from './cache.js';
import { stampOf } from './fingerprints.js';
import type { PlannedPoint } from './plan-points.js';
import { checkInput, measureCosts } from './probe.js';
import { runPoint } from './run-point.js';
import { recordToKeep } from './shared-record.js';
import { encodeToKeep, openSharedStream, using } from './shared-stream.js';

/** What a worker needs for any step on behalf of a point. */
export interface Job {
  readonly config: Config;
  readonly point: PlannedPoint;
  readonly cacheFolder: string;
  /** Where a file of the cache lies until it is whole. */
  readonly partial: string;
  /** Of the files that the step reads. */
  readonly stamps: readonly (readonly [path: string, stamp: string])[];
}

/** Work is kept under the content that the files had at the start, so it is not kept if they have changed since. */
function keep({ cacheFolder, partial, stamps }: Job, ...entry: Parameters<SweepCache['write']>): void {
  const changed = stamps.find(([path, stamp]) => stampOf(path) !== stamp);
  if (changed) throw new UserError(`${changed[0]} changed during the sweep; start it again`);
  new SweepCache(cacheFolder, partial).write(...entry);
}

const steps = {
  check: ({ config }: Job) => checkInput(config),
  measure: ({ config }: Job) => measureCosts(config),
  encode: async (job: Job) => keep(job, 'stream', job.point.streamKey, await encodeToKeep(job.config)),
  async record(job: Job) {
    const { config, point } = job;
    const cache = new SweepCache(job.cacheFolder, job.partial);
    const input = await openSharedStream(config, cache, point.streamKey);
    keep(job, 'record', point.recordKey, await using(input, () => recordToKeep(config, input, cache, point.recordKey)));
  },
  async point(job: Job) {
    const outcome = await runPoint(job.config, new SweepCache(job.cacheFolder), job.point);
    keep(job, 'point', job.point.key, JSON.stringify(outcome));
  },
};

export type Step = keyof typeof steps;
export type StepResult<Name extends Step> = Awaited<ReturnType<(typeof steps)[Name]>>;
/** An error loses its class between threads, so a UserError travels as its message. */
export type Reply = { readonly result: unknown } | { readonly userError: string };

/** The entry of a worker thread. */
export default async function work({ step, job }: { step: Step; job: Job }): Promise<Reply> {
  try {
    return { result: await steps[step](job) };
  } catch (error) {
    if (error instanceof UserError) return { userError: error.message };
    throw error;
  }
}
