/**
 * The law that ties each row's impulse p to its excess speed r = J·rates − target: p = Π(p − ρ·r) for any ρ > 0, where Π
 * takes the nearest impulse within bounds (Alart and Curnier, 1991, "A mixed formulation for frictional contact problems
 * prone to Newton like solution methods"). Its vectors are laid out as in `SparseRows`.
 */
import type { StepMatrix } from './newton-matrix.js';
import type { SparseRows } from './sparse-rows.js';

/** A lever of a tenth of a micron, squared, is rounding error. */
const NO_LEVER = 1e-14;

export class ImpulseLaw {
  /** Of each slot: 1 if its row moves some mass, and otherwise 0. */
  movable = new Float64Array(0);
  /** Of each slot: about the impulse that changes its speed by 1. A disc's two share theirs. */
  masses = new Float64Array(0);
  /** D = −∂p/∂r, as `SparseRows.addSquare` takes it, and whether it is symmetric. */
  slopes = new Float64Array(0);
  symmetric = true;
  /** Three numbers a bundle: the lone row's bounds, and the disc's coefficient of friction. */
  bounds = new Float64Array(0);
  /** For each bundle, the slot of the normal row that bounds its friction. */
  normals = new Int32Array(0);
  #count = 0;
  /** The last `project`ion's Π. */
  #within = new Float64Array(0);

  begin(
    { count, slots, ends, places, entries }: SparseRows,
    { inverseDiagonal, inverseFree }: StepMatrix,
  ): void {
    this.#count = count;
    if (this.normals.length < count) {
      this.movable = new Float64Array(6 * count);
      this.masses = new Float64Array(6 * count);
      this.slopes = new Float64Array(12 * count);
      this.#within = new Float64Array(6 * count);
      this.bounds = new Float64Array(6 * count);
      this.normals = new Int32Array(2 * count);
    }
    const { movable, masses, bounds } = this;
    for (let bundle = 0, i = 0, r = 0, normal = 0; bundle < count; bundle++, r += 3) {
      let lone = 0;
      let disc = 0;
      let a = 0;
      let b = 0;
      let c = 0;
      const onJoint = ends[bundle] === i + 1;
      for (const end = ends[bundle]; i < end; i++) {
        const inverse = Math.max(inverseDiagonal[places[i]], onJoint ? inverseFree[places[i]] : 0);
        if (inverse === 0) continue;
        const x = entries[3 * i] ** 2;
        const y = entries[3 * i + 1] ** 2;
        const z = entries[3 * i + 2] ** 2;
        lone += x * inverse;
        disc += (y + z) * inverse;
        a += x;
        b += y;
        c += z;
      }
      movable[r] = a > NO_LEVER ? 1 : 0;
      movable[r + 1] = b > NO_LEVER ? 1 : 0;
      movable[r + 2] = c > NO_LEVER ? 1 : 0;
      masses[r] = a > NO_LEVER ? 1 / lone : 0;
      masses[r + 1] = masses[r + 2] = b > NO_LEVER || c > NO_LEVER ? (slots[r + 2] ? 2 : 1) / disc : 0;
      // A contact's friction follows its normal row.
      const row = slots[r];
      if (row !== undefined) normal = r;
      this.normals[bundle] = normal;
      bounds[r] = row !== undefined && a > NO_LEVER ? row.lower : 0;
      bounds[r + 1] = row !== undefined && a > NO_LEVER ? row.upper : 0;
      const friction = slots[r + 1];
      bounds[r + 2] = friction === undefined ? 0 : friction.coefficient;
    }
  }

  /** Writes Π(p − ρ × mass × r) to `out`. */
  #project(p: Float64Array, r: Float64Array, rho: number, out: Float64Array): void {
    const { masses, bounds, normals } = this;
    for (let bundle = 0, i = 0; bundle < this.#count; bundle++, i += 3) {
      out[i] = Math.max(bounds[i], Math.min(bounds[i + 1], p[i] - rho * masses[i] * r[i]));
      const y = p[i + 1] - rho * masses[i + 1] * r[i + 1];
      const z = p[i + 2] - rho * masses[i + 1] * r[i + 2];
      const limit = bounds[i + 2] * out[normals[bundle]];
      const squared = y * y + z * z;
      const shrink = squared > limit * limit ? limit / Math.sqrt(squared) : 1;
      out[i + 1] = y * shrink;
      out[i + 2] = z * shrink;
    }
  }

  /** Writes the nearest impulses within bounds to `out`. With `release`, a row that r takes to a bound is put on it. */
  confine(p: Float64Array, r: Float64Array, release: boolean, out: Float64Array): void {
    const { masses, bounds } = this;
    for (let i = 0; i < 3 * this.#count; i++) {
      const pushed = p[i] - masses[i] * r[i];
      out[i] = release && i % 3 === 0 && (pushed < bounds[i] || pushed > bounds[i + 1]) ? pushed : p[i];
    }
    this.#project(out, r, 0, out);
  }

  /** How far p and r are from obeying the law, as a speed. */
  error(p: Float64Array, r: Float64Array): number {
    const { masses } = this;
    const within = this.#within;
    this.#project(p, r, 1, within);
    let worst = 0;
    for (let i = 0; i < 3 * this.#count; i++) {
      const miss = Math.abs(within[i] - p[i]);
      if (!(miss <= worst * masses[i]) && masses[i] > 0) worst = miss / masses[i];
      if (Number.isNaN(miss)) return Infinity;
    }
    return worst;
  }

  /**
   * Linearises p(r) = Π(`center` − `stiffness` × mass × r): writes its `slopes`, and its value at r to `out`.
   *
   * Which rows are at their bounds is read from Π(`guess` − mass × r), which is the primal-dual active set of Hüeber,
   * Stadler and Wohlmuth (2008), SIAM J. Sci. Comput. 30, section 3. Sliding friction follows its normal impulse.
   */
  linearize(
    center: Float64Array,
    guess: Float64Array,
    r: Float64Array,
    stiffness: number,
    out: Float64Array,
  ): void {
    const { masses, slopes, bounds } = this;
    const within = this.#within;
    this.#project(guess, r, 1, within);
    this.symmetric = true;
    for (let bundle = 0, i = 0, d = 0; bundle < this.#count; bundle++, i += 3, d += 6) {
      const normal = this.normals[bundle];
      const free = within[i] === guess[i] - masses[i] * r[i] && bounds[i] < bounds[i + 1];
      slopes[d] = free ? stiffness * masses[i] : 0;
      out[i] = free ? center[i] - slopes[d] * r[i] : within[i];

      const mass = masses[i + 1];
      const limit = bounds[i + 2] * within[normal];
      const y = guess[i + 1] - mass * r[i + 1];
      const z = guess[i + 2] - mass * r[i + 2];
      const length = Math.sqrt(y * y + z * z);
      slopes[d + 2] = slopes[d + 4] = slopes[d + 5] = 0;
      if (length < limit || limit === 0) {
        const slope = limit > 0 ? stiffness * mass : 0;
        slopes[d + 1] = slopes[d + 3] = slope;
        out[i + 1] = limit > 0 ? center[i + 1] - slope * r[i + 1] : 0;
        out[i + 2] = limit > 0 ? center[i + 2] - slope * r[i + 2] : 0;
        continue;
      }
      // It slides, with its friction along (u, v). Only slip across that meets resistance.
      const u = y / length;
      const v = z / length;
      const slope = mass * Math.min(stiffness, limit / (length - limit));
      const across = slope * (u * r[i + 2] - v * r[i + 1]);
      const size = free ? bounds[i + 2] * out[i] : limit;
      out[i + 1] = size * u + across * v;
      out[i + 2] = size * v - across * u;
      slopes[d + 1] = slope * v * v;
      slopes[d + 2] = -slope * u * v;
      slopes[d + 3] = slope * u * u;
      if (!free) continue;
      slopes[d + 4] = bounds[i + 2] * u * slopes[d];
      slopes[d + 5] = bounds[i + 2] * v * slopes[d];
      this.symmetric = false;
    }
  }

  /** Takes D·`change` off p. */
  follow(p: Float64Array, change: Float64Array): void {
    const { slopes } = this;
    for (let i = 0, d = 0; i < 3 * this.#count; i += 3, d += 6) {
      p[i] -= slopes[d] * change[i];
      p[i + 1] -= slopes[d + 4] * change[i] + slopes[d + 1] * change[i + 1] + slopes[d + 2] * change[i + 2];
      p[i + 2] -= slopes[d + 5] * change[i] + slopes[d + 2] * change[i + 1] + slopes[d + 3] * change[i + 2];
    }
  }
}
