import type { Objective } from '../space/study.js';
import type { Design } from './designs.js';
import { worstOf } from './worst-case.js';

/** Lower is better in every place. */
export function costsOf(design: Design, objectives: readonly Objective[]): number[] {
  return objectives.map((objective) => (objective.direction === 'min' ? 1 : -1) * worstOf(design, objective));
}

/** In lexical order of cost only an earlier design can beat a later one, so each is compared with the front so far. */
export function paretoFront(designs: readonly Design[], objectives: readonly Objective[]): Design[] {
  const ranked = designs
    .map((design) => ({ design, costs: costsOf(design, objectives) }))
    .sort((a, b) => a.costs.map((cost, place) => cost - b.costs[place]).find((gap) => gap !== 0) ?? 0);
  const beats = (a: number[], b: number[]): boolean =>
    a.every((cost, place) => cost <= b[place]) && a.some((cost, place) => cost < b[place]);
  const front: typeof ranked = [];
  for (const entry of ranked) if (!front.some(({ costs }) => beats(costs, entry.costs))) front.push(entry);
  return front.map(({ design }) => design);
}
