/**
 * One step of the explicit Runge–Kutta pair RK6(5)8M, of order 6 with an error estimate of order 5 (Prince and Dormand,
 * 1981, High order embedded Runge–Kutta formulae). A span that takes the method of order 5 two steps, and so thirteen
 * evaluations, takes this one eight.
 */
import type { System } from './dormand-prince.js';
import type { Method } from './step-control.js';

/** The weights of the slopes after the first in each stage, and then in the step. With the first's, each row sums to its time. */
const STAGES = [
  [],
  [20 / 81],
  [-270 / 343, 1053 / 1372],
  [-54 / 55, 50949 / 71500, 4998 / 17875],
  [72 / 55, 2808 / 23375, -24206 / 37125, 338 / 459],
  [-35 / 11, -24117 / 31603, 899983 / 200772, -5225 / 1836, 3925 / 4056],
  [-2945 / 1232, -5610201 / 14158144, 10513573 / 3212352, -424325 / 205632, 376225 / 454272],
  [0, 98415 / 321776, 16807 / 146016, 1375 / 7344, 1375 / 5408, -37 / 1120, 1 / 10],
].map((weights) => Float64Array.from(weights));
const TIMES = Float64Array.of(1 / 10, 2 / 9, 3 / 7, 3 / 5, 4 / 5, 1, 1, 1);
/** The step's weights less those of the one of order 5. */
const ERROR = Float64Array.of(0, 19683 / 71825, 175273 / 912600, 395 / 3672, 785 / 2704, 3 / 50, 0).map(
  (weight, k) => STAGES[7][k] - weight,
);

export class DormandPrince6 implements Method {
  readonly order = 6;
  readonly end: Float64Array;
  readonly #system: System;
  readonly #first: Float64Array;
  readonly #slope: Float64Array;
  /** Each later slope less the first, one after another. So a constant slope gives no rounding error. */
  readonly #differences: Float64Array;
  /** Whether `#first` is the slope where the next attempt starts. */
  #started = false;

  constructor(system: System) {
    this.#system = system;
    this.end = new Float64Array(system.size + (system.quadratures ?? 0));
    this.#first = this.end.slice();
    this.#slope = this.end.slice();
    this.#differences = new Float64Array(ERROR.length * this.end.length);
  }

  restart(): void {
    this.#started = false;
  }

  attempt(time: number, y: Float64Array, h: number): number {
    const system = this.#system;
    const z = this.end;
    const n = z.length;
    const d = this.#differences;
    const first = this.#first;
    const slope = this.#slope;
    if (!this.#started) system.derivative(time, y, first);
    this.#started = true;
    for (let stage = 0; stage < STAGES.length; stage++) {
      const weights = STAGES[stage];
      const share = TIMES[stage];
      for (let i = 0; i < n; i++) {
        let sum = share * first[i];
        for (let k = 0; k < weights.length; k++) sum += weights[k] * d[k * n + i];
        z[i] = y[i] + h * sum;
      }
      if (stage === ERROR.length) break;
      system.derivative(time + share * h, z, slope);
      for (let i = 0, at = stage * n; i < n; i++) d[at + i] = slope[i] - first[i];
    }

    let worst = 0;
    for (let i = 0; i < system.size; i++) {
      let error = 0;
      for (let k = 1; k < ERROR.length; k++) error += ERROR[k] * d[k * n + i];
      worst = Math.max(worst, Math.abs(h * error) / (1 + Math.abs(h * first[i])));
    }
    return worst / (system.tolerance ?? 1e-8);
  }

  accept(): void {
    this.#started = false;
  }
}
