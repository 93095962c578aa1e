/** Finds the furthest of many points along a direction, by boxes round clusters of them. A robot's hulls have thousands. */
import type { Vec3 } from '../../../math/vector.js';

const CLUSTER = 16;

export class PointCloud {
  /** The points' numbers, cluster by cluster, and their coordinates in that order. */
  readonly #order: Int32Array;
  readonly #points: Float64Array;
  /** Six numbers a cluster: the middle of its box, then the half-widths. */
  readonly #boxes: Float64Array;
  /** How far each box reaches along the direction at hand. */
  readonly #reach: Float64Array;

  constructor(points: readonly Vec3[]) {
    const clusters = Math.ceil(points.length / CLUSTER);
    this.#order = Int32Array.from(points.keys());
    this.#points = new Float64Array(3 * points.length);
    this.#boxes = new Float64Array(6 * clusters);
    this.#reach = new Float64Array(clusters);
    if (clusters > 0) this.#split(points, 0, clusters);
  }

  /** Makes the clusters `from` up to `to`, by halving along the longest side. */
  #split(points: readonly Vec3[], from: number, to: number): void {
    const order = this.#order.subarray(CLUSTER * from, CLUSTER * to);
    const boxes = this.#boxes;
    let axis = 0;
    for (let k = 0, at = 6 * from; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < order.length; i++) {
        const value = points[order[i]][k];
        this.#points[3 * (CLUSTER * from + i) + k] = value;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      boxes[at + k] = (low + high) / 2;
      // The slack covers rounding.
      boxes[at + 3 + k] = (high - low) / 2 + 1e-14 * (Math.abs(low) + Math.abs(high));
      if (boxes[at + 3 + k] > boxes[at + 3 + axis]) axis = k;
    }
    if (to - from === 1) return;
    order.sort((p, q) => points[p][axis] - points[q][axis]);
    this.#split(points, from, (from + to) >> 1);
    this.#split(points, (from + to) >> 1, to);
  }

  /** Fills `reach`, and returns the cluster that reaches furthest. */
  #measure({ 0: x, 1: y, 2: z }: Vec3): number {
    const b = this.#boxes;
    const reach = this.#reach;
    let best = 0;
    for (let c = 0, i = 0; c < reach.length; c++, i += 6) {
      const spread = b[i + 3] * Math.abs(x) + b[i + 4] * Math.abs(y) + b[i + 5] * Math.abs(z);
      reach[c] = b[i] * x + b[i + 1] * y + b[i + 2] * z + spread;
      if (reach[c] > reach[best]) best = c;
    }
    return best;
  }

  /** The number of the point that is furthest along `direction`: the lowest of equals, or −1 if there is none. */
  furthest(direction: Vec3): number {
    const { 0: x, 1: y, 2: z } = direction;
    const order = this.#order;
    const p = this.#points;
    const clusters = this.#reach.length;
    const first = this.#measure(direction);
    let best = -1;
    let furthest = -Infinity;
    for (let n = 0, c = first; n < clusters; n++, c = c + 1 === clusters ? 0 : c + 1) {
      if (this.#reach[c] < furthest) continue;
      for (let i = CLUSTER * c, end = Math.min(order.length, i + CLUSTER); i < end; i++) {
        const along = p[3 * i] * x + p[3 * i + 1] * y + p[3 * i + 2] * z;
        if (!(along > furthest || (along === furthest && order[i] < best))) continue;
        best = order[i];
        furthest = along;
      }
    }
    return best;
  }

  /** The numbers, rising, of the points that are further than `level` along `direction`. */
  beyond(direction: Vec3, level: number): number[] {
    const { 0: x, 1: y, 2: z } = direction;
    const order = this.#order;
    const p = this.#points;
    const found: number[] = [];
    this.#measure(direction);
    for (let c = 0; c < this.#reach.length; c++) {
      if (this.#reach[c] < level) continue;
      for (let i = CLUSTER * c, end = Math.min(order.length, i + CLUSTER); i < end; i++)
        if (p[3 * i] * x + p[3 * i + 1] * y + p[3 * i + 2] * z > level) found.push(order[i]);
    }
    return found.sort((a, b) => a - b);
  }
}
