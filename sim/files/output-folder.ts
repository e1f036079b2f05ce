import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { UserError } from '../user-error.js';
import { withFileErrors } from './file-error.js';
import { clearAbandoned, hiddenPath, isPartial } from './hidden-files.js';
import { refuseInputAsOutput } from './input-guard.js';
import { removeAtExit } from './interrupts.js';
import { makeFolder } from './make-folder.js';
import { openOutputFile, type OutputFile } from './output-file.js';

/** What may become of files that are in the folder already. */
export interface OutputFolderOptions {
  readonly inputs?: readonly string[];
  /** Whether an earlier run of the same command wrote this file (a relative path with `/`). A commit removes those. */
  readonly owns?: (file: string) => boolean;
  /** Accepts a folder that holds other files. They stay, unless a new file has the same name. */
  readonly force?: boolean;
  /** The file that says that the folder is whole. It goes first and comes last, in case a commit is cut short. */
  readonly indexFile?: string;
}

/** A folder whose files appear together, or not at all. Names are relative, and may have subfolders. */
export interface OutputFolder {
  /** The folder's commit commits the file too. */
  openFile(name: string): OutputFile;
  writeFile(name: string, data: Uint8Array | string): void;
  commit(): void;
  /** Does nothing after a commit, so it may stand in a `finally`. */
  abort(): void;
}

/** Opens a folder for results. Until the commit they lie in a hidden folder, and what was there is untouched. */
export function openOutputFolder(path: string, options: OutputFolderOptions = {}): OutputFolder {
  const { inputs = [], owns = () => false, force = false, indexFile } = options;
  const attempt = <T>(calls: () => T): T => withFileErrors('write', path, calls);
  if (path === '' || path === '-') throw new UserError(`the output must be a folder, not "${path}"`);
  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (existing && !existing.isDirectory()) throw new UserError(`cannot write ${path}: it is a file, not a folder`);
  const parent = dirname(resolve(path));
  for (const folder of [parent, path]) clearAbandoned(folder);

  const earlier: string[] = [];
  for (const file of attempt(() => (existing ? listFiles(path) : []))) {
    if (owns(file)) earlier.push(file);
    else if (!force) {
      throw new UserError(
        `cannot write ${path}: it holds other files, such as ${file}; name a new folder or use --force`,
      );
    }
  }
  for (const file of earlier) refuseInputAsOutput(join(path, file), inputs);

  // Staging inside an existing folder keeps the renames on one file system, even at a mount point.
  const staging = hiddenPath(existing ? path : parent, 'partial');
  const discard = removeAtExit(staging);
  attempt(() => mkdirSync(staging));
  const unfinished = new Set<OutputFile>();

  function openFile(name: string): OutputFile {
    refuseInputAsOutput(join(path, name), inputs);
    makeFolder(dirname(join(staging, name)), path);
    const file = openOutputFile(join(staging, name), [], join(path, name));
    unfinished.add(file);
    const finish = (how: 'commit' | 'abort') => (): void => {
      if (unfinished.delete(file)) file[how]();
    };
    return { ...file, commit: finish('commit'), abort: finish('abort') };
  }
  function abort(): void {
    for (const file of unfinished) file.abort();
    unfinished.clear();
    discard();
  }
  return {
    openFile,
    writeFile(name, data) {
      const file = openFile(name);
      file.write(data);
      file.commit();
    },
    commit() {
      try {
        for (const file of unfinished) file.commit();
        attempt(() =>
          existing ? replaceFiles(staging, path, earlier, indexFile) : renameSync(staging, resolve(path)),
        );
      } finally {
        abort();
      }
    },
    abort,
  };
}

function replaceFiles(staging: string, folder: string, earlier: readonly string[], indexFile?: string): void {
  const indexLast = (a: string, b: string): number => Number(a === indexFile) - Number(b === indexFile);
  for (const file of earlier.toSorted(indexLast).reverse()) {
    rmSync(join(folder, file), { force: true });
    for (let parent = posix.dirname(file); parent !== '.'; parent = posix.dirname(parent)) {
      if (readdirSync(join(folder, parent)).length === 0) rmdirSync(join(folder, parent));
    }
  }
  for (const file of listFiles(staging).sort(indexLast)) {
    makeFolder(dirname(join(folder, file)));
    renameSync(join(staging, file), join(folder, file));
  }
}

/** Leaves out what another run is staging. */
function listFiles(root: string, folder = ''): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => !isPartial(entry.name))
    .flatMap((entry) => {
      const name = posix.join(folder, entry.name);
      return entry.isDirectory() ? listFiles(root, name) : [name];
    });
}
