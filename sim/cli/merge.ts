import type { Command } from 'commander';
import type { MergeOptions } from '../commands/merge/merge-command.js';

/** Adds `hevcsim merge`. */
export function registerMerge(program: Command): void {
  program
    .command('merge')
    .description('join the shards of a sweep into one result')
    .argument('<shard-dir...>', 'the output folders of sweep --shard')
    .requiredOption('-o, --output <dir>', 'the folder for results.csv, results.json and report.html')
    .option('--force', 'replace files of those names that no sweep wrote')
    .action(async (folders: string[], options: MergeOptions) => {
      await (await import('../commands/merge/merge-command.js')).mergeCommand(folders, options);
    });
}
