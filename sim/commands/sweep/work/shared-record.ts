import { renameSync, rmSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { Config } from '../../../config/schema/index.js';
import { BadStreamError } from '../../../decoding/bad-stream-error.js';
import { CommandStream } from '../../../decoding/command-stream.js';
import type { EncodeResult } from '../../../encoding/encode-result.js';
import { withFileErrors } from '../../../files/file-error.js';
import { explainDesignError } from '../../../hardware/design-errors.js';
import { runFunctional } from '../../../simulation/functional-run.js';
import type { Input } from '../../../simulation/open-input.js';
import { planRun, type RunPlan } from '../../../simulation/plan-run.js';
import { type StreamSurvey, surveyStream } from '../../../simulation/survey-stream.js';
import type { Verdict } from '../../../simulation/verdict.js';
import { WorkFile } from '../../../simulation/work-file.js';
import { NoticeLog } from '../../../terminal/notice-log.js';
import { UserError } from '../../../user-error.js';
import type { SweepCache } from './cache.js';
import { contentKey } from './fingerprints.js';
import type { SharedInput } from './shared-stream.js';

/** All that a functional run found, but for its `PictureWork`, which has a file of its own. */
export interface SharedRecord {
  readonly survey: StreamSurvey;
  readonly encoding: EncodeResult | undefined;
  /** A text says why the run stopped. */
  readonly verdict: Verdict | string;
  readonly workKey: string;
  /** What was told while the input was opened or encoded, and what during the functional pass. */
  readonly notices: Readonly<Record<'input' | 'pass', readonly string[]>>;
}

/** The plan, or why this design cannot run this stream. */
export function planOrReason(config: Config, survey: StreamSurvey, encoding?: EncodeResult): RunPlan | string {
  try {
    return planRun(config, survey, encoding);
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}

async function judge(
  config: Config,
  { source, maxPictures, encoding, sources }: Input,
  survey: StreamSurvey,
  works: WorkFile,
  onNotice: (message: string) => void,
): Promise<SharedRecord['verdict']> {
  const plan = planOrReason(config, survey, encoding);
  if (typeof plan === 'string') return plan;
  try {
    return await runFunctional(
      new CommandStream(source, { maxPictures, onNotice }),
      plan.design,
      {
        onPicture: (work) => works.append(work),
      },
      sources,
    );
  } catch (error) {
    // Any other error, such as a full disk, says nothing of the point and must not be kept.
    const explained = explainDesignError(error, config);
    if (error instanceof BadStreamError || explained !== error) return (explained as UserError).message;
    throw error;
  }
}

/** Makes the functional run and stores its work. Gives the bytes to keep as the record. */
export async function recordToKeep(
  config: Config,
  input: SharedInput,
  cache: SweepCache,
  recordKey: string,
): Promise<Buffer> {
  const survey = await surveyStream(input.source, input.maxPictures);
  const { partial } = cache;
  const works = new WorkFile(partial, 'write');
  try {
    const log = new NoticeLog();
    const verdict = await judge(config, input, survey, works, log.add);
    const notices = { input: input.notices, pass: log.lines };
    const record: SharedRecord = { survey, encoding: input.encoding, verdict, notices, workKey: contentKey(partial) };
    withFileErrors('write', cache.folder, () => renameSync(partial, cache.pathOf('work', recordKey)));
    return serialize(record);
  } finally {
    works.close();
    rmSync(partial, { force: true });
  }
}

export function readRecord(cache: SweepCache, recordKey: string): SharedRecord | undefined {
  const bytes = cache.read('record', recordKey);
  return bytes && (deserialize(bytes) as SharedRecord);
}

/** Whether the record is there, with its work undamaged. */
export function hasRecord(cache: SweepCache, recordKey: string): boolean {
  const record = readRecord(cache, recordKey);
  try {
    return record?.workKey === contentKey(cache.pathOf('work', recordKey));
  } catch {
    return false;
  }
}
