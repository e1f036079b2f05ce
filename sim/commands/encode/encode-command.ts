import { extname } from 'node:path';
import { type ConfigOptions, configOfFlags } from '../../config/config-options.js';
import { printNotice } from '../../terminal/notice.js';
import { Progress } from '../../terminal/progress.js';
import { UserError } from '../../user-error.js';
import { encodeReport } from './encode-report.js';
import { encodeText } from './encode-text.js';

/** The flags of `hevcsim encode`. */
export interface EncodeOptions extends Pick<ConfigOptions, 'set' | 'replacedFlags'> {
  readonly output: string;
  readonly json?: boolean;
}

/** Names that promise something other than a bare HEVC stream. */
const MISLEADING_EXTENSIONS = ['.mp4', '.mov', '.mkv', '.ts', '.y4m', '.yuv', '.png', '.yaml'];

/** The body of `hevcsim encode`. */
export async function encodeCommand(
  file: string | undefined,
  { output, json = false, ...flags }: EncodeOptions,
): Promise<void> {
  const streamToStdout = output === '-' || output === '/dev/stdout';
  if (streamToStdout && json) throw new UserError(`--json and -o ${output} cannot both use standard output`);
  if (MISLEADING_EXTENSIONS.includes(extname(output).toLowerCase())) {
    throw new UserError(`cannot write ${output}: encode writes an Annex B stream, so name it .hevc`);
  }
  const config = configOfFlags(file, flags);
  const result = await encodeReport(config, output, { onNotice: printNotice, progress: new Progress('encoding') });
  if (json) console.log(JSON.stringify(result, undefined, 2));
  else if (!streamToStdout) console.log(encodeText(result));
}
