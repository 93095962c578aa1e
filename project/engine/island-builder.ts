/** Sorts the moving bodies by what each of them needs. A sorting stands for as long as it would come out the same. */

import { Refill } from '../math/reusable.js';
import type { BodyRecord } from './body-record.js';
import type { Collider } from './collision/collider.js';
import type { RapierQueries } from './collision/rapier-queries.js';
import { ContactPair, isInOrder } from './constraints/contact-pair.js';
import { Island } from './constraints/island.js';
import type { Rows } from './constraints/rows.js';
import { findPiles, Piled } from './find-piles.js';
import type { PileMembers } from './pile/pile.js';
import { allFitRapier } from './rapier/tuning.js';
import type { StepCache } from './step-cache.js';

export interface Sorted {
  /** Those that take the step freely: what nothing constrains, and the bodies of the `pile`. */
  readonly alone: BodyRecord[];
  /** For the joint-space solver. */
  readonly islands: Island[];
  readonly pile: PileMembers | undefined;
  readonly inRapier: readonly BodyRecord[];
}

/** Whether the moving bodies, which were all in Rapier, are sure to need nothing that it lacks, whatever they touch. */
export function canStayInRapier(cache: StepCache, dt: number): boolean {
  return (
    cache.systems.length === 0 &&
    !cache.hasKinematic &&
    cache.staticBodies.every(({ multibody }) => !multibody.hasSpecialFriction && !multibody.bouncy) &&
    cache.moving.every((record) => record.stepped) &&
    allFitRapier(cache.moving, dt)
  );
}

export class IslandBuilder {
  readonly #dt: number;
  readonly #rows: Rows;
  readonly #rapierQueries: RapierQueries;
  // What the last sorting followed from.
  readonly #pairs = new Refill<Collider>();
  readonly #piled = new Piled();
  readonly #joints = new Refill<object | undefined>();
  #cache: StepCache | undefined = undefined;
  #sorted: Sorted | undefined = undefined;

  constructor(dt: number, rows: Rows, rapierQueries: RapierQueries) {
    this.#dt = dt;
    this.#rows = rows;
    this.#rapierQueries = rapierQueries;
  }

  /** `candidates` are the broad phase's pairs, flattened. */
  sort(cache: StepCache, candidates: readonly Collider[]): Sorted {
    const pairs = this.#pairs.begin();
    for (let i = 0; i < candidates.length; i += 2) {
      const first = candidates[i];
      const second = candidates[i + 1];
      if ((cache.hasKinematic && !first.yields && !second.yields) || !cache.allows(first, second)) continue;
      const ordered = isInOrder(first, second);
      pairs.push(ordered ? first : second);
      pairs.push(ordered ? second : first);
    }
    const joints = this.#joints.begin();
    for (let i = 0; i < cache.moving.length; i++) {
      joints.push(cache.moving[i].limits);
      joints.push(cache.moving[i].jointRows);
    }
    joints.end();
    const piled = this.#piled;
    findPiles(cache, pairs.end(), this.#dt, piled);
    const changed = pairs.changed || joints.changed || piled.own.changed || piled.inRapier.changed;
    if (this.#sorted === undefined || changed || cache !== this.#cache) this.#sorted = this.#build(cache);
    this.#cache = cache;
    return this.#sorted;
  }

  /** What is in no pile is joined into islands by its contacts and its laws. */
  #build(cache: StepCache): Sorted {
    const { moving } = cache;
    const pairs = this.#pairs.items;
    const { items: bodies } = this.#piled.own;
    const pile: PileMembers | undefined =
      bodies.length > 0 ? { bodies, kinematicBodies: [], islands: [], pairs: [] } : undefined;
    for (const record of moving) {
      record.leader = record;
      record.touchesPile = false;
      record.needsSolver = record.limits !== undefined || record.jointRows.length > 0;
      record.island = undefined;
    }
    const exact: Collider[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const a = cache.owner(pairs[i].multibody);
      const b = pairs[i + 1].moves ? cache.owner(pairs[i + 1].multibody) : a;
      if (a.inRapier || b.inRapier) continue;
      if (a.inPile || b.inPile) {
        pile?.pairs.push(pairs[i], pairs[i + 1]);
        const other = a.inPile ? b : a;
        other.touchesPile = !other.inPile;
        other.needsSolver ||= other.touchesPile && !other.multibody.equations.isMovingBoundary;
        continue;
      }
      exact.push(pairs[i], pairs[i + 1]);
      a.needsSolver = true;
      a.root.leader = b.root;
    }
    for (const { multibodies, linkages } of cache.systems)
      for (const multibody of multibodies) {
        cache.owner(multibody).needsSolver ||= linkages.length > 0;
        cache.owner(multibody).root.leader = cache.owner(multibodies[0]).root;
      }
    for (const record of moving) if (record.needsSolver) record.root.needsSolver = true;

    const sorted: Sorted = { alone: [], islands: [], pile, inRapier: this.#piled.inRapier.items };
    for (const record of moving) {
      if (record.inRapier) continue;
      const { root, multibody } = record;
      const boundary = multibody.equations.isMovingBoundary;
      if (record.touchesPile && boundary) pile?.kinematicBodies.push(record);
      const system = cache.systemOf(multibody);
      if (!root.needsSolver) {
        if (system === undefined || system.multibodies[0] === multibody) sorted.alone.push(record);
        continue;
      }
      if (root.island === undefined) {
        root.island = new Island(this.#rows, this.#dt);
        sorted.islands.push(root.island);
      }
      const { island } = root;
      record.island = island;
      if (system === undefined) island.add(multibody);
      else if (system.multibodies[0] === multibody) island.addSystem(system);
      for (const jointRow of record.jointRows) island.jointRows.push(jointRow);
      if (record.limits !== undefined) island.tracker.add(record.limits);
      if (record.touchesPile && !boundary && !pile?.islands.includes(island)) pile?.islands.push(island);
    }
    for (let i = 0; i < exact.length; i += 2)
      cache
        .owner(exact[i].multibody)
        .island?.tracker.add(new ContactPair(exact[i], exact[i + 1], this.#dt, this.#rapierQueries));
    return sorted;
  }
}
