import { availableParallelism } from 'node:os';
import { type ConfigOptions, configOfFlags } from '../../config/config-options.js';
import { count, rounded } from '../../report/figures.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { countOf, printNotice } from '../../terminal/notice.js';
import { Progress } from '../../terminal/progress.js';
import { UserError } from '../../user-error.js';
import { conclude } from './results/summary.js';
import { defaultShards, submitToSlurm } from './slurm.js';
import { SweepJob } from './sweep-job.js';
import type { Shard } from './work/shards.js';
import type { MissingWork } from './work/workshop.js';

/** The flags of `hevcsim sweep`. */
export interface SweepOptions extends ConfigOptions {
  readonly output?: string;
  readonly jobs?: number;
  readonly cache?: string;
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly shard?: Shard;
  readonly slurm?: boolean;
  readonly shards?: number;
}

function workSentence(total: number, { points, encodes, records }: MissingWork): string {
  const shared = `${countOf(encodes.length, 'encode')} and ${countOf(records.length, 'functional run')}`;
  return `${count(total)} point${total === 1 ? '' : 's'}: ${count(points.length)} to run, with ${shared}`;
}

function duration(seconds: number): string {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${rounded(seconds / 3600)} h`;
}

function configArguments(
  file: string | undefined,
  { set = [], stream = [], track, keepGoing }: ConfigOptions,
): string[] {
  return [
    ...set.map((setting) => `--set=${setting}`),
    ...stream.map((path) => `--stream=${path}`),
    ...(track === undefined ? [] : [`--track=${track}`]),
    ...(keepGoing ? ['--keep-going'] : []),
    ...(file === undefined ? [] : ['--', file]),
  ];
}

/** The body of `hevcsim sweep`. */
export async function sweepCommand(file: string | undefined, options: SweepOptions): Promise<void> {
  const { output = '', dryRun, shard, slurm, force = false, jobs = slurm ? 1 : availableParallelism() } = options;
  if (!dryRun && ['', '-'].includes(output)) throw new UserError('give a folder for the results, with -o DIR');
  if (options.shards !== undefined && !slurm)
    throw new UserError('--shards needs --slurm; to run one shard, use --shard I/N');
  const notices = new NoticeLog(printNotice);
  const config = configOfFlags(file, options);
  const job = new SweepJob(config, { output, jobs, shard, cache: options.cache, force, notices });
  const { plan, workshop } = job;
  const shards = options.shards ?? defaultShards(plan);
  try {
    await job.checkInputs();
    const work = workSentence(job.points.length, workshop.missing);
    if (dryRun) {
      const time = `About ${duration(await workshop.estimateSeconds())} on this machine with ${countOf(jobs, 'job')}`;
      console.log(`${work}.\n${time}${slurm ? `, to be split into ${countOf(shards, 'shard')}` : ''}.`);
      return;
    }
    const folder = await job.openFolder();
    // Progress, not a notice: it says nothing of the results.
    console.error(work);
    if (!slurm) {
      conclude(await job.run(folder, new Progress('sweeping')));
      return;
    }
    console.log(
      submitToSlurm({
        plan,
        configArguments: configArguments(file, options),
        output,
        cache: job.cache.folder,
        jobs,
        shards,
        force,
      }),
    );
  } finally {
    await job.close();
  }
}
