import { groupBy } from '../../../group-by.js';
import type { PlannedPoint } from './plan-points.js';

/** `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What points may share, the dearest first. */
const SHARED_WORK = ['streamKey', 'recordKey', 'key'] as const;

function indexOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values));
}

/**
 * Splits the points into `count` parts. Points that share an encode stay together while there are enough encodes to go
 * round, and then those that share a functional run; such a group is split only to give every shard some work.
 */
export function splitPoints(points: readonly PlannedPoint[], count: number, level = 0): PlannedPoint[][] {
  const groups = groupBy(points, (point) => point[SHARED_WORK[level]]).sort((a, b) => b.length - a.length);
  if (groups.length >= count || level === SHARED_WORK.length - 1) {
    const parts = Array.from({ length: count }, (): PlannedPoint[] => []);
    for (const group of groups) parts[indexOfLeast(parts.map(({ length }) => length))].push(...group);
    return parts.map((part) => part.sort((a, b) => a.index - b.index));
  }
  const shares = groups.map(() => 1);
  for (let given = groups.length; given < count; given++) {
    shares[indexOfLeast(groups.map(({ length }, group) => shares[group] / length))]++;
  }
  return groups.flatMap((group, index) => splitPoints(group, shares[index], level + 1));
}
