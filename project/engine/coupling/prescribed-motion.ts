/**
 * The rates and accelerations of motion that the user gives only as a function of time, from the polynomial through
 * seven samples (Fornberg, 1988, Generation of finite difference formulas on arbitrarily spaced grids).
 */

/** The spacings of the samples [s]. A finer one has more rounding error, so it is used only when the motion needs it. */
const SPACINGS = [2 ** -12, 2 ** -15, 2 ** -18];
const NODES = [0, 1, 2, 3, 4, 5, 6];
/** The time that the samples can span [s]. */
export const STENCIL_WIDTH = 6 * SPACINGS[0];

/** For the derivatives at each of the first four nodes: the first and the second derivative of each Lagrange polynomial. */
const WEIGHTS = [0, 1, 2, 3].map((at) =>
  Float64Array.from(
    NODES.flatMap((node) => {
      let [value, slope, curve] = [1, 0, 0];
      for (const other of NODES.filter((each) => each !== node)) {
        const [factor, scale] = [at - other, node - other];
        [value, slope, curve] = [
          (value * factor) / scale,
          (slope * factor + value) / scale,
          (curve * factor + 2 * slope) / scale,
        ];
      }
      return [slope, curve];
    }),
  ),
);

/** Writes, from `out[at]` on, how far each coordinate is at `time` from where it is at the time being differentiated. */
type Change = (time: number, out: Float64Array, at: number) => void;

export class Stencil {
  /** After `differentiate`, for each coordinate. */
  readonly rate: Float64Array;
  readonly acceleration: Float64Array;
  readonly #start: number;
  readonly #change: Change;
  /** Node by node. */
  readonly #samples: Float64Array;

  /** For `count` coordinates of a motion that began at `start` [s], before which it is never sampled. */
  constructor(count: number, start: number, change: Change) {
    this.rate = new Float64Array(count);
    this.acceleration = new Float64Array(count);
    this.#start = start;
    this.#change = change;
    this.#samples = new Float64Array(NODES.length * count);
  }

  /** `size` is the largest of the coordinates at `time`. */
  differentiate(time: number, size: number): void {
    const { rate, acceleration } = this;
    const count = rate.length;
    const samples = this.#samples;
    for (let level = 0; ; level++) {
      const h = SPACINGS[level];
      const at = Math.max(
        0,
        Math.min(3, Math.floor((time - (time < this.#start - h ? 0 : this.#start)) / h)),
      );
      for (let node = 0; node < NODES.length; node++) {
        if (node !== at) this.#change(time + (node - at) * h, samples, node * count);
        else for (let k = 0; k < count; k++) samples[node * count + k] = 0;
      }
      let resolved = true;
      for (let k = 0; k < count && resolved; k++) {
        const travel = Math.abs(samples[6 * count + k] - samples[k]);
        resolved = isResolved(samples, k, count, Number.EPSILON * (size + (time * travel) / h));
      }
      if (!resolved && level < SPACINGS.length - 1) continue;
      const weights = WEIGHTS[at];
      for (let k = 0; k < count; k++) {
        let slope = 0;
        let curve = 0;
        for (let i = k, n = 0; n < weights.length; i += count, n += 2) {
          slope += weights[n] * samples[i];
          curve += weights[n + 1] * samples[i];
        }
        rate[k] = slope / h;
        acceleration[k] = curve / (h * h);
      }
      return;
    }
  }
}

/** Whether the fifth and sixth differences of the samples from `x[at]` on are small beside the second and third, or lost in `noise`. */
function isResolved(x: Float64Array, at: number, stride: number, noise: number): boolean {
  const a = x[at];
  const b = x[at + stride];
  const c = x[at + 2 * stride];
  const d = x[at + 3 * stride];
  const e = x[at + 4 * stride];
  const f = x[at + 5 * stride];
  const g = x[at + 6 * stride];
  const low = Math.abs(c - 2 * d + e) + Math.abs(f - 2 * e + 2 * c - b) / 2;
  const high =
    Math.abs(a + g - 6 * (b + f) + 15 * (c + e) - 20 * d) + Math.abs(g - a - 4 * (f - b) + 5 * (e - c)) / 2;
  return high <= 1e-2 * low + 1e3 * noise;
}
