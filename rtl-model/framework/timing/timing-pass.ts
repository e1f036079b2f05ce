import { CapacityError } from '../../memory/memory-port.js';
import type { BurstListener } from '../../system/dram/dram-controller.js';
import type { Netlist } from '../netlist/netlist.js';
import { sumOf } from '../record/int-list.js';
import type { PictureWork } from '../record/picture-work.js';
import { DramPort, PEAK_WINDOW_MICROSECONDS } from '../schedule/dram-port.js';
import type { PictureJobs } from '../schedule/picture-jobs.js';
import { endOf, schedule, walkCriticalPath } from '../schedule/scheduler.js';
import type { Stage } from '../schedule/stage.js';
import type { UnitStatistics } from '../unit/planner.js';
import { mapValues } from '../unit/unit-definition.js';
import { CoreQueues } from './core-queues.js';
import { Pipeline } from './pipeline.js';
import type { ClientTraffic, FrameTiming, PictureTiming, TimingResult } from './timing-result.js';

/** A picture as it was scheduled. The stages are reused for the next picture. */
export interface PictureSchedule {
  readonly work: PictureWork;
  readonly startCycle: number;
  readonly cycles: number;
  readonly stages: readonly Stage[];
}

export interface TimingObserver {
  readonly onBurst?: BurstListener;
  readonly onPicture?: (schedule: PictureSchedule) => void;
}

/**
 * The timing pass: schedules recorded work on a design. The pipeline drains between pictures, as it does in decoders
 * whose host sets up each picture, so a picture never overtakes its references.
 */
export class TimingPass {
  /** One for each core. They share the DRAM. */
  private readonly pipelines: Pipeline[];
  private readonly queues: CoreQueues;
  private readonly dram: DramPort;
  private readonly pictures: PictureTiming[] = [];
  private readonly frames: FrameTiming[] = [];
  private readonly clients = new Map<string, ClientTraffic>();
  private readonly unitCycles: { name: string; busy: number; blocked: number }[];
  private readonly criticalCycles = new Map<Stage, number>();
  private readonly uses: Record<string, { peakDepth: number; reads: number; writes: number }>;
  private cycles = 0;
  private lumaSamples = 0;

  constructor(
    private readonly netlist: Netlist,
    private readonly observer: TimingObserver = {},
  ) {
    const { design } = netlist;
    this.pipelines = Array.from({ length: design.limits.cores }, () => new Pipeline(netlist));
    this.queues = new CoreQueues(design.limits.cores);
    this.unitCycles = this.pipelines[0].units.map(({ name }) => ({ name, busy: 0, blocked: 0 }));
    this.uses = mapValues(netlist.memories, () => ({ peakDepth: 0, reads: 0, writes: 0 }));
    this.dram = new DramPort(design, observer.onBurst);
  }

  /** Takes the pictures in decoding order. Throws a `CapacityError` if the work does not fit a memory. */
  add(work: PictureWork): void {
    for (const round of this.queues.add(work)) this.runRound(round);
  }

  /** A round's cycles count for the latest access unit in it, and its critical path is that of its longest picture. */
  private runRound(round: readonly (PictureWork | undefined)[]): void {
    const running = this.pipelines.flatMap((pipeline, core) => {
      const work = round[core];
      return work ? [{ work, pipeline, picture: pipeline.plan(work) }] : [];
    });
    for (const { picture } of running) this.noteMemories(picture);
    this.dram.pictureStart = this.cycles;
    const stages = running.flatMap(({ pipeline }) => pipeline.stages);
    const cycles = schedule(
      stages,
      running.flatMap(({ pipeline }) => pipeline.clients),
      this.dram,
    );
    const longest = running.find(({ pipeline }) => endOf(pipeline.stages) === cycles);
    for (const each of running) this.notePicture(each.picture, each.pipeline, each === longest);
    const { index, poc, accessUnit } = running.reduce((a, b) => (b.work.index > a.work.index ? b : a)).work;
    const frame = this.frames.at(accessUnit) ?? { index, poc, cycles: 0 };
    this.frames[accessUnit] = { ...frame, cycles: frame.cycles + cycles };
    this.cycles += cycles;
  }

  private noteMemories({ accesses, peakDepths }: PictureJobs): void {
    for (const spec of Object.values(this.netlist.memories)) {
      const use = this.uses[spec.name];
      if (peakDepths[spec.id] > spec.depth) throw new CapacityError(spec, peakDepths[spec.id]);
      use.peakDepth = Math.max(use.peakDepth, peakDepths[spec.id]);
    }
    for (const { memory, reads, writes } of accesses) {
      this.uses[memory].reads += sumOf(reads);
      this.uses[memory].writes += sumOf(writes);
    }
  }

  private notePicture(picture: PictureJobs, pipeline: Pipeline, isCritical: boolean): void {
    const { work } = picture;
    const cycles = endOf(pipeline.stages);
    pipeline.measure(picture);
    pipeline.units.forEach(({ costs, jobCount, blockedCycles }, unit) => {
      this.unitCycles[unit].busy += sumOf(costs, 0, jobCount);
      this.unitCycles[unit].blocked += blockedCycles;
    });
    if (isCritical) this.chargeCriticalPath(pipeline);
    const { index, poc, accessUnit, layer } = work;
    const kind = layer.isResidual ? 'residual' : layer.isDepth ? 'depth' : 'texture';
    this.pictures.push({
      index,
      poc,
      accessUnit,
      view: layer.view,
      kind,
      cycles,
      dramBytes: this.noteTraffic(pipeline),
    });
    this.observer.onPicture?.({ work, startCycle: this.cycles, cycles, stages: pipeline.stages });
    this.lumaSamples += work.width * work.height;
  }

  /** With several cores, a unit's cycles are the mean over them. */
  result(): TimingResult {
    for (const round of this.queues.drain()) this.runRound(round);
    const { cycles, pipelines, uses } = this;
    const total = (of: (each: Pipeline) => number): number => pipelines.reduce((sum, each) => sum + of(each), 0);
    const perCore = (sum: number): number => Math.floor(sum / pipelines.length);
    const criticalOf = (owner: Stage['owner']): number =>
      [...this.criticalCycles].reduce((sum, [stage, spent]) => sum + (stage.owner === owner ? spent : 0), 0);
    for (const { spec, peakWords } of pipelines.flatMap(({ queues }) => queues))
      uses[spec.name].peakDepth = Math.max(uses[spec.name].peakDepth, peakWords);
    return {
      cycles,
      lumaSamples: this.lumaSamples,
      units: this.unitCycles.map(({ name, busy, blocked }, unit) => ({
        name,
        busyCycles: perCore(busy),
        starvedCycles: cycles - perCore(busy) - perCore(blocked),
        blockedCycles: perCore(blocked),
        portStallCycles: perCore(total(({ ports }) => ports.stallCycles[unit])),
        criticalCycles: criticalOf(name),
      })),
      dramCriticalCycles: criticalOf('dram'),
      statistics: addUp(pipelines.flatMap(({ planners }) => planners.map(({ statistics = {} }) => statistics))),
      pictures: this.pictures.toSorted((a, b) => a.index - b.index),
      frames: this.frames,
      clients: [...this.clients.values()],
      dram: this.dram.controller.stats,
      peakBytesPerSecond: 1e6 * this.peakBytesPerMicrosecond(),
      memories: uses,
    };
  }

  /** A run that is shorter than the window has its mean for a peak. */
  private peakBytesPerMicrosecond(): number {
    const bytes = [...this.clients.values()].reduce((sum, client) => sum + client.readBytes + client.writeBytes, 0);
    return Math.max(
      this.dram.peakWindowBytes / PEAK_WINDOW_MICROSECONDS,
      (bytes * this.netlist.design.clockMHz) / this.cycles,
    );
  }

  private chargeCriticalPath({ stages }: Pipeline): void {
    walkCriticalPath(stages, (stage, cycles) => {
      if (cycles > 0) this.criticalCycles.set(stage, (this.criticalCycles.get(stage) ?? 0) + cycles);
    });
  }

  private noteTraffic({ clients }: Pipeline): Record<string, number> {
    const dramBytes: Record<string, number> = {};
    for (const { name, isWrite, bursts, usefulBytes } of clients) {
      const bytes = bursts.length * this.dram.controller.burstBytes;
      const total = this.clients.get(name) ?? { name, readBytes: 0, writeBytes: 0, usefulBytes: 0 };
      total[isWrite ? 'writeBytes' : 'readBytes'] += bytes;
      total.usefulBytes += usefulBytes;
      this.clients.set(name, total);
      dramBytes[name] = (dramBytes[name] ?? 0) + bytes;
    }
    return dramBytes;
  }
}

function addUp(all: readonly UnitStatistics[]): UnitStatistics {
  const sums: Record<string, Record<string, number> | undefined> = {};
  for (const [key, figures] of all.flatMap((each) => Object.entries(each as Record<string, Record<string, number>>))) {
    sums[key] = mapValues(figures, (figure, name) => figure + (sums[key]?.[name] ?? 0));
  }
  return sums;
}
