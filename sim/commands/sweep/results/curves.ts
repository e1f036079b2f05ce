import { groupBy } from '../../../group-by.js';
import { bdRate, type RatePoint } from '../../../metrics/bd-rate.js';
import type { Position } from '../space/axes.js';
import { QP_KEY, type Study } from '../space/study.js';
import type { Row } from './row.js';

/** The points that differ only in QP. */
export interface Curve {
  /** Of the other swept keys. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly points: readonly (RatePoint & { readonly index: number })[];
  readonly isBaseline: boolean;
  /** In percent. Null without a baseline, or when the two curves have no range of PSNR in common. */
  readonly bdRate: number | null;
}

/** Each curve's baseline has the values that the study names, and the curve's own for every other key. */
export function curvesOf({ axes, baseline }: Study, rows: readonly Row[]): Curve[] {
  if (axes.valuesOf(QP_KEY).length < 2) return [];
  const qpAxis = axes.axisOf(QP_KEY);
  const nameOf = (position: Position): string => position.with(qpAxis, 0).join();
  const groups = groupBy(
    rows.filter(({ ratePoint }) => ratePoint),
    ({ position }) => nameOf(position),
  );
  const pointsOf = (group: readonly Row[]): Curve['points'] =>
    group.flatMap(({ index, ratePoint }) => (ratePoint ? [{ index, ...ratePoint }] : []));
  const byName = new Map(groups.map((group) => [nameOf(group[0].position), group]));
  return groups.map((group) => {
    const [{ position, values }] = group;
    const anchor = baseline && byName.get(nameOf(position.map((index, axis) => baseline.get(axis) ?? index)));
    return {
      values: Object.fromEntries(Object.entries(values).filter(([key]) => axes.axisOf(key) !== qpAxis)),
      points: pointsOf(group),
      isBaseline: anchor === group,
      bdRate: (anchor && bdRate(pointsOf(anchor), pointsOf(group))) ?? null,
    };
  });
}
