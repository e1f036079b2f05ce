import { createRequire } from 'node:module';
import type { PNG } from 'pngjs';

/** Loads pngjs at its first use, since most commands meet no PNG. */
export function pngLibrary(): typeof PNG {
  return (createRequire(import.meta.url)('pngjs') as { PNG: typeof PNG }).PNG;
}
