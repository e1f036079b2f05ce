let sets = 0;
let ways = 0;
let rowSkew = 0;
let slotBits = 0;
let rowBits = 0;
/** The addresses of tables of 32-bit words. */
let tags: usize = 0;
let lastUses: usize = 0;
let stuckByWay: usize = 0;
let lines: usize = 0;
let misses: usize = 0;

export function setUpTags(
  setCount: i32,
  wayCount: i32,
  setsPerRow: i32,
  bitsOfSlot: i32,
  bitsOfRow: i32,
  tagTable: usize,
  lastUseTable: usize,
  stuckTable: usize,
  lineList: usize,
  missList: usize,
): void {
  sets = setCount;
  ways = wayCount;
  rowSkew = setsPerRow;
  slotBits = bitsOfSlot;
  rowBits = bitsOfRow;
  tags = tagTable;
  lastUses = lastUseTable;
  stuckByWay = stuckTable;
  lines = lineList;
  misses = missList;
}

/** The first way of a set that has the tag, or `ways` or more. Four are compared at once. */
function findTag(setTags: usize, tag: i32): i32 {
  let way = 0;
  do {
    const matches = i32x4.bitmask(i32x4.eq(v128.load(setTags + 4 * way), i32x4.splat(tag)));
    if (matches != 0) return way + ctz(matches);
    way += 4;
  } while (way < ways);
  return way;
}

function findOldest(setUses: usize): i32 {
  let oldest = 0;
  let oldestUse = load<i32>(setUses);
  for (let way = 1; way < ways; way++) {
    const use = load<i32>(setUses + 4 * way);
    oldest = select(way, oldest, use < oldestUse);
    oldestUse = min(use, oldestUse);
  }
  return oldest;
}

export function lookUpLines(picturePlane: i32, left: i32, top: i32, right: i32, bottom: i32, clock: i32): i32 {
  const firstSegment = left < sets ? 0 : left / sets;
  const firstTag = ((firstSegment << (slotBits + 1)) | picturePlane) << rowBits;
  // The odd multiplier keeps the same place in different pictures and planes out of the same set.
  let rowSet = (left + top * rowSkew + picturePlane * 23) % sets;
  let nextLine = lines;
  let nextMiss = misses;
  for (let y = top; y <= bottom; y++) {
    let tag = firstTag | y;
    let segmentEnd = (firstSegment + 1) * sets;
    for (let x = left, set = rowSet; x <= right; x++, set++, nextLine += 4) {
      if (set == sets) set = 0;
      if (x == segmentEnd) {
        tag += 1 << (slotBits + 1 + rowBits);
        segmentEnd += sets;
      }
      const first = set * ways;
      let way = findTag(tags + 4 * first, tag);
      if (way < ways) {
        store<i32>(nextLine, first + way);
      } else {
        way = findOldest(lastUses + 4 * first);
        store<i32>(tags + 4 * (first + way), tag | load<i32>(stuckByWay + 4 * way));
        store<i32>(nextLine, ~(first + way));
        store<i32>(nextMiss, (y << 16) | x);
        nextMiss += 4;
      }
      store<i32>(lastUses + 4 * (first + way), ++clock);
    }
    for (rowSet += rowSkew; rowSet >= sets;) rowSet -= sets;
  }
  return (<i32>(nextMiss - misses)) >> 2;
}
