import type { Config } from '../../config/schema/index.js';
import { hasInput } from '../../config/schema/input.js';
import { explainDesignError } from '../../hardware/design-errors.js';
import { resolveDesign } from '../../hardware/resolve-design.js';
import { footprintOf, type Footprint } from '../../report/footprint.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { toolVersion } from '../../version.js';
import { planNotices, planRun } from '../../simulation/plan-run.js';
import type { StreamSurvey } from '../../simulation/survey-stream.js';
import { motionNotices } from './motion-notice.js';

const FORMAT = { name: 'hevcsim-size', version: 1 } as const;

/** What `size --json` prints. */
export interface SizeReport extends Footprint {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly config: Config;
  readonly notices: readonly string[];
}

/** The worst case for a config's limits. Those that it leaves open are the surveyed stream's, or the defaults. */
export function sizeReport(config: Config, survey?: StreamSurvey, notices = new NoticeLog()): SizeReport {
  try {
    const resolved = survey ? planRun(config, survey) : resolveDesign(config);
    const footprint = footprintOf(resolved.design, resolved.device);
    [...(survey?.notices ?? []), ...planNotices(config, resolved, footprint), ...motionNotices(resolved)].forEach(
      notices.add,
    );
    return { format: FORMAT, toolVersion, config: resolved.config, notices: notices.lines, ...footprint };
  } catch (error) {
    throw explainDesignError(error, config);
  }
}

/** The stream readers are loaded only here, so that sizing from limits alone stays quick. */
async function surveyInput(config: Config, notices: NoticeLog): Promise<StreamSurvey> {
  const { openInput } = await import('../../simulation/open-input.js');
  const { surveyStream } = await import('../../simulation/survey-stream.js');
  const { source, maxPictures } = await openInput(config, { headersOnly: true, onNotice: notices.add });
  try {
    return await surveyStream(source, maxPictures);
  } finally {
    source.close();
  }
}

/** The same, with the survey of the config's input if it has one. */
export async function sizeConfig(config: Config, notices = new NoticeLog()): Promise<SizeReport> {
  return sizeReport(config, hasInput(config.input) ? await surveyInput(config, notices) : undefined, notices);
}
