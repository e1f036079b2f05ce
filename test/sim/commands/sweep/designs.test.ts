import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { standings } from '../../../../sim/commands/sweep/results/judge.js';
import { storedConclusions } from '../../../../sim/commands/sweep/results/stored-conclusions.js';
import { sweepText } from '../../../../sim/commands/sweep/results/summary.js';
import { terminalWidth } from '../../../../sim/terminal/width.js';
import { hevcsim } from '../../../support/cli.js';
import { projectRoot } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';
import { judged, studyOf } from './support.js';

const textOf = (sweep: ReturnType<typeof judged>, width = 200) =>
  sweepText({ ...sweep, shard: undefined, folder: 'out' }, width);
const linesOf = (text: string) => text.split('\n').map((line) => line.trim().replace(/ +/g, ' '));

const STREAMS = { a: [0, 1], 'input.stream': ['/clips/news.mp4', '/clips/sport.mp4'] };

describe('a design', () => {
  const figures = [
    [90, 10],
    [70, 8],
    [60, 20],
    [80, 20],
  ].map(([fps, onChipBits]) => ({ fps, onChipBits }));

  it('has one row, with its worst figures and the stream of each, which the recommendation names too', () => {
    const sweep = judged(STREAMS, {}, figures);
    expect(linesOf(textOf(sweep))).toEqual(
      expect.arrayContaining([
        '0 recommended 0 70 sport.mp4 10 news.mp4',
        '1 dominated 1 60 news.mp4 20',
        'Recommended design 0: a 0',
        expect.stringContaining('fps 70 frames/s on sport.mp4; onChipBits 10 bits on news.mp4.'),
      ]),
    );
    expect(storedConclusions(sweep.study, sweep.judgement)).toMatchObject({
      recommendation: {
        design: 0,
        worst: { fps: { value: 70, point: 1, workload: { 'input.stream': '/clips/sport.mp4' } } },
      },
      designs: [{ points: [0, 1] }, { index: 1, values: { a: 1 }, points: [2, 3] }],
    });
  });

  it('marks its streams by letters where their names do not fit', () => {
    expect(linesOf(textOf(judged(STREAMS, {}, figures), 60))).toEqual(
      expect.arrayContaining(['0 recommended 0 70 A 10 B', 'A: worst on sport.mp4', 'B: worst on news.mp4']),
    );
  });

  it('shows the figure that breaks a bound, whichever way is usually better', () => {
    const lines = linesOf(
      textOf(judged(STREAMS, { constraints: { fps: { min: 65, max: 85 } }, objectives: { a: 'min' } }, figures)),
    );
    expect(lines).toEqual(expect.arrayContaining(['0 infeasible 0 90 news.mp4', '1 infeasible 1 60 news.mp4']));
  });

  it('blames the slowest of the streams that miss the target', () => {
    const own = [50, 40, 90].map((fps) => ({ fps, holds: Number(fps > 60) }));
    const sweep = judged(
      { 'input.stream': ['x', 'y', 'z'] },
      { constraints: { holds: true }, objectives: { fps: 'max' } },
      own,
    );
    expect(linesOf(textOf(sweep))).toContain('0 infeasible 40 y no y');
  });

  it('has no figure if one of its streams cannot run', () => {
    expect(
      linesOf(textOf(judged(STREAMS, { objectives: { fps: 'max' } }, [{ fps: 90 }, 'too wide', ...figures.slice(2)]))),
    ).toEqual(expect.arrayContaining(['0 cannot-run 0', 'Point 1 (design 0 on sport.mp4): too wide']));
  });

  it('names only the workload keys that matter to a figure', () => {
    const sweep = { 'input.stream': ['x', 'y'], 'input.frames': [1, 2] };
    expect(
      judged(
        sweep,
        {},
        [9, 9, 5, 5].map((fps) => ({ fps })),
      ).judgement.reason,
    ).toContain('fps 5 frames/s on y.');
    expect(
      judged(
        sweep,
        {},
        [9, 9, 7, 5].map((fps) => ({ fps })),
      ).judgement.reason,
    ).toContain('on y, frames 2.');
  });

  it('is counted apart from its points, and never said not to have run when it did', () => {
    const text = textOf(judged({ 'input.stream': ['x', 'y'] }, {}, figures.slice(0, 2)));
    expect(text).toMatch(/2 ok; they are 1 design, each judged by its worst stream\n[^]*It is the only design/);
    const lacking = textOf(judged({ a: [0, 1] }, { objectives: { psnrY: 'max' } }, [{ psnrY: 30 }, {}]));
    expect(lacking).toMatch(/2 ok\n[^]*Of 2 designs, 1 qualifies \(1 misses "a value of psnrY"\)/);
  });

  it('is said to have an equal, when it has', () => {
    expect(judged({ a: [0, 1] }, {}, [{ fps: 5 }, { fps: 5 }]).judgement.reason).toContain('Design 1 equals it');
  });
});

describe('a key with no effect', () => {
  const speeds = (...all: number[]) => all.map((fps) => ({ fps }));

  it('joins the designs that differ only in it, at those points where it is idle', () => {
    const sweep = judged({ method: ['plain', 'weighted'], weight: [1, 2] }, {}, speeds(9, 9, 5, 7), [
      ['weight'],
      ['weight'],
    ]);
    expect(linesOf(textOf(sweep))).toEqual(
      expect.arrayContaining([
        '0 recommended plain any 9',
        '2 dominated weighted 1 5',
        'No effect weight, on 2 of 4 points',
      ]),
    );
    expect(sweep.judgement.recommended?.values).toEqual({ method: 'plain' });
    expect(standings(sweep.judgement).map(({ recommended }) => recommended)).toEqual([true, true, false, false]);
  });

  it('still tells designs apart if it matters on one stream, moves with a key that does, or is an objective', () => {
    const designs = (...given: Parameters<typeof judged>) => judged(...given).judgement.designs.length;
    const idle = [['a'], ['a']];
    expect(designs({ a: [0, 1] }, {}, speeds(9, 9), idle)).toBe(1);
    expect(designs(STREAMS, {}, speeds(9, 5, 9, 7), [['a'], [], ['a'], []])).toBe(2);
    expect(designs({ a: [0, 1], b: [0, 1] }, { together: [['a', 'b']] }, speeds(5, 9), idle)).toBe(2);
    expect(designs({ a: [0, 1] }, { objectives: { a: 'min' } }, speeds(9, 9), idle)).toBe(2);
  });
});

it('shortens a path to what tells it from the others, inside a map too', () => {
  const paths = ['/a/x/clip.mp4', '/a/y/clip.mp4', 'clip.mp4', '/a/other.mp4'];
  const views = [{ texture: '/a/left.y4m' }];
  const { labels } = studyOf({ 'input.stream': paths, 'input.views': [views] }, {});
  expect([...paths, views].map((value) => labels.value(value))).toEqual([
    'x/clip.mp4',
    'y/clip.mp4',
    'clip.mp4',
    'other.mp4',
    '[{texture: left.y4m}]',
  ]);
});

describe("the terminal's width", () => {
  const units = ['inter', 'intra', 'residual', 'deblock', 'sao'].map(
    (unit) => `hardware.units.${unit}.samplesPerCycle`,
  );
  const sweep = judged(
    {
      ...Object.fromEntries(units.map((key, place) => [key, [1, place === 4 ? 7004 : 7001 + place]])),
      'codec.disparity': [
        { method: 'multi-list', lists: [{ function: 'weighted-mean', sources: ['spatial', 'temporal'] }] },
        null,
      ],
      'input.stream': [`/clips/${'長'.repeat(50)}.mp4`, '/clips/b.mp4'],
    },
    { together: [units], question: 'Which of them? '.repeat(20) },
    Array.from({ length: 8 }, (_, index) => ({ fps: 100 + index, onChipBits: 123_456_700 + index })),
  );

  it.each([40, 60, 80, 120, 300])('of %i is kept to, with no figure or value left out', (width) => {
    const text = textOf(sweep, width);
    expect(Math.max(...text.split('\n').map(stringWidth))).toBeLessThanOrEqual(width);
    const table = text.slice(0, text.indexOf('Points '));
    for (const word of [
      '7001',
      '7002',
      '7003',
      '7004',
      '123,456,707',
      'weighted-mean',
      'The same as',
      'sao.samplesPerCycle',
    ])
      expect(table).toContain(word);
  });

  it("is COLUMNS, or else the terminal's, or else 120", () => {
    const widths = [
      terminalWidth({ columns: 90 }, { COLUMNS: '70' }),
      terminalWidth({ columns: 90 }, { COLUMNS: 'wide' }),
      terminalWidth({ columns: 0 }, {}),
      terminalWidth({}, { COLUMNS: '3' }),
    ];
    expect(widths).toEqual([70, 90, 120, 40]);
    const { stdout } = hevcsim(['merge', `${projectRoot}/test/fixtures/v1/sweep`, '-o', 'out'], {
      cwd: scratchFolder(),
      env: { COLUMNS: '50' },
    });
    expect([stdout.includes('Recommended'), stdout.split('\n').filter(({ length }) => length > 50)]).toEqual([
      true,
      [],
    ]);
  });
});
