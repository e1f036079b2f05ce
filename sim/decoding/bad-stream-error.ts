import type { StreamError } from '../../codec/syntax/stream-error.js';
import { countOf } from '../terminal/notice.js';
import { UserError } from '../user-error.js';

export const KEEP_GOING_ADVICE = '; --keep-going decodes what the damage has spared';

/** A stream that is damaged, or that we do not decode, from some byte on. */
export class BadStreamError extends UserError {
  constructor(
    /** The file, the byte offset and the cause. */
    readonly fault: string,
    /** The pictures that were whole before the fault, all of which have been output. */
    readonly wholePictures: number,
    /** Ends the message. */
    readonly advice = '',
  ) {
    super(`${fault}${wholePictures > 0 ? `; ${countOf(wholePictures, 'whole picture')} came before it` : ''}${advice}`);
  }
}

/** A fault with its place. */
export function describeFault({ byteOffset, message }: StreamError): string {
  return byteOffset === undefined ? message : `byte ${byteOffset}: ${message}`;
}
