/** Starts a submission's process with as few rights as Node can arrange. */
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { basename, join } from 'node:path';
import { flagsForLimit } from '../../project/node/address-space.js';
import { distPath, packageRoot } from '../../project/node/files/paths.js';
import { findCache } from '../compiler/code-cache.js';

export interface Limits {
  /** Processor time in all [s]. */
  readonly timeout: number;
  /** Processor time for one call of the controller's `run` [s]. */
  readonly callTimeout: number | undefined;
  /** [MB] */
  readonly memory: number;
}

/** [MB] */
export const DEFAULT_MEMORY = 1024;
const LEAST_MEMORY = 256;
/** For the grader's own process, npx, and a submission's growth between two measurements [MB]. */
const RESERVE = 384;

/** Less in a small container, where the system would end the grader itself before a submission reached its limit. */
export function defaultMemory(bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity)): number {
  return Math.max(LEAST_MEMORY, Math.min(DEFAULT_MEMORY, Math.floor(bytes / 2 ** 20) - RESERVE));
}

/** In the shell's blocks of 512 or 1,024 bytes. */
const MAX_FILE = 200_000;

/** dynlab's own code and models, and the packages that it uses. Not the folder around them, where the task may be. */
function libraryPaths(): string[] {
  const packages = createRequire(join(packageRoot, 'package.json')).resolve.paths('commander') ?? [];
  const own = ['dist', 'assets', 'package.json'].map((name) => join(packageRoot, name));
  const present = [...own, ...packages.filter((path) => basename(path) === 'node_modules')].filter((path) =>
    existsSync(path),
  );
  return [...new Set(present.flatMap((path) => [path, realpathSync(path)]))];
}

/** Why a process may have failed to start. The permission model of Node 20.7 and earlier does not let it load its own code. */
export function adviceOnNode(version = process.versions.node): string | undefined {
  if (version.localeCompare('20.19', 'en', { numeric: true }) >= 0) return undefined;
  return `Node ${version} has an early form of the permission model that the grader needs. Install Node 20.19 or later.`;
}

/** The process may read the library, and read and write `folder`. Its fourth pipe is the channel. */
export function startSandbox(folder: string, cwd: string, { timeout, memory }: Limits): ChildProcess {
  // It may read TypeScript's compiled code, where a kernel has left that, but never write it.
  const cache = findCache();
  const cached = cache && existsSync(cache.path) ? cache : undefined;
  const args = [
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    ...[...libraryPaths(), folder, ...(cached ? [cached.path] : [])].map((path) => `--allow-fs-read=${path}`),
    `--allow-fs-write=${folder}`,
    // SQLite opens its files without asking the permission model. From Node 25 on, the channel counts as network.
    ...['--no-experimental-sqlite', '--allow-net'].filter((flag) =>
      process.allowedNodeEnvironmentFlags.has(flag),
    ),
    `--max-old-space-size=${Math.round(memory)}`,
    ...flagsForLimit(),
    '--no-warnings',
    distPath('submission.main.js'),
  ];
  // None of the grader's own variables, which may hold tokens.
  const places = Object.fromEntries(
    ['HOME', 'USERPROFILE', 'TMPDIR', 'TEMP', 'TMP'].map((name) => [name, folder]),
  );
  const env = {
    ...places,
    DYNLAB_HEADLESS: '1',
    XDG_CACHE_HOME: cached?.home,
    SystemRoot: process.env.SystemRoot,
    LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH,
  };
  // On Windows a read that waits on an ordinary pipe blocks every write to it (nodejs/node#43936). Elsewhere the two are alike.
  const options: SpawnOptions = {
    cwd,
    env,
    stdio: ['pipe', 'pipe', 'pipe', 'overlapped'],
    windowsHide: true,
  };
  if (process.platform === 'win32') return spawn(process.execPath, args, options);
  // The limit on processor time ends a busy submission even if the grader itself has been killed.
  const limits = [`-t ${Math.ceil(4 * timeout + 60)}`, `-f ${MAX_FILE}`, '-c 0'].map(
    (limit) => `ulimit ${limit} 2>/dev/null;`,
  );
  return spawn('/bin/sh', ['-c', `${limits.join(' ')} exec "$@"`, 'sh', process.execPath, ...args], options);
}
