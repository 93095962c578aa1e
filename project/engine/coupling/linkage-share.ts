/** One linkage's share of a coupled system. Each evaluation is by compiled code if that covers it, and otherwise general. */
import { LEDGER_SIZE } from '../dynamics/ode-system.js';
import { CompiledLinkage } from './compiled-linkage.js';
import type { LawField } from './law-field.js';
import { LawTerms } from './law-terms.js';
import type { Linkage } from './linkage.js';
import type { States } from './loop-equations.js';
import type { Share } from './share.js';

export class LinkageShare {
  readonly linkage: Linkage;
  /** The system's laws, if it sees to those itself. Its code then has their formulas. */
  readonly field: LawField | undefined;
  /** In the order of the linkage's multibodies. */
  readonly #shares: readonly Share[];
  readonly #states: States;
  readonly #compiled: CompiledLinkage | undefined;
  /** Whether compiled code covers this span, whether it covers the rows of this step, and whether it made the last evaluation. */
  #coversSpan = false;
  #coversStep = false;
  #used = false;

  /** `field` is given if the linkage is the whole system. */
  constructor(linkage: Linkage, shares: readonly Share[], field: LawField | undefined) {
    const formulas = field?.placed.length && field.placed.every(({ law }) => law.formula !== undefined);
    const laws = formulas ? LawTerms.of(field, linkage.dofCount) : undefined;
    this.field = laws && field;
    this.linkage = linkage;
    this.#shares = shares;
    this.#states = shares.map(({ y }) => y);
    this.#compiled = CompiledLinkage.of(linkage, shares, laws);
  }

  /** Call before each span. */
  prepare(mayCompile: boolean): void {
    this.#coversSpan = mayCompile && !this.linkage.open && this.#compiled?.prepare() === true;
    this.#coversStep = false;
    for (const share of this.#shares) share.prepareLinked(mayCompile && !this.#coversSpan);
  }

  /** Call before each evaluation, once the drives have their time, and before any law reads the trial state. */
  beginStage(choosing: boolean): void {
    const { linkage } = this;
    if (linkage.careful && !choosing) linkage.project(this.#states);
  }

  /** Writes each share's `out`. `now` is the simulation's time [s]. With `choosing`, this is the start of a step. */
  evaluate(time: number, now: number, implicit: number, choosing: boolean): void {
    const { linkage } = this;
    const shares = this.#shares;
    if (choosing && this.#coversSpan) this.choose();
    if (this.#coversStep && implicit === 0) {
      // A cable that would push is let go, which only the general algorithms can do.
      this.#used = this.#coversStep = this.#compiled?.derivative(time) === true;
      if (this.#used) return;
    }
    this.#used = false;
    this.field?.evaluate(now);
    for (const share of shares) share.accelerate(time, implicit);
    linkage.loops.write();
    if (choosing && !this.#coversSpan) linkage.choose(this.#states);
    linkage.accelerate(this.#states);
    for (const share of shares) share.writeRates(implicit);
    if (this.field === undefined) return;
    for (let k = 0; k < LEDGER_SIZE; k++) shares[0].out[shares[0].y.length + k] += this.field.power[k];
  }

  /** Puts those in the system's ẏ, whose ledger starts at `out[ledger]`. */
  give(out: Float64Array, ledger: number): void {
    const shares = this.#shares;
    for (let i = 0; i < shares.length; i++) shares[i].give(out, ledger);
  }

  /** Chooses the rows for a step from the trial state. */
  choose(): void {
    const { linkage } = this;
    // Compiled code leaves no rows to choose from.
    if (this.#coversSpan) linkage.loops.writeAt(this.#states);
    linkage.choose(this.#states);
    this.#coversStep = this.#coversSpan && !linkage.careful && this.#compiled?.choose() === true;
  }

  /** How far the state last evaluated is from what the drives prescribe [m or rad]. */
  lag(): number {
    const { linkage } = this;
    if (!linkage.driven) return 0;
    if (this.#used) linkage.loops.writeAt(this.#states);
    if (!linkage.careful) linkage.measureLag();
    return linkage.lag;
  }

  /** Projects the trial state onto the constraints. Unless it has been `moved` since, it is the one last evaluated. */
  project(moved: boolean): void {
    if (this.#used && this.#compiled?.project()) return;
    if (this.#used || moved) this.linkage.project(this.#states);
    else this.linkage.finishStep(this.#states);
  }
}
