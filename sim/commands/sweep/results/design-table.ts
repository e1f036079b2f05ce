import { groupBy } from '../../../group-by.js';
import { count } from '../../../report/figures.js';
import { fitsWidth, fittedTable, wrapped } from '../../../report/text/fitted-text.js';
import type { Column } from '../../../report/text/table.js';
import { type Figure, figureText, headingOf } from '../figure-table.js';
import type { Study } from '../space/study.js';
import { choiceText, type Design, designKeys } from './designs.js';
import { leadingFigures } from './findings.js';
import { bestFirst, type Judgement, standingNamer } from './judge.js';
import { worstCase } from './worst-case.js';

export const MOST_LINES = 32;

/** A, B, … Z, AA, as a spreadsheet names its columns. */
function letterOf(index: number): string {
  return (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

export function moreLine(total: number): string {
  return total > MOST_LINES ? `\n  and ${count(total - MOST_LINES)} more` : '';
}

/** The keys that tell designs apart, in groups that move together through the same values and so need one column. */
function twinKeys(study: Study): string[][] {
  const { axes } = study;
  const varying = designKeys(study).filter((key) => axes.valuesOf(key).length > 1);
  return groupBy(varying, (key) => JSON.stringify([axes.axisOf(key), axes.valuesOf(key)]));
}

/** The best designs, each with its worst figures. A workload is named beside its figure if there is room, or else by a letter. */
export function designTable(study: Study, judgement: Judgement, width: number): string {
  const { labels } = study;
  const standingOf = standingNamer(judgement);
  const shown = bestFirst(judgement)
    .slice(0, MOST_LINES)
    .sort((a, b) => a.index - b.index);
  const figures = leadingFigures(study, judgement);
  const workloadOf = (design: Design, figure: Figure): string =>
    labels.values(worstCase(study, design, figure).workload);
  const workloads = [...new Set(shown.flatMap((design) => figures.map((figure) => workloadOf(design, figure))))].filter(
    Boolean,
  );

  const twins = twinKeys(study);
  const choices: Column<Design>[] = [
    ['Design', 'right', ({ index }) => String(index)],
    ['Standing', 'left', standingOf],
    ...twins.map(([key]): Column<Design> => [labels.key(key), 'right', (design) => choiceText(study, design, key)]),
  ];
  const figureColumn = (figure: Figure, mark: (design: Design) => string = () => ''): Column<Design> => [
    headingOf(figure).replace(' (', '\n('),
    'right',
    (design) => figureText(figure, worstCase(study, design, figure).value) + mark(design),
  ];
  const isMarked = (figure: Figure): boolean => shown.some((design) => workloadOf(design, figure) !== '');
  const named = figures.flatMap((figure): Column<Design>[] =>
    isMarked(figure)
      ? [figureColumn(figure), ['worst on', 'left', (design) => workloadOf(design, figure)]]
      : [figureColumn(figure)],
  );
  const twinNotes = twins
    .map((keys) => keys.map((key) => labels.key(key)))
    .flatMap(([first, ...others]) => (others.length > 0 ? `The same as ${first}: ${others.join(', ')}` : []));
  const withNotes = (figureColumns: readonly Column<Design>[], notes: readonly string[]): string => {
    const body = fittedTable(shown, [choices, figureColumns], width) + moreLine(judgement.designs.length);
    return notes.length > 0 ? `${body}\n\n${wrapped(notes.join('\n'), width, '  ')}` : body;
  };
  if (workloads.length === 0 || fitsWidth(shown, [...choices, ...named], width)) return withNotes(named, twinNotes);

  const letters = new Map(workloads.map((workload, index) => [workload, letterOf(index)]));
  const markWidth = 1 + letterOf(workloads.length - 1).length;
  const lettered = figures.map((figure) =>
    isMarked(figure)
      ? figureColumn(figure, (design) => ` ${letters.get(workloadOf(design, figure)) ?? ''}`.padEnd(markWidth))
      : figureColumn(figure),
  );
  return withNotes(lettered, [
    ...[...letters].map(([workload, letter]) => `${letter}: worst on ${workload}`),
    ...twinNotes,
  ]);
}
