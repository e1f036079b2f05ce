import type { Command } from 'commander';
import { STREAM_FILES, withStreamOptions } from './stream-options.js';

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Adds the optional config file, `--set`, and `--stream` with the flags that say how it is read. */
export function withConfigOptions(command: Command): Command {
  return withStreamOptions(
    command
      .argument('[config]', 'a YAML config; every key has a default')
      .option('--stream <file>', STREAM_FILES, collect),
  ).option('--set <key=value>', 'set a config key; may be repeated', collect);
}
