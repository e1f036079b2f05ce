import { motionPolicyOf } from '../../extension/headers/extended-sets.js';
import { groupSizeProblem } from '../../extension/tools/motion-policy.js';
import type { Extensions } from '../../syntax/headers/extensions.js';
import { Profile } from '../../syntax/headers/profile-tier-level.js';
import { log2CtbSizeOf, type Sps } from '../../syntax/headers/sps.js';
import { StreamError, UnsupportedError } from '../../syntax/stream-error.js';
import { deriveCrop } from '../registers/derive-parameters.js';
import { pictureSizeProblem } from '../size-limits.js';

const CHROMA_FORMATS = ['4:0:0 (monochrome)', '4:2:0', '4:2:2', '4:4:4'];
const MAX_BIT_DEPTH = 10;

/** Throws unless we decode pictures of this SPS. What it uses decides, not the profile or the level that it claims. */
export function checkSpsSupported(sps: Sps, extraBits = 0): void {
  if (sps.chroma_format_idc !== 1) {
    throw new UnsupportedError(`chroma format ${CHROMA_FORMATS[sps.chroma_format_idc]} is not supported, only 4:2:0`);
  }
  const bitDepth = Math.max(sps.bit_depth_luma_minus8, sps.bit_depth_chroma_minus8) + 8;
  if (bitDepth > MAX_BIT_DEPTH + extraBits) {
    throw new UnsupportedError(`a bit depth of ${bitDepth} is not supported, only 8 to ${MAX_BIT_DEPTH} bits`);
  }
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height } = sps;
  const sizeProblem = pictureSizeProblem({ width, height });
  if (sizeProblem) throw new UnsupportedError(sizeProblem);
  const minCbSize = 8 << sps.log2_min_luma_coding_block_size_minus3;
  if (width % minCbSize !== 0 || height % minCbSize !== 0) {
    throw new StreamError(`a picture of ${width}x${height} is not made of whole coding blocks of ${minCbSize}`);
  }
  const crop = deriveCrop(sps);
  if (crop.width <= 0 || crop.height <= 0) throw new StreamError('its conformance window is empty');
  checkExtensionsSupported(sps.extensions, sps);
  const problem = groupSizeProblem(motionPolicyOf(sps), log2CtbSizeOf(sps));
  if (problem) throw new StreamError(problem);
}

/** Throws when the extensions of an SPS or a PPS switch on a tool that we do not decode, or may do so. */
export function checkExtensionsSupported(extensions: Extensions, sps: Sps): void {
  // Decoders of the first three profiles read no extension, so their streams get away with anything there.
  const isNoise = extensions.fault !== undefined || extensions.extension_4bits !== 0;
  if (isNoise && !extensions.data && sps.profileTierLevel.general_profile_idc < Profile.RANGE_EXTENSIONS) return;
  if (extensions.tools.length > 0) {
    throw new UnsupportedError(
      `range-extension and screen-content tools are not supported: ${extensions.tools.join(', ')}`,
    );
  }
  if (extensions.fault) throw extensions.fault;
}
