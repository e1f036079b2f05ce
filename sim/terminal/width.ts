/** For a file or a pipe. */
const DEFAULT_COLUMNS = 120;
/** No table is of use in fewer. */
const LEAST_COLUMNS = 40;

/** The columns that standard output has: `COLUMNS` if it is set, or else the terminal's. Some terminals report 0. */
export function terminalWidth(
  output: { readonly columns?: number } = process.stdout,
  { COLUMNS = '' } = process.env,
): number {
  const known = [/^\d+$/.test(COLUMNS) ? Number(COLUMNS) : 0, output.columns ?? 0].find((columns) => columns > 0);
  return Math.max(LEAST_COLUMNS, known ?? DEFAULT_COLUMNS);
}
