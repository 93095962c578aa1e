/** Loads that follow from the state, and so are evaluated inside the integrator. */
import { sub, vectorAt } from '../../math/vector.js';
import type { LinkLoad, View } from '../dynamics/attachment.js';
import type { Term } from '../dynamics/codegen/expression.js';
import type { Multibody } from '../dynamics/multibody.js';
import { type Anchor, Site } from './site.js';
import type { SiteTerms } from './site-terms.js';

/** A law's equations for the compiler. */
export interface LawFormula {
  /** Tells apart any two whose terms differ for the same sites and numbers. */
  readonly key: string;
  readonly numbers: readonly number[];
  /** Pushes the sites, and returns the rates of the ledger. */
  exert(sites: readonly SiteTerms[], numbers: readonly Term[]): Term[];
}

export abstract class Law {
  /** Laws of one kind are summed in this order. */
  readonly id: number;
  /** The points that it reads and pushes. */
  readonly anchors: readonly Anchor[];
  /** The multibodies that those are on. */
  readonly multibodies: readonly Multibody[];
  readonly own: OwnStates | undefined;

  constructor(id: number, anchors: readonly Anchor[], own?: OwnStates) {
    this.id = id;
    this.anchors = anchors;
    this.multibodies = anchors.flatMap(({ part }) => (part ? [part.multibody] : []));
    this.own = own;
  }

  /**
   * Adds its loads to `sites`, one for each anchor, which are at the integrator's `trial` state or else at the present.
   * If it has states, this also writes their rates.
   */
  abstract exert(sites: readonly Site[], time: number, trial: boolean): void;
  /** Adds to `power` the rates of the ledger [W]. Without this, all that its loads do is work. */
  account?(sites: readonly Site[], power: Float64Array): void;
  /** The energy that it stores now [J]. */
  potential?(): number;

  /** One that has none does only work, and may read only the motion of its sites' nodes. */
  get formula(): LawFormula | undefined {
    return undefined;
  }

  /** Sites of its own, as they are in `view`. */
  protected sitesIn(view: View): Site[] {
    const sites = this.anchors.map((anchor) => new Site(anchor));
    for (const site of sites) site.look(view);
    return sites;
  }

  /** Its loads on links, for anything but the integrator. */
  loads(time: number, view: View): LinkLoad[] {
    const sites = this.sitesIn(view);
    this.exert(sites, time, false);
    return sites.flatMap(({ load }) => load ?? []);
  }
}

/** States that belong to a law, and are integrated with the bodies. */
export interface OwnStates {
  readonly count: number;
  /** The states, then the inputs, then the integrator's memory. */
  readonly values: Float64Array;
  /** Those values at the start of the last step, and what `reset()` goes back to. */
  readonly checkpoint: Float64Array;
  readonly initial: Float64Array;
  /** The states that go with the integrator's trial. */
  readonly trial: Float64Array;
  readonly rates: Float64Array;
}

/** Adds loads to what their multibodies have gathered. */
export function applyLinkLoads(loads: readonly LinkLoad[]): void {
  for (const { part, point, force, couple } of loads) {
    const { newtonEuler, kinematics } = part.multibody.equations;
    newtonEuler.applyForce(part.node, sub(point, vectorAt(kinematics.base, 0)), force, couple);
  }
}
