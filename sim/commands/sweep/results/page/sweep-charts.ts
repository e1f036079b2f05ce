import * as Plot from '@observablehq/plot';
import type { Curve } from '../curves.js';
import { headingOf } from '../../figure-table.js';
import { designText } from '../designs.js';
import type { Judgement } from '../judge.js';
import { worstOf, worstText } from '../worst-case.js';
import type { Objective, Study } from '../../space/study.js';
import { rounded } from '../../../../report/figures.js';
import { chart, CHART_WIDTH, legend, seriesColours } from '../../../../report/html/chart.js';
import { markup, type Markup } from '../../../../report/html/markup.js';
import { COLOURS } from '../../../../report/html/style.js';

/** Dots of one kind that share a cell of a grid this fine would hide each other, so one stands for all. */
const GRID_CELLS = 100;
/** In the order of drawing. */
const KINDS = {
  domain: ['infeasible', 'dominated', 'Pareto front', 'recommended'],
  range: [COLOURS.grey, COLOURS.pale, COLOURS.accent, COLOURS.warm],
};
const RADII = [3, 3.5, 4.5, 7];

function axisOf({ figure, direction }: Objective, values: readonly number[]): Plot.ScaleOptions {
  const isLarge = values.some((value) => Math.abs(value) >= 10_000);
  const label = `${headingOf(figure)}, ${direction === 'min' ? 'less' : 'more'} is better`;
  // An axis with one value has no step to take its digits from.
  const isFlat = values.every((value) => value === values[0]);
  const tickFormat = isLarge ? '~s' : isFlat ? '~g' : undefined;
  return { label, grid: true, nice: true, inset: 10, ticks: 6, tickFormat };
}

function cellFinder(values: readonly number[]): (value: number) => number {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => Math.round((GRID_CELLS * (value - low)) / (high - low || 1));
}

/** Every design that ran, by two objectives. */
export function paretoChart(
  study: Study,
  { designs, front, recommended, objectives }: Judgement,
  [across, up]: readonly [Objective, Objective],
  width: number,
): Markup {
  const onFront = new Set(front);
  const all = designs
    .map((design) => {
      const kind = design === recommended ? 3 : onFront.has(design) ? 2 : design.faults.length === 0 ? 1 : 0;
      return { design, kind, x: worstOf(design, across), y: worstOf(design, up) };
    })
    .filter(({ x, y }) => !Number.isNaN(x + y))
    .sort((a, b) => a.kind - b.kind);
  const [xs, ys] = [all.map(({ x }) => x), all.map(({ y }) => y)];
  const [column, row] = [xs, ys].map(cellFinder);
  const dots = [...new Map(all.map((dot) => [[dot.kind, column(dot.x), row(dot.y)].join(), dot])).values()];
  type Dot = (typeof dots)[number];
  const title = ({ design }: Dot): string =>
    [designText(study, design), ...[across, up].map(({ figure }) => worstText(study, design, figure))].join('\n');
  // With other objectives the front is a surface, which no line follows.
  const line = objectives.length === 2 ? dots.filter(({ kind }) => kind >= 2).sort((a, b) => a.x - b.x) : [];
  return markup`${legend(KINDS)}${chart('Pareto plot', {
    width,
    height: 340,
    marginLeft: 60,
    x: axisOf(across, xs),
    y: axisOf(up, ys),
    r: { type: 'identity' },
    color: KINDS,
    marks: [
      Plot.line(line, { x: 'x', y: 'y', stroke: COLOURS.accent, strokeOpacity: 0.4 }),
      Plot.dot(dots, {
        x: 'x',
        y: 'y',
        r: ({ kind }: Dot) => RADII[kind],
        fill: ({ kind }: Dot) => KINDS.domain[kind],
        title,
        sort: null,
      }),
    ],
  })}`;
}

export function rateDistortionChart({ labels }: Study, curves: readonly Curve[]): Markup {
  const dots = curves.flatMap(({ values, points }) =>
    points
      .toSorted((a, b) => a.rate - b.rate)
      .map(({ index, rate, psnr }) => ({
        name: labels.values(values) || 'the only design',
        kbps: rate / 1000,
        psnr,
        title: `point ${index}: ${rounded(rate / 1000)} kbit/s, ${psnr.toFixed(2)} dB`,
      })),
  );
  const color = seriesColours([...new Set(dots.map(({ name }) => name))]);
  return markup`${legend(color)}${chart('Rate-distortion plot', {
    width: CHART_WIDTH.half,
    height: 340,
    marginLeft: 48,
    x: { label: 'Bit rate (kbit/s)', grid: true, nice: true, ticks: 6 },
    y: { label: 'Luma PSNR (dB)', grid: true, nice: true },
    color,
    marks: [
      Plot.line(dots, { x: 'kbps', y: 'psnr', stroke: 'name', curve: 'monotone-x' }),
      Plot.dot(dots, { x: 'kbps', y: 'psnr', fill: 'name', title: 'title' }),
    ],
  })}`;
}
