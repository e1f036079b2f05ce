import { count } from '../../../../report/figures.js';
import { CHART_WIDTH } from '../../../../report/html/chart.js';
import type { Content } from '../../../../report/html/markup.js';
import {
  dataTable,
  findingList,
  noticeSection,
  page,
  section,
  tiles,
  type Tile,
} from '../../../../report/html/page.js';
import { figureText } from '../../figure-table.js';
import type { Study } from '../../space/study.js';
import type { Shard } from '../../work/shards.js';
import { workloadKeys } from '../designs.js';
import { curveColumns, sweepFindings } from '../findings.js';
import { objectivesNamed, type Judgement } from '../judge.js';
import { worstCase } from '../worst-case.js';
import { designRows } from './design-rows.js';
import { sortableTable, TABLE_STYLE } from './sortable-table.js';
import { paretoChart, rateDistortionChart } from './sweep-charts.js';
import { TABLE_SCRIPT } from './table-script.js';

const MOST_PARETO_PLOTS = 4;
const MOST_CURVES = 10;
const MOST_CURVE_ROWS = 100;

function headTiles(study: Study, { designs, front, recommended, objectives }: Judgement): Tile[] {
  const feasible = designs.filter(({ faults }) => faults.length === 0).length;
  const verdict = {
    label: 'Recommended',
    value: recommended ? `Design ${recommended.index}` : 'None',
    detail: `qualified: ${count(feasible)} of ${count(designs.length)}; on the front: ${count(front.length)}`,
    passes: recommended !== undefined,
  };
  if (!recommended) return [verdict];
  const figures = objectives.map(({ figure }) => {
    const { value, workload } = worstCase(study, recommended, figure);
    const where = study.labels.values(workload);
    const detail = [figure.unit, where && `on ${where}`].filter(Boolean).join(', ');
    return { label: figure.label, value: figureText(figure, value), detail };
  });
  return [verdict, ...figures];
}

function paretoSections(study: Study, judgement: Judgement): Content {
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
      paretoChart(study, judgement, [across, up], CHART_WIDTH[width]),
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
    section('Rate and distortion', note, rateDistortionChart(study, drawn), 'half'),
    study.baseline &&
      section(
        'BD-rate',
        `Bits at equal PSNR against the baseline; below 0 is a saving.${more}`,
        dataTable(curves.slice(0, MOST_CURVE_ROWS), curveColumns(study, curves)),
        'half',
      ),
  ];
}

function designSection(study: Study, judgement: Judgement, configs: readonly string[]): Content {
  const note =
    workloadKeys(study).length > 0
      ? "Each figure is the design's worst, with the workload that gave it unless all give the same. Click a heading to sort, and a row for its points."
      : 'Click a heading to sort, and a row for its config.';
  return section('Every design', note, sortableTable(designRows(study, judgement, configs)));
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
    style: TABLE_STYLE,
    script: TABLE_SCRIPT,
    body: [
      tiles(headTiles(study, judgement)),
      section('Findings', '', findingList(sweepFindings(study, judgement, shard))),
      noticeSection(notices),
      paretoSections(study, judgement),
      curveSections(study, judgement),
      designSection(study, judgement, configs),
    ],
  });
}
