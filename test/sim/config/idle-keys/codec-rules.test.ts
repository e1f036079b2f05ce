import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { idleKeys } from '../../../../sim/config/idle-keys/idle-keys.js';
import { loadConfig } from '../../../../sim/config/load-config.js';
import { encodeInput } from '../../../../sim/encoding/encode-input.js';
import { scratchFolder } from '../../../support/scratch.js';

type Settings = Record<string, unknown>;

/** Keys are below `codec`, unless they start with `input`. */
const inFull = (settings: Settings) =>
  Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [/^input/.test(key) ? key : `codec.${key}`, value]),
  );

async function encodeOnce(settings: Settings) {
  const config = loadConfig({ values: inFull(settings) });
  const [stream, pictures] = [createHash('md5'), createHash('md5')];
  const { frames } = await encodeInput(config, {
    onPicture({ reconstruction }, bytes) {
      stream.update(bytes);
      for (const { samples } of reconstruction.planes) pictures.update(samples);
    },
  });
  return { config, frames, stream: stream.digest('hex'), pictures: pictures.digest('hex') };
}

const encodings = new Map<string, ReturnType<typeof encodeOnce>>();

function encoded(settings: Settings) {
  const name = JSON.stringify(Object.entries(settings).sort());
  if (!encodings.has(name)) encodings.set(name, encodeOnce(settings));
  return encodings.get(name)!;
}

/** The reason given for each changed key, and what the change does. */
async function effectOf(base: Settings, change: Settings) {
  const [before, after] = [await encoded(base), await encoded({ ...base, ...change })];
  const keys = Object.keys(inFull(change));
  const idle = idleKeys(after.config, { frames: after.frames }, keys);
  return {
    reasons: keys.map((key) => idle.find((each) => each.key === key)?.reason),
    stream: before.stream !== after.stream,
    pictures: before.pictures !== after.pictures,
  };
}

/** `change` is idle in `idle`, for `reason`. With `wake` as well, none of its keys is, and it does change the result. */
async function checkRule(reason: string, idle: Settings, change: Settings, wake: Settings) {
  const effect = await effectOf(idle, change);
  expect(effect.reasons).toEqual(effect.reasons.map(() => expect.stringContaining(reason)));
  const measure = effect.reasons.some((each) => each!.includes('headers')) ? 'pictures' : 'stream';
  expect(effect[measure]).toBe(false);
  const woken = await effectOf({ ...idle, ...wake }, change);
  expect(woken.reasons.filter(Boolean)).toEqual([]);
  expect(woken[measure]).toBe(true);
}

const size = { width: 64, height: 48 };
const one = { 'input.scene': size, 'input.frames': 3, preset: 'fast', qp: 24 };
const still = { ...one, 'input.frames': 1 };
const hardware = { ...one, preset: 'hardware' };
const twoViews = { 'input.scene': { ...size, views: 2, mismatch: 0.3 } };
const threeViews = { 'input.scene': { ...size, views: 3, depth: false } };
const pair = { ...still, ...twoViews };
const moving = { ...one, ...twoViews, 'input.scene': { width: 96, height: 72, views: 2 }, ctbSize: 32 };
const lenslet = { 'input.lenslet': { microImage: 8, scene: size }, preset: 'fast' };
const integral = { ...lenslet, 'integral.views': 1 };
const corrected = { ...pair, viewSynthesis: true, 'illumination.mode': 'always' };
const lists = (...each: object[]) => ({ 'disparity.method': 'multi-list', 'disparity.lists': each });
const near = { sources: [{ source: 'base-depth', shiftX: 9 }, 'spatial'] };
const far = { sources: [{ source: 'own-depth', shiftX: -9 }] };
const sliced = { ...still, ctbSize: 16, slices: 3, qp: 34 };

// prettier-ignore
const CASES: [reason: string, idle: Settings, change: Settings, wake: Settings][] = [
  ['has one view', still, { arp: 'both', 'arpOptions.lists': 'first', 'disparity.method': 'nbdv', viewQpOffset: 0 }, { ...twoViews, 'input.frames': 2 }],
  ['has one view', still, { 'input.scene.mismatch': 0.9 }, twoViews],
  ['has one view', still, { interView: false }, twoViews],
  ['no second view', integral, { interView: false }, { 'integral.views': 2 }],
  ['of two views', pair, { interViewReferences: 2 }, threeViews],
  ['interView is false', { ...still, ...threeViews, interView: false }, { interViewReferences: 2 }, { interView: true }],
  ['has no depth', still, { 'depth.qp': 10, 'depth.carriage': 'auxiliary' }, twoViews],
  ['only the base view', { ...still, 'input.scene': { ...size, depth: true } }, { 'depth.order': 'before-texture' }, twoViews],
  ['both viewQp', { ...integral, 'integral.viewQp': 20, 'integral.residualQp': 30 }, { qp: 10 }, { 'integral.viewQp': null }],

  ['not hardware', one, { 'hardwareSearch.smallestUnit': 32, 'hardwareSearch.intraTrials': 8 }, hardware],
  ['no asymmetric', hardware, { amp: false }, one],
  ['larger than smallestUnit', { ...hardware, qp: 32, ctbSize: 16, 'hardwareSearch.smallestUnit': 16 }, { 'hardwareSearch.halves': false }, { 'hardwareSearch.smallestUnit': 8 }],
  ['one picture', still, { qpCascade: false, biPrediction: false, mergeCandidates: 1, searchRange: 0 }, one],
  ['gop is intra', { ...hardware, gop: 'intra' }, { searchRange: 0, hardwareSearch: { verticalRange: 0, mergeTrials: 5, vectorTrials: 5, halves: false } }, { gop: null }],
  ['gop is intra', { ...one, gop: 'intra' }, { gopSize: 1, references: 1, temporalMvp: false }, { gop: null }],
  ['intraPeriod is 1', { ...one, intraPeriod: 1 }, { gopSize: 1, references: 1 }, { intraPeriod: null }],
  ['intraPeriod is 1', { ...moving, intraPeriod: 1 }, { temporalMvp: false }, { intraPeriod: null }],
  ['one picture', { ...still, qp: 32, preset: 'slow' }, { amp: false }, { 'input.frames': 3 }],
  ['all alike', { ...one, gop: 'low-delay', references: 1, qpCascade: false }, { gopSize: 1 }, { qpCascade: true }],
  ['ctbSize is 16', { ...one, 'input.scene': { width: 96, height: 72 }, 'input.frames': 5, ctbSize: 16, gop: 'low-delay', 'motion.representative': 'table-by-size', 'motion.compaction': 1 }, { 'motion.tables.size32': { none: 'top-left', left: 'top-left', top: 'top-left', both: 'top-left' } }, { ctbSize: 32 }],
  ['slices is 1', { ...sliced, slices: 1 }, { dependentSlices: true }, sliced],
  ['one slice and one tile', { ...sliced, slices: 1 }, { filterAcrossBorders: false }, sliced],
  ['dependent segments', { ...sliced, dependentSlices: true }, { filterAcrossBorders: false }, { dependentSlices: false }],
  ['filters are off', { ...sliced, sao: false, deblocking: false }, { filterAcrossBorders: false }, { deblocking: true }],

  ['method is off', pair, { 'disparity.amvp': false, 'disparity.subBlock': 64 }, { 'disparity.method': 'nbdv' }],
  ['method is off', corrected, { 'disparity.merge': false, 'disparity.amvp': false }, { 'disparity.method': 'nbdv' }],
  ['not multi-list', { ...pair, 'disparity.method': 'nbdv' }, { 'disparity.lists': [near, far], 'disparity.across': 'weighted-mean', 'disparity.weights.spatial': 9 }, { 'disparity.method': 'multi-list' }],
  ['merge list', { ...moving, 'disparity.method': 'donbdv', 'disparity.merge': false }, { 'disparity.subBlock': 64 }, { 'disparity.merge': true }],
  ['one list', { ...moving, ...lists(near) }, { 'disparity.across': 'mean' }, lists(near, far)],
  ['no list has', { ...pair, ...lists(near, near), 'disparity.across': 'weighted-mean' }, { 'disparity.weights.own-depth': 15 }, lists(near, far)],
  ['no function', { ...moving, ...lists(near, far), 'disparity.across': 'mean' }, { 'disparity.weights.own-depth': 15 }, { 'disparity.across': 'weighted-mean' }],
  ['arp is off', moving, { 'arpOptions.interpolation': 'hevc' }, { arp: 'temporal' }],
  ['one picture', { ...moving, arp: 'temporal', 'input.frames': 1 }, { 'arpOptions.interpolation': 'hevc' }, { 'input.frames': 3 }],
  ['arp is temporal', { ...moving, arp: 'temporal' }, { 'arpOptions.interViewForm': 'temporal', 'arpOptions.search': 'corners' }, { arp: 'inter-view' }],
  ['arp is inter-view', { ...moving, arp: 'inter-view' }, { 'arpOptions.disparity': 'reference-depth' }, { arp: 'temporal' }],
  ['depth always', { ...moving, 'input.scene': { width: 160, height: 72, views: 2 }, 'input.frames': 5, arp: 'temporal', 'arpOptions.disparity': 'reference-depth' }, { 'arpOptions.ifMissing': 'none' }, { 'arpOptions.disparity': null }],
  ['biPrediction is false', { ...moving, arp: 'temporal', biPrediction: false }, { 'arpOptions.lists': 'first' }, { biPrediction: null }],

  ['mode is off', { ...corrected, 'illumination.mode': 'off' }, { 'illumination.model': 'offset', 'illumination.border': 4 }, corrected],
  ['mode is always', { ...corrected, 'input.scene': { ...size, views: 2 } }, { 'illumination.pictures': 'all' }, { 'illumination.mode': 'flag' }],
  ['mode is always', corrected, { 'illumination.reliability': 'absolute-error', 'illumination.threshold': 1e6 }, { 'illumination.mode': 'gated' }],
  ['model is offset', { ...corrected, 'illumination.model': 'offset' }, { 'illumination.linearFrom': 1, 'illumination.gammaFrom': 1, 'illumination.filterFrom': 1 }, { 'illumination.model': null }],
  ['model is gamma', { ...corrected, 'illumination.model': 'gamma' }, { 'illumination.damping': 0 }, { 'illumination.model': 'linear' }],
  ['maxGroups is 1', { ...corrected, 'illumination.maxGroups': 1 }, { 'illumination.varianceThreshold': 16384, 'illumination.minGroupSize': 1024 }, { 'illumination.maxGroups': null }],

  ['plain picture', lenslet, { 'integral.viewQp': 5, 'integral.margin': 2, 'integral.lossless': true }, integral],
  ['whole picture', { ...integral, 'integral.shift': 0.1 }, { 'integral.shiftBlock': 1 }, { 'integral.shift': null }],
  ['left to search', { ...integral, 'integral.shift': 0.1 }, { 'integral.criterion': 'least-residual' }, { 'integral.shift': null }],
  ['one sample', integral, { 'integral.inverted': true }, { 'integral.patch': 2 }],
];

it.each(CASES)('is right that, as %s (case %#), a key has no effect', checkRule);

it.each([
  ['not input.lenslet', still, { 'integral.views': 1, 'integral.lossless': true }, lenslet],
  ['from codec.integral', { ...lenslet, 'integral.views': 2 }, { viewQpOffset: 9, baseView: 1 }, pair],
])('is right that the kind of input matters: %s', async (reason, idle, change, other) => {
  expect(await effectOf(idle, change)).toMatchObject({
    reasons: [expect.stringContaining(reason), expect.stringContaining(reason)],
    stream: false,
  });
  expect(await effectOf(other, change)).toMatchObject({ reasons: [undefined, undefined], stream: true });
});

it('is right about the keys that describe files', async () => {
  const texture = join(scratchFolder(), 'ramp.y4m');
  const samples = Buffer.from(Array.from({ length: 32 * 32 * 1.5 }, (_, at) => (at * at) >> 4));
  writeFileSync(texture, Buffer.concat([Buffer.from('YUV4MPEG2 W32 H32 F25:1\nFRAME\n'), samples]));
  await checkRule(
    'has no depth',
    { 'input.views': [{ texture }] },
    { 'input.disparity.scale': 0.1 },
    { 'input.views': [{ texture, depth: texture }] },
  );
  await checkRule(
    'plain picture',
    { 'input.lenslet': { file: texture, microImage: 4 } },
    { 'input.lenslet.origin.x': 1 },
    { 'integral.views': 1 },
  );
  expect(await effectOf(still, { 'input.track': 1, 'input.keepGoing': true })).toMatchObject({
    reasons: Array(2).fill('the input is not a coded stream'),
    stream: false,
  });
});
