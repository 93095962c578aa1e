/** An island's rows as a problem for Newton's method: the impulses so far, the speeds that they leave, and a step from there. */
import type { Rows } from '../rows.js';
import { ImpulseLaw } from './impulse-law.js';
import { NewtonMatrix, type StepMatrix } from './newton-matrix.js';
import { SparseRows } from './sparse-rows.js';
import { TreeMatrix } from './tree-matrix.js';

/** No row is stiffer in a step than this multiple of its own mass, so redundant rows do no harm. */
export const STIFFNESS = 1e9;

export const copy = (from: Float64Array, to: Float64Array, size: number): void => {
  for (let i = 0; i < size; i++) to[i] = from[i];
};

export class Problem {
  readonly jacobian = new SparseRows();
  readonly law = new ImpulseLaw();
  /** How many slots there are. */
  size = 0;
  // Over the slots. The present impulses, which may be out of bounds, and their excess speeds.
  impulses = new Float64Array(0);
  excess = new Float64Array(0);
  /** The impulses that a whole step leads to, and what it adds to the speeds. */
  next = new Float64Array(0);
  change = new Float64Array(0);
  /** The error of the impulses given, and of the best so far that are within bounds [m/s or rad/s]. */
  initialError = 0;
  bestError = 0;
  #given = new Float64Array(0);
  #targets = new Float64Array(0);
  #best = new Float64Array(0);
  #trial = new Float64Array(0);
  #trialExcess = new Float64Array(0);
  readonly #general = new NewtonMatrix();
  readonly #ofTrees = new TreeMatrix();
  #matrix: StepMatrix = this.#general;
  // Over the `n` degrees of freedom.
  #n = 0;
  #bestRates = new Float64Array(0);
  #step = new Float64Array(0);

  begin(rows: Rows): void {
    const { jacobian, law } = this;
    jacobian.gather(rows);
    this.#matrix = TreeMatrix.fits(rows, jacobian) ? this.#ofTrees : this.#general;
    this.#matrix.begin(rows, jacobian);
    law.begin(jacobian, this.#matrix);
    const size = 3 * jacobian.count;
    this.size = size;
    this.#n = rows.rates.length;
    if (this.#given.length < size || this.#step.length < this.#n) this.#grow();
    for (let i = 0; i < size; i++) {
      const row = jacobian.slots[i];
      this.#given[i] = row === undefined ? 0 : row.impulse;
      this.#targets[i] = row === undefined ? 0 : row.target;
    }
    this.restart(rows);
    this.initialError = this.error;
    this.bestError = Infinity;
  }

  #grow(): void {
    const vector = (): Float64Array<ArrayBuffer> => new Float64Array(2 * this.size);
    if (this.#given.length < this.size) {
      [this.#given, this.#targets, this.impulses, this.excess] = [vector(), vector(), vector(), vector()];
      [this.next, this.change, this.#trial, this.#trialExcess] = [vector(), vector(), vector(), vector()];
      this.#best = vector();
    }
    if (this.#step.length < this.#n)
      [this.#bestRates, this.#step] = [new Float64Array(this.#n), new Float64Array(this.#n)];
  }

  /** Goes back to the impulses given. */
  restart(rows: Rows): void {
    const { movable } = this.law;
    for (let i = 0; i < this.size; i++) this.impulses[i] = movable[i] * this.#given[i];
    this.#readExcess(rows.rates, this.excess);
  }

  /** How far the present impulses are from obeying the law [m/s or rad/s]. */
  get error(): number {
    return this.law.error(this.impulses, this.excess);
  }

  #readExcess(rates: Float64Array, out: Float64Array): void {
    const { movable } = this.law;
    this.jacobian.multiply(rates, out);
    for (let i = 0; i < this.size; i++) out[i] = movable[i] * (out[i] - this.#targets[i]);
  }

  /** Factors the matrix for the law's slopes. Returns false if it cannot be. */
  factor(): boolean {
    return this.#matrix.factor(this.jacobian, this.law.slopes, this.law.symmetric);
  }

  /** Given in `next` the linearised law's impulses at the present speeds, finds those at the new speeds, and the `change`. */
  solveLinear(): void {
    const { law, change, jacobian } = this;
    this.#matrix.respond(jacobian, this.next, this.impulses, change);
    for (let i = 0; i < this.size; i++) change[i] *= law.movable[i];
    law.follow(this.next, change);
  }

  /** Takes this `share` of the step. */
  advance(share: number): void {
    const { impulses, excess, next, change } = this;
    for (let i = 0; i < this.size; i++) {
      impulses[i] += share * (next[i] - impulses[i]);
      excess[i] += share * change[i];
    }
  }

  /**
   * Brings the present impulses within bounds, keeps them if they are the best so far, and returns their error. Their
   * rates come from the true mass matrix, so that momentum is kept exactly. With `release`, those of rows that part are 0.
   */
  judge(rows: Rows, release: boolean): number {
    const { law } = this;
    const rates = this.#step;
    const trial = this.#trial;
    law.confine(this.impulses, this.excess, release, trial);
    this.jacobian.transposeDifference(trial, this.#given, rates, this.#n);
    rows.solve(rates);
    for (let i = 0; i < this.#n; i++) rates[i] += rows.rates[i];
    this.#readExcess(rates, this.#trialExcess);
    const error = law.error(trial, this.#trialExcess);
    if (error < this.bestError) {
      this.bestError = error;
      copy(trial, this.#best, this.size);
      copy(rates, this.#bestRates, this.#n);
    }
    return error;
  }

  /** Hands the best impulses, and their rates, to the rows. */
  finish(rows: Rows): void {
    const { slots } = this.jacobian;
    for (let i = 0; i < this.size; i++) {
      const row = slots[i];
      if (row !== undefined) row.impulse = this.#best[i];
    }
    copy(this.#bestRates, rows.rates, this.#n);
  }
}
