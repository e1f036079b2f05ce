import { MAX_NAL_UNIT_BYTES } from '../../../../codec/syntax/annex-b.js';
import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { type Box, boxesIn, BoxReader, findBox, findBoxes, neededBox } from './mp4-boxes.js';

/** How an item's extents are addressed (ISO/IEC 14496-12, 8.11.3). */
const Construction = { FILE: 0, ITEM_DATA: 1 };
/** Far more than a real file has of items, properties, extents or references, in all. */
const MOST_ENTRIES = 2 ** 20;

/** An entry of a meta box: an image, or data about one. */
export interface Item {
  readonly id: number;
  readonly type: string;
  readonly isHidden: boolean;
  readonly isProtected: boolean;
  /** Where it is declared. */
  readonly byteOffset: number;
  /** By the type of reference, the items that it refers to. */
  readonly references: Map<string, number[]>;
  readonly properties: (Box & { readonly isEssential: boolean })[];
  /** Absent if its data is not in this file, or is cut from another item's. */
  extents?: { readonly start: number; readonly length: number }[];
}

/** The items of a file's meta box (8.11), with their properties (ISO/IEC 23008-12, 9.3). */
export class ItemTable {
  readonly items = new Map<number, Item>();
  readonly primaryId: number | undefined;
  private entriesLeft = MOST_ENTRIES;

  constructor(
    private readonly file: InputFile,
    private readonly meta: Box,
  ) {
    const pitm = this.reader('pitm');
    this.primaryId = pitm?.unsigned(pitm.version === 0 ? 2 : 4);
    this.readInfos();
    this.readLocations();
    this.readReferences();
    this.readProperties();
  }

  /** An item's data, and where it starts. */
  dataOf({ id, extents, isProtected, byteOffset }: Item): { bytes: Buffer; byteOffset: number } {
    const { file } = this;
    if (isProtected) throw new StreamError(`item ${id} is encrypted`, byteOffset);
    if (!extents?.length) throw new StreamError(`the file does not hold the data of item ${id}`, byteOffset);
    if (extents.some(({ start, length }) => length < 0 || start + length > file.sizeBytes))
      throw new StreamError(`the file is cut short: item ${id} lies past its end`, file.sizeBytes);
    if (extents.reduce((sum, { length }) => sum + length, 0) > MAX_NAL_UNIT_BYTES)
      throw new StreamError(`item ${id} is longer than the limit of ${MAX_NAL_UNIT_BYTES} bytes`, byteOffset);
    const bytes = Buffer.concat(extents.map(({ start, length }) => file.read(start, length)));
    return { bytes, byteOffset: extents[0].start };
  }

  /** The items that a derived image is made of. */
  inputsOf({ id, references, byteOffset }: Item): Item[] {
    return (references.get('dimg') ?? []).map((inputId) => {
      const input = this.items.get(inputId);
      if (input) return input;
      throw new StreamError(`item ${id} is made from item ${inputId}, which the file does not have`, byteOffset);
    });
  }

  private reader(type: string): BoxReader | undefined {
    const box = findBox(this.file, this.meta, type);
    return box && new BoxReader(this.file, box);
  }

  /** Reads a count. Fields may be of no length, so the size of a box does not bound it. */
  private count(reader: BoxReader, bytes: number): number {
    const count = reader.unsigned(bytes);
    this.entriesLeft -= count;
    if (this.entriesLeft >= 0) return count;
    throw new StreamError(`the ${reader.box.type} box is past the limit of ${MOST_ENTRIES} entries`, reader.box.start);
  }

  private readInfos(): void {
    const iinf = new BoxReader(this.file, neededBox(this.file, this.meta, 'iinf'));
    for (const box of findBoxes(this.file, iinf.skip(iinf.version === 0 ? 2 : 4).rest, 'infe')) {
      const infe = new BoxReader(this.file, box);
      // Earlier versions have no type, and so hold no image.
      if (infe.version < 2) continue;
      const id = infe.unsigned(infe.version === 2 ? 2 : 4);
      const isProtected = infe.unsigned(2) !== 0;
      const isHidden = (infe.flags & 1) === 1;
      this.items.set(id, {
        id,
        type: infe.code(),
        isHidden,
        isProtected,
        byteOffset: box.start,
        references: new Map(),
        properties: [],
      });
    }
  }

  private readLocations(): void {
    const iloc = this.reader('iloc');
    if (!iloc) return;
    const idat = findBox(this.file, this.meta, 'idat');
    const fields = iloc.unsigned(2);
    const [offsetBytes, lengthBytes, baseBytes, indexBytes] = [12, 8, 4, 0].map((shift) =>
      shift === 0 && iloc.version === 0 ? 0 : (fields >> shift) & 15,
    );
    if (![offsetBytes, lengthBytes, baseBytes, indexBytes].every((bytes) => [0, 4, 8].includes(bytes)))
      throw new StreamError('the iloc box is damaged', iloc.box.start);
    const idBytes = iloc.version < 2 ? 2 : 4;
    for (let left = this.count(iloc, idBytes); left > 0; left--) {
      const item = this.items.get(iloc.unsigned(idBytes));
      const construction = iloc.version === 0 ? Construction.FILE : iloc.unsigned(2) & 15;
      const isInThisFile = iloc.unsigned(2) === 0;
      const whole =
        construction === Construction.FILE && isInThisFile ? { body: 0, end: this.file.sizeBytes } : undefined;
      const source = construction === Construction.ITEM_DATA ? idat : whole;
      const base = (source?.body ?? 0) + iloc.unsigned(baseBytes);
      const extents = Array.from({ length: this.count(iloc, 2) }, () => {
        const start = base + iloc.skip(indexBytes).unsigned(offsetBytes);
        // A length of 0 stands for all that is left.
        return { start, length: iloc.unsigned(lengthBytes) || (source?.end ?? 0) - start };
      });
      if (item && source) item.extents = extents;
    }
  }

  private readReferences(): void {
    const iref = this.reader('iref');
    if (!iref) return;
    const idBytes = iref.version === 0 ? 2 : 4;
    for (const box of boxesIn(this.file, iref.rest.body, iref.box.end)) {
      const reference = new BoxReader(this.file, box, false);
      const { references } = this.items.get(reference.unsigned(idBytes)) ?? {};
      const ids = Array.from({ length: this.count(reference, 2) }, () => reference.unsigned(idBytes));
      references?.set(box.type, [...(references.get(box.type) ?? []), ...ids]);
    }
  }

  private readProperties(): void {
    const ipco = findBox(this.file, this.meta, 'iprp', 'ipco');
    const properties = ipco ? [...boxesIn(this.file, ipco.body, ipco.end)] : [];
    for (const box of findBoxes(this.file, this.meta, 'iprp', 'ipma')) {
      const ipma = new BoxReader(this.file, box);
      const indexBits = ipma.flags & 1 ? 15 : 7;
      for (let left = this.count(ipma, 4); left > 0; left--) {
        const item = this.items.get(ipma.unsigned(ipma.version === 0 ? 2 : 4));
        for (let links = this.count(ipma, 1); links > 0; links--) {
          const link = ipma.unsigned((indexBits + 1) / 8);
          // Properties count from 1, and 0 stands for none.
          const index = link % 2 ** indexBits;
          if (index > properties.length)
            throw new StreamError(`the ipma box names property ${index} of ${properties.length}`, box.start);
          if (index > 0) item?.properties.push({ ...properties[index - 1], isEssential: link >> indexBits === 1 });
        }
      }
    }
  }
}
