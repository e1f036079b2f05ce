import { rmSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SIGNAL_CHECK_MS = 20;
const TOUCH_EVERY_MS = 10_000;

const unfinished = new Set<string>();
let listening = false;
let lastCheckMs = 0;

/** Removes this file or folder if the process ends first. Returns the function that does it now. */
export function removeAtExit(path: string): () => void {
  if (!listening) {
    listening = true;
    process.on('exit', removeAll);
    for (const signal of SIGNALS) process.on(signal, onSignal);
    setInterval(touchAll, TOUCH_EVERY_MS).unref();
  }
  unfinished.add(path);
  return () => remove(path);
}

/** Whether this process has unfinished output in a folder. */
export function isWritingIn(folder: string): boolean {
  for (const path of unfinished) if (dirname(path) === folder) return true;
  return false;
}

/** Node runs signal handlers only between turns of its event loop: a long computation awaits this so that Ctrl-C works. */
export async function allowInterrupt(): Promise<void> {
  if (performance.now() - lastCheckMs < SIGNAL_CHECK_MS) return;
  await setImmediate();
  lastCheckMs = performance.now();
}

function remove(path: string): void {
  if (!unfinished.delete(path)) return;
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The fault that led here is the one to report.
  }
}

/** Another machine cannot ask whether this process runs, and goes by the time of its files. */
function touchAll(): void {
  const now = new Date();
  for (const path of unfinished) {
    try {
      utimesSync(path, now, now);
    } catch {
      // It is not made yet.
    }
  }
}

function removeAll(): void {
  for (const path of unfinished) remove(path);
}

function onSignal(signal: NodeJS.Signals): void {
  // Another handler decides whether the process ends; if it does, the exit handler runs.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}
