import type { CodingUnit } from '../../codec/syntax/slice-data/coding-tree-unit.js';
import { copyRows } from '../memory/copy-rows.js';
import type { SampleRam } from '../memory/sample-ram.js';
import { BLOCK_FIELDS } from '../timing/picture-work.js';
import type { Board } from './board.js';
import type { CtuWindow } from './ctu-window.js';
import type { InterUnit } from './inter/inter-unit.js';
import type { IntraUnit } from './intra/intra-unit.js';
import { SampleBlock } from './sample-block.js';

/** A row of zeros, read with a stride of 0: the prediction of a PCM block. */
const NO_PREDICTION = new Int16Array(32);

/** One square block of one component. */
export class ReconstructJob {
  cIdx = 0;
  /** In the component's own samples, in the picture. */
  x = 0;
  y = 0;
  size = 4;
  bitDepth = 8;
  readonly prediction = new SampleBlock(NO_PREDICTION);
  /** Row by row; undefined when nothing is coded. */
  residual: Int16Array | undefined = undefined;
  readonly output = new SampleBlock(NO_PREDICTION);
}

/** 8.6.7. */
export function reconstruct({ size, bitDepth, prediction, residual, output }: ReconstructJob): void {
  const source = prediction.samples;
  const target = output.samples;
  const sourceStep = prediction.step;
  const targetStep = output.step;
  const max = (1 << bitDepth) - 1;
  if (residual === undefined && sourceStep === 1 && targetStep === 1) {
    copyRows(
      output.view,
      output.offset,
      output.stride,
      prediction.view,
      prediction.offset,
      prediction.stride,
      size,
      size,
    );
    return;
  }
  const { kernels } = output.view;
  if (
    residual === undefined &&
    sourceStep === 2 &&
    targetStep === 2 &&
    kernels &&
    kernels === prediction.view.kernels
  ) {
    const to = output.view.address + 2 * output.offset;
    const from = prediction.view.address + 2 * prediction.offset;
    kernels.copyComponent(to, 2 * output.stride, from, 2 * prediction.stride, 4 * size, size);
    return;
  }
  for (let y = 0; y < size; y++) {
    let from = prediction.offset + y * prediction.stride;
    let to = output.offset + y * output.stride;
    if (residual === undefined) {
      for (let x = 0; x < size; x++, from += sourceStep, to += targetStep) target[to] = source[from];
      continue;
    }
    for (let at = y * size, end = at + size; at < end; at++, from += sourceStep, to += targetStep) {
      const value = source[from] + residual[at];
      target[to] = value < 0 ? 0 : value > max ? max : value;
    }
  }
}

/** Adds prediction and residual, and hands the sum to deblocking and back to intra prediction. */
export class ReconstructUnit {
  private readonly job = new ReconstructJob();

  constructor(
    private readonly board: Board,
    private readonly inter: InterUnit,
    private readonly intra: IntraUnit,
    private readonly window: CtuWindow,
  ) {}

  run(cu: CodingUnit, cIdx: number, x: number, y: number, size: number, residual: Int16Array | undefined): void {
    const { job, window } = this;
    const { position, recorder, probe } = this.board;
    const { prediction, output } = job;
    job.cIdx = cIdx;
    job.x = x;
    job.y = y;
    job.size = size;
    job.bitDepth = cIdx === 0 ? position.parameters.bitDepthLuma : position.parameters.bitDepthChroma;
    job.residual = residual;
    this.locatePrediction(cu)?.scan(prediction.offset, prediction.stride, size, size, prediction.step);
    if (cIdx === 0)
      output.place(window.ram.data, window.addressOf(0, x - position.x, y - position.y), window.stride, 1);
    else
      output.place(
        window.ram.data,
        window.addressOf(1, 2 * x + cIdx - 1 - position.x, y - (position.y >> 1)),
        window.stride,
        2,
      );
    reconstruct(job);
    probe.reconstruct?.(job);
    this.intra.neighbours.update(cIdx, x, y, size, output, cu.intra);
    window.ram.commit(output.offset, output.stride, size, size, output.step);
    recorder.block[BLOCK_FIELDS.samples] += size * size;
  }

  private locatePrediction(cu: CodingUnit): SampleRam | undefined {
    const { prediction, cIdx, x, y, size } = this.job;
    if (cu.pcm) {
      prediction.place(NO_PREDICTION, 0, 0, 1);
      return undefined;
    }
    if (cu.intra) {
      prediction.place(this.intra.output.data, 0, size, 1);
      return this.intra.output;
    }
    this.inter.locate(prediction, cIdx, x, y);
    return this.inter.output;
  }
}
