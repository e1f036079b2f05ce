import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { UserError } from '../user-error.js';
import { joinKeys } from './origin.js';

const MAX_ALIASES = 100;

const ADVICE: Partial<Record<YAMLError['code'], string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; put a Windows path in single quotes',
  TAB_AS_INDENT: 'a tab is used to indent; YAML needs spaces',
  MULTIPLE_DOCS: 'a second YAML document starts here; only one is allowed',
};

/**
 * Parses YAML, and finds the place of every dotted key. `placeOf` words a line number.
 * A key with nothing after it gets the empty string, which tells it from an explicit null.
 */
export function parseYaml(
  text: string,
  placeOf: (line: number) => string,
): { value: unknown; places: Map<string, string> } {
  const lineCounter = new LineCounter();
  const placeAt = (offset = 0): string => placeOf(lineCounter.linePos(offset).line);
  const places = new Map([['', placeOf(1)]]);

  function visit(node: unknown, key: string): void {
    if (isScalar(node) && node.value === null && node.source === '') node.value = '';
    if (isSeq(node)) {
      node.items.forEach((item, index) => {
        if (isNode(item)) places.set(joinKeys(key, index), placeAt(item.range?.[0]));
        visit(item, joinKeys(key, index));
      });
    }
    if (!isMap(node)) return;
    const names = new Set<string>();
    for (const pair of node.items) {
      const place = placeAt(isNode(pair.key) ? pair.key.range?.[0] : node.range?.[0]);
      if (!isScalar(pair.key)) throw new UserError(`${place}: a key must be a plain word`);
      const name = pair.key.source ?? '';
      const child = joinKeys(key, name);
      if (names.has(name))
        throw new UserError(`${place}: ${child} is given twice, first at ${places.get(child) ?? ''}`);
      if (pair.value === null)
        throw new UserError(`${place}: ${child} has no value; write "key: value", with the space`);
      names.add(name);
      places.set(child, place);
      visit(pair.value, child);
    }
  }

  try {
    const options = { schema: 'core', merge: true, uniqueKeys: false, prettyErrors: false, logLevel: 'error' } as const;
    const document = parseDocument(text, { ...options, lineCounter });
    const error = document.errors.at(0) ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    const fence = error && /^```/m.exec(text);
    if (fence)
      throw new UserError(`${placeAt(fence.index)}: this is a Markdown code fence, not YAML; delete the fences`);
    if (error) throw new UserError(`${placeAt(error.pos[0])}: ${ADVICE[error.code] ?? `bad YAML: ${error.message}`}`);
    visit(document.contents, '');
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
    // Throws at an alias that holds itself.
    JSON.stringify(value);
    return { value, places };
  } catch (error) {
    if (error instanceof UserError || !(error instanceof Error)) throw error;
    throw new UserError(`${placeOf(1)}: bad YAML: ${error.message.split('\n')[0]}`);
  }
}
