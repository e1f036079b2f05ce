import { KernelMemory, type Kernels } from '../kernels/kernel-memory.js';

/** The shape of the reference cache. A line is one DRAM burst: a small rectangle of one plane. */
export interface CacheGeometry {
  /** 0 when there is no cache. */
  readonly sets: number;
  readonly ways: number;
  readonly lineBytes: number;
  readonly log2LineWidth: number;
  readonly log2LineHeight: number;
  /** A tag is, from its low end: the line's row, the plane, the slot, and its column over the number of sets. */
  readonly slotBits: number;
  readonly rowBits: number;
  readonly tagBits: number;
  readonly ageBits: number;
}

/** More than any one read touches. */
const MOST_LINES_PER_READ = 2048;

/** The tag store of a set-associative cache that replaces the least recently used way. `kernels/simd/cache-tags.ts` walks it. */
export class CacheTags {
  /** For each burst of the last `lookUp`: the line that holds it, or on a miss the complement of the line to fill. */
  readonly lines: Int32Array;
  /** For each of its misses, the burst's row in the high half and its column in the low one. */
  readonly misses: Int32Array;
  private readonly tags: Int32Array;
  private readonly lastUses: Int32Array;
  private readonly kernels: Kernels;
  private clock = 0;

  static bytesFor({ sets, ways }: CacheGeometry): number {
    return 8 * (sets * ways + MOST_LINES_PER_READ);
  }

  constructor(geometry: CacheGeometry, stuckBit?: number, memory = new KernelMemory(CacheTags.bytesFor(geometry))) {
    const { sets, ways, log2LineWidth, log2LineHeight, slotBits, rowBits, tagBits, ageBits } = geometry;
    this.kernels = memory.kernels;
    this.lines = memory.allocate(Int32Array, MOST_LINES_PER_READ);
    this.misses = memory.allocate(Int32Array, MOST_LINES_PER_READ);
    this.tags = memory.allocate(Int32Array, sets * ways);
    this.lastUses = memory.allocate(Int32Array, sets * ways);
    const stuckByWay = memory.allocate(Int32Array, ways);
    if (stuckBit !== undefined) {
      const wayBits = tagBits + 1 + ageBits;
      if (stuckBit % wayBits < tagBits) stuckByWay[Math.floor(stuckBit / wayBits)] = 1 << (stuckBit % wayBits);
    }
    // Sets from a line to the one below it, chosen so that a square of samples spreads evenly over the sets.
    const rowSkew = Math.floor(Math.sqrt(sets / 2 ** (log2LineWidth - log2LineHeight))) | 1;
    this.kernels.setUpTags(
      sets,
      ways,
      rowSkew,
      slotBits,
      rowBits,
      this.tags.byteOffset,
      this.lastUses.byteOffset,
      stuckByWay.byteOffset,
      this.lines.byteOffset,
      this.misses.byteOffset,
    );
    this.invalidate();
  }

  /** Before each picture, since a slot may then hold another one. */
  invalidate(): void {
    this.tags.fill(-1);
    this.lastUses.fill(0);
    this.clock = 0;
  }

  /** Looks up a rectangle of bursts row by row, and gives the number of misses. `right` and `bottom` lie inside it. */
  lookUp(slot: number, plane: number, left: number, top: number, right: number, bottom: number): number {
    const { clock } = this;
    const count = (right - left + 1) * (bottom - top + 1);
    if (count > MOST_LINES_PER_READ) throw new Error(`a read of ${count} cache lines is too large`);
    this.clock += count;
    return this.kernels.lookUpLines((slot << 1) | plane, left, top, right, bottom, clock);
  }
}
