import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ConfigOptions } from '../../config/config-options.js';
import { replacedFlagNotice } from '../../config/idle-keys/replaced-flag.js';
import { NoticeLog } from '../../terminal/notice-log.js';
import { printNotice } from '../../terminal/notice.js';
import { UserError } from '../../user-error.js';
import { ResultFolder } from '../sweep/results/result-folder.js';
import { readHead, readPoints, RESULTS_JSON, type ResultsHead } from '../sweep/results/results-json.js';
import { conclude } from '../sweep/results/summary.js';
import { writeResults } from '../sweep/results/write-results.js';
import { readStudy, type Study } from '../sweep/space/study.js';
import { SweepCache } from '../sweep/work/cache.js';
import type { PointRemarks } from '../sweep/work/idle-in-points.js';

interface ShardFile {
  readonly path: string;
  readonly head: ResultsHead;
}

/** Throws unless the files are all the shards of one sweep, each once. */
function checkShards(files: readonly ShardFile[]): void {
  const [first] = files;
  const paths = new Map<number, string>();
  for (const { path, head } of files) {
    if (!head.shard) throw new UserError(`${path} is a whole sweep, not a shard`);
    if (head.id !== first.head.id) {
      throw new UserError(`${path} and ${first.path} are of different sweeps: their config, input or hevcsim differs`);
    }
    if (head.shard.count !== first.head.shard?.count)
      throw new UserError(`${path} and ${first.path} are of different splits`);
    const twin = paths.get(head.shard.index);
    if (twin !== undefined)
      throw new UserError(`${twin} and ${path} are both shard ${head.shard.index}/${head.shard.count}`);
    paths.set(head.shard.index, path);
  }
  const count = first.head.shard?.count ?? 0;
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((index) => !paths.has(index));
  if (missing.length === 0) return;
  const names = missing.map((index) => `${index}/${count}`).join(', ');
  throw new UserError(missing.length === 1 ? `shard ${names} is missing` : `shards ${names} are missing`);
}

type MergedPoint = PointRemarks & { readonly index: number; readonly key: string };

/** Puts the shards' points into the cache, where a later sweep finds them too. */
async function gatherPoints(shards: readonly ShardFile[], study: Study, cache: SweepCache): Promise<MergedPoint[]> {
  cache.create();
  const gathered = new Map<number, MergedPoint>();
  for (const { path, head } of shards) {
    const idle = head.idleKeys.map(({ key, points }) => ({ key, points: new Set(points) }));
    for await (const { index, key, outcome } of readPoints(path)) {
      cache.write('point', key, JSON.stringify(outcome));
      const idleKeys = idle.filter(({ points }) => points.has(index)).map((each) => each.key);
      gathered.set(index, { index, key, idleKeys, notices: outcome.notices ?? [] });
    }
  }
  return study.positions.map((_, index) => {
    const point = gathered.get(index);
    if (!point) throw new UserError(`no shard holds point ${index}`);
    return point;
  });
}

/** The flags of `hevcsim merge`. */
export interface MergeOptions extends Pick<ConfigOptions, 'replacedFlags'> {
  readonly output: string;
  readonly force?: boolean;
}

/** The body of `hevcsim merge`. */
export async function mergeCommand(
  folders: readonly string[],
  { output, force, replacedFlags }: MergeOptions,
): Promise<void> {
  const log = new NoticeLog(printNotice);
  replacedFlags?.map(replacedFlagNotice).forEach(log.add);
  const shards: ShardFile[] = [];
  for (const folder of folders) {
    const path = join(folder, RESULTS_JSON);
    if (existsSync(path)) shards.push({ path, head: await readHead(path) });
    else log.add(`${folder} holds no ${RESULTS_JSON}`);
  }
  if (shards.length === 0) throw new UserError('there is no shard to merge');
  checkShards(shards);
  const { config, id, workingFolder } = shards[0].head;
  const study = readStudy(config);
  const inputs = shards.map(({ path }) => path);
  const folder = await ResultFolder.open(output, { inputs, force });
  try {
    const cache = new SweepCache(join(output, 'cache'));
    const points = await gatherPoints(shards, study, cache);
    await folder.tellOfLostPoints(points, log.add);
    shards.flatMap(({ head }) => head.notices).forEach(log.add);
    const sweep = { study, id, workingFolder, shard: undefined, points, cache, log };
    conclude(await writeResults(folder, { ...sweep, remarksOf: (point) => point }));
  } finally {
    folder.close();
  }
}
