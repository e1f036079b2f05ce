import { type ConfigOptions, configOfFlags } from '../../config/config-options.js';
import { EXIT_MISMATCH } from '../../terminal/exit-status.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { printNotice } from '../../terminal/notice.js';
import { Progress } from '../../terminal/progress.js';
import type { SetOptions } from './selection.js';
import { setSummary, sizeText } from './set-summary.js';
import { vectorsReport } from './vectors-report.js';

/** The flags of `hevcsim vectors`. */
export interface VectorsOptions extends ConfigOptions, SetOptions {
  readonly json?: boolean;
}

/** The body of `hevcsim vectors`. */
export async function vectorsCommand(file: string | undefined, options: VectorsOptions): Promise<void> {
  const report = await vectorsReport(configOfFlags(file, options), options, {
    notices: new NoticeLog(printNotice),
    progressOf: (step) => new Progress(step),
  });
  const { output, written, failure, manifest } = report;
  if (options.json) console.log(JSON.stringify(report, null, 2));
  else if (manifest)
    console.log(`${written ? 'Wrote' : 'Would write'} ${sizeText(manifest)} to ${output}\n\n${setSummary(manifest)}`);
  if (failure === null) return;
  printNotice(`${failure}; nothing was written`);
  process.exitCode = EXIT_MISMATCH;
}
