/** What contacts, joint limits and cables have in common: a gap that may not go below zero. */
import type { Arena, Refill } from '../../math/reusable.js';
import type { JointRow } from './joint-rows.js';
import type { Row, Rows } from './rows.js';

/** Surfaces this close are touching [m or rad]. */
export const TOUCH = 1e-5;
/** A contact that is loaded, or cannot bounce, stays in the solver across this much gap. */
export const HOLD = 1e-4;
/** Below this speed even an elastic contact is at rest [m/s or rad/s]. */
export const SLOW = 1e-3;
/**
 * Below this speed, constraints that are pressed together are at rest. It is well above what falling through
 * `IMPACT_DEPTH` gives, or lifting a body out of that depth would keep it rocking for ever.
 */
export const CREEP = 0.02;
/** An impact is sought at this depth rather than at zero, so that a path that only grazes never has one. */
export const IMPACT_DEPTH = 2e-6;
/** A gap this near zero is left as it is. */
export const SETTLED = 5e-7;

/**
 * Found afresh at each instant, in an object that an earlier step may have used. A closed constraint hands its load to the
 * one that takes its place.
 */
export abstract class Constraint {
  gap = 0.5;
  /** The rate of the gap. */
  speed = 0.5;
  /** Whether it carries a sustained force, or is ready to. */
  closed = false;
  /** That force along the gap [N or N·m]. */
  load = 0.5;
  /** Whether its island's loads were right as they were held, in the last substep. */
  steady = false;
  /** The closed constraint that this one continues, within a substep. */
  predecessor: Constraint | undefined = undefined;
  /** Working space: whether some constraint has this one as its predecessor. */
  continued = false;
  /** Its row for the gap, in the solve under way. */
  row: Row | undefined = undefined;

  /** Makes it open, with no past. */
  protected reset(): void {
    this.closed = this.steady = this.continued = false;
    this.predecessor = this.row = undefined;
    this.load = 0;
  }

  /** Whether it has just been hit. One that is closed can be, by a jolt. */
  get struck(): boolean {
    return (this.closed || this.gap < -IMPACT_DEPTH / 2) && this.speed < -this.restSpeed;
  }

  /** The force that it keeps up along the gap, whether or not that is held as its `load`. */
  get sustained(): number {
    return this.load;
  }

  /** The speed below which it is neither hit nor left. */
  abstract get restSpeed(): number;

  /** The gap within which it counts as closed, if it is at rest. */
  get reach(): number {
    return this.sustained > 0 || this.bounciness(Infinity) === 0 ? HOLD : TOUCH;
  }

  /** Whether its gap can change while its rate stays zero at each end of a substep. */
  get curved(): boolean {
    return true;
  }

  /** The coefficient of restitution for an impact at this closing speed. */
  bounciness(_closing: number): number {
    return 0;
  }
  /** How deep it can be entered before there is a risk of passing through. */
  get maxPenetration(): number {
    return Infinity;
  }
  /** Takes over another's load, turned to its own direction. */
  abstract inherit(from: Constraint): void;
  /** Drops its load. */
  abstract release(): void;
  /** Puts its load, as expected over the next `span` [s], among the held loads of its multibodies. */
  abstract hold(span: number): void;
  /** Adds `weight` × the generalised force of what `hold` applied, at the present pose. */
  abstract addHeld(weight: number, out: Float64Array): void;
  /** Adds `weight` × the generalised force of its load, as expected `ahead` [s] from now. */
  abstract addLoad(weight: number, ahead: number, out: Float64Array): void;
  /** Adds its row for the gap, and any for friction, starting from `span` × its load. */
  abstract addRows(rows: Rows, span: number, friction: boolean): Row;
  /** Moves its load by the share `trust` towards the rows' impulses divided by `span`. */
  takeLoad(span: number, trust: number): void {
    this.load += trust * ((this.row === undefined ? 0 : this.row.impulse / span) - this.load);
  }
  /** Whether it points another way than its predecessor did. */
  get turned(): boolean {
    return false;
  }
  /** Looks at its solved rows. Returns whether it has changed their bounds, so that they must be solved again. */
  review(_rows: Rows): boolean {
    return false;
  }
  /** Once it is solved: takes off any load that it and one of the `jointRows` only put on each other. */
  relieve(_jointRows: readonly JointRow[]): void {}
  /** Whether its law of friction has changed within the substep. */
  get switching(): boolean {
    return false;
  }
  /** The energy that its rows took in the substep just solved [J]: each impulse times its mean closing speed. */
  dissipation(_rows: Rows, _span: number): number {
    const { row } = this;
    return row === undefined ? 0 : (-row.impulse * ((this.predecessor ?? this).speed + row.target)) / 2;
  }
  /** Notes that its load was that of a substep of `span` [s], to predict the next one's. */
  remember(_span: number, _trust: number): void {}
  /** Takes the load that a first try at the substep found, to hold in the second. */
  retry(solved: Constraint): void {
    this.inherit(solved);
  }
  /** Counts the rows' impulses towards this step's total. */
  tally(): void {}
  /** Called when it is violated and no mass moves with its gap. */
  enforce(): void {}
}

/** Two colliders, the joints of one multibody, or the cables of one linkage. */
export interface ConstraintSource {
  /** Names it from one step to the next. */
  readonly key: number;
  /** How fast its parts were moving against each other at the last `find` [m/s], and the depth that is safe [m]. */
  readonly pace: number;
  readonly maxPenetration: number;
  /** The longest substep [s] over which the constraints last found describe it well. */
  readonly longestSubstep: number;
  /** Called as each step starts. */
  begin?(): void;
  /** Puts in `found` the constraints that may close within a step, continuing the closed ones among `previous`. */
  find(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): void;
  /** The same, more quickly, when nothing has moved since `previous` were found and corrected. Returns whether it could. */
  resume?(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): boolean;
  /** Between substeps: hands the loads of those among `previous` that nothing continues to others that were `found`. */
  bequeath?(previous: readonly Constraint[], found: readonly Constraint[]): void;
}
