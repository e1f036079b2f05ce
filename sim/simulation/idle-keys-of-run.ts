import { type IdleKey, idleKeys } from '../config/idle-keys/idle-keys.js';
import type { Config } from '../config/schema/index.js';
import { reportedDesign } from '../hardware/resolve-design.js';
import type { RunReport } from './run-report.js';

/**
 * Which of some dotted keys, or else of all that the user gave, had no effect on a run. `config` is the one that was
 * loaded on this thread, which knows where its keys stand. Without a report, no key of `hardware` is judged.
 */
export function idleKeysOfRun(
  config: Config,
  report: Pick<RunReport, 'config' | 'memory' | 'encoding'> | undefined,
  keys?: readonly string[],
): IdleKey[] {
  const built = report && { design: reportedDesign(report.config), memories: report.memory.blocks };
  return idleKeys(config, { frames: report?.encoding?.frames, built }, keys);
}
