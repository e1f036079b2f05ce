import { copySquare } from '../picture/copy-block.js';
import type { CurrentPicture } from '../picture/current-picture.js';
import { blankPicture, hasFormat } from '../picture/picture-buffer.js';
import { Picture } from '../picture/picture.js';
import { SAO_BAND, SAO_OFF, SaoParameters } from '../syntax/slice-data/coding-tree-unit.js';
import { mayFilterAcross } from './filter-borders.js';
import { EDGE_DX, EDGE_DY, keepModified, modifyBlock } from './sao-kernels.js';

const ALL_NEIGHBOURS = 0x1ff;

function neighbourBit(dx: number, dy: number): number {
  return 1 << (3 * dy + dx + 4);
}

/** The sample adaptive offset process (8.7.3). */
export class SaoFilter {
  private readonly byAddress: SaoParameters[] = [];
  private readonly block = { x: 0, y: 0, width: 0, height: 0 };
  private deblocked = new Picture(0, 0, 8);

  constructor(private readonly current: CurrentPicture) {}

  /** The parameters in force for a CTB that has been recorded. */
  parametersOf(address: number): SaoParameters {
    return this.byAddress[address];
  }

  /** Keeps what a CTB's syntax says, or what it merges with. */
  record(address: number, syntax: SaoParameters): void {
    const { byAddress } = this;
    while (byAddress.length <= address) byAddress.push(new SaoParameters());
    const kept = byAddress[address];
    const source = syntax.mergeLeft
      ? byAddress[address - 1]
      : syntax.mergeUp
        ? byAddress[address - this.current.parameters.widthInCtbs]
        : syntax;
    kept.mergeLeft = syntax.mergeLeft;
    kept.mergeUp = syntax.mergeUp;
    for (let cIdx = 0; cIdx < 3; cIdx++) {
      kept.type[cIdx] = source.type[cIdx];
      kept.bandOrClass[cIdx] = source.bandOrClass[cIdx];
      for (let i = 4 * cIdx; i < 4 * cIdx + 4; i++) kept.offsets[i] = source.offsets[i];
    }
  }

  /** Filters the deblocked picture in place, once all its CTBs are recorded. */
  apply(): void {
    const { parameters, samples, map } = this.current;
    for (let cIdx = 0; cIdx < 3; cIdx++) {
      let copied = false;
      for (let address = 0; address < parameters.widthInCtbs * parameters.heightInCtbs; address++) {
        if (this.byAddress[address].type[cIdx] === SAO_OFF) continue;
        if (!copied) {
          if (!hasFormat(this.deblocked, parameters)) this.deblocked = blankPicture(parameters);
          this.deblocked.planes[cIdx].samples.set(samples.planes[cIdx].samples);
          copied = true;
        }
        this.filterCtb(address, cIdx);
      }
      if (copied && map.hasUnfiltered) this.restoreUnfiltered(cIdx);
    }
  }

  private filterCtb(address: number, cIdx: number): void {
    const { parameters, samples } = this.current;
    const { block } = this;
    const sao = this.byAddress[address];
    const target = samples.planes[cIdx];
    const size = 1 << (parameters.log2CtbSize - (cIdx > 0 ? 1 : 0));
    block.x = (address % parameters.widthInCtbs) * size;
    block.y = Math.floor(address / parameters.widthInCtbs) * size;
    const width = (block.width = Math.min(size, target.width - block.x));
    const height = (block.height = Math.min(size, target.height - block.y));
    modifyBlock(this.deblocked.planes[cIdx], block, sao, cIdx);
    const usable = sao.type[cIdx] === SAO_BAND ? ALL_NEIGHBOURS : this.usableNeighbours(address);
    if (usable === ALL_NEIGHBOURS) {
      keepModified(target, block, 0, 0, width, height);
      return;
    }
    // The inside, the four sides and the four corners each take their two neighbours from fixed CTBs.
    const dx = EDGE_DX[sao.bandOrClass[cIdx]];
    const dy = EDGE_DY[sao.bandOrClass[cIdx]];
    for (let row = -1; row <= 1; row++) {
      for (let column = -1; column <= 1; column++) {
        const ahead = neighbourBit(column === dx ? column : 0, row === dy ? row : 0);
        const behind = neighbourBit(column + dx === 0 ? column : 0, row + dy === 0 ? row : 0);
        if ((usable & ahead) === 0 || (usable & behind) === 0) continue;
        const left = column === 1 ? width - 1 : column + 1;
        const top = row === 1 ? height - 1 : row + 1;
        keepModified(target, block, left, top, column === 0 ? width - 2 : 1, row === 0 ? height - 2 : 1);
      }
    }
  }

  private usableNeighbours(address: number): number {
    let usable = 0;
    for (let dy = -1; dy <= 1; dy++) {
      for (let dx = -1; dx <= 1; dx++)
        if (mayFilterAcross(this.current, address, dx, dy)) usable |= neighbourBit(dx, dy);
    }
    return usable;
  }

  private restoreUnfiltered(cIdx: number): void {
    const { samples, map } = this.current;
    const size = cIdx === 0 ? 8 : 4;
    const columns = samples.width >> 3;
    for (let i = 0; i < map.unfiltered.length; i++) {
      if (map.unfiltered[i] === 0) continue;
      copySquare(
        this.deblocked.planes[cIdx],
        samples.planes[cIdx],
        (i % columns) * size,
        Math.floor(i / columns) * size,
        size,
      );
    }
  }
}
