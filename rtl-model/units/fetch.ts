import { roundUp } from '../design/limits.js';
import { cacheGeometry } from '../design/storage-format.js';
import { viewOf } from '../memory/copy-rows.js';
import type { PictureStore } from '../memory/picture-store.js';
import { ReferenceCache } from '../memory/reference-cache.js';
import type { SampleRam } from '../memory/sample-ram.js';
import { BLOCK_FIELDS, FETCH_REFERENCE } from '../timing/picture-work.js';
import type { Board } from './board.js';
import { LARGEST_TILE_SAMPLES, type InterJob, type ReferenceInput } from './inter/inter-datapath.js';
import { highHalf, lowHalf } from './motion/motion-word.js';
import { clamp } from './sample-block.js';

/** Sets the fractions and the tile's place and size for a vector. A whole-sample vector needs no margin. */
export function aimTile(job: InterJob, input: ReferenceInput, vector: number): void {
  const { plane } = job;
  const fractionBits = 2 + plane;
  const taps = input.bilinear ? 2 : 8 >> plane;
  input.fractionX = lowHalf(vector) & ((1 << fractionBits) - 1);
  input.fractionY = highHalf(vector) & ((1 << fractionBits) - 1);
  input.left = job.x + (((lowHalf(vector) >> fractionBits) - (input.fractionX ? taps / 2 - 1 : 0)) << plane);
  input.top = job.y + (highHalf(vector) >> fractionBits) - (input.fractionY ? taps / 2 - 1 : 0);
  input.width = job.width + (input.fractionX ? (taps - 1) << plane : 0);
  input.height = job.height + (input.fractionY ? taps - 1 : 0);
}

/** An encoder's search window, which spares the cache and the DRAM the rectangles that it holds. */
export interface NearbySamples extends Pick<ReferenceCache, 'read'> {
  holds(slot: number, plane: number, left: number, top: number, right: number, bottom: number): boolean;
}

/** Brings reference blocks, with the margins that their filters need, into the tile buffer. */
export class FetchUnit {
  readonly tiles: SampleRam;
  window: NearbySamples | undefined = undefined;
  private readonly cache: ReferenceCache;
  /** The part of a tile that lies in the picture, on its way through the logic that repeats the border. */
  private readonly inside = new Int16Array(LARGEST_TILE_SAMPLES);
  private nextAddress = 0;

  constructor(
    private readonly board: Board,
    pictures: PictureStore,
  ) {
    this.tiles = board.memories.sampleRam('referenceTile', 16);
    this.cache = new ReferenceCache(cacheGeometry(board.design), board.memories, pictures);
  }

  startPicture(): void {
    this.cache.startPicture();
  }

  /** The tiles of a pipeline block lie in the buffer together. */
  startBlock(): void {
    this.nextAddress = 0;
  }

  /** Fills in `input` for the job's block, moved by `vector`. `client` is one of `FETCH_…`. */
  fetch(job: InterJob, input: ReferenceInput, slot: number, vector: number, client = FETCH_REFERENCE): void {
    const { tiles } = this;
    const { plane } = job;
    input.slot = slot;
    aimTile(job, input, vector);
    const stride = (input.width + 3) & ~3;
    input.tile.place(tiles.data, this.nextAddress, stride, 1);
    this.readTile(plane, input, client);
    tiles.commit(this.nextAddress, stride, input.width, input.height);
    const samples = roundUp(stride * input.height, tiles.samplesPerWord);
    this.nextAddress += samples;
    this.board.recorder.block[BLOCK_FIELDS.tileWords] += tiles.wordsOf(samples);
  }

  /** Brings a rectangle through the cache into the input's tile, whose stride is a multiple of 4. */
  readTile(plane: number, { slot, left, top, width, height, tile }: ReferenceInput, client: number): void {
    const { parameters } = this.board.position;
    const lastColumn = parameters.width - 1;
    const lastRow = (parameters.height >> plane) - 1;
    // In chroma, `plane` is also the mask that tells Cr from Cb.
    const x0 = clamp(left, 0, lastColumn - plane);
    const x1 = clamp(left + width - 1, plane, lastColumn);
    const y0 = clamp(top, 0, lastRow);
    const y1 = clamp(top + height - 1, 0, lastRow);
    const source = this.window?.holds(slot, plane, x0, y0, x1, y1) ? this.window : this.cache;
    if (source === this.cache) this.board.recorder.addFetch(slot, plane, x0, y0, x1, y1, client);
    const columns = x1 - x0 + 1;
    if (columns === width && y1 - y0 + 1 === height) {
      source.read(slot, plane, x0, y0, x1, y1, tile.view, tile.offset, tile.stride);
      return;
    }
    const { inside } = this;
    source.read(slot, plane, x0, y0, x1, y1, viewOf(inside), 0, columns);
    for (let y = 0; y < height; y++) {
      const from = (clamp(top + y, y0, y1) - y0) * columns - x0;
      const to = tile.offset + y * tile.stride;
      for (let x = 0; x < width; x++) {
        const component = x & plane;
        tile.samples[to + x] = inside[from + clamp(left + x - component, x0, x1 - plane) + component];
      }
    }
  }
}
