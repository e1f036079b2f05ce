import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shard } from '../commands/sweep/work/shards.js';
import type { SweepOptions } from '../commands/sweep/sweep-command.js';
import { withConfigOptions } from './config-options.js';

const MOST_JOBS = 1024;
const MOST_SHARDS = 1000;

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`It must be I/N, with I from 1 to N and N up to ${MOST_SHARDS}.`);
}

/** Adds `hevcsim sweep`. */
export function registerSweep(program: Command): void {
  withConfigOptions(program.command('sweep'))
    .description("run every point of a config's sweep, and find the designs worth building")
    .option('-o, --output <dir>', 'the folder for results.csv, results.json and report.html')
    .option('--force', 'replace files of those names that no sweep wrote')
    .option('--jobs <n>', 'worker threads (default: one for each core; 1 with --slurm)', wholeNumber(MOST_JOBS))
    .option('--cache <dir>', 'where finished work is kept (default: cache, in the output folder)')
    .option('--dry-run', 'check every point, and give their count and a time estimate')
    .option('--shard <i/n>', 'run only part I of N, from 1/N to N/N, for merge to join', parseShard)
    .addOption(
      new Option('--slurm', 'submit the shards as a Slurm job array, and the merge after it').conflicts('shard'),
    )
    .option('--shards <n>', 'how many shards --slurm submits (default: by the work to share)', wholeNumber(MOST_SHARDS))
    .action(async (file: string | undefined, options: SweepOptions) => {
      await (await import('../commands/sweep/sweep-command.js')).sweepCommand(file, options);
    });
}
