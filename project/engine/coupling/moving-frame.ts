/** An attachment at the integrator's trial state, in typed arrays, so that writing a constraint allocates nothing. */
import type { Attachment } from '../dynamics/attachment.js';
import type { Multibody } from '../dynamics/multibody.js';

/** Writes a × b, for the vectors at `a[i]` and `b[j]`, to `out[k]`. */
export function crossInto(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  out: Float64Array,
  k: number,
): void {
  const x = a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1];
  const y = a[i + 2] * b[j] - a[i] * b[j + 2];
  out[k + 2] = a[i] * b[j + 1] - a[i + 1] * b[j];
  out[k] = x;
  out[k + 1] = y;
}

export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

function set(out: Float64Array, x: number, y: number, z: number): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

/** All in world axes. The accelerations are those that it has while every degree of freedom keeps its rate. */
export class MovingFrame {
  /** Its x, y and z axes, one after another. */
  readonly axes: Float64Array = new Float64Array(9);
  readonly position: Float64Array = new Float64Array(3);
  readonly velocity: Float64Array = new Float64Array(3);
  readonly omega: Float64Array = new Float64Array(3);
  readonly acceleration: Float64Array = new Float64Array(3);
  readonly alpha: Float64Array = new Float64Array(3);
  readonly #attachment: Attachment;
  /** Undefined if the dynamics cannot move it. */
  readonly #multibody: Multibody | undefined;
  readonly #node: number;
  /** Its axes and then its origin, in its node's frame. */
  readonly #local: Float64Array;
  readonly #firstColumn: number;

  /** Its multibody's degrees of freedom start at `firstColumn` in a row. */
  constructor(attachment: Attachment, firstColumn: number) {
    const { part, moves, local } = attachment;
    this.#attachment = attachment;
    this.#multibody = moves ? part?.multibody : undefined;
    this.#node = part?.node ?? 0;
    this.#firstColumn = firstColumn;
    this.#local = Float64Array.from([
      ...[0, 3, 6, 1, 4, 7, 2, 5, 8].map((i) => local.rotation[i]),
      ...local.position,
    ]);
    if (!moves) this.#stand();
  }

  /** Catches up with a fixed body, which can be moved by hand. */
  placeIfFixed(): void {
    if (this.#multibody === undefined && this.#attachment.part !== undefined) this.#stand();
  }

  #stand(): void {
    const { rotation, position } = this.#attachment.frame();
    for (let i = 0; i < 9; i++) this.axes[i] = rotation[3 * (i % 3) + Math.floor(i / 3)];
    this.position.set(position);
  }

  /** Follows its multibody's kinematics and bias accelerations, as they were last computed. */
  update(): void {
    if (this.#multibody === undefined) return;
    const { kinematics, newtonEuler, gravity } = this.#multibody.equations;
    const { pose, velocity: v, base } = kinematics;
    const { acceleration: a } = newtonEuler;
    const { axes, position, velocity, omega, acceleration, alpha } = this;
    const local = this.#local;
    const p = 12 * this.#node;
    const s = 6 * this.#node;
    // biome-ignore format: one row a line
    const r0 = pose[p], r1 = pose[p + 1], r2 = pose[p + 2],
      r3 = pose[p + 3], r4 = pose[p + 4], r5 = pose[p + 5],
      r6 = pose[p + 6], r7 = pose[p + 7], r8 = pose[p + 8];
    for (let i = 0; i < 9; i += 3) {
      axes[i] = r0 * local[i] + r1 * local[i + 1] + r2 * local[i + 2];
      axes[i + 1] = r3 * local[i] + r4 * local[i + 1] + r5 * local[i + 2];
      axes[i + 2] = r6 * local[i] + r7 * local[i + 1] + r8 * local[i + 2];
    }
    // Its place and its velocity, measured from those of the base's origin.
    const x = pose[p + 9] + (r0 * local[9] + r1 * local[10] + r2 * local[11]);
    const y = pose[p + 10] + (r3 * local[9] + r4 * local[10] + r5 * local[11]);
    const z = pose[p + 11] + (r6 * local[9] + r7 * local[10] + r8 * local[11]);
    // biome-ignore format: one vector a line
    const wx = v[s], wy = v[s + 1], wz = v[s + 2],
      ax = a[s], ay = a[s + 1], az = a[s + 2];
    const vx = wy * z - wz * y + v[s + 3];
    const vy = wz * x - wx * z + v[s + 4];
    const vz = wx * y - wy * x + v[s + 5];
    set(position, x + base[0], y + base[1], z + base[2]);
    set(velocity, vx + base[3], vy + base[4], vz + base[5]);
    set(omega, wx, wy, wz);
    set(alpha, ax, ay, az);
    acceleration[0] = ay * z - az * y + (a[s + 3] + (wy * vz - wz * vy) + gravity[0]);
    acceleration[1] = az * x - ax * z + (a[s + 4] + (wz * vx - wx * vz) + gravity[1]);
    acceleration[2] = ax * y - ay * x + (a[s + 5] + (wx * vy - wy * vx) + gravity[2]);
  }

  /** Adds to J `sign` × the velocity of its link's material at `point`, along the vector at `direction[at]`. */
  addAlong(
    jacobian: Float64Array,
    point: Float64Array,
    direction: Float64Array,
    at: number,
    sign: number,
  ): void {
    if (this.#multibody === undefined) return;
    const { tree, equations } = this.#multibody;
    const { motion: s, base } = equations.kinematics;
    const { dofParent } = tree;
    // biome-ignore format: one vector a line
    const x = point[0] - base[0], y = point[1] - base[1], z = point[2] - base[2],
      fx = sign * direction[at], fy = sign * direction[at + 1], fz = sign * direction[at + 2],
      tx = y * fz - z * fy, ty = z * fx - x * fz, tz = x * fy - y * fx;
    for (let dof = tree.lastDof[this.#node], i = 6 * dof; dof >= 0; dof = dofParent[dof], i = 6 * dof)
      jacobian[this.#firstColumn + dof] +=
        s[i] * tx + s[i + 1] * ty + s[i + 2] * tz + (s[i + 3] * fx + s[i + 4] * fy + s[i + 5] * fz);
  }

  /** Adds to J `sign` × its angular velocity about the vector at `direction[at]`. */
  addAbout(jacobian: Float64Array, direction: Float64Array, at: number, sign: number): void {
    if (this.#multibody === undefined) return;
    const { tree, equations } = this.#multibody;
    const { motion } = equations.kinematics;
    for (let dof = tree.lastDof[this.#node]; dof >= 0; dof = tree.dofParent[dof])
      jacobian[this.#firstColumn + dof] += sign * dotAt(motion, 6 * dof, direction, at);
  }
}
