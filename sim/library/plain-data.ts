import { joinKeys } from '../config/origin.js';

const MAX_DEPTH = 32;
/** An object that is named many times counts each time, as it is copied each time. */
const MAX_VALUES = 1_000_000;

/** It may come from another realm, whose `Object` is not ours. */
function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function kindOf(value: unknown): string {
  if (typeof value === 'bigint') return 'a BigInt';
  if (typeof value !== 'object' || value === null) return `a ${typeof value}`;
  const { constructor } = value as { constructor?: { name?: string } };
  return constructor?.name && constructor.name !== 'Object' ? `a ${constructor.name}` : 'an object that inherits keys';
}

/** Says where and why a value is not what a YAML file could hold, or gives undefined. A key may be undefined, for its default. */
export function plainDataFault(root: unknown, rootName: string): string | undefined {
  const around = new Map<object, string>();
  let values = 0;
  function faultIn(value: unknown, name: string): string | undefined {
    if (++values > MAX_VALUES) return `${rootName} holds over ${MAX_VALUES} values`;
    if (value === null || ['string', 'number', 'boolean', 'undefined'].includes(typeof value)) return undefined;
    if (typeof value !== 'object' || !(Array.isArray(value) || isPlainObject(value)))
      return `${name} is ${kindOf(value)}; give only plain objects, arrays, strings, numbers, booleans and null`;
    if (around.has(value)) return `${name} is cyclic: it leads back to ${around.get(value) ?? ''}`;
    if (around.size === MAX_DEPTH) return `${rootName} is nested over ${MAX_DEPTH} deep`;
    if (Object.getOwnPropertySymbols({ ...value }).length > 0) return `${name} has a symbol for a key`;
    around.set(value, name);
    for (const [key, item] of Array.isArray(value) ? (value as unknown[]).entries() : Object.entries(value)) {
      const itemName = joinKeys(name, key);
      const fault = item === undefined && Array.isArray(value) ? `${itemName} is undefined` : faultIn(item, itemName);
      if (fault !== undefined) return fault;
    }
    around.delete(value);
    return undefined;
  }
  return faultIn(root, rootName);
}
