import { loadConfig } from '../../../config/load-config.js';
import type { NoticeLog } from '../../../terminal/notice-log.js';
import { UserError } from '../../../user-error.js';
import type { Study } from '../space/study.js';
import type { Outcome, SweepCache } from '../work/cache.js';
import { judge, standings } from './judge.js';
import { portableConfig } from './portable-config.js';
import type { ResultFolder } from './result-folder.js';
import { resultsCsv } from './results-csv.js';
import { resultsLines, type ResultsHead } from './results-json.js';
import { rowOf } from './row.js';
import { storedConclusions } from './stored-conclusions.js';
import type { Conclusion } from './summary.js';

/** A sweep or a shard whose points are all in the cache. */
interface FinishedSweep extends Omit<ResultsHead, 'config' | 'notices'> {
  readonly study: Study;
  readonly points: readonly { readonly index: number; readonly key: string }[];
  readonly cache: SweepCache;
  readonly log: NoticeLog;
}

/** Tells those of the points' notices that are new, and lists all in an order that no thread, shard or cache affects. */
function allNotices(log: NoticeLog, ofPoints: ReadonlySet<string>): string[] {
  ofPoints.forEach(log.add);
  return [...log.lines.filter((line) => !ofPoints.has(line)), ...ofPoints];
}

/** Judges the points, and writes the files. */
export async function writeResults(folder: ResultFolder, sweep: FinishedSweep): Promise<Conclusion> {
  const { study, points, cache, id, workingFolder, shard, log } = sweep;
  const { sweepPage } = await import('./page/sweep-page.js');
  const outcomeOf = (key: string): Outcome => {
    const outcome = cache.outcome(key);
    if (!outcome) throw new UserError(`${cache.pathOf('point', key)} was removed during the sweep`);
    return outcome;
  };
  const defaults = loadConfig();
  const configs: string[] = [];
  const pointNotices = new Set<string>();
  const plainRows = points.map(({ index, key }) => {
    const outcome = outcomeOf(key);
    configs[index] = portableConfig(outcome.config, defaults, workingFolder);
    for (const line of outcome.notices ?? []) pointNotices.add(line);
    return rowOf(study, index, key, outcome);
  });
  const judgement = judge(study, plainRows);
  const rows = standings(judgement);
  const notices = allNotices(log, pointNotices);
  const head = { config: study.config, id, workingFolder, shard, notices };
  folder.write({
    'results.csv': [resultsCsv(study, rows)],
    'report.html': [sweepPage(study, judgement, shard, configs, notices)],
    'results.json': resultsLines(head, storedConclusions(study, judgement), rows, outcomeOf),
  });
  return { study, judgement, shard, folder: folder.path };
}
