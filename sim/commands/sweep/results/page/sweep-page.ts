import { figureText, headingOf } from '../../figure-table.js';
import { objectivesNamed, standings, worstOf, type Judgement } from '../judge.js';
import { figuresPresent, reasonOf } from '../results-csv.js';
import { curveColumns, leadingFigures, shortKey, standingText, sweepFindings } from '../summary.js';
import type { Shard } from '../../work/shards.js';
import { valueText } from '../../space/axes.js';
import type { Study } from '../../space/study.js';
import { count } from '../../../../report/figures.js';
import { CHART_WIDTH } from '../../../../report/html/chart.js';
import type { Content, Markup } from '../../../../report/html/markup.js';
import { dataTable, findingList, noticeSection, page, section, tiles, type Tile } from '../../../../report/html/page.js';
import { POINT_TABLE_SCRIPT, POINT_TABLE_STYLE, pointTable, type PointCell } from './point-table.js';
import { paretoChart, rateDistortionChart } from './sweep-charts.js';

const MOST_PARETO_PLOTS = 4;
const MOST_CURVES = 10;
const MOST_CURVE_ROWS = 100;

function headTiles({ designs, front, recommended, objectives }: Judgement): Tile[] {
  const feasible = designs.filter(({ faults }) => faults.length === 0).length;
  const verdict = {
    label: 'Recommended',
    value: recommended ? `Point ${recommended.rows[0].index}` : 'None',
    detail: `${count(feasible)} of ${count(designs.length)} designs qualify, ${count(front.length)} on the front`,
    passes: recommended !== undefined,
  };
  if (!recommended) return [verdict];
  const figures = objectives.map((objective) => ({
    label: objective.figure.label,
    value: figureText(objective.figure, worstOf(recommended, objective)),
    detail: objective.figure.unit ?? '',
  }));
  return [verdict, ...figures];
}

function paretoSections(judgement: Judgement): Content {
  const { objectives, rows } = judgement;
  if (rows.every(({ status }) => status === 'cannot-run')) return [];
  const partners = objectivesNamed({ fps: 'max', onChipBits: 'min' }).filter(
    ({ figure }) => figure !== objectives[0].figure,
  );
  const shown = objectives.length > 1 ? objectives : [objectives[0], partners[0]];
  const pairs = shown
    .flatMap((across, place) => shown.slice(place + 1).map((up) => [across, up]))
    .slice(0, MOST_PARETO_PLOTS);
  return pairs.map(([across, up], place) => {
    const width = place === pairs.length - 1 && place % 2 === 0 ? 'full' : 'half';
    const title = `${up.figure.label} against ${across.figure.label}`;
    return section(
      title,
      'A dot is a design; rest on it for its values.',
      paretoChart(judgement, across, up, CHART_WIDTH[width]),
      width,
    );
  });
}

function curveSections(study: Study, { curves }: Judgement): Content {
  if (curves.length === 0) return [];
  const different = [
    ...new Map(
      curves.toReversed().map((curve) => [curve.points.map(({ rate, psnr }) => [rate, psnr]).join(), curve]),
    ).values(),
  ];
  const drawn = curves.filter((curve) => different.includes(curve)).slice(0, MOST_CURVES);
  const note =
    drawn.length < curves.length
      ? `${drawn.length} of ${count(curves.length)} curves; equal curves are drawn once.`
      : 'A curve for each choice, across QP.';
  const more = curves.length > MOST_CURVE_ROWS ? ` These are the first ${MOST_CURVE_ROWS} curves.` : '';
  return [
    section('Rate and distortion', note, rateDistortionChart(drawn), 'half'),
    study.baseline &&
      section(
        'BD-rate',
        `Bits at equal PSNR against the baseline; below 0 is a saving.${more}`,
        dataTable(curves.slice(0, MOST_CURVE_ROWS), curveColumns(study, curves)),
        'half',
      ),
  ];
}

function tableOf(study: Study, judgement: Judgement, configs: readonly string[]): Markup {
  const { keys } = study.axes;
  const present = figuresPresent(judgement.rows);
  const figures = [
    ...new Set([...leadingFigures(study, judgement).filter((figure) => present.includes(figure)), ...present]),
  ];
  const columns = [
    { name: 'point', heading: 'Point' },
    { name: 'standing', heading: 'Standing' },
    ...keys.map((key) => ({ name: key, heading: shortKey(key, keys).replaceAll('.', ' ') })),
    ...figures.map((figure) => ({ name: figure.name, heading: headingOf(figure) })),
    { name: 'bottleneck', heading: 'Bottleneck' },
    { name: 'reason', heading: 'Reason' },
  ];
  const cell = (text: string, value: number | undefined): PointCell => (value === undefined ? text : [text, value]);
  const rows = standings(judgement).map((row) => ({
    standing: standingText(row),
    config: configs[row.index],
    cells: [
      cell(String(row.index), row.index),
      standingText(row),
      ...keys.map((key) => cell(valueText(row.values[key]), row.figures[key])),
      ...figures.map((figure) => cell(figureText(figure, row.figures[figure.name]), row.figures[figure.name])),
      row.bottleneck,
      reasonOf(row),
    ],
  }));
  return pointTable(columns, rows);
}

/** The result of a sweep as one page that needs no network. `configs` has each point's YAML, by its index. */
export function sweepPage(
  study: Study,
  judgement: Judgement,
  shard: Shard | undefined,
  configs: readonly string[],
  notices: readonly string[] = [],
): string {
  return page({
    command: 'sweep',
    title: study.config.study?.question ?? 'Design-space sweep',
    subtitle: `Over ${study.axes.keys.join(', ')}`,
    style: POINT_TABLE_STYLE,
    script: POINT_TABLE_SCRIPT,
    body: [
      tiles(headTiles(judgement)),
      section('Findings', '', findingList(sweepFindings(study, judgement, shard))),
      noticeSection(notices),
      paretoSections(judgement),
      curveSections(study, judgement),
      section('Every point', 'Click a heading to sort, and a row for its config.', tableOf(study, judgement, configs)),
    ],
  });
}
