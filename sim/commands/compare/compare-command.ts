import { EXIT_MISMATCH } from '../../terminal/exit-status.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { countOf, printNotice } from '../../terminal/notice.js';
import { compareReport } from './compare-report.js';

/** The body of `hevcsim compare`. */
export async function compareCommand(folder: string, unit: string, dumpPath: string, json = false): Promise<void> {
  const report = await compareReport(folder, unit, dumpPath, new NoticeLog(printNotice));
  const { dump, fault, records, jobs } = report;
  if (json) console.log(JSON.stringify(report, null, 2));
  if (fault !== null) {
    printNotice(`${dump}: ${fault}`);
    process.exitCode = EXIT_MISMATCH;
  } else if (!json) console.log(`${unit}: the dump matches: ${countOf(records, 'record')} of ${countOf(jobs, 'job')}`);
}
