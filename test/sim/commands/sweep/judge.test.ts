import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { judge, standings } from '../../../../sim/commands/sweep/results/judge.js';
import { resultsCsv } from '../../../../sim/commands/sweep/results/results-csv.js';
import { rowOf } from '../../../../sim/commands/sweep/results/row.js';
import { judged as judgedWithStudy, studyOf } from './support.js';

function judged(...given: Parameters<typeof judgedWithStudy>) {
  const { study, judgement } = judgedWithStudy(...given);
  return { ...judgement, csv: resultsCsv(study, standings(judgement)) };
}

describe('judging', () => {
  const objectives = { onChipBits: 'min', fps: 'max' };
  const trade = [
    [10, 10],
    [20, 80],
    [30, 70],
    [100, 100],
  ].map(([onChipBits, fps]) => ({ onChipBits, fps }));

  it('finds the front that comparing every pair finds', () => {
    const figure = fc.integer({ min: 0, max: 4 });
    const all = fc.array(fc.record({ onChipBits: figure, fps: figure, cycles: figure }), {
      minLength: 1,
      maxLength: 20,
    });
    fc.assert(
      fc.property(all, (figures) => {
        const beats = (a, b) => a.onChipBits <= b.onChipBits && a.fps >= b.fps && a.cycles <= b.cycles;
        const wanted = [...figures.keys()].filter(
          (i) => !figures.some((other) => beats(other, figures[i]) && !beats(figures[i], other)),
        );
        const { front } = judged({ a: [...figures.keys()] }, { objectives: { ...objectives, cycles: 'min' } }, figures);
        expect(front.map(({ values }) => values.a as number).sort((a, b) => a - b)).toEqual(wanted);
      }),
      { numRuns: 50 },
    );
  });

  it('recommends the knee, and says why', () => {
    const { recommended, reason } = judged({ a: [0, 1, 2, 3] }, { objectives }, trade);
    expect(recommended?.values).toEqual({ a: 1 });
    expect(reason).toContain('All 4 designs qualify, and 3 are on the Pareto front');
    expect(reason).toContain('fps 80 frames/s (-20.0% from the best)');
  });

  it('keeps to the constraints, on figures and swept numbers, and says which ones no design meets', () => {
    const within = (constraints: object) => judged({ a: [0, 1, 2, 3] }, { objectives, constraints }, trade);
    expect(within({ fps: { min: 100 } }).recommended?.values).toEqual({ a: 3 });
    expect(within({ a: { max: 0 } }).recommended?.values).toEqual({ a: 0 });
    expect(within({ fps: { min: 101 } }).reason).toBe('No design qualifies: 4 of 4 miss "fps at least 101".');
  });

  it('judges a design by its worst input, unless told that inputs are choices', () => {
    const sweep = { a: [0, 1], 'input.stream': ['easy', 'hard'] };
    const figures = [100, 10, 50, 40].map((fps) => ({ fps }));
    expect(judged(sweep, {}, figures).recommended?.values).toEqual({ a: 1 });
    expect(judged(sweep, { across: [] }, figures).recommended?.values).toEqual({ a: 0, 'input.stream': 'easy' });
  });

  it('keeps a formula as text in the CSV, and a negative number as a number', () => {
    const [heading, first, second] = judged({ a: ['=1+1', -3] }, {}, trade.slice(0, 2)).csv.split('\n');
    expect(heading).toContain('fps (frames/s),onChipBits (bits)');
    expect([first, second].map((line) => line.split(',')[1])).toEqual(["'=1+1", '-3']);
  });
});

describe('BD-rate', () => {
  /** The tool halves the bits of view 1, which has as many as view 0 without it. */
  const bdRateOf = (choice: object) => {
    const study = studyOf(
      { tool: [false, true], 'codec.qp': [22, 27, 32] },
      { bdRate: { baseline: { tool: false }, ...choice } },
    );
    const rows = study.positions.map(([tool, step], index) => {
      const layers = [1, tool ? 0.5 : 1].map((share, view) => ({
        view,
        kind: 'texture',
        bytes: (share * 800) / 2 ** step,
        psnrY: 40 - 3 * step,
      }));
      const bytes = layers[0].bytes + layers[1].bytes;
      const report = {
        hashes: {},
        fpga: { resources: [], memories: [] },
        memory: {},
        encoding: { layers, bytes, bitsPerSecond: 8 * bytes },
      };
      return rowOf(study, index, '', report as never);
    });
    return judge(study, rows).curves.map(({ bdRate }) => bdRate && Math.round(bdRate));
  };

  it.each([
    [{}, [0, -25]],
    [{ view: 1 }, [0, -50]],
    [{ view: 1, rate: 'stream' }, [0, -25]],
    [{ kind: 'depth' }, []],
  ])('of %j is %j', (choice, rates) => expect(bdRateOf(choice)).toEqual(rates));
});
