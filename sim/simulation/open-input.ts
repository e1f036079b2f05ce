import type { Picture } from '../../codec/picture/picture.js';
import { applyOverrides } from '../config/load-config.js';
import type { Config } from '../config/schema/index.js';
import { hasInput } from '../config/schema/input.js';
import type { EncodeListeners } from '../encoding/encode-listeners.js';
import type { EncodeResult } from '../encoding/encode-result.js';
import { temporaryInputFile } from '../files/input-file.js';
import { openStream } from '../media/stream-parts.js';
import { streamInFile, type StreamSource } from '../media/stream-source.js';
import { WorkFile } from './work-file.js';

/** The stream that a config's input stands for. */
export interface Input {
  readonly source: StreamSource;
  /** How many of its pictures to take, in decoding order. */
  readonly maxPictures?: number;
  /** When the input was pictures, and the stream is our encoder's. */
  readonly encoding?: EncodeResult;
  /** In the encoder's role: the picture that each one of the stream was coded from, in coding order. */
  readonly sources?: Iterable<Picture>;
}

interface InputOptions extends Omit<EncodeListeners, 'onPicture'> {
  /** Encodes pictures only as far as the first access unit, whose parameter sets say all that sizing needs. */
  readonly headersOnly?: boolean;
}

class FirstAccessUnitDone extends Error {}

/** A config that names no input gets the generated scene. */
export function withSomeInput(config: Config, onNotice?: (message: string) => void): Config {
  if (hasInput(config.input)) return config;
  onNotice?.('no input was given, so this is the generated scene; use --stream FILE for a stream of your own');
  return applyOverrides(config, { 'input.scene': {} });
}

/** Opens the stream, or encodes the pictures into one. The caller closes the source. */
export async function openInput(config: Config, { headersOnly, ...listeners }: InputOptions = {}): Promise<Input> {
  const { stream, frames, views, lenslet } = config.input;
  if (stream !== undefined) return { source: await openStream(stream, config.input), maxPictures: frames };
  const { encodeInput } = await import('../encoding/encode-input.js');
  let encoding: EncodeResult | undefined;
  const name = views?.map(({ texture }) => texture).join(', ') ?? lenslet?.file ?? 'the generated scene';
  const sources = config.hardware.role === 'encoder' && !headersOnly ? WorkFile.temporary<Picture>() : undefined;
  let isIntegral = false;
  const file = await temporaryInputFile(name, async (write) => {
    try {
      encoding = await encodeInput(config, {
        ...listeners,
        onIntegralPicture({ views: coded, source }) {
          isIntegral = true;
          for (const picture of [...coded.map((view) => view.source), source]) sources?.append(picture);
        },
        onPicture({ poc, source }, bytes) {
          if (headersOnly && poc !== 0) throw new FirstAccessUnitDone();
          if (!isIntegral) sources?.append(source);
          write(bytes);
        },
      });
    } catch (error) {
      sources?.close();
      if (!(error instanceof FirstAccessUnitDone)) throw error;
    }
  });
  const source = streamInFile(file);
  if (!sources) return { source, encoding };
  const close = (): void => {
    source.close();
    sources.close();
  };
  return { source: { ...source, close }, encoding, sources };
}
