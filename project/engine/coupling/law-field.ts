/** All the force laws of one system, evaluated together at the integrator's trial state. */
import { PRESENT } from '../dynamics/attachment.js';
import type { LawLoads } from '../dynamics/law-loads.js';
import type { Multibody } from '../dynamics/multibody.js';
import { DISSIPATED, LEDGER_SIZE, WORK } from '../dynamics/ode-system.js';
import { BodySites } from './body-sites.js';
import type { Law } from './law.js';
import { type Anchor, Site } from './site.js';

export interface PlacedLaw {
  readonly law: Law;
  readonly sites: readonly Site[];
}

export class LawField {
  readonly placed: readonly PlacedLaw[];
  readonly sites: readonly Site[];
  /** After `evaluate`: the loads on each multibody that a law can push, and the rates of the ledger [W]. */
  readonly loads = new Map<Multibody, LawLoads>();
  readonly power: Float64Array = new Float64Array(LEDGER_SIZE);
  /** The sites that can move, by multibody, and those that cannot. */
  readonly #bodies: BodySites[] = [];
  readonly #still: Site[] = [];
  /** The laws that only do work, their sites, and the laws that keep their own account. */
  readonly #working: readonly PlacedLaw[];
  readonly #worked: readonly Site[];
  readonly #accounting: readonly PlacedLaw[];

  /** `trials` has the array that will hold the trial state of each multibody that can move. */
  constructor(laws: readonly Law[], trials: ReadonlyMap<Multibody, Float64Array>) {
    const sites = new Map<Anchor, Site>();
    const siteOf = (anchor: Anchor): Site => {
      const site = sites.get(anchor) ?? new Site(anchor);
      sites.set(anchor, site);
      site.lawCount++;
      return site;
    };
    const placed = laws.map((law) => ({ law, sites: law.anchors.map(siteOf) }));
    this.placed = placed;
    this.sites = [...sites.values()];
    this.#working = placed.filter(({ law }) => law.account === undefined);
    this.#worked = [...new Set(this.#working.flatMap(({ sites: own }) => own))];
    this.#accounting = placed.filter(({ law }) => law.account !== undefined);

    const pushed = new Map<Multibody, Site[]>();
    for (const site of sites.values()) {
      const multibody = site.anchor.part?.multibody;
      if (multibody === undefined || !site.moves) this.#still.push(site);
      else pushed.get(multibody)?.push(site) ?? pushed.set(multibody, [site]);
    }
    for (const [multibody, own] of pushed) {
      const body = new BodySites(multibody, own, trials.get(multibody) as Float64Array);
      this.#bodies.push(body);
      this.loads.set(multibody, body.loads);
    }
  }

  /** Call before each span. */
  prepare(): void {
    const bodies = this.#bodies;
    const still = this.#still;
    for (let i = 0; i < bodies.length; i++) bodies[i].prepare();
    for (let i = 0; i < still.length; i++) still[i].look(PRESENT);
  }

  /** The trial states of the multibodies, and those of each law, must be up to date. */
  evaluate(time: number): void {
    const { power } = this;
    const bodies = this.#bodies;
    const still = this.#still;
    const working = this.#working;
    const worked = this.#worked;
    const accounting = this.#accounting;
    power[WORK] = power[DISSIPATED] = 0;
    for (let i = 0; i < bodies.length; i++) bodies[i].look();
    for (let i = 0; i < still.length; i++) still[i].unload();
    for (let i = 0; i < working.length; i++) working[i].law.exert(working[i].sites, time, true);
    for (let i = 0; i < worked.length; i++) worked[i].addPower(power, WORK);
    for (let i = 0; i < accounting.length; i++) {
      const { law, sites } = accounting[i];
      law.exert(sites, time, true);
      law.account?.(sites, power);
    }
    for (let i = 0; i < bodies.length; i++) bodies[i].gather();
  }
}
