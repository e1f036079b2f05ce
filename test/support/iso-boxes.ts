import { isSliceSegment, NalType } from '../../codec/syntax/nal-unit.js';

export const hex = (text: string) => Buffer.from(text, 'hex');

const numbers = (bytes: number, values: number[]) =>
  hex(
    values
      .map((value) =>
        BigInt.asUintN(8 * bytes, BigInt(value))
          .toString(16)
          .padStart(2 * bytes, '0'),
      )
      .join(''),
  );
export const words = (...values: number[]) => numbers(4, values);
export const shorts = (...values: number[]) => numbers(2, values);

export const box = (type: string, ...parts: Uint8Array[]) => {
  const body = Buffer.concat(parts);
  return Buffer.concat([words(body.length + 8), Buffer.from(type), body]);
};

export const handler = (type: string) => box('hdlr', words(0, 0), Buffer.from(type), Buffer.alloc(13));

/** The decoder record of a stream's parameter sets. */
export function recordOf(units: Uint8Array[]) {
  const sets = units.filter((unit) => unit[0] >> 1 >= NalType.VPS && unit[0] >> 1 <= NalType.PPS).slice(0, 3);
  const arrays = sets.map((set) => Buffer.concat([Uint8Array.of(set[0] >> 1), shorts(1, set.length), set]));
  return Buffer.concat([Buffer.alloc(21, 1), Uint8Array.of(3, sets.length), ...arrays]);
}

/** The slices and picture hashes among these units, each behind its length. */
export const sampleOf = (units: Uint8Array[]) =>
  Buffer.concat(
    units
      .filter((unit) => isSliceSegment(unit[0] >> 1) || unit[0] >> 1 === NalType.SUFFIX_SEI)
      .flatMap((unit) => [words(unit.length), unit]),
  );

export interface HeifItem {
  type: string;
  data: Buffer;
  /** All are marked as essential. */
  properties?: Buffer[];
  references?: Record<string, number[]>;
  /** In the idat box, and not in the mdat box. */
  isInMeta?: boolean;
}

export const codedItem = (units: Uint8Array[], ...properties: Buffer[]): HeifItem => ({
  type: 'hvc1',
  data: sampleOf(units),
  properties: [box('hvcC', recordOf(units)), ...properties],
});

export const gridItem = (
  columns: number,
  rows: number,
  width: number,
  height: number,
  tileIds: number[],
): HeifItem => ({
  type: 'grid',
  data: Buffer.concat([Uint8Array.of(0, 0, rows - 1, columns - 1), shorts(width, height)]),
  references: { dimg: tileIds },
  isInMeta: true,
});

/** A HEIF file whose items count from 1, with the first as the primary one. Each item's data is in two extents. */
export function heifFile(items: HeifItem[], wide = false) {
  const ids = wide ? words : shorts;
  const version = (narrow: number) => words((narrow + Number(wide)) << 24);
  const held = (isInMeta: boolean) => items.filter((item) => (item.isInMeta ?? false) === isInMeta);
  const fileType = box('ftyp', Buffer.from('heic'), words(0), Buffer.from('mif1heic'));
  const locations = items.map((item, index) => {
    const neighbours = held(item.isInMeta ?? false);
    const start = neighbours.slice(0, neighbours.indexOf(item)).reduce((sum, { data }) => sum + data.length, 0);
    const base = words(item.isInMeta ? 0 : fileType.length + 8);
    return Buffer.concat([
      ids(index + 1),
      shorts(Number(item.isInMeta ?? 0), 0),
      base,
      shorts(2),
      words(start, 1, start + 1, item.data.length - 1),
    ]);
  });
  let propertyCount = 0;
  const links = items.map(({ properties = [] }, index) =>
    Buffer.concat([
      ids(index + 1),
      Uint8Array.of(properties.length),
      ...properties.map(() => (wide ? shorts(0x8000 + ++propertyCount) : Uint8Array.of(0x80 + ++propertyCount))),
    ]),
  );
  const references = items.flatMap(({ references = {} }, index) =>
    Object.entries(references).map(([type, to]) => box(type, ids(index + 1), shorts(to.length), ids(...to))),
  );
  const infos = items.map(({ type }, index) =>
    box('infe', version(2), ids(index + 1), shorts(0), Buffer.from(`${type}\0`)),
  );
  const meta = box(
    'meta',
    words(0),
    handler('pict'),
    box('pitm', version(0), ids(1)),
    box('iinf', version(0), ids(items.length), ...infos),
    box('iloc', version(1), hex('4440'), ids(items.length), ...locations),
    box('iref', version(0), ...references),
    box(
      'iprp',
      box('ipco', ...items.flatMap(({ properties = [] }) => properties)),
      box('ipma', words(wide ? 0x1000001 : 0, items.length), ...links),
    ),
    box('idat', ...held(true).map(({ data }) => data)),
  );
  return Buffer.concat([fileType, box('mdat', ...held(false).map(({ data }) => data)), meta]);
}
