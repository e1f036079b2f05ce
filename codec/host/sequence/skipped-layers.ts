import { layerName } from '../../extension/layer-name.js';
import type { VpsExtension } from '../../syntax/headers/vps-extension.js';
import {
  AUX_ALPHA,
  AUX_DEPTH,
  Dimension,
  directReferencesOf,
  type VpsLayers,
} from '../../syntax/headers/vps-layers.js';
import type { Layer } from '../../syntax/layer.js';
import { describeLayers } from './layer-structure.js';
import type { VpsDescription } from './parameter-set-store.js';

/** What a layer is, if it is of a kind that we do not decode (Tables F.1 and F.2). */
function foreignKindOf({ layers, dimensionBits }: VpsLayers, layerId: number): string | undefined {
  const ids = layers.find(({ layer_id_in_nuh: id }) => id === layerId)?.scalabilityIds;
  if (!ids) return undefined;
  const auxId = ids[Dimension.AUXILIARY];
  if (auxId === AUX_ALPHA) return 'an alpha plane';
  if (auxId !== 0 && auxId !== AUX_DEPTH) return `an auxiliary picture of type ${auxId}`;
  if (ids[Dimension.SPATIAL] !== 0) return 'an enhancement layer of scalable HEVC (SHVC)';
  if (dimensionBits[Dimension.DEPTH] > 0)
    return `a ${ids[Dimension.DEPTH] === 0 ? 'view' : 'depth layer'} of 3D-HEVC (Annex I)`;
  return ids.slice(Dimension.AUXILIARY + 1).some((id) => id !== 0) ? 'of a kind that H.265 reserves' : undefined;
}

/** Why a view or a depth map cannot be decoded. */
function faultOfLayer(vps: VpsExtension, decodable: readonly Layer[], layerId: number): string {
  const entry = vps.layers.find(({ layer_id_in_nuh: id }) => id === layerId);
  if (!entry) return 'the VPS does not describe it';
  const lacking = directReferencesOf(entry)
    .map((place) => vps.layers[place].layer_id_in_nuh)
    .find((id) => !decodable.some((layer) => layer.id === id));
  if (lacking !== undefined) return `it depends on layer ${lacking}`;
  return 'it is a further layer of a view that has one, or mixes texture and depth, which is not supported';
}

/** Tells, once for each layer that is not decoded, what it is. */
export class SkippedLayers {
  /** That of the latest picture of the base layer. */
  vps: VpsDescription | undefined;
  private readonly seen = new Set<number>();

  /** A view that could be decoded, and is not chosen, gets a notice only if there is an `unchosenCause`. */
  constructor(
    private readonly onNotice?: (message: string) => void,
    private readonly unchosenCause?: string,
  ) {}

  /** Hears of a slice that is passed over. */
  add(layerId: number): void {
    if (!this.vps || this.seen.has(layerId)) return;
    const { extension, named } = this.vps;
    const decodable = typeof extension === 'string' ? [] : describeLayers(extension, 'all').map(({ layer }) => layer);
    const layer = decodable.find(({ id }) => id === layerId);
    const kind = named && foreignKindOf(named, layerId);
    if (kind) this.tell(layerId, `it is ${kind}, which is not supported`);
    else if (layer) this.tell(layerId, this.unchosenCause, layer);
    else this.tell(layerId, typeof extension === 'string' ? extension : faultOfLayer(extension, decodable, layerId));
  }

  tell(layerId: number, cause: string | undefined, layer?: Layer): void {
    if (this.seen.has(layerId)) return;
    this.seen.add(layerId);
    if (cause) this.onNotice?.(`skipped layer ${layerId}${layer ? ` (${layerName(layer)})` : ''}: ${cause}`);
  }
}
