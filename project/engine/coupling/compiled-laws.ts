/**
 * The ẏ of a small system of trees and force laws, as one compiled function. Laws that have a formula are part of it.
 * For the users' own, another function first gives the motion of their sites, and their loads are then its inputs.
 */
import { isCompilable } from '../dynamics/codegen/compiled-dynamics.js';
import { read, reads, sum, type Term } from '../dynamics/codegen/expression.js';
import { Allocator, compiled, doubles } from '../dynamics/codegen/memory.js';
import { NO_LAW_LOADS } from '../dynamics/law-loads.js';
import { DISSIPATED, LEDGER_SIZE, WORK } from '../dynamics/ode-system.js';
import { CompiledTrees } from './compiled-trees.js';
import type { LawField, PlacedLaw } from './law-field.js';
import { LawTerms } from './law-terms.js';
import type { Share } from './share.js';
import { FORCE, NODE_MOTION, type Site } from './site.js';

/** Beyond this, several trees are better evaluated one by one, since those of one shape then share their code. */
const MAX_DOFS = 48;

// The first numbers in memory.
const TIME = 0;
const IMPLICIT = 1;
const STATE = 2;

interface Functions {
  readonly motion: (() => void) | undefined;
  readonly explicit: () => void;
  implicit: (() => void) | undefined;
}

export class CompiledLaws {
  readonly #shares: readonly Share[];
  readonly #trees: CompiledTrees;
  /** How many positions and velocities there are. */
  readonly #size: number;
  readonly #laws: LawTerms;
  /** The laws that have no formula, and their sites: those that can move, and the others. */
  readonly #called: readonly PlacedLaw[];
  readonly #watched: readonly Site[];
  readonly #still: readonly Site[];
  /** The place of each watched site among all, and where the forces and couples on them go. */
  readonly #places: readonly number[];
  readonly #loadsAt: number;
  readonly #resultAt: number;
  /** Whether a user's function runs during a span: a law's, or a base's drive. */
  readonly #interrupted: boolean;
  #functions: Functions | undefined;
  /** Those that it has had for this pattern of constants, by loads. */
  readonly #known = new Map<string, Functions>();

  /** Undefined if it is too large. No multibody may be in a linkage. */
  static of(shares: readonly Share[], field: LawField, driven: boolean): CompiledLaws | undefined {
    const dofCount = shares.reduce((total, { multibody }) => total + multibody.tree.dofCount, 0);
    if (shares.length !== 1 && (shares.length === 0 || dofCount > MAX_DOFS)) return undefined;
    const laws = LawTerms.of(field, dofCount);
    if (laws === undefined || !shares.every(({ multibody }) => isCompilable(multibody.equations)))
      return undefined;
    const made = new CompiledLaws(shares, field, laws, driven);
    const results = Math.max(made.#size + LEDGER_SIZE, NODE_MOTION * made.#watched.length);
    return made.#resultAt + results <= doubles.length ? made : undefined;
  }

  private constructor(
    shares: readonly Share[],
    { placed, sites }: LawField,
    laws: LawTerms,
    driven: boolean,
  ) {
    const memory = new Allocator();
    this.#shares = shares;
    this.#laws = laws;
    this.#size = shares.reduce((total, { y }) => total + y.length, 0);
    this.#called = placed.filter(({ law }) => law.formula === undefined);
    const called = [...new Set(this.#called.flatMap((each) => each.sites))];
    this.#watched = called.filter(({ moves }) => moves);
    this.#places = this.#watched.map((site) => sites.indexOf(site));
    this.#still = called.filter(({ moves }) => !moves);
    this.#interrupted = driven || this.#called.length > 0;
    memory.take(STATE + this.#size);
    this.#loadsAt = memory.take(6 * this.#watched.length);

    this.#trees = new CompiledTrees(
      shares.map(({ multibody, positionsAt, velocitiesAt }) => ({
        multibody,
        q: STATE + positionsAt,
        v: STATE + velocitiesAt,
        lawLoads: NO_LAW_LOADS,
      })),
      laws.constantCount,
      memory,
    );
    this.#resultAt = memory.used;
    laws.setNumbers(this.#trees);
  }

  /** Whether the shares' trial states must be kept up to date, as a drive or a law on a joint needs. */
  get needsTrials(): boolean {
    return this.#interrupted;
  }

  /** Makes it ready for a span, once the field is, and returns it. */
  prepare(): this {
    const trees = this.#trees;
    this.#laws.setSites(trees);
    trees.prepare();
    if (this.#interrupted) trees.keep();
    else trees.resume();
    if (!trees.newPattern && !trees.newLoads) return this;
    if (trees.newPattern) this.#known.clear();
    trees.newPattern = trees.newLoads = false;
    const { variants } = trees;
    this.#functions = this.#known.get(variants) ?? {
      motion: this.#watched.length > 0 ? this.#compile('motion', () => this.#motion()) : undefined,
      explicit: this.#compile('explicit', () => this.#derivative(0)),
      implicit: undefined,
    };
    this.#known.set(variants, this.#functions);
    return this;
  }

  #compile(name: string, results: () => Term[]): () => void {
    const laws = this.#laws.key(this.#shares.map(({ multibody }) => multibody));
    return compiled(JSON.stringify([name, this.#trees.key, laws, this.#places]), this.#resultAt, results);
  }

  #motion(): Term[] {
    const sites = this.#laws.siteTerms(this.#trees, this.#trees.expressions(0, 0));
    return this.#places.flatMap((place) => sites[place].motion);
  }

  /** The rates of all the positions, of all the velocities, and of the ledger. */
  #derivative(implicit: Term): Term[] {
    const given = new Map(this.#places.map((place, i) => [place, reads(this.#loadsAt + 6 * i, 6)]));
    const trees = [
      ...this.#laws.acting(this.#trees, this.#trees.expressions(read(TIME), implicit), given).values(),
    ];
    return [
      ...trees.flatMap((tree) => tree.positionRates),
      ...trees.flatMap((tree) => tree.velocityRates(tree.alone)),
      ...sum(...trees.map((tree) => tree.power(tree.alone))),
    ];
  }

  #write(y: Float64Array): void {
    if (this.#interrupted) this.#trees.resume();
    for (let i = 0, size = this.#size; i < size; i++) doubles[STATE + i] = y[i];
  }

  /** Calls the laws that have no formula, at the simulation's time `now` [s], and puts their loads in memory. */
  #call(y: Float64Array, now: number): void {
    const watched = this.#watched;
    const called = this.#called;
    const still = this.#still;
    this.#functions?.motion?.();
    for (let i = 0, at = this.#resultAt; i < watched.length; i++) {
      const { values } = watched[i];
      for (let k = 0; k < NODE_MOTION; k++) values[k] = doubles[at++];
      watched[i].unload();
    }
    for (let i = 0; i < still.length; i++) still[i].unload();
    for (let i = 0; i < called.length; i++) called[i].law.exert(called[i].sites, now, true);
    // A user's function may have run other compiled code.
    this.#write(y);
    for (let i = 0, at = this.#loadsAt; i < watched.length; i++) {
      const { values } = watched[i];
      for (let k = 0; k < 6; k++) doubles[at++] = values[FORCE + k];
    }
  }

  /** As `OdeSystem.accelerations`, with the ledger from `out[ledger]` on. `now` is the simulation's time [s]. */
  derivative(
    time: number,
    now: number,
    y: Float64Array,
    out: Float64Array,
    implicit: number,
    ledger: number,
  ): void {
    const functions = this.#functions as Functions;
    const size = this.#size;
    const at = this.#resultAt;
    this.#write(y);
    if (this.#called.length > 0) this.#call(y, now);
    doubles[TIME] = time;
    if (implicit > 0) {
      doubles[IMPLICIT] = implicit;
      functions.implicit ??= this.#compile('implicit', () => this.#derivative(read(IMPLICIT)));
      functions.implicit();
    } else functions.explicit();
    for (let i = 0; i < size; i++) out[i] = doubles[at + i];
    out[ledger + WORK] = doubles[at + size + WORK];
    out[ledger + DISSIPATED] = doubles[at + size + DISSIPATED];
  }
}
