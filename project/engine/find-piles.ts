/** Tells which bodies are too many for the joint-space solver, and where they go instead. */

import { Refill } from '../math/reusable.js';
import type { BodyRecord } from './body-record.js';
import type { Collider } from './collision/collider.js';
import { fitsRapier, MAX_MASS_RATIO } from './rapier/tuning.js';
import type { StepCache } from './step-cache.js';

/** More loose bodies than this, in reach of each other or under one force law, are a pile. */
const MAX_ISLAND = 16;
/** The same, where one is over `MAX_SWEPT_RATIO` times as heavy as another, which sweeps are slow to settle. */
const MAX_UNEVEN_ISLAND = 48;
const MAX_SWEPT_RATIO = 100;
/** The same for a stack, which sways under sweeps, and whose matrix is narrow. */
const MAX_STACK = 100;
/** Smaller groups join the pile too, when they have this many balls in all, or this many other bodies. */
const MAX_BALLS = 32;
const MAX_OTHERS = 100;
/** A pile goes to Rapier, if it fits, when it has more balls than this. Any other body counts as four. */
const MAX_OWN_PILE = 400;

/** Whether it is one free rigid body that only forces act on. */
const isLoose = ({ multibody }: BodyRecord): boolean =>
  multibody.simple && multibody.block === undefined && multibody.equations.solver.driven === 0;

const isBall = ({ colliders }: BodyRecord): boolean => colliders.length === 1 && colliders[0].centered;

/** The bodies that are too many for islands. */
export class Piled {
  readonly own = new Refill<BodyRecord>();
  readonly inRapier = new Refill<BodyRecord>();
}

/** Marks the bodies that are too many for islands, and lists them in `piled`. */
export function findPiles(cache: StepCache, pairs: readonly Collider[], dt: number, piled: Piled): void {
  piled.own.begin();
  piled.inRapier.begin();
  for (let i = 0; i < cache.moving.length; i++) {
    const record = cache.moving[i];
    record.leader = record;
    record.touches = record.coupled = record.worked = record.inPile = record.inRapier = false;
    record.place = -1;
  }
  if (cache.moving.length > MAX_ISLAND) {
    gatherGroups(cache, pairs, dt);
    choosePiles(cache.moving, piled);
  }
  piled.own.end();
  piled.inRapier.end();
}

/** Leaves in each root's `group` what its bodies have in common. */
function gatherGroups(cache: StepCache, pairs: readonly Collider[], dt: number): void {
  const { moving } = cache;
  for (const record of moving) record.group.begin(record.multibody, isLoose(record), isBall(record));
  for (let i = 0; i < pairs.length; i += 2) {
    const first = pairs[i];
    const second = pairs[i + 1];
    const a = cache.owner(first.yields ? first.multibody : second.multibody);
    a.touches = true;
    // What does not yield passes no push on, so it joins nothing.
    if (!first.yields || !second.yields) a.group.meet((first.yields ? second : first).multibody);
    else {
      const b = cache.owner(second.multibody);
      b.touches = true;
      a.group.join(b.group, first, second);
      a.root.leader = b.root;
    }
  }
  for (const { multibodies, laws } of cache.systems) {
    const worked = laws.some(({ account }) => account === undefined);
    for (const multibody of multibodies) {
      cache.owner(multibody).coupled = true;
      cache.owner(multibody).worked = worked;
      cache.owner(multibody).root.leader = cache.owner(multibodies[0]).root;
    }
  }
  for (const record of moving) {
    if (record.coupled || !fitsRapier(record, dt)) record.group.fitsRapier = false;
  }
  for (const record of moving) if (record.root !== record) record.root.group.add(record.group);
}

function choosePiles(moving: readonly BodyRecord[], piled: Piled): void {
  let balls = 0;
  let others = 0;
  for (const { leader, group, touches } of moving) {
    if (leader.group !== group || !touches || !group.onlyLoose || group.balls + group.others > MAX_ISLAND)
      continue;
    if (group.others === 0) balls += group.balls;
    else others += group.balls + group.others;
  }
  for (const record of moving) {
    const { group } = record.root;
    if (!record.touches || !isLoose(record)) continue;
    const uneven = group.heaviest > MAX_SWEPT_RATIO * group.lightest;
    const many = group.onlyLoose && !uneven && (group.others === 0 ? balls > MAX_BALLS : others > MAX_OTHERS);
    const size = group.balls + group.others;
    const stack = group.stacked && size > MAX_ISLAND && size <= MAX_STACK;
    if (stack || (!many && size <= (uneven ? MAX_UNEVEN_ISLAND : MAX_ISLAND))) continue;
    record.inRapier =
      group.fitsRapier &&
      group.balls + 4 * group.others > MAX_OWN_PILE &&
      group.heaviest <= MAX_MASS_RATIO * group.lightest;
    record.inPile = !record.inRapier;
    (record.inRapier ? piled.inRapier : piled.own).push(record);
  }
}
