import { isMapping } from '../../../config/schema-node.js';
import { groupBy } from '../../../group-by.js';
import { type Axes, valueText } from './axes.js';

/** Values by swept key. */
export type Values = Readonly<Record<string, unknown>>;

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Each path's file name, with as many of its folders as it takes to tell it from the others. */
function shortPaths(paths: readonly string[], parts = 1): [path: string, short: string][] {
  const tailOf = (path: string): string => path.split('/').slice(-parts).join('/');
  return groupBy(paths, tailOf).flatMap((same) =>
    same.length === 1 ? [[same[0], tailOf(same[0]) || same[0]]] : shortPaths(same, parts + 1),
  );
}

/** A sweep's keys and values as short as they can be without two reading the same. The result files keep them whole. */
export class Labels {
  private readonly shortTexts: ReadonlyMap<string, string>;

  constructor(private readonly axes: Axes) {
    this.shortTexts = new Map(shortPaths([...new Set(axes.keys.flatMap((key) => textsIn(axes.valuesOf(key))))]));
  }

  /** Without its section, unless another swept key could be mistaken for it. */
  key(key: string): string {
    const parts = key.replace(/^(hardware\.(units\.|memories\.)?|codec\.|input\.)/, '');
    return this.axes.keys.some((other) => other !== key && other.endsWith(`.${parts}`)) ? key : parts;
  }

  value(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.value(item)).join(', ')}]`;
    if (!isMapping(value)) return (typeof value === 'string' && this.shortTexts.get(value)) || valueText(value);
    const entries = Object.entries(value).map(([name, item]) => `${name}: ${this.value(item)}`);
    return `{${entries.join(', ')}}`;
  }

  /** "clip.mp4, qp 27": a stream needs no key before it. */
  values(values: Values): string {
    const texts = Object.entries(values).map(([key, value]) =>
      key === 'input.stream' && value !== null ? this.value(value) : `${this.key(key)} ${this.value(value)}`,
    );
    return texts.join(', ');
  }
}
