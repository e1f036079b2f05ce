import { decodeReport, openForDecoding } from '../commands/decode/decode-report.js';
import { maxBitDepth, planarBytes } from '../media/planar.js';
import { NoticeLog } from '../terminal/notice-log.js';
import { checkOptions } from './arguments.js';

/** A picture in output order. */
export interface DecodedPicture {
  readonly poc: number;
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  /** Cropped Y, Cb and Cr planes of 4:2:0; above 8 bits, two bytes a sample with the low one first. An odd size rounds chroma up. Yours to keep. */
  readonly yuv: Uint8Array;
}

export interface DecodeOptions {
  /** A file of HEVC in Annex B, MP4, MOV, Matroska, MPEG-TS or HEIF. */
  readonly stream: string;
  /** Among the file's HEVC tracks, programs or images, from 0. */
  readonly track?: number;
  /** After damage, go on at the next random-access point. */
  readonly keepGoing?: boolean;
  /** In coding order from 0, the base view. */
  readonly view?: number;
  /** The view's depth, in place of its texture. */
  readonly depth?: boolean;
  /** A promise that it returns is awaited before decoding goes on. */
  readonly onPicture: (picture: DecodedPicture) => unknown;
  /** Told of what is skipped or assumed. */
  readonly onNotice?: (message: string) => void;
}

/** Decodes a stream with the golden decoder, and gives a sentence for each picture hash that does not match. */
export async function decode(options: DecodeOptions): Promise<{ hashFailures: string[]; notices: string[] }> {
  checkOptions('decode', options, {
    stream: 'string',
    track: 'count?',
    keepGoing: 'boolean?',
    view: 'count?',
    depth: 'boolean?',
    onPicture: 'function',
    onNotice: 'function?',
  });
  const { stream, view, depth, onPicture, onNotice } = options;
  const source = await openForDecoding(stream, options);
  try {
    const { hashFailures, notices } = await decodeReport(source, {
      view,
      depth,
      notices: new NoticeLog(onNotice),
      onPicture: (picture, { poc, crop }) =>
        onPicture({
          poc,
          width: crop.width,
          height: crop.height,
          bitDepth: maxBitDepth(picture),
          yuv: planarBytes(picture, crop),
        }),
    });
    return { hashFailures: [...hashFailures], notices: [...notices] };
  } finally {
    source.close();
  }
}
