import { netlistOf } from '../../../rtl-model/designs/netlists.js';
import { designNotices } from '../../config/idle-keys/notices.js';
import type { Config } from '../../config/schema/index.js';
import { hasInput } from '../../config/schema/input.js';
import { CommandStream } from '../../decoding/command-stream.js';
import { filesReadBy } from '../../files-read.js';
import type { OutputFolder } from '../../files/output-folder.js';
import { explainDesignError } from '../../hardware/design-errors.js';
import { type ResolvedDesign, resolveDesign } from '../../hardware/resolve-design.js';
import { type Input, openInput, withSomeInput } from '../../simulation/open-input.js';
import { planRun } from '../../simulation/plan-run.js';
import { type StreamFacts, surveyStream } from '../../simulation/survey-stream.js';
import type { NoticeLog } from '../../terminal/notice-log.js';
import type { Progress } from '../../terminal/progress.js';
import { UserError } from '../../user-error.js';
import { FORMAT as MANIFEST_FORMAT, MANIFEST_FILE, type SetContents } from '../../verification/format/manifest.js';
import { toolVersion } from '../../version.js';
import { checkImageNames, type ImageEntry } from './memory-images.js';
import { parseSelection, type Selection, selectionFor, type SetOptions } from './selection.js';
import { openSetFolder, SetFiles } from './set-files.js';
import { estimateSetBytes, sizeNotices } from './size-estimate.js';
import { DIRECTED_BIT_DEPTH, VectorSet } from './vector-set.js';

const FORMAT = { name: 'hevcsim-vectors-report', version: 1 } as const;

/** What a set's `manifest.json` holds. */
interface Manifest extends SetContents {
  readonly format: typeof MANIFEST_FORMAT;
  readonly toolVersion: string;
  readonly config: Config;
  readonly notices: readonly string[];
  /** Null with only directed jobs. */
  readonly stream: (StreamFacts & { readonly sha256: string }) | null;
  readonly selection: Selection;
  readonly sampleBits: number;
  readonly images: readonly ImageEntry[];
}

/** What `vectors --json` prints. */
export interface VectorsReport {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly notices: readonly string[];
  readonly output: string;
  /** False after a dry run or a failure. */
  readonly written: boolean;
  /** Where the model and the golden codec differ, or a picture hash fails. There is then no manifest. */
  readonly failure: string | null;
  readonly manifest: Manifest | null;
}

interface Listeners {
  readonly notices: NoticeLog;
  readonly progressOf?: (step: string) => Progress;
}

/** Writes a set, whole or not at all, and reports on it. */
export async function vectorsReport(given: Config, options: SetOptions, listeners: Listeners): Promise<VectorsReport> {
  const { notices, progressOf } = listeners;
  const selection = parseSelection(options, given.hardware.role);
  const directedOnly = selection.seed !== null && !hasInput(given.input);
  if (directedOnly && (options.pictures ?? options.ctus ?? options.at) !== undefined)
    throw new UserError(
      '--pictures, --ctus and --image choose from a stream: give --stream FILE, or a config with an input',
    );
  const config = directedOnly ? given : withSomeInput(given, notices.add);
  const folder = options.dryRun
    ? undefined
    : openSetFolder(options.output, filesReadBy(config), options.force === true);
  let input: Input | undefined;
  try {
    if (!directedOnly) input = await openInput(config, { onNotice: notices.add, progress: progressOf?.('encoding') });
    const outcome = await writeSet(config, input, selection, folder, options, listeners);
    const written = folder !== undefined && outcome.failure === null;
    return { format: FORMAT, toolVersion, notices: notices.lines, output: options.output, written, ...outcome };
  } catch (error) {
    throw explainDesignError(error, config);
  } finally {
    input?.source.close();
    folder?.abort();
  }
}

/** Directed jobs alone are not mapped to a device, so a design that its device cannot place still has them. */
function planDirected(config: Config): ResolvedDesign & { notices: readonly string[]; stream?: StreamFacts } {
  const resolved = resolveDesign(config);
  const memories = Object.values(netlistOf(resolved.design).memories).filter(({ present }) => present);
  return { ...resolved, notices: designNotices(config, { design: resolved.design, memories }) };
}

async function writeSet(
  config: Config,
  input: Input | undefined,
  wanted: Selection,
  folder: OutputFolder | undefined,
  { output: path, unit }: SetOptions,
  listeners: Listeners,
): Promise<Pick<VectorsReport, 'failure' | 'manifest'>> {
  const { notices } = listeners;
  const plan = input ? planRun(config, await surveyStream(input.source, input.maxPictures)) : planDirected(config);
  const { design } = plan;
  const selection = selectionFor(design, wanted, unit);
  const sampleBits = 4 * Math.ceil((selection.seed === null ? design.limits.bitDepth : DIRECTED_BIT_DEPTH) / 4);
  checkImageNames(selection.images?.names ?? [], design);
  const set = new VectorSet(new SetFiles(folder), selection, design, sampleBits);
  const estimate = input ? await estimateSetBytes(input, selection, sampleBits) : 0;
  [...plan.notices, ...(folder && !selection.minimal ? sizeNotices(estimate, path) : [])].forEach(notices.add);
  let failure: string | null = null;
  if (input) {
    failure = await set.addStream(commandsFor(input, selection, listeners), input.sources);
    failure &&= `${input.source.name}: ${failure}`;
  }
  if (selection.seed !== null) failure ??= await set.addDirected(selection.seed);
  if (failure !== null) return { failure, manifest: null };
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    toolVersion,
    config: plan.config,
    notices: notices.lines,
    stream: input && plan.stream ? { ...plan.stream, sha256: input.source.sha256() } : null,
    selection,
    sampleBits,
    ...set.finish(),
  };
  folder?.writeFile(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`);
  folder?.commit();
  return { failure, manifest };
}

/** Stops after the last picture that the set needs. */
function commandsFor(
  { source, maxPictures }: Input,
  { pictures, images }: Selection,
  { notices, progressOf }: Listeners,
): CommandStream {
  const needed = Math.max(pictures.last ?? Infinity, images?.picture ?? 0) + 1;
  return new CommandStream(source, {
    maxPictures: Math.min(needed, maxPictures ?? Infinity),
    onNotice: notices.add,
    progress: progressOf?.('writing vectors'),
  });
}
