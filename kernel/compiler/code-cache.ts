/** V8's compiled code for TypeScript, kept on disk between starts. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';

const digest = (data: Buffer): Buffer => createHash('sha1').update(data).digest();
const DIGEST_BYTES = 20;

/**
 * Where the cache is, and the folder of caches that holds it: the user's own and never a shared one, because the cache is
 * code. V8 refuses code that was compiled under other flags, so each set of them has a file. Nothing without a home.
 */
export function findCache(): { home: string; path: string } | undefined {
  try {
    const home = resolve(process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache'));
    const tslab = createRequire(import.meta.url)('tslab/package.json').version;
    const key = [process.version, process.arch, cachedDataVersionTag().toString(16), tslab].join('-');
    return { home, path: join(home, 'dynlab', `typescript-${key}.bin`) };
  } catch {
    return undefined;
  }
}

/** V8 does not notice a damaged cache, so the file starts with a digest of the rest. */
export function readCache(path: string): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const data = file.subarray(DIGEST_BYTES);
    return digest(data).equals(file.subarray(0, DIGEST_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(path: string, data: Buffer): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(`${path}.${process.pid}`, Buffer.concat([digest(data), data]));
  renameSync(`${path}.${process.pid}`, path);
}
