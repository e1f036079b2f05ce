import type { PictureParameters } from '../picture-parameters.js';
import type { SliceSegment } from '../slice.js';
import { StreamError } from '../stream-error.js';
import { CabacDecoder } from './cabac-decoder.js';
import type { HevcCodingTreeUnit, HevcCodingUnit } from './coding-tree-unit.js';
import { CodingUnitParser } from './coding-unit-parser.js';
import { CTX_SPLIT_CU } from './contexts.js';
import { CtbPosition, prepareContexts } from './ctb-position.js';
import { NeighbourFlags } from './neighbour-flags.js';
import type { ParserStorage } from './parser-storage.js';
import { QpPredictor } from './qp-predictor.js';
import { parseSao } from './sao-parser.js';
import type { UnitParserExtension } from './unit-extension.js';

/** What the parser needs of a picture. */
export interface PictureSegments {
  readonly parameters: PictureParameters;
  readonly segments: readonly SliceSegment[];
  /** For messages: its place in decoding order, and in the file. */
  readonly index: number;
  readonly byteOffset: number;
}

/** Bytes that follow the sound end of a slice segment, as a capture may leave them. */
export interface StrayBytes {
  readonly count: number;
  /** Of the slice segment. */
  readonly byteOffset: number;
}

/** Turns the slice segment data of a picture (7.3.8) into one record for each CTU. */
export class HevcSliceDataParser<Unit extends HevcCodingUnit> {
  /** The place of the CTU that `next` last gave. */
  readonly position = new CtbPosition();
  /** What has been passed over in this picture. */
  strayBytes: StrayBytes[] = [];
  private readonly cabac: CabacDecoder;
  private readonly neighbours: NeighbourFlags;
  private readonly qp = new QpPredictor();
  private readonly codingUnits: CodingUnitParser<Unit>;
  private picture!: PictureSegments;
  private parameters!: PictureParameters;
  private segmentIndex = 0;
  private segmentEnded = true;
  /** CtbAddrInTs of the next CTU. */
  private tileScanAddress = 0;
  /** Bits of the segment that coding units have been charged for. */
  private countedBits = 0;

  constructor(
    private readonly storage: ParserStorage,
    extension: UnitParserExtension<Unit>,
  ) {
    this.cabac = new CabacDecoder(storage.contexts);
    this.neighbours = new NeighbourFlags(storage);
    this.codingUnits = new CodingUnitParser(this.cabac, this.neighbours, this.qp, extension);
  }

  startPicture(picture: PictureSegments): void {
    this.picture = picture;
    this.parameters = picture.parameters;
    this.strayBytes = [];
    this.segmentIndex = -1;
    this.segmentEnded = true;
    this.tileScanAddress = 0;
    this.cabac.contextBins = this.cabac.bypassBins = 0;
  }

  /** Fills in the next CTU in tile scan, or gives false after the last. Damage is a `StreamError`. */
  next(ctu: HevcCodingTreeUnit<Unit>): boolean {
    const { tileScanToRaster } = this.parameters.tiles;
    if (this.tileScanAddress === tileScanToRaster.length) return false;
    const address = tileScanToRaster[this.tileScanAddress++];
    try {
      this.startCtu(ctu, address);
      parseSao(this.cabac, this.parameters, this.position, ctu);
      this.parseQuadtree(ctu, ctu.x, ctu.y, this.parameters.log2CtbSize);
      this.finishCtu(ctu);
    } catch (error) {
      if (error instanceof StreamError) {
        error.message = `${error.message} (picture ${this.picture.index}, CTU ${address})`;
        error.byteOffset ??= this.currentByteOffset();
      }
      throw error;
    }
    return true;
  }

  private currentByteOffset(): number {
    return this.segmentIndex < 0 ? this.picture.byteOffset : this.picture.segments[this.segmentIndex].byteOffset;
  }

  private startCtu(ctu: HevcCodingTreeUnit, address: number): void {
    const { parameters, position } = this;
    const startsSegment = this.segmentEnded;
    if (startsSegment) this.openSegment(address);
    const segment = this.picture.segments[this.segmentIndex];
    const startsSlice = startsSegment && !segment.dependent;
    position.locate(parameters, address, segment.slice.address);
    if (position.startsSubset && !startsSegment) {
      if (!this.cabac.decodeTerminate()) throw new StreamError('end_of_subset_one_bit is 0');
      this.cabac.restart();
    }
    prepareContexts(this.storage, position, segment.slice, startsSlice);
    if (startsSlice || position.startsSubset) this.qp.reset(segment.slice.qp);

    ctu.address = address;
    ctu.x = (address % parameters.widthInCtbs) << parameters.log2CtbSize;
    ctu.y = Math.floor(address / parameters.widthInCtbs) << parameters.log2CtbSize;
    ctu.segment = segment;
    ctu.slice = segment.slice;
    ctu.codingUnitCount = ctu.predictionUnitCount = ctu.transformBlockCount = ctu.coefficientCount = 0;
    this.neighbours.startCtu(parameters, ctu.x, position);
  }

  private openSegment(address: number): void {
    const segment: SliceSegment | undefined = this.picture.segments[this.segmentIndex + 1];
    if (segment === undefined) throw new StreamError('the picture ends early: a slice segment is missing');
    this.segmentIndex++;
    if (segment.address !== address) {
      const { rasterToTileScan } = this.parameters.tiles;
      const overlaps = rasterToTileScan[segment.address] < rasterToTileScan[address];
      const fault = overlaps ? 'slice segments overlap' : 'a slice segment is missing';
      throw new StreamError(`${fault}: the next one starts at CTU ${segment.address}`);
    }
    this.countedBits = 0;
    this.cabac.open(segment.data);
  }

  private finishCtu(ctu: HevcCodingTreeUnit): void {
    const { cabac } = this;
    this.neighbours.finishCtu();
    if (this.position.feedsWavefront) this.storage.saveContexts();
    this.segmentEnded = cabac.decodeTerminate();
    cabac.checkInsideData();
    const strayCount = this.segmentEnded ? cabac.strayByteCount() : 0;
    if (strayCount > 0) this.strayBytes.push({ count: strayCount, byteOffset: this.currentByteOffset() });
    this.chargeWork(ctu.codingUnits[ctu.codingUnitCount - 1]);

    if (this.tileScanAddress < this.parameters.tiles.tileScanToRaster.length) return;
    if (!this.segmentEnded) throw new StreamError('the slice segment runs past the end of the picture');
    const extra: SliceSegment | undefined = this.picture.segments[this.segmentIndex + 1];
    if (extra) throw new StreamError('slice segments overlap: one follows the end of the picture', extra.byteOffset);
  }

  /** coding_quadtree() (7.3.8.4). */
  private parseQuadtree(ctu: HevcCodingTreeUnit<Unit>, x: number, y: number, log2Size: number): void {
    const { parameters } = this;
    const { width, height, log2CtbSize } = parameters;
    const size = 1 << log2Size;
    let split = log2Size > parameters.log2MinCbSize;
    if (split && x + size <= width && y + size <= height) {
      split = this.cabac.decodeBin(CTX_SPLIT_CU + this.neighbours.splitContext(x, y, log2CtbSize - log2Size)) === 1;
    }
    if (log2Size >= (parameters.cuQpDeltaEnabled ? parameters.log2MinCuQpDeltaSize : log2CtbSize)) {
      this.qp.startGroup(parameters, x, y);
    }
    if (split) {
      for (let i = 0; i < 4; i++) {
        const childX = x + (i & 1) * (size >> 1);
        const childY = y + (i >> 1) * (size >> 1);
        if (childX < width && childY < height) this.parseQuadtree(ctu, childX, childY, log2Size - 1);
      }
      return;
    }
    const cu = ctu.codingUnits[ctu.codingUnitCount++];
    cu.x = x;
    cu.y = y;
    cu.log2Size = log2Size;
    cu.contextBins = cu.bypassBins = cu.bits = 0;
    this.codingUnits.parse(parameters, ctu, cu);
    this.chargeWork(cu);
  }

  /** Adds the bins and bits that no unit has been charged for to `cu`. */
  private chargeWork(cu: HevcCodingUnit): void {
    const { cabac } = this;
    cu.contextBins += cabac.contextBins;
    cu.bypassBins += cabac.bypassBins;
    cu.bits += cabac.bitPosition - this.countedBits;
    cabac.contextBins = cabac.bypassBins = 0;
    this.countedBits = cabac.bitPosition;
  }
}
