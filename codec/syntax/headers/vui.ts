import type { SyntaxIo } from '../bits/syntax-io.js';
import type { DisplayInfo } from '../display-info.js';
import { codeHrd, HrdParameters } from './hrd.js';
import { codeTimingInfo, frameRateOf, TimingInfo } from './timing-info.js';
import { codeWindowOffsets, WindowOffsets } from './window-offsets.js';

const EXTENDED_SAR = 255;
/** Table E.1, by aspect_ratio_idc. */
const SAR_WIDTHS = [0, 1, 12, 10, 16, 40, 24, 20, 32, 80, 18, 15, 64, 160, 4, 3, 2];
const SAR_HEIGHTS = [0, 1, 11, 11, 11, 33, 11, 11, 11, 33, 11, 11, 33, 99, 3, 2, 1];
const UNSPECIFIED_COLOUR = 2;

/** vui_parameters() (E.2.1). No field changes a sample, so no range is enforced. */
export class Vui {
  aspect_ratio_info_present_flag = false;
  aspect_ratio_idc = 0;
  sar_width = 0;
  sar_height = 0;
  overscan_info_present_flag = false;
  overscan_appropriate_flag = false;
  video_signal_type_present_flag = false;
  video_format = 5;
  video_full_range_flag = false;
  colour_description_present_flag = false;
  colour_primaries = UNSPECIFIED_COLOUR;
  transfer_characteristics = UNSPECIFIED_COLOUR;
  matrix_coeffs = UNSPECIFIED_COLOUR;
  chroma_loc_info_present_flag = false;
  chroma_sample_loc_type_top_field = 0;
  chroma_sample_loc_type_bottom_field = 0;
  neutral_chroma_indication_flag = false;
  field_seq_flag = false;
  frame_field_info_present_flag = false;
  defaultDisplayWindow = new WindowOffsets();
  timing = new TimingInfo();
  vui_hrd_parameters_present_flag = false;
  hrd = new HrdParameters();
  bitstream_restriction_flag = false;
  tiles_fixed_structure_flag = false;
  motion_vectors_over_pic_boundaries_flag = true;
  restricted_ref_pic_lists_flag = false;
  min_spatial_segmentation_idc = 0;
  max_bytes_per_pic_denom = 2;
  max_bits_per_min_cu_denom = 1;
  log2_max_mv_length_horizontal = 15;
  log2_max_mv_length_vertical = 15;
}

/** vui_parameters(). */
export function codeVui(io: SyntaxIo, vui: Vui, maxSubLayersMinus1: number): void {
  if (io.flag(vui, 'aspect_ratio_info_present_flag') && io.u(vui, 'aspect_ratio_idc', 8) === EXTENDED_SAR) {
    io.u(vui, 'sar_width', 16);
    io.u(vui, 'sar_height', 16);
  }
  if (io.flag(vui, 'overscan_info_present_flag')) io.flag(vui, 'overscan_appropriate_flag');
  if (io.flag(vui, 'video_signal_type_present_flag')) {
    io.u(vui, 'video_format', 3);
    io.flag(vui, 'video_full_range_flag');
    if (io.flag(vui, 'colour_description_present_flag')) {
      io.u(vui, 'colour_primaries', 8);
      io.u(vui, 'transfer_characteristics', 8);
      io.u(vui, 'matrix_coeffs', 8);
    }
  }
  if (io.flag(vui, 'chroma_loc_info_present_flag')) {
    io.ue(vui, 'chroma_sample_loc_type_top_field');
    io.ue(vui, 'chroma_sample_loc_type_bottom_field');
  }
  io.flag(vui, 'neutral_chroma_indication_flag');
  io.flag(vui, 'field_seq_flag');
  io.flag(vui, 'frame_field_info_present_flag');
  codeWindowOffsets(io, vui.defaultDisplayWindow);
  if (codeTimingInfo(io, vui.timing) && io.flag(vui, 'vui_hrd_parameters_present_flag')) {
    codeHrd(io, vui.hrd, true, maxSubLayersMinus1);
  }
  if (io.flag(vui, 'bitstream_restriction_flag')) {
    io.flag(vui, 'tiles_fixed_structure_flag');
    io.flag(vui, 'motion_vectors_over_pic_boundaries_flag');
    io.flag(vui, 'restricted_ref_pic_lists_flag');
    io.ue(vui, 'min_spatial_segmentation_idc');
    io.ue(vui, 'max_bytes_per_pic_denom');
    io.ue(vui, 'max_bits_per_min_cu_denom');
    io.ue(vui, 'log2_max_mv_length_horizontal');
    io.ue(vui, 'log2_max_mv_length_vertical');
  }
}

/** A VUI that says what `display` does. */
export function createVui({
  frameRate,
  sampleAspectRatio,
  fullRange,
  matrixCoefficients,
  chromaSiting = 0,
}: DisplayInfo): Vui {
  const vui = new Vui();
  if (frameRate) {
    vui.timing.timing_info_present_flag = true;
    vui.timing.time_scale = frameRate.numerator;
    vui.timing.num_units_in_tick = frameRate.denominator;
  }
  if (sampleAspectRatio && Math.max(sampleAspectRatio.width, sampleAspectRatio.height) <= 0xffff) {
    vui.aspect_ratio_info_present_flag = true;
    vui.aspect_ratio_idc = sampleAspectRatio.width === sampleAspectRatio.height ? 1 : EXTENDED_SAR;
    vui.sar_width = sampleAspectRatio.width;
    vui.sar_height = sampleAspectRatio.height;
  }
  vui.video_full_range_flag = fullRange ?? false;
  vui.colour_description_present_flag = matrixCoefficients !== undefined;
  vui.matrix_coeffs = matrixCoefficients ?? UNSPECIFIED_COLOUR;
  vui.video_signal_type_present_flag = vui.video_full_range_flag || vui.colour_description_present_flag;
  vui.chroma_loc_info_present_flag = chromaSiting !== 0;
  vui.chroma_sample_loc_type_top_field = vui.chroma_sample_loc_type_bottom_field = chromaSiting;
  return vui;
}

/** What a VUI says about showing pictures. The VPS's clock serves when the VUI has none. */
export function displayInfoOf(vui: Vui, vpsTiming?: TimingInfo): DisplayInfo {
  const frameRate = frameRateOf(vui.timing) ?? (vpsTiming && frameRateOf(vpsTiming));
  const { left_offset, right_offset, top_offset, bottom_offset } = vui.defaultDisplayWindow;
  const idc = vui.aspect_ratio_idc;
  const [width, height] = idc === EXTENDED_SAR ? [vui.sar_width, vui.sar_height] : [SAR_WIDTHS[idc], SAR_HEIGHTS[idc]];
  return {
    ...(frameRate && { frameRate }),
    ...(width > 0 && height > 0 && { sampleAspectRatio: { width, height } }),
    ...(vui.video_signal_type_present_flag && { fullRange: vui.video_full_range_flag }),
    ...(vui.matrix_coeffs !== UNSPECIFIED_COLOUR && { matrixCoefficients: vui.matrix_coeffs }),
    ...(vui.chroma_loc_info_present_flag && { chromaSiting: vui.chroma_sample_loc_type_top_field }),
    ...(left_offset + right_offset + top_offset + bottom_offset > 0 && { hasDisplayWindow: true }),
    ...(vui.field_seq_flag && { isField: true }),
  };
}
