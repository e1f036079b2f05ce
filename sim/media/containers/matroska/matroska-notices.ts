import type { InputFile } from '../../../files/input-file.js';
import { childNumber, childrenOf, type Element, Id } from './matroska-elements.js';

/** PixelCropBottom, PixelCropTop, PixelCropLeft and PixelCropRight. */
const CROPS = [0x54aa, 0x54bb, 0x54cc, 0x54dd];
/** The BlockAddIDType "hvcE". */
const ENHANCEMENT_LAYER = 0x68766345;

/** What a track's entry asks for, or holds, that we pass over. */
export function entryNotices(file: InputFile, entry: Element): string[] {
  const video = childrenOf(file, entry, Id.VIDEO).at(0);
  const isSet = (id: number): boolean => video !== undefined && (childNumber(file, video, id) ?? 0) > 0;
  const hasLayer = childrenOf(file, entry, Id.BLOCK_ADDITION_MAPPING).some(
    (mapping) => childNumber(file, mapping, Id.BLOCK_ADD_ID_TYPE) === ENHANCEMENT_LAYER,
  );
  const isProjected = video !== undefined && childrenOf(file, video, Id.PROJECTION).length > 0;
  return [
    CROPS.some(isSet) && "the container's cropping is not applied",
    isProjected && "the container's rotation or projection is not applied",
    isSet(Id.ALPHA_MODE) && "the track's alpha plane is not read",
    hasLayer && "the track's enhancement layer is not read",
  ].filter((notice) => notice !== false);
}

/** Whether chapters cut or reorder the pictures, as an MP4's edit list does. */
export function areOrdered(file: InputFile, chapters: Element): boolean {
  return childrenOf(file, chapters, Id.EDITION_ENTRY).some(
    (edition) => childNumber(file, edition, Id.EDITION_FLAG_ORDERED) === 1,
  );
}
