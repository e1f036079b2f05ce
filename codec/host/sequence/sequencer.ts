import { codeSliceHeaderRest } from '../../extension/headers/slice-fields.js';
import { unwrapNalUnit } from '../../extension/wrapped-nal-unit.js';
import { readPictureHash } from '../../syntax/headers/sei.js';
import { codeSliceHeaderStart, SliceHeader } from '../../syntax/headers/slice-header.js';
import { readPocReset } from '../../syntax/headers/slice-layers.js';
import { pocLsbBitsOf } from '../../syntax/headers/sps.js';
import { BASE_LAYER, type LayerChoice } from '../../syntax/layer.js';
import {
  isIdr,
  isIrap,
  isLeading,
  isRasl,
  isSliceSegment,
  type NalHeader,
  NalType,
  payloadReader,
  readNalHeader,
} from '../../syntax/nal-unit.js';
import type { RawNalUnit } from '../../syntax/raw-nal-unit.js';
import { faultOf, type StreamError, within } from '../../syntax/stream-error.js';
import type { DecoderCommand } from '../coded-picture.js';
import { LayerSet } from './layer-set.js';
import { firstSegmentMissing, OpenPicture } from './open-picture.js';
import { type ActiveSets, ParameterSetStore } from './parameter-set-store.js';
import { SkipLog } from './skip-log.js';

export interface SequencerOptions {
  /** Told, in a sentence, of each part of the stream that is skipped because it cannot be decoded. */
  readonly onNotice?: (message: string) => void;
  /** The base view if not given. The layers that a chosen one needs are decoded and output as well. */
  readonly layers?: LayerChoice;
  /** If given, the views and depth maps that `layers` leaves out get a notice with this cause. */
  readonly unchosenCause?: string;
  /** Makes the stream the residual of an integral image: it has this slot and those after it, and may have a bit more. */
  readonly residualFromSlot?: number;
}

/** The host's firmware: turns NAL units into commands for a decoder. */
export class Sequencer {
  /** The fault of the latest SPS or PPS, if no slice has followed it: the sign of a stream that is cut there. */
  trailingFault: StreamError | undefined;
  private commands: DecoderCommand[] = [];
  private readonly store: ParameterSetStore;
  private readonly layers: LayerSet;
  private readonly skipped: SkipLog;
  private open: OpenPicture | undefined;
  private pictureCount = 0;
  private hasParameterSets = false;
  /** From `resume` to the next picture. What is skipped meanwhile is part of the damage, which the caller tells of. */
  private isResuming = false;

  constructor({ onNotice, layers = BASE_LAYER, unchosenCause, residualFromSlot }: SequencerOptions = {}) {
    this.store = new ParameterSetStore(residualFromSlot === undefined ? 0 : 1);
    this.skipped = new SkipLog(onNotice);
    this.layers = new LayerSet(
      layers,
      (output) => this.commands.push({ kind: 'output', output }),
      onNotice,
      unchosenCause,
    );
    this.layers.firstSlot = residualFromSlot ?? 0;
  }

  /** For a stream that gave no picture: why, if it has slices at all. */
  get whyNoStart(): string | undefined {
    return this.skipped.whyNoStart(this.hasParameterSets);
  }

  /**
   * Takes the next NAL unit, whose bytes must not change afterwards. A picture's commands come once the next picture
   * begins. After a StreamError, call `finish` for the commands of what came before the damage.
   */
  push(given: RawNalUnit): DecoderCommand[] {
    const nal = { ...given, bytes: unwrapNalUnit(given.bytes) };
    const header = this.headerOf(nal);
    if (header && (header.layerId === 0 || !this.layers.isBaseOnly)) this.dispatch(header, nal);
    else if (header && isSliceSegment(header.type)) this.layers.takes(header.layerId);
    return this.takeCommands();
  }

  /** For a caller that knows that the picture is complete. */
  endPicture(): DecoderCommand[] {
    this.closePicture();
    return this.takeCommands();
  }

  /** Ends the stream: decodes the last picture and outputs all that wait. Never throws. */
  finish(): DecoderCommand[] {
    this.closePicture();
    this.layers.flush();
    this.skipped.finish();
    return this.takeCommands();
  }

  /** After damage and `finish`: keeps the parameter sets, and waits for a random-access point. */
  resume(): void {
    this.layers.endSequence(0);
    this.trailingFault = undefined;
    this.isResuming = true;
  }

  private takeCommands(): DecoderCommand[] {
    const commands = this.commands;
    this.commands = [];
    return commands;
  }

  private headerOf({ bytes, byteOffset }: RawNalUnit): NalHeader | undefined {
    if (bytes.length === 0) return undefined;
    try {
      return within('NAL unit header', byteOffset, () => readNalHeader(bytes));
    } catch (error) {
      // A capture may begin with anything.
      if (this.pictureCount > 0 || this.open) throw error;
      return undefined;
    }
  }

  private dispatch(header: NalHeader, nal: RawNalUnit): void {
    const { type, layerId } = header;
    if (isSliceSegment(type)) {
      this.trailingFault = undefined;
      if (this.layers.takes(layerId)) {
        within('slice segment header', nal.byteOffset, () => this.takeSegment(header, nal));
      }
    } else if (type >= NalType.VPS && type <= NalType.PPS) {
      const fault = this.store.store(header, nal);
      if (layerId === 0) this.trailingFault = fault;
      this.hasParameterSets ||= type === NalType.SPS;
    } else if (type === NalType.EOS || type === NalType.EOB) {
      this.closePicture();
      if (type === NalType.EOB) this.layers.flush();
      this.layers.endSequence(layerId);
    } else {
      if (type === NalType.SUFFIX_SEI && this.open?.start.nal.layerId === layerId)
        this.open.hash ??= within('picture hash SEI', nal.byteOffset, () => readPictureHash(nal.bytes));
      // A capture may begin with anything.
      if (this.pictureCount > 0 || this.open) this.skipped.addUnread(type, nal);
    }
  }

  private takeSegment(nal: NalHeader, raw: RawNalUnit): void {
    const state = this.layers.stateOf(nal.layerId);
    const reader = payloadReader(raw.bytes);
    const header = new SliceHeader();
    const fault = faultOf(() => codeSliceHeaderStart(reader, header, nal));
    if (fault && !state.awaitsRandomAccess) throw fault;
    const isFirst = header.first_slice_segment_in_pic_flag;
    if (isFirst) {
      this.closePicture();
      this.layers.notePicture(nal.layerId);
    }
    if (state.awaitsRandomAccess && (fault || !this.canStartAt(nal, header))) {
      if (!this.isResuming) this.skipped.add('unanchored', nal.type, isFirst, raw.byteOffset);
      return;
    }
    if (isRasl(nal.type) && state.skipsRasl) {
      this.closePicture();
      this.skipped.add('leading', nal.type, isFirst, raw.byteOffset);
      return;
    }

    if (!isFirst && !this.open) throw firstSegmentMissing();
    this.open?.checkContinues(nal, header);
    const sets = this.open?.start.sets ?? this.layers.activate(this.store, nal, header.slice_pic_parameter_set_id);
    if (!sets) return;
    const layer = nal.layerId > 0 ? this.layers.described(nal.layerId) : undefined;
    codeSliceHeaderRest(reader, header, { nal, sps: sets.sps, pps: sets.pps, layer });
    const picture = this.open ?? this.openPicture(nal, header, sets, raw.byteOffset);
    picture.addSegment(header, reader.remainingBytes(), raw);
    this.open = picture;
  }

  private canStartAt(nal: NalHeader, header: SliceHeader): boolean {
    if (!isIrap(nal.type) || !this.layers.hasStartedReferencesOf(nal.layerId)) return false;
    // Once pictures have been decoded, a random-access picture that lacks something is damage.
    if (this.layers.stateOf(nal.layerId).lastSets) return true;
    return header.first_slice_segment_in_pic_flag && this.store.has(header.slice_pic_parameter_set_id, nal.layerId);
  }

  private openPicture(nal: NalHeader, header: SliceHeader, sets: ActiveSets, byteOffset: number): OpenPicture {
    const described = this.layers.described(nal.layerId);
    const bytes = header.slice_segment_header_extension_data_byte;
    const hasResetInfo = sets.pps.multilayer.poc_reset_info_present_flag;
    const reset = described && readPocReset(bytes, hasResetInfo, pocLsbBitsOf(sets.sps), nal, described);
    if (nal.layerId === 0 && startsAllLayers(nal, header, sets)) this.layers.restartUpperLayers();
    const start = this.layers.begin({ nal, header, sets, reset }, byteOffset);
    this.isResuming = false;
    if (!isLeading(nal.type)) this.skipped.report(byteOffset);
    return new OpenPicture(start, this.layers);
  }

  private closePicture(): void {
    if (!this.open) return;
    this.commands.push({ kind: 'decode', picture: this.open.close(this.pictureCount++) });
    const { start } = this.open;
    if (start.layer.id === 0 && !start.header.pic_output_flag) this.skipped.addHidden();
    this.layers.end(start);
    this.open = undefined;
  }
}

/** NoClrasOutputFlag (F.8.1.3), but for its cases at the start of a sequence: a BLA picture, or cross_layer_bla_flag. */
function startsAllLayers({ type }: NalHeader, header: SliceHeader, { pps }: ActiveSets): boolean {
  if (!isIdr(type)) return isIrap(type) && type !== NalType.CRA;
  const bits = pps.num_extra_slice_header_bits;
  return bits > 1 && ((header.slice_reserved_flags >> (bits - 2)) & 1) === 1;
}
