/** How a stream asks for its pictures to be shown (E.3.1). A field is absent when the stream does not say. */
export interface DisplayInfo {
  readonly frameRate?: { readonly numerator: number; readonly denominator: number };
  readonly sampleAspectRatio?: { readonly width: number; readonly height: number };
  readonly fullRange?: boolean;
  /** matrix_coeffs of Table E.5. */
  readonly matrixCoefficients?: number;
  /** chroma_sample_loc_type_top_field (Figure E.1): 0 is left, 1 the centre, 2 top left. */
  readonly chromaSiting?: number;
  /** The stream suggests showing less than its conformance window. */
  readonly hasDisplayWindow?: boolean;
  /** Each picture is one field of interlaced video, and `frameRate` counts those. */
  readonly isField?: boolean;
}
