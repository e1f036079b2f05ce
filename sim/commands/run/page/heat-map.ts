import * as Plot from '@observablehq/plot';
import { PNG } from 'pngjs';
import { lumaWeights, MATRIX_BT709 } from '../../../media/colour.js';
import { pictureToPng } from '../../../media/png-writer.js';
import { chart, CHART_WIDTH } from '../../../report/html/chart.js';
import { markup, type Markup } from '../../../report/html/markup.js';
import type { TimedFrame } from './worst-frame.js';

const MARGINS = { marginLeft: 48, marginRight: 16, marginTop: 28, marginBottom: 42 };
const TALLEST_PIXELS = 420;
const KEY_STEPS = 64;
const SCHEME = 'inferno';

function dataUrl(png: Buffer): string {
  return `data:image/png;base64,${png.toString('base64')}`;
}

/** A CTU that the picture's edge cuts would look cheap for being small, so it counts as a whole one of its kind. */
function cyclesIfWhole({ ctuCycles, width, height, ctbSize }: TimedFrame, columns: number): Float64Array {
  const shareInside = (place: number, side: number): number =>
    Math.min(ctbSize, side - place * ctbSize) / Math.min(ctbSize, side);
  return ctuCycles.map(
    (cycles, ctu) => cycles / shareInside(ctu % columns, width) / shareInside(Math.floor(ctu / columns), height),
  );
}

/** A pixel for each CTU, since an 8K picture has too many for a shape each. */
function heatImage(frame: TimedFrame, columns: number, rows: number, mostCycles: number): string {
  const scale = Plot.scale({ color: { type: 'linear', scheme: SCHEME, domain: [0, mostCycles], clamp: true } });
  const image = new PNG({ width: columns, height: rows });
  cyclesIfWhole(frame, columns).forEach((cycles, ctu) =>
    image.data.write(`${String(scale.apply(cycles)).slice(1)}ff`, 4 * ctu, 'hex'),
  );
  return dataUrl(PNG.sync.write(image));
}

function frameImage(frame: TimedFrame): string {
  const { thumbnail, display } = frame;
  const { width, height } = thumbnail;
  // A stream that names no matrix is judged by its size, which must be the picture's and not the thumbnail's.
  const isMisjudged = lumaWeights(display, frame) !== lumaWeights(display, thumbnail);
  const shown = isMisjudged ? { ...display, matrixCoefficients: MATRIX_BT709 } : display;
  return dataUrl(pictureToPng(thumbnail, { x: 0, y: 0, width, height }, shown));
}

function colourKey(mostCycles: number): Markup {
  const step = mostCycles / KEY_STEPS;
  const starts = Array.from({ length: KEY_STEPS }, (_, index) => index * step);
  return chart('Colour key', {
    ...MARGINS,
    width: CHART_WIDTH.half,
    height: 56,
    marginTop: 2,
    x: { label: 'Time (clock cycles a CTU)', ticks: 6, tickFormat: mostCycles >= 10_000 ? '~s' : undefined },
    color: { type: 'linear', scheme: SCHEME, domain: [0, mostCycles] },
    marks: [
      Plot.rect(starts, { x1: Plot.identity, x2: (from: number) => from + step, fill: Plot.identity, inset: -0.3 }),
    ],
  });
}

/** The picture, and beside it the same under a colour for each CTU's cycles. */
export function heatMap(frame: TimedFrame): Markup {
  const { width, height, ctbSize, ctuCycles } = frame;
  const [columns, rows] = [Math.ceil(width / ctbSize), Math.ceil(height / ctbSize)];
  // The last CTU also bears the draining of the pipeline, which would leave all others in the lower half of the scale.
  const mostCycles = ctuCycles
    .subarray(0, Math.max(1, ctuCycles.length - 1))
    .reduce((most, cycles) => Math.max(most, cycles), 1);
  const sides = MARGINS.marginLeft + MARGINS.marginRight;
  const zoom = Math.min((CHART_WIDTH.half - sides) / width, TALLEST_PIXELS / height);
  const layer = (src: string, across: number, down: number, options: Plot.ImageOptions = {}): Plot.Markish =>
    Plot.image([[across / 2, down / 2]], {
      src,
      width: across * zoom,
      height: down * zoom,
      preserveAspectRatio: 'none',
      clip: 'frame',
      ...options,
    });
  const panel = (description: string, marks: Plot.Markish[]): Markup =>
    chart(description, {
      ...MARGINS,
      width: width * zoom + sides,
      height: height * zoom + MARGINS.marginTop + MARGINS.marginBottom,
      x: { label: 'x (luma samples)', domain: [0, width], ticks: 5 },
      y: { label: 'y (luma samples)', domain: [height, 0], ticks: 5 },
      marks,
    });
  const picture = frameImage(frame);
  const heat = layer(heatImage(frame, columns, rows, mostCycles), columns * ctbSize, rows * ctbSize, {
    imageRendering: 'pixelated',
    opacity: 0.8,
  });
  return markup`<div class="pair">${panel('Decoded picture', [layer(picture, width, height)])}
<div>${panel('Cycles for each CTU', [layer(picture, width, height), heat])}${colourKey(mostCycles)}</div></div>`;
}
