import { PictureDecoder } from '../../codec/decoder/picture-decoder.js';
import { findHashMismatch } from '../../codec/decoder/picture-hash.js';
import { layerName } from '../../codec/extension/layer-name.js';
import type { CodedPicture, PictureOutput } from '../../codec/host/coded-picture.js';
import { Picture } from '../../codec/picture/picture.js';
import { roundUpToEven } from '../media/footage/footage.js';
import { fillPicture, planarSamples } from '../media/footage/planar-frame.js';
import { maxBitDepth, planarBytes } from '../media/planar.js';
import type { CommandStream } from './command-stream.js';
import type { GridCanvas } from './grid-canvas.js';

const PLANE_NAMES = ['Y', 'Cb', 'Cr'];

/** What hears of a stream's pictures as they are decoded. */
export interface DecodeListener {
  /** Called in output order, and awaited. The picture's samples are reused afterwards. A grid comes as one picture. */
  onOutput(picture: Picture, output: PictureOutput): unknown;
  /** Called for each picture that carries a hash, with a sentence that names it and the plane if the hash differs. */
  onHashChecked(mismatch: string | undefined): void;
}

/** Runs a stream through the golden decoder. */
export async function decodeStream(commands: CommandStream, listener: DecodeListener): Promise<void> {
  const decoder = new PictureDecoder();
  const canvas = commands.newCanvas();
  for await (const command of commands) {
    if (command.kind === 'output') {
      const { output } = command;
      const picture = decoder.pictureIn(output.slot);
      if (canvas) await addTile(canvas, picture, output, listener);
      else await listener.onOutput(picture, output);
      continue;
    }
    const { picture } = command;
    if (commands.decoded(() => decoder.decode(picture), decoder) && picture.hash) {
      listener.onHashChecked(describeHashMismatch(picture, decoder.pictureIn(picture.slot)));
    }
  }
}

async function addTile(
  canvas: GridCanvas,
  tile: Picture,
  output: PictureOutput,
  listener: DecodeListener,
): Promise<void> {
  const bitDepth = maxBitDepth(tile);
  const bytes = canvas.add(planarBytes(tile, output.crop), { ...output.crop, bitDepth });
  if (!bytes) return;
  const { width, height } = canvas.grid;
  const [luma, chroma] = tile.planes;
  const image = new Picture(roundUpToEven(width), roundUpToEven(height), luma.bitDepth, chroma.bitDepth);
  const format = { width, height, bitDepth };
  fillPicture(image, planarSamples(bytes, format), format);
  await listener.onOutput(image, { ...output, crop: { x: 0, y: 0, width, height } });
}

/** Checks decoded samples against the picture's hash, if it has one, and says where they differ. */
export function describeHashMismatch(
  { hash, index, poc, layer, byteOffset }: CodedPicture,
  samples: Picture,
): string | undefined {
  const mismatch = hash && findHashMismatch(samples, hash);
  if (!mismatch) return undefined;
  return (
    `byte ${byteOffset}: plane ${PLANE_NAMES[mismatch.cIdx]} of picture ${index} (POC ${poc}${layer.id > 0 ? `, ${layerName(layer)}` : ''}) does not match its ` +
    `picture hash: the stream's ${hash.kind.toUpperCase()} is ${mismatch.expected}, ours is ${mismatch.actual}`
  );
}
