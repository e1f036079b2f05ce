import { existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { configOfFlags } from '../../config/config-options.js';
import type { Config } from '../../config/schema/index.js';
import { hasInput } from '../../config/schema/input.js';
import { CommandStream } from '../../decoding/command-stream.js';
import { filesReadBy } from '../../files-read.js';
import { withFileErrors } from '../../files/file-error.js';
import type { OutputFolder } from '../../files/output-folder.js';
import { explainDesignError } from '../../hardware/design-errors.js';
import { resolveDesign } from '../../hardware/resolve-design.js';
import { bytes } from '../../report/figures.js';
import { type Input, openInput, withSomeInput } from '../../simulation/open-input.js';
import { planRun } from '../../simulation/plan-run.js';
import { surveyStream } from '../../simulation/survey-stream.js';
import { EXIT_MISMATCH } from '../../terminal/exit-status.js';
import { printNotice } from '../../terminal/notice.js';
import { Progress } from '../../terminal/progress.js';
import { UserError } from '../../user-error.js';
import { FORMAT, MANIFEST_FILE } from '../../verification/format/manifest.js';
import { toolVersion } from '../../version.js';
import { checkImageNames } from './memory-images.js';
import { parseSelection, type Selection, selectionFor, type VectorsOptions } from './selection.js';
import { openSetFolder, SetFiles } from './set-files.js';
import { setSummary, sizeText } from './set-summary.js';
import { estimateSetBytes } from './size-estimate.js';
import { DIRECTED_BIT_DEPTH, VectorSet } from './vector-set.js';

const LARGE_SET_BYTES = 50 * 2 ** 20;

/** The body of `hevcsim vectors`. */
export async function vectorsCommand(file: string | undefined, options: VectorsOptions): Promise<void> {
  const given = configOfFlags(file, options);
  const selection = parseSelection(options, given.hardware.role);
  const directedOnly = selection.seed !== null && !hasInput(given.input);
  if (directedOnly && (options.pictures ?? options.ctus ?? options.at) !== undefined)
    throw new UserError(
      '--pictures, --ctus and --image choose from a stream: give --stream FILE, or a config with an input',
    );
  const config = directedOnly ? given : withSomeInput(given, printNotice);
  const folder = options.dryRun
    ? undefined
    : openSetFolder(options.output, filesReadBy(config), options.force === true);
  let input: Input | undefined;
  try {
    if (!directedOnly) input = await openInput(config, { onNotice: printNotice, progress: new Progress('encoding') });
    await writeSet(config, input, selection, folder, options);
  } catch (error) {
    throw explainDesignError(error, config);
  } finally {
    input?.source.close();
    folder?.abort();
  }
}

async function writeSet(
  config: Config,
  input: Input | undefined,
  wanted: Selection,
  folder: OutputFolder | undefined,
  { output: path, unit }: VectorsOptions,
): Promise<void> {
  const plan = input && planRun(config, await surveyStream(input.source, input.maxPictures));
  const { design, config: resolved } = plan ?? resolveDesign(config);
  const selection = selectionFor(design, wanted, unit);
  const sampleBits = 4 * Math.ceil((selection.seed === null ? design.limits.bitDepth : DIRECTED_BIT_DEPTH) / 4);
  checkImageNames(selection.images?.names ?? [], design);
  const set = new VectorSet(new SetFiles(folder), selection, design, sampleBits);
  let failure: string | null = null;
  if (input) {
    const estimate = await estimateSetBytes(input, selection, sampleBits);
    if (folder && !selection.minimal) announceSize(estimate, path);
    failure = await set.addStream(commandsFor(input, selection), input.sources);
    failure &&= `${input.source.name}: ${failure}`;
  }
  if (selection.seed !== null) failure ??= await set.addDirected(selection.seed);
  if (failure !== null) {
    printNotice(`${failure}; nothing was written`);
    process.exitCode = EXIT_MISMATCH;
    return;
  }
  const contents = set.finish();
  const stream = input ? { ...plan?.stream, sha256: input.source.sha256() } : null;
  const manifest = { format: FORMAT, toolVersion, config: resolved, stream, selection, sampleBits, ...contents };
  folder?.writeFile(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`);
  folder?.commit();
  console.log(`${folder ? 'Wrote' : 'Would write'} ${sizeText(contents)} to ${path}\n\n${setSummary(contents)}`);
}

/** Stops after the last picture that the set needs. */
function commandsFor({ source, maxPictures }: Input, { pictures, images }: Selection): CommandStream {
  const needed = Math.max(pictures.last ?? Infinity, images?.picture ?? 0) + 1;
  return new CommandStream(source, {
    maxPictures: Math.min(needed, maxPictures ?? Infinity),
    onNotice: printNotice,
    progress: new Progress('writing vectors'),
  });
}

function announceSize(estimate: number, path: string): void {
  if (estimate < LARGE_SET_BYTES) return;
  const { bavail, bsize } = withFileErrors('write', path, () => statfsSync(existsSync(path) ? path : dirname(path)));
  const size = `the set will take about ${bytes(estimate)}`;
  const advice = '--unit, --pictures, --ctus and --minimal make it smaller';
  if (estimate > bavail * bsize)
    throw new UserError(`cannot write ${path}: ${size}, and ${bytes(bavail * bsize)} are free; ${advice}`);
  printNotice(`${size}; ${advice}`);
}
