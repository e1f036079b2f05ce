import { allKeys, describeAllowed, type SchemaNode } from '../schema-node.js';
import { fileSchema } from './editor-schema.js';
import { markdownTable } from './markdown-table.js';

/** The page that lists every config key. */
export function keyReference(): string {
  const keys = [...allKeys(folded(fileSchema))];
  const sections = keys.filter(([key, schema]) => !key.includes('.') && schema.type === 'object');
  const blocks = [
    '# Config keys',
    '`npm run schema` writes this page from `sim/config/schema/`. [Configuration](configuration.md) explains the format.\n' +
      '`N` stands for an index in a list, and `NAME` for a key that you choose.',
    table(keys.filter(([key, schema]) => !key.includes('.') && schema.type !== 'object')),
    ...sections.flatMap(([name, { description = '' }]) => [
      `## ${name}`,
      description,
      table(keys.filter(([key]) => key.startsWith(`${name}.`))),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** The same schema with the many like keys of an `x-each` map as one pattern, which is shorter to list. */
function folded(schema: SchemaNode): SchemaNode {
  const { properties, 'x-each': description } = schema;
  if (!properties) return schema;
  const entries = Object.entries(properties);
  if (description === undefined) {
    return { ...schema, properties: Object.fromEntries(entries.map(([name, child]) => [name, folded(child)])) };
  }
  const pattern = `^(${Object.keys(properties).join('|')})$`;
  return { ...schema, properties: {}, patternProperties: { [pattern]: { ...entries[0][1], description } } };
}

function table(keys: readonly [string, SchemaNode][]): string {
  const rows = keys.map(([key, schema]) => {
    const shown = typeof schema.default === 'string' ? schema.default : JSON.stringify(schema.default ?? {});
    return [`\`${key}\``, describeAllowed(schema), shown === '{}' ? '' : `\`${shown}\``, schema.description ?? ''];
  });
  return markdownTable([['Key', 'Allowed', 'Default', 'Meaning'], ...rows]);
}
