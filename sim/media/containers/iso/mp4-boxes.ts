import { StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';

const WINDOW_BYTES = 16 * 1024;

/** A box of ISO/IEC 14496-12, by its file offsets. */
export interface Box {
  readonly type: string;
  readonly start: number;
  readonly body: number;
  readonly end: number;
}

/** The boxes from `start` on, up to the first bytes that are no box header. The last may claim to pass `end`. */
export function* boxesIn(file: InputFile, start: number, end: number): Generator<Box> {
  end = Math.min(end, file.sizeBytes);
  while (start + 8 <= end) {
    const header = file.read(start, 16);
    const type = header.toString('latin1', 4, 8);
    const isLarge = header.readUInt32BE(0) === 1 && header.length === 16;
    const size = isLarge ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE(0) || end - start;
    const body = start + (isLarge ? 16 : 8);
    if (start + size < body || !/^[ -~\xa9]{4}$/.test(type)) return;
    yield { type, start, body, end: start + size };
    start += size;
  }
}

/** Every box at this path of types below `parent`. */
export function* findBoxes(file: InputFile, parent: Pick<Box, 'body' | 'end'>, ...path: string[]): Generator<Box> {
  for (const box of boxesIn(file, parent.body, parent.end)) {
    if (box.type === path[0]) yield* path.length === 1 ? [box] : findBoxes(file, box, ...path.slice(1));
  }
}

/** The first of them. */
export function findBox(file: InputFile, parent: Pick<Box, 'body' | 'end'>, ...path: string[]): Box | undefined {
  for (const box of findBoxes(file, parent, ...path)) return box;
  return undefined;
}

/** The child of `parent` at this path, which it must have. */
export function neededBox(file: InputFile, parent: Box, ...path: string[]): Box {
  const box = findBox(file, parent, ...path);
  if (box) return box;
  throw new StreamError(`a ${parent.type} box has no ${path[path.length - 1]} box`, parent.start);
}

/** The handler type of a track's media box, or of a meta box's children. */
export function handlerOf(file: InputFile, parent: Pick<Box, 'body' | 'end'>, ...path: string[]): string | undefined {
  const handler = findBox(file, parent, ...path, 'hdlr');
  return handler && file.read(handler.body + 8, 4).toString('latin1');
}

/** Reads the fields of a box in turn, through a window, so that a table of any length takes the same memory. */
export class BoxReader {
  readonly version: number;
  readonly flags: number;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;
  private position: number;

  constructor(
    private readonly file: InputFile,
    readonly box: Box,
    /** A full box opens with a version and flags. */
    isFull = true,
  ) {
    this.position = box.body;
    this.version = this.unsigned(isFull ? 1 : 0);
    this.flags = this.unsigned(isFull ? 3 : 0);
  }

  /** The boxes that follow the fields read so far. */
  get rest(): Pick<Box, 'body' | 'end'> {
    return { body: this.position, end: this.box.end };
  }

  /** A four-character code. */
  code(): string {
    return String.fromCharCode(...Array.from({ length: 4 }, () => this.unsigned(1)));
  }

  signed(bytes: 4 | 8 = 4): number {
    const high = this.unsigned() | 0;
    return bytes === 4 ? high : high * 2 ** 32 + this.unsigned();
  }

  unsigned(bytes = 4): number {
    if (bytes === 0) return 0;
    if (bytes === 8) return this.unsigned() * 2 ** 32 + this.unsigned();
    const { box, position } = this;
    if (position + bytes > this.windowStart + this.window.length) {
      this.window = this.file.read(position, Math.min(WINDOW_BYTES, box.end - position));
      this.windowStart = position;
      if (this.window.length < bytes) throw new StreamError(`the ${box.type} box is too short`, box.start);
    }
    this.position += bytes;
    return this.window.readUIntBE(position - this.windowStart, bytes);
  }

  skip(bytes: number): this {
    this.position += bytes;
    return this;
  }

  /** Passes the times of creation and change that open a tkhd or an mdhd box. */
  skipDates(): this {
    return this.skip(this.version === 1 ? 16 : 8);
  }
}

/** What is wrong with the top-level boxes, if anything. Bytes after the last count only where a fragment could have been. */
export function framingFault(file: InputFile, isFragmented: boolean): StreamError | undefined {
  let [hasIndex, hasData] = [false, false];
  let last: Box | undefined;
  for (last of boxesIn(file, 0, file.sizeBytes)) {
    hasIndex ||= last.type === 'moov';
    hasData ||= last.type === 'mdat';
  }
  const end = last?.end ?? 0;
  const isComplete = hasIndex && hasData && !isFragmented;
  const isTrailer = isComplete && last?.type !== 'mdat' && last?.type !== 'moov';
  if (last && end > file.sizeBytes && !isTrailer) {
    const lost = hasIndex ? '' : ', and its index (the moov box) is lost';
    const cause = `the file is cut short: its ${last.type} box should end at byte ${end}${lost}`;
    return new StreamError(cause, file.sizeBytes);
  }
  if (end < file.sizeBytes && !isComplete) return new StreamError('an MP4 box is damaged', end);
  if (hasIndex && last?.type !== 'moof') return undefined;
  const cause = hasIndex
    ? 'the file is cut short: its last fragment has no data'
    : 'the file has no index (moov box): it is an unfinished recording, or a segment without its initialisation part';
  return new StreamError(cause, file.sizeBytes);
}
