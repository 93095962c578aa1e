/** Finds the impulses of an island's rows. */
import { SLOW } from '../constraint.js';
import type { Rows } from '../rows.js';
import { ActiveSet } from './active-set.js';
import { sweepUntilSettled, TOLERANCE } from './gauss-seidel.js';
import { InteriorPoint } from './interior-point.js';
import { Problem } from './problem.js';

/** Beyond this many degrees of freedom, a factorisation costs more than the sweeps. */
const MAX_NEWTON_DOFS = 660;
/** The share of its first error that an impact may leave. */
export const FINE = 1e-4;
/** The same for a correction, which is small to begin with, and whose rest the next substep takes up. */
export const COARSE = 1e-3;

const problem = new Problem();
const activeSet = new ActiveSet(problem);
const interiorPoint = new InteriorPoint(problem);

/**
 * Improves the rows' impulses, which `rows.rates` must already include, and the rates with them. It leaves this `share` of
 * the error, or ten times that if the rows that hold are hard to tell, but not much over `SLOW`.
 */
export function solve(rows: Rows, share: number): void {
  if (rows.rates.length > MAX_NEWTON_DOFS) sweepUntilSettled(rows, TOLERANCE);
  else if (!solveByNewton(rows, share)) {
    const { initialError } = problem;
    sweepUntilSettled(rows, TOLERANCE + share * initialError);
    problem.begin(rows);
    rows.failed = problem.initialError > Math.max(SLOW, initialError / 10);
  }
}

/** Returns whether it met the law. If not, the rows' impulses and the rates are no worse than they were. */
function solveByNewton(rows: Rows, share: number): boolean {
  problem.begin(rows);
  const { initialError } = problem;
  // A large first error is most often a light link's, and a share of that would be too much for a heavy one.
  const loose = 100 * TOLERANCE + Math.min(10 * share * initialError, SLOW + (share * initialError) / 10);
  rows.guessed =
    activeSet.solve(rows, Math.min(loose, TOLERANCE + share * initialError)) || problem.bestError <= loose;
  const met = rows.guessed || interiorPoint.solve(rows, loose);
  if (met || problem.bestError < initialError / 2) problem.finish(rows);
  return met;
}
