import { StreamError } from '../stream-error.js';
import { SyntaxIo } from './syntax-io.js';

/** Reads header syntax from bytes that are free of emulation prevention. */
export class BitReader extends SyntaxIo {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {
    super();
  }

  get isByteAligned(): boolean {
    return this.position % 8 === 0;
  }

  bits(count: number): number {
    const end = this.position + count;
    if (end > this.bytes.length * 8) throw new StreamError('it is cut short');
    let value = 0;
    for (let at = this.position; at < end; at++) value = value * 2 + ((this.bytes[at >>> 3] >> (7 - (at & 7))) & 1);
    this.position = end;
    return value;
  }

  protected expGolomb(): number {
    let zeros = 0;
    while (this.bits(1) === 0) {
      if (++zeros > 31) throw new StreamError('an Exp-Golomb code is longer than 32 bits');
    }
    // A shift, since ** gives a boxed float, which would slow every loop that reads a parameter set's field.
    return ((1 << zeros) >>> 0) - 1 + this.bits(zeros);
  }

  /** The bytes that follow, once the reader is byte aligned. */
  remainingBytes(): Uint8Array {
    return this.bytes.subarray(this.position >>> 3);
  }
}
