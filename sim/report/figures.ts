/** How numbers are written for people, in the terminal and on the page. */

/** 1,234,567. */
export function count(value: number): string {
  return Math.round(value)
    .toString()
    .replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Three significant digits, and never an exponent. */
export function rounded(value: number): string {
  return Math.abs(value) >= 100
    ? count(value)
    : value === 0
      ? '0'
      : value.toFixed(Math.min(6, 2 - Math.floor(Math.log10(Math.abs(value)))));
}

/** A rate that was asked for or stated, such as 29.97 frames/s. */
export function framesPerSecond(fps: number): string {
  return `${Number(fps.toFixed(3))} frames/s`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function signedPercent(share: number): string {
  return `${share >= 0 ? '+' : ''}${percent(share)}`;
}

function scaled(value: number, step: number, units: readonly string[]): string {
  let power = 0;
  while (power < units.length - 1 && value >= step ** (power + 1)) power++;
  return `${power === 0 ? count(value) : rounded(value / step ** power)} ${units[power]}`;
}

export function bytes(value: number): string {
  return scaled(value, 1024, ['B', 'KiB', 'MiB', 'GiB']);
}

export function bandwidth(bytesPerSecond: number): string {
  return scaled(bytesPerSecond, 1000, ['B/s', 'kB/s', 'MB/s', 'GB/s']);
}
