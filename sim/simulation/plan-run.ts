import { checkPicture } from '../../rtl-model/designs/picture-needs.js';
import { designNotices } from '../config/idle-keys/notices.js';
import { configError } from '../config/load-config.js';
import type { Config } from '../config/schema/index.js';
import type { EncodeResult } from '../encoding/encode-result.js';
import { explainDesignError } from '../hardware/design-errors.js';
import { type ResolvedDesign, resolveDesign } from '../hardware/resolve-design.js';
import { type Footprint, footprintOf } from '../report/footprint.js';
import type { StreamFacts, StreamSurvey } from './survey-stream.js';

/** A design that has been checked against a stream's headers, ready to run. */
export interface RunPlan extends ResolvedDesign {
  readonly stream: StreamFacts;
  readonly encoding: EncodeResult | undefined;
  readonly footprint: Footprint;
  readonly targetFps: number | undefined;
  /** Those that are known before the first picture. */
  readonly notices: readonly string[];
}

/** What the user should know of a design: the keys that it has no use for, and what caps its units. */
export function planNotices(config: Config, { design }: ResolvedDesign, { memory }: Footprint): string[] {
  return [...designNotices(config, { design, memories: memory.blocks }), ...(memory.widthCaps ?? [])];
}

/** Finds every fault that shows before the first picture is decoded. */
export function planRun(
  config: Config,
  { facts, needs, shapes, notices }: StreamSurvey,
  encoding?: EncodeResult,
): RunPlan {
  const { targetFps } = config.hardware;
  if (targetFps === 'stream' && facts.fps === null) {
    throw configError(config, 'hardware.targetFps', `is "stream", but ${facts.name} states no frame rate`);
  }
  try {
    const resolved = resolveDesign(config, needs);
    for (const shape of shapes) checkPicture(resolved.design.limits, shape);
    const footprint = footprintOf(resolved.design, resolved.device);
    return {
      ...resolved,
      stream: facts,
      encoding,
      footprint,
      targetFps: targetFps === 'stream' ? (facts.fps ?? undefined) : targetFps,
      notices: [...notices, ...planNotices(config, resolved, footprint)],
    };
  } catch (error) {
    throw explainDesignError(error, config);
  }
}
