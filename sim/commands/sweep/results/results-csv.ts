import { stringify } from 'csv-stringify/sync';
import { valueText } from '../space/axes.js';
import type { Study } from '../space/study.js';
import { FIGURES, type Figure } from '../figure-table.js';
import type { Standing } from './judge.js';
import type { Row } from './row.js';

type Cell = string | number | boolean | undefined;

/** The figures that some row has. */
export function figuresPresent(rows: readonly Row[]): Figure[] {
  return FIGURES.filter(({ name }) => rows.some(({ figures }) => figures[name] !== undefined));
}

/** A row a point. Text that a spreadsheet would take for a formula gets a leading apostrophe; numbers never do. */
export function resultsCsv({ axes }: Study, rows: readonly (Row & Standing)[]): string {
  const resources = [...new Set(rows.flatMap((row) => Object.keys(row.resources)))];
  type Column = readonly [heading: string, cell: (row: Row & Standing) => Cell];
  const columns: Column[] = [
    ['point', ({ index }) => index],
    ...axes.keys.map((key): Column => [key, ({ values, figures }) => figures[key] ?? valueText(values[key])]),
    ['status', ({ status }) => status],
    ['feasible', ({ feasible }) => feasible],
    ['pareto', ({ pareto }) => pareto],
    ['recommended', ({ recommended }) => recommended],
    ...figuresPresent(rows).map(({ name, unit }): Column =>
      unit === undefined
        ? [name, ({ figures: { [name]: value } }) => (value === undefined ? undefined : value === 1)]
        : [`${name} (${unit})`, ({ figures }) => figures[name]],
    ),
    ...resources.map((name): Column => [`${name} (used)`, (row) => row.resources[name]]),
    ['bottleneck', ({ bottleneck }) => bottleneck],
    ['reason', (row) => reasonOf(row)],
    ['design', ({ design }) => design],
  ];
  const records = [columns.map(([heading]) => heading), ...rows.map((row) => columns.map(([, cell]) => cell(row)))];
  const number = (value: number): { value: string; escape_formulas: boolean } => ({
    value: String(value),
    escape_formulas: false,
  });
  return stringify(records, { escape_formulas: true, cast: { boolean: String, number } });
}

/** Why a point did not run, or what its design does not meet. */
function reasonOf({ reason, unmet }: Row & Standing): string {
  return reason || (unmet.length > 0 ? `its design misses ${unmet.join('; ')}` : '');
}
