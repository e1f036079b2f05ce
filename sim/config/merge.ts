import { conform, unknownKeyError } from './conform.js';
import { errorAt, joinKeys, type Layer, withDottedIndices } from './origin.js';
import { childSchema, isMapping, type Mapping, type SchemaNode } from './schema-node.js';
import { configSchema } from './schema/index.js';
import { INPUT_KINDS } from './schema/input.js';

const root = configSchema as SchemaNode;

/** `base` with a file's keys laid over it. Maps merge key by key; lists and all else are replaced. */
export function mergeFile(base: Mapping, layer: Layer, content: Mapping): Mapping {
  const given = conform(root, layer, content) as Mapping;
  return merge(withoutOtherInputs(base, layer, given.input), given) as Mapping;
}

/** `base` with one dotted key set, as by `--set`. A number in the key indexes a list, or adds to its end. */
export function setKey(base: Mapping, layer: Layer, dottedKey: string, value: unknown): Mapping {
  function descend(schema: SchemaNode, key: string, current: unknown, names: readonly string[]): unknown {
    if (names.length === 0) return merge(current, conform(root, layer, value, key, schema));
    const [name, ...rest] = schema['x-dotted-keys'] ? [names.join('.')] : names;
    const child = childSchema(schema, name);
    if (!child) throw unknownKeyError(root, layer, key, schema, name);
    if (schema.type !== 'array') {
      const map = isMapping(current) ? current : {};
      return { ...map, [name]: descend(child, joinKeys(key, name), map[name], rest) };
    }
    const list = Array.isArray(current) ? [...(current as unknown[])] : [];
    const index = Number(name);
    if (index > list.length) {
      throw errorAt([layer], key, `${key} has no item ${name}: the next free index is ${list.length}`);
    }
    list[index] = descend(child, joinKeys(key, name), list[index], rest);
    return list;
  }

  const names = withDottedIndices(dottedKey).split('.');
  const input = names[0] !== 'input' ? undefined : names.length === 1 ? value : { [names[1]]: value };
  return descend(root, '', withoutOtherInputs(base, layer, input), names) as Mapping;
}

function merge(base: unknown, over: unknown): unknown {
  if (!isMapping(base) || !isMapping(over)) return over;
  const merged = { ...base };
  for (const [name, value] of Object.entries(over)) merged[name] = merge(base[name], value);
  return merged;
}

/** A layer that names one kind of input drops the kind that it inherits. */
function withoutOtherInputs(base: Mapping, layer: Layer, input: unknown): Mapping {
  const kinds = isMapping(input)
    ? Object.keys(input).filter((key) => INPUT_KINDS.includes(key) && input[key] !== null)
    : [];
  if (kinds.length > 1) {
    throw errorAt([layer], `input.${kinds[1]}`, `input has both ${kinds[0]} and ${kinds[1]}; give only one`);
  }
  if (kinds.length === 0 || !isMapping(base.input)) return base;
  const kept = Object.entries(base.input).filter(([key]) => key === kinds[0] || !INPUT_KINDS.includes(key));
  return { ...base, input: Object.fromEntries(kept) };
}
