/** Builds the TypeScript program around a cell. Nothing is watched: files are looked at when a cell needs them. */
import type TS from '@tslab/typescript-for-tslab';
import { installation, ts } from './typescript.js';

const slashes = (path: string): string => path.replaceAll('\\', '/');
const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));

const { stamp, isBuiltin, types } = installation;

export const LIBRARY_ENTRY = `${types.library}/project/index.d.ts`;

/** The declarations of the language, of Node and of the library. They cannot change while the kernel runs. */
const INSTALLED = Object.values(types).map((folder) => `${folder}/`);

/** Node's declarations import those of its `fetch`, from wherever npm has put them. */
const isInstalled = (path: string): boolean =>
  INSTALLED.some((folder) => path.startsWith(folder)) || path.includes('/node_modules/undici-types/');

/**
 * The library's declarations name each other in full, and so need no search. The packages that they mention are no part of
 * its public types, and are not read.
 */
function withinLibrary(name: string, importer: string): TS.ResolvedModuleFull | undefined {
  if (!name.startsWith('.')) return undefined;
  const parts = folderOf(importer).split('/');
  for (const part of name.replace(/\.js$/, '.d.ts').split('/'))
    if (part === '..') parts.pop();
    else if (part !== '.') parts.push(part);
  return { resolvedFileName: parts.join('/'), extension: ts.Extension.Dts };
}

/** What decides the meaning of code, for checking and for running alike. */
export const LANGUAGE_OPTIONS: TS.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
  allowJs: true,
};

const OPTIONS: TS.CompilerOptions = {
  ...LANGUAGE_OPTIONS,
  lib: ['lib.es2023.d.ts'],
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ['node'],
  esModuleInterop: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  declaration: true,
  emitDeclarationOnly: true,
  skipLibCheck: true,
  // Both packages come from the installation, whatever the notebook's folder holds.
  typeRoots: [folderOf(types.node)],
  // The second entry lets a variable's inferred type be named when the library does not export it.
  paths: { dynlab: [LIBRARY_ENTRY], 'dynlab:types/*': [`${types.library}/*`] },
};

/**
 * TypeScript parses a text with `await (…)` at its top twice, and links the second tree to the first. Writing
 * declarations follows that link to a tree that no program has prepared, and throws.
 */
function parseCell(path: string, text: string): TS.SourceFile {
  return Object.assign(ts.createSourceFile(path, text, ts.ScriptTarget.ES2022), { original: undefined });
}

/** How much of Node's declarations is read. `console` grows into `all` when there is need. */
type NodeTypes = 'none' | 'console' | 'all';

export class Programs {
  readonly #host: TS.CompilerHost;
  readonly #parsed = new Map<string, { file: TS.SourceFile | undefined; stamp: string | undefined }>();
  readonly #documented = new Set<string>();
  /** The imports from or to what is installed, and the folders and manifests that those from it have met. */
  readonly #installedImports = new Map<string, TS.ResolvedModuleWithFailedLookupLocations>();
  readonly #installedLookups = ts.createModuleResolutionCache('/', slashes);
  #options: TS.CompilerOptions;
  #node: NodeTypes;
  #inMemory = new Map<string, TS.SourceFile>();
  #last: TS.Program | undefined;

  constructor(folder: string, node: NodeTypes = 'all') {
    this.#options = { ...OPTIONS, types: node === 'all' ? ['node'] : [], pathsBasePath: slashes(folder) };
    this.#node = node;
    const disk = ts.createCompilerHost(this.#options);
    this.#host = {
      ...disk,
      // Each program would look again, in every folder above it, for packages that replace the language's declarations.
      // It does read manifests afresh, because a package may have been installed.
      getModuleResolutionCache: () => {
        const { getPackageJsonInfoCache } = ts.createModuleResolutionCache('/', slashes);
        return { ...this.#installedLookups, getPackageJsonInfoCache };
      },
      getCurrentDirectory: () => this.folder,
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map(({ text }) => this.#resolve(text, importer)),
      getSourceFile: (path, version) => {
        if (this.#inMemory.has(path)) return this.#inMemory.get(path);
        if (!this.#parsed.has(path)) {
          const current = isInstalled(path) ? undefined : stamp(path);
          const isBare = isInstalled(path) && !this.#documented.has(path);
          const text = isBare ? installation.readBare(path) : disk.readFile(path);
          const file = text === undefined ? undefined : ts.createSourceFile(path, text, version);
          this.#parsed.set(path, { file, stamp: current });
        }
        return this.#parsed.get(path)?.file;
      },
    };
  }

  /** Where the cells lie, with forward slashes. */
  get folder(): string {
    return this.#options.pathsBasePath as string;
  }

  /** What has been parsed is kept. */
  moveTo(folder: string): void {
    this.#options = { ...this.#options, pathsBasePath: slashes(folder) };
    this.#last = undefined;
  }

  /** Makes later builds read all of Node's declarations. Returns whether that is a change. */
  addNode(): boolean {
    if (this.#node !== 'console') return false;
    this.#node = 'all';
    this.#options = { ...this.#options, types: ['node'] };
    this.#last = undefined;
    return true;
  }

  /** A program of the given texts, by path, and of what they import as it is on disk now. */
  build(texts: Record<string, string>): TS.Program {
    for (const [path, parsed] of this.#parsed)
      if (parsed.stamp !== undefined && parsed.stamp !== stamp(path)) {
        this.#parsed.delete(path);
        this.#last = undefined;
      }
    this.#inMemory = new Map(Object.entries(texts).map(([path, text]) => [path, parseCell(path, text)]));
    const rootNames = [...this.#inMemory.keys(), LIBRARY_ENTRY];
    if (this.#node === 'console') rootNames.push(`${types.node}/console.d.ts`);
    this.#last = ts.createProgram({
      rootNames,
      options: this.#options,
      host: this.#host,
      oldProgram: this.#last,
    });
    return this.#last;
  }

  /** Makes later builds keep the doc comments of these files. Returns whether any of them lacked theirs. */
  document(paths: string[]): boolean {
    // One of the library's calls takes its options from other files of the library.
    const wanted = paths.some((path) => path.startsWith(types.library))
      ? [...paths, ...[...this.#parsed.keys()].filter((path) => path.startsWith(types.library))]
      : paths;
    const bare = wanted.filter((path) => isInstalled(path) && !this.#documented.has(path));
    for (const path of bare) {
      this.#documented.add(path);
      this.#parsed.delete(path);
    }
    return bare.length > 0;
  }

  /** Makes the next build look for every module again: one that was missing may have been installed. */
  forgetResolutions(): void {
    this.#last = undefined;
  }

  #resolve(name: string, importer: string): TS.ResolvedModuleWithFailedLookupLocations {
    // Node's modules are declared by name, so no search could find them.
    if (isBuiltin(name)) return { resolvedModule: undefined };
    if (importer.startsWith(`${types.library}/`)) return { resolvedModule: withinLibrary(name, importer) };
    const key = `${folderOf(importer)} ${name}`;
    const lookups = isInstalled(importer) ? this.#installedLookups : undefined;
    const resolution =
      this.#installedImports.get(key) ?? ts.resolveModuleName(name, importer, this.#options, ts.sys, lookups);
    if (lookups || isInstalled(resolution.resolvedModule?.resolvedFileName ?? ''))
      this.#installedImports.set(key, resolution);
    return resolution;
  }
}
