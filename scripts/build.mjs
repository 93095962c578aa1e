// Builds dist/. Usage: node scripts/build.mjs [node] [browser] [types] [lab] [site-kernel]; all parts when none is named.
//
// Entry points are found by name:
//   project/node/index.ts, *.main.ts, *.worker.ts  ->  dist/<name>.js          (Node, shared chunks)
//   *.browser.ts                                   ->  dist/browser/<name>.js  (one self-contained script each)
//   *.webworker.ts                                 ->  dist/site-kernel/<name>.js (a browser's module workers)
// `dependencies` are the packages that need files of their own (native code, WebAssembly, fonts, workers) or are
// loaded by `require`. They stay external. Whatever is imported from `devDependencies` is bundled.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildLab } from './build-lab.mjs';
import { buildSiteKernel } from './build-site-kernel.mjs';
import { fewerChunks } from './fewer-chunks.mjs';
import { writeLicenses } from './licenses.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Bundled CommonJS packages load Node's own modules with `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

function entries(pattern) {
  return ['kernel', 'project']
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => pattern.test(file))
    .map((file) => ({ in: file, out: basename(file, '.ts').replace(/\.browser$/, '') }));
}

/** A class whose constructor is internal loses it from its declaration, and would seem to take `new Body()`. */
function hideConstructors(folder) {
  for (const name of readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
    const text = readFileSync(join(folder, name), 'utf8').replace(
      /^((?:export )?declare class .*\{\r?\n)([\s\S]*?^\})/gm,
      (whole, head, body) =>
        /^ +(\w+ )?constructor\(/m.test(body) ? whole : `${head}    protected constructor();\n${body}`,
    );
    writeFileSync(join(folder, name), text);
  }
}

const parts = {
  async node() {
    await rm(join(dist, 'chunks'), { recursive: true, force: true });
    const result = await build({
      absWorkingDir: root,
      entryPoints: [{ in: 'project/node/index.ts', out: 'index' }, ...entries(/\.(main|worker)\.ts$/)],
      outdir: dist,
      chunkNames: 'chunks/[name]-[hash]',
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
      banner: { js: REQUIRE },
      plugins: [fewerChunks('./node/install.js')],
      metafile: true,
      logLevel: 'warning',
    });
    writeLicenses('node', [result]);
  },

  async browser() {
    const result = await build({
      absWorkingDir: root,
      entryPoints: entries(/\.browser\.ts$/),
      outdir: join(dist, 'browser'),
      bundle: true,
      minify: true,
      format: 'iife',
      target: 'es2022',
      loader: { '.css': 'text', '.woff2': 'dataurl' },
      metafile: true,
      logLevel: 'warning',
    });
    writeLicenses('browser', [result]);
  },

  async types() {
    await rm(join(dist, 'types'), { recursive: true, force: true });
    const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
    execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: root, stdio: 'inherit' });
    hideConstructors(join(dist, 'types'));
  },

  async lab() {
    writeLicenses('lab', await buildLab(), { alsoInstalled: true });
  },

  async 'site-kernel'() {
    const results = await buildSiteKernel(entries(/\.webworker\.ts$/));
    // A browser has no node_modules, so it needs its own copy of what Node loads from there.
    writeLicenses('site-kernel', results, { alsoInstalled: true });
  },
};

const asked = process.argv.slice(2);
if (asked.length === 0) await rm(dist, { recursive: true, force: true });
for (const name of asked.length > 0 ? asked : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`Unknown part "${name}". Choose from ${Object.keys(parts)}.`);
  await parts[name]();
}
