import { createHash, type Hash } from 'node:crypto';
import type { CodedPicture, PictureOutput } from '../../codec/host/coded-picture.js';
import type { Picture } from '../../codec/picture/picture.js';
import type { Layer } from '../../codec/syntax/layer.js';
import { describeHashMismatch } from '../decoding/decode-stream.js';
import type { GridCanvas } from '../decoding/grid-canvas.js';
import { maxBitDepth } from '../media/planar.js';
import type { Mismatch } from '../verification/checks/difference.js';

/** What the functional pass proves. It is plain data. */
export interface Verdict {
  readonly bitExact: boolean;
  readonly mismatch: Mismatch | null;
  /** Of the model's own output of the base view; null after a mismatch, which ends the run. */
  readonly md5: string | null;
  /** The same for every layer, in coding order. */
  readonly layers: readonly { readonly view: number; readonly kind: 'texture' | 'depth'; readonly md5: string }[];
  readonly hashes: { readonly checked: number; readonly failed: number; readonly firstFailure: string | null };
}

/** Builds a verdict as pictures go by. */
export class VerdictTally {
  private readonly outputs = new Map<number, { layer: Layer; md5: Hash }>();
  private readonly hashes = { checked: 0, failed: 0, firstFailure: null as string | null };

  /** That of the latest picture, which all tiles of a grid share. */
  private bitDepth = 0;

  /** With a `canvas`, the base layer's MD5 is of the assembled grid, as that of `decode` is. */
  constructor(private readonly canvas?: GridCanvas) {}

  checkHash(picture: CodedPicture, samples: Picture): void {
    const { hashes } = this;
    this.bitDepth = maxBitDepth(samples);
    const failure = describeHashMismatch(picture, samples);
    if (picture.hash) hashes.checked++;
    if (failure !== undefined) hashes.failed++;
    hashes.firstFailure ??= failure ?? null;
  }

  addOutput({ layer, crop }: PictureOutput, bytes: Uint8Array): void {
    const output = this.outputs.get(layer.id) ?? { layer, md5: createHash('md5') };
    this.outputs.set(layer.id, output);
    const whole = this.canvas && layer.id === 0 ? this.canvas.add(bytes, { ...crop, bitDepth: this.bitDepth }) : bytes;
    if (whole) output.md5.update(whole);
  }

  failed(mismatch: Mismatch): Verdict {
    return { bitExact: false, mismatch, md5: null, layers: [], hashes: this.hashes };
  }

  passed(): Verdict {
    const layers = [...this.outputs.values()]
      .sort((a, b) => a.layer.id - b.layer.id)
      .map(({ layer, md5 }) => ({
        view: layer.view,
        kind: layer.isDepth ? ('depth' as const) : ('texture' as const),
        md5: md5.digest('hex'),
      }));
    return { bitExact: true, mismatch: null, md5: layers[0].md5, layers, hashes: this.hashes };
  }
}
