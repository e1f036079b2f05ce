import type { EncodedPicture } from '../../codec/encoder/encoder.js';
import { type EncodedIntegralPicture, IntegralEncoder } from '../../codec/encoder/integral/integral-encoder.js';
import { type OpenCoder, openSoftwareCoder } from '../../codec/encoder/integral/picture-coder.js';
import type { IntegralJob, IntegralPlan } from '../../codec/encoder/integral/search/plan.js';
import { LOOKAHEAD, planSequence } from '../../codec/encoder/integral/sequence-trial.js';
import { PARTS } from '../../codec/extension/integral/units.js';
import type { Picture } from '../../codec/picture/picture.js';
import { joinAnnexB } from '../../codec/syntax/annex-b.js';
import type { Sps } from '../../codec/syntax/headers/sps.js';
import type { Config } from '../config/schema/index.js';
import type { InputConfig } from '../config/schema/input.js';
import { explainSettingError } from '../hardware/design-errors.js';
import { openLenslet } from '../media/lenslet-source.js';
import type { EncodeListeners } from './encode-listeners.js';
import { describePicture, type EncodeResult, type LayerPictureResult, summarize } from './encode-result.js';
import { describePlan } from './integral-result.js';
import { openingNotices } from './opening-notices.js';

/** What pictures go through once the first have settled how. */
interface Coding {
  push(picture: Picture): void;
  finish(): void;
  readonly spss: readonly Sps[];
  readonly notices: readonly string[];
}

/** Encodes `input.lenslet`. The whole picture's quality is at the top of the result, and `layers` are its views. */
export async function encodeLenslet(
  config: Config,
  lenslet: NonNullable<InputConfig['lenslet']>,
  { onPicture, onIntegralPicture, takesParts, onNotice, progress }: EncodeListeners,
  openCoder: OpenCoder = openSoftwareCoder,
): Promise<EncodeResult> {
  const { source, grid } = await openLenslet(config, lenslet);
  const { codec } = config;
  const job: IntegralJob = {
    format: source,
    grid,
    settings: codec,
    integral: takesParts ? codec.integral : { ...codec.integral, split: false, captureIn: 'views' },
    frameCount: source.frameCount,
  };
  const wholes: LayerPictureResult[] = [];
  const views: LayerPictureResult[] = [];
  let residualBytes = 0;
  const record = (list: LayerPictureResult[], picture: EncodedPicture, bytes: number): void => {
    list.push({ layer: picture.layer, result: describePicture(picture, bytes) });
    progress?.update(wholes.length / source.frameCount, `picture ${wholes.length} of ${source.frameCount}`);
  };
  const takePlain = (picture: EncodedPicture): void => {
    const bytes = joinAnnexB(picture.nalUnits);
    record(wholes, picture, bytes.length);
    onPicture?.(picture, bytes, 'views');
  };
  const takeIntegral = (picture: EncodedIntegralPicture): void => {
    const whole = { ...picture.residual, source: picture.source, reconstruction: picture.reconstruction };
    const parts = PARTS.map((part) => joinAnnexB(picture.nalUnits[part]));
    for (const view of picture.views) record(views, view, joinAnnexB(view.nalUnits).length);
    record(
      wholes,
      whole,
      parts.reduce((sum, { length }) => sum + length, 0),
    );
    residualBytes += picture.residualBytes;
    onIntegralPicture?.(picture);
    parts.forEach((bytes, index) => bytes.length > 0 && onPicture?.(whole, bytes, PARTS[index]));
  };
  let plan: IntegralPlan | undefined;
  const start = (first: readonly Picture[]): Coding => {
    plan = planSequence(job, first);
    if (!plan) {
      const coder = openCoder(source, codec, takePlain);
      return {
        push: (picture) => coder.pushViews([picture]),
        finish: () => coder.finish(),
        spss: [coder.sets.sps],
        notices: coder.sets.notices,
      };
    }
    const encoder = new IntegralEncoder(job, plan, takeIntegral, openCoder);
    const { sps, notices } = encoder.residualCoder.sets;
    return { push: (picture) => encoder.push(picture), finish: () => encoder.finish(), spss: [sps], notices };
  };
  try {
    let coding: Coding | undefined;
    const waiting: Picture[] = [];
    progress?.update(0, 'choosing the views');
    for await (const picture of source.pictures()) {
      waiting.push(picture);
      if (!coding) {
        if (waiting.length < Math.min(LOOKAHEAD, source.frameCount)) continue;
        coding = start(waiting);
        for (const notice of openingNotices(config, source, source.notices, coding.notices)) onNotice?.(notice);
      }
      for (const next of waiting.splice(0)) coding.push(next);
    }
    if (!coding) throw new Error('an open source has a picture');
    coding.finish();
    const result = summarize(source, coding.spss, wholes);
    const [{ psnrY, psnrCb, psnrCr }] = result.layers;
    if (!plan) return { ...result, psnrY, psnrCb, psnrCr };
    const { layers, bytes: viewBytes } = summarize(source, coding.spss, views);
    const sizes = { viewBytes, residualBytes, parameterBytes: result.bytes - viewBytes - residualBytes };
    return {
      ...result,
      profile: 'hevcsim',
      psnrY,
      psnrCb,
      psnrCr,
      layers,
      integral: { ...describePlan(plan), ...sizes },
    };
  } catch (error) {
    throw explainSettingError(error, config);
  } finally {
    progress?.finish();
    source.close();
  }
}
