import { loadConfig } from '../../../config/load-config.js';
import { allowInterrupt } from '../../../files/interrupts.js';
import type { NoticeLog } from '../../../terminal/notice-log.js';
import type { Study } from '../space/study.js';
import type { Outcome, SweepCache } from '../work/cache.js';
import type { PointRemarks } from '../work/idle-in-points.js';
import { judge, standings } from './judge.js';
import { portableConfig } from './portable-config.js';
import type { ResultFolder } from './result-folder.js';
import { resultsCsv } from './results-csv.js';
import { resultsLines, type ResultsHead } from './results-json.js';
import { idleKeysIn, type Row, rowOf } from './row.js';
import { storedConclusions } from './stored-conclusions.js';
import type { Conclusion } from './summary.js';

/** A sweep or a shard whose points are all in the cache. */
interface FinishedSweep<Point> extends Omit<ResultsHead, 'config' | 'notices' | 'idleKeys'> {
  readonly study: Study;
  readonly points: readonly Point[];
  readonly remarksOf: (point: Point, outcome: Outcome) => PointRemarks;
  readonly cache: SweepCache;
  readonly log: NoticeLog;
}

/** Tells those of the points' notices that are new, and lists all in an order that no thread, shard or cache affects. */
function allNotices(log: NoticeLog, ofPoints: ReadonlySet<string>): string[] {
  ofPoints.forEach(log.add);
  return [...log.lines.filter((line) => !ofPoints.has(line)), ...ofPoints];
}

/** Judges the points, and writes the files. */
export async function writeResults<Point extends Pick<Row, 'index' | 'key'>>(
  folder: ResultFolder,
  sweep: FinishedSweep<Point>,
): Promise<Conclusion> {
  const { study, points, cache, id, workingFolder, shard, log } = sweep;
  const { sweepPage } = await import('./page/sweep-page.js');
  const defaults = loadConfig();
  const configs: string[] = [];
  const noticesByPoint = new Map<number, readonly string[]>();
  const plainRows: Row[] = [];
  for (const point of points) {
    const { index, key } = point;
    const outcome = cache.finished(key);
    const { notices, idleKeys } = sweep.remarksOf(point, outcome);
    configs[index] = portableConfig(outcome.config, defaults, workingFolder);
    noticesByPoint.set(index, notices);
    plainRows.push(rowOf(study, index, key, outcome, idleKeys));
    await allowInterrupt();
  }
  const outcomeOf = ({ index, key }: Row): Outcome => {
    const notices = noticesByPoint.get(index) ?? [];
    const outcome = cache.finished(key);
    return notices.length > 0 || outcome.notices ? { ...outcome, notices } : outcome;
  };
  const judgement = judge(study, plainRows);
  const rows = standings(judgement);
  const notices = allNotices(log, new Set([...noticesByPoint.values()].flat()));
  const head = { config: study.config, id, workingFolder, shard, notices, idleKeys: idleKeysIn(study, rows) };
  folder.write({
    'results.csv': [resultsCsv(study, rows)],
    'report.html': [sweepPage(study, judgement, shard, configs, notices)],
    'results.json': resultsLines(head, storedConclusions(study, judgement), rows, outcomeOf),
  });
  return { study, judgement, shard, folder: folder.path };
}
