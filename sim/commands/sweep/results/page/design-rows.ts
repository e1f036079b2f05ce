import { type Figure, FIGURES, figureText } from '../../figure-table.js';
import type { Study } from '../../space/study.js';
import { choiceText, type Design, designKeys, workloadKeys, workloadText } from '../designs.js';
import { leadingFigures } from '../findings.js';
import { bestFirst, type Judgement, standingNamer } from '../judge.js';
import { figuresPresent } from '../results-csv.js';
import type { Row } from '../row.js';
import { worstCase } from '../worst-case.js';
import type { Cell, DesignRow, Heading, TableContent } from './sortable-table.js';

const [SPEED] = FIGURES.filter(({ name }) => name === 'fps');

function cellOf(text: string, value: number | undefined, note = ''): Cell {
  if (note !== '') return [text, value ?? null, note];
  return value === undefined ? text : [text, value];
}

function reasonOf(study: Study, { rows, faults }: Design): string {
  const failed = rows.find(({ status }) => status !== 'ok');
  if (!failed) return faults.length > 0 ? `misses ${faults.join('; ')}` : '';
  const where = workloadText(study, failed.values);
  return `${where && `on ${where}: `}${failed.reason}`;
}

/** A row for each design, the best first, with its points behind it. `configs` has each point's YAML, by its index. */
export function designRows(study: Study, judgement: Judgement, configs: readonly string[]): TableContent {
  const { labels } = study;
  const present = figuresPresent(judgement.rows);
  const figures = [
    ...new Set([...leadingFigures(study, judgement).filter((figure) => present.includes(figure)), ...present]),
  ];
  const choiceKeys = designKeys(study);
  const pointKeys = [...workloadKeys(study), ...new Set(judgement.designs.flatMap(({ idleKeys }) => idleKeys))];
  const headings = (firsts: readonly string[], keys: readonly string[]): Heading[] => [
    ...firsts.map((label) => ({ name: label.toLowerCase(), label })),
    ...keys.map((key) => ({ name: key, label: labels.key(key) })),
    ...figures.map(({ name, label, unit }) => ({ name, label, unit })),
    ...['Bottleneck', 'Reason'].map((label) => ({ name: label.toLowerCase(), label })),
  ];
  const pointCells = (row: Row): string[] => [
    String(row.index),
    row.status,
    ...pointKeys.map((key) => labels.value(row.values[key])),
    ...figures.map((figure) => figureText(figure, row.figures[figure.name])),
    row.bottleneck,
    row.reason,
  ];
  const standingOf = standingNamer(judgement);
  const rows = bestFirst(judgement).map((design): DesignRow => {
    const worstCell = (figure: Figure): Cell => {
      const { value, workload } = worstCase(study, design, figure);
      return cellOf(figureText(figure, value), value, labels.values(workload));
    };
    const choiceCell = (key: string): Cell => {
      const value = design.values[key];
      return cellOf(choiceText(study, design, key), typeof value === 'number' ? value : undefined);
    };
    const slowest = worstCase(study, design, SPEED).row;
    return {
      standing: standingOf(design),
      cells: [
        cellOf(String(design.index), design.index),
        standingOf(design),
        ...choiceKeys.map(choiceCell),
        ...figures.map(worstCell),
        slowest.bottleneck,
        reasonOf(study, design),
      ],
      points: design.rows.map((row) => ({
        index: row.index,
        config: configs[row.index],
        ...(design.rows.length > 1 && { cells: pointCells(row) }),
      })),
      slowest: design.rows.indexOf(slowest),
    };
  });
  return {
    designHeadings: headings(['Design', 'Standing'], choiceKeys),
    pointHeadings: headings(['Point', 'Status'], pointKeys),
    rows,
  };
}
