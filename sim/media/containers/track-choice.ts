import { countOf } from '../../terminal/notice.js';
import { UserError } from '../../user-error.js';
import { ffmpegCommand } from '../ffmpeg-command.js';
import type { HevcTrack } from './hevc-track.js';

export const HEVC = 'HEVC';
const MOST_NAMED = 8;

/** By the type of an MP4 sample entry or a HEIF item, or by a Matroska codec ID. */
const CODEC_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^avc[1-4]$|\/AVC$/, 'H.264 (AVC)'],
  [/^vv[ci]1$|\/VVC$/, 'H.266 (VVC)'],
  [/^(vp08|V_VP8)$/, 'VP8'],
  [/^(vp09|V_VP9)$/, 'VP9'],
  [/^(av01|V_AV1)$/, 'AV1'],
  [/^(ap(c[hnso]|4[hx])|V_PRORES)$/, 'ProRes'],
  [/^mp4v$|^V_MPEG4\/ISO\/A?S?P$/, 'MPEG-4 Visual'],
  [/^(jpeg|V_MJPEG)$/, 'JPEG'],
  [/^lh[ve]1$/, 'upper-layer HEVC'],
  [/^iovl$/, 'overlaid'],
  [/^(iden|grid)$/, 'twice-derived'],
  [/^tmap$/, 'tone-mapped'],
];

/** What people call the codec that a container names in this way. */
export function codecName(id: string): string {
  return CODEC_NAMES.find(([pattern]) => pattern.test(id))?.[1] ?? JSON.stringify(id);
}

/** A track, a program or an image of a file. */
export interface Video {
  readonly codec: string;
  /** How the container knows it: "PID 256, program 1". */
  readonly label: string;
  readonly isStill?: boolean;
}

/** The video that `input.track` names, with a notice of the others if it names none. */
export interface TrackChoice<Chosen extends Video> {
  readonly video: Chosen;
  readonly notices: readonly string[];
}

/** Tracks are numbered among the HEVC ones, from 0. Undefined if there is no such track. */
export function findTrack<Chosen extends Video>(
  videos: readonly Chosen[],
  track?: number,
): TrackChoice<Chosen> | undefined {
  const hevc = videos.filter(({ codec }) => codec === HEVC);
  const video = hevc.at(track ?? 0);
  if (!video) return undefined;
  if (track !== undefined || videos.length === 1) return { video, notices: [] };
  const others = listOf(videos, video);
  const advice = hevc.length > 1 ? '; --track N reads another' : '';
  return { video, notices: [`only track 0 (${video.label}) is read, and not ${others}${advice}`] };
}

/** The same, or a UserError that says what the file holds. */
export function chooseTrack<Chosen extends Video>(
  fileName: string,
  videos: readonly Chosen[],
  track?: number,
): TrackChoice<Chosen> {
  const choice = findTrack(videos, track);
  if (choice) return choice;
  if (videos.some(({ codec }) => codec === HEVC))
    throw new UserError(`${fileName} has no track ${track ?? 0}, only ${listOf(videos)}`);
  if (videos.length === 0) throw new UserError(`${fileName} holds no HEVC video track`);
  const codecs = [...new Set(videos.map(({ codec }) => codec))].join(' and ');
  throw new UserError(
    `${fileName} holds ${codecs} ${videos[0].isStill ? 'images' : 'video'}, not HEVC; ${ffmpegCommand(fileName, 'transcode')}`,
  );
}

function listOf(videos: readonly Video[], but?: Video): string {
  let hevcCount = 0;
  const names = videos.flatMap((video) => {
    const name =
      video.codec === HEVC ? `track ${hevcCount++}` : `the ${video.codec} ${video.isStill ? 'image' : 'video'}`;
    return video === but ? [] : [`${name} (${video.label})`];
  });
  const more = names.length > MOST_NAMED ? [countOf(names.length - MOST_NAMED, 'other')] : [];
  return [...names.slice(0, MOST_NAMED), ...more].join(', ');
}

/** What becomes of a further segment or movie, whose frame rates are given if it has the wanted track. */
export function sequelNotice(
  what: string,
  byteOffset: number,
  rates?: readonly [first: HevcTrack['frameRate'], own: HevcTrack['frameRate']],
): string {
  const start = `byte ${byteOffset}: a further ${what}`;
  if (!rates) return `${start} has no such HEVC track, and is skipped`;
  const [first, own] = rates.map((rate) => rate && rate.numerator / rate.denominator);
  const isOtherRate = first !== undefined && own !== undefined && first !== own;
  return `${start} is read after the one before${isOtherRate ? `, as if at its ${first.toFixed(3)} frames/s and not at ${own.toFixed(3)}` : ''}`;
}

/** A track that tells of these things before its first NAL unit. */
export function withNotices(track: HevcTrack, notices: readonly string[]): HevcTrack {
  return {
    ...track,
    *nalUnits(events) {
      for (const notice of notices) events.onNotice(notice);
      yield* track.nalUnits(events);
    },
  };
}
