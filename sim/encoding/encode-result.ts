import type { EncodedPicture } from '../../codec/encoder/encoder.js';
import { OWN_PROFILE } from '../../codec/extension/headers/extended-sets.js';
import type { Sps } from '../../codec/syntax/headers/sps.js';
import type { Layer } from '../../codec/syntax/layer.js';
import type { PictureSource } from '../media/picture-source.js';
import { planePsnr } from '../metrics/psnr.js';
import type { IntegralResult } from './integral-result.js';

/** Decibels against the source. For several pictures, the mean of theirs. */
interface Quality {
  readonly psnrY: number;
  readonly psnrCb: number;
  readonly psnrCr: number;
}

interface PictureResult extends Quality {
  readonly poc: number;
  readonly type: string;
  readonly qp: number;
  readonly bytes: number;
}

/** A picture's figures, with the layer that they count for. */
export interface LayerPictureResult {
  readonly layer: Layer;
  readonly result: PictureResult;
}

interface LayerResult extends Quality {
  /** Its view's place in coding order, and among the cameras from the left. */
  readonly view: number;
  readonly position: number;
  readonly kind: 'texture' | 'depth';
  readonly bytes: number;
  /** In coding order. */
  readonly pictures: readonly PictureResult[];
}

/** The size and quality of an encoded stream. Sizes count all of the Annex B byte stream. */
export interface EncodeResult extends Partial<Quality> {
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  readonly profile: string;
  readonly level: number;
  readonly frames: number;
  /** The input's, or `ASSUMED_FRAME_RATE` when it has none. */
  readonly framesPerSecond: number;
  readonly bytes: number;
  readonly bitsPerSecond: number;
  readonly layers: readonly LayerResult[];
  /** For a lenslet input that is coded as views. Any lenslet input has the quality of the whole picture above. */
  readonly integral?: IntegralResult;
}

const ASSUMED_FRAME_RATE = 25;
/** By slice_type. */
const SLICE_TYPE_NAMES = ['B', 'P', 'I'];

/** A still image has no rate to miss. */
export function rateNotices({ name, display, frameCount }: PictureSource): string[] {
  return frameCount > 1 && !display.frameRate
    ? [`${name} states no frame rate, so bit rates assume ${ASSUMED_FRAME_RATE} frames/s`]
    : [];
}

export function describePicture(
  { poc, sliceType, qp, source, reconstruction }: EncodedPicture,
  bytes: number,
): PictureResult {
  const [psnrY, psnrCb, psnrCr] = source.planes.map((plane, cIdx) => planePsnr(plane, reconstruction.planes[cIdx]));
  return { poc, type: SLICE_TYPE_NAMES[sliceType], qp, bytes, psnrY, psnrCb, psnrCr };
}

function summarizeLayer({ view, viewId, isDepth }: Layer, pictures: readonly PictureResult[]): LayerResult {
  const sum = (key: keyof Quality | 'bytes'): number => pictures.reduce((total, picture) => total + picture[key], 0);
  const [psnrY, psnrCb, psnrCr] = (['psnrY', 'psnrCb', 'psnrCr'] as const).map((key) => sum(key) / pictures.length);
  return {
    view,
    position: viewId,
    kind: isDepth ? 'depth' : 'texture',
    bytes: sum('bytes'),
    psnrY,
    psnrCb,
    psnrCr,
    pictures,
  };
}

function profileName(layerSpss: readonly Sps[], views: number, bitDepth: number): string {
  if (layerSpss.some((sps) => sps.profileTierLevel.general_profile_idc === OWN_PROFILE.general_profile_idc))
    return 'hevcsim';
  return `${views > 1 ? 'Multiview ' : ''}Main${bitDepth > 8 ? ' 10' : ''}`;
}

/** `layerSpss` are in coding order. */
export function summarize(
  { width, height, bitDepth, display }: PictureSource,
  layerSpss: readonly Sps[],
  pictures: readonly LayerPictureResult[],
): EncodeResult {
  const layers = [...new Set(pictures.map(({ layer }) => layer))].map((layer) =>
    summarizeLayer(
      layer,
      pictures.flatMap((picture) => (picture.layer === layer ? [picture.result] : [])),
    ),
  );
  const frames = layers[0].pictures.length;
  const bytes = layers.reduce((total, layer) => total + layer.bytes, 0);
  const framesPerSecond = display.frameRate
    ? display.frameRate.numerator / display.frameRate.denominator
    : ASSUMED_FRAME_RATE;
  return {
    width,
    height,
    bitDepth,
    profile: profileName(layerSpss, new Set(layers.map(({ view }) => view)).size, bitDepth),
    level: layerSpss[0].profileTierLevel.general_level_idc / 30,
    frames,
    framesPerSecond,
    bytes,
    bitsPerSecond: (8 * bytes * framesPerSecond) / frames,
    layers,
  };
}
