/** When, within a step, a constraint is hit. */
import { type Constraint, IMPACT_DEPTH } from './constraint.js';

/** An impact without bounce may be resolved this deep [m or rad], or less for small shapes; the projection takes the overlap out. */
const DEAD_IMPACT_DEPTH = 1e-4;

/** How deep the constraint may be when its impact is resolved. Without `precise`, only passing through is prevented. */
function allowedDepth(constraint: Constraint, precise: boolean): number {
  if (!precise) return Math.max(constraint.maxPenetration, 3 * IMPACT_DEPTH);
  const depth =
    constraint.bounciness(-constraint.speed) > 0
      ? 0
      : Math.min(DEAD_IMPACT_DEPTH, 0.01 * constraint.maxPenetration);
  return Math.max(depth, 3 * IMPACT_DEPTH);
}

/** The time [s] to the first impact within `span`, at the present speeds; `span` if there is none. */
export function timeToImpact(constraints: readonly Constraint[], span: number, precise: boolean): number {
  let time = span;
  for (let i = 0; i < constraints.length; i++) {
    const constraint = constraints[i];
    const { gap, speed } = constraint;
    if (
      constraint.closed ||
      speed > -constraint.restSpeed ||
      constraint.struck ||
      gap + speed * time > -allowedDepth(constraint, precise)
    )
      continue;
    time = (gap + IMPACT_DEPTH) / -speed;
  }
  return time;
}

/** How much earlier [s] a substep of `span` should have ended, by one Newton step back from each overlap. */
export function overshoot(constraints: readonly Constraint[], span: number, precise: boolean): number {
  let back = 0;
  for (let i = 0; i < constraints.length; i++) {
    const constraint = constraints[i];
    if (
      constraint.predecessor !== undefined ||
      !constraint.struck ||
      constraint.gap > -allowedDepth(constraint, precise)
    )
      continue;
    const since = (constraint.gap + IMPACT_DEPTH) / constraint.speed;
    // An overlap that is older than the substep was not made by it.
    if (since < span) back = Math.max(back, since);
  }
  return back;
}
