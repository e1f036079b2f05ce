import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSps, writeSps } from '../../codec/extension/headers/extended-sets.js';
import { joinAnnexB, splitAnnexB } from '../../codec/syntax/annex-b.js';
import { Vui } from '../../codec/syntax/headers/vui.js';
import { isFirstSlice, NalType, payloadReader } from '../../codec/syntax/nal-unit.js';
import { decode, type DecodeOptions } from '../../sim/library/decode.js';
import { sceneStream } from './run.js';
import { scratchFolder } from './scratch.js';
import { md5Of } from './x265.js';

/** The NAL units of a few tiny pictures of the generated scene, with picture hashes. */
export async function clipUnits(settings: Record<string, unknown> = {}) {
  const defaults = { 'input.scene': { width: 64, height: 32 }, 'codec.hash': 'md5', 'codec.ctbSize': 16 };
  const path = await sceneStream(scratchFolder(), 'clip.hevc', { ...defaults, ...settings });
  return splitAnnexB(readFileSync(path)).map(({ bytes }) => bytes);
}

/** The places in `units` of each picture's first slice, in decoding order. */
export const pictureStarts = (units: Uint8Array[]) =>
  units.flatMap((unit, index) => (isFirstSlice(unit) ? [index] : []));

export const withVui = (units: Uint8Array[], edit: (vui: Vui) => void) =>
  units.map((unit) => {
    if (unit[0] >> 1 !== NalType.SPS) return unit;
    const sps = readSps(payloadReader(unit));
    edit((sps.vui ??= new Vui()));
    return writeSps(sps);
  });

/** A file of these bytes, or of these NAL units in Annex B. */
export function clipFile(content: Uint8Array | Uint8Array[], name = 'clip') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, Array.isArray(content) ? joinAnnexB(content) : content);
  return path;
}

/** What the library decodes of such a file: its pictures, their MD5s, and its notices without the file's name. */
export async function decodeClip(content: Uint8Array | Uint8Array[], options: Partial<DecodeOptions> = {}) {
  const stream = clipFile(content);
  const frames: Parameters<DecodeOptions['onPicture']>[0][] = [];
  const { hashFailures, notices } = await decode({ stream, onPicture: (frame) => frames.push(frame), ...options });
  return {
    stream,
    frames,
    hashFailures,
    pictures: frames.map(({ yuv }) => md5Of(yuv)),
    md5: md5Of(Buffer.concat(frames.map(({ yuv }) => yuv))),
    notices: notices.map((notice) => notice.replace(`${stream}: `, '')),
  };
}
