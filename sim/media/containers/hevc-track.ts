import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import { nalHeader, NalType, writeNalUnit } from '../../../codec/syntax/nal-unit.js';
import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import type { StreamError } from '../../../codec/syntax/stream-error.js';

/** What hears of all that a container holds besides NAL units, as they are read. */
export interface TrackEvents {
  /** Something is skipped or assumed. The sentence does not name the file. */
  onNotice(message: string): void;
  /** If this returns, reading goes on after the damage. Damage that nothing can follow is thrown instead. */
  onDamage(fault: StreamError): void;
}

/** Tells of nothing, and stops at the first damage. */
export const STRICT_EVENTS: TrackEvents = {
  onNotice: () => undefined,
  onDamage(fault) {
    throw fault;
  },
};

/** An image whose tiles are a track's pictures, in raster order. Its size may cut the last column and row. */
export interface ImageGrid {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
}

/** Above the 200 million of the largest phone cameras. */
const MAX_GRID_LUMA_SAMPLES = 2 ** 28;

/** Why a grid of this size is refused, if it is. */
export function gridSizeProblem(width: number, height: number): string | undefined {
  if (width * height === 0) return `a grid of ${width}x${height} is empty`;
  return width * height > MAX_GRID_LUMA_SAMPLES
    ? `a grid of ${width}x${height} is past the limit of ${MAX_GRID_LUMA_SAMPLES} luma samples`
    : undefined;
}

/** The HEVC video of a file. Opening one, or reading it, throws a StreamError where the container is damaged. */
export interface HevcTrack {
  readonly frameRate?: DisplayInfo['frameRate'];
  /** What the container says of colour, where that overrules the stream. */
  readonly colour?: Pick<DisplayInfo, 'fullRange' | 'matrixCoefficients'>;
  readonly grid?: ImageGrid;
  nalUnits(events: TrackEvents): Iterable<RawNalUnit>;
}

/** Goes between streams that were coded apart: all that waits is output, and nothing after it refers back. */
export function endOfBitstream(byteOffset: number): RawNalUnit {
  return { bytes: writeNalUnit(nalHeader(NalType.EOB)), byteOffset };
}
