import { type Figure, figureText } from '../figure-table.js';
import type { Values } from '../space/labels.js';
import type { Objective, Study } from '../space/study.js';
import { type Design, placeName, workloadKeys } from './designs.js';
import type { Row } from './row.js';

/** A design's worst value of a figure, and where it had it. */
export interface WorstCase {
  /** Undefined if one of its points lacks the figure, since that one might have been the worst. */
  readonly value: number | undefined;
  readonly row: Row;
  /** The workload keys that make a difference to the figure. Empty if every workload gives the same, or there is no value. */
  readonly workload: Values;
}

/** Of equals, the slowest: where several streams miss a target, it is the one that misses by most. */
function worstRow({ rows }: Design, { figure: { name }, direction }: Objective): Row {
  const costOf = ({ figures: { [name]: value } }: Row): number =>
    value === undefined ? Infinity : direction === 'min' ? value : -value;
  const isWorse = (row: Row, other: Row): boolean =>
    costOf(row) === costOf(other) ? (row.figures.fps ?? 0) < (other.figures.fps ?? 0) : costOf(row) > costOf(other);
  return rows.reduce((worst, row) => (isWorse(row, worst) ? row : worst));
}

/** A design's worst value of an objective across its workloads; NaN if one of them lacks it. */
export function worstOf(design: Design, objective: Objective): number {
  return worstRow(design, objective).figures[objective.figure.name] ?? NaN;
}

/** An objective says which way is better; failing that a constraint, by the bound that is broken or its only one. */
function directionOf({ objectives, constraints }: Study, { rows }: Design, figure: Figure): Objective['direction'] {
  const [objective, constraint] = [
    objectives.find((each) => each.figure.name === figure.name),
    constraints.find((each) => each.figure.name === figure.name),
  ];
  if (objective) return objective.direction;
  if (!constraint) return figure.better;
  const values = rows.flatMap(({ figures }) => figures[figure.name] ?? []);
  if (constraint.max === Infinity || values.some((value) => value < constraint.min)) return 'max';
  return constraint.min === -Infinity || values.some((value) => value > constraint.max) ? 'min' : figure.better;
}

export function worstCase(study: Study, design: Design, figure: Figure): WorstCase {
  const { axes } = study;
  const row = worstRow(design, { figure, direction: directionOf(study, design, figure) });
  const value = row.figures[figure.name];
  if (value === undefined) return { value, row, workload: {} };
  const others = design.rows.filter(({ figures }) => figures[figure.name] !== value);
  const differing = workloadKeys(study).filter((key) =>
    others.some(({ position }) => position[axes.axisOf(key)] !== row.position[axes.axisOf(key)]),
  );
  // BD-rate, for one, is the same at every QP of a stream.
  const isIrrelevant = (key: string): boolean => {
    const along = new Set([axes.axisOf(key)]);
    const place = placeName(row.position, along);
    const isInLine = (other: Row): boolean => other !== row && placeName(other.position, along) === place;
    return design.rows.some(isInLine) && !others.some(isInLine);
  };
  const relevant = differing.filter((key) => !isIrrelevant(key));
  const keys = relevant.length > 0 ? relevant : differing;
  return { value, row, workload: Object.fromEntries(keys.map((key) => [key, row.values[key]])) };
}

export function amount(figure: Figure, value: number): string {
  return `${figureText(figure, value)}${figure.unit === '%' ? '%' : figure.unit ? ` ${figure.unit}` : ''}`;
}

/** "fps 61.5 frames/s on sport.mp4". */
export function worstText(study: Study, design: Design, figure: Figure): string {
  const { value, workload } = worstCase(study, design, figure);
  const where = study.labels.values(workload);
  const name = figure.unit === '' ? figure.label : figure.name;
  return `${name} ${value === undefined ? 'unknown' : amount(figure, value)}${where && ` on ${where}`}`;
}
