import type { BlockSources } from '../multiview/view-state.js';
import { Picture } from '../picture/picture.js';
import type { PictureParameters } from '../syntax/picture-parameters.js';

/** A picture as it leaves each stage of decoding. The decoder fills one in on request, to show where a fault begins. */
export class StageRecord {
  /** Inter or intra prediction; zero in PCM units. */
  readonly prediction: Picture;
  /** Inter prediction before illumination correction. */
  readonly uncorrected: Picture;
  /** By cIdx, laid out as the planes are; zero where nothing is coded, and the shifted samples in PCM units. */
  readonly residual: readonly Int16Array[];
  readonly reconstructed: Picture;
  readonly deblocked: Picture;
  private readonly residualSources = new Map<string, BlockSources>();

  constructor({ width, height, bitDepthLuma, bitDepthChroma }: PictureParameters) {
    const blank = (): Picture => new Picture(width, height, bitDepthLuma, bitDepthChroma);
    this.prediction = blank();
    this.uncorrected = blank();
    this.reconstructed = blank();
    this.deblocked = blank();
    this.residual = this.prediction.planes.map((plane) => new Int16Array(plane.samples.length));
  }

  readonly keepSources = (x: number, y: number, list: number, sources: BlockSources): void => {
    const { mainSlot, mainVector, plusSlot, plusVector, minusSlot } = sources;
    this.residualSources.set(`${x},${y},${list}`, { mainSlot, mainVector, plusSlot, plusVector, minusSlot });
  };

  /** Of the block with this corner, if the list has residual prediction there. */
  sourcesAt(x: number, y: number, list: number): BlockSources | undefined {
    return this.residualSources.get(`${x},${y},${list}`);
  }

  clear(): void {
    for (const residual of this.residual) residual.fill(0);
    this.residualSources.clear();
  }
}
