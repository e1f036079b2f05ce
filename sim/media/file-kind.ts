import type { InputFile } from '../files/input-file.js';
import { CodecProbe } from './byte-stream-codec.js';
import { findPacketGrid } from './containers/transport/transport-packets.js';

/** The ways of storing an HEVC stream that we read. */
export type Container = 'annex-b' | 'mp4' | 'mov' | 'matroska' | 'mpeg-ts' | 'heif';

/** What a file is, going by its content. */
export interface FileKind {
  /** Absent when the file cannot hold a stream that we read. */
  readonly format?: Container | 'y4m' | 'png';
  /** Completes "the file is ...". */
  readonly description: string;
  /** The file starts with no signature, so this rests on what its bytes look like. */
  readonly isGuess?: boolean;
  /** Of a kind that we do not read: whether it may hold HEVC, or surely holds other pictures. */
  readonly holds?: 'any-video' | 'other-pictures';
}

const HEAD_BYTES = 4096;
/** A capture may start inside a NAL unit as long as this, or have as much before its first packet. */
const MAX_SCAN_BYTES = 16 * 2 ** 20;
const LONGEST_PACKET_BYTES = 204;

function unread(description: string, holds: FileKind['holds']): FileKind {
  return { description, holds };
}

/** Each pattern is matched against the first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [RegExp, FileKind])[] = [
  [/^.{4}ftypqt/s, { format: 'mov', description: 'a QuickTime file' }],
  [/^.{4}ftyp(he[iv][cxms]|m[is]f1|mif2)/s, { format: 'heif', description: 'a HEIF file' }],
  [/^.{4}ftypavi[fs]/s, unread('an AVIF image', 'other-pictures')],
  [/^.{4}ftyp|^\0.{3}(styp|moof|sidx)/s, { format: 'mp4', description: 'an MP4 file' }],
  [/^\0.{3}(moov|free|skip|wide)|^.{4}mdat/s, { format: 'mov', description: 'a QuickTime file' }],
  [/^\cZE\xdf\xa3/, { format: 'matroska', description: 'a Matroska file' }],
  [/^YUV4MPEG2/, { format: 'y4m', description: 'uncompressed Y4M video' }],
  [/^\x89PNG\r\n/, { format: 'png', description: 'a PNG image' }],
  [/^\xff\xd8\xff[\xc0-\xfe].{2}(JFIF|Exif|Lavc)/s, unread('a JPEG image', 'other-pictures')],
  [/^RIFF.{4}AVI /s, unread('an AVI file', 'any-video')],
  [/^RIFF.{4}WAVE/s, { description: 'WAV audio' }],
  [/^FLV\cA/, unread('an FLV file', 'any-video')],
  [/^\cF\cN\+4\cB\cE\cA\cA/, unread('an MXF file', 'any-video')],
  [/^0&\xb2u\x8ef\xcf\cQ/, unread('an ASF file', 'any-video')],
  [/^nut\/multimedia container/, unread('a NUT file', 'any-video')],
  [/^OggS\0/, unread('an Ogg file', 'any-video')],
  [/^DKIF.{4}AV01/s, unread('AV1 video in an IVF file', 'other-pictures')],
  [/^DKIF.{4}VP[89]0/s, unread('VP8 or VP9 video in an IVF file', 'other-pictures')],
  [/^DKIF\0\0/, unread('an IVF file', 'any-video')],
  [/^\0\0\cA\xba/, unread('an MPEG program stream', 'any-video')],
  [/^\0\0\cA\xb3/, unread('raw MPEG-1 or MPEG-2 video', 'other-pictures')],
  [/^PK\cC\cD/, { description: 'a ZIP archive' }],
  [/^version https:\/\/git-lfs/, { description: 'a Git LFS pointer (run git lfs pull)' }],
];

/** Tells what a file holds from its first bytes, whatever its name. */
export function identifyFile(file: InputFile): FileKind {
  const head = file.read(0, HEAD_BYTES).toString('latin1');
  const signed = SIGNATURES.find(([pattern]) => pattern.test(head));
  return signed?.[1] ?? { ...guessKind(file, head), isGuess: true };
}

function guessKind(file: InputFile, head: string): FileKind {
  // What opens with a VPS or a delimiter is a byte stream, unless it was cut from within a packet.
  const opensStream = /^\0{2,}\cA[@F]\cA/.test(head);
  if (findPacketGrid(file, 0, opensStream ? LONGEST_PACKET_BYTES : MAX_SCAN_BYTES))
    return { format: 'mpeg-ts', description: 'an MPEG transport stream' };
  const isText = /^[\t\n\r -~\x80-\xfe]*$/.test(head) && /[ -~]{4}/.test(head);
  return identifyByteStream(file) ?? { description: isText ? 'text' : 'data of an unknown kind' };
}

function identifyByteStream(file: InputFile): FileKind | undefined {
  const probe = new CodecProbe();
  let scannedBytes = 0;
  for (const chunk of file.chunks()) {
    probe.push(chunk);
    scannedBytes += chunk.length;
    if (probe.hasEnough || scannedBytes >= MAX_SCAN_BYTES) break;
  }
  const codec = probe.verdict();
  if (codec === 'HEVC') return { format: 'annex-b', description: 'a raw HEVC stream' };
  return codec === undefined ? undefined : unread(`raw ${codec} video`, 'other-pictures');
}
