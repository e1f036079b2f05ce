import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { bigEndian, readBounded } from '../decoder-record.js';

/** The elements that we read (RFC 9559). */
export const Id = {
  EBML_HEADER: 0x1a45dfa3,
  VOID: 0xec,
  CRC: 0xbf,
  SEGMENT: 0x18538067,
  INFO: 0x1549a966,
  TIMESTAMP_SCALE: 0x2ad7b1,
  TRACKS: 0x1654ae6b,
  TRACK_ENTRY: 0xae,
  TRACK_NUMBER: 0xd7,
  TRACK_TYPE: 0x83,
  CODEC_ID: 0x86,
  CODEC_PRIVATE: 0x63a2,
  DEFAULT_DURATION: 0x23e383,
  VIDEO: 0xe0,
  ALPHA_MODE: 0x53c0,
  PROJECTION: 0x7670,
  BLOCK_ADDITION_MAPPING: 0x41e4,
  BLOCK_ADD_ID_TYPE: 0x41e7,
  CHAPTERS: 0x1043a770,
  EDITION_ENTRY: 0x45b9,
  EDITION_FLAG_ORDERED: 0x45dd,
  CONTENT_ENCODINGS: 0x6d80,
  CONTENT_ENCODING: 0x6240,
  CONTENT_ENCODING_SCOPE: 0x5032,
  CONTENT_COMPRESSION: 0x5034,
  CONTENT_COMP_ALGO: 0x4254,
  CONTENT_COMP_SETTINGS: 0x4255,
  CLUSTER: 0x1f43b675,
  TIMESTAMP: 0xe7,
  SIMPLE_BLOCK: 0xa3,
  BLOCK_GROUP: 0xa0,
  BLOCK: 0xa1,
};

export const DAMAGED = 'a Matroska element is damaged';
export const CUT_SHORT = 'the file is cut short inside a Matroska element';

/** An element, by its file offsets. */
export interface Element {
  readonly id: number;
  readonly start: number;
  readonly body: number;
  /** Infinity if unknown, as live recorders write it. */
  readonly end: number;
}

/** The bytes of a variable-length number that starts with this one (RFC 8794, 4.1). */
export function vintLength(firstByte: number): number {
  return Math.clz32(firstByte) - 23;
}

/** The value of a whole variable-length number. */
export function vintValue(field: Uint8Array): number {
  return bigEndian(Uint8Array.of(field[0] & (0xff >> field.length), ...field.subarray(1)));
}

/** Reads the ID and the size of the element at `offset`. */
export function elementAt(file: InputFile, offset: number): Element {
  const header = file.read(offset, 12);
  const idBytes = vintLength(header[0]);
  if (idBytes > 4) throw new StreamError(DAMAGED, offset);
  if (idBytes >= header.length) throw new StreamError(CUT_SHORT, offset);
  const sizeBytes = vintLength(header[idBytes]);
  if (sizeBytes > 8) throw new StreamError(DAMAGED, offset);
  if (idBytes + sizeBytes > header.length) throw new StreamError(CUT_SHORT, offset);
  const size = header.subarray(idBytes, idBytes + sizeBytes);
  const isUnknown = size.every((byte, index) => byte === (index === 0 ? 0x1ff >> sizeBytes : 0xff));
  const body = offset + idBytes + sizeBytes;
  return { id: header.readUIntBE(0, idBytes), start: offset, body, end: isUnknown ? Infinity : body + vintValue(size) };
}

/** The children of `parent` that have this ID. */
export function childrenOf(file: InputFile, parent: Element, id: number): Element[] {
  const found: Element[] = [];
  for (let offset = parent.body; offset < parent.end;) {
    const child = elementAt(file, offset);
    if (child.end > parent.end) throw new StreamError(DAMAGED, offset);
    if (child.id === id) found.push(child);
    offset = child.end;
  }
  return found;
}

/** The value of an element that holds an unsigned number. */
export function numberIn(file: InputFile, { body, end }: Element): number {
  if (end - body > 8) throw new StreamError(DAMAGED, body);
  return bigEndian(file.read(body, end - body));
}

/** The same for a child of `parent`, if there is one. */
export function childNumber(file: InputFile, parent: Element, id: number): number | undefined {
  const child = childrenOf(file, parent, id).at(0);
  return child && numberIn(file, child);
}

/** The bytes of a child of `parent`; none if there is no such child. */
export function childBytes(file: InputFile, parent: Element, id: number): Buffer {
  const { body = 0, end = 0 } = childrenOf(file, parent, id).at(0) ?? {};
  return readBounded(file, body, end);
}
