import { checksum } from '../../codec/syntax/encoding/search-trace.js';
import type { PlacedRecomposition } from '../../codec/syntax/integral/parameters.js';
import { copyRows } from '../memory/copy-rows.js';
import type { StoredPicture } from '../memory/picture-store.js';
import type { SampleRam } from '../memory/sample-ram.js';
import { planePair, type SampleBlock } from '../units/sample-block.js';
import type { EncoderBoard } from './encoder-board.js';

/** One CTU of the source. */
export class SourceJob {
  address = 0;
  x = 0;
  y = 0;
  size = 0;
  /** The luma samples of it that the source has; the rest repeats their last column and row. */
  width = 0;
  height = 0;
  /** Luma and interleaved chroma. */
  readonly input = planePair();
  /** For the residual of an integral image: the recomposed picture, which is taken from the input, and what is then added. */
  readonly subtrahend = planePair();
  bias = 0;
  readonly output = planePair();
}

/** Brings each CTU of the source from DRAM into the source buffer. It makes the residual of an integral image on the way. */
export class SourceFetchUnit {
  private readonly ram: SampleRam;
  private readonly job = new SourceJob();
  private source!: StoredPicture;
  private recomposedSlot: number | undefined;

  constructor(private readonly encoder: EncoderBoard) {
    this.ram = encoder.board.memories.sampleRam('sourceBuffer', 16);
  }

  startPicture(source: StoredPicture, recomposition: PlacedRecomposition | undefined): void {
    this.source = source;
    this.recomposedSlot = recomposition?.spareSlot;
    this.job.bias = recomposition ? 1 << recomposition.bitDepth : 0;
  }

  fetch(): void {
    const { job, ram, source, recomposedSlot } = this;
    const { board, core, work, design, ctuCount, trace } = this.encoder;
    const { address, x, y, size } = board.position;
    Object.assign(job, {
      address,
      x,
      y,
      size,
      width: Math.min(size, source.width - x),
      height: Math.min(size, source.height - y),
    });
    const bank = (ctuCount % (design.ctusInFlight + 1)) * size * (size + (size >> 1));
    for (let plane = 0; plane < 2; plane++) {
      job.input[plane].place(source.planes[plane], (y >> plane) * source.stride + x, source.stride, 1);
      job.output[plane].place(ram.data, bank + plane * size * size, size, 1);
      if (recomposedSlot !== undefined) {
        const { planes, stride } = core.pictures.pictureIn(recomposedSlot);
        job.subtrahend[plane].place(planes[plane], (y >> plane) * stride + x, stride, 1);
        work.addRead('source', 2 * recomposedSlot + plane, x, y >> plane, job.width, job.height >> plane);
      }
      fill(job, plane);
      ram.commit(job.output[plane].offset, size, size, size >> plane);
      work.addRead('source', plane, x, y >> plane, job.width, job.height >> plane);
    }
    board.probe.sourceFetch?.(job);
    const [luma, chroma] = job.output;
    trace?.('sourceFetch', x, y, size, [
      checksum(ram.data, luma.offset, size, size),
      checksum(ram.data, chroma.offset, size, size >> 1, 2),
      checksum(ram.data, chroma.offset + 1, size, size >> 1, 2),
    ]);
  }

  /** Points `block` at a rectangle of a component, in its own samples in the picture, and counts one read of it. */
  read(block: SampleBlock, cIdx: number, x: number, y: number, width: number, height: number): SampleBlock {
    const { job, ram } = this;
    const plane = cIdx === 0 ? 0 : 1;
    const offset = job.output[plane].offset + (y - (job.y >> plane)) * job.size + (x << plane) + cIdx - plane - job.x;
    block.place(ram.data, offset, job.size, 1 + plane);
    ram.scan(offset, job.size, width, height, 1 + plane);
    return block;
  }
}

function fill({ size, width, height, input, subtrahend, bias, output }: SourceJob, plane: number): void {
  const { samples, offset } = output[plane];
  const rows = height >> plane;
  copyRows(output[plane].view, offset, size, input[plane].view, input[plane].offset, input[plane].stride, width, rows);
  for (let y = 0, row = offset; y < size >> plane; y++, row += size) {
    for (let x = 0; bias > 0 && y < rows && x < width; x++) samples[row + x] += bias - subtrahend[plane].at(x, y);
    if (y >= rows) samples.copyWithin(row, row - size, row);
    else for (let x = width; x < size; x++) samples[row + x] = samples[row + x - 1 - plane];
  }
}
