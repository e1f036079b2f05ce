import { editorSchema } from './editor-schema.js';
import { keyReference } from './key-reference.js';
import { memoryReference } from './memory-reference.js';

/** The text of each file that is generated from the schema or the memory table, by its path in the project. */
export function generatedFiles(): Record<string, string> {
  return {
    'configs/schema.json': editorSchema(),
    'docs/config-keys.md': keyReference(),
    'docs/memories.md': memoryReference(),
  };
}
