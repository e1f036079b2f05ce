import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import { StreamError, UnsupportedError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { countOf } from '../../../terminal/notice.js';
import { parseDecoderRecord, readBounded, splitSample } from '../decoder-record.js';
import { endOfBitstream, gridSizeProblem, type HevcTrack, type ImageGrid, type TrackEvents } from '../hevc-track.js';
import { codecName, HEVC, withNotices } from '../track-choice.js';
import { type Item, ItemTable } from './heif-items.js';
import { colourOf, propertyOf, transformNotices } from './heif-properties.js';
import { findBox, handlerOf } from './mp4-boxes.js';
import type { IsoVideo } from './mp4-track.js';

/** Items that hold data about an image, and are none themselves. */
const METADATA_TYPES = ['Exif', 'mime', 'uri ', 'rgan', 'hvtS'];
const MOST_DERIVATIONS = 8;

/** An image by what it is made of: itself, or what an identity derivation stands for; and its coded items. */
interface Parts {
  readonly chain: readonly Item[];
  readonly coded: readonly Item[];
}

/** The images of a HEIF file (ISO/IEC 23008-12), the primary one first. A grid's tiles are not listed apart. */
export function heifImages(file: InputFile): IsoVideo[] {
  const box = findBox(file, { body: 0, end: file.sizeBytes }, 'meta');
  const meta = box && { ...box, body: box.body + 4 };
  if (!meta || handlerOf(file, meta) !== 'pict') return [];
  if (meta.end > file.sizeBytes) throw new StreamError('the file is cut short inside its meta box', file.sizeBytes);
  const table = new ItemTable(file, meta);
  const items = [...table.items.values()].filter(({ type }) => !METADATA_TYPES.includes(type));
  const inputIds = new Set(
    items.flatMap(({ type, references }) => (/grid|iden/.test(type) ? (references.get('dimg') ?? []) : [])),
  );
  const isPrimary = ({ id }: Item): boolean => id === table.primaryId;
  return [...items.filter(isPrimary), ...items.filter((item) => !isPrimary(item) && !inputIds.has(item.id))].map(
    (item) => {
      const parts = partsOf(table, item);
      const other = parts.coded.find(({ type }) => type !== 'hvc1');
      return {
        codec: other ? codecName(other.type) : HEVC,
        label: `item ${item.id}, ${isPrimary(item) ? 'the primary image' : roleOf(file, item)}`,
        isStill: true,
        open: () => openImage(file, table, parts),
      };
    },
  );
}

function roleOf(file: InputFile, item: Item): string {
  if (item.references.has('thmb')) return 'a thumbnail';
  if (!item.references.has('auxl')) return item.isHidden ? 'a hidden image' : 'an image';
  const auxC = propertyOf(item, 'auxC');
  const urn = auxC ? file.read(auxC.body + 4, Math.min(80, auxC.end - auxC.body - 4)).toString('latin1') : '';
  if (/auxid:1\0|alpha/.test(urn)) return 'an alpha plane';
  return /auxid:2\0|depth/.test(urn) ? 'a depth map' : 'an auxiliary image';
}

function partsOf(table: ItemTable, image: Item): Parts {
  const chain = [image];
  for (let last = image; ;) {
    if (last.type !== 'iden' && last.type !== 'grid') return { chain, coded: [last] };
    const inputs = table.inputsOf(last);
    if (inputs.length === 0 || chain.length > MOST_DERIVATIONS)
      throw new StreamError(`item ${image.id} is made from no coded image`, image.byteOffset);
    if (last.type === 'grid') return { chain, coded: inputs };
    chain.push((last = inputs[0]));
  }
}

/** ImageGrid (6.6.2.3). */
function readGrid(table: ItemTable, item: Item, tileCount: number): ImageGrid {
  const { bytes, byteOffset } = table.dataOf(item);
  const sideBytes = bytes[1] & 1 ? 4 : 2;
  if (bytes[0] !== 0 || bytes.length < 4 + 2 * sideBytes) throw new StreamError('the grid is damaged', byteOffset);
  const [rows, columns] = [bytes[2] + 1, bytes[3] + 1];
  const [width, height] = [4, 4 + sideBytes].map((at) => bytes.readUIntBE(at, sideBytes));
  if (rows * columns !== tileCount)
    throw new StreamError(`the grid of ${columns}x${rows} has ${countOf(tileCount, 'tile')}`, byteOffset);
  const problem = gridSizeProblem(width, height);
  if (problem) throw new StreamError(problem, byteOffset);
  return { columns, rows, width, height };
}

function openImage(file: InputFile, table: ItemTable, { chain, coded }: Parts): HevcTrack {
  const last = chain[chain.length - 1];
  const items = [...new Set([...chain, ...coded])];
  return withNotices(
    {
      grid: last.type === 'grid' ? readGrid(table, last, coded.length) : undefined,
      colour: [...chain, coded[0]].map((item) => colourOf(file, item)).find((colour) => colour !== undefined),
      *nalUnits(events) {
        for (const item of coded) yield* nalUnitsOf(file, table, item, events);
      },
    },
    [...new Set(items.flatMap((item) => transformNotices(file, item)))],
  );
}

/** Each coded image is a bitstream of its own (B.2.2). */
function* nalUnitsOf(file: InputFile, table: ItemTable, item: Item, events: TrackEvents): Generator<RawNalUnit> {
  const hvcC = propertyOf(item, 'hvcC');
  if (!hvcC) throw new StreamError(`item ${item.id} has no hvcC property`, item.byteOffset);
  if (item.references.has('pred'))
    throw new UnsupportedError(
      `item ${item.id} is predicted from another image, which is not supported`,
      item.byteOffset,
    );
  const record = parseDecoderRecord('hvcC', readBounded(file, hvcC.body, hvcC.end), hvcC.body);
  const { bytes, byteOffset } = table.dataOf(item);
  yield* record.parameterSets;
  yield* splitSample(bytes, record, byteOffset, events);
  yield endOfBitstream(byteOffset + bytes.length);
}
