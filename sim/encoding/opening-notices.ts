import { encodingNotices } from '../config/idle-keys/notices.js';
import type { Config } from '../config/schema/index.js';
import type { PictureSource } from '../media/picture-source.js';
import { rateNotices } from './encode-result.js';

/** What is told before the first picture is coded: of the config, of the files, and of the stream to come. */
export function openingNotices(
  config: Config,
  base: PictureSource,
  ofFiles: readonly string[],
  ofStream: readonly string[],
): string[] {
  return [...encodingNotices(config, base.frameCount), ...ofFiles, ...rateNotices(base), ...ofStream];
}
