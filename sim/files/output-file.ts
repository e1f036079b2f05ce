import { accessSync, closeSync, constants, fchmodSync, openSync, realpathSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../user-error.js';
import { fileError, withFileErrors } from './file-error.js';
import { clearAbandoned, hiddenPath } from './hidden-files.js';
import { refuseInputAsOutput } from './input-guard.js';
import { isWritingIn, removeAtExit } from './interrupts.js';
import { writeFully } from './write-fully.js';

/** A file that appears under its name whole, or not at all. A failed call aborts it and throws a UserError. */
export interface OutputFile {
  /** Unbuffered: pass large pieces. */
  write(data: Uint8Array | string): void;
  /** Gives up the file descriptor early, for a caller that holds many files until one commit. */
  close(): void;
  commit(): void;
  /** Does nothing after a commit, so it may stand in a `finally`. */
  abort(): void;
}

interface Destination {
  readonly descriptor: number;
  readonly publish?: () => void;
  readonly discard?: () => void;
}

const STANDARD_OUTPUT = 1;

/** Opens `path` for writing, unless it is one of `inputs`. `-`, devices and pipes are written directly. */
export function openOutputFile(
  path: string,
  inputs: readonly string[] = [],
  name = path === '-' ? 'standard output' : path,
): OutputFile {
  refuseInputAsOutput(path, inputs);
  const { descriptor, publish, discard } = withFileErrors('write', name, () => openDestination(path));
  let open = true;

  function close(): void {
    if (!open) return;
    open = false;
    if (descriptor !== STANDARD_OUTPUT) closeSync(descriptor);
  }
  function abort(): void {
    try {
      close();
    } catch {
      // Whatever was lost is being thrown away.
    }
    discard?.();
  }
  function orAbort(calls: () => void): void {
    try {
      calls();
    } catch (error) {
      abort();
      throw fileError('write', name, error);
    }
  }
  return {
    write(data) {
      if (!open) throw new Error(`${name} is closed`);
      orAbort(() => writeFully(descriptor, typeof data === 'string' ? Buffer.from(data) : data));
    },
    close: () => orAbort(close),
    commit() {
      orAbort(() => {
        close();
        publish?.();
      });
      discard?.();
    },
    abort,
  };
}

/** Writes a whole file in the same safe way. */
export function writeOutputFile(path: string, data: Uint8Array | string, inputs: readonly string[] = []): void {
  const file = openOutputFile(path, inputs);
  file.write(data);
  file.commit();
}

function openDestination(path: string): Destination {
  if (path === '-' || path === '/dev/stdout') return { descriptor: STANDARD_OUTPUT };
  if (path === '') throw new UserError('the name of the output file is empty');
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return { descriptor: openSync(path, 'w') };
  if (path.endsWith('/')) throw new UserError(`cannot write ${path}: it names a folder`);

  // A rename would replace a symbolic link itself, and would pass over a file's write protection.
  const target = existing ? realpathSync(path) : path;
  if (existing) accessSync(target, constants.W_OK);
  const partial = hiddenPath(dirname(target), 'partial');
  // Once for a series of pictures, which would otherwise list its folder for each.
  if (!isWritingIn(dirname(partial))) clearAbandoned(dirname(partial));
  const discard = removeAtExit(partial);
  const descriptor = openSync(partial, 'wx');
  if (existing) fchmodSync(descriptor, existing.mode & 0o777);
  return { descriptor, publish: () => renameSync(partial, target), discard };
}
