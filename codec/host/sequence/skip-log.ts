import { strayBytesAfterSei } from '../../syntax/headers/sei.js';
import { isIrap, NalType } from '../../syntax/nal-unit.js';
import type { RawNalUnit } from '../../syntax/raw-nal-unit.js';

const REASONS = {
  unanchored: 'there is no random-access point with its parameter sets to start from',
  leading: 'leading (RASL) pictures need references from before their random-access point',
};
/** The header of an enhancement layer's NAL unit, as Dolby Vision wraps it in an unspecified type. */
const DOLBY_VISION_LAYER = 63;
const DELIMITER_BYTES = 3;

function picturesText(count: number): string {
  return `${count} ${count === 1 ? 'picture' : 'pictures'}`;
}

/** Tells of what a sequencer skips. A run of skipped pictures gets one notice. */
export class SkipLog {
  private run: { reason: keyof typeof REASONS; pictures: number; byteOffset: number } | undefined;
  private readonly unanchoredTypes = new Set<number>();
  private readonly unreadTypes = new Set<number>();
  private hiddenPictures = 0;

  constructor(private readonly onNotice?: (message: string) => void) {}

  /** Counts a slice segment that is skipped. A run may begin in the middle of a picture. */
  add(reason: keyof typeof REASONS, type: number, startsPicture: boolean, byteOffset: number): void {
    if (reason === 'unanchored') this.unanchoredTypes.add(type);
    if (this.run?.reason !== reason) this.report();
    if (!this.run) this.run = { reason, pictures: 1, byteOffset };
    else if (startsPicture) this.run.pictures++;
  }

  /** Hears of a NAL unit that changes no sample. It is worth a notice if it may hide part of a picture. */
  addUnread(type: number, { bytes, byteOffset }: RawNalUnit): void {
    const isSei = type === NalType.PREFIX_SEI || type === NalType.SUFFIX_SEI;
    const stray = isSei ? strayBytesAfterSei(bytes) : type === NalType.AUD ? bytes.length - DELIMITER_BYTES : 0;
    if (stray > 0)
      this.onNotice?.(
        `skipped ${stray} stray ${stray === 1 ? 'byte' : 'bytes'} after the ${isSei ? 'SEI' : 'delimiter'} at byte ${byteOffset}`,
      );
    if ((type >= NalType.VPS && type !== DOLBY_VISION_LAYER) || this.unreadTypes.has(type)) return;
    this.unreadTypes.add(type);
    const what =
      type < NalType.VPS ? 'H.265 reserves it for pictures' : 'Dolby Vision carries an enhancement layer in it';
    this.onNotice?.(`skipped the NAL units of type ${type}, from byte ${byteOffset}: ${what}`);
  }

  /** Counts a picture whose pic_output_flag is 0. */
  addHidden(): void {
    this.hiddenPictures++;
  }

  /** Ends the run, if there is one. */
  report(resumeByteOffset?: number): void {
    if (!this.run) return;
    const { reason, pictures, byteOffset } = this.run;
    this.run = undefined;
    const resume = resumeByteOffset === undefined ? '' : `; decoding goes on at byte ${resumeByteOffset}`;
    this.onNotice?.(`skipped ${picturesText(pictures)} from byte ${byteOffset}: ${REASONS[reason]}${resume}`);
  }

  finish(): void {
    this.report();
    if (this.hiddenPictures > 0)
      this.onNotice?.(`pic_output_flag keeps ${picturesText(this.hiddenPictures)} out of the output`);
    this.hiddenPictures = 0;
  }

  /** Why the pictures of a stream, if it has any, could never be started on. */
  whyNoStart(hasParameterSets: boolean): string | undefined {
    if (this.unanchoredTypes.size === 0) return undefined;
    if ([...this.unanchoredTypes].some(isIrap)) return 'no whole random-access picture comes after its parameter sets';
    const cause = hasParameterSets
      ? 'its parameter sets come without one, as in a stream that uses intra refresh and was joined after its start'
      : 'it is cut from between two, or from a stream that uses intra refresh';
    return `it has no IDR, CRA or BLA picture to start from, and ${cause}`;
  }
}
