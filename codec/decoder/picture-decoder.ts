import { CodingTreeUnit } from '../extension/slice-data/coding-unit.js';
import { SliceDataParser } from '../extension/slice-data/slice-data-parser.js';
import { deblockPicture } from '../filter/deblocking.js';
import { SaoFilter } from '../filter/sao.js';
import type { CodedPicture, PlacedRecomposition } from '../host/coded-picture.js';
import { predictFromViews } from '../integral/prediction.js';
import { addResidualImage } from '../integral/residual-image.js';
import { type CodecKernels, FAST_KERNELS } from '../kernels/kernel-tables.js';
import { compactMotion } from '../motion/compaction.js';
import { storeEstimatedDepth } from '../multiview/estimated-depth.js';
import { MultiviewPicture } from '../multiview/multiview-picture.js';
import type { ViewState } from '../multiview/view-state.js';
import { copyPicture } from '../picture/copy-block.js';
import type { MotionField } from '../picture/motion-field.js';
import type { Picture } from '../picture/picture.js';
import type { StoredMotion } from '../picture/stored-motion.js';
import { PlainParserStorage } from '../syntax/slice-data/plain-parser-storage.js';
import type { StrayBytes } from '../syntax/slice-data/slice-data-parser.js';
import { StreamError } from '../syntax/stream-error.js';
import { CtuReconstructor } from './ctu-reconstructor.js';
import { checkToolsHavePictures } from './picture-check.js';
import type { StageRecord } from './stage-record.js';

/** The golden decoder: the decoding process of clause 8, a whole picture at a time. */
export class PictureDecoder {
  readonly current: MultiviewPicture;
  private readonly parser = new SliceDataParser(new PlainParserStorage());
  private readonly ctu = new CodingTreeUnit();
  private readonly reconstructor: CtuReconstructor;
  private readonly sao: SaoFilter;
  /** The whole and the recomposed pictures of an integral image, by slot. */
  private readonly integralPictures = new Map<number, Picture>();

  /** `SCALAR_KERNELS` give the same pictures, slowly. */
  constructor(kernels: CodecKernels = FAST_KERNELS) {
    this.current = new MultiviewPicture(kernels);
    this.reconstructor = new CtuReconstructor(this.current);
    this.sao = new SaoFilter(this.current, kernels);
  }

  /** The motion of the picture last decoded. */
  get motion(): MotionField {
    return this.current.motion;
  }

  /** What the multiview tools derived for that picture. */
  get views(): ViewState {
    return this.current.views;
  }

  /** What was passed over in that picture. */
  get strayBytes(): readonly StrayBytes[] {
    return this.parser.strayBytes;
  }

  /** The samples in a slot. The next picture that goes to the slot overwrites them. */
  pictureIn(slot: number): Picture {
    return this.integralPictures.get(slot) ?? this.current.buffer.pictureIn(slot);
  }

  storedMotionIn(slot: number): StoredMotion {
    return this.current.buffer.storedMotionIn(slot);
  }

  /** Decodes a picture into its slot. The last picture may be decoded again, to fill in `stages`. */
  decode(picture: CodedPicture, stages?: StageRecord): void {
    const { current } = this;
    checkToolsHavePictures(picture);
    this.integralPictures.delete(picture.slot);
    current.start(picture.parameters, picture.poc, picture.slot);
    stages?.clear();
    current.views.onSources = stages?.keepSources;
    current.views.uncorrected = stages?.uncorrected;
    try {
      this.reconstruct(picture, stages);
    } catch (error) {
      if (error instanceof StreamError) error.byteOffset ??= picture.byteOffset;
      throw error;
    }
    if (stages) copyPicture(current.samples, stages.reconstructed);
    deblockPicture(current);
    if (stages) copyPicture(current.samples, stages.deblocked);
    this.sao.apply();
    compactMotion(current, this.storedMotionIn(picture.slot));
    storeEstimatedDepth(current);
    if (picture.recomposition) this.addRecomposed(picture.recomposition);
  }

  private addRecomposed(recomposition: PlacedRecomposition): void {
    const views = recomposition.viewSlots.map((slot) => this.pictureIn(slot));
    const recomposed = predictFromViews(views, recomposition);
    this.integralPictures.set(recomposition.spareSlot, recomposed);
    this.integralPictures.set(recomposition.outputSlot, addResidualImage(recomposed, this.current.samples));
  }

  private reconstruct(picture: CodedPicture, stages: StageRecord | undefined): void {
    const { ctu, parser } = this;
    parser.startPicture(picture);
    while (parser.next(ctu)) {
      this.current.startCtb(ctu.address, ctu.slice);
      this.sao.record(ctu.address, ctu.sao);
      this.reconstructor.reconstruct(ctu, stages);
    }
  }
}
