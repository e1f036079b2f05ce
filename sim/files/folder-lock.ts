import { writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { withFileErrors } from './file-error.js';
import { ABANDONED_AFTER_MS, clearAbandoned, hiddenPath } from './hidden-files.js';
import { removeAtExit } from './interrupts.js';
import { ownMark, type ProcessMark } from './process-mark.js';

const ATTEMPTS = 6;
const LONGEST_PAUSE_MS = 50;

/** The function that lets the folder go, or in words who has it. */
export type LockResult = { readonly release: () => void } | { readonly holder: string };

function holderText(writer: ProcessMark | undefined): string {
  if (writer?.machine === ownMark().machine) return `process ${writer.pid}`;
  return `on another machine; if it was killed, its lock lapses within ${ABANDONED_AFTER_MS.lock / 60_000} minutes`;
}

/**
 * Takes a folder for one job. Each contender leaves a file of its own and then looks for the others', so no two can
 * both win, and a dead one's file is removed with no race for its name. Two that see each other step back and retry.
 */
export async function lockFolder(folder: string): Promise<LockResult> {
  for (let attempt = 1; ; attempt++) {
    const path = hiddenPath(folder, 'lock');
    const release = removeAtExit(path);
    withFileErrors('write', folder, () => writeFileSync(path, '', { flag: 'wx' }));
    const rival = clearAbandoned(folder).find((file) => file.kind === 'lock' && file.path !== path);
    if (!rival) return { release };
    release();
    if (attempt === ATTEMPTS) return { holder: holderText(rival.writer) };
    await setTimeout(LONGEST_PAUSE_MS * Math.random());
  }
}
