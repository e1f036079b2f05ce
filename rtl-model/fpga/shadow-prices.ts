import type { DeviceResource } from './device.js';

/** So many units of a resource, which is named by its place in the list of resources. */
export interface Demand {
  readonly resource: number;
  readonly units: number;
}

/** A price for a unit of each resource: its cost, raised as far as it is scarce. */
export interface ShadowPrices {
  readonly prices: readonly number[];
  /** No pick that fits costs less. */
  readonly leastCost: number;
}

const ROUNDS = 400;
/** The share by which a price may move in the first round, and how that shrinks. */
const FIRST_STEP = 0.5;
const STEP_DECAY = 0.98;

export function priceOf({ resource, units }: Demand, prices: readonly number[]): number {
  return units * prices[resource];
}

/**
 * The Lagrangian relaxation of picking one demand from each list: every list takes its cheapest, and the price of a
 * resource rises while too much of it is taken. Any prices give a true bound, and better ones only a tighter bound.
 */
export function shadowPrices(
  lists: readonly (readonly Demand[])[],
  resources: readonly DeviceResource[],
): ShadowPrices {
  let prices = resources.map(({ unitCost }) => unitCost);
  let best = { prices, leastCost: 0 };
  for (let round = 0, step = FIRST_STEP; round < ROUNDS; round++, step *= STEP_DECAY) {
    const used = resources.map(() => 0);
    for (const list of lists) {
      let cheapest = list[0];
      for (const demand of list) if (priceOf(demand, prices) < priceOf(cheapest, prices)) cheapest = demand;
      used[cheapest.resource] += cheapest.units;
    }
    const leastCost = resources.reduce(
      (sum, { available, unitCost }, at) => sum + used[at] * prices[at] - available * (prices[at] - unitCost),
      0,
    );
    if (leastCost > best.leastCost) best = { prices, leastCost };
    prices = resources.map(({ available, unitCost }, at) =>
      Math.max(unitCost, prices[at] * Math.exp(step * Math.min(1, used[at] / available - 1))),
    );
  }
  return best;
}
