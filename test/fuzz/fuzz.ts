import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { UserError } from '../../sim/user-error.js';
import { projectRoot } from '../support/needs.js';
import { randomSource } from '../support/random-slice-data.js';
import { scratchFolder } from '../support/scratch.js';
import type { Mutation } from './mutations.js';

/** Cases for each reader. A long search also sets the first seed, so that several can run side by side. */
const CASES = Number(process.env.HEVCSIM_FUZZ_CASES ?? 100);
const FIRST_SEED = Number(process.env.HEVCSIM_FUZZ_SEED ?? 0);
const LEAST_CASES = 20;
/** A case that passes these caps has hung or run away; they are far above what any sample needs. */
const MOST_CPU_SECONDS = 10;
const MOST_ADDED_BYTES = 2 ** 30;
export const FUZZ_TIMEOUT_MS = 300_000 + 2000 * CASES;

export const storedPath = (...parts: string[]) => join(projectRoot, 'test/fixtures/v1', ...parts);

export function filesIn(folder: string, extension: string) {
  const names = readdirSync(folder).filter((name) => name.endsWith(extension));
  return names.map((name) => readFileSync(join(folder, name)));
}

interface Target {
  /** The file that each case is written to. */
  readonly path?: string;
  readonly samples: Buffer[];
  readonly mutations: Mutation[];
  /** Of the usual number of cases, for a slow reader. */
  readonly share?: number;
  readonly read: (path: string) => unknown;
}

/** Reads seeded mutations of some samples. Each must give a result or a UserError, and both must occur. */
export async function fuzz({ path = join(scratchFolder(), 'case'), samples, mutations, share = 1, read }: Target) {
  const ends = { results: 0, errors: 0 };
  const faults = new Map<string, number>();
  const mostBytes = process.memoryUsage.rss() + MOST_ADDED_BYTES;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + Math.max(LEAST_CASES, share * CASES); seed++) {
    const random = randomSource(seed);
    let bytes = samples[seed % samples.length];
    for (let changes = random.pick([1, 1, 2, 4]); changes > 0; changes--) bytes = random.pick(mutations)(bytes, random);
    writeFileSync(path, bytes);
    const before = process.cpuUsage();
    try {
      await read(path);
      ends.results++;
    } catch (error) {
      if (error instanceof UserError) ends.errors++;
      else
        faults.set(
          String((error as Error).stack)
            .split('\n', 4)
            .join('\n'),
          seed,
        );
    }
    if (process.cpuUsage(before).user / 1e6 > MOST_CPU_SECONDS) faults.set('past the cap on time', seed);
    if (process.memoryUsage.rss() > mostBytes) {
      faults.set('past the cap on memory', seed);
      break;
    }
  }
  if (process.env.HEVCSIM_FUZZ_CASES)
    process.stderr.write(`${expect.getState().currentTestName}: ${JSON.stringify(ends)}\n`);
  expect([...faults].map(([fault, seed]) => `seed ${seed}: ${fault}`).join('\n')).toBe('');
  expect(Math.min(ends.results, ends.errors)).toBeGreaterThan(0);
}
