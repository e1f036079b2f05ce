import { groupBy } from '../../../group-by.js';
import type { Position } from '../space/axes.js';
import type { Values } from '../space/labels.js';
import type { Constraint, Study } from '../space/study.js';
import type { Row } from './row.js';

/** One choice of every key but the workloads. Choices that differ only in keys with no effect on them are one design. */
export interface Design {
  /** The same in a shard as in the whole sweep. With no workloads, it is that of its first point. */
  readonly index: number;
  readonly rows: readonly Row[];
  /** Of the keys that are neither workloads nor among `idleKeys`. */
  readonly values: Values;
  /** The keys that have several values in it, all to the same effect. */
  readonly idleKeys: readonly string[];
  /** Why it is out of the running; empty if it is in. */
  readonly faults: readonly string[];
}

export function constraintText({ figure, min, max }: Constraint): string {
  if (figure.unit === undefined) return `${figure.name}: ${String(min === 1)}`;
  const bounds = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`];
  return `${figure.name} ${bounds.filter(Boolean).join(' and ')}`;
}

export function designKeys({ axes, workloadAxes }: Study): string[] {
  return axes.keys.filter((key) => !workloadAxes.has(axes.axisOf(key)));
}

export function workloadKeys({ axes, workloadAxes }: Study): string[] {
  return axes.keys.filter((key) => workloadAxes.has(axes.axisOf(key)));
}

/** A point's workload, for people. Empty in a sweep that has none. */
export function workloadText(study: Study, values: Values): string {
  return study.labels.values(Object.fromEntries(workloadKeys(study).map((key) => [key, values[key]])));
}

/** The same for positions that differ only along `ignored` axes. */
export function placeName(position: Position, ignored: ReadonlySet<number>): string {
  return position.map((index, axis) => (ignored.has(axis) ? '' : index)).join();
}

function faultsOf({ constraints, objectives }: Study, rows: readonly Row[]): string[] {
  if (rows.some(({ status }) => status !== 'ok')) return ['a clean run'];
  const breaks = ({ figure, min, max }: Constraint): boolean =>
    rows.some(({ figures: { [figure.name]: value = NaN } }) => !(value >= min && value <= max));
  const lacked = objectives.filter(({ figure }) => rows.some(({ figures }) => figures[figure.name] === undefined));
  return [
    ...constraints.filter(breaks).map(constraintText),
    ...lacked.map(({ figure }) => `a value of ${figure.name}`),
  ];
}

/** A key that the study bounds or weighs still tells designs apart, whatever the model makes of it. */
function idleAxes({ axes, constraints, objectives }: Study, rows: readonly Row[]): number[] {
  const isIdle = (key: string): boolean =>
    rows.every(({ idleKeys }) => idleKeys.includes(key)) &&
    ![...constraints, ...objectives].some(({ figure }) => figure.name === key);
  const active = new Set(axes.keys.filter((key) => !isIdle(key)).map((key) => axes.axisOf(key)));
  return [...axes.lengths.keys()].filter((axis) => !active.has(axis));
}

export function designsOf(study: Study, rows: readonly Row[]): Design[] {
  const { axes, workloadAxes, positions } = study;
  const nameOf = (position: Position): string => placeName(position, workloadAxes);
  const indices = new Map([...new Set(positions.map(nameOf))].map((name, index) => [name, index]));
  const choices = groupBy(rows, ({ position }) => nameOf(position));
  const equals = groupBy(choices, (own) =>
    placeName(own[0].position, new Set([...workloadAxes, ...idleAxes(study, own)])),
  );
  const keys = designKeys(study);
  const designs = equals.map((same): Design => {
    const own = same.flat().sort((a, b) => a.index - b.index);
    const [{ position, values }] = own;
    const idleKeys = keys.filter((key) =>
      own.some((row) => row.position[axes.axisOf(key)] !== position[axes.axisOf(key)]),
    );
    return {
      index: indices.get(nameOf(position)) ?? 0,
      rows: own,
      values: Object.fromEntries(keys.filter((key) => !idleKeys.includes(key)).map((key) => [key, values[key]])),
      idleKeys,
      faults: faultsOf(study, own),
    };
  });
  return designs.sort((a, b) => a.index - b.index);
}

/** A design's value of one of its keys, for people. */
export function choiceText({ axes, labels }: Study, { rows, values, idleKeys }: Design, key: string): string {
  if (!idleKeys.includes(key)) return labels.value(values[key]);
  const texts = new Set(rows.map((row) => labels.value(row.values[key])));
  return texts.size === axes.valuesOf(key).length ? 'any' : [...texts].join(' or ');
}

/** "design 3: clockMHz 200, dram ddr4-2400". */
export function designText(study: Study, design: Design): string {
  const choices = designKeys(study).map((key) => `${study.labels.key(key)} ${choiceText(study, design, key)}`);
  return choices.length > 0 ? `design ${design.index}: ${choices.join(', ')}` : 'the only design';
}
