/**
 * Whole Newton steps on the rows that seem to hold, inside the method of multipliers (Nocedal and Wright, 2006, Numerical
 * Optimization, section 17.3). Each such row is a stiff spring about its last impulse, so the answer is rigid.
 * Most often the last substep tells which rows hold, and one factorisation is all that it takes.
 */
import type { Row, Rows } from '../rows.js';
import { type Problem, STIFFNESS } from './problem.js';

/** Of the fastest closing speed. */
const NEARLY_HOLDING = 0.01;
/** Guessing goes on for so many steps, and to twice that while each takes off two thirds of the error. */
const GUESSES = 3;
/** It is given up when a step leaves an error of this much [m/s or rad/s], and ten times what there was. */
const WILD = 1;
/** The share of the forces that redundant contacts exert against each other which each solve lets go. */
const RELAXATION = 0.2;
/** Among more bundles of rows than this, letting go would keep moving some to their bounds. */
const MAX_RELAXED = 32;

const isUnbounded = (row: Row | undefined): boolean => row !== undefined && row.upper === Infinity;

export class ActiveSet {
  readonly #problem: Problem;
  /** The impulses that the springs are centred on, and those from which the rows that hold are guessed. */
  #center = new Float64Array(0);
  #guess = new Float64Array(0);

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** Returns whether it met the law to the `tolerance` [m/s or rad/s]. */
  solve(rows: Rows, tolerance: number): boolean {
    const problem = this.#problem;
    if (this.#center.length < problem.size) {
      this.#center = new Float64Array(2 * problem.size);
      this.#guess = new Float64Array(2 * problem.size);
    }
    for (let round = 0, last = problem.initialError; round < 2 * GUESSES; round++) {
      this.#prepare(round === 0, (round === 0 ? last : tolerance) / 2);
      if (round === 0) this.#keepSliding();
      problem.law.linearize(this.#center, this.#guess, problem.excess, STIFFNESS, problem.next);
      if (!problem.factor()) return false;
      problem.solveLinear();
      problem.advance(1);
      const { error } = problem;
      if (error <= tolerance && problem.judge(rows, false) <= tolerance) return true;
      if (error > WILD && error > 10 * last) return false;
      if (round + 1 >= GUESSES && error > last / 3) break;
      last = error;
    }
    problem.judge(rows, false);
    return false;
  }

  /** Guesses that what slid goes on sliding the same way. A slow slip is lost in the speeds that are yet to be corrected. */
  #keepSliding(): void {
    const { law, impulses: p, excess: r, size } = this.#problem;
    const { bounds, masses, normals } = law;
    const guess = this.#guess;
    for (let bundle = 0, i = 0; i < size; bundle++, i += 3) {
      const normal = normals[bundle];
      const limit = bounds[i + 2] * p[normal];
      const length = Math.sqrt(p[i + 1] ** 2 + p[i + 2] ** 2);
      if (!(limit > 0 && length > 0.99 * limit)) continue;
      const mass = masses[i + 1];
      const pressed = bounds[i + 2] * (guess[normal] - masses[normal] * r[normal]);
      const beyond = Math.max(limit, pressed) + mass * Math.sqrt(r[i + 1] ** 2 + r[i + 2] ** 2);
      for (let k = i + 1; k < i + 3; k++) guess[k] = (p[k] * beyond) / length + mass * r[k];
    }
  }

  /**
   * Centres the springs on the present impulses, and sets the impulses to guess the rows from. An unloaded contact stays
   * out unless it closes faster than `ignored`, since one that only grazes would take a share of the load and then vanish.
   * One beside a loaded one is in: a grip that is left to a few of its points would let the body turn.
   * Where no contact is loaded, as in an impact, all that do not clearly part are in, or a push would get one further in each step.
   */
  #prepare(first: boolean, ignored: number): void {
    const { jacobian, law, impulses, excess, size, initialError } = this.#problem;
    const { slots } = jacobian;
    const center = this.#center;
    const guess = this.#guess;
    let cold = first;
    law.confine(impulses, excess, false, center);
    for (let i = 0; i < size; i++) cold &&= center[i] === 0 || !isUnbounded(slots[i]);
    for (let i = 0; i < size; i++) {
      const row = slots[i];
      guess[i] = impulses[i];
      if (row === undefined || row.upper !== Infinity) continue;
      if (first && jacobian.count <= MAX_RELAXED) center[i] *= 1 - RELAXATION;
      if (row.normal === undefined && center[i] === 0)
        guess[i] +=
          law.masses[i] * (cold || (first && row.shares) ? NEARLY_HOLDING * initialError : -ignored);
    }
  }
}
