import { createHash, randomUUID } from 'node:crypto';
import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { UserError } from '../user-error.js';
import { fileError, withFileErrors } from './file-error.js';
import { writeFully } from './write-fully.js';

const CHUNK_BYTES = 1 << 18;
/** The name of the file `-`. */
export const STANDARD_INPUT = 'standard input';

/** An open input that can be read at any offset, any number of times. */
export class InputFile {
  readonly sizeBytes: number;
  private closed = false;

  constructor(
    /** What messages call it. */
    readonly name: string,
    private readonly descriptor: number,
  ) {
    this.sizeBytes = fstatSync(descriptor).size;
  }

  /** A new buffer with these bytes; a shorter one at the end of the file. */
  read(offset: number, length: number): Buffer {
    if (this.closed) throw new Error(`${this.name} is closed`);
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.sizeBytes - offset)));
    for (let done = 0; done < bytes.length;) {
      const count = withFileErrors('read', this.name, () =>
        readSync(this.descriptor, bytes, done, bytes.length - done, offset + done),
      );
      if (count === 0) throw new UserError(`cannot read ${this.name}: it became shorter while it was being read`);
      done += count;
    }
    return bytes;
  }

  /** The whole file, a new buffer at a time. */
  *chunks(): Generator<Buffer> {
    for (let offset = 0; offset < this.sizeBytes; offset += CHUNK_BYTES) yield this.read(offset, CHUNK_BYTES);
  }

  /** Where these bytes first stand, from `offset` on and starting before `limit`. */
  find(wanted: Uint8Array, offset: number, limit = this.sizeBytes): number | undefined {
    for (; offset < limit; offset += CHUNK_BYTES) {
      const found = this.read(offset, Math.min(CHUNK_BYTES, limit - offset) + wanted.length - 1).indexOf(wanted);
      if (found >= 0) return offset + found;
    }
    return undefined;
  }

  sha256(): string {
    const hash = createHash('sha256');
    for (const chunk of this.chunks()) hash.update(chunk);
    return hash.digest('hex');
  }

  close(): void {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }
}

/** Opens a file, a pipe, or `-` for standard input. An empty one is an error. */
export async function openInputFile(path: string): Promise<InputFile> {
  const file = path === '-' ? await spoolStandardInput() : await openPath(path);
  if (file.sizeBytes > 0) return file;
  file.close();
  throw new UserError(`${file.name} is empty`);
}

async function spoolStandardInput(): Promise<InputFile> {
  if (isatty(0)) throw new UserError('"-" reads standard input, but nothing is piped in');
  return spool(STANDARD_INPUT, () => process.stdin);
}

async function openPath(path: string): Promise<InputFile> {
  const stats = withFileErrors('read', path, () => statSync(path));
  if (stats.isDirectory()) throw new UserError(`cannot read ${path}: it is a folder`);
  if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new UserError(`cannot read ${path}: it is a device`);
  if (!stats.isFile()) return spool(path, () => (path === '/dev/stdin' ? process.stdin : createReadStream(path)));
  return openRegularFile(path);
}

/** Opens a file that is known not to be a pipe. */
export function openRegularFile(path: string): InputFile {
  return withFileErrors('read', path, () => new InputFile(path, openSync(path, 'r')));
}

function spool(name: string, openPipe: () => AsyncIterable<Buffer>): Promise<InputFile> {
  return temporaryInputFile(name, async (write) => {
    try {
      for await (const chunk of openPipe()) write(chunk);
    } catch (error) {
      throw fileError('read', name, error);
    }
  });
}

/** A file of whatever `fill` writes. It loses its name as soon as it is open, so it goes with the process, however that ends. */
export async function temporaryInputFile(
  name: string,
  fill: (write: (bytes: Uint8Array) => void) => Promise<void>,
): Promise<InputFile> {
  const path = join(tmpdir(), `hevcsim-${randomUUID()}`);
  const copyName = `a temporary copy of ${name} in ${tmpdir()}`;
  const descriptor = withFileErrors('write', copyName, () => openSync(path, 'wx+', 0o600));
  try {
    unlinkSync(path);
    await fill((bytes) => withFileErrors('write', copyName, () => writeFully(descriptor, bytes)));
    return new InputFile(name, descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
