import { loadConfig } from './load-config.js';
import type { Config } from './schema/index.js';

/** The flags of every command that reads a config. */
export interface ConfigOptions {
  readonly set?: readonly string[];
  /** Each `--stream`, of which the last counts. */
  readonly stream?: readonly string[];
  readonly track?: number;
  readonly keepGoing?: boolean;
}

/** The config that a command line gives. */
export function configOfFlags(file: string | undefined, { set, stream, track, keepGoing }: ConfigOptions): Config {
  return loadConfig({ file, sets: set, stream: stream?.at(-1), track, keepGoing });
}
