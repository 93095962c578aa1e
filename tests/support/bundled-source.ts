/**
 * Gives the tests the library's source as a bundle, which Node loads by itself. Vitest would fetch and wrap hundreds of
 * modules again for every test file, and reach every imported name through a getter. A test still imports any module by
 * its own path, and gets the one instance that the rest of the library uses.
 */
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type BuildOptions, build, type Plugin as EsbuildPlugin } from 'esbuild';
import type { Plugin } from 'vitest/config';

const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const ENTRY = 'project/node/index.ts';

const OPTIONS: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(root, ENTRY)).href) },
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  logLevel: 'error',
};

const sourceOf = (folder: string, path: string): string => resolve(folder, path).replace(/\.js$/, '.ts');

/** Each module's entry point imports the whole library too, which keeps that in one chunk. */
const entries: EsbuildPlugin = {
  name: 'entries',
  setup(builder) {
    builder.onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) =>
      kind === 'entry-point' || (kind === 'dynamic-import' && resolveDir.startsWith(join(root, 'project')))
        ? { path: sourceOf(resolveDir, path), namespace: 'entry' }
        : undefined,
    );
    builder.onLoad({ filter: /^/, namespace: 'entry' }, ({ path }) => ({
      contents: `import './project/node/install.js'; import './project/index.js'; export * from ${JSON.stringify(path)};`,
      resolveDir: root,
    }));
  },
};

/** For each source file of the library in Node, the file that stands for it until this process ends. */
async function bundle(): Promise<Map<string, string>> {
  const cache = join(root, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = mkdtempSync(join(cache, 'dynlab-source-'));
  process.once('exit', () => rmSync(outdir, { recursive: true, force: true }));
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints: [ENTRY],
    packages: 'external',
    write: false,
    metafile: true,
  });
  const modules = Object.keys(metafile.inputs).filter((path) => path.endsWith('.ts'));
  await build({
    ...OPTIONS,
    entryPoints: modules.map((path) => ({ in: `./${path}`, out: path })),
    outdir,
    outExtension: { '.js': '.mjs' },
    splitting: true,
    sourcemap: true,
    sourcesContent: false,
    plugins: [entries],
  });
  return new Map(modules.map((path) => [join(root, path), join(outdir, `${path}.mjs`)]));
}

/** A watching run takes the modules one by one, so that it sees them change. */
export function bundledSource(): Plugin {
  let watching = false;
  let files: Promise<Map<string, string>> | undefined;
  return {
    name: 'bundled-source',
    enforce: 'pre',
    configureVitest({ vitest }) {
      watching = vitest.config.watch;
    },
    async resolveId(path, importer) {
      if (watching || importer === undefined || !path.startsWith('.')) return undefined;
      files ??= bundle();
      return (await files).get(sourceOf(dirname(importer), path));
    },
  };
}
