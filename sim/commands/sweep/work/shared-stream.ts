import { deserialize, serialize } from 'node:v8';
import type { RawNalUnit } from '../../../../codec/syntax/raw-nal-unit.js';
import type { Config } from '../../../config/schema/index.js';
import type { StreamSource } from '../../../media/stream-source.js';
import { openInput, type Input } from '../../../simulation/open-input.js';
import { NoticeLog } from '../../../terminal/notice-log.js';
import { UserError } from '../../../user-error.js';
import type { SweepCache } from './cache.js';

/** An input, with what was told while it was opened or encoded. */
export interface SharedInput extends Input {
  readonly notices: readonly string[];
}

/** An input that the encoder made, as plain data. */
interface KeptStream extends Omit<SharedInput, 'source'> {
  readonly source: Pick<StreamSource, 'name' | 'container' | 'sizeBytes' | 'frameRate'>;
  readonly units: readonly RawNalUnit[];
  readonly sha256: string;
}

/** Runs `use` on an input, and closes it. */
export async function using<Opened extends Input, Result>(
  input: Opened,
  use: (input: Opened) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(input);
  } finally {
    input.source.close();
  }
}

export async function openWithNotices(config: Config): Promise<SharedInput> {
  const log = new NoticeLog();
  const input = await openInput(config, { onNotice: log.add });
  return { ...input, notices: log.lines };
}

/** Encodes a config's pictures, and gives the bytes to keep. */
export async function encodeToKeep(config: Config): Promise<Buffer> {
  return using(await openWithNotices(config), async ({ source, ...rest }) => {
    const units: RawNalUnit[] = [];
    for await (const unit of source.nalUnits()) units.push(unit);
    const { name, container, sizeBytes, frameRate } = source;
    const kept: KeptStream = {
      ...rest,
      source: { name, container, sizeBytes, frameRate },
      units,
      sha256: source.sha256(),
    };
    return serialize(kept);
  });
}

/** Whether points can share a config's encoding. An encoder's run needs the sources too, and so encodes for itself. */
export function sharesEncoding({ input, hardware }: Config): boolean {
  return input.stream === undefined && hardware.role !== 'encoder';
}

/** The config's own stream, or the one that was encoded for it. */
export async function openSharedStream(config: Config, cache: SweepCache, streamKey: string): Promise<SharedInput> {
  if (!sharesEncoding(config)) return openWithNotices(config);
  const bytes = cache.read('stream', streamKey);
  if (!bytes) throw new UserError(`${cache.pathOf('stream', streamKey)} was removed during the sweep`);
  const { source, units, sha256, ...rest } = deserialize(bytes) as KeptStream;
  async function* nalUnits(): AsyncGenerator<RawNalUnit> {
    for (const unit of units) yield await Promise.resolve(unit);
  }
  return { ...rest, source: { ...source, nalUnits, sha256: () => sha256, close: () => undefined } };
}
