/**
 * One step for a tree whose joint damping is too stiff for an explicit method: a light link on a damped joint
 * can settle a million times a second.
 *
 * The step is taken as 2, 3, 4, … Euler substeps with the damping implicit, which are stable at any length.
 * Their results are extrapolated to a substep of zero until two successive orders agree (Hairer and Wanner, 1996,
 * Solving Ordinary Differential Equations II, section IV.9).
 */
import type { Method } from '../../math/step-control.js';
import { LEDGER_SIZE, type OdeSystem } from './ode-system.js';

const SUBSTEPS = [2, 3, 4, 5, 6, 8];
/** A tighter tolerance would be lost in the rounding of the extrapolation. */
const MIN_TOLERANCE = 1e-9;

export class ImplicitExtrapolation implements Method {
  readonly order = SUBSTEPS.length;
  readonly end: Float64Array;
  /** For each degree of freedom, how fast damping takes away its velocity [1/s]. */
  readonly decayRates: Float64Array;
  readonly #equations: OdeSystem;
  readonly #slope: Float64Array;
  readonly #table: Float64Array[];

  constructor(equations: OdeSystem) {
    this.#equations = equations;
    this.end = new Float64Array(equations.size + LEDGER_SIZE);
    this.decayRates = new Float64Array(equations.size - equations.positionCount);
    this.#slope = new Float64Array(this.end.length);
    this.#table = SUBSTEPS.map(() => new Float64Array(this.end.length));
  }

  /** Fills `decayRates` for the state `y`, and returns the largest. */
  measureDecay(y: Float64Array): number {
    this.#equations.decayRates(y, this.decayRates);
    let largest = 0;
    for (let i = 0; i < this.decayRates.length; i++) largest = Math.max(largest, this.decayRates[i]);
    return largest;
  }

  restart(): void {}

  accept(): void {}

  attempt(time: number, y: Float64Array, h: number): number {
    const { size, positionCount } = this.#equations;
    const table = this.#table;
    const tolerance = Math.max(MIN_TOLERANCE, this.#equations.tolerance);
    const z = this.end;
    let worst = Infinity;
    for (let level = 0; level < SUBSTEPS.length && !(worst <= 1); level++) {
      this.#euler(time, y, h, SUBSTEPS[level]);
      worst = level === 0 ? Infinity : 0;
      // Neville's scheme. Before this level, table[k] holds the estimate of order k + 1.
      for (let i = 0; i < z.length; i++) {
        let value = z[i];
        let change = 0;
        for (let k = 0; k < level; k++) {
          change = (value - table[k][i]) / (SUBSTEPS[level] / SUBSTEPS[level - k - 1] - 1);
          table[k][i] = value;
          value += change;
        }
        table[level][i] = z[i] = value;
        if (i >= size) continue;
        // An error in a velocity that damping soon takes away matters that much less.
        const decay = i < positionCount ? 0 : h * this.decayRates[i - positionCount];
        worst = Math.max(
          worst,
          Math.abs(change) / (tolerance * (1 + Math.abs(value - y[i])) * Math.min(100, 1 + decay * decay)),
        );
      }
      // Passing early says that a longer step would pass too.
      if (worst <= 1 && level < SUBSTEPS.length - 1) worst *= 1e-3;
    }
    return worst;
  }

  #euler(time: number, y: Float64Array, span: number, count: number): void {
    const equations = this.#equations;
    const { positionCount } = equations;
    const z = this.end;
    const slope = this.#slope;
    const h = span / count;
    for (let i = 0; i < z.length; i++) z[i] = y[i];
    for (let step = 0; step < count; step++) {
      equations.accelerations(time + (step + 1) * h, z, slope, h);
      for (let i = positionCount; i < z.length; i++) z[i] += h * slope[i];
      equations.positionRates(z, slope);
      for (let i = 0; i < positionCount; i++) z[i] += h * slope[i];
    }
  }
}
