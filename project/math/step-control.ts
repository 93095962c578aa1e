/**
 * Chooses the lengths of an integrator's steps from its error estimates (Hairer, Nørsett and Wanner, 1993, Solving
 * Ordinary Differential Equations I, section II.4).
 */

/** A way to take one step and judge it. */
export interface Method {
  /** The state at the end of the last attempt. */
  readonly end: Float64Array;
  /** Call when the state or the loads have changed other than by `accept`. */
  restart(time: number, y: Float64Array): void;
  /** Tries a step of `h` from `y`. Returns its error in units of the tolerance: up to 1 is good enough. */
  attempt(time: number, y: Float64Array, h: number): number;
  /** Says that the next attempt starts from `end`. */
  accept(): void;
  /** The power of `h` that the error grows with. */
  readonly order: number;
}

/** The factor on a step's length that should bring its error just within the tolerance. */
function growthFor(error: number, order: number): number {
  if (Number.isNaN(error)) return 0.1;
  // This is about twice as quick as a power.
  return Math.min(5, Math.max(0.1, 0.9 * Math.exp(-Math.log(error) / order)));
}

export class StepControl {
  /** The length to try next. */
  proposed = Infinity;
  /** Steps may be so many times as long as the tolerance asks, and have the error that goes with that. */
  stretch = 1;
  /** The time at which the last `advance` gave up. */
  failedAt = Number.NaN;

  /** Takes `y` from the time `start` through `span`. Returns false if that needs more than `attempts`. */
  advance(method: Method, y: Float64Array, start: number, span: number, attempts: number): boolean {
    let { proposed } = this;
    const { end } = method;
    const { stretch } = this;
    const allowed = stretch === 1 ? 1 : stretch ** method.order;
    for (let left = span, made = 0; left > 0; made++) {
      // Equal steps, so that the last is no sliver.
      const h = stretch * proposed >= left ? left : left / Math.ceil(left / (stretch * proposed));
      if (made > attempts || left - h === left) {
        this.failedAt = start + (span - left);
        return false;
      }
      const error = method.attempt(start + (span - left), y, h);
      const growth = growthFor(error, method.order);
      // A step that was cut short by the span says nothing against a longer one.
      proposed = growth === 5 ? Math.max(proposed, 5 * h) : growth * h;
      if (error <= allowed) {
        method.accept();
        for (let i = 0; i < end.length; i++) y[i] = end[i];
        left -= h;
      }
    }
    this.proposed = proposed;
    return true;
  }
}
