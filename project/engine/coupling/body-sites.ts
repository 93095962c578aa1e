/** The sites on one multibody that can move: it brings them to a trial state, and sums their loads node by node. */
import { LawLoads } from '../dynamics/law-loads.js';
import type { Multibody } from '../dynamics/multibody.js';
import { writeMotion } from './rigid-body.js';
import type { Site } from './site.js';

export class BodySites {
  readonly loads: LawLoads;
  readonly #multibody: Multibody;
  /** The trial state. */
  readonly #y: Float64Array;
  readonly #sites: readonly Site[];
  /** For each site, the place of its node among those of `loads`. */
  readonly #places: readonly number[];
  readonly #rigid: boolean;

  constructor(multibody: Multibody, sites: readonly Site[], y: Float64Array) {
    const nodes = sites.map(({ anchor }) => anchor.part?.node ?? 0);
    this.loads = new LawLoads([...new Set(nodes)].sort((p, q) => p - q));
    this.#multibody = multibody;
    this.#y = y;
    this.#sites = sites;
    this.#places = nodes.map((node) => this.loads.nodes.indexOf(node));
    this.#rigid = multibody.tree.nodeCount === 1;
    for (const site of sites) site.state = y;
  }

  /** Call before each span. */
  prepare(): void {
    const sites = this.#sites;
    for (let i = 0; i < sites.length; i++) sites[i].locate();
  }

  /** Brings the sites to the trial state, with no load on them. */
  look(): void {
    const sites = this.#sites;
    if (this.#rigid) {
      for (let i = 0; i < sites.length; i++) {
        writeMotion(this.#y, sites[i].values);
        sites[i].followNode();
      }
    } else {
      // A user's function may read a link's present state, so the laws do not share the equations' own kinematics.
      const { trialKinematics, tree, state, baseAt } = this.#multibody;
      if (!tree.free) trialKinematics.placeBase(state, baseAt);
      trialKinematics.update(this.#y);
      for (let i = 0; i < sites.length; i++)
        sites[i].follow(trialKinematics, this.loads.nodes[this.#places[i]]);
    }
  }

  /** Writes `loads`. */
  gather(): void {
    const sites = this.#sites;
    const { values } = this.loads;
    for (let k = 0; k < values.length; k++) values[k] = 0;
    for (let i = 0; i < sites.length; i++) sites[i].addTo(values, 6 * this.#places[i]);
  }
}
