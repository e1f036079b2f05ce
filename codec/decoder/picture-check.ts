import { CodingTreeUnit } from '../extension/slice-data/coding-unit.js';
import { SliceDataParser } from '../extension/slice-data/slice-data-parser.js';
import type { CodedPicture } from '../host/coded-picture.js';
import { deriveViewReferences } from '../multiview/view-references.js';
import { PlainParserStorage } from '../syntax/slice-data/plain-parser-storage.js';
import { within } from '../syntax/stream-error.js';

/** Finds a missing picture before any sample is written, and blames the slice that needs it. */
export function checkToolsHavePictures({ parameters, segments }: CodedPicture): void {
  for (const { slice, byteOffset } of segments)
    if (slice.views) within('slice segment header', byteOffset, () => deriveViewReferences(slice, parameters));
}

/** Finds the damage that decoding a picture would find, without its samples or its references. */
export class PictureCheck {
  private readonly parser = new SliceDataParser(new PlainParserStorage());
  private readonly ctu = new CodingTreeUnit();

  /** Throws a `StreamError` if there is any. */
  run(picture: CodedPicture): void {
    checkToolsHavePictures(picture);
    this.parser.startPicture(picture);
    while (this.parser.next(this.ctu));
  }
}
