import type { Stage } from '../schedule/stage.js';
import type { PictureSchedule } from './timing-pass.js';

function forEachJob(stages: readonly Stage[], visit: (start: number, end: number, ctu: number) => void): void {
  for (const { jobCount, starts, readies, ctuOfJob } of stages) {
    for (let job = 0; job < jobCount; job++) {
      if (readies[job] > starts[job]) visit(starts[job], readies[job], ctuOfJob[job]);
    }
  }
}

/** For each moment at which a job starts or ends: the cycles due to a job that had been under way from the beginning. */
function sharesUntil(stages: readonly Stage[]): Map<number, number> {
  const changes = new Map<number, number>();
  forEachJob(stages, (start, end) => {
    changes.set(start, (changes.get(start) ?? 0) + 1).set(end, (changes.get(end) ?? 0) - 1);
  });
  const shares = new Map<number, number>();
  let [share, underWay, before] = [0, 0, 0];
  for (const moment of Float64Array.from(changes.keys()).sort()) {
    if (underWay > 0) share += (moment - before) / underWay;
    shares.set(moment, share);
    underWay += changes.get(moment) ?? 0;
    before = moment;
  }
  return shares;
}

/**
 * Each CTU's part of a picture's cycles, in raster order: every cycle is split evenly among the jobs under way in it.
 *
 * The critical path cannot give this. Where it goes back up the pipeline through a full buffer, it passes over the CTUs
 * in that buffer, and charges the time in which they were worked on to the one ahead of them.
 */
export function cyclesByCtu({ work: { ctuAddresses }, stages }: PictureSchedule): Float64Array {
  const shares = sharesUntil(stages);
  const cycles = new Float64Array(ctuAddresses.length);
  forEachJob(stages, (start, end, ctu) => {
    cycles[ctuAddresses[ctu]] += (shares.get(end) ?? 0) - (shares.get(start) ?? 0);
  });
  return cycles;
}
