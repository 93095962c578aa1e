import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * esbuild makes a chunk for each set of entry points and lazy imports that share code, and every chunk is a file to load
 * at start-up. If each lazy module of the library imports `common` too, all that `common` needs stays in one.
 */
export const fewerChunks = (common) => ({
  name: 'fewer-chunks',
  setup(builder) {
    const library = join(root, 'project');
    builder.onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) => {
      const file = join(resolveDir, path);
      if (kind !== 'dynamic-import' || !file.startsWith(library + sep)) return undefined;
      return { path: relative(library, file).replaceAll(sep, '/'), namespace: 'lazy' };
    });
    builder.onLoad({ filter: /^/, namespace: 'lazy' }, ({ path }) => ({
      contents: `import '${common}'; export * from './${path}';`,
      resolveDir: library,
    }));
  },
});
