/** The part of JSON Schema that our schemas use. */
export interface SchemaNode {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly SchemaNode[];
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly patternProperties?: Readonly<Record<string, SchemaNode>>;
  readonly required?: readonly string[];
  readonly items?: SchemaNode | SchemaNode[];
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly pattern?: string;
  readonly 'x-path'?: boolean;
  readonly 'x-dotted-keys'?: boolean;
  /** Describes each of a map's keys, all of which take the same form. */
  readonly 'x-each'?: string;
}

/** A YAML map. */
export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The forms that a value may take: the members of a union, or else the schema itself. */
export function alternatives(schema: SchemaNode): readonly SchemaNode[] {
  return schema.anyOf?.flatMap(alternatives) ?? schema.enum?.map((value) => ({ const: value })) ?? [schema];
}

/** The schema of a key or a list index below `schema`; undefined if there is no such key. */
export function childSchema(schema: SchemaNode, key: string): SchemaNode | undefined {
  if (key === '__proto__') return undefined;
  for (const { properties, patternProperties = {}, items } of alternatives(schema)) {
    if (properties && Object.hasOwn(properties, key)) return properties[key];
    const pattern = Object.keys(patternProperties).find((source) => new RegExp(source).test(key));
    if (pattern !== undefined) return patternProperties[pattern];
    if (items && /^\d+$/.test(key)) return Array.isArray(items) ? items.at(Number(key)) : items;
  }
  return undefined;
}

/** Every key below `schema` with its dotted name. `N` stands for a list index and `NAME` for a free key. */
export function* allKeys(schema: SchemaNode, prefix = ''): Generator<[string, SchemaNode]> {
  for (const { properties = {}, patternProperties = {}, items } of alternatives(schema)) {
    const free = Object.values(patternProperties).map((child) => ['NAME', child] as const);
    for (const [key, child] of [...Object.entries(properties), ...free]) {
      yield [prefix + key, child];
      yield* allKeys(child, `${prefix}${key}.`);
    }
    if (items && !Array.isArray(items)) yield* allKeys(items, `${prefix}N.`);
  }
}

/** What a schema allows, in words: "a whole number from 1 to 16". */
export function describeAllowed(schema: SchemaNode): string {
  const forms = [...new Set(alternatives(schema).map(describeForm))];
  return forms.length > 1 ? `${forms.slice(0, -1).join(', ')} or ${forms[forms.length - 1]}` : forms[0];
}

function describeForm(schema: SchemaNode): string {
  if (schema.const !== undefined) return typeof schema.const === 'string' ? schema.const : JSON.stringify(schema.const);
  switch (schema.type) {
    case 'integer':
    case 'number': {
      const noun = schema.type === 'integer' ? 'a whole number' : 'a number';
      return (schema.multipleOf ? `a multiple of ${schema.multipleOf}` : noun) + describeRange(schema);
    }
    case 'boolean':
      return 'true or false';
    case 'string':
      return (schema['x-path'] ? 'a path' : 'text') + (schema.pattern ? ` that matches ${schema.pattern}` : '');
    case 'array': {
      const length = describeRange({ minimum: schema.minItems, maximum: schema.maxItems });
      return length ? `a list with a length${length}` : 'a list';
    }
    case 'object':
      return 'a map of keys';
    default:
      return schema.type ?? 'any value';
  }
}

function describeRange({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: SchemaNode): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  const bounds = { 'of at least': minimum, above: exclusiveMinimum, 'up to': maximum, below: exclusiveMaximum };
  return Object.entries(bounds)
    .flatMap(([words, bound]) => (bound === undefined ? [] : [` ${words} ${bound}`]))
    .join(' and');
}
