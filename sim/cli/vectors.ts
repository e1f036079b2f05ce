import type { Command } from 'commander';
import type { VectorsOptions } from '../commands/vectors/vectors-command.js';
import { withConfigOptions } from './config-options.js';

function names(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',')];
}

/** Adds `hevcsim vectors`. */
export function registerVectors(program: Command): void {
  withConfigOptions(program.command('vectors'))
    .description("write each unit's input and expected output, for an RTL bench")
    .requiredOption('-o, --output <dir>', 'the folder of the set')
    .option('--unit <names>', 'only these units, such as residual,inter', names)
    .option('--pictures <range>', 'only these pictures, in decoding order from 0: 3, 0-4 or 2-')
    .option('--ctus <range>', 'only these CTUs of each picture, in raster order from 0')
    .option('--directed', 'add seeded corner cases; with no input, write only those')
    .option('--seed <number>', 'of the directed jobs (default: 1)')
    .option('--minimal', 'keep only the jobs that add coverage')
    .option('--jsonl', 'write JSON Lines beside each hex file')
    .option('--image <names>', 'write the contents of these memories; "references" for pictures in DRAM', names)
    .option('--at <picture[:ctu]>', 'take the images after this picture, or this CTU of it')
    .option('--dry-run', 'print the exact size and the coverage, and write nothing')
    .option('--force', 'write into a folder that holds other files')
    .option('--json', 'print the report, with the manifest, as JSON')
    .action(async (file: string | undefined, options: VectorsOptions) => {
      await (await import('../commands/vectors/vectors-command.js')).vectorsCommand(file, options);
    });
}
