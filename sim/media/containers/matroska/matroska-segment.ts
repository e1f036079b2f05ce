import { faultOf, StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import type { TrackEvents } from '../hevc-track.js';
import { CUT_SHORT, DAMAGED, type Element, elementAt, Id } from './matroska-elements.js';

/** All else that RFC 9559 puts in a segment or a cluster, and that holds no picture. */
const PASSED_OVER = [Id.VOID, Id.CRC, 0x114d9b74, 0x1c53bb6b, 0x1941a469, 0x1254c367, 0x5854, 0xa7, 0xab];
const GIVEN = [Id.INFO, Id.TRACKS, Id.CHAPTERS, Id.TIMESTAMP, Id.SIMPLE_BLOCK, Id.BLOCK_GROUP];

/** A CRC, a time stamp, a position and the size of the cluster before may all precede the first block. */
const OPENING_ELEMENTS = 5;

function idBytes(id: number): Buffer {
  return Buffer.from(id.toString(16), 'hex');
}

/** The next segment from `offset` on, past an EBML header and any padding. Other bytes before it get a notice. */
export function nextSegment(file: InputFile, offset: number, events: TrackEvents): Element | undefined {
  while (offset < file.sizeBytes) {
    let element: Element | undefined;
    const fault = faultOf(() => (element = elementAt(file, offset)));
    if (element?.id === Id.SEGMENT) return element;
    if (element && [Id.EBML_HEADER, Id.VOID].includes(element.id) && element.end <= file.sizeBytes) {
      offset = element.end;
      continue;
    }
    if (offset === 0) throw fault ?? new StreamError(CUT_SHORT, offset);
    const next = file.find(idBytes(Id.EBML_HEADER), offset + 1) ?? file.sizeBytes;
    events.onNotice(`skipped ${next - offset} bytes from byte ${offset}, which lie outside any Matroska segment`);
    offset = next;
  }
  return undefined;
}

/** A cluster whose ID is damaged looks like an unknown element, but for the time stamp and the block that open it. */
function opensLikeCluster(file: InputFile, { body, end }: Element): boolean {
  const ids: number[] = [];
  faultOf(() => {
    for (let offset = body; offset < end && ids.length < OPENING_ELEMENTS;) {
      const child = elementAt(file, offset);
      ids.push(child.id);
      offset = child.end;
    }
  });
  return ids.includes(Id.TIMESTAMP) && (ids.includes(Id.SIMPLE_BLOCK) || ids.includes(Id.BLOCK_GROUP));
}

/** Reads the head of an element, which must end by `limit` unless it is a cluster. */
function checkedElementAt(file: InputFile, offset: number, limit: number): Element {
  const element = elementAt(file, offset);
  const { id, end } = element;
  if (id === Id.CLUSTER || id === Id.EBML_HEADER || id === Id.SEGMENT) return element;
  const isKnown = GIVEN.includes(id) || PASSED_OVER.includes(id);
  if (isKnown && end > file.sizeBytes) throw new StreamError(CUT_SHORT, offset);
  if (isKnown || (end <= Math.min(limit, file.sizeBytes) && !opensLikeCluster(file, element))) return element;
  throw new StreamError(DAMAGED, offset);
}

/**
 * What we read of a segment and of its clusters, in order. Unknown elements are skipped (RFC 8794), and after damage it
 * goes on at the next cluster. Returns where the segment ended.
 */
export function* segmentElements(file: InputFile, segment: Element, events: TrackEvents): Generator<Element, number> {
  const segmentEnd = Math.min(file.sizeBytes, segment.end);
  let [offset, clusterEnd] = [segment.body, 0];
  while (offset < segmentEnd) {
    let element: Element;
    try {
      element = checkedElementAt(file, offset, offset < clusterEnd ? clusterEnd : segmentEnd);
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      events.onDamage(error);
      const cluster = file.find(idBytes(Id.CLUSTER), offset + 1, segmentEnd) ?? segmentEnd;
      const header = file.find(idBytes(Id.EBML_HEADER), offset + 1, cluster);
      if (header !== undefined || cluster === segmentEnd) return header ?? segmentEnd;
      offset = cluster;
      continue;
    }
    const { id, body, end } = element;
    // A segment of unknown size ends where the next begins.
    if (id === Id.EBML_HEADER || id === Id.SEGMENT) break;
    if (id === Id.CLUSTER) clusterEnd = end;
    else if (GIVEN.includes(id)) yield element;
    else if (!PASSED_OVER.includes(id))
      events.onNotice(
        `skipped ${end - offset} bytes from byte ${offset}: a Matroska element of unknown ID ${id.toString(16)}`,
      );
    offset = id === Id.CLUSTER ? body : end;
  }
  if ([segment.end, clusterEnd].some((end) => end > offset && end < Infinity))
    events.onDamage(new StreamError(CUT_SHORT, offset));
  return offset;
}
