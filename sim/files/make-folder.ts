import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../user-error.js';
import { errorCode, withFileErrors } from './file-error.js';

/** A level at a time, since Node's recursive `mkdir` reports a read-only file system or a full disk as a missing folder. */
function makeLevels(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeLevels(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Shards that share a cache may make it at the same moment.
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

/** Makes a folder and those above it, unless they are there. An error calls it `name`. */
export function makeFolder(path: string, name = path): void {
  withFileErrors('write', name, () => {
    makeLevels(path);
    if (!statSync(path).isDirectory()) throw new UserError(`cannot write ${name}: it is a file, not a folder`);
  });
}
