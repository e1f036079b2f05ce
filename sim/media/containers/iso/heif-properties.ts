import type { InputFile } from '../../../files/input-file.js';
import type { HevcTrack } from '../hevc-track.js';
import type { Item } from './heif-items.js';
import { type Box, BoxReader } from './mp4-boxes.js';
import { apertureNotice } from './mp4-notices.js';

/** Those that we use, tell of by name, or that only describe the samples. */
const UNDERSTOOD = ['hvcC', 'ispe', 'colr', 'pixi', 'pasp', 'auxC', 'clli', 'mdcv', 'irot', 'imir', 'clap'];
const UNSPECIFIED_MATRIX = 2;

export function propertyOf({ properties }: Item, type: string): Box | undefined {
  return properties.find((property) => property.type === type);
}

/** The size that an item states (ISO/IEC 23008-12, 6.5.3). */
function extentOf(file: InputFile, item: Item): { width: number; height: number } | undefined {
  const box = propertyOf(item, 'ispe');
  const ispe = box && new BoxReader(file, box);
  return ispe && { width: ispe.unsigned(), height: ispe.unsigned() };
}

/** What an item's properties ask to be done to its samples, none of which we do. */
export function transformNotices(file: InputFile, item: Item): string[] {
  return item.properties.flatMap((box) => {
    if (box.type === 'clap') return apertureNotice(file, box, extentOf(file, item)) ?? [];
    if (box.type === 'imir') return "the container's mirroring is not applied";
    const quarters = box.type === 'irot' ? new BoxReader(file, box, false).unsigned(1) & 3 : 0;
    // The box counts anticlockwise.
    if (quarters > 0) return `the container's rotation by ${360 - 90 * quarters} degrees is not applied`;
    return box.isEssential && !UNDERSTOOD.includes(box.type) ? `the image's ${box.type} property is not applied` : [];
  });
}

/** The matrix and range of an item's nclx colour box, which overrule the stream's (6.5.5). */
export function colourOf(file: InputFile, { properties }: Item): HevcTrack['colour'] {
  for (const box of properties.filter(({ type }) => type === 'colr')) {
    const colr = new BoxReader(file, box, false);
    if (colr.code() !== 'nclx') continue;
    const matrixCoefficients = colr.skip(4).unsigned(2);
    return {
      ...(matrixCoefficients !== UNSPECIFIED_MATRIX && { matrixCoefficients }),
      fullRange: colr.unsigned(1) >= 0x80,
    };
  }
  return undefined;
}
