import { describeMismatch } from '../../../verification/checks/difference.js';
import type { EncodeResult } from '../../../encoding/encode-result.js';
import type { RatePoint } from '../../../metrics/bd-rate.js';
import type { Position } from '../space/axes.js';
import type { Study } from '../space/study.js';
import type { Outcome } from '../work/cache.js';
import { figuresOf, meanPsnr, streamPsnr, type Figures } from '../figure-table.js';

/** What the tables and the judging need of a point. The whole report stays on disk. */
export interface Row {
  readonly index: number;
  readonly key: string;
  readonly position: Position;
  readonly values: Readonly<Record<string, unknown>>;
  /** The swept keys that had no effect on it. */
  readonly idleKeys: readonly string[];
  readonly status: 'ok' | 'mismatch' | 'bad-hash' | 'cannot-run';
  /** Empty for a point that is `ok`. */
  readonly reason: string;
  readonly bottleneck: string;
  /** Units of each of the device's resources. */
  readonly resources: Readonly<Partial<Record<string, number>>>;
  /** The swept numbers are among them. */
  readonly figures: Figures;
  readonly ratePoint: RatePoint | undefined;
  /** The first thing that keeps a unit from using its width. */
  readonly widthCap?: string;
}

/** The rate in bit/s and the PSNR that the study's curves are of. Undefined if the stream lacks the chosen layers. */
function ratePointOf(encoding: EncodeResult, { config }: Study): RatePoint | undefined {
  const { view, kind, rate } = config.study?.bdRate ?? {};
  if (view === undefined && kind === undefined) return { rate: encoding.bitsPerSecond, psnr: streamPsnr(encoding) };
  const layers = encoding.layers.filter(
    (layer) => layer.view === (view ?? layer.view) && layer.kind === (kind ?? layer.kind),
  );
  const judged = layers.filter((layer) => layer.kind === (kind ?? 'texture'));
  if (judged.length === 0) return undefined;
  const share = rate === 'stream' ? 1 : layers.reduce((sum, { bytes }) => sum + bytes, 0) / encoding.bytes;
  return { rate: share * encoding.bitsPerSecond, psnr: meanPsnr(judged) };
}

export function rowOf(
  study: Study,
  index: number,
  key: string,
  outcome: Outcome,
  idleKeys: readonly string[] = [],
): Row {
  const position = study.positions[index];
  const values = study.axes.valuesAt(position);
  const swept = Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === 'number')) as Figures;
  const point = { index, key, position, values, idleKeys };
  if ('reason' in outcome) {
    return {
      ...point,
      status: 'cannot-run',
      reason: outcome.reason,
      bottleneck: '',
      resources: {},
      figures: swept,
      ratePoint: undefined,
    };
  }
  const { mismatch, hashes, throughput, fpga, encoding, memory } = outcome;
  return {
    ...point,
    status: mismatch ? 'mismatch' : hashes.failed > 0 ? 'bad-hash' : 'ok',
    reason: mismatch ? describeMismatch(mismatch) : (hashes.firstFailure ?? ''),
    bottleneck: throughput?.bottleneck ?? '',
    resources: Object.fromEntries(fpga.resources.map(({ name, used }) => [name, used])),
    figures: { ...swept, ...figuresOf(outcome) },
    ratePoint: encoding && ratePointOf(encoding, study),
    widthCap: memory.widthCaps?.[0],
  };
}

/** A swept key, and the points on which it had no effect. */
export interface IdleSweptKey {
  readonly key: string;
  readonly points: readonly number[];
}

export function idleKeysIn({ axes }: Study, rows: readonly Row[]): IdleSweptKey[] {
  return axes.keys
    .map((key) => ({ key, points: rows.filter(({ idleKeys }) => idleKeys.includes(key)).map(({ index }) => index) }))
    .filter(({ points }) => points.length > 0);
}
