import { isDeepStrictEqual } from 'node:util';
import { NO_SYNTHESIS } from '../../../rtl-model/tools/synthesis/limits.js';
import { historyOf, type Override, OWN_PLACE } from '../load-config.js';
import { isWithin, joinKeys } from '../origin.js';
import { valueByRole } from '../role.js';
import { childSchema, isMapping, type SchemaNode } from '../schema-node.js';
import { type Config, configSchema } from '../schema/index.js';
import { INPUT_KINDS } from '../schema/input.js';

/** A value that has no keys below it. A list counts as one value. */
type Leaf = readonly [key: string, value: unknown];

export function leavesOf(value: unknown, key: string): Leaf[] {
  const entries = isMapping(value) ? Object.entries(value) : [];
  return entries.length === 0 ? [[key, value]] : entries.flatMap(([name, item]) => leavesOf(item, joinKeys(key, name)));
}

/** A report's config states these limits, which have no default in the schema. */
const RESTATED_LIMITS = new Map(leavesOf(NO_SYNTHESIS, 'hardware.limits.synthesis'));

function defaultOf(config: Config, key: string): unknown {
  const schema = key.split('.').reduce<SchemaNode>((outer, name) => childSchema(outer, name) ?? {}, configSchema);
  return valueByRole(config, key) ?? schema.default ?? RESTATED_LIMITS.get(key);
}

function inputKindOf(key: string): string | undefined {
  return INPUT_KINDS.find((kind) => isWithin(key, `input.${kind}`));
}

function replaces(later: Override, earlier: Override): boolean {
  if (isWithin(earlier.key, later.key) && !isMapping(later.value)) return true;
  const [laterKind, earlierKind] = [later.key, earlier.key].map(inputKindOf);
  return later.value !== null && laterKind !== undefined && earlierKind !== undefined && laterKind !== earlierKind;
}

/** Each single value that is set from outside the files, with the first later one that undoes it. */
export function overridesOf(config: Config): (Override & { readonly replacedBy?: Override })[] {
  const leaves = (historyOf(config)?.overrides ?? []).flatMap(({ key, value, place }) =>
    leavesOf(value, key).map(([leafKey, leaf]) => ({ key: leafKey, value: leaf ?? null, place })),
  );
  return leaves.map((leaf, at) => ({
    ...leaf,
    replacedBy: leaves.slice(at + 1).find((later) => replaces(later, leaf)),
  }));
}

/**
 * The keys that the user asked for: each that a flag, the library or a sweep sets, and each that a file moves off its
 * default. A file may restate defaults, as the config in a report does. A copy of a config has none.
 */
export function givenKeys(config: Config): string[] {
  if (!historyOf(config)) return [];
  const standing = overridesOf(config).filter(
    ({ value, place, replacedBy }) => value !== null && !isMapping(value) && !replacedBy && place !== OWN_PLACE,
  );
  return (['input', 'codec', 'hardware'] as const)
    .flatMap((section) => leavesOf(config[section], section))
    .filter(
      ([key, value]) =>
        standing.some((override) => isWithin(override.key, key)) || !isDeepStrictEqual(value, defaultOf(config, key)),
    )
    .map(([key]) => key);
}
