/**
 * The ẏ of a small system of trees and force laws, as one compiled function. Laws that have a formula are part of it.
 * For the users' own, another function first gives the motion of their sites, and their loads are then its inputs.
 */
import { isCompilable } from '../dynamics/codegen/compiled-dynamics.js';
import type { TreeExpressions } from '../dynamics/codegen/derivative.js';
import { dot, plus, read, reads, sum, type Term } from '../dynamics/codegen/expression.js';
import { Allocator, compiled, doubles } from '../dynamics/codegen/memory.js';
import { NO_LAW_LOADS } from '../dynamics/law-loads.js';
import type { Multibody } from '../dynamics/multibody.js';
import { DISSIPATED, LEDGER_SIZE, WORK } from '../dynamics/ode-system.js';
import { CompiledTrees } from './compiled-trees.js';
import type { LawField, PlacedLaw } from './law-field.js';
import type { Share } from './share.js';
import { FORCE, LOCAL, NODE_MOTION, POSITION, type Site } from './site.js';
import { generalizedForce, SiteTerms } from './site-terms.js';

/** Beyond this, several trees are better evaluated one by one, since those of one shape then share their code. */
const MAX_DOFS = 48;
/** A bound on the laws' code, in their sites and numbers: so many, and more for each degree of freedom. */
const MAX_TERMS = 200;
const TERMS_EACH = 12;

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
  /** The constants are three for each site, which say where it is, and then the laws' numbers. */
  readonly #sites: readonly Site[];
  readonly #formulas: readonly (PlacedLaw & { readonly at: number })[];
  /** The laws that have no formula, and their sites: those that can move, and the others. */
  readonly #called: readonly PlacedLaw[];
  readonly #watched: readonly Site[];
  readonly #still: readonly Site[];
  /** Where the force and couple on each watched site go. */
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
    const terms = field.placed.reduce(
      (n, { law, sites }) => n + sites.length + (law.formula?.numbers.length ?? 0),
      0,
    );
    if (
      terms > MAX_TERMS + TERMS_EACH * dofCount ||
      !shares.every(({ multibody }) => isCompilable(multibody.equations))
    )
      return undefined;
    const made = new CompiledLaws(shares, field, driven);
    const results = Math.max(made.#size + LEDGER_SIZE, NODE_MOTION * made.#watched.length);
    return made.#resultAt + results <= doubles.length ? made : undefined;
  }

  private constructor(shares: readonly Share[], { placed, sites }: LawField, driven: boolean) {
    const memory = new Allocator();
    this.#shares = shares;
    this.#sites = sites;
    this.#size = shares.reduce((total, { y }) => total + y.length, 0);
    this.#called = placed.filter(({ law }) => law.formula === undefined);
    const called = [...new Set(this.#called.flatMap((each) => each.sites))];
    this.#watched = called.filter(({ moves }) => moves);
    this.#still = called.filter(({ moves }) => !moves);
    this.#interrupted = driven || this.#called.length > 0;
    memory.take(STATE + this.#size);
    this.#loadsAt = memory.take(6 * this.#watched.length);

    const numbers = placed.flatMap(({ law }) => law.formula?.numbers ?? []);
    this.#trees = new CompiledTrees(
      shares.map(({ multibody, positionsAt, velocitiesAt }) => ({
        multibody,
        q: STATE + positionsAt,
        v: STATE + velocitiesAt,
        lawLoads: NO_LAW_LOADS,
      })),
      3 * sites.length + numbers.length,
      memory,
    );
    this.#resultAt = memory.used;
    let at = this.#trees.ownAt + 3 * sites.length;
    for (const [i, value] of numbers.entries()) this.#trees.set(at + i, value);
    this.#formulas = placed.flatMap((each) => {
      const { formula } = each.law;
      if (formula === undefined) return [];
      at += formula.numbers.length;
      return [{ ...each, at: at - formula.numbers.length }];
    });
  }

  /** Whether the shares' trial states must be kept up to date, as a drive or a law on a joint needs. */
  get needsTrials(): boolean {
    return this.#interrupted;
  }

  /** Makes it ready for a span, once the field is, and returns it. */
  prepare(): this {
    const trees = this.#trees;
    const sites = this.#sites;
    for (let i = 0, at = trees.ownAt; i < sites.length; i++) {
      const { values, moves } = sites[i];
      for (let k = 0; k < 3; k++) trees.set(at++, values[(moves ? LOCAL : POSITION) + k]);
    }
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
    const sites = this.#sites;
    const multibodies = this.#shares.map(({ multibody }) => multibody);
    const key = JSON.stringify([
      name,
      this.#trees.key,
      sites.map(
        ({ anchor: { part }, moves }) => moves && part && [multibodies.indexOf(part.multibody), part.node],
      ),
      this.#watched.map((site) => sites.indexOf(site)),
      this.#formulas.map(({ law, sites: own }) => [law.formula?.key, own.map((site) => sites.indexOf(site))]),
    ]);
    return compiled(key, this.#resultAt, results);
  }

  #siteTerms(trees: ReadonlyMap<Multibody, TreeExpressions>): (site: Site) => SiteTerms {
    const terms = this.#sites.map(({ anchor: { part } }, i) => {
      const local = this.#trees.constants(this.#trees.ownAt + 3 * i, 3);
      return new SiteTerms(local, part && trees.get(part.multibody), part?.node ?? 0);
    });
    return (site) => terms[this.#sites.indexOf(site)];
  }

  #motion(): Term[] {
    return this.#watched.map(this.#siteTerms(this.#trees.expressions(0, 0))).flatMap(({ motion }) => motion);
  }

  /** The rates of all the positions, of all the velocities, and of the ledger. */
  #derivative(implicit: Term): Term[] {
    const trees = this.#trees.expressions(read(TIME), implicit);
    const termsOf = this.#siteTerms(trees);
    let power: Term[] = [0, 0];
    for (const [i, site] of this.#watched.entries()) {
      const point = termsOf(site);
      const [force, couple] = [0, 3].map((k) => reads(this.#loadsAt + 6 * i + k, 3));
      point.push(force, couple);
      power[0] = plus(power[0], plus(dot(force, point.velocity), dot(couple, point.omega)));
    }
    for (const { law, sites, at } of this.#formulas) {
      const { formula } = law;
      if (formula)
        power = sum(
          power,
          formula.exert(sites.map(termsOf), this.#trees.constants(at, formula.numbers.length)),
        );
    }
    const solutions = [...trees].map(([multibody, tree]) => {
      const own = this.#sites.filter(({ anchor }) => anchor.part?.multibody === multibody).map(termsOf);
      return [
        tree,
        sum(tree.alone, tree.respond(generalizedForce(multibody.tree.parent, tree, own))),
      ] as const;
    });
    return [
      ...solutions.flatMap(([tree]) => tree.positionRates),
      ...solutions.flatMap(([tree, solution]) => tree.velocityRates(solution)),
      ...sum(power, ...solutions.map(([tree, solution]) => tree.power(solution))),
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
