/** The bitstream is damaged, or uses something that we do not decode. */
export class StreamError extends Error {
  /** Where in the file the fault was found; the code that knows the NAL unit's place fills it in. */
  byteOffset: number | undefined;

  constructor(message: string, byteOffset?: number) {
    super(message);
    this.byteOffset = byteOffset;
  }
}

/** The bitstream may be sound, and uses something that we do not decode. */
export class UnsupportedError extends StreamError {}

/** Runs `action`. A StreamError from it that has no place yet gains one, and the name of the structure at fault. */
export function within<T>(structure: string, byteOffset: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StreamError) || error.byteOffset !== undefined) throw error;
    throw new (error instanceof UnsupportedError ? UnsupportedError : StreamError)(
      `${structure}: ${error.message}`,
      byteOffset,
    );
  }
}

/** Runs `action` and returns the StreamError that it throws, for a fault that may turn out not to matter. */
export function faultOf(action: () => void): StreamError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof StreamError) return error;
    throw error;
  }
}
