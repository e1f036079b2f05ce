import { UserError } from '../user-error.js';

/** A file, or an option of the command line, that gives values to keys. */
export interface Layer {
  /** What its relative paths start from. */
  readonly folder: string;
  /** Where it gives each dotted key: "design.yaml, line 4", "--set". The key '' is the layer as a whole. */
  readonly places: ReadonlyMap<string, string>;
}

/** The last layer that gives this very key. */
export function layerOf(layers: readonly Layer[], key: string): Layer | undefined {
  return layers.findLast((layer) => layer.places.has(key));
}

/** The place of a key, or else of the nearest key around it. */
export function placeOf(layers: readonly Layer[], key: string): string | undefined {
  for (let outer = key; ; outer = outer.slice(0, Math.max(0, outer.lastIndexOf('.')))) {
    const place = layerOf(layers, outer)?.places.get(outer);
    if (place !== undefined || outer === '') return place;
  }
}

/** An error that starts with that place. */
export function errorAt(layers: readonly Layer[], key: string, message: string): UserError {
  const place = placeOf(layers, key);
  return new UserError(place === undefined ? message : `${place}: ${message}`);
}

/** The dotted name of `key` below `parent`, which is '' at the top. */
export function joinKeys(parent: string, key: string | number): string {
  return parent === '' ? String(key) : `${parent}.${key}`;
}

/** Whether a dotted key is `outer` or lies below it. */
export function isWithin(key: string, outer: string): boolean {
  return key === outer || key.startsWith(`${outer}.`);
}

/** `views.0.texture` for `views[0].texture`. */
export function withDottedIndices(key: string): string {
  return key.replace(/\[(\d+)\]/g, '.$1');
}
