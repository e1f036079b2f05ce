import { join } from 'node:path';
import { filesReadBy } from '../../files-read.js';
import type { Config } from '../../config/schema/index.js';
import type { NoticeLog } from '../../terminal/notice-log.js';
import type { Progress } from '../../terminal/progress.js';
import { ResultFolder } from './results/result-folder.js';
import type { Conclusion } from './results/summary.js';
import { writeResults } from './results/write-results.js';
import { splitPoints, type Shard } from './work/shards.js';
import { readStudy, type Study } from './space/study.js';
import { SweepCache } from './work/cache.js';
import { remarksOn } from './work/idle-in-points.js';
import { SweepPlan, type PlannedPoint } from './work/plan-points.js';
import { Workshop } from './work/workshop.js';

interface SweepJobOptions {
  readonly output: string;
  readonly jobs: number;
  readonly shard?: Shard;
  /** Where finished work is kept; inside the output if not given. */
  readonly cache?: string;
  readonly force?: boolean;
  readonly notices: NoticeLog;
}

/** A sweep or one of its shards, from its config to its folder. The caller closes it. */
export class SweepJob {
  readonly plan: SweepPlan;
  readonly points: readonly PlannedPoint[];
  readonly cache: SweepCache;
  readonly workshop: Workshop;
  private readonly study: Study;
  private folder: ResultFolder | undefined;

  constructor(
    config: Config,
    private readonly options: SweepJobOptions,
  ) {
    const { output, jobs, shard, cache = join(output, 'cache') } = options;
    this.study = readStudy(config);
    this.plan = new SweepPlan(this.study, options.notices.add);
    this.points = shard ? splitPoints(this.plan.points, shard.count)[shard.index - 1] : this.plan.points;
    this.cache = new SweepCache(cache);
    this.workshop = new Workshop(this.plan, this.points, this.cache, jobs);
  }

  checkInputs(): Promise<void> {
    return this.workshop.checkInputs(this.options.notices.add);
  }

  async openFolder(): Promise<ResultFolder> {
    const { output, force, notices } = this.options;
    const inputs = [...filesReadBy(this.study.config), ...this.plan.stamps.keys()];
    const folder = (this.folder = await ResultFolder.open(output, { inputs, force }));
    this.cache.create();
    await folder.tellOfLostPoints(this.points, notices.add);
    return folder;
  }

  async run(folder: ResultFolder, progress?: Progress): Promise<Conclusion> {
    const { study, plan, points, cache, workshop } = this;
    const { shard, notices: log } = this.options;
    // A long sweep should not keep its notices to the end.
    await workshop.run(
      (point) => remarksOn(plan, cache, point, cache.finished(point.key)).notices.forEach(log.add),
      progress,
    );
    // The threads' memory is better given back before the results are gathered.
    await workshop.close();
    return writeResults(folder, {
      study,
      id: plan.id,
      workingFolder: process.cwd(),
      shard,
      points,
      cache,
      log,
      remarksOf: (point, outcome) => remarksOn(plan, cache, point, outcome),
    });
  }

  async close(): Promise<void> {
    await this.workshop.close();
    this.folder?.close();
  }
}
