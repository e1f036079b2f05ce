import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { isMapping, type Mapping } from '../../../config/schema-node.js';
import { configSchema, type Config } from '../../../config/schema/index.js';
import { complete } from '../../../config/validate.js';
import { fileError } from '../../../files/file-error.js';
import type { Performance } from '../../../report/performance.js';
import type { RunReport } from '../../../simulation/run-report.js';
import { UserError } from '../../../user-error.js';
import { toolVersion } from '../../../version.js';
import type { Shard } from '../work/shards.js';
import type { Outcome } from '../work/cache.js';
import { KEY_PATTERN } from '../work/fingerprints.js';
import { FIGURES } from '../figure-table.js';
import type { Standing } from './judge.js';
import type { IdleSweptKey, Row } from './row.js';
import type { StoredConclusions } from './stored-conclusions.js';
import { shapeFault, STORED_SHAPES } from './stored-shapes.js';

export const RESULTS_JSON = 'results.json';
const FORMAT = { name: 'hevcsim-sweep', version: 1 } as const;
/** The file has a line for its head and one for each point, so that neither end holds all of it in memory. */
const HEAD_END = ',"points":[';
const LAST_LINE = ']}';
/** What a point has besides its outcome. */
const ROW_FIELDS = [
  'index',
  'key',
  'values',
  'status',
  'feasible',
  'unmet',
  'pareto',
  'recommended',
  'figures',
] as const;

/** What says which sweep a file is of. */
export interface ResultsHead {
  readonly config: Config;
  readonly id: string;
  /** What the config's relative paths start from. */
  readonly workingFolder: string;
  readonly shard: Shard | undefined;
  /** Each line that went to standard error as a notice. */
  readonly notices: readonly string[];
  readonly idleKeys: readonly IdleSweptKey[];
}

interface PointHead extends Pick<Row, 'index' | 'key' | 'values'>, Omit<Standing, 'design'> {
  readonly figures: Readonly<Partial<Record<string, number | boolean>>>;
}

/** A point's status tells what else it has: only one that is `ok` is sure to have a speed. */
type PointOutcome =
  | ({ readonly status: 'ok' } & RunReport & Performance)
  | ({ readonly status: 'mismatch' | 'bad-hash' } & RunReport)
  | ({ readonly status: 'cannot-run' } & Exclude<Outcome, RunReport>);

/** What `results.json` holds. */
export interface SweepReport extends ResultsHead, StoredConclusions {
  readonly format: typeof FORMAT;
  readonly toolVersion: string;
  readonly points: (PointHead & PointOutcome)[];
}

/** All of a folder's results at once. */
export async function readResults(folder: string): Promise<SweepReport> {
  return JSON.parse(await readFile(join(folder, RESULTS_JSON), 'utf8')) as SweepReport;
}

export function* resultsLines(
  head: ResultsHead,
  conclusions: StoredConclusions,
  rows: readonly (Row & Standing)[],
  outcomeOf: (row: Row) => Outcome,
): Generator<string> {
  yield `${JSON.stringify({ format: FORMAT, toolVersion, ...head, ...conclusions }).slice(0, -1)}${HEAD_END}\n`;
  for (const row of rows) {
    const figures = FIGURES.flatMap(({ name, unit }) => {
      const value = row.figures[name];
      return value === undefined ? [] : [[name, unit === undefined ? value === 1 : value] as const];
    });
    const fields = Object.fromEntries(ROW_FIELDS.map((field) => [field, row[field]]));
    const point = { ...fields, figures: Object.fromEntries(figures), ...outcomeOf(row) };
    yield `${JSON.stringify(point)}${row === rows.at(-1) ? '' : ','}\n`;
  }
  yield `${LAST_LINE}\n`;
}

async function* linesOf(path: string): AsyncGenerator<string> {
  const input = createReadStream(path);
  try {
    yield* createInterface({ input, crlfDelay: Infinity });
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    input.destroy();
  }
}

function notOurs(path: string, line: number): UserError {
  return new UserError(`${path}, line ${line}: this is not a result as hevcsim sweep wrote it`);
}

function checkShape(fields: Mapping, kind: keyof typeof STORED_SHAPES, path: string, line: number): void {
  const fault = shapeFault(STORED_SHAPES[kind], fields);
  if (fault) throw new UserError(`${path}, line ${line}: the result is damaged: ${fault}`);
}

function parseLine(text: string): Mapping {
  try {
    const value: unknown = JSON.parse(text);
    return isMapping(value) ? value : {};
  } catch {
    return {};
  }
}

export async function readHead(path: string): Promise<ResultsHead> {
  for await (const line of linesOf(path)) {
    const head = parseLine(line + LAST_LINE);
    if (!isMapping(head.format) || head.format.name !== FORMAT.name) break;
    if (head.format.version !== FORMAT.version) {
      throw new UserError(
        `${path} is of format version ${String(head.format.version)}, and this hevcsim reads ${FORMAT.version}`,
      );
    }
    checkShape(head, 'head', path, 1);
    const config = complete(configSchema, head.config, [{ folder: '.', places: new Map([['', path]]) }]);
    // Version 0.1.0 had neither list.
    return { ...({ notices: [], idleKeys: [], ...head } as unknown as ResultsHead), config };
  }
  throw notOurs(path, 1);
}

/** The keys of a file's points, as far as it can be read. */
export async function readKeys(path: string): Promise<string[]> {
  const keys: string[] = [];
  for await (const line of linesOf(path)) keys.push(...(/^\{"index":\d+,"key":"(\w+)"/.exec(line)?.slice(1) ?? []));
  return keys;
}

export async function* readPoints(path: string): AsyncGenerator<{ index: number; key: string; outcome: Outcome }> {
  let number = 0;
  for await (const line of linesOf(path)) {
    if (++number === 1) continue;
    if (line === LAST_LINE) return;
    const point = parseLine(line.replace(/,$/, ''));
    const { index, key } = point;
    if (typeof index !== 'number' || typeof key !== 'string' || !KEY_PATTERN.test(key)) throw notOurs(path, number);
    checkShape(point, 'reason' in point ? 'failure' : 'report', path, number);
    const outcome = Object.entries(point).filter(([field]) => !(ROW_FIELDS as readonly string[]).includes(field));
    yield { index, key, outcome: Object.fromEntries(outcome) as unknown as Outcome };
  }
  throw new UserError(`${path} is cut short after line ${number}`);
}
