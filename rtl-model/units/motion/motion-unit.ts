import type { CodedPicture } from '../../../codec/syntax/coded-picture.js';
import {
  PART_NxN,
  PredictionUnit,
  type CodingTreeUnit,
  type CodingUnit,
} from '../../../codec/syntax/slice-data/coding-tree-unit.js';
import type { Slice } from '../../../codec/syntax/slice.js';
import type { FieldRam } from '../../memory/field-ram.js';
import type { Fifo } from '../../memory/fifo.js';
import type { PictureStore } from '../../memory/picture-store.js';
import { BLOCK_FIELDS } from '../../timing/picture-work.js';
import type { Board } from '../board.js';
import { MvMemoryUnit } from '../mv-memory/mv-memory-unit.js';
import { SOURCE_LANES } from '../views/source-datapath.js';
import type { ViewMotionJob } from '../views/view-motion-datapath.js';
import { ViewUnit } from '../views/view-unit.js';
import { CollocatedBuffer } from './collocated-buffer.js';
import { CtuMotion } from './ctu-motion.js';
import { MotionDatapath } from './motion-datapath.js';
import { motionDiffers } from './motion-edges.js';
import { A0, A1, B0, B1, B2, MotionJob } from './motion-job.js';
import { MOTION_LANE_BITS, MOTION_LANES, packListEntry, REFERENCES_LANE } from './motion-word.js';

/** A word of `motionFifo` is a unit's motion and this lane: a bit for each 4 samples of its left, then its top edge. */
export const EDGES_LANE = MOTION_LANES;
const INTRA_MOTION = new Int32Array(MOTION_LANES);

/** A block of one motion, as it leaves the FIFOs: a prediction unit, or a square of one that takes the base's motion. */
class MotionBlock {
  unit = new PredictionUnit();
  readonly motion = new Int32Array(MOTION_LANES + 1);
  /** Its word of `residualSourceFifo`, if its coding unit has a weight. */
  readonly sources = new Int32Array(2 * SOURCE_LANES);
}

/** Derives the motion of prediction units from the neighbours that its memories hold. */
export class MotionUnit {
  /** The first `blockCount` are those of the last coding unit. */
  readonly blocks = Array.from({ length: 64 }, () => new MotionBlock());
  blockCount = 0;
  readonly views: ViewUnit;
  private readonly job = new MotionJob();
  private readonly datapath = new MotionDatapath();
  private readonly neighbour = new Int32Array(MOTION_LANES);
  private readonly ctuMotion: CtuMotion;
  private readonly mvMemory: MvMemoryUnit;
  private readonly collocated: CollocatedBuffer;
  private readonly referenceLists: FieldRam;
  private readonly fifo: Fifo;
  private slice: Slice | undefined;
  private poc = 0;
  private proposal: MotionJob | ViewMotionJob = this.job;
  private stepsBeforeList = 0;
  /** The block whose neighbours are being gathered, from the CTU's corner. */
  private x = 0;
  private y = 0;

  constructor(
    private readonly board: Board,
    pictures: PictureStore,
  ) {
    this.ctuMotion = new CtuMotion(board);
    this.referenceLists = board.memories.fieldRam('referenceLists');
    this.mvMemory = new MvMemoryUnit(board, this.ctuMotion, this.referenceLists);
    this.collocated = new CollocatedBuffer(board, this.ctuMotion, this.mvMemory);
    this.fifo = board.memories.fifo('motionFifo', [...MOTION_LANE_BITS, 32]);
    this.job.references = this.referenceLists.data;
    const { ctuMotion, mvMemory, job, datapath } = this;
    this.views = new ViewUnit(board, { ctuMotion, mvMemory, job, datapath }, pictures);
  }

  startPicture(picture: CodedPicture): void {
    this.poc = picture.poc;
    this.slice = undefined;
    this.mvMemory.startPicture(picture);
    this.collocated.startPicture(picture);
    this.views.startPicture(picture);
    this.board.slots.startPicture();
  }

  startCtu(): void {
    const { slice } = this.board.position;
    if (slice !== this.slice) this.loadSlice(slice);
    this.ctuMotion.startCtu();
    this.collocated.load();
  }

  endCtu(): void {
    this.mvMemory.storeCtu();
    this.views.endCtu();
    this.ctuMotion.endCtu();
  }

  derive(ctu: CodingTreeUnit, cu: CodingUnit): void {
    const { job, views } = this;
    const { recorder, probe } = this.board;
    const hasTools = ctu.slice.views !== undefined && !cu.intra;
    let takesBaseMotion = false;
    this.blockCount = 0;
    if (cu.intra) this.fill(cu.x - ctu.x, cu.y - ctu.y, 1 << cu.log2Size, 1 << cu.log2Size, INTRA_MOTION);
    if (hasTools) views.startUnit(cu);
    for (let index = 0; index < cu.predictionUnitCount; index++) {
      const unit = ctu.predictionUnits[cu.firstPredictionUnit + index];
      if (cu.synthesis) {
        views.pointAtBase(job.output);
        this.send(unit, job.output);
        continue;
      }
      job.unit = unit;
      this.gather(cu, unit);
      this.referenceLists.noteRead(0, 2, 0);
      if (hasTools && views.offersCandidates(unit)) {
        takesBaseMotion = this.deriveWithViews(cu, unit) || takesBaseMotion;
      } else {
        recorder.block[BLOCK_FIELDS.motionCandidates] += this.datapath.run(job);
        this.send(unit, job.output);
        probe.motion?.(job);
      }
    }
    if (hasTools) {
      views.disparity.keep(takesBaseMotion);
      this.findSources(cu);
    }
    this.fifo.count(this.blockCount);
    recorder.block[BLOCK_FIELDS.predictionUnits] += this.blockCount;
  }

  /** Gives whether the unit takes the base's motion. */
  private deriveWithViews(cu: CodingUnit, unit: PredictionUnit): boolean {
    const { views } = this;
    views.derive(unit);
    const { takesBaseMotion } = views.job;
    const squares = views.divide(cu);
    for (let index = 0; index < squares; index++) {
      if (squares > 1) views.deriveSquare(cu, index);
      this.send(views.job.unit, views.job.output);
      this.board.probe.viewMotion?.(views.job);
    }
    return takesBaseMotion;
  }

  private findSources({ residualWeight }: CodingUnit): void {
    const { disparity, sources } = this.views;
    const tools = this.slice?.views?.tools.residual;
    for (let index = 0; tools && residualWeight !== 0 && index < this.blockCount; index++) {
      const block = this.blocks[index];
      sources.find(block.unit, block.motion, tools, residualWeight, disparity.job.residualDisparity, block.sources);
    }
  }

  /** Keeps a block's motion for its neighbours, and replaces it by what comes out of the FIFO. */
  private send(unit: PredictionUnit, motion: Int32Array): void {
    const { fifo } = this;
    const x = unit.x - this.board.position.x;
    const y = unit.y - this.board.position.y;
    const block = this.blocks[this.blockCount++];
    this.fill(x, y, unit.width, unit.height, motion);
    block.unit = unit;
    for (let lane = 0; lane < MOTION_LANES; lane++) block.motion[lane] = motion[lane] = fifo.carry(lane, motion[lane]);
    block.motion[EDGES_LANE] = fifo.carry(EDGES_LANE, this.edgesOf(x, y, unit, motion));
  }

  /** For an encoder, before it asks for the motion of a unit's candidates. */
  startProposals(cu: CodingUnit): void {
    if (this.slice?.views) this.views.startUnit(cu);
  }

  /**
   * The motion that a part would get, which stays until the next call and leaves the memories as they are.
   * The neighbours are read only if `isNewList`, and the work of a list is that of its longest derivation.
   */
  propose(cu: CodingUnit, unit: PredictionUnit, isNewList: boolean): Int32Array {
    const { job, views } = this;
    const { recorder, probe } = this.board;
    job.unit = unit;
    if (cu.synthesis) {
      views.pointAtBase(job.output);
      return (this.proposal = job).output;
    }
    if (isNewList) {
      this.gather(cu, unit);
      this.referenceLists.noteRead(0, 2, 0);
      this.stepsBeforeList = recorder.block[BLOCK_FIELDS.motionCandidates];
    }
    const stepsSoFar = recorder.block[BLOCK_FIELDS.motionCandidates];
    recorder.block[BLOCK_FIELDS.motionCandidates] = this.stepsBeforeList;
    this.proposal = this.slice?.views && views.offersCandidates(unit) ? views.job : job;
    if (this.proposal === job) {
      recorder.block[BLOCK_FIELDS.motionCandidates] += this.datapath.run(job);
      probe.motion?.(job);
    } else {
      views.derive(unit);
      probe.viewMotion?.(views.job);
    }
    recorder.block[BLOCK_FIELDS.motionCandidates] = Math.max(stepsSoFar, recorder.block[BLOCK_FIELDS.motionCandidates]);
    return this.proposal.output;
  }

  /** 0 if the last proposal is a plain motion, or else a number for the way of its own in which it is predicted. */
  get proposalKind(): number {
    return this.proposal === this.views.job && this.views.job.takesBaseMotion ? 1 : 0;
  }

  /** Makes `blocks` ready for a trial prediction of the last proposal: all of them for a first part, and more for a second. */
  sendProposal(cu: CodingUnit, isFirstPart: boolean): void {
    const { views, proposal } = this;
    const squares = proposal === views.job ? views.divide(cu) : 1;
    if (isFirstPart) this.blockCount = 0;
    for (let index = 0; index < squares; index++) {
      if (squares > 1) views.deriveSquare(cu, index);
      const block = this.blocks[this.blockCount++];
      block.unit = proposal.unit;
      block.motion.set(proposal.output);
    }
    this.findSources(cu);
  }

  /** Gives a rectangle of the CTU a motion, which makes it a neighbour of the parts after it. */
  fill(x: number, y: number, width: number, height: number, motion: Int32Array): void {
    this.ctuMotion.fill(x, y, width, height, motion);
    this.mvMemory.noteBlock(x, y, width, height);
  }

  private loadSlice(slice: Slice): void {
    const { job } = this;
    this.slice = slice;
    this.views.loadSlice(slice);
    job.collocatedList = slice.collocatedList;
    job.lowDelay = slice.refLists.every((list) => list.every(({ poc }) => poc <= this.poc));
    slice.refLists.forEach((references, list) => {
      job.referenceCounts[list] = references.length;
      references.forEach(({ poc, isLongTerm, slot }, refIdx) => {
        this.referenceLists.set(
          16 * list + refIdx,
          packListEntry(this.poc - poc, isLongTerm, this.board.slots.shortNameOf(slot)),
        );
      });
    });
  }

  private gather(cu: CodingUnit, unit: PredictionUnit): void {
    const { position } = this.board;
    const { spatial } = this.job;
    const level = unit.merge ? position.parameters.log2ParallelMergeLevel : 0;
    // singleMCLFlag: all units of an 8x8 coding unit then share the list of the whole.
    const whole = level > 2 && cu.log2Size === 3;
    const x = (this.x = (whole ? cu.x : unit.x) - position.x);
    const y = (this.y = (whole ? cu.y : unit.y) - position.y);
    const width = whole ? 8 : unit.width;
    const height = whole ? 8 : unit.height;
    this.readNeighbour(cu, level, A1, x - 1, y + height - 1);
    this.readNeighbour(cu, level, B1, x + width - 1, y - 1);
    this.readNeighbour(cu, level, B0, x + width, y - 1);
    this.readNeighbour(cu, level, A0, x - 1, y + height);
    this.readNeighbour(cu, level, B2, x - 1, y - 1);
    if (unit.partIdx === 1 && !whole) {
      // The third quarter is not derived yet; and a second half that merged with the first would be no partition.
      if (cu.partMode === PART_NxN) spatial[A0 + REFERENCES_LANE] = 0;
      else if (unit.merge) spatial[(unit.x > cu.x ? A1 : B1) + REFERENCES_LANE] = 0;
    }
    this.collocated.gather(this.job, x, y, width, height);
  }

  /** 6.4.2, and the parallel merge regions of 8.5.3.2.3. */
  private readNeighbour(cu: CodingUnit, level: number, neighbour: number, x: number, y: number): void {
    const { position } = this.board;
    const { spatial } = this.job;
    const inSameUnit = (((position.x + x) ^ cu.x) | ((position.y + y) ^ cu.y)) >> cu.log2Size === 0;
    const inSameRegion = ((x ^ this.x) | (y ^ this.y)) >> level === 0;
    if (!inSameRegion && (inSameUnit || position.reaches(this.x, this.y, x, y))) {
      this.ctuMotion.ram.read(this.ctuMotion.addressOf(x, y), spatial, neighbour);
    } else {
      spatial[neighbour] = spatial[neighbour + 1] = spatial[neighbour + REFERENCES_LANE] = 0;
    }
  }

  private edgesOf(x: number, y: number, unit: PredictionUnit, motion: Int32Array): number {
    let edges = 0;
    if ((x & 7) === 0 && unit.x > 0) {
      for (let i = 0; i < unit.height >> 2; i++) if (this.differsAt(x - 1, y + 4 * i, motion)) edges |= 1 << i;
    }
    if ((y & 7) === 0 && unit.y > 0) {
      for (let i = 0; i < unit.width >> 2; i++) if (this.differsAt(x + 4 * i, y - 1, motion)) edges |= 0x10000 << i;
    }
    return edges;
  }

  private differsAt(x: number, y: number, motion: Int32Array): boolean {
    this.ctuMotion.ram.read(this.ctuMotion.addressOf(x, y), this.neighbour, 0);
    return motionDiffers(this.neighbour, motion);
  }
}
