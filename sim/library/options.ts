import { loadConfig } from '../config/load-config.js';
import type { Config } from '../config/schema/index.js';
import { checkOptions, type Expected } from './arguments.js';

/** What a command line would say. Later fields override earlier ones. */
export interface Options {
  /** A YAML file. */
  readonly config?: string;
  /** Values by dotted key, as `--set` gives them. Plain data only. */
  readonly set?: Readonly<Record<string, unknown>>;
  readonly stream?: string;
  /** Among the stream's HEVC tracks, programs or images, from 0. */
  readonly track?: number;
  /** After damage to the stream, go on at the next random-access point. */
  readonly keepGoing?: boolean;
  /** Told of what a command would print as a notice. */
  readonly onNotice?: (message: string) => void;
}

export interface OutputOptions extends Options {
  /** The file or the folder to write. */
  readonly output: string;
}

/** Checks a function's options, of which `more` are its own, and loads their config. */
export function configOf(caller: string, options: Options, more: Record<string, Expected> = {}): Config {
  checkOptions(caller, options, {
    config: 'string?',
    set: 'map?',
    stream: 'string?',
    track: 'count?',
    keepGoing: 'boolean?',
    onNotice: 'function?',
    ...more,
  });
  const { config: file, set: values, stream, track, keepGoing } = options;
  return loadConfig({ file, values, stream, track, keepGoing });
}
