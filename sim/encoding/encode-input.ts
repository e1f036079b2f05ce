import { type EncodedPicture, Encoder } from '../../codec/encoder/encoder.js';
import { joinAnnexB } from '../../codec/syntax/annex-b.js';
import { configError } from '../config/load-config.js';
import type { Config } from '../config/schema/index.js';
import { fromSettings } from '../hardware/design-errors.js';
import { openViews, type ViewSources } from '../media/view-sources.js';
import { encodeLenslet } from './encode-lenslet.js';
import type { EncodeListeners } from './encode-listeners.js';
import { describePicture, type EncodeResult, type LayerPictureResult, summarize } from './encode-result.js';
import { openingNotices } from './opening-notices.js';

/** Encodes the pictures of a config's `input` with its `codec` settings, one group at a time. */
export async function encodeInput(config: Config, listeners: EncodeListeners = {}): Promise<EncodeResult> {
  const { onPicture, onNotice, progress } = listeners;
  if (config.input.lenslet) return encodeLenslet(config, config.input.lenslet, listeners);
  if (config.input.stream !== undefined) {
    throw configError(
      config,
      'input.stream',
      'is already coded; to encode, give input.views, input.lenslet or input.scene',
    );
  }
  const source = await openViews(config);
  try {
    const pictures: LayerPictureResult[] = [];
    const encoder = createEncoder(config, source, (picture) => {
      const bytes = joinAnnexB(picture.nalUnits);
      pictures.push({ layer: picture.layer, result: describePicture(picture, bytes.length) });
      onPicture?.(picture, bytes);
      const total = source.base.frameCount * encoder.layers.length;
      progress?.update(pictures.length / total, `picture ${pictures.length} of ${total}`);
    });
    for (const notice of openingNotices(config, source.base, source.notices, encoder.sets.notices)) onNotice?.(notice);
    for await (const { textures, depths } of source.accessUnits()) encoder.pushViews(textures, depths);
    encoder.finish();
    return summarize(
      source.base,
      encoder.layers.map(({ sets }) => sets.sps),
      pictures,
    );
  } finally {
    progress?.finish();
    source.close();
  }
}

function createEncoder(config: Config, { base, rig }: ViewSources, emit: (picture: EncodedPicture) => void): Encoder {
  return fromSettings(config, () => new Encoder(base, config.codec, emit, rig));
}
