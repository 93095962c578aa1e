/** The constraints of one island, followed from instant to instant through a step. */
import { Refill } from '../../math/reusable.js';
import type { Constraint, ConstraintSource } from './constraint.js';
import { Contact } from './contact.js';
import { StepConstraints } from './step-constraints.js';

/** The constraints at one instant: for each source, and all together. */
export class ConstraintSet {
  readonly bySource = new Refill<readonly Constraint[]>();
  readonly together = new Refill<Constraint>();
  readonly all: readonly Constraint[] = this.together.items;
}

const NO_SET = new ConstraintSet();
const NO_STEP = new StepConstraints();

export class ConstraintTracker {
  readonly sources: ConstraintSource[] = [];
  now = NO_SET;
  #step = NO_STEP;

  /** Keeps the sources in the order of their keys, so that the rows' order does not depend on the broad phase's history. */
  add(source: ConstraintSource): void {
    const { sources } = this;
    let at = sources.push(source) - 1;
    for (; at > 0 && sources[at - 1].key > source.key; at--) sources[at] = sources[at - 1];
    sources[at] = source;
  }

  /** Takes up the constraints from `before`, for this `step`. With `undisturbed`, nothing has been moved by hand since. */
  begin(before: StepConstraints, step: StepConstraints, undisturbed: boolean): void {
    const { sources } = this;
    this.#step = step;
    this.now = step.arena.take(ConstraintSet);
    const { bySource, together } = this.now;
    bySource.begin();
    for (let i = 0; i < sources.length; i++) {
      sources[i].begin?.();
      bySource.push(before.of(sources[i]));
    }
    bySource.end();
    together.begin().end();
    this.refresh(undisturbed);
  }

  /** Leaves the constraints for the next step. */
  end(): void {
    for (let i = 0; i < this.sources.length; i++) this.#step.add(this.sources[i], this.now.bySource.items[i]);
  }

  /** Finds the constraints at the present state, and which of them are closed. */
  refresh(resume = false): void {
    const { sources } = this;
    const next = this.find(resume);
    for (let i = 0; i < sources.length; i++)
      sources[i].bequeath?.(this.now.bySource.items[i], next.bySource.items[i]);
    this.accept(next);
    const { all } = this.now;
    for (let i = 0; i < all.length; i++) {
      const constraint = all[i];
      const loaded = constraint.sustained > 0;
      const resting = (loaded ? constraint.speed : Math.abs(constraint.speed)) < constraint.restSpeed;
      constraint.closed = resting && constraint.gap < constraint.reach;
      if (!constraint.closed) constraint.release();
    }
  }

  /** The constraints at the present state that continue those of `now`. */
  find(resume = false): ConstraintSet {
    const { arena } = this.#step;
    const next = arena.take(ConstraintSet);
    const bySource = next.bySource.begin();
    const together = next.together.begin();
    for (let i = 0; i < this.sources.length; i++) {
      const source = this.sources[i];
      const old = this.now.bySource.items[i];
      const list = arena.take(Refill<Constraint>).begin();
      if (!(resume && source.resume?.(old, list, arena))) source.find(old, list, arena);
      const found = list.end();
      bySource.push(found);
      for (let k = 0; k < found.length; k++) together.push(found[k]);
    }
    bySource.end();
    together.end();
    return next;
  }

  /** Moves on to `next`. This step's impulses are carried over to the contacts that continue, and the links back are cut. */
  accept(next: ConstraintSet): void {
    const old = this.now.all;
    this.now = next;
    for (let i = 0; i < old.length; i++) old[i].continued = false;
    for (let i = 0; i < next.all.length; i++) {
      const constraint = next.all[i];
      const { predecessor } = constraint;
      constraint.predecessor = undefined;
      if (old.length === 0 || !(constraint instanceof Contact && predecessor instanceof Contact)) continue;
      predecessor.continued = true;
      constraint.carry(predecessor);
    }
    for (let i = 0; i < old.length; i++) {
      const constraint = old[i];
      if (!constraint.continued && constraint instanceof Contact && constraint.pushed)
        this.#step.parted.push(constraint);
    }
  }
}
