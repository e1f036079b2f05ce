import type { SynthesisLimits } from './synthesis-limits.js';
import type { ToolName } from './view-needs.js';

import type { IntegralLimits } from './integral-limits.js';

/** The most that a design must decode. Every memory's size is a formula of these. */
export interface Limits {
  /** The widest and the tallest picture, in luma samples. */
  readonly width: number;
  readonly height: number;
  /** The picture that takes the most room. It is `width` by `height` unless a level bounds the area more tightly. */
  readonly frame: { readonly width: number; readonly height: number };
  readonly bitDepth: number;
  /** The largest CTB. A design decodes every smaller one too. */
  readonly ctbSize: number;
  /** Frames that the decoded picture buffer holds for each layer. */
  readonly pictures: number;
  readonly views: number;
  /** Whole pipelines: 1, or one for each view. */
  readonly cores: number;
  /** Whether each view may have a layer of depth. */
  readonly depth: boolean;
  readonly tools: readonly ToolName[];
  /** Whether a picture may have several tile columns, which takes column buffers of full height. */
  readonly tiles: boolean;
  /** Absent in a design that has no tool for integral images. With it, `bitDepth` is that of their residual. */
  readonly integral?: IntegralLimits;
  /** Absent in a design that has neither view synthesis nor illumination correction. */
  readonly synthesis?: SynthesisLimits;
}

export function layerCount({ views, depth, integral }: Limits): number {
  return views * (depth ? 2 : 1) + (integral ? 1 : 0);
}

/** The residual of an integral image has one bit a sample more than its pictures. */
export function residualBits({ integral }: Pick<Limits, 'integral'>): number {
  return integral ? 1 : 0;
}

/** The bit depth as users state it: that of the pictures. */
export function pictureBitDepth(limits: Pick<Limits, 'bitDepth' | 'integral'>): number {
  return limits.bitDepth - residualBits(limits);
}

/** The frames of all layers together. */
export function totalPictures(limits: Limits): number {
  // Each core runs an access unit behind the one before it, whose pictures must stay that much longer.
  return (limits.pictures + limits.cores - 1) * layerCount(limits);
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** MaxLumaPs (Table A.8). */
export const LEVEL_LUMA_SAMPLES: Readonly<Record<number, number>> = {
  1: 36_864,
  2: 122_880,
  2.1: 245_760,
  3: 552_960,
  3.1: 983_040,
  4: 2_228_224,
  4.1: 2_228_224,
  5: 8_912_896,
  5.1: 8_912_896,
  5.2: 8_912_896,
  6: 35_651_584,
  6.1: 35_651_584,
  6.2: 35_651_584,
};

/** A.4.2: the smaller a picture is against MaxLumaPs, the more of them a stream may keep. */
const BUFFER_TIERS = [
  { share: 1, pictures: 6 },
  { share: 3 / 4, pictures: 8 },
  { share: 1 / 2, pictures: 12 },
  { share: 1 / 4, pictures: 16 },
];

/** The worst case that a level allows (A.4.1), over every picture shape, with each side padded to whole CTBs. */
export function levelLimits(level: number, ctbSize: number): Pick<Limits, 'width' | 'height' | 'frame' | 'pictures'> {
  const lumaSamples = LEVEL_LUMA_SAMPLES[level];
  const side = Math.floor(Math.sqrt(8 * lumaSamples) / 8) * 8;
  let bufferSamples = 0;
  for (const { share, pictures } of BUFFER_TIERS) {
    for (let width = 8; width <= side; width += 8) {
      const height = Math.min(side, Math.floor((share * lumaSamples) / width / 8) * 8);
      bufferSamples = Math.max(bufferSamples, pictures * roundUp(width, ctbSize) * roundUp(height, ctbSize));
    }
  }
  const { pictures } = BUFFER_TIERS[0];
  const width = roundUp(side, ctbSize);
  const frame = { width, height: roundUp(bufferSamples / pictures / width, ctbSize) };
  return { width: side, height: side, frame, pictures };
}
