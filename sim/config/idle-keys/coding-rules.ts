import { intraPeriodOf } from '../../../codec/encoder/sequence/gop-planner.js';
import { TABLE_SIZES } from '../../../codec/encoder/settings/motion-settings.js';
import type { Config } from '../schema/index.js';
import type { Footage } from './footage.js';
import { below, idleIf, onlyRecordedIf, type Rule } from './rule.js';

type Codec = Config['codec'];

const SEARCH = 'codec.hardwareSearch';

/** The keys of plain HEVC coding that other settings leave idle. `frames` are those of the input, where known. */
export function codingRules(config: Config, footage: Footage | undefined, frames: number | undefined): Rule[] {
  const { codec } = config;
  return [searchRules(codec), predictionRules(config, footage, frames), groupRules(codec), borderRules(codec)].flat();
}

function searchRules({ preset, hardwareSearch, ctbSize }: Codec): Rule[] {
  return [
    idleIf(preset !== 'hardware', `codec.preset is ${preset}, not hardware`, [SEARCH]),
    idleIf(preset === 'hardware', 'the hardware preset has no asymmetric partitions', ['codec.amp']),
    idleIf(hardwareSearch.smallestUnit === ctbSize, 'no unit is larger than smallestUnit', [`${SEARCH}.halves`]),
  ].flat();
}

function whyOnlyIntra(codec: Codec): string | undefined {
  if (codec.gop === 'intra') return 'codec.gop is intra';
  return intraPeriodOf(codec) === 1 ? 'codec.intraPeriod is 1' : undefined;
}

function predictionRules({ codec, hardware }: Config, footage: Footage | undefined, frames?: number): Rule[] {
  const reason = whyOnlyIntra(codec) ?? (frames === 1 ? 'the input is one picture' : undefined);
  if (reason === undefined) return [];
  const predictsNothing = footage?.views === 1 || !codec.interView;
  // The ranges size these, whatever the input.
  const hasSearchWindows =
    hardware.role === 'encoder' && (!whyOnlyIntra(codec) || (codec.interView && (hardware.limits.views ?? 1) > 1));
  return [
    idleIf(true, reason, ['codec.qpCascade']),
    idleIf(predictsNothing, reason, [
      ...below('codec', 'biPrediction', 'mergeCandidates'),
      ...below(SEARCH, 'halves', 'mergeTrials', 'vectorTrials'),
    ]),
    idleIf(predictsNothing && !hasSearchWindows, reason, ['codec.searchRange', `${SEARCH}.verticalRange`]),
    onlyRecordedIf(predictsNothing, reason, ['codec.amp']),
    onlyRecordedIf(footage !== undefined, reason, ['codec.arpOptions']),
    onlyRecordedIf(codec.gop !== 'intra', reason, ['codec.temporalMvp']),
  ].flat();
}

function groupRules(codec: Codec): Rule[] {
  const { gop, qpCascade, references, ctbSize } = codec;
  const onlyIntra = whyOnlyIntra(codec);
  const largerTables = TABLE_SIZES.filter((_, index) => 8 << index > ctbSize);
  return [
    idleIf(onlyIntra !== undefined, onlyIntra ?? '', below('codec', 'gopSize', 'references')),
    idleIf(gop === 'intra', onlyIntra ?? '', ['codec.temporalMvp']),
    idleIf(
      gop === 'low-delay' && !qpCascade && references === 1,
      'with one reference and no qpCascade, the pictures of a low-delay group are all alike',
      ['codec.gopSize'],
    ),
    onlyRecordedIf(true, `codec.ctbSize is ${ctbSize}`, below('codec.motion.tables', ...largerTables)),
  ].flat();
}

function borderRules({ slices, dependentSlices, tiles, deblocking, sao }: Codec): Rule[] {
  const hasOneTile = tiles.columns * tiles.rows === 1;
  const key = ['codec.filterAcrossBorders'];
  return [
    onlyRecordedIf(slices === 1, 'codec.slices is 1', ['codec.dependentSlices']),
    idleIf(slices === 1 && hasOneTile, 'a picture is one slice and one tile', key),
    onlyRecordedIf(dependentSlices && hasOneTile, 'dependent segments make one slice, in one tile', key),
    onlyRecordedIf(!deblocking && !sao, 'both loop filters are off', key),
  ].flat();
}
