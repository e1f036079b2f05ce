import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from './file-error.js';

/** Names a process well enough for another to tell whether it still runs. */
export interface ProcessMark {
  /** The same for processes that see the same process ids: those of one boot of one machine, in one container. */
  readonly machine: string;
  readonly pid: number;
  /** Tells it from a later process with the same id. 0 where the system does not say. */
  readonly startTicks: number;
}

/** Places in /proc/PID/stat, counted from the field after the command's name. */
const STAT_FIELDS = { state: 0, startTicks: 19 };

/** Only Linux has these files. */
function fromProc(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function statusOf(pid: number): { hasEnded: boolean; startTicks: number } | undefined {
  const text = fromProc(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { hasEnded: fields[STAT_FIELDS.state] === 'Z', startTicks: Number(fields[STAT_FIELDS.startTicks]) };
}

let own: ProcessMark | undefined;

export function ownMark(): ProcessMark {
  if (own) return own;
  const boot = fromProc(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const container = fromProc(() => readlinkSync('/proc/self/ns/pid'));
  const machine = createHash('sha256').update([hostname(), boot, container].join()).digest('hex').slice(0, 8);
  return (own = { machine, pid: process.pid, startTicks: statusOf(process.pid)?.startTicks ?? 0 });
}

/** Undefined for a process of another machine, which cannot be asked. One that is only suspended still runs. */
export function isRunning({ machine, pid, startTicks }: ProcessMark): boolean | undefined {
  if (machine !== ownMark().machine) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const status = statusOf(pid);
  return !status || (!status.hasEnded && status.startTicks === startTicks);
}
