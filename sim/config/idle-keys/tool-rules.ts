import { sidesOf } from '../../../codec/encoder/integral/settings.js';
import { resolveViewTools } from '../../../codec/encoder/settings/view-tool-settings.js';
import { DISPARITY_SOURCES, usesSource } from '../../../codec/extension/tools/view-tools.js';
import type { Config } from '../schema/index.js';
import type { Footage } from './footage.js';
import { PLAIN_PICTURE } from './input-rules.js';
import { below, idleIf, onlyRecordedIf, type Rule } from './rule.js';

type Codec = Config['codec'];

/** The options of our own tools that the tool's other settings leave idle. */
export function toolRules({ codec }: Config, footage: Footage | undefined): Rule[] {
  return [
    idleIf(!codec.interView, 'codec.interView is false', ['codec.interViewReferences']),
    disparityRules(codec, footage?.hasDepth ?? true),
    residualRules(codec),
    illuminationRules(codec.illumination),
    integralRules(codec.integral),
  ].flat();
}

function disparityRules(codec: Codec, hasDepth: boolean): Rule[] {
  const keys = (...names: string[]): string[] => below('codec.disparity', ...names);
  const { method, merge } = codec.disparity;
  const tools = resolveViewTools(codec, { own: hasDepth, base: hasDepth });
  const byMethod = `codec.disparity.method is ${method}`;
  if (!tools) return idleIf(true, byMethod, ['codec.disparity'], keys('method'));
  const { lists, acrossLists } = tools;
  const functions = [...lists.map((list) => list.function), ...(lists.length > 1 ? [acrossLists] : [])];
  const unusedSources = DISPARITY_SOURCES.filter((source) => !usesSource(tools, source));
  return [
    idleIf(method === 'off', byMethod, keys('merge', 'amvp')),
    idleIf(method !== 'multi-list', `${byMethod}, not multi-list`, keys('lists', 'across', 'weights')),
    onlyRecordedIf(!merge || method === 'off', "the merge list does not take the base view's motion", keys('subBlock')),
    onlyRecordedIf(lists.length === 1, 'there is one list', keys('across')),
    idleIf(true, 'no list has that source', below('codec.disparity.weights', ...unusedSources)),
    onlyRecordedIf(!functions.some((name) => name.startsWith('weighted')), 'no function is weighted', keys('weights')),
  ].flat();
}

function residualRules({ arp, arpOptions, biPrediction }: Codec): Rule[] {
  const keys = (...names: string[]): string[] => below('codec.arpOptions', ...names);
  const byForm = `codec.arp is ${arp}`;
  return [
    idleIf(arp === 'off', byForm, ['codec.arpOptions']),
    onlyRecordedIf(arp === 'temporal', byForm, keys('interViewForm')),
    onlyRecordedIf(arp === 'inter-view', byForm, keys('disparity')),
    onlyRecordedIf(
      arp === 'temporal' && arpOptions.disparity !== 'reference-vector',
      `${byForm} and its disparity is ${arpOptions.disparity}`,
      keys('search'),
    ),
    onlyRecordedIf(
      arp === 'temporal' && arpOptions.disparity === 'reference-depth',
      'depth always gives a vector',
      keys('ifMissing'),
    ),
    onlyRecordedIf(!biPrediction, 'codec.biPrediction is false', keys('lists')),
  ].flat();
}

function illuminationRules({ mode, model, maxGroups }: Codec['illumination']): Rule[] {
  const keys = (...names: string[]): string[] => below('codec.illumination', ...names);
  const [byMode, byModel] = [`codec.illumination.mode is ${mode}`, `codec.illumination.model is ${model}`];
  return [
    idleIf(mode === 'off', byMode, ['codec.illumination'], keys('mode')),
    idleIf(mode === 'always', byMode, keys('pictures')),
    onlyRecordedIf(mode !== 'gated', byMode, keys('reliability', 'threshold')),
    idleIf(model !== 'by-samples', byModel, keys('linearFrom', 'gammaFrom', 'filterFrom')),
    onlyRecordedIf(model === 'offset' || model === 'gamma', byModel, keys('damping')),
    onlyRecordedIf(maxGroups === 1, 'codec.illumination.maxGroups is 1', keys('varianceThreshold', 'minGroupSize')),
  ].flat();
}

function integralRules({ views, patch, shift, vignetting }: Codec['integral']): Rule[] {
  const keys = (...names: string[]): string[] => below('codec.integral', ...names);
  const isShiftGiven = shift !== undefined;
  // With `auto` the search sets out from the way that is given.
  const hasOneSample = views !== 'auto' && sidesOf(patch ?? 1).every((side) => side === 1);
  return [
    idleIf(views === 0, PLAIN_PICTURE, ['codec.integral'], keys('views')),
    idleIf(isShiftGiven, 'codec.integral.shift is one for the whole picture', keys('shiftBlock')),
    idleIf(isShiftGiven && views !== 'auto' && !vignetting, 'nothing is left to search', keys('criterion')),
    onlyRecordedIf(hasOneSample, 'a patch is one sample', keys('inverted')),
  ].flat();
}
