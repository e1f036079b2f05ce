import type { Config } from '../../config/schema/index.js';
import type { EncodeListeners } from '../../encoding/encode-listeners.js';
import type { EncodeResult } from '../../encoding/encode-result.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { toolVersion } from '../../version.js';
import { encodeToFile } from './encode-to-file.js';

const FORMAT = { name: 'hevcsim-encode', version: 1 } as const;

/** What `encode --json` prints. */
export type EncodeReport = EncodeResult & {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly config: Config;
  readonly notices: readonly string[];
};

/** Encodes a config's input into a file, and reports on it. */
export async function encodeReport(config: Config, path: string, listeners: EncodeListeners): Promise<EncodeReport> {
  const notices = new NoticeLog(listeners.onNotice);
  const result = await encodeToFile(config, path, { ...listeners, onNotice: notices.add });
  return { format: FORMAT, toolVersion, notices: notices.lines, ...result, config };
}
