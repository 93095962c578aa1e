/**
 * Loads the TypeScript that tslab brings. Compiling its 8 MB is much of start-up, so V8's work is cached.
 * A browser's build has web/compiler/typescript.ts in this file's place.
 */
import { readFileSync, statSync } from 'node:fs';
import { createRequire, isBuiltin, type Module } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import type TypeScript from '@tslab/typescript-for-tslab';
import { distPath } from '../../project/node/files/paths.js';
import { findCache, readCache, writeCache } from './code-cache.js';
import { withoutDocComments } from './comments.js';
import type { Installation } from './seam.js';

/** Resolves modules as tslab's converter does. */
const tslabRequire = createRequire(createRequire(import.meta.url).resolve('tslab/dist/converter.js'));

const typescriptPath = tslabRequire.resolve('@tslab/typescript-for-tslab');

const cache = findCache();
const cachedData = cache && readCache(cache.path);
const script = new Script(
  `(function (module, require, __filename, __dirname) {${readFileSync(typescriptPath, 'utf8')}\n})`,
  { filename: typescriptPath, cachedData },
);
const loaded = { exports: {} };
script.runInThisContext()(loaded, createRequire(typescriptPath), typescriptPath, dirname(typescriptPath));

export const ts = loaded.exports as typeof TypeScript;

const slashes = (path: string): string => path.replaceAll('\\', '/');

export const installation: Installation = {
  types: {
    language: slashes(dirname(typescriptPath)),
    node: slashes(dirname(createRequire(import.meta.url).resolve('@types/node/package.json'))),
    library: slashes(distPath('types')),
  },
  readBare(path) {
    const text = ts.sys.readFile(path);
    return text && withoutDocComments(text);
  },
  stamp(path) {
    try {
      const { mtimeMs, ctimeMs, size } = statSync(path);
      return `${mtimeMs} ${ctimeMs} ${size}`;
    } catch {
      return 'missing';
    }
  },
  isBuiltin,
  loadConverter(exports) {
    tslabRequire.cache[typescriptPath] = { id: typescriptPath, loaded: true, exports } as Module;
    // The converter keeps the TypeScript that it was loaded with, so each has its own copy.
    delete tslabRequire.cache[tslabRequire.resolve('./converter.js')];
    return tslabRequire('./converter.js');
  },
  adviceOnPackage: (name) =>
    `Run "npm install ${name}" in the notebook's folder (npm.cmd in PowerShell), then run this cell again.`,
};

/** Call once the compiler has done some work, so that the cache holds the functions that it needs. */
export function saveCodeCache(): void {
  if (!cache || (cachedData && !script.cachedDataRejected)) return;
  try {
    writeCache(cache.path, script.createCachedData());
  } catch {
    // Without a home folder to write in, each start is a little slower.
  }
}
