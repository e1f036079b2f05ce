import type { SliceHeader } from '../../syntax/headers/slice-header.js';
import { PocReset } from '../../syntax/headers/slice-layers.js';
import { pocLsbBitsOf } from '../../syntax/headers/sps.js';
import { isIrap, isLeading, isSubLayerNonReference, type NalHeader, NalType } from '../../syntax/nal-unit.js';
import { StreamError } from '../../syntax/stream-error.js';
import type { PictureOutput } from '../coded-picture.js';
import type { ActiveSets } from './parameter-set-store.js';
import { PictureBuffer } from './picture-buffer.js';
import { derivePoc, resetPoc, statedPoc } from './picture-order.js';
import { deriveReferenceSet } from './reference-lists.js';

/** What a picture and its references must have in common. */
const FORMAT_FIELDS = ['width', 'height', 'bitDepthLuma', 'bitDepthChroma', 'log2CtbSize'] as const;
const NO_RESET = new PocReset();

/** What the first slice segment of a picture says. */
export interface PictureHeading {
  readonly nal: NalHeader;
  readonly header: SliceHeader;
  readonly sets: ActiveSets;
  readonly reset?: PocReset;
  /** The POC of an earlier layer's picture in the same access unit, which all its pictures share. */
  readonly accessUnitPoc?: number;
}

/** What the start of a picture may bring about. */
export interface PictureEvents {
  /** The POCs before it fall by `delta`. */
  onReset(delta: number, period: number): void;
  /** It is a CRA picture that cannot belong to the sequence before it, for this reason. */
  onJoint(sign: string): void;
  /** So many pictures before it will never be output. */
  onDiscard(count: number): void;
}

/** What one layer carries from picture to picture: its order count, and the books of its sub-DPB. */
export class LayerState {
  readonly buffer: PictureBuffer;
  lastSets: ActiveSets | undefined;
  /** At the start and after an end of sequence, only a random-access picture can be decoded. */
  awaitsRandomAccess = true;
  /** NoRaslOutputFlag of the latest random-access picture. */
  skipsRasl = false;
  /** The POC of prevTid0Pic. */
  private anchorPoc = 0;
  /** Of the sequence's pictures that are for output. */
  private highestPoc = -Infinity;
  private resetPeriod: number | undefined;

  constructor(emit: (output: PictureOutput) => void) {
    this.buffer = new PictureBuffer(emit);
  }

  /** Derives a picture's POC and marks its references. */
  begin(heading: PictureHeading, events: PictureEvents): number {
    const { nal, header, sets } = heading;
    const last = this.lastSets?.parameters;
    const formatChanges = FORMAT_FIELDS.some((field) => last?.[field] !== sets.parameters[field]);
    if (formatChanges && !isIrap(nal.type)) {
      throw new StreamError(
        'the picture size, bit depth or CTB size changes at a picture that is not a random-access point',
      );
    }
    const mayContinue = nal.type === NalType.CRA && !this.awaitsRandomAccess;
    const joint = mayContinue && (formatChanges ? 'its format is new' : this.signOfJoint(heading));
    if (joint) events.onJoint(joint);
    // NoRaslOutputFlag, with HandleCraAsBlaFlag set at a joint (8.1.3).
    const startsSequence = isIrap(nal.type) && (!mayContinue || Boolean(joint));
    const poc = this.pocOf(heading, startsSequence, events);
    const limits = sets.sps.ordering[sets.sps.ordering.length - 1];
    if (startsSequence) {
      // NoOutputOfPriorPicsFlag (C.5.2.2), which is always set for a CRA picture after an end of sequence.
      const discards = nal.type === NalType.CRA ? this.awaitsRandomAccess : header.no_output_of_prior_pics_flag;
      if (!discards) this.buffer.flush();
      if (this.buffer.waitingCount > 0) events.onDiscard(this.buffer.waitingCount);
      this.buffer.reset(limits);
      this.highestPoc = -Infinity;
    } else {
      this.buffer.changeLimits(limits);
      this.buffer.mark(deriveReferenceSet(header, poc, pocLsbBitsOf(sets.sps)));
      if (this.buffer.holds(poc)) throw new StreamError(`POC ${poc} is that of a picture still in the buffer`);
    }
    if (isIrap(nal.type)) this.skipsRasl = startsSequence;
    if (nal.temporalId === 0 && !isLeading(nal.type) && !isSubLayerNonReference(nal.type)) this.anchorPoc = poc;
    if (header.pic_output_flag) this.highestPoc = Math.max(this.highestPoc, poc);
    this.awaitsRandomAccess = false;
    this.lastSets = sets;
    return poc;
  }

  /** Lowers every POC that the layer knows, once for each POC resetting period. */
  lowerPocs(delta: number, period: number): void {
    if (period === this.resetPeriod) return;
    this.resetPeriod = period;
    this.buffer.lowerPocs(delta);
    this.anchorPoc -= delta;
    this.highestPoc -= delta;
  }

  /**
   * Clips that are joined end to end have no end of sequence between them. Within one clip a CRA picture is output after
   * all that came before it (7.4.2.2). If it finds only some of its references, the others were lost, which is damage.
   */
  private signOfJoint({ nal, header, sets, reset = NO_RESET }: PictureHeading): string | undefined {
    if (nal.layerId > 0 || reset.poc_reset_idc !== 0 || reset.poc_msb_cycle_val_present_flag) return undefined;
    // Only a decoder of several layers reads a POC reset, and the others cannot tell it from a joint.
    if (sets.pps.multilayer.poc_reset_info_present_flag && reset === NO_RESET) return undefined;
    const lsbBits = pocLsbBitsOf(sets.sps);
    const poc = derivePoc(header.slice_pic_order_cnt_lsb, lsbBits, this.anchorPoc);
    if (poc <= this.highestPoc) return `its POC goes back from ${this.highestPoc} to ${poc}`;
    const { before, after, longTerm } = deriveReferenceSet(header, poc, lsbBits);
    const named = [...before, ...after, ...longTerm];
    const isCutOff = named.length > 0 && named.every((picture) => !this.buffer.find(picture));
    return isCutOff ? 'none of the pictures that it keeps came before it' : undefined;
  }

  private pocOf(
    { header, sets, reset = NO_RESET, accessUnitPoc }: PictureHeading,
    startsSequence: boolean,
    events: PictureEvents,
  ): number {
    const lsb = header.slice_pic_order_cnt_lsb;
    const lsbBits = pocLsbBitsOf(sets.sps);
    const period = reset.poc_reset_period_id;
    if (reset.poc_reset_idc !== 0 && (reset.poc_reset_idc !== 3 || period !== this.resetPeriod)) {
      const { poc, anchorPoc, delta } = resetPoc(lsb, lsbBits, this.anchorPoc, reset);
      this.lowerPocs(delta, period);
      events.onReset(delta, period);
      this.anchorPoc = anchorPoc;
      return poc;
    }
    if (accessUnitPoc !== undefined && ((accessUnitPoc - lsb) & ((1 << lsbBits) - 1)) === 0) return accessUnitPoc;
    if (reset.poc_msb_cycle_val_present_flag) return statedPoc(lsb, lsbBits, reset);
    return startsSequence ? lsb : derivePoc(lsb, lsbBits, this.anchorPoc);
  }
}
