// Builds the kernel for a browser into dist/site-kernel/: each *.webworker.ts as a module worker, and their chunks.
import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { fewerChunks } from './fewer-chunks.mjs';
import { webLibrary } from './web-library.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist', 'site-kernel');

/** The files of kernel/ that are Node's side of a seam, and those that take their places. */
const TWINS = {
  'compiler/typescript': 'web/compiler/typescript',
  'runtime/system': 'web/runtime/system',
  'threads/platform': 'web/platform',
};

const twins = {
  name: 'twins',
  setup(builder) {
    const inKernel = (name, extension) => join(root, 'kernel', name + extension);
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const found = Object.keys(TWINS).find((name) => inKernel(name, '.js') === join(resolveDir, path));
      return found && { path: inKernel(TWINS[found], '.ts') };
    });
  },
};

/** tslab's converter must be given a TypeScript of our making, so its script becomes a function of its `require`. */
const converter = {
  name: 'converter',
  setup(builder) {
    builder.onLoad({ filter: /[\\/]tslab[\\/]dist[\\/]converter\.js$/ }, ({ path }) => ({
      contents: `exports.run = (exports, require, process = {}, __dirname = '/') => {${readFileSync(path, 'utf8').replace('"use strict";', '')}\n};`,
    }));
  },
};

/** The packages that stand in for `node:assert` and `node:util` expect a `process`. No other is shown one. */
const ownProcess = {
  name: 'own-process',
  setup(builder) {
    builder.onLoad({ filter: /[\\/]node_modules[\\/](assert|util)[\\/].*\.js$/ }, ({ path }) => ({
      contents: `var process = { env: {}, nextTick: (f) => queueMicrotask(f) };${readFileSync(path, 'utf8')}`,
    }));
  },
};

/**
 * To find an array's named properties, this port of Node's `inspect` describes each of its elements, which takes a
 * second for every million. A long array is shown without them.
 */
const quickInspect = {
  name: 'quick-inspect',
  setup(builder) {
    builder.onLoad({ filter: /[\\/]node-inspect-extracted[\\/]dist[\\/]inspect\.js$/ }, ({ path }) => {
      const [text, start] = [
        readFileSync(path, 'utf8'),
        /getOwnNonIndexProperties:function\((\w+),[^)]*\)\{/,
      ];
      if (!start.test(text)) throw new Error(`${path} has changed. See whether it still needs this.`);
      return { contents: text.replace(start, '$&if($1.length>1e4)return[];') };
    });
  },
};

/** Rapier is installed anyway, as one module, so `dynlab site` copies it beside the workers and the package need not hold it. */
const installedRapier = {
  name: 'installed-rapier',
  setup(builder) {
    builder.onResolve({ filter: /^@dimforge\/rapier3d/ }, () => ({ path: './rapier.js', external: true }));
  },
};

/** `entries` are those of the workers. Resolves to esbuild's results. */
export async function buildSiteKernel(entries) {
  await rm(outdir, { recursive: true, force: true });
  const common = {
    absWorkingDir: root,
    outdir,
    bundle: true,
    // An error's class and a value's are shown by name.
    minifyWhitespace: true,
    minifySyntax: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    plugins: [twins, converter, ownProcess, quickInspect, installedRapier, webLibrary],
    metafile: true,
    logLevel: 'error',
  };
  const isCompiler = ({ out }) => out === 'compiler.webworker';
  return Promise.all([
    build({ ...common, entryPoints: entries.filter(isCompiler), minify: true }),
    build({
      ...common,
      entryPoints: entries.filter((entry) => !isCompiler(entry)),
      plugins: [...common.plugins, fewerChunks('./web/index.js')],
      splitting: true,
      chunkNames: '[name]-[hash]',
    }),
  ]);
}
