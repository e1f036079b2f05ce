import { type ConfigOptions, configOfFlags } from '../../config/config-options.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { printNotice } from '../../terminal/notice.js';
import { sizeConfig } from './size-report.js';
import { sizeText } from './size-text.js';

/** The flags of `hevcsim size`. */
export interface SizeOptions extends ConfigOptions {
  readonly json?: boolean;
}

/** The body of `hevcsim size`. */
export async function sizeCommand(file: string | undefined, options: SizeOptions): Promise<void> {
  const config = configOfFlags(file, options);
  const report = await sizeConfig(config, new NoticeLog(printNotice));
  console.log(options.json ? JSON.stringify(report, null, 2) : sizeText(report));
}
