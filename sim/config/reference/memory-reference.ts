import { FORMULA_SYMBOLS } from '../../../rtl-model/design/formula-symbols.js';
import { MEMORY_TABLE, type MemoryDefinition } from '../../../rtl-model/design/memory-table.js';
import { ENCODER_CHANGES } from '../../../rtl-model/encoder/design/encoder-memories.js';
import { markdownTable } from './markdown-table.js';

/** The page that lists every memory, written from the table that sizes them. */
export function memoryReference(): string {
  const all = Object.entries<MemoryDefinition>(MEMORY_TABLE);
  const changed = all.filter(([name]) => ENCODER_CHANGES[name]?.depth !== undefined);
  const memoryTable = (entries: readonly (readonly [string, MemoryDefinition])[]): string =>
    markdownTable([
      ['Memory', 'Unit', 'Kind', 'Bits a word', 'Words', 'Holds'],
      ...entries.map(([name, { unit, kind, width, depth, holds }]) => [
        `\`${name}\``,
        unit,
        kind,
        `\`${width}\``,
        `\`${depth}\``,
        holds,
      ]),
    ]);
  const symbols = Object.entries(FORMULA_SYMBOLS).map(([symbol, meaning]) => [`\`${symbol}\``, meaning]);
  const blocks = [
    '# Memories',
    '`npm run schema` writes this page from `rtl-model/design/memory-table.ts`. [Sizing a design](sizing.md) explains the\n' +
      'kinds and the choices. Results are rounded up. A memory of a tool exists only in designs that have the tool.',
    memoryTable(all.filter(([, { encoderOnly }]) => !encoderOnly)),
    '[An encoder](encoder-hardware.md) has these too:',
    memoryTable(all.filter(([, { encoderOnly }]) => encoderOnly)),
    "and these sizes in place of the decoder's:",
    memoryTable(changed.map(([name, definition]) => [name, { ...definition, ...ENCODER_CHANGES[name] }])),
    markdownTable([['Symbol', 'Meaning'], ...symbols]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
