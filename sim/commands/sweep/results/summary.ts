import { groupBy } from '../../../group-by.js';
import { count } from '../../../report/figures.js';
import { fittedLabelled, fittedTable, wrapped } from '../../../report/text/fitted-text.js';
import { EXIT_MISMATCH } from '../../../terminal/exit-status.js';
import { terminalWidth } from '../../../terminal/width.js';
import { UserError } from '../../../user-error.js';
import type { Study } from '../space/study.js';
import type { Shard } from '../work/shards.js';
import { designTable, moreLine, MOST_LINES } from './design-table.js';
import { workloadText } from './designs.js';
import { curveColumns, leadingFigures, sweepFindings } from './findings.js';
import { type Judgement, standings } from './judge.js';

const MOST_REASONS = 5;

/** A sweep or a shard whose results are written. */
export interface Conclusion {
  readonly study: Study;
  readonly judgement: Judgement;
  readonly shard: Shard | undefined;
  readonly folder: string;
}

function faultLines(study: Study, judgement: Judgement): string {
  const faults = groupBy(
    standings(judgement).filter(({ status }) => status !== 'ok'),
    ({ reason }) => reason,
  );
  const lines = faults.slice(0, MOST_REASONS).map(([{ index, design, values, reason }, ...others]) => {
    const more = others.length > 0 ? ` and ${count(others.length)} more` : '';
    const where = workloadText(study, values);
    return `Point ${index} (design ${design}${where && ` on ${where}`})${more}: ${reason}`;
  });
  return lines.join('\n');
}

/** Left out when the designs' table has the same figures, a curve to a design. */
function curveTable(study: Study, judgement: Judgement, width: number): string {
  const { curves, designs } = judgement;
  const isShown =
    curves.length === designs.length && leadingFigures(study, judgement).some(({ name }) => name === 'bdRate');
  if (!study.baseline || curves.length === 0 || isShown) return '';
  return fittedTable(curves.slice(0, MOST_LINES), [curveColumns(study, curves)], width) + moreLine(curves.length);
}

/** The result of a sweep for a terminal: the best designs, and the verdict last, where it stays in sight. */
export function sweepText({ study, judgement, shard, folder }: Conclusion, width: number): string {
  const files = ['Results', `${folder}: results.csv, results.json, report.html`] as const;
  const parts = [
    wrapped(study.config.study?.question ?? '', width),
    designTable(study, judgement, width),
    curveTable(study, judgement, width),
    wrapped(faultLines(study, judgement), width, '  '),
    fittedLabelled([...sweepFindings(study, judgement, shard), files], width),
  ];
  return parts.filter((part) => part.trim() !== '').join('\n\n');
}

/** Prints the summary, and sets the exit status. */
export function conclude(conclusion: Conclusion): void {
  const { judgement, shard } = conclusion;
  const { rows } = judgement;
  if (rows.some(({ status }) => status === 'mismatch' || status === 'bad-hash')) process.exitCode = EXIT_MISMATCH;
  console.log(sweepText(conclusion, terminalWidth()));
  if (!shard && rows.every(({ status }) => status === 'cannot-run'))
    throw new UserError('no point of the sweep could run');
}
