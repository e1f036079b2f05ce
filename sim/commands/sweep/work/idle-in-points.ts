import { idleKeys } from '../../../config/idle-keys/idle-keys.js';
import {
  describeIdleKeys,
  designNotices,
  encodingNotices,
  replacementNotices,
} from '../../../config/idle-keys/notices.js';
import type { Config } from '../../../config/schema/index.js';
import { circumstancesOf } from '../../../simulation/run-circumstances.js';
import type { RunReport } from '../../../simulation/run-report.js';
import type { Outcome, SweepCache } from './cache.js';
import type { PlannedPoint, SweepPlan } from './plan-points.js';
import { planOrReason, readRecord } from './shared-record.js';

/** What a point's results say beyond the outcome that the cache keeps. */
export interface PointRemarks {
  /** All that `run` would tell. */
  readonly notices: readonly string[];
  /** The swept keys that had no effect on it. */
  readonly idleKeys: readonly string[];
}

/** The points that `merge` put into a cache still have such notices, with the lines and flags of another command. */
const IDLE_NOTICE = / ha(s|ve) no effect: /;

/** What can be said of a config's idle keys before it has run. */
export function earlyNotices(config: Config): string[] {
  return [...replacementNotices(config), ...describeIdleKeys(idleKeys(config, {}))];
}

/** For a point that stopped in its run, and so has no report: what it was planned with, if it came that far. */
function plannedReport(
  config: Config,
  cache: SweepCache,
  { recordKey }: PlannedPoint,
): Pick<RunReport, 'config' | 'memory' | 'encoding'> | undefined {
  const record = readRecord(cache, recordKey);
  const plan = record && planOrReason(config, record.survey, record.encoding);
  return typeof plan === 'object' ? { ...plan, memory: plan.footprint.memory } : undefined;
}

/** The notices that the headers do not show. */
function foundInPass(cache: SweepCache, { recordKey }: PlannedPoint): string[] {
  const record = readRecord(cache, recordKey);
  return record?.notices.pass.filter((line) => !record.survey.notices.includes(line)) ?? [];
}

/**
 * Notices of idle keys name the line or flag of each. Those change while the work stays the same, and a worker thread
 * does not know them, so they are never cached, and are put in here at the places where `run` has them.
 */
export function remarksOn(plan: SweepPlan, cache: SweepCache, point: PlannedPoint, outcome: Outcome): PointRemarks {
  const config = plan.configOf(point.index);
  const kept = (outcome.notices ?? []).filter((line) => !IDLE_NOTICE.test(line));
  const report = 'reason' in outcome ? plannedReport(config, cache, point) : outcome;
  const known = report && circumstancesOf(report);
  const idleSwept = idleKeys(config, known ?? {}, plan.study.axes.keys).map(({ key }) => key);
  const inOrder = (...lines: (readonly string[])[]): PointRemarks => ({
    notices: [...new Set([point.notices, ...lines].flat())],
    idleKeys: idleSwept,
  });
  if (!report || !known) return inOrder(earlyNotices(config), kept);
  const late = kept.length > 0 ? [...(report.memory.widthCaps ?? []), ...foundInPass(cache, point)] : [];
  return inOrder(
    known.frames === undefined ? [] : encodingNotices(config, known.frames),
    kept.filter((line) => !late.includes(line)),
    designNotices(config, known.built),
    kept,
  );
}
