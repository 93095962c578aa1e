/** Removes overlap by moving bodies without changing their velocities, so that it throws nothing. */
import { Refill } from '../../math/reusable.js';
import { type Constraint, HOLD, SETTLED, TOUCH } from './constraint.js';
import type { JointRow } from './joint-rows.js';
import type { Rows } from './rows.js';
import { COARSE, solve } from './solver/solve.js';

/** Bodies placed inside each other come apart at this speed [m/s], turning at most ten times as fast [rad/s]. */
export const ESCAPE_SPEED = 2;

const near = new Refill<Constraint>();

/** Whether a constraint overlaps, or has rolled open while it carries load. */
export const isUnsettled = ({ gap, load, curved }: Constraint): boolean =>
  gap < -SETTLED || (curved && load > 0 && gap > SETTLED && gap < HOLD);

/** The same, by so much that it cannot wait for the step's end. */
export const isFarFromSettled = (constraint: Constraint): boolean =>
  Math.abs(constraint.gap) > 2 * TOUCH && isUnsettled(constraint);

/**
 * Leaves in `rows.rates` the smallest displacement, weighted by mass, that settles the constraints after `span` [s].
 * The motors among `jointRows` resist it, or they would then have to win their places back from the ground.
 */
export function project(
  rows: Rows,
  all: readonly Constraint[],
  jointRows: readonly JointRow[],
  span: number,
  dt: number,
): void {
  const { rates: shift } = rows;
  const furthest = 1e-3 + ESCAPE_SPEED * span;
  near.begin();
  // A joint may be turned far more than any contact is moved.
  for (let i = 0; i < all.length; i++)
    if (all[i].gap < 10 * (all[i].curved ? HOLD : furthest)) near.push(all[i]);
  const constraints = near.end();
  shift.fill(0);
  for (let i = 0; i < jointRows.length; i++) jointRows[i].addBrace(rows, dt);
  for (let i = 0; i < constraints.length; i++) {
    const constraint = constraints[i];
    const row = constraint.addRows(rows, 0, false);
    row.target = Math.min(furthest, -constraint.gap);
    // A loaded constraint may pull, by as much as its load could have held back in a step.
    row.lower = -0.5 * constraint.sustained * dt * dt;
  }
  solve(rows, COARSE);

  // Near a dead point a small gap asks for a large turn, and the linear estimate no longer holds.
  let largest = 0;
  for (let i = 0; i < shift.length; i++) largest = Math.max(largest, Math.abs(shift[i]));
  if (largest > 10 * furthest) for (let i = 0; i < shift.length; i++) shift[i] *= (10 * furthest) / largest;
  for (let i = 0; i < constraints.length; i++) {
    const constraint = constraints[i];
    const { row } = constraint;
    if (row === undefined) continue;
    constraint.gap += rows.speed(row, shift);
    // The caller asks whether anything could have mended it.
    if (constraint.gap < -SETTLED) rows.respond(row);
  }
}
