import type { DeviceResource } from './device.js';
import { FitFrontier, type Links } from './fit-frontier.js';
import type { RamTiling } from './ram-tiling.js';
import { type Demand, priceOf, type ShadowPrices, shadowPrices } from './shadow-prices.js';

interface Option extends Demand {
  readonly tiling: RamTiling;
  readonly memory: number;
}

/** The first search looks this share past the bound, and each later one so many times further. */
const FIRST_MARGIN = 2 ** -14;
const MARGIN_GROWTH = 3;
/** Of a cost, for rounding. */
const TOLERANCE = 1e-9;

function leastPriceOf(options: readonly Demand[], prices: readonly number[]): number {
  return Math.min(...options.map((option) => priceOf(option, prices)));
}

/** Accepts a pick for some memories if it fits, and if with the cheapest for the `rest` it need not cost over `limit`. */
function viability(
  resources: readonly DeviceResource[],
  prices: readonly number[],
  rest: { readonly leastPrice: number; readonly mostUnits: readonly number[] },
  limit: number,
): (used: Int32Array) => boolean {
  return (used) => {
    let cost = rest.leastPrice;
    for (let r = 0; r < used.length; r++) {
      const { available, unitCost } = resources[r];
      if (used[r] > available) return false;
      cost += used[r] * unitCost - (prices[r] - unitCost) * Math.min(available - used[r], rest.mostUnits[r]);
    }
    return cost <= limit;
  };
}

/** The cheapest pick that fits, if it costs no more than `margin` over the bound. */
function fitWithin(
  all: readonly (readonly Option[])[],
  resources: readonly DeviceResource[],
  { prices, leastCost }: ShadowPrices,
  margin: number,
): RamTiling[] | undefined {
  const sizeOf = (options: readonly Option[]): number =>
    options.length === 1 ? Number.MAX_VALUE : leastPriceOf(options, prices);
  // Those with no choice left go first, while there is one pick, and then the largest, as they rule out the most.
  const lists = all
    .map((options) => options.filter((option) => priceOf(option, prices) <= leastPriceOf(options, prices) + margin))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const rest = { leastPrice: 0, mostUnits: resources.map(() => 0) };
  const countInRest = (options: readonly Option[], sign: number): void => {
    rest.leastPrice += sign * leastPriceOf(options, prices);
    for (const { resource, units } of options) rest.mostUnits[resource] += sign * units;
  };
  for (const options of lists) countInRest(options, 1);

  const isViable = viability(resources, prices, rest, leastCost + margin);
  const frontier = new FitFrontier(resources.length);
  const steps: Links[] = [];
  for (const options of lists) {
    countInRest(options, -1);
    steps.push(frontier.extend(options, isViable));
    if (frontier.count === 0) return undefined;
  }

  const costs = Array.from({ length: frontier.count }, (_, pick) =>
    frontier.row(pick).reduce((sum, units, r) => sum + units * resources[r].unitCost, 0),
  );
  const cost = costs.reduce((a, b) => Math.min(a, b));
  const tilings = new Array<RamTiling>(lists.length);
  lists.reduceRight((pick, options, step) => {
    const { memory, tiling } = options[steps[step][pick] % options.length];
    tilings[memory] = tiling;
    return Math.floor(steps[step][pick] / options.length);
  }, costs.indexOf(cost));
  return tilings;
}

/**
 * Picks one of each memory's options so that no resource runs out and the total cost is least, or gives `undefined`
 * if there is no such pick. This is a knapsack problem, solved exactly, so that "does not fit" is never a search giving up.
 * Few picks lie near the bound that shadow prices give, so the search starts there and widens until it finds one.
 */
export function cheapestFit(tilings: RamTiling[][], device: DeviceResource[]): RamTiling[] | undefined {
  const resources = device.toSorted((a, b) => a.available - b.available);
  const lists = tilings.map((options, memory) =>
    options.flatMap((tiling): Option[] => {
      const resource = resources.findIndex(({ name }) => name === tiling.resource);
      const units = tiling.resourceUnits;
      return units <= resources[resource].available ? [{ resource, units, tiling, memory }] : [];
    }),
  );
  if (lists.some((options) => options.length === 0)) return undefined;
  const bound = shadowPrices(lists, resources);
  const mostCost = resources.reduce((sum, { available, unitCost }) => sum + available * unitCost, 0);
  const widest = mostCost * (1 + TOLERANCE) - bound.leastCost;
  if (widest < 0) return undefined;
  for (let margin = bound.leastCost * FIRST_MARGIN; ; margin *= MARGIN_GROWTH) {
    const fit = fitWithin(lists, resources, bound, Math.min(margin, widest));
    if (fit || margin >= widest) return fit;
  }
}
