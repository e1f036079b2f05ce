import { wideTextDecoder, type PieceDecoder } from '../../config/text-encoding.js';
import type { InputFile } from '../../files/input-file.js';
import { UserError } from '../../user-error.js';
import type { FieldEntry, PortShape } from '../../verification/format/manifest.js';
import { PADDING_FIELD, TAG_FIELD } from '../../verification/format/record-text.js';

const LONGEST_LINE = 1 << 24;

/** A text file, or what stands in for one. */
export type TextSource = Pick<InputFile, 'name' | 'chunks'>;

/** The lines of a text in single bytes, UTF-16 or UTF-32, with any line ends. */
export function* linesOf(file: TextSource): Generator<string, undefined> {
  let rest = '';
  let decode: PieceDecoder | undefined;
  for (const chunk of file.chunks()) {
    decode ??= wideTextDecoder(chunk) ?? ((bytes): string => bytes.toString('latin1'));
    const text = rest + decode(chunk);
    // A CR at the end of a chunk waits, since its LF may follow.
    const lines = text.split(text.includes('\r') ? /\r?\r?\n|\r(?!\r?$)/ : '\n');
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) throw new UserError(`${file.name} is not text: it has a line of over 16 MiB`);
    yield* lines;
  }
  if (rest !== '') yield rest;
}

function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, '?')}${text.length > 40 ? '...' : ''}"`;
}

function shownJson(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  return value === undefined ? 'nothing' : quoted(JSON.stringify(value)).slice(1, -1);
}

/**
 * Reads a bench's dump: hex as `$readmemh` takes it, or JSON Lines. Each record comes as the port's number of
 * lower-case digits, among which may be x and z.
 */
export class DumpReader {
  /** The line of the record last given, from 1. */
  line = 0;
  private records = 0;
  private inComment = false;
  private readonly digits: number;

  constructor(
    private readonly file: TextSource,
    private readonly shape: PortShape,
  ) {
    this.digits = shape.width / 4;
  }

  *[Symbol.iterator](): Generator<string, undefined> {
    const plain = new RegExp(`^[0-9a-f]{${this.digits}}$`);
    for (const text of linesOf(this.file)) {
      this.line++;
      if (!this.inComment && plain.test(text)) {
        this.records++;
        yield text;
        continue;
      }
      // Dumps that were joined have a byte-order mark each, and some Windows tools end a file with Ctrl-Z.
      const bare = text.replace(/^(\xef\xbb\xbf)+|\cZ$/g, '').trim();
      if (!this.inComment && bare.startsWith('['))
        throw this.fault('a JSON array starts here; write one object a line');
      const isJson = !this.inComment && bare.startsWith('{');
      for (const word of isJson ? [bare] : (this.withoutComments(bare).match(/\S+/g) ?? [])) {
        if (word.startsWith('@')) {
          this.checkAddress(word);
          continue;
        }
        this.records++;
        yield isJson ? this.fromJson(word) : this.fromHex(word);
      }
    }
    if (this.inComment) throw this.fault('a /* comment is not closed');
  }

  private fault(cause: string): UserError {
    return new UserError(`${this.file.name}: line ${this.line}: ${cause}`);
  }

  private withoutComments(text: string): string {
    const opened = this.inComment ? `/*${text}` : text;
    this.inComment = false;
    return opened.replace(/\/\/.*|\/\*.*?(\*\/|$)/gs, (_, close?: string) => {
      this.inComment = close === '';
      return ' ';
    });
  }

  private checkAddress(word: string): void {
    if (/^@[0-9a-f]+$/i.test(word) && parseInt(word.slice(1), 16) === this.records) return;
    throw this.fault(`the address ${quoted(word)} is not that of the next record, @${this.records.toString(16)}`);
  }

  /** A short word grows as a Verilog literal does: with zeros, or with its first digit if that is x or z. */
  private fromHex(word: string): string {
    if (!/^[0-9a-fxz][0-9a-fxz_]*$/i.test(word)) throw this.fault(`${quoted(word)} is not a hexadecimal record`);
    const all = word.replaceAll('_', '').toLowerCase();
    // A record that starts with the digits 0 and x has the full length; a longer or shorter one has a prefix.
    const digits = all.length !== this.digits && /^0x[0-9a-f]+$/.test(all) ? all.slice(2) : all;
    if (/[^0]/.test(digits.slice(0, -this.digits)))
      throw this.fault(`${quoted(word)} has ${digits.length} digits, and a record has ${this.digits}`);
    return digits.slice(-this.digits).padStart(this.digits, /^[xz]/.test(digits) ? digits[0] : '0');
  }

  private fromJson(text: string): string {
    let values: Record<string, unknown>;
    try {
      values = JSON.parse(text) as typeof values;
    } catch {
      throw this.fault(`${quoted(text)} is not a line of JSON`);
    }
    const { layouts } = this.shape;
    const layout = layouts.find((_, tag) => layouts.length === 1 || tag === values[TAG_FIELD]);
    if (!layout) throw this.fault(`"${TAG_FIELD}" must be a number from 0 to ${layouts.length - 1}`);
    return layout.fields.map((field) => this.fieldDigits(field, values[field.name])).join('');
  }

  private fieldDigits({ name, width, signed, count }: FieldEntry, given: unknown): string {
    if (name === PADDING_FIELD) return '0'.repeat(count);
    const elements: unknown = count === 1 ? [given] : given;
    if (!Array.isArray(elements) || elements.length !== count)
      throw this.fault(`"${name}" must be a list of ${count} numbers`);
    const lowest = signed ? -(2 ** (width - 1)) : 0;
    const highest = lowest + 2 ** width - 1;
    const digits = elements.map((value: unknown) => {
      if (typeof value === 'string' && /^[xz]+$/i.test(value)) return value[0].toLowerCase().repeat(width / 4);
      if (typeof value !== 'number' || !Number.isInteger(value) || value < lowest || value > highest)
        throw this.fault(`"${name}" must hold whole numbers from ${lowest} to ${highest}, not ${shownJson(value)}`);
      return (value < 0 ? value + 2 ** width : value).toString(16).padStart(width / 4, '0');
    });
    return digits.reverse().join('');
  }
}
