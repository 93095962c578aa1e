/** Projected Gauss–Seidel. Its fixed point is Coulomb's law itself: no softness, no creep, and a round friction cone. */
import type { Row, Rows } from '../rows.js';
import { ConjugateSteps } from './conjugate-steps.js';

/** No solve need leave a smaller error [m/s or rad/s]. */
export const TOLERANCE = 1e-8;

const steps = new ConjugateSteps();
const ofSweep = new Float64Array(2);

/** Improves the rows' impulses, which `rows.rates` must already include, and the rates with them, until no sweep changes a speed by `tolerance`. */
export function sweepUntilSettled(rows: Rows, tolerance: number): void {
  const { all, count, rates } = rows;
  for (let i = 0; i < count; i++) rows.respond(all[i]);
  const sweeps = Math.max(30, Math.min(400, Math.ceil(50_000 / count)));
  steps.begin(rates, rates.length);
  for (let done = 0; ; done++) {
    sweep(rows, count, rates, ofSweep.fill(0));
    // The last move is always a sweep, so every impulse ends within its bounds.
    if (!(ofSweep[1] > tolerance ** 2) || done === sweeps) return;
    steps.extrapolate(rates, ofSweep[0]);
    rows.extrapolate(count, steps.momentum, steps.keep);
  }
}

/** One sweep over the first `count` rows. Adds to `measures` the sum of change² / mass, and the largest change of speed, squared. */
export function sweep(rows: Rows, count: number, rates: Float64Array, measures: Float64Array): void {
  const { all } = rows;
  for (let i = 0; i < count; i++) {
    const row = all[i];
    if (row.paired) relaxPair(rows, row, all[i + 1], rates);
    else if (i === 0 || !all[i - 1].paired) relax(rows, row, rates);
    measures[0] += row.change * row.change * row.inverseMass;
    measures[1] = Math.max(measures[1], (row.change * row.inverseMass) ** 2);
  }
}

function move(rows: Rows, row: Row, impulse: number, rates: Float64Array): void {
  row.change = impulse - row.impulse;
  row.impulse = impulse;
  if (row.change !== 0) rows.push(row, row.change, rates);
}

function relax(rows: Rows, row: Row, rates: Float64Array): void {
  const upper = row.normal === undefined ? row.upper : row.coefficient * row.normal.impulse;
  const lower = row.normal === undefined ? row.lower : -upper;
  const shortfall = row.target - rows.speed(row, rates);
  let wanted = row.inverseMass > 0 ? row.impulse + shortfall / row.inverseMass : 0;
  // What a drive forces to slip resists with all that it has.
  if (row.blocked && Math.abs(shortfall) > TOLERANCE && upper - lower < Infinity)
    wanted = shortfall > 0 ? upper : lower;
  move(rows, row, Math.min(upper, Math.max(lower, wanted)), rates);
}

/** Both rows take the same step, so that a sliding contact's friction ends up exactly against its slip. */
function relaxPair(rows: Rows, first: Row, second: Row, rates: Float64Array): void {
  const response = Math.max(
    first.inverseMass,
    second.inverseMass,
    0.6 * (first.inverseMass + second.inverseMass),
  );
  const limit = first.coefficient * (first.normal?.impulse ?? 0);
  // Where a drive decides the slip, any step that reaches the limit will do.
  const step = response > 0 ? 1 / response : limit / (100 * TOLERANCE);
  const a = first.inverseMass > 0 || first.blocked ? first.impulse - rows.speed(first, rates) * step : 0;
  const b = second.inverseMass > 0 || second.blocked ? second.impulse - rows.speed(second, rates) * step : 0;
  const length = Math.sqrt(a * a + b * b);
  const shrink = length > limit ? limit / length : 1;
  move(rows, first, a * shrink, rates);
  move(rows, second, b * shrink, rates);
}
