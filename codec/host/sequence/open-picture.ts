import type { HeldPicture } from '../../extension/slice-views.js';
import type { PictureHash } from '../../syntax/headers/sei.js';
import type { SliceHeader } from '../../syntax/headers/slice-header.js';
import { pocLsbBitsOf } from '../../syntax/headers/sps.js';
import { isIrap, type NalHeader } from '../../syntax/nal-unit.js';
import type { RawNalUnit } from '../../syntax/raw-nal-unit.js';
import type { Slice, SliceSegment } from '../../syntax/slice.js';
import { StreamError } from '../../syntax/stream-error.js';
import type { CodedPicture } from '../coded-picture.js';
import { deriveSlice } from '../registers/derive-slice.js';
import { withViews } from '../registers/derive-views.js';
import type { LayerSet, PictureStart } from './layer-set.js';
import { buildReferenceLists, deriveReferenceSet } from './reference-lists.js';

/** A picture whose slice segments are still arriving. */
export class OpenPicture {
  hash: PictureHash | undefined;
  private readonly segments: SliceSegment[] = [];
  private readonly heldPictures: readonly HeldPicture[];
  private sizeBytes = 0;

  constructor(
    readonly start: PictureStart,
    private readonly layers: LayerSet,
  ) {
    this.heldPictures = layers.heldPictures();
  }

  /** Throws unless a segment that begins this way can belong to the picture. */
  checkContinues(nal: NalHeader, header: SliceHeader): void {
    const samePps = header.slice_pic_parameter_set_id === this.start.header.slice_pic_parameter_set_id;
    if (nal.type !== this.start.nal.type || nal.layerId !== this.start.nal.layerId || !samePps)
      throw firstSegmentMissing();
  }

  /** Adds a segment, given its header and the data after it. */
  addSegment(header: SliceHeader, data: Uint8Array, { bytes, byteOffset }: RawNalUnit): void {
    const address = header.slice_segment_address;
    const dependent = header.dependent_slice_segment_flag;
    const previous = this.segments.at(-1);
    const scan = this.start.sets.parameters.tiles.rasterToTileScan;
    if (previous && scan[address] <= scan[previous.address]) throw firstSegmentMissing();
    const slice = dependent && previous ? previous.slice : this.sliceOf(header, (previous?.slice.index ?? -1) + 1);
    this.segments.push({ slice, dependent, address, data, byteOffset });
    this.sizeBytes += bytes.length;
  }

  /** The picture as a decoder takes it, as number `index` in decoding order. */
  close(index: number): CodedPicture {
    const { layer, accessUnit, sets, poc, slot } = this.start;
    return {
      parameters: sets.parameters,
      index,
      layer,
      accessUnit,
      endsAccessUnit: this.layers.isHighest(layer),
      isMain: layer.id === 0,
      poc,
      slot,
      bufferPictures: this.layers.bufferPictures,
      segments: this.segments,
      hash: this.hash,
      display: sets.display,
      byteOffset: this.segments[0].byteOffset,
      sizeBytes: this.sizeBytes,
      crop: sets.crop,
    };
  }

  private sliceOf(header: SliceHeader, index: number): Slice {
    const { sets, poc, header: first } = this.start;
    if (header.slice_pic_order_cnt_lsb !== first.slice_pic_order_cnt_lsb) throw firstSegmentMissing();
    const referenceSet = deriveReferenceSet(header, poc, pocLsbBitsOf(sets.sps));
    const { buffer } = this.layers.stateOf(this.start.layer.id);
    const interLayer = this.layers.interLayerSet(this.start, header);
    const refLists = buildReferenceLists(header, referenceSet, interLayer, (named) => buffer.find(named));
    return withViews(
      deriveSlice(header, sets.pps, refLists, index),
      {
        layer: this.start.layer,
        poc,
        isRandomAccess: isIrap(this.start.nal.type),
        sps: sets.sps,
        pictures: this.heldPictures,
      },
      header.slice_illumination_disabled_flag ?? false,
    );
  }
}

/** The fault of a slice segment that neither starts a picture nor continues the one before it. */
export function firstSegmentMissing(): StreamError {
  return new StreamError('it does not continue the picture before it, and its own picture has no first segment');
}
