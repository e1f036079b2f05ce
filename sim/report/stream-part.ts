import type { PictureFormat } from '../decoding/format-watch.js';

/** A run of pictures of one size, depth and rate. */
export interface StreamPart extends PictureFormat {
  /** Access units, in decoding order. */
  readonly firstPicture: number;
  readonly pictures: number;
  /** Frames a second, which are half as many as the fields. Null when neither the container nor the stream says. */
  readonly fps: number | null;
}

export function picturesPerFrame({ fields }: Pick<StreamPart, 'fields'>): number {
  return fields ? 2 : 1;
}
