// What the benchmarks and the table writers share.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A path in the folder of third-party streams and footage that lies beside the project. */
export function sharedPath(path) {
  const full = projectPath(`../shared/${path}`);
  if (existsSync(full)) return full;
  console.error(`needs ${full}`);
  process.exit(2);
}

/** The names of the single-view clips in the shared footage. */
export const sharedClips = () => readdirSync(sharedPath('footage')).filter((name) => name.startsWith('clip-'));

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const mean = (values) => total(values) / values.length;

/** A folder that goes when the script ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hevcsim-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The path of a scratch stream that holds `stream` ten times in a row. */
export function tenInARow(stream) {
  const path = join(scratchFolder(), 'long.hevc');
  writeFileSync(path, Buffer.concat(Array(10).fill(readFileSync(stream))));
  return path;
}

const PRINT_PEAK =
  'data:text/javascript,import{isMainThread as m}from"node:worker_threads";' +
  'if(m)process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** The command line of the built tool. */
export const hevcsim = (...args) => [
  process.execPath,
  '--import',
  PRINT_PEAK,
  projectPath('dist/sim/cli/main.js'),
  ...args,
];

export const setFlags = (settings) =>
  Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);

/** Runs a command, and gives its output, its time on the clock and in the CPU, and for hevcsim its peak memory. */
export function measure(command) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@" && times >&2', 'sh', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const cpuSeconds = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, min, sec]) => sum + 60 * min + +sec, 0);
  return { stdout, seconds, cpuSeconds, peakMiB: Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024 };
}

/**
 * The quickest of a few runs of each command, which is the one that other programs disturbed least. The commands take
 * turns, so that a slow spell of the machine falls on all. A command may be a function of the round.
 */
export function quickest(rounds, ...commands) {
  const runs = Array.from({ length: rounds }, (_, round) =>
    commands.map((command) => measure(typeof command === 'function' ? command(round) : command)),
  );
  return commands.map((_, turn) => runs.map((run) => run[turn]).reduce((a, b) => (b.seconds < a.seconds ? b : a)));
}

/** Prints a figure beside its limit, and fails the script if it is past it. */
export function judge(label, value, limit, detail = '') {
  const met = value <= limit;
  console.log(
    `  ${label.padEnd(34)} ${value.toFixed(2).padStart(6)} (at most ${limit}: ${met ? 'met' : 'MISSED'})  ${detail}`,
  );
  if (!met) process.exitCode = 1;
}

/** Replaces the table that follows the line `<!-- table: NAME -->` in a page of the docs. */
export async function writeTable(page, name, [heading, ...rows]) {
  const path = projectPath(page);
  const table = [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
  const place = new RegExp(`(<!-- table: ${name} -->\\n)\\n?(\\|.*\\n)*`);
  const text = readFileSync(path, 'utf8');
  if (!place.test(text)) throw new Error(`${page} has no table called ${name}`);
  const changed = text.replace(place, (_, marker) => `${marker}\n${table}\n`);
  writeFileSync(path, await format(changed, { ...(await resolveConfig(path)), filepath: path }));
}
