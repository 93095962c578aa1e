/** Corrects the constraint forces that were held through a substep, so that the constraints hold at its end. */

import { displaceKeepingMomentum } from '../dynamics/momentum.js';
import type { Multibody } from '../dynamics/multibody.js';
import { DISSIPATED, WORK } from '../dynamics/ode-system.js';
import { type Constraint, HOLD, SETTLED, TOUCH } from './constraint.js';
import { Contact } from './contact.js';
import type { JointRow } from './joint-rows.js';
import type { Rows } from './rows.js';
import { COARSE, solve } from './solver/solve.js';

/** A substep that has been integrated. */
export interface Substep {
  readonly multibodies: readonly Multibody[];
  readonly jointRows: readonly JointRow[];
  dofCount: number;
  /** The constraints at its start, whose loads were held, and at its end. */
  start: readonly Constraint[];
  end: readonly Constraint[];
  span: number;
  /** How far the forces found replace the old ones as the guess for the next substep, from 0 to 1. */
  trust: number;
  /** Present if a drive or a kinematic body can do work: where to sum the generalised impulse of the correction. */
  impulse: Float64Array | undefined;
}

const isClosedContact = (constraint: Constraint): boolean =>
  constraint.closed && constraint instanceof Contact;

/** Whether no contact is closed, so that every force to be held is inside a joint. */
export const onJointsOnly = (constraints: readonly Constraint[]): boolean =>
  !constraints.some(isClosedContact);

/** Closes the constraints that are at rest. Returns whether there is any force to solve for. */
export function closeConstraints({ jointRows, start, end }: Substep): boolean {
  let any = jointRows.length > 0;
  for (let i = 0; i < start.length; i++) any ||= start[i].load !== 0;
  for (let i = 0; i < end.length; i++) {
    const constraint = end[i];
    constraint.closed =
      constraint.predecessor !== undefined ||
      (constraint.gap < constraint.reach && Math.abs(constraint.speed) < constraint.restSpeed);
    any ||= constraint.closed;
  }
  return any;
}

/** How far a closed constraint may still close in a substep of `span` [s]: half of that now, and the rest as it stops. */
function freeTravel({ curved, gap, speed, sustained, predecessor }: Constraint, span: number): number {
  const standoff = gap - (span / 2) * speed;
  // A joint's gap is exact. A servo that is sent to the stop must be let all the way there, or it would press for ever.
  if (!curved) return Math.max(0, standoff);
  if (sustained === 0) return standoff > TOUCH ? standoff : 0;
  // What rolling opens under a load is left to the projection, unless that could not close it.
  const left =
    predecessor !== undefined && predecessor.gap > SETTLED ? Math.min(standoff, predecessor.gap) : 0;
  return Math.max(0, left, 2 * (standoff - HOLD));
}

/** Solves for the substep's mean forces. Leaves what they change about the rates in `rows.change`, and returns the largest. */
export function correctForces(rows: Rows, substep: Substep): number {
  const { multibodies, jointRows, end, span, trust, impulse } = substep;
  do {
    rows.begin(multibodies, substep.dofCount, span);
    shareHeldForces(rows, substep);
    for (let i = 0; i < jointRows.length; i++) jointRows[i].addRow(rows, span);
    for (let i = 0; i < end.length; i++)
      if (end[i].closed) end[i].addRows(rows, span, true).target = -freeTravel(end[i], span) / span;
    if (impulse !== undefined) rows.addImpulses(impulse, -1);
    solve(rows, COARSE);
    if (impulse !== undefined) rows.addImpulses(impulse, 1);
  } while (mustSolveAgain(rows, substep));

  for (let i = 0; i < end.length; i++) if (end[i].closed) end[i].relieve(jointRows);
  for (let i = 0; i < jointRows.length; i++) jointRows[i].takeLoad(span, trust);
  for (let i = 0; i < end.length; i++) if (end[i].closed) end[i].takeLoad(span, trust);
  const { rates, change } = rows;
  let largest = 0;
  for (let i = 0; i < change.length; i++) {
    change[i] += rates[i];
    largest = Math.max(largest, Math.abs(change[i]));
  }
  return largest;
}

/**
 * The trapezoid rule: half of each held force is moved to where its constraint is now, which keeps curved contact
 * second order. A constraint that has gone takes all of its force back. The solver starts from the old load, so the
 * trend that was held on top of it comes off too. It changes `rows.rates`, and leaves minus the old ones in `rows.change`.
 */
function shareHeldForces(rows: Rows, { start, end, span, impulse }: Substep): void {
  const { rates, change } = rows;
  for (let i = 0; i < change.length; i++) change[i] = 0;
  for (let i = 0; i < start.length; i++) start[i].continued = false;
  for (let i = 0; i < end.length; i++) {
    const constraint = end[i];
    if (constraint.predecessor !== undefined) constraint.predecessor.continued = true;
    if (constraint.load !== 0) constraint.addLoad(span / 2, -span, change);
  }
  for (let i = 0; i < start.length; i++)
    if (start[i].load !== 0) start[i].addHeld(start[i].continued ? -span / 2 : -span, change);
  impulse?.set(change);
  rows.solve(change);
  for (let i = 0; i < change.length; i++) {
    const integrated = rates[i];
    rates[i] += change[i];
    change[i] = -integrated;
  }
}

/** Whether the solved rows show that they were set up wrongly. The constraints are then made ready for another solve. */
function mustSolveAgain(rows: Rows, substep: Substep): boolean {
  const { end } = substep;
  let lapsed = false;
  // One that has turned away and let go, as at the edge of a tile, should have had no share in the trapezoid.
  for (let i = 0; i < end.length; i++) {
    const constraint = end[i];
    const { load, row } = constraint;
    if (load === 0 || row === undefined || row.impulse !== 0 || !constraint.turned) continue;
    constraint.predecessor = constraint.row = undefined;
    constraint.release();
    lapsed = true;
  }
  if (!lapsed) for (let i = 0; i < end.length; i++) if (end[i].closed && end[i].review(rows)) lapsed = true;
  if (lapsed) closeConstraints(substep);
  return lapsed;
}

/** Applies the correction. As that of a constant force, it also moves things by half of itself times the span. */
export function applyCorrection(
  rows: Rows,
  { multibodies, jointRows, end, span, trust, impulse }: Substep,
): void {
  const { change } = rows;
  const { state, equations: first } = multibodies[0];
  if (impulse !== undefined) state[first.size + WORK] += rows.driveWork(impulse);
  for (let i = 0; i < end.length; i++) {
    const constraint = end[i];
    if (constraint.row === undefined) continue;
    state[first.size + DISSIPATED] += constraint.dissipation(rows, span);
    constraint.gap += (span / 2) * rows.speed(constraint.row, change);
    // A trend in a contact's force alone would fling the light links that motors hold against it, and a new share is no trend.
    constraint.remember(span, jointRows.length > 0 || !rows.guessed ? 0 : trust);
    constraint.tally();
  }
  const floating = onJointsOnly(end);
  for (let i = 0; i < multibodies.length; i++) {
    const multibody = multibodies[i];
    const { tree, offset, equations } = multibody;
    multibody.addRates(change, offset);
    if (
      floating &&
      tree.free &&
      tree.nodeCount > 1 &&
      equations.solver.driven === 0 &&
      multibody.block === undefined
    )
      displaceKeepingMomentum(multibody, change, span / 2);
    else multibody.displace(change, offset, span / 2);
  }
  for (let i = 0; i < jointRows.length; i++) jointRows[i].account(span);
}
