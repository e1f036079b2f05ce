import { loadConfig } from './load-config.js';
import type { Config } from './schema/index.js';

/** The flags of every command that reads a config. */
export interface ConfigOptions {
  readonly set?: readonly string[];
  /** Each `--stream`, of which the last counts. */
  readonly stream?: readonly string[];
  readonly track?: number;
  readonly keepGoing?: boolean;
  /** Uses of other flags that a later one replaced, as they were typed. */
  readonly replacedFlags?: readonly string[];
}

/** The config that a command line gives. */
export function configOfFlags(file: string | undefined, options: ConfigOptions): Config {
  const { set, stream = [], track, keepGoing } = options;
  const replacedFlags = [...stream.slice(0, -1).map((path) => `--stream ${path}`), ...(options.replacedFlags ?? [])];
  return loadConfig({ file, sets: set, stream: stream.at(-1), track, keepGoing, replacedFlags });
}
