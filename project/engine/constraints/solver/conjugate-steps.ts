/**
 * Speeds up sweeps by nonlinear conjugate gradients (Silcowitz-Hansen, Niebe and Erleben, 2010, A nonsmooth nonlinear
 * conjugate gradient method for interactive contact force problems). It moves the rates on; the impulses' owners move those
 * on by `momentum` × their direction, and make that plus `keep` × their last change the new direction.
 */
export class ConjugateSteps {
  momentum = 0.5;
  keep = 0;
  #size = 0;
  /** The measure of the last sweep; NaN before the first. */
  #previous = Number.NaN;
  #before = new Float64Array(0);
  #direction = new Float64Array(0);

  /** Starts from the first `size` of these rates. */
  begin(rates: Float64Array, size: number): void {
    if (this.#before.length < size) {
      this.#before = new Float64Array(2 * size);
      this.#direction = new Float64Array(2 * size);
    }
    this.#size = size;
    this.#previous = Number.NaN;
    for (let i = 0; i < size; i++) {
      this.#before[i] = rates[i];
      this.#direction[i] = 0;
    }
  }

  /** Call after a sweep whose sum of change² / mass was `measure`. */
  extrapolate(rates: Float64Array, measure: number): void {
    const before = this.#before;
    const direction = this.#direction;
    const momentum = measure < this.#previous ? measure / this.#previous : 0;
    const keep = momentum > 0 || Number.isNaN(this.#previous) ? 1 : 0;
    this.momentum = momentum;
    this.keep = keep;
    this.#previous = measure;
    for (let i = 0; i < this.#size; i++) {
      const extra = momentum * direction[i];
      direction[i] = extra + keep * (rates[i] - before[i]);
      before[i] = rates[i] += extra;
    }
  }
}
