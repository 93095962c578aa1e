import type TS from '@tslab/typescript-for-tslab';
import { type CompilerApi, type Completion, STOP } from '../threads/contracts.js';
import { checkCell, type Judge, reportsOn, type Unit, type Verdict } from './checker.js';
import { complete, filesToInspect, inspect } from './completion.js';
import { findProblems, syntaxProblems } from './diagnostics.js';
import { Programs } from './programs.js';
import { type Report, toFailure, toWarning } from './reports.js';
import { CellRewriter, rewriteFile } from './rewrite.js';
import { withObjectInParentheses, withoutDeclarations, withoutExports } from './syntax.js';
import { type Checked, Converter, parse } from './tslab.js';
import { ts } from './typescript.js';

/**
 * Node's declarations are two thirds of all, and most notebooks need only `console`. A cell that needs the rest is refused
 * without them, and then checked again, unless it has one of these, by which the lack would only make a type `any`.
 */
const HIDES_LACK_OF_NODE =
  /\b(globalThis|Console)\b|\.\s*dir\b|@ts-|\bdeclare\s+(global|module)\b|\b(from|import)\s*\(?\s*['"`](?!dynlab['":])/;

/** Checks and compiles a notebook's cells, and remembers the types of what they declare. */
export class Compiler implements CompilerApi {
  readonly #programs: Programs;
  readonly #rewriter = new CellRewriter();
  readonly #stop: Int32Array;
  #converter: Converter;
  // Node has this global, but TypeScript declares it only along with the DOM.
  #declarations = 'declare const WebAssembly: any;';
  /** The last compiled cell, and the declarations that will hold if it runs to its end. */
  #pending: { source: string; declarations: string } | undefined;

  /** Without `node`, Node's own declarations are never read. */
  constructor(folder: string, stop: Int32Array, { node = true } = {}) {
    this.#programs = new Programs(folder, node ? 'console' : 'none');
    this.#converter = new Converter(this.#programs);
    this.#stop = stop;
  }

  /** Reads the standard declarations, while the front end is still connecting. */
  warmUp(): void {
    this.compileCell('for (const i of [1]) await Promise.resolve(i + 1);', '');
  }

  compileCell(written: string, name: string): ReturnType<CompilerApi['compileCell']> {
    this.#pending = undefined;
    const unit = this.#unitOf(written, name);
    const cancel = this.#untilStopped();
    const judge: Judge = (checked) => findProblems(checked, cancel);
    const syntax = syntaxProblems(unit.shown);
    if (syntax.length > 0) {
      this.#programs.addNode();
      return { failure: toFailure('SyntaxError', reportsOn(unit, syntax, judge)) };
    }

    const source = withoutExports(unit.shown);
    const { refused, reports } = this.#check({ ...unit, source }, judge);
    if (refused) return { failure: toFailure('TypeError', reports) };
    const cell = { ...this.#rewriter.rewrite(name, source), source: unit.shown };
    this.#pending = { source, declarations: this.#converter.declarations() };
    return { cell, warning: toWarning(reports) };
  }

  /** The slips of a cell that runs unchecked, and of the files that it imports. Later cells see its declarations. */
  reviewCell(written: string, name: string): Report[] {
    const unit = this.#unitOf(written, name);
    if (syntaxProblems(unit.shown).length > 0) return reportsOn(unit, [], () => []);
    const { reports } = this.#check({ ...unit, source: withoutExports(unit.shown) }, () => []);
    this.#declarations = this.#converter.declarations();
    return reports;
  }

  commit(unreached: string[]): void {
    if (!this.#pending) return;
    const { source, declarations } = this.#pending;
    this.#pending = undefined;
    if (unreached.length === 0) this.#declarations = declarations;
    else {
      this.#converter.openToRun(this.#declarations, withoutDeclarations(source, unreached));
      this.#declarations = this.#converter.declarations();
    }
  }

  moveTo(folder: string): void {
    this.#programs.moveTo(folder);
    this.#converter = new Converter(this.#programs);
  }

  compileFile(source: string, path: string): ReturnType<CompilerApi['compileFile']> {
    return rewriteFile(path, source);
  }

  complete(source: string, offset: number): Completion {
    this.#programs.addNode();
    return complete(this.#converter, this.#converter.open(this.#inScope(), source), offset);
  }

  inspect(source: string, offset: number): string | undefined {
    this.#programs.addNode();
    let cell = this.#converter.open(this.#inScope(), source);
    if (this.#programs.document(filesToInspect(cell, offset)))
      cell = this.#converter.open(this.#inScope(), source);
    return inspect(this.#converter, cell, offset);
  }

  isComplete(source: string): ReturnType<CompilerApi['isComplete']> {
    const { completed, indent = '' } = this.#converter.isComplete(source);
    if (!completed) return { status: 'incomplete', indent };
    const { file, errors } = parse(withObjectInParentheses(source));
    if (errors.length === 0) return { status: 'complete' };
    const open = errors[0].start >= file.text.trimEnd().length && !/\n\s*\n\s*$/.test(source);
    return open ? { status: 'incomplete', indent } : { status: 'invalid' };
  }

  #unitOf(written: string, name: string): Unit {
    const shown = withObjectInParentheses(written);
    return { name, shown, source: shown, check: (text) => this.#converter.open(this.#declarations, text) };
  }

  /** Unless the cell is refused, it is left open in the converter. */
  #check(unit: Unit, judge: Judge): Verdict {
    if (/\bimport\b/.test(unit.source)) this.#programs.forgetResolutions();
    if (HIDES_LACK_OF_NODE.test(unit.source)) this.#programs.addNode();
    const open = (): Checked => this.#converter.openToRun(this.#declarations, unit.source);
    const verdict = checkCell({ ...unit, checked: open() }, this.#programs, judge);
    if (verdict.reports.length > 0 && this.#programs.addNode()) return this.#check(unit, judge);
    if (!verdict.refused && verdict.reports.length > 0) open();
    return verdict;
  }

  /** While a cell runs, its variables can already be completed in the next one. */
  #inScope(): string {
    return this.#pending?.declarations ?? this.#declarations;
  }

  #untilStopped(): TS.CancellationToken {
    const before = Atomics.load(this.#stop, STOP.pressed);
    const isCancellationRequested = (): boolean => Atomics.load(this.#stop, STOP.pressed) !== before;
    return {
      isCancellationRequested,
      throwIfCancellationRequested() {
        if (isCancellationRequested()) throw new ts.OperationCanceledException();
      },
    };
  }
}
