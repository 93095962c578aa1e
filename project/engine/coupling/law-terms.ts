/** A system's force laws within compiled code. Those that have a formula are part of it, and the loads of the others are its inputs. */
import type { TreeExpressions } from '../dynamics/codegen/derivative.js';
import { dot, plus, sum, type Term } from '../dynamics/codegen/expression.js';
import type { Multibody } from '../dynamics/multibody.js';
import { WORK } from '../dynamics/ode-system.js';
import type { CompiledTrees } from './compiled-trees.js';
import type { LawFormula } from './law.js';
import type { LawField } from './law-field.js';
import { LOCAL, POSITION, type Site } from './site.js';
import { generalizedForce, SiteTerms } from './site-terms.js';

/** A bound on the laws' code, in their sites and numbers: so many, and more for each degree of freedom. */
const MAX_TERMS = 200;
const TERMS_EACH = 12;

type Trees = ReadonlyMap<Multibody, TreeExpressions>;

/** Its constants come first among the owner's of a CompiledTrees: three for each site, which say where it is, and then the laws' numbers. */
export class LawTerms {
  readonly constantCount: number;
  readonly #sites: readonly Site[];
  /** Each with the places of its sites, and of its numbers among the constants. */
  readonly #formulas: {
    readonly formula: LawFormula;
    readonly places: readonly number[];
    readonly at: number;
  }[] = [];

  /** Undefined if there are too many for a system of `dofCount` degrees of freedom. */
  static of(field: LawField, dofCount: number): LawTerms | undefined {
    let terms = 0;
    for (const { law, sites } of field.placed) terms += sites.length + (law.formula?.numbers.length ?? 0);
    return terms <= MAX_TERMS + TERMS_EACH * dofCount ? new LawTerms(field) : undefined;
  }

  private constructor({ placed, sites }: LawField) {
    let at = 3 * sites.length;
    for (const {
      law: { formula },
      sites: own,
    } of placed) {
      if (formula === undefined) continue;
      this.#formulas.push({ formula, places: own.map((site) => sites.indexOf(site)), at });
      at += formula.numbers.length;
    }
    this.#sites = sites;
    this.constantCount = at;
  }

  /** Call once. */
  setNumbers(memory: CompiledTrees): void {
    for (const { formula, at } of this.#formulas)
      for (const [i, value] of formula.numbers.entries()) memory.set(memory.ownAt + at + i, value);
  }

  /** Call before each span, once the field has been prepared. */
  setSites(memory: CompiledTrees): void {
    const sites = this.#sites;
    for (let i = 0, at = memory.ownAt; i < sites.length; i++) {
      const { values, moves } = sites[i];
      for (let k = 0; k < 3; k++) memory.set(at++, values[(moves ? LOCAL : POSITION) + k]);
    }
  }

  /** Tells apart any two whose terms differ for the same `multibodies` and constants. */
  key(multibodies: readonly Multibody[]): unknown {
    return [
      this.#sites.map(
        ({ anchor: { part }, moves }) => moves && part && [multibodies.indexOf(part.multibody), part.node],
      ),
      this.#formulas.map(({ formula, places }) => [formula.key, places]),
    ];
  }

  /** In the field's order. */
  siteTerms(memory: CompiledTrees, trees: Trees): SiteTerms[] {
    return this.#sites.map(
      ({ anchor: { part } }, i) =>
        new SiteTerms(
          memory.constants(memory.ownAt + 3 * i, 3),
          part && trees.get(part.multibody),
          part?.node ?? 0,
        ),
    );
  }

  /**
   * The same trees with the laws acting on them. The first has the laws' power too. `given` has any other force and
   * couple on a site, by its place, which count as work.
   */
  acting(
    memory: CompiledTrees,
    trees: Trees,
    given: ReadonlyMap<number, readonly Term[]> = new Map(),
  ): Trees {
    const sites = this.siteTerms(memory, trees);
    let power: Term[] = [0, 0];
    for (const [place, load] of given) {
      const site = sites[place];
      site.push(load.slice(0, 3), load.slice(3));
      power[WORK] = plus(power[WORK], dot(load, [...site.velocity, ...site.omega]));
    }
    for (const { formula, places, at } of this.#formulas) {
      const numbers = memory.constants(memory.ownAt + at, formula.numbers.length);
      power = sum(
        power,
        formula.exert(
          places.map((place) => sites[place]),
          numbers,
        ),
      );
    }
    return new Map(
      [...trees].map(([multibody, tree], index) => {
        const own = sites.filter((_, i) => this.#sites[i].anchor.part?.multibody === multibody);
        const alone = sum(tree.alone, tree.respond(generalizedForce(multibody.tree.parent, tree, own)));
        const withLaws = (solution: readonly Term[]): Term[] => sum(tree.power(solution), power);
        return [multibody, { ...tree, alone, power: index === 0 ? withLaws : tree.power }];
      }),
    );
  }
}
