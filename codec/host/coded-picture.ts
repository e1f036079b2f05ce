import type { Recomposition } from '../extension/integral/parameters.js';
import type { DisplayInfo } from '../syntax/display-info.js';
import type { PictureHash } from '../syntax/headers/sei.js';
import type { Layer } from '../syntax/layer.js';
import type { PictureParameters } from '../syntax/picture-parameters.js';
import type { SliceSegment } from '../syntax/slice.js';

/** The recomposition of an integral image, with where its pictures are. */
export interface PlacedRecomposition extends Recomposition {
  readonly viewSlots: readonly number[];
  readonly codedView: { readonly width: number; readonly height: number; readonly ctbSize: number };
  /** For the whole picture, and for the recomposed one in a decoder that keeps it. */
  readonly outputSlot: number;
  readonly spareSlot: number;
}

/** All that a decoder needs for one picture. */
export interface CodedPicture {
  /** The same object for as long as the SPS and PPS stay the same. */
  readonly parameters: PictureParameters;
  /** Place in decoding order among the pictures that are decoded, from 0. */
  readonly index: number;
  readonly layer: Layer;
  /** Place in decoding order of its access unit: all layers' pictures of one moment. */
  readonly accessUnit: number;
  /** Whether no picture of its access unit can follow it. */
  readonly endsAccessUnit: boolean;
  /** Whether it stands for its access unit: the base layer's picture, or the residual of an integral image. */
  readonly isMain: boolean;
  readonly poc: number;
  /** Where in the decoded picture buffer it goes: the lowest free place. */
  readonly slot: number;
  /** Pictures that a layer may keep at once, this one included; `slot` is below that times the number of layers. */
  readonly bufferPictures: number;
  readonly segments: readonly SliceSegment[];
  readonly hash: PictureHash | undefined;
  readonly display: DisplayInfo;
  /** Where its first slice segment lies in the file. */
  readonly byteOffset: number;
  /** The size of its slice segment NAL units. */
  readonly sizeBytes: number;
  readonly crop: PictureOutput['crop'];
  /** Only for the residual of an integral image. */
  readonly recomposition?: PlacedRecomposition;
}

/** A decoded picture whose turn has come in output order (C.5.2). */
export interface PictureOutput {
  readonly slot: number;
  readonly poc: number;
  readonly layer: Layer;
  /** The conformance window, in luma samples. */
  readonly crop: { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
  readonly display: DisplayInfo;
}

/** What the host asks of a decoder. Carried out in order, they never overwrite a slot that is still needed. */
export type DecoderCommand =
  | { readonly kind: 'decode'; readonly picture: CodedPicture }
  | { readonly kind: 'output'; readonly output: PictureOutput };
