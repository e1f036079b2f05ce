import { groupBy } from '../../../group-by.js';
import { count, signedPercent } from '../../../report/figures.js';
import type { Objective, Study } from '../space/study.js';
import type { Design } from './designs.js';
import { costsOf } from './pareto-front.js';
import { amount, worstOf, worstText } from './worst-case.js';

export interface Recommendation {
  readonly recommended: Design | undefined;
  /** Why that one, or why none. */
  readonly reason: string;
}

/** What there is to choose from. */
interface Field {
  readonly designs: readonly Design[];
  readonly front: readonly Design[];
  readonly objectives: readonly Objective[];
}

/** The design nearest to the best of every objective, each scaled to its range on the front. A tie goes to the first. */
function nearestToBest({ front, objectives }: Field): Design {
  const costs = front.map((design) => costsOf(design, objectives));
  const [lows, highs] = [Math.min, Math.max].map((pick) =>
    costs.reduce((all, own) => all.map((cost, place) => pick(cost, own[place]))),
  );
  const distances = costs.map((own) =>
    Math.hypot(...own.map((cost, place) => (cost - lows[place]) / (highs[place] - lows[place] || 1))),
  );
  return front[distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)))];
}

function gapText(front: readonly Design[], design: Design, objective: Objective): string {
  const { figure, direction } = objective;
  const value = worstOf(design, objective);
  const best = front.reduce((least, other) => Math[direction](least, worstOf(other, objective)), value);
  if (value === best) return 'the best';
  const isRelative = best > 0 && figure.unit !== '%' && figure.unit !== 'dB';
  return isRelative ? `${signedPercent(value / best - 1)} from the best` : `the best is ${amount(figure, best)}`;
}

/** `1 misses "fits: true"`, for each fault. With a `total`, "1 of 4". */
function missesText(designs: readonly Design[], total = ''): string {
  const faults = groupBy(
    designs.flatMap((design) => design.faults),
    (fault) => fault,
  );
  return faults
    .map(({ length, 0: fault }) => `${count(length)}${total} miss${length === 1 ? 'es' : ''} "${fault}"`)
    .join('; ');
}

function fieldText({ designs, front }: Field): string {
  if (designs.length === 1) return 'It is the only design, and it qualifies';
  const { length: qualified } = designs.filter(({ faults }) => faults.length === 0);
  const tally =
    qualified === designs.length
      ? `All ${count(qualified)} designs qualify`
      : `Of ${count(designs.length)} designs, ${count(qualified)} ${qualified === 1 ? 'qualifies' : 'qualify'} (${missesText(designs)})`;
  if (front.length > 1)
    return `${tally}, and ${count(front.length)} are on the Pareto front. This one is nearest to the best of every objective`;
  return qualified === 1 ? tally : `${tally}, and no other is as good as this one`;
}

function tieText({ front, objectives }: Field, design: Design): string {
  const costs = costsOf(design, objectives).join();
  const ties = front.filter((other) => other !== design && costsOf(other, objectives).join() === costs);
  if (ties.length === 0) return '';
  const who = ties.length === 1 ? 'equals' : `and ${count(ties.length - 1)} more equal`;
  return ` Design ${ties[0].index} ${who} it in every objective.`;
}

export function recommend(study: Study, field: Field): Recommendation {
  const { designs, front, objectives } = field;
  const none = (reason: string): Recommendation => ({ recommended: undefined, reason });
  if (designs.length === 0) return none('There is no point to judge.');
  if (front.length === 0) return none(`No design qualifies: ${missesText(designs, ` of ${count(designs.length)}`)}.`);
  const { idleKeys } = designs[0];
  if (designs.length === 1 && idleKeys.length > 0)
    return none(
      `There is nothing to choose: ${idleKeys.join(' and ')} ${idleKeys.length > 1 ? 'have' : 'has'} no effect here.`,
    );
  const design = nearestToBest(field);
  const figures = objectives.map(
    (objective) =>
      worstText(study, design, objective.figure) + (front.length > 1 ? ` (${gapText(front, design, objective)})` : ''),
  );
  return { recommended: design, reason: `${fieldText(field)}: ${figures.join('; ')}.${tieText(field, design)}` };
}
