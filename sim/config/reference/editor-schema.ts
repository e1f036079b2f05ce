import { isMapping, type SchemaNode } from '../schema-node.js';
import { configSchema } from '../schema/index.js';
import { pathKey } from '../schema/keys.js';

/** A config as a file holds it. */
export const fileSchema: SchemaNode = {
  ...(configSchema as SchemaNode),
  properties: {
    extends: pathKey('A config to start from. Its maps are merged with those here; its lists are replaced.'),
    ...(configSchema as SchemaNode).properties,
  },
};

/** The JSON Schema for editors. A file need not give a key that has a default. */
export function editorSchema(): string {
  const relax = (_: string, value: unknown): unknown => {
    if (!isMapping(value) || !Array.isArray(value.required)) return value;
    const { required = [], properties = {} } = value as SchemaNode;
    const needed = required.filter((key) => properties[key].default === undefined);
    return { ...value, required: needed.length > 0 ? needed : undefined };
  };
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', title: 'hevcsim config', ...fileSchema };
  return `${JSON.stringify(schema, relax, 2)}\n`;
}
