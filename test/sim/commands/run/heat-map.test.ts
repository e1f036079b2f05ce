import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { Picture } from '../../../../codec/picture/picture.js';
import { heatMap } from '../../../../sim/commands/run/page/heat-map.js';
import { WorstFrame } from '../../../../sim/commands/run/page/worst-frame.js';
import { loadConfig } from '../../../../sim/config/load-config.js';
import { openInput } from '../../../../sim/simulation/open-input.js';
import { simulate } from '../../../../sim/simulation/simulate.js';

async function worstFrameOf(...sets: string[]) {
  const config = loadConfig({ sets: ['codec.preset=fast', ...sets] });
  const input = await openInput(config);
  const worst = new WorstFrame();
  const { pictures } = await simulate(config, input, { observe: () => worst.observer });
  input.source.close();
  return { frame: worst.frame!, pictures: pictures! };
}

/** The frame of one picture, in which one stage spends these cycles on each CTU in turn. */
function madeUpFrame(picture: Picture, cycles: number[]) {
  const { width, height } = picture;
  const ctus = Int32Array.from(cycles.keys());
  let now = 0;
  const readies = cycles.map((spent) => (now += spent));
  const stage = { jobCount: ctus.length, ctuOfJob: ctus, starts: [0, ...readies], readies };
  const work = { index: 0, poc: 0, width, height, ctbSize: 64, ctuAddresses: ctus };
  const worst = new WorstFrame();
  worst.observer.timing.onPicture!({ work, cycles: now, stages: [stage] } as never);
  worst.observer.functional.onPicture!(work as never, { display: {} } as never, { pictureIn: () => picture } as never);
  return worst.frame!;
}

const imagesIn = ({ source }: { source: string }) =>
  [...source.matchAll(/base64,([^"]+)/g)].map(([, data]) => PNG.sync.read(Buffer.from(data, 'base64')));

describe("a CTU's cycles", () => {
  it('are about half for a CTU of half the width, and not added to the one before it', async () => {
    const { frame } = await worstFrameOf('input.scene={width: 288, height: 192}', 'input.frames=1');
    // The last row also has the pipeline's draining.
    for (const row of [0, 1]) {
      const cycles = [...frame.ctuCycles.subarray(5 * row, 5 * row + 5)];
      const mean = (cycles[0] + cycles[1] + cycles[2]) / 3;
      expect(cycles[3] / mean).toBeLessThan(1.35);
      expect(cycles[4] / mean).toBeGreaterThan(0.3);
      expect(cycles[4] / mean).toBeLessThan(0.75);
    }
  });

  it.each([
    ['a decoder that waits for DRAM', ['hardware.clockMHz=2000', 'hardware.memories.intraLine.place=dram']],
    ['tiles and short FIFOs', ['codec.tiles.rows=2', 'hardware.memories.coefficientFifo.depth=8']],
    ['an encoder', ['hardware.role=encoder', 'codec.preset=hardware']],
    ['a core for each view', ['input.scene.views=2', 'hardware.cores=per-view']],
  ])('add up to those of the slowest picture, and none is free, with %s', async (_, sets) => {
    const { frame, pictures } = await worstFrameOf('input.scene={width: 160, height: 72}', 'input.frames=2', ...sets);
    const { index, cycles } = pictures.reduce((slowest, other) => (other.cycles > slowest.cycles ? other : slowest));
    expect(frame.index).toBe(index);
    expect(frame.ctuCycles.reduce((sum, own) => sum + own)).toBeCloseTo(cycles, 3);
    expect(Math.min(...frame.ctuCycles)).toBeGreaterThan(0);
  });
});

describe('the heat map', () => {
  it('scales a large picture down, and colours the dearest CTU brightest', () => {
    const picture = new Picture(3840, 2160, 10);
    picture.planes[0].samples.fill(900);
    const frame = madeUpFrame(
      picture,
      Array<number>(60 * 34)
        .fill(5)
        .fill(500, 61, 62),
    );
    expect(new Set(frame.thumbnail.planes[0].samples)).toEqual(new Set([900]));
    const [shown, , heat] = imagesIn(heatMap(frame));
    expect([shown.width, shown.height, heat.width, heat.height]).toEqual([960, 540, 60, 34]);
    expect([heat.data[4 * 60] < 20, heat.data[4 * 61] > 240]).toEqual([true, true]);
  });

  it('does not stretch its scale to the last CTU, which bears the draining', () => {
    const [, , heat] = imagesIn(heatMap(madeUpFrame(new Picture(192, 64, 8), [10, 100, 900])));
    expect([0, 1, 2].map((ctu) => heat.data[4 * ctu] > 240)).toEqual([false, true, true]);
  });

  it('has one colour where every sample costs the same, out to the cut CTUs at the edges', () => {
    const [, , heat] = imagesIn(heatMap(madeUpFrame(new Picture(96, 80, 8), [800, 400, 200, 100])));
    expect(new Set(heat.data.toString('hex').match(/.{8}/g)).size).toBe(1);
  });
});
