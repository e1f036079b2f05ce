import { searchedSlots } from '../../../codec/syntax/encoding/search-registers.js';
import type { Slice } from '../../../codec/syntax/slice.js';
import { roundUp } from '../../design/limits.js';
import { copyRows, viewOf, type SampleView } from '../../memory/copy-rows.js';
import type { StoredPicture } from '../../memory/picture-store.js';
import type { SampleRam } from '../../memory/sample-ram.js';
import type { NearbySamples } from '../../units/fetch.js';
import { clamp, type SampleBlock } from '../../units/sample-block.js';
import { WINDOW_GROUP_COLUMNS, windowGeometry, type WindowGeometry } from '../design/encoder-design.js';
import type { EncoderBoard } from '../encoder-board.js';
import { ENCODER_CTU_FIELDS } from '../timing/encoder-work.js';

const GROUP = WINDOW_GROUP_COLUMNS;

/**
 * The part of each reference picture that the CTU can reach, in a ring in both directions. It holds only samples that lie
 * in the picture; the border is repeated as they are read. Each group of columns knows which rows it has.
 */
export class SearchWindow implements NearbySamples {
  /** The picture in each window. */
  slots: readonly number[] = [];
  private readonly ram: SampleRam;
  private readonly geometry: WindowGeometry;
  /** By group of the ring: its first column in the picture, or -1, and its luma rows. */
  private readonly groupColumn: Int32Array;
  private readonly groupTop: Int32Array;
  private readonly groupBottom: Int32Array;
  /** Where the picture's column 0 lies in the ring. */
  private turn = 0;
  private lastAddress = 0;
  /** The CTU's own window, in luma samples. The right and bottom are just outside. */
  private left = 0;
  private top = 0;
  private right = 0;
  private bottom = 0;

  constructor(private readonly encoder: EncoderBoard) {
    this.ram = encoder.board.memories.sampleRam('searchWindow', 16);
    this.geometry = windowGeometry(encoder.design, encoder.board.design.limits);
    [this.groupColumn, this.groupTop, this.groupBottom] = [0, 1, 2].map(
      () => new Int32Array(this.geometry.columns / GROUP),
    );
  }

  startPicture(slice: Slice): void {
    this.slots = searchedSlots(slice);
    this.groupColumn.fill(-1);
    this.turn = 0;
    this.lastAddress = -1;
  }

  /** Fetches what the CTU's window lacks. */
  load(): void {
    if (this.slots.length === 0) return;
    const { reachX, reachY } = this.geometry;
    const { x, y, size, parameters } = this.encoder.board.position;
    const endOfLast = this.right + this.turn;
    this.left = Math.max(0, x - reachX);
    this.top = Math.max(0, y - reachY);
    this.right = Math.min(parameters.width, x + size + reachX);
    this.bottom = Math.min(parameters.height, y + size + reachY);
    this.advance(endOfLast);
    for (let from = this.left, to = from; from < this.right; from = to) {
      const firstRow = this.firstMissingRow(from);
      while (to < this.right && this.firstMissingRow(to) === firstRow) to += GROUP;
      if (firstRow < this.bottom) this.fetch(from, firstRow, Math.min(to, this.right));
    }
  }

  holds(slot: number, plane: number, left: number, top: number, right: number, bottom: number): boolean {
    const isInside =
      left >= this.left && right < this.right && top >= this.top >> plane && bottom < this.bottom >> plane;
    return isInside && this.slots.includes(slot);
  }

  /** `right` and `bottom` are the rectangle's last column and row. */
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
    const { ram } = this;
    const { columns } = this.geometry;
    const window = this.slots.indexOf(slot);
    for (let y = top, rows; y <= bottom; y += rows) {
      rows = Math.min(bottom + 1 - y, this.rowsToWrap(plane, y));
      for (let x = left, width; x <= right; x += width) {
        width = Math.min(right + 1 - x, this.columnsToWrap(x));
        const address = this.addressOf(window, plane, x, y);
        copyRows(target, offset + (y - top) * stride + x - left, stride, ram.view, address, columns, width, rows);
        ram.scan(address, columns, width, rows);
      }
    }
  }

  /** The searches' port: fills `target` with a luma rectangle that may pass the picture's edge, but never the window's. */
  readLuma(window: number, left: number, top: number, width: number, height: number, target: SampleBlock): void {
    const { parameters } = this.encoder.board.position;
    const { samples, offset, stride } = target;
    const x0 = clamp(left, 0, parameters.width - 1);
    const x1 = clamp(left + width - 1, 0, parameters.width - 1);
    const y0 = clamp(top, 0, parameters.height - 1);
    const y1 = clamp(top + height - 1, 0, parameters.height - 1);
    if (!this.holds(this.slots[window], 0, x0, y0, x1, y1))
      throw new Error(`a search looks outside its window, at (${left}, ${top})`);
    const firstColumn = clamp(x0 - left, 0, width - 1);
    const firstRow = clamp(y0 - top, 0, height - 1);
    const lastColumn = firstColumn + x1 - x0;
    const lastRow = firstRow + y1 - y0;
    this.read(this.slots[window], 0, x0, y0, x1, y1, target.view, offset + firstRow * stride + firstColumn, stride);
    for (let y = firstRow; y <= lastRow && x1 - x0 + 1 < width; y++) {
      const row = offset + y * stride;
      for (let x = 0; x < firstColumn; x++) samples[row + x] = samples[row + firstColumn];
      for (let x = lastColumn + 1; x < width; x++) samples[row + x] = samples[row + lastColumn];
    }
    copyRows(target.view, offset, stride, target.view, offset + firstRow * stride, 0, width, firstRow);
    copyRows(
      target.view,
      offset + (lastRow + 1) * stride,
      stride,
      target.view,
      offset + lastRow * stride,
      0,
      width,
      height - 1 - lastRow,
    );
  }

  /** Where nothing is reused, the new window starts in the ring where the last one ends. */
  private advance(endOfLast: number): void {
    const { board, design, work } = this.encoder;
    const { address, x, size, parameters } = board.position;
    const startsRow = x === 0 || address !== this.lastAddress + 1;
    const isFirst = this.lastAddress < 0;
    this.lastAddress = address;
    if (isFirst) return;
    if (design.windowReuse === 'none' || (design.windowReuse === 'row' && startsRow)) {
      const { columns } = this.geometry;
      this.turn = (((roundUp(endOfLast, GROUP) - this.left) % columns) + columns) % columns;
      this.groupColumn.fill(-1);
    }
    const isNarrow = parameters.width < design.ctusInFlight * size + 2 * this.geometry.reachX;
    const hasTiles = parameters.tiles.columnBoundaries.length > 2;
    const overwrites =
      design.windowReuse === 'stripe' ? hasTiles || isNarrow : design.windowReuse === 'row' && hasTiles;
    work.ctu[ENCODER_CTU_FIELDS.drains] = startsRow && overwrites ? 1 : 0;
  }

  private firstMissingRow(x: number): number {
    const group = this.ringColumn(x) / GROUP;
    const joins =
      this.groupColumn[group] === x && this.groupTop[group] <= this.top && this.top <= this.groupBottom[group];
    return joins ? this.groupBottom[group] : this.top;
  }

  private fetch(left: number, top: number, right: number): void {
    const { core, work } = this.encoder;
    this.slots.forEach((slot, window) => {
      for (let plane = 0; plane < 2; plane++) {
        this.copyIn(window, core.pictures.pictureIn(slot), plane, left, top >> plane, right);
        work.addRead('window', 2 * slot + plane, left, top >> plane, right - left, (this.bottom - top) >> plane);
      }
    });
    for (let x = left; x < right; x += GROUP) {
      const group = this.ringColumn(x) / GROUP;
      this.groupColumn[group] = x;
      this.groupTop[group] = this.top;
      this.groupBottom[group] = this.bottom;
    }
  }

  private copyIn(
    window: number,
    { planes, stride }: StoredPicture,
    plane: number,
    left: number,
    top: number,
    right: number,
  ): void {
    const { ram } = this;
    const { columns } = this.geometry;
    for (let y = top, rows; y < this.bottom >> plane; y += rows) {
      rows = Math.min((this.bottom >> plane) - y, this.rowsToWrap(plane, y));
      for (let x = left, width; x < right; x += width) {
        width = Math.min(right - x, this.columnsToWrap(x));
        const address = this.addressOf(window, plane, x, y);
        copyRows(ram.view, address, columns, viewOf(planes[plane]), y * stride + x, stride, width, rows);
        ram.commit(address, columns, width, rows);
      }
    }
  }

  private ringColumn(x: number): number {
    return (x + this.turn) % this.geometry.columns;
  }

  private columnsToWrap(x: number): number {
    return this.geometry.columns - this.ringColumn(x);
  }

  private rowsToWrap(plane: number, y: number): number {
    const rows = this.geometry.rows >> plane;
    return rows - (y % rows);
  }

  private addressOf(window: number, plane: number, x: number, y: number): number {
    const { columns, rows } = this.geometry;
    return (window * (rows + (rows >> 1)) + plane * rows + (y % (rows >> plane))) * columns + this.ringColumn(x);
  }
}
