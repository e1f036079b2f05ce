import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StreamError } from '../../../codec/syntax/stream-error.js';
import { STRICT_EVENTS, type TrackEvents } from '../../../sim/media/containers/hevc-track.js';
import { openPictures } from '../../../sim/media/picture-source.js';
import { openStream } from '../../../sim/media/stream-parts.js';
import type { StreamOptions } from '../../../sim/media/stream-source.js';
import { scratchFolder } from '../../support/scratch.js';

export const ffmpeg = (args: string[], input?: Uint8Array) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input, maxBuffer: 1 << 28, stdio: 'pipe' });

export function scratchFile(content: Uint8Array | string, name = 'input') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** All that a file gives, and the error that ended it, if any. */
export async function readStream(path: string, options: StreamOptions = {}) {
  const source = await openStream(path, options);
  const units = [];
  const notices: string[] = [];
  const damage: StreamError[] = [];
  const events: TrackEvents = {
    onNotice: (notice) => notices.push(notice),
    onDamage: (fault) => (options.keepGoing ? damage.push(fault) : STRICT_EVENTS.onDamage(fault)),
  };
  let error;
  try {
    for await (const unit of source.nalUnits(events)) units.push(unit);
  } catch (thrown) {
    error = thrown;
  }
  source.close();
  return {
    ...source,
    units,
    notices,
    damage,
    hex: units.map(({ bytes }) => Buffer.from(bytes).toString('hex')),
    error,
  };
}

export async function readPictures(input: Parameters<typeof openPictures>[0]) {
  const source = await openPictures(input);
  try {
    const frames = [];
    for await (const picture of source.pictures()) frames.push(picture);
    return { ...source, frames, samples: frames.map((frame) => frame.planes.flatMap((plane) => [...plane.samples])) };
  } finally {
    source.close();
  }
}
