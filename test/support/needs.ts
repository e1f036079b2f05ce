import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A path inside the folder of third-party streams and footage that lies beside the project. */
export const sharedPath = (...parts: string[]) => join(projectRoot, '..', 'shared', ...parts);

export const findTool = (name: string) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

/**
 * A suite that needs outside tools, or `shared`. Without them it skips visibly, and fails when CI=true.
 * The body runs only when all are there, so it may read the shared folder to list its tests.
 */
export function describeNeeding(needs: string[], title: string, body: () => void) {
  const missing = needs.filter((need) => !(need === 'shared' ? existsSync(sharedPath('streams')) : findTool(need)));
  describe(title, () => {
    if (missing.length === 0) return body();
    it.skipIf(process.env.CI !== 'true')(`needs ${missing.join(', ')}`, () => {
      throw new Error(`missing: ${missing.join(', ')}`);
    });
  });
}

/** A test that would take `npm test` past its four minutes. It runs when CI=true, and otherwise skips visibly. */
export const slowIt = it.runIf(process.env.CI === 'true');
