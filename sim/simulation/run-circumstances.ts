import type { BuiltDesign } from '../config/idle-keys/design-rules.js';
import type { Circumstances } from '../config/idle-keys/idle-keys.js';
import { reportedDesign } from '../hardware/resolve-design.js';
import type { RunReport } from './run-report.js';

/** What a run's report adds to its config, for judging idle keys. It reads the device and DRAM files again. */
export function circumstancesOf({
  config,
  memory,
  encoding,
}: Pick<RunReport, 'config' | 'memory' | 'encoding'>): Circumstances & { readonly built: BuiltDesign } {
  return { frames: encoding?.frames, built: { design: reportedDesign(config), memories: memory.blocks } };
}
