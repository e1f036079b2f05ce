import type { Config } from '../../config/schema/index.js';
import type { EncodeResult } from '../../encoding/encode-result.js';
import { count, rounded } from '../../report/figures.js';
import type { RunReport } from '../../simulation/run-report.js';

/** A column of the results, which constraints and objectives may name. */
export interface Figure {
  readonly name: string;
  readonly label: string;
  /** Undefined for a figure that is true or false, and empty for a swept key, whose name has its unit. */
  readonly unit: string | undefined;
  /** Which way a design is better, unless the study says otherwise. */
  readonly better: 'min' | 'max';
  /** Left out when the figure does not come from one report. */
  readonly of?: (report: RunReport) => number | boolean | null | undefined;
  /** What a point's config must also give for the figure to exist. */
  readonly lacks?: (point: Config, sweep: Config) => string | false;
}

/** A point's figures by name, with true and false as 1 and 0. */
export type Figures = Partial<Record<string, number>>;

const target: Figure['lacks'] = ({ hardware }) => hardware.targetFps === undefined && 'hardware.targetFps';
const pictures: Figure['lacks'] = ({ input }) => input.stream !== undefined && 'pictures to encode, not input.stream';

export function meanPsnr(layers: EncodeResult['layers']): number {
  return layers.reduce((sum, { psnrY }) => sum + psnrY, 0) / layers.length;
}

/** That of the whole image if the encoder gives one, or else the mean of the views. */
export function streamPsnr(encoding: EncodeResult): number {
  return encoding.psnrY ?? meanPsnr(encoding.layers.filter(({ kind }) => kind === 'texture'));
}

function blockRamBits({ memory, fpga }: RunReport): number {
  const inBlocks = fpga.memories.filter(({ place }) => place !== 'lutram');
  const bitsOf = (name: string): number => memory.blocks.find((block) => block.name === name)?.bits ?? 0;
  return inBlocks.reduce((sum, { name, wastedBits }) => sum + bitsOf(name) + wastedBits, 0);
}

const MORE_IS_BETTER = ['fps', 'worstPictureFps', 'holds', 'fits', 'cacheHitPercent', 'psnrY'];

function figure(name: string, label: string, unit: Figure['unit'], of: Figure['of'], lacks?: Figure['lacks']): Figure {
  return { name, label, unit, better: MORE_IS_BETTER.includes(name) ? 'max' : 'min', of, lacks };
}

// prettier-ignore
export const FIGURES: readonly Figure[] = [
  figure('fps', 'Speed', 'frames/s', ({ throughput }) => throughput?.fps),
  figure('worstPictureFps', 'Worst picture', 'frames/s', ({ throughput }) => throughput?.worstPicture.fps),
  figure('cycles', 'Run time', 'cycles', ({ throughput }) => throughput?.cycles),
  figure('holds', 'Holds the target', undefined, ({ realTime }) => realTime?.holds, target),
  figure('lowestClockMHz', 'Lowest clock', 'MHz', ({ realTime }) => realTime?.lowestClockMHz, target),
  figure('fits', 'Fits', undefined, ({ fpga }) => fpga.fits),
  figure('onChipBits', 'On-chip memory', 'bits', ({ memory }) => memory.onChipBits),
  figure('blockRamBits', 'Block RAM', 'bits', blockRamBits),
  figure('devicePercent', 'Fullest resource', '%', ({ fpga }) => 100 * Math.max(...fpga.resources.map(({ share }) => share))),
  figure('dramTraffic', 'DRAM traffic', 'bytes a picture', ({ dram, stream }) => dram && (dram.readBytes + dram.writeBytes) / stream.pictures),
  figure('dramReadBytes', 'DRAM reads', 'bytes', ({ dram }) => dram?.readBytes),
  figure('dramWriteBytes', 'DRAM writes', 'bytes', ({ dram }) => dram?.writeBytes),
  figure('cacheHitPercent', 'Cache hits', '%', ({ referenceCache }) => referenceCache && 100 * referenceCache.hitRate),
  figure('dramBytes', 'DRAM footprint', 'bytes', ({ memory }) => memory.dramBytes),
  figure('mvBytesPerPicture', 'MV memory', 'bytes a picture', ({ memory }) => memory.mvBytesPerPicture),
  figure('bytes', 'Stream size', 'bytes', ({ encoding }) => encoding?.bytes, pictures),
  figure('bitsPerSecond', 'Bit rate', 'bit/s', ({ encoding }) => encoding?.bitsPerSecond, pictures),
  figure('psnrY', 'Luma PSNR', 'dB', ({ encoding }) => encoding && streamPsnr(encoding), pictures),
  figure('bdRate', 'BD-rate', '%', undefined, (_, { study }) => !study?.bdRate && 'study.bdRate'),
];

export function sweptFigure(key: string, label: string): Figure {
  return { name: key, label, unit: '', better: 'min' };
}

export function figuresOf(report: RunReport): Figures {
  const figures: Figures = {};
  for (const { name, of } of FIGURES) {
    const value = of?.(report) ?? undefined;
    if (value !== undefined) figures[name] = Number(value);
  }
  return figures;
}

/** "Speed (frames/s)". */
export function headingOf({ label, unit }: Figure): string {
  return unit ? `${label} (${unit})` : label;
}

/** A figure for people. */
export function figureText({ unit }: Figure, value: number | undefined): string {
  if (value === undefined) return '';
  if (unit === undefined) return value ? 'yes' : 'no';
  if (unit === '') return String(value);
  if (unit === 'dB' || unit === '%') return value.toFixed(2);
  return Number.isInteger(value) ? count(value) : rounded(value);
}
