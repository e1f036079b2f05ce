import stringWidth from 'string-width';
import { type Column, labelled, table } from './table.js';

/** The spaces that `table` puts before each column. */
const GAP = 2;

/** Where a line may break: a heading between `words` or a key's parts, and at need at the `humps` of camelCase. */
const BREAKS = { words: /(?<=[ .])/, humps: /(?<=[ .])|(?<=[a-z])(?=[A-Z][a-z]{2})/, prose: /(?<= )/ } as const;

function widthOf(texts: readonly string[]): number {
  return Math.max(0, ...texts.flatMap((text) => text.split('\n')).map((line) => stringWidth(line)));
}

/** A piece that is wider than a line is cut. */
function fill(text: string, width: number, breaks: RegExp): string {
  const fillLine = (whole: string): string[] => {
    const lines = [''];
    for (const piece of whole
      .split(breaks)
      .flatMap((word) => (stringWidth(word.trimEnd()) > width ? Array.from(word) : [word]))) {
      if (stringWidth(lines[lines.length - 1] + piece.trimEnd()) > width) lines.push(piece);
      else lines[lines.length - 1] += piece;
    }
    return lines.length > 1 ? lines.map((line) => line.trimEnd()) : lines;
  };
  return text.split('\n').flatMap(fillLine).join('\n');
}

/** Prose in lines of at most `width` columns, each of which starts with `indent`. */
export function wrapped(text: string, width: number, indent = ''): string {
  return fill(text, width - indent.length, BREAKS.prose).replace(/^/gm, indent);
}

/** `labelled`, with each text wrapped beside its label. */
export function fittedLabelled(lines: readonly (readonly [label: string, text: string])[], width: number): string {
  const indent = ' '.repeat(widthOf(lines.map(([label]) => label)) + GAP);
  return labelled(lines.map(([label, text]) => [label, wrapped(text, width, indent).trimStart()]));
}

function columnWidth<Row>(rows: readonly Row[], [heading, , cell]: Column<Row>): number {
  return GAP + widthOf([heading, ...rows.map(cell)]);
}

function totalWidth<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): number {
  return columns.reduce((sum, column) => sum + columnWidth(rows, column), 0);
}

/** Ways to fold a heading, the easiest to read first. No line is broken that has at most `columns`. */
const FOLDS = [
  { breaks: BREAKS.words, columns: 18 },
  { breaks: BREAKS.words, columns: 0 },
  { breaks: BREAKS.humps, columns: 0 },
] as const;

/** The heading is folded to the width of its cells or of its longest piece, and neither passes `most`. */
function folded<Row>(
  rows: readonly Row[],
  column: Column<Row>,
  { breaks, columns }: (typeof FOLDS)[number],
  most = Infinity,
): Column<Row> {
  const [heading, align, cell] = column;
  const pieces = heading.split(breaks).map((piece) => piece.trim());
  const width = Math.min(most, Math.max(columns, widthOf([...rows.map(cell), ...pieces])));
  return [fill(heading, width, breaks), align, (row) => fill(cell(row), width, BREAKS.prose)];
}

/** Whether the columns stand side by side with no word of a heading broken. */
export function fitsWidth<Row>(rows: readonly Row[], columns: readonly Column<Row>[], width: number): boolean {
  const plain = columns.map((column) => folded(rows, column, FOLDS[1]));
  return totalWidth(rows, plain) <= width;
}

/** Columns dealt into tables that each start with `lead`. A group that does not fit beside the last starts a new table. */
function split<Row>(
  rows: readonly Row[],
  lead: Column<Row>,
  groups: readonly Column<Row>[][],
  width: number,
): Column<Row>[][] {
  const tables = [[lead]];
  const makeRoom = (columns: readonly Column<Row>[]): void => {
    const last = tables[tables.length - 1];
    if (last.length > 1 && totalWidth(rows, [...last, ...columns]) > width) tables.push([lead]);
  };
  for (const group of groups) {
    makeRoom(group);
    for (const column of group) {
      makeRoom([column]);
      tables[tables.length - 1].push(column);
    }
  }
  return tables;
}

/**
 * A table of at most `width` columns that leaves nothing out. Its headings fold first. If that is not enough, it goes
 * on in further tables below, which repeat the first column.
 */
export function fittedTable<Row>(
  rows: readonly Row[],
  groups: readonly (readonly Column<Row>[])[],
  width: number,
): string {
  const most = width - columnWidth(rows, groups[0][0]) - GAP;
  const layouts = FOLDS.map((fold) => {
    const [[lead, ...first], ...others] = groups.map((group) =>
      group.map((column) => folded(rows, column, fold, most)),
    );
    return split(rows, lead, [first, ...others], width);
  });
  const fewest = layouts.reduce((best, layout) => (layout.length < best.length ? layout : best));
  return fewest.map((columns) => table(rows, columns)).join('\n\n');
}
