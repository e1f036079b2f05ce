import { Piscina } from 'piscina';
import { inputPaths, originOf } from '../../../config/load-config.js';
import type { Config } from '../../../config/schema/index.js';
import { hiddenPath } from '../../../files/hidden-files.js';
import { removeAtExit } from '../../../files/interrupts.js';
import { groupBy } from '../../../group-by.js';
import type { Progress } from '../../../terminal/progress.js';
import { UserError } from '../../../user-error.js';
import type { Failure, SweepCache } from './cache.js';
import { earlyNotices } from './idle-in-points.js';
import { functionalConfig, type PlannedPoint, type SweepPlan } from './plan-points.js';
import { hasRecord } from './shared-record.js';
import { sharesEncoding } from './shared-stream.js';
import type { Job, Reply, Step, StepResult } from './worker.js';

/** Rough costs, for the progress line alone. */
const WEIGHTS = { encode: 100, record: 10, point: 1 };
/** The lowest clock takes about this many further replays to find. */
const CLOCK_SEARCH_REPLAYS = 3;

/** The work that is not in the cache. Each encode and each functional run is listed by the first point that needs it. */
export interface MissingWork {
  readonly encodes: readonly PlannedPoint[];
  readonly records: readonly PlannedPoint[];
  readonly points: readonly PlannedPoint[];
}

function firstOfEach(
  points: readonly PlannedPoint[],
  key: Exclude<keyof PlannedPoint, 'index' | 'notices'>,
): PlannedPoint[] {
  return groupBy(points, (point) => point[key]).map(([first]) => first);
}

/** Does the missing work of some points on a pool of threads. */
export class Workshop {
  readonly missing: MissingWork;
  private readonly pool: Piscina<{ step: Step; job: Job }, Reply>;
  private isClosed = false;

  constructor(
    private readonly plan: SweepPlan,
    chosen: readonly PlannedPoint[],
    private readonly cache: SweepCache,
    private readonly jobs: number,
  ) {
    const points = firstOfEach(chosen, 'key').filter(({ key }) => !cache.isFinished(key));
    this.missing = {
      points,
      records: firstOfEach(points, 'recordKey').filter(({ recordKey }) => !hasRecord(cache, recordKey)),
      encodes: firstOfEach(points, 'streamKey').filter(
        ({ index, streamKey }) => sharesEncoding(plan.configOf(index)) && !cache.read('stream', streamKey),
      ),
    };
    const threads = Math.min(jobs, points.length);
    const filename = new URL('worker.js', import.meta.url).href;
    this.pool = new Piscina({ filename, minThreads: threads, maxThreads: Math.max(1, threads) });
  }

  /** Opens each input that will be read, with each set of codec settings, so that a fault shows before any long work. */
  async checkInputs(onNotice: (message: string) => void): Promise<void> {
    const { encodes, records } = this.missing;
    const streams = firstOfEach(records, 'streamKey').filter(({ index }) => !sharesEncoding(this.plan.configOf(index)));
    const checked = [...streams, ...encodes];
    const notices = await Promise.all(checked.map((point) => this.step('check', point)));
    [...checked.flatMap(({ index }) => earlyNotices(this.plan.configOf(index))), ...notices.flat()].forEach(onNotice);
  }

  /** Seconds for the missing work, from a trial of each input. */
  async estimateSeconds(): Promise<number> {
    const { encodes, records, points } = this.missing;
    const seconds = { shared: 0, replays: 0 };
    for (const group of groupBy(points, ({ inputKey }) => inputKey)) {
      const [first] = group;
      const own = this.plan.configOf(first.index);
      const config = { ...own, hardware: { ...this.plan.defaultHardware, role: own.hardware.role } };
      const costs = await this.step('measure', first, config);
      const among = (all: readonly PlannedPoint[]): number =>
        all.filter(({ inputKey }) => inputKey === first.inputKey).length;
      const searches = group.filter(({ index }) => this.plan.configOf(index).hardware.targetFps !== undefined).length;
      seconds.shared += among(encodes) * costs.encode + among(records) * costs.record;
      seconds.replays += (group.length + CLOCK_SEARCH_REPLAYS * searches) * costs.replay;
    }
    const lanes = (tasks: number): number => Math.max(1, Math.min(this.jobs, tasks));
    return seconds.shared / lanes(records.length) + seconds.replays / lanes(points.length);
  }

  /**
   * Leaves an outcome for every point in the cache. Each step starts as soon as what it needs is there. The listener
   * hears when the first point of each functional run has its outcome.
   */
  async run(onFirstOfRecord: (point: PlannedPoint) => void, progress?: Progress): Promise<void> {
    const { encodes, records, points } = this.missing;
    const total = WEIGHTS.encode * encodes.length + WEIGHTS.record * records.length + points.length;
    const done = { weight: 0, points: 0 };
    const step = async (name: keyof typeof WEIGHTS, point: PlannedPoint, config?: Config): Promise<void> => {
      await this.step(name, point, config);
      done.weight += WEIGHTS[name];
      if (name === 'point') done.points++;
      progress?.update(done.weight / total, `${done.points} of ${points.length} points`);
    };
    const encoded = new Map(encodes.map((point) => [point.streamKey, step('encode', point)]));
    const toRecord = new Set(records);
    const runGroup = async (group: PlannedPoint[]): Promise<void> => {
      const [first] = group;
      const shared = (async () => {
        await encoded.get(first.streamKey);
        if (toRecord.has(first))
          await step('record', first, functionalConfig(this.plan.configOf(first.index), this.plan.defaultHardware));
      })();
      // A few lanes keep every thread busy, without a config in the queue for each point.
      const queue = group.values();
      const lane = async (): Promise<void> => {
        for (const point of queue) {
          await shared.then(() => step('point', point)).catch((error: unknown) => this.noteCrash(point, error));
          if (point === first) onFirstOfRecord(point);
        }
      };
      await Promise.all(Array.from({ length: Math.min(2 * this.jobs, group.length) }, lane));
    };
    try {
      await Promise.all(groupBy(points, ({ recordKey }) => recordKey).map(runGroup));
    } finally {
      progress?.finish();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.pool.destroy();
  }

  private noteCrash({ index, key }: PlannedPoint, error: unknown): void {
    if (error instanceof UserError || this.isClosed) throw error;
    const failure: Failure = {
      config: this.plan.configOf(index),
      reason: `internal error: ${String(error)}`,
      crashed: true,
    };
    this.cache.write('point', key, JSON.stringify(failure));
  }

  private async step<Name extends Step>(
    step: Name,
    point: PlannedPoint,
    config = this.plan.configOf(point.index),
  ): Promise<StepResult<Name>> {
    if (this.isClosed) throw new Error('the sweep has ended');
    // A replay reads the record, and not the input.
    const paths = inputPaths({ ...config, input: step === 'point' ? {} : config.input });
    const stamps = [...this.plan.stamps].filter(([path]) => paths.includes(path));
    const { folder: cacheFolder } = this.cache;
    // Only this thread hears of Ctrl-C, so it names the file that the worker fills.
    const partial = hiddenPath(cacheFolder, 'partial');
    const discard = removeAtExit(partial);
    const job = { config, point, cacheFolder, partial, stamps };
    const reply = await this.pool.run({ step, job }).finally(discard);
    if ('result' in reply) return reply.result as StepResult<Name>;
    // A config loses the places of its keys on its way to a thread.
    const origin = originOf(this.plan.configOf(point.index), reply.userError.split(/[ :]/)[0] || '.');
    throw new UserError(`${origin === undefined ? '' : `${origin}: `}${reply.userError}`);
  }
}
