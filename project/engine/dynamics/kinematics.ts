/**
 * Where every node is and how it moves, for one state.
 *
 * All spatial vectors are (angular, linear), in world axes, about the base's origin, and seen by an observer
 * who travels with that origin. So nothing is transformed between nodes, and a body that is far away or in
 * orbit loses no precision. The notation is that of Featherstone (2008), Rigid Body Dynamics Algorithms, chapter 2.
 */
import { type Frame, type MutableFrame, newFrame } from '../../math/frame.js';
import { type MutableVec3, newVector, type Vec3, vectorAt } from '../../math/vector.js';
import { BALL, HINGE, type Tree } from './tree.js';

/** Writes the rotation matrix of the quaternion at `q[at]`, which need not have unit length. */
export function writeRotation(q: Float64Array, at: number, out: Float64Array): void {
  const w = q[at];
  const x = q[at + 1];
  const y = q[at + 2];
  const z = q[at + 3];
  const s = 2 / (w * w + x * x + y * y + z * z);
  out[0] = 1 - s * (y * y + z * z);
  out[1] = s * (x * y - w * z);
  out[2] = s * (x * z + w * y);
  out[3] = s * (x * y + w * z);
  out[4] = 1 - s * (x * x + z * z);
  out[5] = s * (y * z - w * x);
  out[6] = s * (x * z - w * y);
  out[7] = s * (y * z + w * x);
  out[8] = 1 - s * (x * x + y * y);
}

const turn = new Float64Array(9);

export class Kinematics {
  /** The base's origin [m], then its velocity [m/s], in the world. */
  readonly base: Float64Array = new Float64Array(6);
  /** Twelve numbers a node: its rotation, then its origin measured from the base's. */
  readonly pose: Float64Array;
  /** Six numbers a node: its spatial velocity. */
  readonly velocity: Float64Array;
  /** Six numbers a degree of freedom: the spatial velocity that a unit rate of it adds. */
  readonly motion: Float64Array;
  /** The positions and velocities that it was last updated for. */
  y: Float64Array = new Float64Array(0);
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.pose = new Float64Array(12 * tree.nodeCount);
    this.velocity = new Float64Array(6 * tree.nodeCount);
    this.motion = new Float64Array(6 * tree.dofCount);
  }

  /** Puts the base at the origin and quaternion that start at `source[at]`. */
  placeBase(source: Float64Array, at: number): void {
    for (let i = 0; i < 3; i++) this.base[i] = source[at + i];
    writeRotation(source, at + 3, this.pose);
  }

  /** Recomputes everything from `y`: the positions, then the velocities. */
  update(y: Float64Array): void {
    const { pose, velocity, motion } = this;
    const { parent, kind, placement, firstPosition, firstDof, positionCount, free } = this.#tree;
    this.y = y;
    if (free) this.#moveBase(y);

    for (let node = 1; node < parent.length; node++) {
      const at = 12 * node;
      const up = 12 * parent[node];
      const type = kind[node];
      const q = y[firstPosition[node]];
      const cos = type === HINGE ? Math.cos(q) : 1;
      const sin = type === HINGE ? Math.sin(q) : 0;
      if (type === BALL) writeRotation(y, firstPosition[node], turn);

      // One row at a time: parent × placement × joint.
      for (let row = 0; row < 3; row++) {
        const a = pose[up + 3 * row];
        const b = pose[up + 3 * row + 1];
        const c = pose[up + 3 * row + 2];
        const rx = a * placement[at] + b * placement[at + 3] + c * placement[at + 6];
        const ry = a * placement[at + 1] + b * placement[at + 4] + c * placement[at + 7];
        const rz = a * placement[at + 2] + b * placement[at + 5] + c * placement[at + 8];
        const origin =
          pose[up + 9 + row] + a * placement[at + 9] + b * placement[at + 10] + c * placement[at + 11];
        const out = at + 3 * row;
        if (type === BALL) {
          for (let k = 0; k < 3; k++) pose[out + k] = rx * turn[k] + ry * turn[3 + k] + rz * turn[6 + k];
        } else {
          pose[out] = cos * rx + sin * ry;
          pose[out + 1] = cos * ry - sin * rx;
          pose[out + 2] = rz;
        }
        pose[at + 9 + row] = type === HINGE || type === BALL ? origin : origin + q * rz;
      }

      const v = 6 * node;
      let from = 6 * parent[node];
      for (let axis = type === BALL ? 0 : 2, dof = firstDof[node]; axis < 3; axis++, dof++) {
        const s = 6 * dof;
        const ax = pose[at + axis];
        const ay = pose[at + 3 + axis];
        const az = pose[at + 6 + axis];
        if (type === HINGE || type === BALL) {
          motion[s] = ax;
          motion[s + 1] = ay;
          motion[s + 2] = az;
          motion[s + 3] = pose[at + 10] * az - pose[at + 11] * ay;
          motion[s + 4] = pose[at + 11] * ax - pose[at + 9] * az;
          motion[s + 5] = pose[at + 9] * ay - pose[at + 10] * ax;
        } else {
          motion[s + 3] = ax;
          motion[s + 4] = ay;
          motion[s + 5] = az;
        }
        const rate = y[positionCount + dof];
        for (let k = 0; k < 6; k++) velocity[v + k] = velocity[from + k] + rate * motion[s + k];
        from = v;
      }
    }
  }

  #moveBase(y: Float64Array): void {
    const { pose, velocity, motion, base } = this;
    const v = this.#tree.positionCount;
    this.placeBase(y, 0);
    for (let row = 0; row < 3; row++) {
      base[3 + row] = y[v + 3 + row];
      velocity[row] = pose[3 * row] * y[v] + pose[3 * row + 1] * y[v + 1] + pose[3 * row + 2] * y[v + 2];
      for (let axis = 0; axis < 3; axis++) {
        motion[6 * axis + row] = pose[3 * row + axis];
        motion[6 * axis + 21 + row] = pose[3 * row + axis];
      }
    }
  }

  /** A node's frame in the world. */
  frame(node: number): Frame {
    const { pose: p, base } = this;
    const i = 12 * node;
    return {
      rotation: [p[i], p[i + 1], p[i + 2], p[i + 3], p[i + 4], p[i + 5], p[i + 6], p[i + 7], p[i + 8]],
      position: [base[0] + p[i + 9], base[1] + p[i + 10], base[2] + p[i + 11]],
    };
  }

  /** The same for the frame in a node's that has the rotation `r`, row by row, and the origin `position`. */
  nested(node: number, r: Float64Array, position: Vec3, out: MutableFrame = newFrame()): Frame {
    const { pose: p } = this;
    const i = 12 * node;
    const { rotation } = out;
    for (let row = 0; row < 9; row += 3) {
      const x = p[i + row];
      const y = p[i + row + 1];
      const z = p[i + row + 2];
      rotation[row] = x * r[0] + y * r[3] + z * r[6];
      rotation[row + 1] = x * r[1] + y * r[4] + z * r[7];
      rotation[row + 2] = x * r[2] + y * r[5] + z * r[8];
    }
    this.toWorld(node, position, out.position);
    return out;
  }

  /** A point of a node's frame, in the world. The same as `fromLocal(frame(node), point)`, without making the frame. */
  toWorld(node: number, point: Vec3, out: MutableVec3 = newVector()): Vec3 {
    const { pose: p, base } = this;
    const i = 12 * node;
    const { 0: x, 1: y, 2: z } = point;
    for (let k = 0, r = i; k < 3; k++, r += 3)
      out[k] = base[k] + p[i + 9 + k] + (p[r] * x + p[r + 1] * y + p[r + 2] * z);
    return out;
  }

  /** A world point, in a node's frame. */
  toNode(node: number, point: Vec3, out: MutableVec3 = newVector()): Vec3 {
    const { pose: p, base } = this;
    const i = 12 * node;
    const x = point[0] - (base[0] + p[i + 9]);
    const y = point[1] - (base[1] + p[i + 10]);
    const z = point[2] - (base[2] + p[i + 11]);
    for (let k = 0; k < 3; k++) out[k] = p[i + k] * x + p[i + 3 + k] * y + p[i + 6 + k] * z;
    return out;
  }

  /** A node's angular velocity in world axes [rad/s]. */
  omega(node: number): Vec3 {
    return vectorAt(this.velocity, 6 * node);
  }

  /** The world velocity [m/s] of the node's material at a world point. */
  velocityAt(node: number, point: Vec3, out: MutableVec3 = newVector()): Vec3 {
    const { velocity: v, base } = this;
    const i = 6 * node;
    const x = point[0] - base[0];
    const y = point[1] - base[1];
    const z = point[2] - base[2];
    out[0] = base[3] + v[i + 3] + v[i + 1] * z - v[i + 2] * y;
    out[1] = base[4] + v[i + 4] + v[i + 2] * x - v[i] * z;
    out[2] = base[5] + v[i + 5] + v[i] * y - v[i + 1] * x;
    return out;
  }

  /** Adds to `out[at + dof]` the generalised force of `weight` × (a force at a world point, and a couple) on a node. */
  project(
    node: number,
    point: Vec3,
    force: Vec3,
    couple: Vec3,
    weight: number,
    out: Float64Array,
    at: number,
  ): void {
    const { motion: s, base } = this;
    const { lastDof, dofParent } = this.#tree;
    const x = point[0] - base[0];
    const y = point[1] - base[1];
    const z = point[2] - base[2];
    const fx = force[0];
    const fy = force[1];
    const fz = force[2];
    const tx = couple[0] + y * fz - z * fy;
    const ty = couple[1] + z * fx - x * fz;
    const tz = couple[2] + x * fy - y * fx;
    for (let dof = lastDof[node]; dof >= 0; dof = dofParent[dof]) {
      const i = 6 * dof;
      out[at + dof] +=
        weight * (s[i] * tx + s[i + 1] * ty + s[i + 2] * tz + s[i + 3] * fx + s[i + 4] * fy + s[i + 5] * fz);
    }
  }
}
