/** The mass of each node: in its own frame, and as a spatial inertia in the frame of `Kinematics`. */
import { type Frame, fromLocal, product, transpose } from '../../math/frame.js';
import { addScaled, dot, scale, sub, type Vec3, ZERO } from '../../math/vector.js';
import type { Inertial } from '../../model/description.js';
import type { Kinematics } from './kinematics.js';
import type { Tree } from './tree.js';

/** A mass given in `frame`, seen from that frame's parent. */
export function placed({ mass, center, inertia }: Inertial, frame: Frame): Inertial {
  return {
    mass,
    center: fromLocal(frame, center),
    inertia: product(product(frame.rotation, inertia), transpose(frame.rotation)),
  };
}

/** One rigid body made of `parts`, which share a frame. */
export function combine(parts: readonly Inertial[]): Inertial {
  const mass = parts.reduce((sum, part) => sum + part.mass, 0);
  const center = parts.reduce<Vec3>(
    (sum, part) => addScaled(sum, part.center, mass > 0 ? part.mass / mass : 0),
    ZERO,
  );
  const inertia = new Array<number>(9).fill(0);
  for (const part of parts) {
    // The parallel-axis theorem.
    const r = sub(part.center, center);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        inertia[3 * i + j] += part.inertia[3 * i + j] + part.mass * ((i === j ? dot(r, r) : 0) - r[i] * r[j]);
      }
    }
  }
  return { mass, center, inertia };
}

export class Inertia {
  /** For each node, in its own frame. */
  nodes: readonly Inertial[] = [];
  /** [kg] */
  total = 0;
  /** Ten numbers a node: m, m·c, and the tensor about the base's origin as xx, yy, zz, xy, xz, yz. */
  readonly spatial: Float64Array;
  /** Ten numbers a node: m, c, and the tensor about c, in the node's frame. */
  readonly local: Float64Array;
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.spatial = new Float64Array(10 * tree.nodeCount);
    this.local = new Float64Array(10 * tree.nodeCount);
  }

  /** Takes the mass of every link, in the model's order and each in its link's frame, and any more for the base. */
  setLinks(links: readonly Inertial[], regularization?: Inertial): void {
    const parts = this.#tree.parent.map((): Inertial[] => []);
    for (const [index, inertial] of links.entries()) {
      const { node, frame } = this.#tree.links[index];
      parts[node].push(placed(inertial, frame));
    }
    if (regularization !== undefined) parts[0].push(regularization);
    this.nodes = parts.map(combine);
    this.total = this.nodes.reduce((sum, node) => sum + node.mass, 0);
    for (const [node, { mass, center, inertia: t }] of this.nodes.entries()) {
      this.local.set([mass, ...center, t[0], t[4], t[8], t[1], t[2], t[5]], 10 * node);
    }
  }

  /** Recomputes `spatial` for the nodes from `first` on. */
  update({ pose: r }: Kinematics, first: number): void {
    const { spatial: out } = this;
    const local = this.local;
    for (let i = 10 * first, p = 12 * first; i < out.length; i += 10, p += 12) {
      const m = local[i];
      const x = r[p + 9] + r[p] * local[i + 1] + r[p + 1] * local[i + 2] + r[p + 2] * local[i + 3];
      const y = r[p + 10] + r[p + 3] * local[i + 1] + r[p + 4] * local[i + 2] + r[p + 5] * local[i + 3];
      const z = r[p + 11] + r[p + 6] * local[i + 1] + r[p + 7] * local[i + 2] + r[p + 8] * local[i + 3];
      const xx = local[i + 4];
      const yy = local[i + 5];
      const zz = local[i + 6];
      const xy = local[i + 7];
      const xz = local[i + 8];
      const yz = local[i + 9];
      // a, b and c are the rows of R·I.
      const a0 = r[p] * xx + r[p + 1] * xy + r[p + 2] * xz;
      const a1 = r[p] * xy + r[p + 1] * yy + r[p + 2] * yz;
      const a2 = r[p] * xz + r[p + 1] * yz + r[p + 2] * zz;
      const b0 = r[p + 3] * xx + r[p + 4] * xy + r[p + 5] * xz;
      const b1 = r[p + 3] * xy + r[p + 4] * yy + r[p + 5] * yz;
      const b2 = r[p + 3] * xz + r[p + 4] * yz + r[p + 5] * zz;
      const c0 = r[p + 6] * xx + r[p + 7] * xy + r[p + 8] * xz;
      const c1 = r[p + 6] * xy + r[p + 7] * yy + r[p + 8] * yz;
      const c2 = r[p + 6] * xz + r[p + 7] * yz + r[p + 8] * zz;
      out[i] = m;
      out[i + 1] = m * x;
      out[i + 2] = m * y;
      out[i + 3] = m * z;
      out[i + 4] = a0 * r[p] + a1 * r[p + 1] + a2 * r[p + 2] + m * (y * y + z * z);
      out[i + 5] = b0 * r[p + 3] + b1 * r[p + 4] + b2 * r[p + 5] + m * (x * x + z * z);
      out[i + 6] = c0 * r[p + 6] + c1 * r[p + 7] + c2 * r[p + 8] + m * (x * x + y * y);
      out[i + 7] = a0 * r[p + 3] + a1 * r[p + 4] + a2 * r[p + 5] - m * x * y;
      out[i + 8] = a0 * r[p + 6] + a1 * r[p + 7] + a2 * r[p + 8] - m * x * z;
      out[i + 9] = b0 * r[p + 6] + b1 * r[p + 7] + b2 * r[p + 8] - m * y * z;
    }
  }

  /** The whole body's centre of mass, measured from the base's origin. `spatial` must be current for every node. */
  center(): Vec3 {
    const { spatial } = this;
    let sum = ZERO;
    for (let i = 0; i < spatial.length; i += 10)
      sum = [sum[0] + spatial[i + 1], sum[1] + spatial[i + 2], sum[2] + spatial[i + 3]];
    return this.total > 0 ? scale(sum, 1 / this.total) : ZERO;
  }
}

/** Writes the spatial inertia at `inertia[i]` times the spatial motion at `motion[m]` to `out[o]`. */
export function timesMotion(
  inertia: Float64Array,
  i: number,
  motion: Float64Array,
  m: number,
  out: Float64Array,
  o: number,
): void {
  const mass = inertia[i];
  const hx = inertia[i + 1];
  const hy = inertia[i + 2];
  const hz = inertia[i + 3];
  const wx = motion[m];
  const wy = motion[m + 1];
  const wz = motion[m + 2];
  const vx = motion[m + 3];
  const vy = motion[m + 4];
  const vz = motion[m + 5];
  out[o] = inertia[i + 4] * wx + inertia[i + 7] * wy + inertia[i + 8] * wz + hy * vz - hz * vy;
  out[o + 1] = inertia[i + 7] * wx + inertia[i + 5] * wy + inertia[i + 9] * wz + hz * vx - hx * vz;
  out[o + 2] = inertia[i + 8] * wx + inertia[i + 9] * wy + inertia[i + 6] * wz + hx * vy - hy * vx;
  out[o + 3] = mass * vx + wy * hz - wz * hy;
  out[o + 4] = mass * vy + wz * hx - wx * hz;
  out[o + 5] = mass * vz + wx * hy - wy * hx;
}

/** Writes what is not zero of the same inertia as a 6 × 6 matrix, row by row, from `out[o]` on. */
export function writeSpatialMatrix(inertia: Float64Array, at: number, out: Float64Array, o: number): void {
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
    out[o + 7 * k] = inertia[at + 4 + k];
    out[o + 7 * k + 21] = inertia[at];
    out[o + 6 * i + j] = out[o + 6 * j + i] = inertia[at + 9 - k];
    out[o + 6 * j + i + 3] = out[o + 6 * i + j + 18] = inertia[at + 1 + k];
    out[o + 6 * i + j + 3] = out[o + 6 * j + i + 18] = -inertia[at + 1 + k];
  }
}

/** The scalar product of two spatial vectors. */
export function dot6(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return (
    a[i] * b[j] +
    a[i + 1] * b[j + 1] +
    a[i + 2] * b[j + 2] +
    a[i + 3] * b[j + 3] +
    a[i + 4] * b[j + 4] +
    a[i + 5] * b[j + 5]
  );
}
