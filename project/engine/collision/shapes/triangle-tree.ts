/** A bounding volume hierarchy over triangles, split top-down at the median: Ericson (2005), Real-Time Collision Detection, §6.2. */
import type { Frame } from '../../../math/frame.js';
import type { Refill } from '../../../math/reusable.js';
import type { Vec3 } from '../../../math/vector.js';

/** The box being sought: its low corner, then its high one. */
const box = new Float64Array(6);

export class TriangleTree {
  /** Six numbers a node: its low corner, then its high one. A node's first child follows it, and a leaf has one triangle. */
  readonly #boxes: Float64Array;
  /** For each node, the first that is not below it, and its triangle or −1. */
  readonly #after: Int32Array;
  readonly #triangles: Int32Array;
  #count = 0;

  constructor(vertices: readonly Vec3[], indices: readonly number[]) {
    const count = indices.length / 3;
    this.#boxes = new Float64Array(12 * count);
    this.#after = new Int32Array(2 * count);
    this.#triangles = new Int32Array(2 * count);
    const own = new Float64Array(6 * count);
    for (let triangle = 0; triangle < count; triangle++)
      for (let k = 0; k < 3; k++) {
        const a = vertices[indices[3 * triangle]][k];
        const b = vertices[indices[3 * triangle + 1]][k];
        const c = vertices[indices[3 * triangle + 2]][k];
        own[6 * triangle + k] = Math.min(a, b, c);
        own[6 * triangle + 3 + k] = Math.max(a, b, c);
      }
    if (count > 0)
      this.#build(
        own,
        Int32Array.from({ length: count }, (_, i) => i),
        0,
        count,
      );
  }

  /** Adds the nodes for `order[from]` up to `order[to]`, whose triangles have their `own` boxes. */
  #build(own: Float64Array, order: Int32Array, from: number, to: number): void {
    const node = this.#count++;
    const axis = this.#enclose(node, own, order, from, to);
    this.#triangles[node] = to - from === 1 ? order[from] : -1;
    if (to - from > 1) {
      const middle = (triangle: number): number => own[6 * triangle + axis] + own[6 * triangle + 3 + axis];
      if (to - from > 2) order.subarray(from, to).sort((a, b) => middle(a) - middle(b));
      this.#build(own, order, from, (from + to) >> 1);
      this.#build(own, order, (from + to) >> 1, to);
    }
    this.#after[node] = this.#count;
  }

  /** Gives a node the box round those triangles, and returns its longest axis. */
  #enclose(node: number, own: Float64Array, order: Int32Array, from: number, to: number): number {
    const boxes = this.#boxes;
    let axis = 0;
    for (let k = 0, at = 6 * node; k < 3; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i++) {
        low = Math.min(low, own[6 * order[i] + k]);
        high = Math.max(high, own[6 * order[i] + 3 + k]);
      }
      boxes[at + k] = low;
      boxes[at + 3 + k] = high;
      if (high - low > boxes[at + 3 + axis] - boxes[at + axis]) axis = k;
    }
    return axis;
  }

  /** The triangles whose boxes reach into this one. */
  near(center: Vec3, half: Vec3, found: Refill<number>): number[] {
    for (let k = 0; k < 3; k++) {
      box[k] = center[k] - half[k];
      box[3 + k] = center[k] + half[k];
    }
    found.begin();
    for (let leaf = this.#nextLeaf(0); leaf >= 0; leaf = this.#nextLeaf(leaf + 1))
      found.push(this.#triangles[leaf]);
    return found.end();
  }

  /** The triangles whose boxes come within `reach` of those of another tree's, in whose frame this one is at `frame`. */
  nearTree(other: TriangleTree, { rotation: r, position }: Frame, reach: number): number[] {
    const own = this.#boxes;
    const found: number[] = [];
    for (let node = 0; node < this.#count; ) {
      for (let k = 0, at = 6 * node; k < 3; k++) {
        let middle = position[k];
        let half = reach;
        for (let i = 0; i < 3; i++) {
          middle += (r[3 * k + i] * (own[at + 3 + i] + own[at + i])) / 2;
          half += (Math.abs(r[3 * k + i]) * (own[at + 3 + i] - own[at + i])) / 2;
        }
        box[k] = middle - half;
        box[3 + k] = middle + half;
      }
      if (other.#nextLeaf(0) < 0) node = this.#after[node];
      else if (this.#triangles[node++] >= 0) found.push(this.#triangles[node - 1]);
    }
    return found;
  }

  /** The first leaf, `from` that node on, that reaches into `box`; −1 if there is none. */
  #nextLeaf(from: number): number {
    const b = this.#boxes;
    const { 0: lowX, 1: lowY, 2: lowZ, 3: highX, 4: highY, 5: highZ } = box;
    for (let node = from; node < this.#count; ) {
      const at = 6 * node;
      const apart =
        b[at] > highX ||
        b[at + 3] < lowX ||
        b[at + 1] > highY ||
        b[at + 4] < lowY ||
        b[at + 2] > highZ ||
        b[at + 5] < lowZ;
      if (apart) node = this.#after[node];
      else if (this.#triangles[node] >= 0) return node;
      else node++;
    }
    return -1;
  }

  /** Visits the triangles that a ray may meet before the fraction `limit`. Each visit returns the new limit. */
  alongRay(origin: Vec3, direction: Vec3, limit: number, visit: (triangle: number) => number): void {
    const boxes = this.#boxes;
    let reach = limit;
    for (let node = 0; node < this.#count; ) {
      let enter = 0;
      let leave = reach;
      for (let k = 0; k < 3; k++) {
        const p = (boxes[6 * node + k] - 1e-9 - origin[k]) / direction[k];
        const q = (boxes[6 * node + 3 + k] + 1e-9 - origin[k]) / direction[k];
        enter = Math.max(enter, Math.min(p, q));
        leave = Math.min(leave, Math.max(p, q));
      }
      if (enter > leave) {
        node = this.#after[node];
        continue;
      }
      if (this.#triangles[node] >= 0) reach = visit(this.#triangles[node]);
      node++;
    }
  }
}
