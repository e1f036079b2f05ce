import { availableParallelism } from 'node:os';
import { encodeReport, type EncodeReport } from '../commands/encode/encode-report.js';
import type { RunReport } from '../simulation/run-report.js';
import { openInput, withSomeInput } from '../simulation/open-input.js';
import { simulate } from '../simulation/simulate.js';
import { sizeConfig, type SizeReport } from '../commands/size/size-report.js';
import { readResults, type SweepReport } from '../commands/sweep/results/results-json.js';
import { SweepJob } from '../commands/sweep/sweep-job.js';
import { NoticeLog } from '../terminal/notice-log.js';
import { configOf, type Options, type OutputOptions } from './options.js';

export interface SweepOptions extends OutputOptions {
  /** Threads; all cores if not given. */
  readonly jobs?: number;
  /** Replaces a `results.csv`, `results.json` or `report.html` that no sweep wrote. */
  readonly force?: boolean;
}

/** Runs the model against the golden codec. A mismatch is a report with `bitExact: false`, not an error. */
export async function run(options: Options = {}): Promise<RunReport> {
  const given = configOf('run', options);
  const notices = new NoticeLog(options.onNotice);
  const config = withSomeInput(given, notices.add);
  const input = await openInput(config, { onNotice: notices.add });
  try {
    return await simulate(config, input, { notices, mayUseThread: true });
  } finally {
    input.source.close();
  }
}

/** Sizes every memory for a design's limits, or for its input's. */
export async function size(options: Options = {}): Promise<SizeReport> {
  return sizeConfig(configOf('size', options), new NoticeLog(options.onNotice));
}

/** Encodes a config's pictures into an Annex B file. */
export async function encode(options: OutputOptions): Promise<EncodeReport> {
  return encodeReport(configOf('encode', options, { output: 'string' }), options.output, {
    onNotice: options.onNotice,
  });
}

/** Runs a config's sweep on this machine, writes its folder, and gives what `results.json` holds. */
export async function sweep(options: SweepOptions): Promise<SweepReport> {
  const config = configOf('sweep', options, { output: 'string', jobs: 'positive?', force: 'boolean?' });
  const { output, jobs = availableParallelism(), force } = options;
  const notices = new NoticeLog(options.onNotice);
  const job = new SweepJob(config, { output, jobs, force, notices });
  try {
    await job.checkInputs();
    await job.run(await job.openFolder());
    return await readResults(output);
  } finally {
    await job.close();
  }
}
