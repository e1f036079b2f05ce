import { resolveMotionPolicy } from '../../../codec/encoder/sequence/resolve-motion-policy.js';
import { HEVC_MOTION } from '../../../codec/extension/tools/motion-policy.js';
import type { ResolvedDesign } from '../../hardware/resolve-design.js';

const UNIT_SIZE = 4;
const HEVC_COMPACTION = 2 ** HEVC_MOTION.log2GroupSize / UNIT_SIZE;

function departureFromHevc({ design, config: { input, codec } }: ResolvedDesign): string | undefined {
  const compaction = design.mvEntrySize / UNIT_SIZE;
  if (compaction !== HEVC_COMPACTION) return `MV compaction ${compaction}, where HEVC has ${HEVC_COMPACTION}`;
  if (input.stream !== undefined) return undefined;
  const policy = resolveMotionPolicy(codec);
  if (policy === HEVC_MOTION) return undefined;
  return `the representative ${policy.representative} and the temporal predictor ${policy.temporalPredictor}, where HEVC has ${HEVC_MOTION.representative} and ${HEVC_MOTION.temporalPredictor}`;
}

/** A design has one motion policy, so figures for one of ours are not those of an HEVC codec. */
export function motionNotices(resolved: ResolvedDesign): string[] {
  const departure = departureFromHevc(resolved);
  if (departure === undefined) return [];
  const job = resolved.design.encoder ? 'encode' : 'decode';
  return [
    `this design is sized for ${departure}: with that alone it cannot ${job} HEVC, only streams of our extension`,
  ];
}
