import type { ImageGrid } from '../media/containers/hevc-track.js';
import { frameBytes, type PlanarFormat } from '../media/footage/planar-frame.js';
import { BadStreamError } from './bad-stream-error.js';
import { describeFormat } from './format-watch.js';

/** Puts the tiles of a grid together. Tiles and the image are planar 4:2:0, as the MD5 takes them. */
export class GridCanvas {
  private tileFormat: PlanarFormat | undefined;
  private image = new Uint8Array(0);
  private tileCount = 0;

  constructor(
    private readonly fileName: string,
    readonly grid: ImageGrid,
  ) {}

  /** Takes the tiles in raster order, and gives the image with the last. */
  add(tile: Uint8Array, format: PlanarFormat): Uint8Array | undefined {
    const { columns, rows, width, height } = this.grid;
    this.check(format);
    if (this.tileCount === 0) this.image = new Uint8Array(frameBytes({ width, height, bitDepth: format.bitDepth }));
    const [column, row] = [this.tileCount % columns, Math.floor(this.tileCount / columns)];
    const sampleBytes = format.bitDepth > 8 ? 2 : 1;
    let [from, to] = [0, 0];
    for (const step of [1, 2, 2]) {
      const [tileStride, stride] = [format.width, width].map((samples) => sampleBytes * Math.ceil(samples / step));
      const [tileRows, planeRows] = [format.height, height].map((samples) => Math.ceil(samples / step));
      const length = Math.min(tileStride, stride - column * tileStride);
      for (let y = 0; length > 0 && y < Math.min(tileRows, planeRows - row * tileRows); y++) {
        const start = from + y * tileStride;
        this.image.set(tile.subarray(start, start + length), to + (row * tileRows + y) * stride + column * tileStride);
      }
      from += tileStride * tileRows;
      to += stride * planeRows;
    }
    return ++this.tileCount === columns * rows ? this.image : undefined;
  }

  private check(format: PlanarFormat): void {
    const { columns, rows, width, height } = this.grid;
    const [own, first] = [format, (this.tileFormat ??= format)].map((each) =>
      describeFormat({ ...each, fields: false }),
    );
    const refusal = (cause: string): BadStreamError => new BadStreamError(`${this.fileName}: ${cause}`, 0);
    if (own !== first) throw refusal(`tile ${this.tileCount} of its grid is ${own}, and the first is ${first}`);
    if (columns * format.width < width || rows * format.height < height)
      throw refusal(
        `${columns}x${rows} tiles of ${format.width}x${format.height} do not cover its grid of ${width}x${height}`,
      );
  }
}
