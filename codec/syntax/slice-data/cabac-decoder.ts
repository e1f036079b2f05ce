import { StreamError } from '../stream-error.js';
import { LPS_RANGE, NEXT_CONTEXT } from '../tables/cabac.js';

// V8 folds a module's own constants into hot code, but not imported ones.
const lpsRange = LPS_RANGE;
const nextContext = NEXT_CONTEXT;

const DATA_ENDS = 'the slice data ends too early';

/** The arithmetic decoding engine (9.3.4.3). */
export class CabacDecoder {
  /** Bins decoded since the owner last cleared these. Terminating bins count as context bins. */
  contextBins = 0;
  bypassBins = 0;

  private data: Uint8Array = new Uint8Array(0);
  private nextByte = 0;
  private range = 0;
  /** ivlOffset, followed by `spareBits` bits that were read ahead. */
  private value = 0;
  private spareBits = 0;

  constructor(private readonly contexts: Uint8Array) {}

  /** Bits of the segment's data that the standard's decoder would have read by now. */
  get bitPosition(): number {
    return 8 * this.nextByte - this.spareBits;
  }

  /** Turns to the data of a new slice segment. */
  open(data: Uint8Array): void {
    this.data = data;
    this.nextByte = 0;
    this.restart();
  }

  /** Initializes the engine at the next whole byte (9.3.2.5). */
  restart(): void {
    this.range = 510;
    this.value = 0;
    this.spareBits = -9;
    this.refill();
    if (this.value >> this.spareBits >= 510) throw new StreamError('the arithmetic code starts with an illegal value');
  }

  decodeBin(context: number): number {
    const variable = this.contexts[context];
    const lps = lpsRange[((variable >> 1) << 2) | ((this.range >> 6) & 3)];
    let range = this.range - lps;
    let bin = variable & 1;
    const scaledRange = range << this.spareBits;
    if (this.value >= scaledRange) {
      this.value -= scaledRange;
      range = lps;
      bin ^= 1;
    }
    this.contexts[context] = nextContext[(variable << 1) | bin];
    const shift = Math.clz32(range) - 23;
    this.range = range << shift;
    this.contextBins++;
    if ((this.spareBits -= shift) < 0) this.refill();
    return bin;
  }

  decodeBypass(): number {
    this.bypassBins++;
    if (--this.spareBits < 0) this.refill();
    const scaledRange = this.range << this.spareBits;
    const bin = (scaledRange - 1 - this.value) >>> 31;
    this.value -= scaledRange & -bin;
    return bin;
  }

  /** `count` bypass bins, the first as the most significant bit. */
  decodeBypassBits(count: number): number {
    let bits = 0;
    for (let i = 0; i < count; i++) bits = (bits << 1) | this.decodeBypass();
    return bits;
  }

  /** A truncated unary value in bypass bins. */
  decodeBypassUnary(max: number): number {
    let value = 0;
    while (value < max && this.decodeBypass() === 1) value++;
    return value;
  }

  /** A k-th order Exp-Golomb value (9.3.3.5). No legal value needs more than 16 bits. */
  decodeExpGolomb(order: number): number {
    const prefix = this.decodeBypassUnary(17);
    if (prefix + order > 16) throw new StreamError('an Exp-Golomb code in the slice data is too long');
    return (((1 << prefix) - 1) << order) + this.decodeBypassBits(prefix + order);
  }

  /** A terminating bin. After a 1 the engine has passed the alignment bits, and needs `restart` or `open`. */
  decodeTerminate(): boolean {
    this.contextBins++;
    this.range -= 2;
    if (this.value >= this.range << this.spareBits) {
      this.passAlignment();
      return true;
    }
    if (this.range < 256) {
      this.range <<= 1;
      if (--this.spareBits < 0) this.refill();
    }
    return false;
  }

  /** Reads PCM samples, which lie outside the arithmetic code and always fill whole bytes. */
  readRawSamples(target: Int16Array, first: number, count: number, bitDepth: number): void {
    if (this.nextByte + ((count * bitDepth) >> 3) > this.data.length) throw new StreamError(DATA_ENDS);
    let bits = 0;
    let bitCount = 0;
    for (let i = 0; i < count; i++) {
      for (; bitCount < bitDepth; bitCount += 8) bits = (bits << 8) | this.data[this.nextByte++];
      bitCount -= bitDepth;
      target[first + i] = bits >> bitCount;
      bits &= (1 << bitCount) - 1;
    }
  }

  /** Fails if the bins so far needed bits from past the end of the data. */
  checkInsideData(): void {
    if (this.bitPosition > 8 * this.data.length) throw new StreamError(DATA_ENDS);
  }

  /** The bytes after the last terminating bin, less any cabac_zero_words at their end. */
  strayByteCount(): number {
    let end = this.data.length;
    while (end > this.nextByte && this.data[end - 1] === 0) end--;
    return end - this.nextByte;
  }

  /** The last bit that the engine read is a 1, and zeros fill its byte. */
  private passAlignment(): void {
    this.checkInsideData();
    const lastBit = this.bitPosition - 1;
    if (((this.data[lastBit >> 3] << (lastBit & 7)) & 0xff) !== 0x80) {
      throw new StreamError('the arithmetic code ends with wrong trailing bits');
    }
    this.nextByte = (lastBit >> 3) + 1;
    this.spareBits = 0;
  }

  private refill(): void {
    const { data, nextByte } = this;
    if (nextByte >= data.length) throw new StreamError(DATA_ENDS);
    this.value = (this.value << 16) | (data[nextByte] << 8) | (nextByte + 1 < data.length ? data[nextByte + 1] : 0);
    this.nextByte = nextByte + 2;
    this.spareBits += 16;
  }
}
