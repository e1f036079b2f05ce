import type { Config } from '../schema/index.js';

/** What a config says of the pictures that it encodes. */
export interface Footage {
  readonly isLenslet: boolean;
  /** The most views that are coded together. */
  readonly views: number;
  readonly hasDepth: boolean;
  /** Whether a view other than the base view has depth. */
  readonly hasDependentDepth: boolean;
}

/** Undefined with no input, which `size` takes for any input. */
export function footageOf({ input: { lenslet, scene, views }, codec }: Config): Footage | undefined {
  if (lenslet) {
    const given = codec.integral.views;
    const count = given === 'auto' ? Infinity : typeof given === 'number' ? given : given.length;
    return { isLenslet: true, views: Math.max(1, count), hasDepth: false, hasDependentDepth: false };
  }
  const depths = scene
    ? Array<boolean>(scene.views).fill(scene.depth ?? scene.views > 1)
    : views?.map(({ depth }) => depth !== undefined);
  return (
    depths && {
      isLenslet: false,
      views: depths.length,
      hasDepth: depths.includes(true),
      hasDependentDepth: depths.some((hasDepth, position) => hasDepth && position !== codec.baseView),
    }
  );
}
