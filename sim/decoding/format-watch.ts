import type { CodedPicture } from '../../codec/host/coded-picture.js';
import { NoticeLog } from '../terminal/notice-log.js';

/** What the pictures of one part of a stream have in common. */
export interface PictureFormat {
  /** After cropping. */
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  /** Whether each picture is a field, of which two make a frame. */
  readonly fields: boolean;
}

/** The format of the picture that is shown, which for an integral image is the whole one. */
export function formatOf({ crop, parameters, recomposition, display }: CodedPicture): PictureFormat {
  const bitDepth = recomposition?.bitDepth ?? Math.max(parameters.bitDepthLuma, parameters.bitDepthChroma);
  return { width: crop.width, height: crop.height, bitDepth, fields: display.isField ?? false };
}

export function describeFormat({ width, height, bitDepth, fields }: PictureFormat): string {
  return `${width}x${height}${fields ? ' fields' : ''} at ${bitDepth} bits`;
}

/** Tells of each change of format, and of what a player would show otherwise. */
export class FormatWatch {
  private last: string | undefined;
  private readonly tellOnce: NoticeLog['add'];

  constructor(private readonly onNotice: (message: string) => void) {
    this.tellOnce = new NoticeLog(onNotice).add;
  }

  /** Takes each picture in decoding order. The views of an integral image have a format of their own, and do not count. */
  add(picture: CodedPicture): void {
    if (!picture.isMain) return;
    const format = formatOf(picture);
    const text = describeFormat(format);
    if (this.last !== undefined && text !== this.last)
      this.onNotice(`the pictures change from ${this.last} to ${text} at picture ${picture.accessUnit}`);
    this.last = text;
    if (format.fields)
      this.tellOnce(
        'its pictures are the fields of interlaced video: each stays a picture of half the height, and two count as a frame',
      );
    if (picture.display.hasDisplayWindow) this.tellOnce('its default display window is not applied');
  }
}
