import type { Static, TSchema } from '@sinclair/typebox';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { errorAt, joinKeys, type Layer } from './origin.js';
import { alternatives, childSchema, describeAllowed, isMapping, type SchemaNode } from './schema-node.js';

// Checking our own schemas and optimising the generated code would cost more at start-up than they save.
const ajv = new Ajv({
  verbose: true,
  strict: false,
  strictNumbers: true,
  meta: false,
  validateSchema: false,
  code: { optimize: false },
});
const validators = new WeakMap<SchemaNode, ValidateFunction>();

/** A copy of `value` with the defaults filled in, checked against the schema. */
export function complete<T extends TSchema>(schema: T, value: unknown, layers: readonly Layer[]): Static<T> {
  const filled = withDefaults(schema, value);
  check(schema, value, filled, '', layers);
  return filled;
}

/** Checks a level at a time, and only the keys that were given: to compile a whole config's schema takes a quarter of a second. */
function check(schema: SchemaNode, given: unknown, filled: unknown, key: string, layers: readonly Layer[]): void {
  const validate = validators.get(schema) ?? ajv.compile(ownLevel(schema));
  validators.set(schema, validate);
  if (!validate(filled)) {
    // In a union every member reports; the one that got furthest is what the author meant, and the last sums up.
    const depth = (error: ErrorObject): number =>
      error.instancePath.split('/').length + Number(error.keyword === 'required');
    const error = (validate.errors ?? []).reduce((best, next) => (depth(next) >= depth(best) ? next : best));
    const place = error.instancePath.split('/').slice(1).reduce(joinKeys, key);
    throw errorAt(layers, place, explain(place, error));
  }
  if (!isMapping(given) || !isMapping(filled)) return;
  for (const [name, child] of Object.entries(schema.properties ?? {})) {
    if ((given[name] ?? null) !== null) check(child, given[name], filled[name], joinKeys(key, name), layers);
  }
}

/** A map's schema that lets each of its keys hold anything. */
function ownLevel(schema: SchemaNode): SchemaNode {
  if (!schema.properties) return schema;
  return { ...schema, properties: Object.fromEntries(Object.keys(schema.properties).map((name) => [name, {}])) };
}

/** Ajv's own filling passes over unions. A null gives its key back to the default. */
function withDefaults(schema: SchemaNode, value: unknown): unknown {
  const fill = (name: string, item: unknown): unknown => withDefaults(childSchema(schema, name) ?? {}, item);
  if (Array.isArray(value)) return value.map((item, index) => fill(String(index), item));
  if (!isMapping(value)) return value;
  const properties = alternatives(schema).find((form) => form.properties)?.properties ?? {};
  const filled: Record<string, unknown> = {};
  for (const name of new Set([...Object.keys(properties), ...Object.keys(value)])) {
    const item = value[name] ?? childSchema(schema, name)?.default;
    if (item !== undefined) filled[name] = fill(name, item);
  }
  return filled;
}

function explain(key: string, error: ErrorObject): string {
  const subject = key || 'the file';
  if (error.keyword === 'required') return `${joinKeys(key, String(error.params.missingProperty))} is missing`;
  if (!/^(type|const|enum|anyOf|pattern|multipleOf|minLength|m..Items|.*imum)$/.test(error.keyword)) {
    return `${subject} ${error.message ?? 'is not valid'}`;
  }
  const shown = typeof error.data === 'number' ? String(error.data) : JSON.stringify(error.data);
  const found = error.data === '' ? 'but is empty' : `not ${shown.length > 60 ? `${shown.slice(0, 60)}...` : shown}`;
  return `${subject} must be ${describeAllowed(error.parentSchema as SchemaNode)}, ${found}`;
}
