import { CacheTags, type CacheGeometry } from './cache-tags.js';
import { copyRows, type SampleView } from './copy-rows.js';
import type { MemorySet } from './memory-set.js';
import type { PictureStore } from './picture-store.js';
import type { SampleRam } from './sample-ram.js';

/** The way from the decoded picture buffer to the fetch unit: through the cache's RAM, if the design has one. */
export class ReferenceCache {
  private readonly tags: CacheTags | undefined;
  private readonly ram: SampleRam;

  constructor(
    private readonly geometry: CacheGeometry,
    memories: MemorySet,
    private readonly pictures: PictureStore,
  ) {
    const { cacheTags, referenceCache } = memories.specs;
    const samplesPerLine = 1 << (geometry.log2LineWidth + geometry.log2LineHeight);
    this.tags = geometry.sets > 0 ? new CacheTags(geometry, cacheTags.stuckBit) : undefined;
    this.ram = memories.sampleRam('referenceCache', (samplesPerLine * referenceCache.width) / (8 * geometry.lineBytes));
  }

  startPicture(): void {
    this.tags?.invalidate();
  }

  /** Copies a rectangle that lies inside a picture to `target`. `right` and `bottom` are its last column and row. */
  read(
    slot: number,
    plane: number,
    left: number,
    top: number,
    right: number,
    bottom: number,
    target: SampleView,
    offset: number,
    stride: number,
  ): void {
    const { tags, ram } = this;
    const picture = this.pictures.pictureIn(slot);
    const samples = picture.views[plane];
    if (!tags) {
      copyRows(
        target,
        offset,
        stride,
        samples,
        top * picture.stride + left,
        picture.stride,
        right - left + 1,
        bottom - top + 1,
      );
      return;
    }
    const { log2LineWidth, log2LineHeight } = this.geometry;
    const lineWidth = 1 << log2LineWidth;
    const lineHeight = 1 << log2LineHeight;
    tags.lookUp(
      slot,
      plane,
      left >> log2LineWidth,
      top >> log2LineHeight,
      right >> log2LineWidth,
      bottom >> log2LineHeight,
    );
    const { lines } = tags;
    for (let lineTop = top & -lineHeight, index = 0; lineTop <= bottom; lineTop += lineHeight) {
      const y = Math.max(top, lineTop);
      const rows = Math.min(bottom + 1, lineTop + lineHeight) - y;
      for (let lineLeft = left & -lineWidth; lineLeft <= right; lineLeft += lineWidth) {
        const line = lines[index++];
        const address = (line < 0 ? ~line : line) << (log2LineWidth + log2LineHeight);
        if (line < 0) {
          copyRows(
            ram.view,
            address,
            lineWidth,
            samples,
            lineTop * picture.stride + lineLeft,
            picture.stride,
            lineWidth,
            lineHeight,
          );
          ram.commit(address, lineWidth, lineWidth, lineHeight);
        }
        const x = Math.max(left, lineLeft);
        const columns = Math.min(right + 1, lineLeft + lineWidth) - x;
        const from = address + ((y - lineTop) << log2LineWidth) + x - lineLeft;
        copyRows(target, offset + (y - top) * stride + x - left, stride, ram.view, from, lineWidth, columns, rows);
      }
    }
  }
}
