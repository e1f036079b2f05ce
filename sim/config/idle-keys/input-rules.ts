import type { Config } from '../schema/index.js';
import type { Footage } from './footage.js';
import { below, idleIf, type Rule } from './rule.js';

/** The keys that need another kind of input. */
export function inputRules(config: Config, footage: Footage | undefined): Rule[] {
  const isCoded = config.input.stream !== undefined;
  return [
    idleIf(isCoded, 'the input is a stream that is already coded', ['codec', 'input.disparity']),
    idleIf(!isCoded, 'the input is not a coded stream', below('input', 'track', 'keepGoing')),
    footage ? [...viewRules(config, footage), ...depthRules(footage), ...lensletRules(config, footage)] : [],
  ].flat();
}

function viewRules({ hardware }: Config, { views, isLenslet }: Footage): Rule[] {
  // An encoder has a search window for each view that its limits let a picture predict from.
  const sizedViews = Math.max(views, hardware.role === 'encoder' ? (hardware.limits.views ?? 1) : 1);
  const oneView = isLenslet ? 'codec.integral.views asks for no second view' : 'the input has one view';
  return [
    idleIf(views === 1, oneView, [
      ...below('codec', 'disparity', 'arp', 'arpOptions', 'viewQpOffset'),
      'input.scene.mismatch',
    ]),
    idleIf(sizedViews === 1, oneView, below('codec', 'interView', 'interViewReferences')),
    idleIf(sizedViews === 2, 'of two views, only one comes earlier', ['codec.interViewReferences']),
  ].flat();
}

function depthRules({ hasDepth, hasDependentDepth }: Footage): Rule[] {
  return [
    idleIf(!hasDepth, 'the input has no depth', ['codec.depth', 'input.disparity']),
    idleIf(!hasDependentDepth, 'only the base view has depth', ['codec.depth.order']),
  ].flat();
}

function lensletRules({ input, codec: { integral } }: Config, { isLenslet }: Footage): Rule[] {
  if (!isLenslet) return idleIf(true, 'the input is not input.lenslet', ['codec.integral']);
  const { views, viewQp, residualQp } = integral;
  const hasOwnQps = views !== 0 && views !== 'auto' && viewQp !== undefined && residualQp !== undefined;
  return [
    idleIf(true, "an integral image's views take their order and QP from codec.integral", [
      'codec.baseView',
      'codec.viewQpOffset',
    ]),
    idleIf(views === 0 && input.lenslet?.file !== undefined, PLAIN_PICTURE, ['input.lenslet.origin']),
    idleIf(hasOwnQps, 'codec.integral has both viewQp and residualQp', ['codec.qp']),
  ].flat();
}

export const PLAIN_PICTURE = 'codec.integral.views is 0, which codes a plain picture';
