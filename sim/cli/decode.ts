import type { Command } from 'commander';
import type { DecodeOptions } from '../commands/decode/decode-command.js';
import { STREAM_FILES, withStreamOptions } from './stream-options.js';

/** Adds `hevcsim decode`. */
export function registerDecode(program: Command): void {
  withStreamOptions(program.command('decode'))
    .description('decode a stream with the golden decoder, and check its picture hashes')
    .argument('<file>', STREAM_FILES)
    .option('-o, --output <file>', 'write the pictures as .yuv, .y4m or .png; - for YUV on standard output')
    .option(
      '--view <n>',
      'the view to write, counted in coding order from 0; of an integral image, in place of the whole picture',
    )
    .option('--depth', "write the view's depth in place of its texture")
    .option('--md5', 'print the MD5 of the cropped planar pictures in display order')
    .option('--json', 'print the report as JSON')
    .action(async (file: string, options: DecodeOptions) => {
      await (await import('../commands/decode/decode-command.js')).decodeCommand(file, options);
    });
}
