import { DEPTH_SCALE_ONE } from '../../extension/headers/depth-section.js';
import { readPps, readSps } from '../../extension/headers/extended-sets.js';
import type { BitReader } from '../../syntax/bits/bit-reader.js';
import type { DisplayInfo } from '../../syntax/display-info.js';
import { Pps } from '../../syntax/headers/pps.js';
import { Sps } from '../../syntax/headers/sps.js';
import type { VpsExtension } from '../../syntax/headers/vps-extension.js';
import type { VpsLayers } from '../../syntax/headers/vps-layers.js';
import { readVps, Vps } from '../../syntax/headers/vps.js';
import { displayInfoOf, Vui } from '../../syntax/headers/vui.js';
import { type NalHeader, NalType, payloadReader } from '../../syntax/nal-unit.js';
import type { PictureParameters } from '../../syntax/picture-parameters.js';
import type { RawNalUnit } from '../../syntax/raw-nal-unit.js';
import { faultOf, StreamError, within } from '../../syntax/stream-error.js';
import type { PictureOutput } from '../coded-picture.js';
import { deriveCrop, derivePictureParameters } from '../registers/derive-parameters.js';
import type { DescribedLayer } from './layer-structure.js';
import { checkExtensionsSupported, checkSpsSupported } from './supported-features.js';
import { upperLayerSets } from './upper-layer-sets.js';

/** A PPS and its SPS, with what follows from them. */
export interface ActiveSets {
  readonly sps: Sps;
  readonly pps: Pps;
  readonly parameters: PictureParameters;
  readonly crop: PictureOutput['crop'];
  readonly display: DisplayInfo;
}

/** What a VPS says of the layers. */
export interface VpsDescription {
  /** Or why there is none to decode them by. */
  readonly extension: VpsExtension | string;
  /** As much as could be read. */
  readonly named?: VpsLayers;
}

interface Stored<T> extends RawNalUnit {
  readonly set: T;
  readonly layerId: number;
  /** Why it could not be read. That matters only if a picture activates it. */
  readonly fault: StreamError | undefined;
}

const NO_ID = -1;

/** The parameter sets of one kind, by id. */
class SetTable<K extends string, T extends Record<K, number>> {
  private readonly entries = new Map<number, Stored<T>[]>();

  constructor(
    private readonly name: string,
    private readonly idField: K,
    private readonly Structure: new () => T,
    private readonly read: (reader: BitReader, set: T, layerId: number) => unknown,
  ) {}

  /** The latest set with this id that the layer can see: one of its own, or of a layer below it. */
  get(id: number, layerId = 0): Stored<T> | undefined {
    return this.entries.get(id)?.findLast((entry) => entry.layerId <= layerId);
  }

  /** Returns the set's fault, if it has one. */
  store({ bytes, byteOffset }: RawNalUnit, layerId: number): StreamError | undefined {
    const set = Object.assign(new this.Structure(), { [this.idField]: NO_ID });
    const fault = faultOf(() => within(this.name, byteOffset, () => this.read(payloadReader(bytes), set, layerId)));
    const id = set[this.idField];
    if (id === NO_ID) return fault;
    const entries = this.entries.get(id) ?? [];
    // A set that is only sent again stays the same object.
    const repeated = entries.find(
      (known) =>
        !known.fault === !fault &&
        known.bytes.length === bytes.length &&
        known.bytes.every((byte, i) => byte === bytes[i]),
    );
    const entry = repeated ?? { bytes: Uint8Array.from(bytes), byteOffset, set, layerId, fault };
    this.entries.set(id, [...entries.filter((known) => known.layerId !== layerId), entry]);
    return fault;
  }
}

/** Keeps the parameter sets that a stream has sent, and activates them (7.4.2.4.2). */
export class ParameterSetStore {
  private readonly vps = new SetTable('VPS', 'vps_video_parameter_set_id', Vps, (reader, vps) => readVps(reader, vps));
  private readonly sps = new SetTable('SPS', 'sps_seq_parameter_set_id', Sps, (reader, sps, layerId) => {
    const maxSubLayersMinus1Of = (id: number): number =>
      usable(this.vps.get(id), `VPS ${id}`).set.vps_max_sub_layers_minus1;
    return readSps(reader, sps, layerId > 0 ? { maxSubLayersMinus1Of } : undefined);
  });
  private readonly pps = new SetTable('PPS', 'pps_pic_parameter_set_id', Pps, (reader, pps) => readPps(reader, pps));
  /** By PPS and layer: what was made of it, and from what else. */
  private readonly activated = new WeakMap<Pps, { sps: Sps; layer?: DescribedLayer; active: ActiveSets }[]>();
  private readonly latest = new Map<number, ActiveSets>();

  /** Samples may have `extraBits` more than the deepest picture that we decode. */
  constructor(private readonly extraBits = 0) {}

  /** Takes a VPS, an SPS or a PPS. Returns the fault of a damaged SPS or PPS; the base layer needs no VPS. */
  store({ type, layerId }: NalHeader, nal: RawNalUnit): StreamError | undefined {
    if (type !== NalType.VPS) return (type === NalType.SPS ? this.sps : this.pps).store(nal, layerId);
    this.vps.store(nal, layerId);
    return undefined;
  }

  /** Whether the stream has sent this PPS and its SPS, sound or not. */
  has(ppsId: number, layerId: number): boolean {
    const pps = this.pps.get(ppsId, layerId);
    return pps !== undefined && (pps.fault ?? this.sps.get(pps.set.pps_seq_parameter_set_id, layerId)) !== undefined;
  }

  /** Of the VPS that an SPS names. */
  describeVpsOf({ sps_video_parameter_set_id: id }: Sps): VpsDescription {
    const vps = this.vps.get(id);
    if (!vps) return { extension: `the stream has not sent VPS ${id}` };
    if (vps.fault) return { extension: vps.fault.message };
    const { extension, extensionFault, layersBeforeFault } = vps.set;
    if (extensionFault) return { extension: `VPS extension: ${extensionFault.message}`, named: layersBeforeFault };
    return { extension: extension ?? 'the VPS does not describe it', named: extension };
  }

  /** Throws when either set is missing, damaged or unsupported. `layer` is given above the base layer. */
  activate(ppsId: number, layer?: DescribedLayer): ActiveSets {
    const layerId = layer?.layer.id ?? 0;
    const pps = usable(this.pps.get(ppsId, layerId), `PPS ${ppsId}`);
    const spsId = pps.set.pps_seq_parameter_set_id;
    const sps = usable(this.sps.get(spsId, layerId), `SPS ${spsId}`);
    const byLayer = this.activated.get(pps.set) ?? [];
    const known = byLayer.at(layerId);
    if (known?.sps !== sps.set || known.layer !== layer) {
      byLayer[layerId] = { sps: sps.set, layer, active: this.derive(sps, pps, layer) };
      this.activated.set(pps.set, byLayer);
    }
    this.latest.set(layerId, byLayer[layerId].active);
    return byLayer[layerId].active;
  }

  private derive(storedSps: Stored<Sps>, storedPps: Stored<Pps>, layer: DescribedLayer | undefined): ActiveSets {
    const sent = { sps: storedSps.set, pps: storedPps.set };
    const { sps, pps } = layer
      ? within('SPS', storedSps.byteOffset, () => upperLayerSets(sent, storedSps.layerId, layer, this.latest))
      : sent;
    within('SPS', storedSps.byteOffset, () => checkSpsSupported(sps, this.extraBits));
    const parameters = within('PPS', storedPps.byteOffset, () => {
      checkExtensionsSupported(pps.extensions, sps);
      return derivePictureParameters(sps, pps);
    });
    const vps = this.vps.get(sps.sps_video_parameter_set_id);
    const display = displayInfoOf(sps.vui ?? new Vui(), vps?.fault ? undefined : vps?.set.timing);
    const depth = layer?.layer.isDepth ? sps.extensions.data?.depth : undefined;
    const disparity = depth && { scale: depth.scale / DEPTH_SCALE_ONE, offset: depth.offset / DEPTH_SCALE_ONE };
    const inherited = layer && !layer.layer.isDepth ? this.latest.get(0)?.display : undefined;
    return {
      sps,
      pps,
      parameters,
      crop: deriveCrop(sps),
      display: { ...inherited, ...display, ...(disparity && { disparity }) },
    };
  }
}

function usable<T>(stored: Stored<T> | undefined, name: string): Stored<T> {
  if (!stored) throw new StreamError(`it needs ${name}, which the stream has not sent`);
  if (stored.fault) throw stored.fault;
  return stored;
}
