import { FIGURES } from '../figure-table.js';
import type { Objective, Study } from '../space/study.js';
import { curvesOf, type Curve } from './curves.js';
import { type Design, designsOf } from './designs.js';
import { paretoFront } from './pareto-front.js';
import { recommend, type Recommendation } from './recommendation.js';
import type { Row } from './row.js';
import { worstOf } from './worst-case.js';

/** For a study that names none: those of these that differ between its designs. */
const DEFAULT_OBJECTIVES = {
  plain: { fps: 'max', onChipBits: 'min', dramTraffic: 'min', bitsPerSecond: 'min', psnrY: 'max' },
  bdRate: { bdRate: 'min', onChipBits: 'min', dramTraffic: 'min' },
} as const;

/** What a sweep concludes. */
export interface Judgement extends Recommendation {
  readonly rows: readonly Row[];
  readonly curves: readonly Curve[];
  readonly objectives: readonly Objective[];
  readonly designs: readonly Design[];
  /** The best at the first objective first. */
  readonly front: readonly Design[];
}

export function objectivesNamed(directions: Readonly<Record<string, Objective['direction']>>): Objective[] {
  return Object.entries(directions).flatMap(([name, direction]) =>
    FIGURES.filter((figure) => figure.name === name).map((figure) => ({ figure, direction })),
  );
}

function defaultObjectives({ baseline }: Study, candidates: readonly Design[]): Objective[] {
  const all = objectivesNamed(DEFAULT_OBJECTIVES[baseline ? 'bdRate' : 'plain']).filter((objective) =>
    candidates.every((design) => !Number.isNaN(worstOf(design, objective))),
  );
  const varying = all.filter((objective) => new Set(candidates.map((design) => worstOf(design, objective))).size > 1);
  return varying.length > 0 ? varying : all.slice(0, 1);
}

export function judge(study: Study, plainRows: readonly Row[]): Judgement {
  const curves = curvesOf(study, plainRows);
  const bdRates = new Map(
    curves.flatMap(({ points, bdRate }) => points.map(({ index }) => [index, bdRate ?? undefined])),
  );
  const rows = plainRows.map((row) => ({ ...row, figures: { ...row.figures, bdRate: bdRates.get(row.index) } }));
  const designs = designsOf(study, rows);
  const candidates = designs.filter(({ faults }) => faults.length === 0);
  const objectives = study.objectives.length > 0 ? study.objectives : defaultObjectives(study, candidates);
  const front = paretoFront(candidates, objectives);
  return { rows, curves, objectives, designs, front, ...recommend(study, { designs, front, objectives }) };
}

/** Gives the word for how a design stands: that of its first point that is not `ok`, if it has one. */
export function standingNamer({ front, recommended }: Judgement): (design: Design) => string {
  const onFront = new Set(front);
  return (design) => {
    if (onFront.has(design)) return design === recommended ? 'recommended' : 'pareto';
    const failed = design.rows.find(({ status }) => status !== 'ok');
    return failed?.status ?? (design.faults.length === 0 ? 'dominated' : 'infeasible');
  };
}

const STANDING_ORDER = ['recommended', 'pareto', 'dominated', 'infeasible', 'mismatch', 'bad-hash', 'cannot-run'];

export function bestFirst(judgement: Judgement): Design[] {
  const standingOf = standingNamer(judgement);
  const rankOf = (design: Design): number => STANDING_ORDER.indexOf(standingOf(design));
  return judgement.designs.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** How a row's design stands. */
export interface Standing {
  readonly design: number;
  readonly feasible: boolean;
  readonly unmet: readonly string[];
  readonly pareto: boolean;
  readonly recommended: boolean;
}

/** Each row with its standing, in the order of the rows. */
export function standings({ designs, front, recommended }: Judgement): (Row & Standing)[] {
  const onFront = new Set(front);
  const rows = designs.flatMap((design) => {
    const { faults } = design;
    const standing = {
      design: design.index,
      feasible: faults.length === 0,
      unmet: faults,
      pareto: onFront.has(design),
      recommended: design === recommended,
    };
    return design.rows.map((row) => ({ ...row, ...standing }));
  });
  return rows.sort((a, b) => a.index - b.index);
}
