import type { DramPort } from './dram-port.js';
import { DramClient, NO_JOB, type Stage } from './stage.js';

/** Gives the stage's next job its start, unless that depends on a job that is not scheduled yet. */
function findStart(stage: Stage): boolean {
  const { waits, doneJobs: job } = stage;
  let start = stage.freeAt;
  let dataAt = start;
  let cause = -1;
  for (let index = 0; index < waits.length; index++) {
    const { on, jobs, reason } = waits[index];
    const other = jobs[job];
    if (other === NO_JOB) continue;
    if (other >= on.doneJobs) {
      stage.stalledOn = on;
      stage.stalledOnJob = other;
      return false;
    }
    const readyAt = on.readies[other];
    if (readyAt > dataAt && reason === 'data') dataAt = readyAt;
    if (readyAt > start) {
      start = readyAt;
      cause = index;
    }
  }
  stage.starts[job] = start;
  stage.causes[job] = cause;
  stage.blockedCycles += start - dataAt;
  return true;
}

function advanceUnit(stage: Stage): void {
  while (stage.doneJobs < stage.jobCount && findStart(stage)) {
    const job = stage.doneJobs++;
    stage.freeAt = stage.readies[job] = stage.starts[job] + stage.costs[job];
  }
}

function advanceClient(client: DramClient): void {
  while (!client.requesting && client.doneJobs < client.jobCount && findStart(client)) {
    const job = client.doneJobs;
    client.freeAt = client.starts[job];
    client.requesting = client.burstEnds.values[job] > client.firstBurstOf(job);
    if (!client.requesting) client.readies[client.doneJobs++] = client.freeAt;
  }
}

/** The stages that can go on, in the order in which they were woken. None is listed twice. */
class Agenda {
  private readonly ring: Stage[];
  private first = 0;
  private count: number;

  constructor(stages: readonly Stage[]) {
    this.ring = [...stages];
    this.count = stages.length;
  }

  add(stage: Stage): void {
    const place = this.first + this.count++;
    this.ring[place < this.ring.length ? place : place - this.ring.length] = stage;
  }

  /** Takes every stage as far as it can go. */
  run(): void {
    while (this.count > 0) {
      const stage = this.ring[this.first];
      this.first = this.first + 1 < this.ring.length ? this.first + 1 : 0;
      this.count--;
      if (stage instanceof DramClient) advanceClient(stage);
      else advanceUnit(stage);
      const { followers, doneJobs } = stage;
      for (let index = 0; index < followers.length; index++) {
        const follower = followers[index];
        if (follower.stalledOn !== stage || follower.stalledOnJob >= doneJobs) continue;
        follower.stalledOn = undefined;
        this.add(follower);
      }
    }
  }
}

/**
 * Schedules one picture, and gives its length in cycles. All stages run as far as they can; what then holds them is
 * always a DRAM transfer, so the earliest one that waits is the next that the DRAM sees.
 */
export function schedule(stages: readonly Stage[], clients: readonly DramClient[], dram: DramPort): number {
  const agenda = new Agenda(stages);
  for (;;) {
    agenda.run();
    let first: DramClient | undefined;
    for (let index = 0; index < clients.length; index++) {
      const client = clients[index];
      if (client.requesting && (!first || client.freeAt < first.freeAt)) first = client;
    }
    if (!first) break;
    const job = first.doneJobs++;
    first.readies[job] = dram.transfer(first, job);
    first.requesting = false;
    agenda.add(first);
  }
  const stuck = stages.find(({ doneJobs, jobCount }) => doneJobs < jobCount);
  if (stuck) throw new Error(`the pipeline deadlocked at job ${stuck.doneJobs} of ${stuck.name}`);
  return endOf(stages);
}

/** When the last job of these scheduled stages is ready. */
export function endOf(stages: readonly Stage[]): number {
  const { stage, job } = lastToFinish(stages);
  return stage.readies[job];
}

function lastToFinish(stages: readonly Stage[]): { stage: Stage; job: number } {
  let last = { stage: stages[0], job: 0 };
  for (const stage of stages) {
    // A client's empty jobs are ready at once, so its last transfer need not be its last job.
    let job = stage.jobCount - 1;
    while (stage instanceof DramClient && job > 0 && stage.burstEnds.values[job] === stage.firstBurstOf(job)) job--;
    if (stage.readies[job] > last.stage.readies[last.job]) last = { stage, job };
  }
  return last;
}

/**
 * Walks back from the picture's end, always to whatever held the job up, and charges each cycle to the stage that
 * spent it. Speeding up anything off this path cannot shorten the picture.
 */
export function walkCriticalPath(stages: readonly Stage[], charge: (stage: Stage, cycles: number) => void): void {
  let { stage, job } = lastToFinish(stages);
  for (let until = stage.readies[job]; job >= 0;) {
    charge(stage, until - stage.starts[job]);
    until = stage.starts[job];
    const cause = stage.causes[job];
    if (cause < 0) {
      job--;
    } else {
      job = stage.waits[cause].jobs[job];
      stage = stage.waits[cause].on;
    }
  }
}
