/**
 * An island's Jacobian J without its zeros, of which a tree's is mostly made. Rows that have theirs in the same places
 * are kept side by side as a bundle of three slots: one for a lone row, and two for a disc of friction, of which
 * friction against spin takes the first. A contact fills all three. Vectors over the rows have three numbers a bundle.
 */
import type { Row, Rows } from '../rows.js';

export class SparseRows {
  count = 0;
  /** The row in each slot. */
  readonly slots: (Row | undefined)[] = [];
  /** For each bundle, where its columns end. */
  ends = new Int32Array(0);
  /** For each column, its place among the degrees of freedom, which rises within a bundle, and its three entries. */
  places = new Int32Array(0);
  entries = new Float64Array(0);

  gather({ all, count, data }: Rows): void {
    if (this.ends.length < count) this.ends = new Int32Array(2 * count);
    if (this.places.length < data.length) {
      this.places = new Int32Array(data.length);
      this.entries = new Float64Array(3 * data.length);
    }
    const { slots } = this;
    let found = 0;
    let bundle = 0;
    for (let r = 0; r < count; bundle++) {
      const { firstOffset, firstLength, secondOffset, secondLength, only } = all[r];
      const lone = all[r].normal === undefined ? all[r++] : undefined;
      const disc = lone === undefined || (r < count && all[r].paired && all[r].normal === lone);
      slots[3 * bundle] = lone;
      slots[3 * bundle + 1] = disc ? all[r++] : undefined;
      slots[3 * bundle + 2] = disc && all[r - 1].paired ? all[r++] : undefined;
      const secondLeads = secondLength > 0 && secondOffset < firstOffset;
      if (secondLeads) found = this.#take(found, data, bundle, firstLength, secondOffset, secondLength);
      const from = Math.max(0, only);
      found = this.#take(found, data, bundle, from, firstOffset + from, only < 0 ? firstLength : 1);
      if (secondLength > 0 && !secondLeads)
        found = this.#take(found, data, bundle, firstLength, secondOffset, secondLength);
      this.ends[bundle] = found;
    }
    this.count = bundle;
  }

  /** Appends the nonzero ones of `length` of a bundle's columns, from its `from`th on. Returns how many there are now. */
  #take(
    found: number,
    data: Float64Array,
    bundle: number,
    from: number,
    place: number,
    length: number,
  ): number {
    const { entries, places, slots } = this;
    const lone = slots[3 * bundle]?.start ?? -1;
    const first = slots[3 * bundle + 1]?.start ?? -1;
    const second = slots[3 * bundle + 2]?.start ?? -1;
    let at = found;
    for (let i = from; i < from + length; i++) {
      const a = lone < 0 ? 0 : data[lone + i];
      const b = first < 0 ? 0 : data[first + i];
      const c = second < 0 ? 0 : data[second + i];
      if (a === 0 && b === 0 && c === 0) continue;
      entries[3 * at] = a;
      entries[3 * at + 1] = b;
      entries[3 * at + 2] = c;
      places[at++] = place + i - from;
    }
    return at;
  }

  /** out = J·vector */
  multiply(vector: Float64Array, out: Float64Array): void {
    const { entries, places, ends, count } = this;
    for (let bundle = 0, i = 0; bundle < count; bundle++) {
      let a = 0;
      let b = 0;
      let c = 0;
      for (const end = ends[bundle]; i < end; i++) {
        const x = vector[places[i]];
        a += entries[3 * i] * x;
        b += entries[3 * i + 1] * x;
        c += entries[3 * i + 2] * x;
      }
      out[3 * bundle] = a;
      out[3 * bundle + 1] = b;
      out[3 * bundle + 2] = c;
    }
  }

  /** Writes Jᵀ·(to − from) to the first `n` numbers of `out`. */
  transposeDifference(to: Float64Array, from: Float64Array, out: Float64Array, n: number): void {
    const { entries, places, ends, count } = this;
    for (let i = 0; i < n; i++) out[i] = 0;
    for (let bundle = 0, i = 0, r = 0; bundle < count; bundle++, r += 3) {
      const a = to[r] - from[r];
      const b = to[r + 1] - from[r + 1];
      const c = to[r + 2] - from[r + 2];
      for (const end = ends[bundle]; i < end; i++)
        out[places[i]] += a * entries[3 * i] + b * entries[3 * i + 1] + c * entries[3 * i + 2];
    }
  }

  /**
   * Adds the lower triangle of Jᵀ·D·J to an `n` × `n` matrix, and that of its transpose to any `transposed`. A bundle has six
   * numbers of `slopes`: D₀₀, the symmetric D₁₁, D₁₂ and D₂₂, and D₁₀ and D₂₀. D₀₁ and D₀₂ are zero.
   */
  addSquare(
    slopes: Float64Array,
    matrix: Float64Array,
    transposed: Float64Array | undefined,
    n: number,
  ): void {
    const { entries, places, ends, count } = this;
    for (let bundle = 0, first = 0, d = 0; bundle < count; first = ends[bundle++], d += 6) {
      const d00 = slopes[d];
      const d11 = slopes[d + 1];
      const d12 = slopes[d + 2];
      const d22 = slopes[d + 3];
      const d10 = slopes[d + 4];
      const d20 = slopes[d + 5];
      if (d00 === 0 && d11 === 0 && d22 === 0) continue;
      for (let i = first, end = ends[bundle]; i < end; i++) {
        const at = places[i] * n;
        const x = entries[3 * i];
        const y = entries[3 * i + 1];
        const z = entries[3 * i + 2];
        const a = d00 * x;
        const b = d11 * y + d12 * z;
        const c = d12 * y + d22 * z;
        const drag = d10 * y + d20 * z;
        for (let j = first; j <= i; j++) {
          const to = at + places[j];
          const u = entries[3 * j];
          const v = entries[3 * j + 1];
          const w = entries[3 * j + 2];
          const shared = a * u + b * v + c * w;
          matrix[to] += shared + drag * u;
          if (transposed !== undefined) transposed[to] += shared + x * (d10 * v + d20 * w);
        }
      }
    }
  }
}
