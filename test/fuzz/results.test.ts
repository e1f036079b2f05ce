import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, it, vi } from 'vitest';
import { mergeCommand } from '../../sim/commands/merge/merge-command.js';
import { compareCommand } from '../../sim/commands/compare/compare-command.js';
import { hevcsim } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { fuzz, FUZZ_TIMEOUT_MS, storedPath } from './fuzz.js';
import { BYTE_MUTATIONS, NUMBERS, replaceJsonValue, replaceWord, type Mutation } from './mutations.js';

const DUMP_WORDS = [...NUMBERS, ...'x|z|\n| |@|@1|/*|*/|//|{|}|[|"|_|\0|null'.split('|')];
const jsonMutations = (print?: (tree: unknown) => string) => [
  ...BYTE_MUTATIONS,
  ...Array<Mutation>(15).fill(replaceJsonValue(print)),
];

/** A line for the head, and one for each point. */
function printResults(tree: unknown) {
  const { points, ...head } = tree as { points: unknown[] };
  const lines = points.map((point) => JSON.stringify(point));
  return `${JSON.stringify(head).slice(0, -1)},"points":[\n${lines.join(',\n')}\n]}\n`;
}

describe('mutations of what we wrote end in a result or a clean error', { timeout: FUZZ_TIMEOUT_MS }, () => {
  beforeEach(() => {
    vi.spyOn(console, 'log').mockReturnValue();
    const write = process.stderr.write.bind(process.stderr);
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => String(text).startsWith('hevcsim') || write(text));
  });
  afterEach(() => {
    vi.restoreAllMocks();
    process.exitCode = undefined;
  });

  it('vector dumps', () => {
    const set = join(scratchFolder(), 'set');
    const selection = '--unit motion --pictures 1 --ctus 0 --jsonl'.split(' ');
    hevcsim(['vectors', '--stream', storedPath('streams/compaction.hevc'), ...selection, '-o', set]);
    return fuzz({
      samples: ['hex', 'jsonl'].map((form) => readFileSync(join(set, `motion/expected.${form}`))),
      mutations: [...BYTE_MUTATIONS, ...Array<Mutation>(5).fill(replaceWord(DUMP_WORDS))],
      read: (dump) => compareCommand(set, 'motion', dump),
    });
  });

  it('the manifest of a vector set', () => {
    const set = scratchFolder();
    cpSync(storedPath('vectors'), set, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(set, 'manifest.json'), 'utf8'));
    const { format, units, files } = manifest;
    return fuzz({
      path: join(set, 'manifest.json'),
      samples: [manifest, { format, units, files }].map((tree) => Buffer.from(JSON.stringify(tree))),
      mutations: jsonMutations(),
      async read() {
        // The second is a wrong dump, whose explanation reads the rest of the manifest.
        for (const dump of ['expected.hex', 'reference.hex'])
          await compareCommand(set, 'motion', join(set, 'motion', dump));
      },
    });
  });

  it('sweep results', () => {
    const merged = scratchFolder();
    return fuzz({
      path: join(scratchFolder(), 'results.json'),
      samples: [readFileSync(storedPath('sweep/results.json'))],
      mutations: jsonMutations(printResults),
      share: 0.2,
      read: (path) => mergeCommand([dirname(path)], { output: merged }),
    });
  });
});
