import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Static, TSchema } from '@sinclair/typebox';
import { withFileErrors } from '../files/file-error.js';
import { UserError } from '../user-error.js';
import { conform } from './conform.js';
import type { Layer } from './origin.js';
import { readTextFile } from './text-file.js';
import { complete } from './validate.js';
import { parseYaml } from './yaml-text.js';

const MAX_YAML_BYTES = 256 * 1024;

/** A YAML file's content, not yet checked, and where its keys stand. An empty file is an empty map. */
export function readYamlFile(
  path: string,
  text = readTextFile(path, MAX_YAML_BYTES),
): { value: unknown; layer: Layer } {
  const { value, places } = parseYaml(text, (line) => `${path}, line ${line}`);
  places.set('', path);
  return { value: value === null || value === '' ? {} : value, layer: { folder: dirname(path), places } };
}

/** What each pipe gave one job, by its path: a pipe gives its text, or its fault, only once. */
export type PipedTexts = Map<string, string | UserError>;

function textOf(path: string, pipes: PipedTexts | undefined): string {
  const stats = withFileErrors('read', path, () => statSync(path));
  if (stats.isFile() || stats.isDirectory()) return readTextFile(path, MAX_YAML_BYTES);
  if (!pipes) throw new UserError(`${path} is needed more than once here, so it must be a plain file`);
  try {
    if (!pipes.has(path)) pipes.set(path, readTextFile(path, MAX_YAML_BYTES));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    pipes.set(path, error);
  }
  const text = pipes.get(path) ?? '';
  if (text instanceof UserError) throw text;
  return text;
}

/** A sweep asks for the same device and DRAM files for every point, and parsing them takes longer than a short replay. */
const loaded = new Map<string, { text: string; schema: TSchema; content: unknown }>();

/** Reads a YAML file against a schema, with the tolerance, defaults and messages of a config. */
export function loadYamlFile<T extends TSchema>(path: string, schema: T, pipes?: PipedTexts): Static<T> {
  const text = textOf(path, pipes);
  if (text.trim() === '') throw new UserError(`${path} is empty`);
  let known = loaded.get(path);
  if (known?.text !== text || known.schema !== schema) {
    const { value, layer } = readYamlFile(path, text);
    known = { text, schema, content: complete(schema, conform(schema, layer, value), [layer]) };
    loaded.set(path, known);
  }
  return structuredClone(known.content);
}
