import type { Command } from 'commander';

/** Adds `hevcsim compare`. */
export function registerCompare(program: Command): void {
  program
    .command('compare')
    .description("check a bench's dump against a vector set; exit 1 names the first wrong record")
    .argument('<dir>', 'a folder that `vectors` wrote')
    .argument('<unit>', 'a unit of the set')
    .argument('<file>', 'the dump, as hex or JSON Lines; - for standard input')
    .option('--json', 'print the result as JSON')
    .action(async (folder: string, unit: string, file: string, { json }: { json?: boolean }) => {
      await (await import('../commands/compare/compare-command.js')).compareCommand(folder, unit, file, json);
    });
}
