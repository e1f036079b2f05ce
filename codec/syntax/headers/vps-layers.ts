import { checkRange, resize, type SyntaxIo } from '../bits/syntax-io.js';

/** Indices of scalability_mask_flag (Table F.1). */
export const Dimension = { DEPTH: 0, VIEW: 1, SPATIAL: 2, AUXILIARY: 3 } as const;
/** AuxId of alpha planes and of depth pictures (Table F.2). */
export const AUX_ALPHA = 1;
export const AUX_DEPTH = 2;
export const MAX_LAYER_ID = 62;
const DIMENSIONS = 16;
const MAX_SUB_LAYERS = 7;

/** What vps_extension() says of one layer. */
export class VpsLayer {
  layer_id_in_nuh = 0;
  /** ScalabilityId, by `Dimension`. */
  scalabilityIds = Array<number>(DIMENSIONS).fill(0);
  /** This and the next two are indexed by the other layer's place in the VPS. */
  direct_dependency_flag: boolean[] = [];
  max_tid_il_ref_pics_plus1: number[] = [];
  direct_dependency_type: number[] = [];
  sub_layers_vps_max_minus1 = 0;
  vps_rep_format_idx = 0;
  poc_lsb_not_present_flag = false;
}

/** The part of vps_extension() (F.7.3.2.1.1) that names the layers and their dependencies. */
export class VpsLayers {
  splitting_flag = false;
  /** The bits of each dimension's id, by `Dimension`; 0 where scalability_mask_flag is off. */
  dimensionBits = Array<number>(DIMENSIONS).fill(0);
  vps_nuh_layer_id_present_flag = false;
  layers: VpsLayer[] = [];
  view_id_len = 0;
  /** By ViewOrderIdx. */
  view_id_val: number[] = [];
  vps_sub_layers_max_minus1_present_flag = false;
  max_tid_ref_present_flag = false;
}

/** From splitting_flag to the last direct_dependency_flag. */
export function codeLayers(io: SyntaxIo, vps: VpsLayers, layerCount: number): void {
  const splits = io.flag(vps, 'splitting_flag');
  const { dimensionBits: bits } = vps;
  const used = bits.map((_, dimension) => dimension).filter((dimension) => io.flagValue(bits[dimension] > 0));
  let bitsLeft = 6;
  for (const dimension of used) {
    const isInferred = splits && dimension === used.at(-1);
    if (isInferred) bits[dimension] = checkRange('the length of the last dimension_id', bitsLeft, 1, 6);
    else bits[dimension] = io.bits(3, bits[dimension] - 1) + 1;
    bitsLeft -= bits[dimension];
  }
  io.flag(vps, 'vps_nuh_layer_id_present_flag');
  resize(vps.layers, layerCount, () => new VpsLayer()).forEach((layer, i, all) => {
    if (i === 0) return;
    const id = vps.vps_nuh_layer_id_present_flag ? io.bits(6, layer.layer_id_in_nuh) : i;
    layer.layer_id_in_nuh = checkRange('layer_id_in_nuh', id, all[i - 1].layer_id_in_nuh + 1, MAX_LAYER_ID);
    let offset = 0;
    for (const dimension of used) {
      const length = bits[dimension];
      const ids = layer.scalabilityIds;
      ids[dimension] = splits ? (id >> offset) & ((1 << length) - 1) : io.bits(length, ids[dimension]);
      offset += length;
    }
  });
  const views = new Set(vps.layers.map((layer) => layer.scalabilityIds[Dimension.VIEW])).size;
  io.u(vps, 'view_id_len', 4);
  for (let i = 0; i < views; i++) vps.view_id_val[i] = io.bits(vps.view_id_len, vps.view_id_val[i]);
  vps.layers.forEach(({ direct_dependency_flag: flags }, i) => {
    for (let j = 0; j < i; j++) flags[j] = io.flagValue(flags[j]);
  });
}

/** The sub-layers that each layer has, and those that others may predict from. */
export function codeSubLayerLimits(io: SyntaxIo, vps: VpsLayers, maxSubLayersMinus1: number): void {
  const hasCounts = io.flag(vps, 'vps_sub_layers_max_minus1_present_flag');
  for (const layer of vps.layers) {
    if (hasCounts) io.u(layer, 'sub_layers_vps_max_minus1', 3, MAX_SUB_LAYERS - 1);
    else layer.sub_layers_vps_max_minus1 = maxSubLayersMinus1;
  }
  const hasLimits = io.flag(vps, 'max_tid_ref_present_flag');
  for (let i = 0; i < vps.layers.length; i++) {
    for (const { direct_dependency_flag: flags, max_tid_il_ref_pics_plus1: limits } of vps.layers.slice(i + 1)) {
      limits[i] = hasLimits && flags[i] ? io.bits(3, limits[i]) : MAX_SUB_LAYERS;
    }
  }
}

/** The places in the VPS of a layer's direct reference layers. */
export function directReferencesOf(layer: VpsLayer): number[] {
  return layer.direct_dependency_flag.flatMap((depends, j) => (depends ? [j] : []));
}

/** These places in the VPS and those of every layer that they depend on, however indirectly, in rising order. */
export function withReferenceLayers({ layers }: VpsLayers, places: readonly number[]): number[] {
  const needed = new Set(places);
  for (const place of needed) for (const other of directReferencesOf(layers[place])) needed.add(other);
  return [...needed].sort((a, b) => a - b);
}
