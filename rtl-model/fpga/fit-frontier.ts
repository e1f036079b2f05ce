import type { Demand } from './shadow-prices.js';

/** How each pick of a frontier came about: its parent's place times the number of demands, plus the demand's. */
export type Links = Uint32Array;

/**
 * The picks for the first few memories that may still lead to the best. Each is a row of the units that it uses of each
 * resource, and the rows are in dictionary order.
 */
export class FitFrontier {
  count = 1;
  private rows: Int32Array<ArrayBuffer>;
  private spareRows = new Int32Array(0);
  private links = new Uint32Array(0);

  constructor(private readonly resources: number) {
    this.rows = new Int32Array(resources);
  }

  row(pick: number): Int32Array {
    return this.rows.subarray(pick * this.resources, (pick + 1) * this.resources);
  }

  /** Adds each demand to each pick, and keeps what `isViable` accepts. Adding keeps rows in order, so this is a merge. */
  extend(demands: readonly Demand[], isViable: (row: Int32Array) => boolean): Links {
    const { resources, count } = this;
    this.reserve(count * demands.length);
    const { spareRows, links } = this;
    const parents = demands.map(() => 0);
    const heads = demands.map(() => new Int32Array(resources));
    const seek = (at: number): void => {
      for (; parents[at] < count; parents[at]++) {
        for (let r = 0; r < resources; r++) heads[at][r] = this.rows[parents[at] * resources + r];
        heads[at][demands[at].resource] += demands[at].units;
        if (isViable(heads[at])) return;
      }
    };
    demands.forEach((_, at) => seek(at));
    let kept = 0;
    for (;;) {
      let least = -1;
      for (let at = 0; at < demands.length; at++)
        if (parents[at] < count && (least < 0 || comesBefore(heads[at], heads[least]))) least = at;
      if (least < 0) break;
      if (kept === 0 || usesLessOfAny(heads[least], spareRows, (kept - 1) * resources)) {
        for (let r = 0; r < resources; r++) spareRows[kept * resources + r] = heads[least][r];
        links[kept++] = parents[least] * demands.length + least;
      }
      parents[least]++;
      seek(least);
    }
    [this.rows, this.spareRows, this.count] = [spareRows, this.rows, kept];
    return links.slice(0, kept);
  }

  private reserve(picks: number): void {
    if (this.links.length < picks) this.links = new Uint32Array(2 * picks);
    if (this.spareRows.length < picks * this.resources) this.spareRows = new Int32Array(2 * picks * this.resources);
  }
}

function comesBefore(row: Int32Array, other: Int32Array): boolean {
  for (let r = 0; r < row.length; r++) if (row[r] !== other[r]) return row[r] < other[r];
  return false;
}

/** A pick that uses no less of anything than another can do no better. */
function usesLessOfAny(row: Int32Array, rows: Int32Array, start: number): boolean {
  for (let r = 0; r < row.length; r++) if (row[r] < rows[start + r]) return true;
  return false;
}
