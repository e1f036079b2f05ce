/** Decodes a text piece by piece. A character may straddle two pieces. */
export type PieceDecoder = (bytes: Buffer) => string;

function utf32Decoder(isLittleEndian: boolean): PieceDecoder {
  let rest = Buffer.alloc(0);
  return (piece) => {
    const bytes = Buffer.concat([rest, piece]);
    rest = bytes.subarray(bytes.length & ~3);
    return Array.from({ length: bytes.length >> 2 }, (_, index) => {
      const code = isLittleEndian ? bytes.readUInt32LE(4 * index) : bytes.readUInt32BE(4 * index);
      return code > 0x10ffff ? '\0' : String.fromCodePoint(code);
    }).join('');
  };
}

/**
 * A decoder for a text in UTF-16 or UTF-32, known by its byte-order mark or by the zeros of a first ASCII character
 * (YAML 1.2, 5.2). Undefined for a text of single bytes.
 */
export function wideTextDecoder(start: Buffer): PieceDecoder | undefined {
  const head = start.toString('hex', 0, 4);
  if (/^(fffe|..00)0000/.test(head)) return utf32Decoder(true);
  if (/^0000(feff|00..)/.test(head)) return utf32Decoder(false);
  if (!/^(feff|00|fffe|..00)/.test(head)) return undefined;
  const decoder = new TextDecoder(/^(feff|00)/.test(head) ? 'utf-16be' : 'utf-16le');
  return (bytes) => decoder.decode(bytes, { stream: true });
}
