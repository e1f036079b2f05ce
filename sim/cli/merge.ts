import type { Command } from 'commander';

/** Adds `hevcsim merge`. */
export function registerMerge(program: Command): void {
  program
    .command('merge')
    .description('join the shards of a sweep into one result')
    .argument('<shard-dir...>', 'the output folders of sweep --shard')
    .requiredOption('-o, --output <dir>', 'the folder for results.csv, results.json and report.html')
    .option('--force', 'replace files of those names that no sweep wrote')
    .action(async (folders: string[], { output, force }: { output: string; force?: boolean }) => {
      await (await import('../commands/merge/merge-command.js')).mergeCommand(folders, output, force);
    });
}
