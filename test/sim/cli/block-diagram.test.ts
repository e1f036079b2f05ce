import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { netlistOf } from '../../../rtl-model/designs/netlists.js';
import { type Point, type Rectangle, straightened } from '../../../sim/commands/run/page/diagram-geometry.js';
import { type DiagramGraph, diagramGraph, DRAM } from '../../../sim/commands/run/page/diagram-graph.js';
import { layOut } from '../../../sim/commands/run/page/diagram-layout.js';
import { loadConfig } from '../../../sim/config/load-config.js';
import { resolveDesign } from '../../../sim/hardware/resolve-design.js';
import { clippedTexts, openInBrowser } from '../../support/browser.js';
import { hevcsim } from '../../support/cli.js';
import { describeNeeding, projectRoot } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

const graphOf = (...sets: string[]) => diagramGraph(netlistOf(resolveDesign(loadConfig({ sets })).design));
const linesOf = ({ lines }: DiagramGraph) =>
  lines.map(
    ({ first, second, forward, backward, kind }) =>
      `${first} ${backward ? '<' : ''}-${forward ? '>' : ''} ${second}: ${kind}`,
  );

describe("the diagram's graph", () => {
  it('has one line for each pair of boxes, and leaves parts inside their unit', () => {
    const graph = graphOf();
    expect(graph.boxes).not.toContain('cache');
    expect(new Set(graph.lines.map(({ first, second }) => `${first} ${second}`)).size).toBe(graph.lines.length);
    expect(linesOf(graph)).toEqual(
      expect.arrayContaining([
        'dram -> entropy: dram',
        'dram <- write: dram',
        'dram <-> mvMemory: dram',
        'fetch -> inter: main',
        'intra <-> reconstruct: main',
        'motion -> reconstruct: shortcut',
      ]),
    );
  });

  it('joins a unit to the DRAM when a memory of its own lies there', () => {
    expect(linesOf(graphOf())).not.toContain('dram <-> intra: dram');
    expect(linesOf(graphOf('hardware.memories.intraLine.place=dram'))).toContain('dram <-> intra: dram');
  });

  it('joins a spliced unit to the port that it stands in front of', () => {
    const graph = graphOf('hardware.role=encoder', 'hardware.limits={views: 2, synthesis: {border: 2}}');
    expect(linesOf(graph).join()).toContain('illumination -> modeDecision');
  });

  it("shows an encoder's feedback, and neither its control nor its interlocks", () => {
    const graph = graphOf('hardware.role=encoder');
    expect(linesOf(graph)).toContain('motion <- modeDecision: feedback');
    expect(graph.boxes).not.toContain('searchControl');
    expect(linesOf(graph).join()).not.toMatch(/fractionalSearch \S+ residual/);
  });
});

describe("the diagram's layout", () => {
  const holds = ({ x, y, width, height }: Rectangle, point: Point, margin: number) =>
    Math.abs(point.x - x - width / 2) < width / 2 + margin && Math.abs(point.y - y - height / 2) < height / 2 + margin;
  const spokes = Array.from({ length: 9 }, (_, index) => `unit${index}`);
  const hub: DiagramGraph = {
    boxes: [...spokes, 'hub', 'unwired'],
    lines: spokes.map((first) => ({ first, second: 'hub', forward: true, backward: false, kind: 'main' })),
  };

  it.each([
    ['a decoder', () => graphOf()],
    [
      'line buffers in DRAM',
      () => graphOf(...['intra', 'deblock', 'sao'].map((unit) => `hardware.memories.${unit}Line.place=dram`)),
    ],
    ['an encoder', () => graphOf('hardware.role=encoder')],
    ['a unit with many inputs', () => hub],
  ])('takes each line of %s from box to box at right angles, and through none', async (_, graph) => {
    const { boxes, dram, routes } = await layOut(graph());
    const places = new Map([...boxes, [DRAM, dram]]);
    for (const { first, second, points } of routes) {
      expect(holds(places.get(first)!, points[0], 1) && holds(places.get(second)!, points.at(-1)!, 1)).toBe(true);
      points.slice(1).forEach((to, before) => {
        const from = points[before];
        expect(Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y))).toBeLessThan(0.01);
        const along = Array.from({ length: 101 }, (_, step) => ({
          x: from.x + ((to.x - from.x) * step) / 100,
          y: from.y + ((to.y - from.y) * step) / 100,
        }));
        expect([...places].filter(([, box]) => along.some((point) => holds(box, point, -1)))).toEqual([]);
      });
    }
  });

  it('straightens a line, unless a box or a line along it is in the way', () => {
    const line = (...corners: number[][]) => corners.map(([x, y]) => ({ x, y }));
    const bent = line([0, 0], [0, 80], [50, 80], [50, 100]);
    expect(straightened(bent, 'y', [], [line([20, 40], [90, 40])])).toEqual(line([50, 0], [50, 100]));
    expect(straightened(bent, 'y', [{ x: 40, y: 20, width: 30, height: 30 }], [])).toEqual(bent);
    expect(straightened(bent, 'y', [], [line([52, 10], [52, 60])])).toEqual(bent);
  });
});

describeNeeding(['chromium'], 'the diagram in a browser', () => {
  const stream = (name: string) => ['--stream', join(projectRoot, 'test/fixtures/v1/streams', name)];
  const encoder = (...sets: string[]) =>
    ['hardware.role=encoder', 'input.frames=1', 'input.scene={width: 64, height: 64}', ...sets].flatMap((set) => [
      '--set',
      set,
    ]);

  it.each([
    ['a decoder', stream('compaction.hevc')],
    ['a decoder with illumination correction', stream('illumination.hevc')],
    ['a decoder of integral images', stream('integral.hevc')],
    ['an encoder', encoder('input.frames=2', 'hardware.units.fractionalSearch.samplesPerCycle=1')],
    [
      'an encoder with tools',
      encoder('input.scene.views=2', 'codec.viewSynthesis=true', 'codec.illumination.mode=gated'),
    ],
  ])('shows every unit of %s, with legible text inside its box', async (_, args) => {
    const path = join(scratchFolder(), 'page.html');
    const { units, bottleneck } = JSON.parse(hevcsim(['run', '--json', '--html', path, ...args]).stdout).throughput;
    const { page, faults } = await openInBrowser(path);
    const boxes = await page.locator('[aria-label="Block diagram"] .box').evaluateAll((groups) =>
      groups.map((group) => {
        const frame = group.querySelector('rect')!;
        const texts = [...group.querySelectorAll('text')];
        const { left, right, width } = frame.getBoundingClientRect();
        const spans = texts.map((text) => text.getBoundingClientRect());
        return {
          name: texts[0].textContent,
          isOrange: frame.getAttribute('stroke') === '#e8912d',
          scale: width / frame.width.baseVal.value,
          overflows: spans.some((span) => span.left < left + 4 || span.right > right - 4),
        };
      }),
    );
    expect(boxes.map(({ name }) => name)).toEqual(['DRAM', ...units.map(({ name }) => name)]);
    expect(boxes.filter(({ isOrange }) => isOrange).map(({ name }) => name.replace('DRAM', DRAM))).toEqual([
      bottleneck,
    ]);
    expect(boxes.filter(({ overflows, scale }) => overflows || scale < 0.85)).toEqual([]);
    expect([await clippedTexts(page), faults]).toEqual([[], []]);
  });
});
