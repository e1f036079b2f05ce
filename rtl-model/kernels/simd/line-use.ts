let lineWidth = 0;
let lineHeight = 0;
/** Of a line's mask, which has a bit for each sample, in words of 64. */
let maskBytes = 0;
/** The addresses of tables. */
let masks: usize = 0;
let fillers: usize = 0;
let usefulSamples: usize = 0;
let columnsBelow: usize = 0;
let rowsBelow: usize = 0;

export function setUpLineUse(
  width: i32,
  height: i32,
  bytesOfMask: i32,
  maskTable: usize,
  fillerTable: usize,
  usefulTable: usize,
  columnTable: usize,
  rowTable: usize,
): void {
  lineWidth = width;
  lineHeight = height;
  maskBytes = bytesOfMask;
  masks = maskTable;
  fillers = fillerTable;
  usefulSamples = usefulTable;
  columnsBelow = columnTable;
  rowsBelow = rowTable;
}

export function releaseLine(line: i32): void {
  let samples: i64 = 0;
  for (let at = masks + line * maskBytes, end = at + maskBytes; at < end; at += 8) {
    samples += popcnt(load<i64>(at));
    store<i64>(at, 0);
  }
  const total = usefulSamples + 8 * load<i32>(fillers + 4 * line);
  store<i64>(total, load<i64>(total) + samples);
}

export function askLines(lines: usize, client: i32, left: i32, top: i32, right: i32, bottom: i32): i32 {
  let highestLine = 0;
  for (let y = top & -lineHeight; y <= bottom; y += lineHeight) {
    const firstRow = rowsBelow + max(0, top - y) * maskBytes;
    const endRow = rowsBelow + min(lineHeight, bottom + 1 - y) * maskBytes;
    for (let x = left & -lineWidth; x <= right; x += lineWidth, lines += 4) {
      const firstColumn = columnsBelow + max(0, left - x) * maskBytes;
      const endColumn = columnsBelow + min(lineWidth, right + 1 - x) * maskBytes;
      let line = load<i32>(lines);
      if (line < 0) {
        line = ~line;
        releaseLine(line);
        store<i32>(fillers + 4 * line, client);
        highestLine = max(highestLine, line);
      }
      const mask = masks + line * maskBytes;
      for (let at = 0; at < maskBytes; at += 8) {
        const rows = load<i64>(endRow + at) ^ load<i64>(firstRow + at);
        const columns = load<i64>(endColumn + at) ^ load<i64>(firstColumn + at);
        store<i64>(mask + at, load<i64>(mask + at) | (rows & columns));
      }
    }
  }
  return highestLine;
}
