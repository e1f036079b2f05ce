import { randomBytes } from 'node:crypto';
import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning, ownMark, type ProcessMark } from './process-mark.js';

/** A `partial` is output that is not complete, and a `lock` keeps others out of its folder. */
type Kind = 'partial' | 'lock';

/** How long one must lie untouched to count as abandoned, when its writer cannot be asked. */
export const ABANDONED_AFTER_MS: Readonly<Record<Kind, number>> = { partial: 24 * 3600_000, lock: 120_000 };

/** Version 0.1.0 named no writer. */
const NAME = /^\.hevcsim-(?:([\da-f]{8})-([1-9]\d*)-(\d+)-)?[\da-f]{12}\.(partial|lock)$/;

/** A file or folder that a process keeps only while it works. */
export interface HiddenFile {
  readonly path: string;
  readonly kind: Kind;
  readonly writer: ProcessMark | undefined;
}

/** A new name in `folder`. It names this process, so that it can be cleared if the process is killed. */
export function hiddenPath(folder: string, kind: Kind): string {
  const { machine, pid, startTicks } = ownMark();
  return join(folder, `.hevcsim-${machine}-${pid}-${startTicks}-${randomBytes(6).toString('hex')}.${kind}`);
}

export function isPartial(name: string): boolean {
  return NAME.test(name) && name.endsWith('.partial');
}

function hiddenFilesIn(folder: string): HiddenFile[] {
  return readdirSync(folder).flatMap((name) => {
    const match = NAME.exec(name);
    if (!match) return [];
    const [, machine, pid, startTicks, kind] = match;
    const writer = machine ? { machine, pid: Number(pid), startTicks: Number(startTicks) } : undefined;
    return [{ path: join(folder, name), kind: kind as Kind, writer }];
  });
}

function isAbandoned({ path, kind, writer }: HiddenFile): boolean {
  const runs = writer && isRunning(writer);
  if (runs !== undefined) return !runs;
  const touchedMs = lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touchedMs > ABANDONED_AFTER_MS[kind];
}

/** Removes what killed processes left in a folder, and gives what is still in use. */
export function clearAbandoned(folder: string): HiddenFile[] {
  const inUse: HiddenFile[] = [];
  ignoringFaults(() => {
    for (const file of hiddenFilesIn(folder)) {
      if (isAbandoned(file)) ignoringFaults(() => rmSync(file.path, { recursive: true, force: true }));
      else inUse.push(file);
    }
  });
  return inUse;
}

/** A folder that cannot be listed, or another user's file, is no reason to stop a command. */
function ignoringFaults(calls: () => void): void {
  try {
    calls();
  } catch {
    // Whoever may, clears it later.
  }
}
