import { closest } from 'fastest-levenshtein';
import { isMapping } from '../config/schema-node.js';
import { UserError } from '../user-error.js';
import { plainDataFault } from './plain-data.js';

const isString = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;

const CHECKS = {
  string: ['a string', isString],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  function: ['a function', (value) => typeof value === 'function'],
  count: ['a whole number', isCount],
  positive: ['a whole number of at least 1', (value) => isCount(value) && value !== 0],
  position: ['a whole number or a string', (value) => isCount(value) || isString(value)],
  names: ['a list of one name or more', (value) => Array.isArray(value) && value.length > 0 && value.every(isString)],
  map: ['an object', isMapping],
} satisfies Record<string, readonly [description: string, accepts: (value: unknown) => boolean]>;

/** What an argument must be. A `?` allows it to be left out. */
export type Expected = `${keyof typeof CHECKS}${'' | '?'}`;

/** Callers in plain JavaScript have no compiler to do this for them. */
export function checkOptions(caller: string, options: unknown, expected: Readonly<Record<string, Expected>>): void {
  // A Map or a promise has no keys of its own, and would pass for no options.
  if (!isMapping(options) || Symbol.iterator in options || options instanceof Promise)
    throw new UserError(`${caller} takes an object of options`);
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(expected, name));
  if (unknown !== undefined) {
    throw new UserError(
      `${caller} has no option "${unknown}"; the nearest is "${closest(unknown, Object.keys(expected))}"`,
    );
  }
  for (const [name, kind] of Object.entries(expected)) {
    const [description, accepts] = CHECKS[kind.replace('?', '') as keyof typeof CHECKS];
    if (options[name] === undefined && kind.endsWith('?')) continue;
    if (!accepts(options[name])) throw new UserError(`${caller}: ${name} must be ${description}`);
    const fault = typeof options[name] === 'object' ? plainDataFault(options[name], name) : undefined;
    if (fault !== undefined) throw new UserError(`${caller}: ${fault}`);
  }
}
