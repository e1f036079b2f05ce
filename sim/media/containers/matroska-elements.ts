import { StreamError } from '../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../files/input-file.js';
import { bigEndian } from './decoder-record.js';

/** The elements that we read (RFC 9559). */
export const Id = {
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

/** The EBML header, and all that may stand in a segment or a cluster. Anything else there is damage. */
const OUTER_ELEMENTS = new Set([
  ...[Id.SEGMENT, Id.INFO, Id.TRACKS, Id.CLUSTER, Id.TIMESTAMP, Id.SIMPLE_BLOCK, Id.BLOCK_GROUP],
  ...[0x1a45dfa3, 0x114d9b74, 0x1c53bb6b, 0x1941a469, 0x1043a770, 0x1254c367, 0xec, 0xbf, 0x5854, 0xa7, 0xab, 0xaf],
]);
const DAMAGED = 'a Matroska element is damaged';
const CUT_SHORT = 'the file is cut short inside a Matroska element';

/** An element, by its file offsets. */
export interface Element {
  readonly id: number;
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

function elementAt(file: InputFile, offset: number): Element {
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
  return { id: header.readUIntBE(0, idBytes), body, end: isUnknown ? Infinity : body + vintValue(size) };
}

/** What stands in the segment and in its clusters, in order. It throws at the first damage, and never skips any. */
export function* segmentElements(file: InputFile): Generator<Element> {
  let [offset, promisedEnd, segmentEnd] = [0, 0, Infinity];
  while (offset < Math.min(file.sizeBytes, segmentEnd)) {
    const element = elementAt(file, offset);
    const { id, body, end } = element;
    if (!OUTER_ELEMENTS.has(id)) throw new StreamError(DAMAGED, offset);
    const isParent = id === Id.SEGMENT || id === Id.CLUSTER;
    if (!isParent && end > file.sizeBytes) throw new StreamError(CUT_SHORT, offset);
    if (id === Id.SEGMENT) segmentEnd = end;
    if (end < Infinity) promisedEnd = Math.max(promisedEnd, end);
    if (!isParent) yield element;
    offset = isParent ? body : end;
  }
  if (promisedEnd > file.sizeBytes) throw new StreamError(CUT_SHORT, offset);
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
