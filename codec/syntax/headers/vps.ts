import type { BitReader } from '../bits/bit-reader.js';
import { resize, type SyntaxIo } from '../bits/syntax-io.js';
import { nalHeader, NalType, writeRbsp } from '../nal-unit.js';
import { faultOf, type StreamError } from '../stream-error.js';
import { codeHrd, HrdParameters } from './hrd.js';
import { codeProfileTierLevel, ProfileTierLevel } from './profile-tier-level.js';
import type { Sps } from './sps.js';
import { codeSubLayerOrdering, type SubLayerOrdering } from './sub-layer-ordering.js';
import { codeTimingInfo, TimingInfo } from './timing-info.js';
import { codeVpsExtension, VpsExtension } from './vps-extension.js';
import type { VpsLayers } from './vps-layers.js';

class LayerSetHrd {
  hrd_layer_set_idx = 0;
  cprms_present_flag = true;
  hrd = new HrdParameters();
}

/** video_parameter_set_rbsp() (7.3.2.1). Decoding the base layer needs none of it. */
export class Vps {
  vps_video_parameter_set_id = 0;
  vps_base_layer_internal_flag = true;
  vps_base_layer_available_flag = true;
  vps_max_layers_minus1 = 0;
  vps_max_sub_layers_minus1 = 0;
  vps_temporal_id_nesting_flag = true;
  profileTierLevel = new ProfileTierLevel();
  ordering: SubLayerOrdering[] = [];
  vps_max_layer_id = 0;
  vps_num_layer_sets_minus1 = 0;
  /** For the layer sets from 1, by nuh_layer_id. */
  layer_id_included_flag: boolean[][] = [];
  timing = new TimingInfo();
  vps_num_hrd_parameters = 0;
  layerSetHrds: LayerSetHrd[] = [];
  vps_extension_flag = false;
  extension: VpsExtension | undefined = undefined;
  /** Why the extension could not be read, if it could not. */
  extensionFault: StreamError | undefined = undefined;
  /** Of such an extension, the layers as far as they were read. They are enough to tell what a layer is. */
  layersBeforeFault: VpsLayers | undefined = undefined;
}

/** The VPS of a single-layer stream with this SPS. */
export function createVps(sps: Sps, fields: Partial<Vps> = {}): Vps {
  const fromSps: Partial<Vps> = {
    vps_video_parameter_set_id: sps.sps_video_parameter_set_id,
    vps_max_sub_layers_minus1: sps.sps_max_sub_layers_minus1,
    vps_temporal_id_nesting_flag: sps.sps_temporal_id_nesting_flag,
    profileTierLevel: sps.profileTierLevel,
    ordering: sps.ordering,
  };
  return Object.assign(new Vps(), fromSps, fields);
}

/** video_parameter_set_rbsp(), up to where vps_extension() would begin. */
export function codeVps(io: SyntaxIo, vps: Vps): void {
  io.u(vps, 'vps_video_parameter_set_id', 4);
  io.flag(vps, 'vps_base_layer_internal_flag');
  io.flag(vps, 'vps_base_layer_available_flag');
  io.u(vps, 'vps_max_layers_minus1', 6);
  const maxSubLayersMinus1 = io.u(vps, 'vps_max_sub_layers_minus1', 3, 6);
  io.flag(vps, 'vps_temporal_id_nesting_flag');
  io.bits(16, 0xffff);
  codeProfileTierLevel(io, vps.profileTierLevel, maxSubLayersMinus1);
  codeSubLayerOrdering(io, vps.ordering, maxSubLayersMinus1);
  io.u(vps, 'vps_max_layer_id', 6);
  io.ue(vps, 'vps_num_layer_sets_minus1', 0, 1023);
  for (const included of resize(vps.layer_id_included_flag, vps.vps_num_layer_sets_minus1, () => [])) {
    for (let id = 0; id <= vps.vps_max_layer_id; id++) included[id] = io.flagValue(included[id]);
  }
  if (codeTimingInfo(io, vps.timing)) {
    io.ue(vps, 'vps_num_hrd_parameters', 0, vps.vps_num_layer_sets_minus1 + 1);
    resize(vps.layerSetHrds, vps.vps_num_hrd_parameters, () => new LayerSetHrd()).forEach((entry, i, all) => {
      io.ue(entry, 'hrd_layer_set_idx', 0, vps.vps_num_layer_sets_minus1);
      const commonInfo = io.flagIf(i > 0, entry, 'cprms_present_flag', true);
      if (!commonInfo) Object.assign(entry.hrd, all[i - 1].hrd, { subLayers: entry.hrd.subLayers });
      codeHrd(io, entry.hrd, commonInfo, maxSubLayersMinus1);
    });
  }
  io.flag(vps, 'vps_extension_flag');
}

/** A VPS NAL unit. */
export function writeVps(vps: Vps): Uint8Array {
  return writeRbsp(nalHeader(NalType.VPS), (io) => {
    codeVps(io, vps);
    if (!vps.extension) return;
    codeVpsExtension(io, vps.extension, vps);
    // vps_extension2_flag
    io.flagValue(false);
  });
}

/** Fills `vps` from an RBSP. A fault in the extension is not thrown, since the base layer does without it. */
export function readVps(reader: BitReader, vps = new Vps()): Vps {
  codeVps(reader, vps);
  if (!vps.vps_extension_flag) return vps;
  const extension = new VpsExtension();
  vps.extensionFault = faultOf(() => codeVpsExtension(reader, extension, vps));
  if (vps.extensionFault) vps.layersBeforeFault = extension;
  else vps.extension = extension;
  return vps;
}
