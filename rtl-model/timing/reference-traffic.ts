import type { MemorySpecs } from '../design/memory-specs.js';
import { KernelMemory } from '../kernels/kernel-memory.js';
import { CacheTags, type CacheGeometry } from '../memory/cache-tags.js';
import type { JobIndex } from './job-index.js';
import { LineUse } from './line-use.js';
import type { PictureAddresses } from './picture-addresses.js';
import {
  BLOCK_FIELDS,
  FETCH_CLIENT_BIT,
  PICTURE_PLANE_MASK,
  RECTANGLE_FIELDS as R,
  type Accesses,
  type PictureWork,
} from './picture-work.js';
import type { DramClient, Stage } from './stage.js';

/** Runs the recorded fetches through the cache's tags, to find the fetch unit's work and the bursts that it asks for. */
export class ReferenceTraffic {
  lookups = 0;
  misses = 0;
  /** Bytes that prediction asked for, whether the cache or the DRAM gave them. */
  requestedBytes = 0;
  readonly wordsPerLine: number;
  private readonly cache: { readonly tags: CacheTags; readonly use: LineUse } | undefined;

  constructor(
    private readonly geometry: CacheGeometry,
    private readonly specs: MemorySpecs,
    private readonly linesPerCycle: number,
  ) {
    const { sets, lineBytes } = geometry;
    this.wordsPerLine = (8 * lineBytes) / specs.referenceCache.width;
    if (sets === 0) return;
    const memory = new KernelMemory(CacheTags.bytesFor(geometry) + LineUse.bytesFor(geometry));
    const tags = new CacheTags(geometry, specs.cacheTags.stuckBit, memory);
    this.cache = { tags, use: new LineUse(geometry, memory, tags.lines) };
  }

  /** One more than the highest line that was filled. */
  get peakLines(): number {
    return this.cache?.use.peakLines ?? 0;
  }

  /**
   * Fills in the costs of `fetch`, the bursts of `clients`, and the cache's columns of `accesses`.
   * The clients stand at the places of `FETCH_…`; one that the design lacks leaves a gap.
   */
  plan(
    work: PictureWork,
    index: JobIndex,
    addresses: PictureAddresses,
    fetch: Stage,
    clients: readonly DramClient[],
    accesses: Accesses,
  ): void {
    const { cacheTags, referenceCache } = this.specs;
    const present = Object.values(clients);
    this.cache?.tags.invalidate();
    // What the record says of the cache is true only of the cache that it was made with.
    const [lookups, reads, writes] = [0, 1, 2].map(() => new Int32Array(index.ctuCount));
    accesses[cacheTags.id] = { reads: lookups, writes: lookups };
    accesses[referenceCache.id] = { reads, writes };
    for (let block = 0, row = 0; block < fetch.jobCount; block++) {
      const end = work.blocks[block * BLOCK_FIELDS.length + BLOCK_FIELDS.fetchEnd] * R.length;
      let lines = 0;
      for (; row < end; row += R.length) lines += this.planRectangle(work.fetches, row, addresses, clients);
      let misses = 0;
      for (const client of present) {
        client.endJob();
        misses += client.bursts.length - client.firstBurstOf(block);
      }
      fetch.costs[block] = Math.ceil(lines / this.linesPerCycle);
      this.lookups += lines;
      this.misses += misses;
      if (!this.cache) continue;
      const ctu = index.ctuOfBlock[block];
      lookups[ctu] += lines;
      reads[ctu] += lines * this.wordsPerLine;
      writes[ctu] += misses * this.wordsPerLine;
    }
    if (!this.cache) return;
    const usefulSamples = this.cache.use.takeUsefulSamples();
    clients.forEach((client, owner) => (client.usefulBytes += usefulSamples[owner] * addresses.bytesPerSample));
  }

  private planRectangle(
    rows: Uint16Array,
    row: number,
    addresses: PictureAddresses,
    clients: readonly DramClient[],
  ): number {
    const owner = rows[row + R.picturePlane] >> FETCH_CLIENT_BIT;
    const client = clients[owner];
    const { cache } = this;
    const { log2LineWidth, log2LineHeight } = this.geometry;
    const left = rows[row + R.left];
    const top = rows[row + R.top];
    const right = rows[row + R.right];
    const bottom = rows[row + R.bottom];
    const samples = (right - left + 1) * (bottom - top + 1);
    this.requestedBytes += samples * addresses.bytesPerSample;
    if (!cache) {
      client.usefulBytes += samples * addresses.bytesPerSample;
      return addresses.addRectangle(rows, row, client.bursts);
    }
    const slot = (rows[row + R.picturePlane] & PICTURE_PLANE_MASK) >> 1;
    const plane = rows[row + R.picturePlane] & 1;
    const firstColumn = left >> log2LineWidth;
    const firstRow = top >> log2LineHeight;
    const lastColumn = right >> log2LineWidth;
    const lastRow = bottom >> log2LineHeight;
    const missCount = cache.tags.lookUp(slot, plane, firstColumn, firstRow, lastColumn, lastRow);
    cache.use.ask(owner, left, top, right, bottom);
    const { misses } = cache.tags;
    const { bursts } = client;
    const values = bursts.reserve(missCount);
    for (let miss = 0, at = bursts.length; miss < missCount; miss++, at++) {
      values[at] = addresses.burstOf(slot, plane, misses[miss] & 0xffff, misses[miss] >>> 16);
    }
    bursts.length += missCount;
    return (lastColumn - firstColumn + 1) * (lastRow - firstRow + 1);
  }
}
