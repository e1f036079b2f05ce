import { closest } from 'fastest-levenshtein';
import { configError } from '../../../config/load-config.js';
import type { Config } from '../../../config/schema/index.js';
import { FIGURES, sweptFigure, type Figure } from '../figure-table.js';
import { Axes, type Position } from './axes.js';
import { Labels } from './labels.js';
import { choosePositions } from './positions.js';

/** The key along which a rate-distortion curve runs. */
export const QP_KEY = 'codec.qp';

/** A figure that is true or false counts as 1 or 0. */
export interface Constraint {
  readonly figure: Figure;
  readonly min: number;
  readonly max: number;
}

export interface Objective {
  readonly figure: Figure;
  readonly direction: 'min' | 'max';
}

/** The `sweep` and `study` sections, checked against each other. It needs no file, so a merge can build it again. */
export interface Study {
  readonly config: Config;
  readonly axes: Axes;
  readonly labels: Labels;
  readonly positions: readonly Position[];
  /** The axes that are workloads. Points that differ only along them are one design. */
  readonly workloadAxes: ReadonlySet<number>;
  readonly constraints: readonly Constraint[];
  readonly objectives: readonly Objective[];
  /** The index that the BD-rate's baseline has along each axis that it names. */
  readonly baseline: ReadonlyMap<number, number> | undefined;
}

type Space = Pick<Study, 'config' | 'axes' | 'labels'>;

function figureNamed({ config, axes, labels }: Space, name: string, place: string): Figure {
  const numericKeys = axes.keys.filter((key) => axes.valuesOf(key).every((value) => typeof value === 'number'));
  const known = [...FIGURES, ...numericKeys.map((key) => sweptFigure(key, labels.key(key)))];
  const figure = known.find((other) => other.name === name);
  if (figure) return figure;
  const names = known.map((other) => other.name);
  throw configError(
    config,
    place,
    `is not a figure or a swept number; the nearest is ${closest(name, names)}, of ${names.join(', ')}`,
  );
}

function constraintsOf(space: Space): Constraint[] {
  const { config } = space;
  return Object.entries(config.study?.constraints ?? {}).map(([name, wanted]) => {
    const place = `study.constraints.${name}`;
    const figure = figureNamed(space, name, place);
    if ((typeof wanted === 'boolean') !== (figure.unit === undefined)) {
      throw configError(
        config,
        place,
        figure.unit === undefined ? 'must be true or false' : 'must be bounds, such as { min: 60 }',
      );
    }
    if (typeof wanted === 'boolean') return { figure, min: Number(wanted), max: Number(wanted) };
    const { min = -Infinity, max = Infinity } = wanted;
    if (min > max) throw configError(config, place, 'has a min above its max');
    if (min === -Infinity && max === Infinity) throw configError(config, place, 'needs a min or a max');
    return { figure, min, max };
  });
}

function baselineOf(config: Config, axes: Axes): Study['baseline'] {
  if (!config.study?.bdRate) return undefined;
  const place = 'study.bdRate.baseline';
  if (axes.valuesOf(QP_KEY).length < 2)
    throw configError(config, 'study.bdRate', `needs a sweep over two or more values of ${QP_KEY}`);
  const matches = [...axes.match(config.study.bdRate.baseline, place)];
  if (matches.some(([axis, indices]) => axis === axes.axisOf(QP_KEY) || indices.size !== 1)) {
    throw configError(config, place, `must name one curve: one value for each key, and none that moves with ${QP_KEY}`);
  }
  return new Map(matches.map(([axis, [index]]) => [axis, index]));
}

/** Throws a UserError at any fault of the two sections. */
export function readStudy(config: Config): Study {
  const axes = new Axes(config);
  const { across, objectives = {}, bdRate } = config.study ?? {};
  const baseline = baselineOf(config, axes);
  const workloads =
    across ?? axes.keys.filter((key) => /^input\b/.test(key) || (bdRate !== undefined && key === QP_KEY));
  const space = { config, axes, labels: new Labels(axes) };
  return {
    ...space,
    baseline,
    workloadAxes: new Set(workloads.map((key) => axes.axisOf(key, 'study.across'))),
    constraints: constraintsOf(space),
    objectives: Object.entries(objectives).map(([name, direction]) => ({
      figure: figureNamed(space, name, `study.objectives.${name}`),
      direction,
    })),
    positions: choosePositions(config, axes),
  };
}
