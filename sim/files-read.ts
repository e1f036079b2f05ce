import { familyFilesOf } from './hardware/catalog.js';
import { filesOf } from './media/named-files.js';
import { historyOf, inputPaths } from './config/load-config.js';
import type { Config } from './config/schema/index.js';

/** What no output may overwrite: the files that a config names, and those that are read along with them. */
export function filesReadBy(config: Config): string[] {
  return [...inputPaths(config).flatMap(filesOf), ...familyFilesOf(config.hardware.device, historyOf(config)?.pipes)];
}
