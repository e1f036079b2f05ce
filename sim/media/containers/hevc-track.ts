import type { DisplayInfo } from '../../../codec/syntax/display-info.js';
import type { RawNalUnit } from '../../../codec/syntax/raw-nal-unit.js';
import { UserError } from '../../user-error.js';

/** The HEVC video of a file. Opening one, or reading it, throws a StreamError where the container is damaged. */
export interface HevcTrack {
  readonly frameRate?: DisplayInfo['frameRate'];
  nalUnits(): Iterable<RawNalUnit>;
}

/** By the type of an MP4 sample entry, or a Matroska codec ID. */
const CODEC_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^avc[1-4]$|\/AVC$/, 'H.264 (AVC)'],
  [/^vv[ci]1$|\/VVC$/, 'H.266 (VVC)'],
  [/^(vp08|V_VP8)$/, 'VP8'],
  [/^(vp09|V_VP9)$/, 'VP9'],
  [/^(av01|V_AV1)$/, 'AV1'],
  [/^(ap(c[hnso]|4[hx])|V_PRORES)$/, 'ProRes'],
  [/^mp4v$|^V_MPEG4\/ISO\/A?S?P$/, 'MPEG-4 Visual'],
];

/** What people call the codec that a container names in this way. */
export function codecName(id: string): string {
  return CODEC_NAMES.find(([pattern]) => pattern.test(id))?.[1] ?? JSON.stringify(id);
}

/** Says what a container holds in place of HEVC. */
export function noHevcError(fileName: string, codecs: readonly string[]): UserError {
  const others = [...new Set(codecs)].join(' and ');
  return new UserError(`${fileName} holds ${others ? `${others} video, not HEVC` : 'no HEVC video track'}`);
}
