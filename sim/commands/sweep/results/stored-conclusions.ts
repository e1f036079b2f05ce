import type { Values } from '../space/labels.js';
import type { Study } from '../space/study.js';
import type { Design } from './designs.js';
import { leadingFigures } from './findings.js';
import type { Judgement } from './judge.js';
import { worstCase } from './worst-case.js';

interface StoredDesign extends Pick<Design, 'index' | 'values' | 'idleKeys'> {
  readonly points: number[];
}

/** What `results.json` holds of a sweep's judgement. */
export interface StoredConclusions extends Pick<Judgement, 'curves'> {
  readonly objectives: Readonly<Record<string, 'min' | 'max'>>;
  readonly recommendation: {
    readonly points: number[];
    readonly values: Values | null;
    readonly reason: string;
    readonly design: number | null;
    /** By figure: the design's worst value, and the point and workload that gave it. */
    readonly worst: Readonly<Record<string, { value: number | boolean | null; point: number; workload: Values }>>;
  };
  readonly designs: StoredDesign[];
}

function pointsOf(design: Design | undefined): number[] {
  return design?.rows.map(({ index }) => index) ?? [];
}

export function storedConclusions(study: Study, judgement: Judgement): StoredConclusions {
  const { objectives, recommended, reason, curves, designs } = judgement;
  const worst = leadingFigures(study, judgement).flatMap((figure) => {
    if (!recommended) return [];
    const { value = null, row, workload } = worstCase(study, recommended, figure);
    const isFlag = figure.unit === undefined && value !== null;
    return [[figure.name, { value: isFlag ? value === 1 : value, point: row.index, workload }] as const];
  });
  return {
    objectives: Object.fromEntries(objectives.map(({ figure, direction }) => [figure.name, direction])),
    recommendation: {
      points: pointsOf(recommended),
      values: recommended?.values ?? null,
      reason,
      design: recommended?.index ?? null,
      worst: Object.fromEntries(worst),
    },
    curves,
    designs: designs.map((design) => {
      const { index, values, idleKeys } = design;
      return { index, values, idleKeys, points: pointsOf(design) };
    }),
  };
}
