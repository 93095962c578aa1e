/** The shape of the source tree: which part may import which, and that nothing is circular or left over. */
import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join, posix } from 'node:path';
import ts from '@tslab/typescript-for-tslab';
import { expect, test } from 'vitest';
import { packageRoot } from '../project/node/files/paths.js';

/** From the bottom up. A folder, or a file that stands beside them, imports only from earlier rows. */
const LAYERS: Record<string, string[][]> = {
  project: [
    ['math'],
    ['checks'],
    ['expression', 'platform'],
    ['warnings'],
    ['checked-math'],
    ['display', 'model', 'plot'],
    ['control', 'engine', 'scene', 'table'],
    ['symbols'],
    ['simulator', 'timeline'],
    ['protocol', 'render'],
    ['recorder', 'replay', 'viewer'],
    ['page'],
    ['save', 'session'],
    ['animator', 'visualizer'],
    ['camera', 'input'],
    ['loop'],
    ['project'],
    ['task'],
    ['index'],
    ['guarded', 'services'],
    ['node', 'web'],
  ],
  kernel: [
    ['protocol'],
    ['client', 'export', 'threads'],
    ['compiler', 'lab', 'runner', 'runtime', 'server', 'setup'],
    ['grade', 'kernel.main', 'web'],
    ['site'],
    ['commands'],
    ['cli.main'],
  ],
};

/** What only Node has. */
const NODE_GLOBALS = ['Buffer', 'process', 'NodeJS', 'global', 'require', 'setImmediate', '__dirname'];
const NODE_PACKAGES = ['@napi-rs/canvas', 'open', 'tinypool', 'ws', 'zeromq'];

const files = ['kernel', 'project']
  .flatMap((top) =>
    readdirSync(join(packageRoot, top), { recursive: true }).map(
      (file) => `${top}/${file.replaceAll('\\', '/')}`,
    ),
  )
  .filter((file) => /(?<!\.test|\.d)\.ts$/.test(file));

const sources = new Map(
  files.map((file) => [
    file,
    ts.createSourceFile(file, readFileSync(join(packageRoot, file), 'utf8'), ts.ScriptTarget.Latest, true),
  ]),
);

/** `to` is a source file's path, or a package's name. An import of types alone is gone at run time. */
function importsOf(from) {
  const found = [];
  const visit = (node) => {
    const isLazy = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const name = (isLazy ? node.arguments[0] : (node.moduleSpecifier ?? node.argument?.literal))?.text;
    if (name !== undefined) {
      const to = name.startsWith('.') ? posix.join(posix.dirname(from), name).replace(/\.js$/, '.ts') : name;
      found.push({
        from,
        to,
        typeOnly: node.isTypeOnly || node.importClause?.isTypeOnly || ts.isImportTypeNode(node),
      });
    }
    ts.forEachChild(node, visit);
  };
  visit(sources.get(from));
  return found;
}

const imports = files.flatMap(importsOf);
const running = imports.filter(({ typeOnly }) => !typeOnly);
const describeAll = (list) => list.map(({ from, to }) => `${from} imports ${to}`);
const isIn = (file, part) => file === `project/${part}.ts` || file.startsWith(`project/${part}/`);

function reachedFrom(starts, edges) {
  const reached = new Set(starts);
  for (const file of reached) for (const { from, to } of edges) if (from === file) reached.add(to);
  return [...reached];
}

/** The imports between the folders and files directly inside `top`, types included. */
function importsAmong(top) {
  const partOf = (file) =>
    file
      .slice(top.length + 1)
      .split('/')[0]
      .replace(/\.ts$/, '');
  return imports
    .filter(({ from, to }) => from.startsWith(`${top}/`) && to.startsWith(`${top}/`))
    .map((each) => ({ from: partOf(each.from), to: partOf(each.to), example: each }))
    .filter(({ from, to }) => from !== to);
}

function circles(edges) {
  const [found, done] = [[], new Set()];
  const walk = (name, trail) => {
    if (trail.includes(name)) return void found.push([...trail.slice(trail.indexOf(name)), name].join(' → '));
    if (done.has(name)) return;
    done.add(name);
    for (const { from, to } of edges) if (from === name) walk(to, [...trail, name]);
  };
  for (const { from } of edges) walk(from, []);
  return [...new Set(found)];
}

test.each(Object.keys(LAYERS))('each folder of %s/ has a layer, and imports only from lower ones', (top) => {
  const parts = files
    .filter((file) => file.startsWith(`${top}/`))
    .map((file) => file.split('/')[1].replace(/\.ts$/, ''));
  expect([...new Set(parts)].sort()).toEqual(LAYERS[top].flat().sort());
  const layerOf = (part) => LAYERS[top].findIndex((row) => row.includes(part));
  const upward = importsAmong(top).filter(({ from, to }) => layerOf(to) >= layerOf(from));
  expect(describeAll(upward.map(({ example }) => example))).toEqual([]);
});

test('docs/architecture.md draws the same layers', () => {
  const page = readFileSync(join(packageRoot, 'docs', 'architecture.md'), 'utf8');
  const drawn = [...page.matchAll(/^ *\d+ │ (.+?) *(?:│|$)/gm)].map(([, row]) => row.split(/ +/));
  expect(drawn).toEqual(Object.values(LAYERS).flatMap((rows) => rows.toReversed()));
});

test.each(['project/engine', 'kernel/lab', 'kernel/site'])('the folders of %s/ form no circle', (top) => {
  const edges = importsAmong(top);
  expect(edges.length).toBeGreaterThan(5);
  expect(circles(edges)).toEqual([]);
});

test('the engine knows nothing of the bodies, links and joints that users hold, not even their types', () => {
  const reached = reachedFrom(
    files.filter((file) => isIn(file, 'engine')),
    imports,
  );
  expect(reached.length).toBeGreaterThan(50);
  expect(reached.filter((file) => isIn(file, 'simulator'))).toEqual([]);
});

test('the library never imports the kernel', () => {
  const inside = imports.filter(
    ({ from, to }) => from.startsWith('project/') && /^(project|kernel)\//.test(to),
  );
  expect(inside.length).toBeGreaterThan(500);
  expect(describeAll(inside.filter(({ to }) => to.startsWith('kernel/')))).toEqual([]);
});

test.each(['control', 'simulator'])(
  '%s reaches nothing of scenes, pages or videos, however indirectly',
  (part) => {
    const reached = reachedFrom(
      files.filter((file) => isIn(file, part)),
      imports,
    );
    expect(reached.length).toBeGreaterThan(20);
    const views = ['scene', 'timeline', 'render', 'recorder', 'page'];
    expect(reached.filter((file) => views.some((view) => isIn(file, view)))).toEqual([]);
  },
);

/** The globals of Node's that a file names, and its calls of a Node timer's `unref`. */
function nodeGlobalsIn(file) {
  const found = [];
  const visit = (node) => {
    const { parent } = node;
    const isMember = parent?.name === node && !ts.isShorthandPropertyAssignment(parent);
    const isGlobal = !isMember || parent.expression?.text === 'globalThis';
    if (ts.isIdentifier(node) && (isGlobal ? NODE_GLOBALS.includes(node.text) : node.text === 'unref'))
      found.push(`${file} uses ${node.text}`);
    ts.forEachChild(node, visit);
  };
  visit(sources.get(file));
  return found;
}

test("only project/node uses Node's modules and globals", () => {
  const isPortable = (file) => file.startsWith('project/') && !isIn(file, 'node');
  const isNodes = ({ to, typeOnly }) =>
    to.startsWith('node:') || builtinModules.includes(to) || (NODE_PACKAGES.includes(to) && !typeOnly);
  expect(describeAll(imports.filter((each) => isPortable(each.from) && isNodes(each)))).toEqual([]);
  const checked = files.filter((file) => isPortable(file) && file !== 'project/platform/timers.ts');
  expect(checked.flatMap(nodeGlobalsIn)).toEqual([]);
  expect(nodeGlobalsIn('project/node/platform.ts')).toContain('project/node/platform.ts uses Buffer');
});

test('each program and thread of Node that can reach the platform installs it', () => {
  const lacking = files
    .filter((file) => /\.(main|worker)\.ts$/.test(file))
    .filter((file) => reachedFrom([file], running).includes('project/platform/platform.ts'))
    .filter((file) => !running.some(({ from, to }) => from === file && to === 'project/node/install.ts'));
  expect(lacking).toEqual([]);
});

test("browser code stays in the browser, and Node's modules out of it", () => {
  const isBrowser = (file) =>
    /^(project\/viewer|kernel\/(lab|site)\/frontend|kernel\/site\/(work|offline|scripts))\//.test(file);
  expect(describeAll(running.filter(({ from, to }) => isBrowser(to) && !isBrowser(from)))).toEqual([]);
  expect(reachedFrom(files.filter(isBrowser), running).filter((name) => name.startsWith('node:'))).toEqual(
    [],
  );
});

test.each([
  ['no file loads itself through others, even lazily', running],
  [
    // A link has its `body`, and a body its `links`. All three share a context, which lists their sensors and connections.
    'types go round in a circle only through Body, Link and their context',
    imports.filter(({ to }) => !/simulator\/(body|link|context)\.ts$/.test(to)),
  ],
])('%s', (_, edges) => {
  expect(circles(edges)).toEqual([]);
});

test('every file is reached from an entry point', () => {
  const entries = files.filter((file) =>
    /^project\/(node|web)\/index|\.(main|worker|webworker|browser)\.ts$|frontend\/(start|process|manual-search|default-settings)|kernel\/web\/platform|site\/scripts\//.test(
      file,
    ),
  );
  const reached = reachedFrom(entries, imports);
  expect(files.filter((file) => !reached.includes(file))).toEqual([]);
});

test('every package that is imported is in package.json', () => {
  const { dependencies, devDependencies } = JSON.parse(
    readFileSync(join(packageRoot, 'package.json'), 'utf8'),
  );
  const listed = Object.keys({ ...dependencies, ...devDependencies }).map((name) =>
    name.replace('@types/', ''),
  );
  const isKnown = (name) =>
    /^(kernel\/|project\/|assets\/|node:)/.test(name) ||
    listed.some((each) => `${name}/`.startsWith(`${each}/`));
  expect(describeAll(imports.filter(({ to }) => !isKnown(to)))).toEqual([]);
});
