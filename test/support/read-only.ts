import { spawnSync } from 'node:child_process';
import { cliPath } from './cli.js';

function hevcsimThrough(wrapper: string[], args: string[], cwd: string) {
  const [command, ...rest] = [...wrapper, process.execPath, cliPath, ...args];
  const { status, stderr } = spawnSync(command, rest, { cwd, encoding: 'utf8' });
  return { status, stderr };
}

const works = ([command, ...args]: string[]) => spawnSync(command, args).status === 0;

/** Root gives up its right to pass over permissions. */
const UNPRIVILEGED = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
/** The mount is seen only by the command that follows, and ends with it. */
const mountedOn = (folder: string) => [
  ...['unshare', '--map-root-user', '--mount', 'sh', '-c', 'mount -t tmpfs -o ro none "$0" && exec "$@"'],
  folder,
];

/** Two ways to run the command line so that it cannot write in `folder`, whose mode must be 555, with the cause that it should give. */
export function readOnlyWays(anyFolder: string) {
  return [
    { cause: 'permission denied', wrapper: () => UNPRIVILEGED },
    { cause: 'the file system is read-only', wrapper: mountedOn },
  ].map(({ cause, wrapper }) => ({
    cause,
    isPossible: works([...wrapper(anyFolder), 'true']),
    hevcsim: (folder: string, args: string[], cwd: string) => hevcsimThrough(wrapper(folder), args, cwd),
  }));
}
