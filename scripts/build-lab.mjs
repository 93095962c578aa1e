// Builds the JupyterLab front end from its npm packages:
//   dist/lab/static/       scripts, styles, fonts and themes
//   dist/lab/site/         a site's service worker, and the small scripts of its pages
//   dist/lab/manual-search.js
//   dist/lab/schemas.json  the settings schemas, by plugin id
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const out = join(root, 'dist', 'lab');
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Every `@jupyterlab/*-extension` in package.json is built in. */
function findExtensions() {
  return Object.keys(readJson(join(root, 'package.json')).devDependencies)
    .filter((name) => /^@jupyterlab\/.+-extension$/.test(name))
    .map((name) => {
      const folder = join(root, 'node_modules', name);
      const { version, styleModule, jupyterlab } = readJson(join(folder, 'package.json'));
      return { name, folder, version, styleModule, ...jupyterlab };
    });
}

/** Defaults that differ from JupyterLab's own, by plugin id. */
const DEFAULTS = {
  '@jupyterlab/apputils-extension:notification': { checkForUpdates: false, fetchNews: 'false' },
  '@jupyterlab/codemirror-extension:plugin': { defaultConfig: { indentUnit: '2' } },
  // The usual second is too short for a slow laptop's first completion.
  '@jupyterlab/completer-extension:manager': { showDocumentationPanel: true, providerTimeout: 20_000 },
  '@jupyterlab/docmanager-extension:plugin': { autosaveInterval: 30 },
  // It would cut off the lessons' names.
  '@jupyterlab/filebrowser-extension:browser': { showLastModifiedColumn: false },
};

const common = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  target: 'es2022',
  metafile: true,
  logLevel: 'error',
};

/**
 * With code splitting, esbuild's `import()` of a CommonJS module yields only a default export, and JupyterLab
 * reads MathJax's by name. A module that exports `then` is awaited, so it can yield the names in its own place.
 */
const namedImports = {
  name: 'named-imports',
  setup(builder) {
    builder.onResolve({ filter: /^mathjax-full\// }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path, namespace: 'named' } : undefined,
    );
    builder.onLoad({ filter: /^/, namespace: 'named' }, ({ path }) => ({
      contents: `export const then = (resolve) => resolve(require('${path}'));`,
      resolveDir: root,
    }));
  },
};

/**
 * JupyterLab fills in each cell before adding it to the notebook's Yjs document, on purpose. Recent versions of
 * Yjs warn developers about that, several times a cell, which would bury any real message in the console.
 */
const quietYjs = {
  name: 'quiet-yjs',
  setup(builder) {
    builder.onLoad({ filter: /[\\/]yjs\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /logging\.warn\('(Invalid access|\[yjs#509\])[^']*'\)/g,
        '',
      ),
    }));
  },
};

/** The validator has run before any plugin could reach it. */
const defaultSettings = {
  name: 'default-settings',
  setup(builder) {
    const ours = JSON.stringify(join(root, 'kernel/lab/frontend/default-settings.ts'));
    builder.onLoad({ filter: /[\\/]settingregistry\.js$/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}
        import { onlyIfTouched } from ${ours};
        DefaultSchemaValidator = onlyIfTouched(DefaultSchemaValidator);`,
    }));
  },
};

/** `lab.js` and `site.js` start the same extensions, so nearly all of their code is in chunks that they share. */
function entryPoints(extensions) {
  const list = (kind) => extensions.flatMap((each, i) => (each[kind] ? [`e${i}.default`] : [])).join(', ');
  return {
    name: 'entry-points',
    setup(builder) {
      builder.onResolve({ filter: /^start:/ }, ({ path }) => ({ path: path.slice(6), namespace: 'start' }));
      builder.onLoad({ filter: /^/, namespace: 'start' }, ({ path }) => ({
        contents: [
          `import { start } from './kernel/${path}/frontend/start.ts';`,
          ...extensions.map(({ name }, i) => `import * as e${i} from '${name}';`),
          `export const started = start([${list('extension')}].flat(), [${list('mimeExtension')}].flat());`,
        ].join('\n'),
        resolveDir: root,
      }));
    },
  };
}

function buildScripts(extensions) {
  return build({
    ...common,
    entryPoints: { lab: 'start:lab', site: 'start:site', 'site-early': 'kernel/site/frontend/early.ts' },
    outdir: join(out, 'static'),
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    splitting: true,
    plugins: [entryPoints(extensions), namedImports, quietYjs, defaultSettings],
    loader: { '.svg': 'text', '.css': 'empty', '.raw.css': 'text' },
    alias: { path: 'path-browserify' },
    // Only the Mermaid extension, which is not built in, ever loads these.
    external: ['mermaid', '@mermaid-js/*'],
    define: {
      global: 'globalThis',
      __dirname: '"/"',
      'process.env.NODE_ENV': '"production"',
      // Without it MathJax looks for its package.json through Node's `require`.
      PACKAGE_VERSION: JSON.stringify(readJson(join(root, 'node_modules/mathjax-full/package.json')).version),
    },
    inject: ['kernel/lab/frontend/process.ts'],
  });
}

/** Webpack's way of naming a package in CSS: `~name/file`. */
const tilde = {
  name: 'tilde',
  setup(builder) {
    builder.onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) =>
      builder.resolve(path.slice(1), { kind, resolveDir }),
    );
  },
};

async function buildStyles(extensions) {
  const styles = {
    ...common,
    outdir: join(out, 'static'),
    assetNames: 'fonts/[name]-[hash]',
    plugins: [tilde],
    loader: {
      '.svg': 'dataurl',
      '.png': 'dataurl',
      '.woff': 'file',
      '.woff2': 'file',
      '.ttf': 'empty',
      '.eot': 'empty',
    },
  };
  const contents = extensions
    .filter((each) => each.styleModule)
    .map(({ name, styleModule }) => `import '${name}/${styleModule}';`)
    .concat("import './kernel/lab/frontend/style.css';")
    .join('\n');
  const page = await build({ ...styles, stdin: { contents, resolveDir: root }, entryNames: 'style' });
  await rm(join(out, 'static', 'style.js'));
  const themes = await build({
    ...styles,
    entryPoints: extensions
      .filter((each) => each.themePath)
      .map(({ name, folder, themePath }) => ({ in: join(folder, themePath), out: `themes/${name}/index` })),
  });
  return [page, themes];
}

/** What runs before JupyterLab, or without it. These are not modules, so a site that is opened as a file can say why not to. */
function buildSmallScripts() {
  const site = readdirSync(join(root, 'kernel/site/scripts')).map((file) => ({
    in: `kernel/site/scripts/${file}`,
    out: `site/${basename(file, '.ts')}`,
  }));
  const entryPoints = [...site, { in: 'kernel/lab/frontend/manual-search.ts', out: 'manual-search' }];
  return build({ ...common, entryPoints, outdir: out, format: 'iife' });
}

function writeSchemas(extensions) {
  const schemas = {};
  for (const { name, folder, version, schemaDir } of extensions.filter((each) => each.schemaDir)) {
    for (const file of readdirSync(join(folder, schemaDir))) {
      const schema = readJson(join(folder, schemaDir, file));
      schemas[`${name}:${basename(file, '.json')}`] = { version, schema };
    }
  }
  for (const [id, defaults] of Object.entries(DEFAULTS))
    for (const [key, value] of Object.entries(defaults)) schemas[id].schema.properties[key].default = value;
  // There are no language packs to choose from.
  delete schemas['@jupyterlab/translation-extension:plugin'].schema['jupyter.lab.menus'];
  writeFileSync(join(out, 'schemas.json'), JSON.stringify(schemas));
}

/** Returns esbuild's results. */
export async function buildLab() {
  await rm(out, { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  const extensions = findExtensions();
  const results = await Promise.all([buildScripts(extensions), buildStyles(extensions), buildSmallScripts()]);
  writeSchemas(extensions);
  copyFileSync(join(root, 'kernel/lab/frontend/logo.svg'), join(out, 'static', 'logo.svg'));
  return results.flat();
}
