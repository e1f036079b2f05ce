import { type Command, InvalidArgumentError } from 'commander';

export const STREAM_FILES = 'HEVC in Annex B, MP4, MOV, Matroska, MPEG-TS or HEIF; - for standard input';

function parseTrack(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It counts the file's HEVC tracks from 0.");
}

/** Adds the flags that say how a stream is read. */
export function withStreamOptions(command: Command): Command {
  return command
    .option('--track <n>', "which of the file's HEVC tracks, programs or images to read, from 0", parseTrack)
    .option('--keep-going', 'after damage, go on at the next random-access point');
}
