/** Forces and torques that are held constant while a multibody is integrated. */
import { apply } from '../../math/frame.js';
import { add, cross, type Vec3, vectorAt } from '../../math/vector.js';
import type { Kinematics } from './kinematics.js';
import type { Tree } from './tree.js';

// A node's share of `values`. Forces f at the node's points a have the moment Σ (R·a) × f about its origin,
// which depends on them only through the matrix Σ a·fᵀ. So any number of loads cost the same.
export const FORCE = 0;
export const COUPLE = 3;
export const LEVERS = 6;
export const LOCAL_FORCE = 15;
export const LOCAL_COUPLE = 18;
export const STRIDE = 21;

export class Loads {
  /** A generalised force for each degree of freedom, then each node's loads, then the two central forces. */
  readonly values: Float64Array;
  onJoints = false;
  onNodes = false;
  central = false;
  readonly #nodesAt: number;
  /** Where the forces at the whole body's centre of mass start: in world axes, then in the base's. */
  readonly centralAt: number;

  constructor(tree: Tree) {
    this.#nodesAt = tree.dofCount;
    this.centralAt = tree.dofCount + STRIDE * tree.nodeCount;
    this.values = new Float64Array(this.centralAt + 6);
  }

  clear(): void {
    const { values } = this;
    if (this.onNodes || this.central) values.fill(0);
    else if (this.onJoints) for (let dof = 0; dof < this.#nodesAt; dof++) values[dof] = 0;
    this.onJoints = this.onNodes = this.central = false;
  }

  /** Takes on the `values` of an earlier moment. */
  restore(values: Float64Array): void {
    this.values.set(values);
    const any = (from: number, to: number): boolean => values.subarray(from, to).some((value) => value !== 0);
    this.onJoints = any(0, this.#nodesAt);
    this.onNodes = any(this.#nodesAt, this.centralAt);
    this.central = any(this.centralAt, values.length);
  }

  hasLoad(node: number): boolean {
    for (let i = 0, at = this.#nodesAt + STRIDE * node; i < STRIDE; i++)
      if (this.values[at + i] !== 0) return true;
    return false;
  }

  addToJoint(dof: number, effort: number): void {
    this.values[dof] += effort;
    this.onJoints = true;
  }

  /** A force at `anchor`, a point in the node's frame. A `local` force is in the node's axes, and turns with it. */
  addForce(node: number, anchor: Vec3, force: Vec3, local: boolean): void {
    const at = this.#nodesAt + STRIDE * node;
    this.#add(at + (local ? LOCAL_FORCE : FORCE), force, 1);
    if (local) this.#add(at + LOCAL_COUPLE, cross(anchor, force), 1);
    else for (let k = 0; k < 3; k++) this.#add(at + LEVERS + 3 * k, force, anchor[k]);
    this.onNodes = true;
  }

  /** A force at `anchor` and a couple, both in world axes. */
  addWrench(node: number, anchor: Vec3, force: Vec3, couple: Vec3): void {
    const { values } = this;
    for (let k = 0, at = this.#nodesAt + STRIDE * node; k < 3; k++, at++) {
      values[at + FORCE] += force[k];
      values[at + COUPLE] += couple[k];
      for (let i = 0; i < 3; i++) values[at + LEVERS + 3 * i] += anchor[i] * force[k];
    }
    this.onNodes = true;
  }

  addCouple(node: number, couple: Vec3, local: boolean): void {
    this.#add(this.#nodesAt + STRIDE * node + (local ? LOCAL_COUPLE : COUPLE), couple, 1);
    this.onNodes = true;
  }

  /** A force on the base, at the whole body's centre of mass, wherever that moves. */
  addCentralForce(force: Vec3, local: boolean): void {
    this.#add(this.centralAt + (local ? 3 : 0), force, 1);
    this.central = true;
  }

  /** The whole of those, in world axes. */
  centralForce(kinematics: Kinematics): Vec3 {
    return add(
      vectorAt(this.values, this.centralAt),
      apply(kinematics.frame(0).rotation, vectorAt(this.values, this.centralAt + 3)),
    );
  }

  #add(at: number, vector: Vec3, weight: number): void {
    for (let k = 0; k < 3; k++) this.values[at + k] += weight * vector[k];
  }

  /**
   * Subtracts `weight` × the nodes' loads, as spatial forces about the base's origin, from `biasForce`. Returns the
   * power of the loads [W].
   */
  subtractFrom({ pose: r, velocity: w, base }: Kinematics, weight: number, biasForce: Float64Array): number {
    const { values: v } = this;
    let power = 0;
    for (let o = 0, p = 0, i = this.#nodesAt; o < biasForce.length; o += 6, p += 12, i += STRIDE) {
      const f = i + LOCAL_FORCE;
      const t = i + LOCAL_COUPLE;
      const fx = v[i] + r[p] * v[f] + r[p + 1] * v[f + 1] + r[p + 2] * v[f + 2];
      const fy = v[i + 1] + r[p + 3] * v[f] + r[p + 4] * v[f + 1] + r[p + 5] * v[f + 2];
      const fz = v[i + 2] + r[p + 6] * v[f] + r[p + 7] * v[f + 1] + r[p + 8] * v[f + 2];
      let tx = v[i + COUPLE] + r[p + 10] * fz - r[p + 11] * fy;
      let ty = v[i + COUPLE + 1] + r[p + 11] * fx - r[p + 9] * fz;
      let tz = v[i + COUPLE + 2] + r[p + 9] * fy - r[p + 10] * fx;
      for (let k = 0, l = i + LEVERS; k < 3; k++, l += 3) {
        const ax = r[p + k];
        const ay = r[p + 3 + k];
        const az = r[p + 6 + k];
        tx += ax * v[t + k] + ay * v[l + 2] - az * v[l + 1];
        ty += ay * v[t + k] + az * v[l] - ax * v[l + 2];
        tz += az * v[t + k] + ax * v[l + 1] - ay * v[l];
      }
      biasForce[o] -= weight * tx;
      biasForce[o + 1] -= weight * ty;
      biasForce[o + 2] -= weight * tz;
      biasForce[o + 3] -= weight * fx;
      biasForce[o + 4] -= weight * fy;
      biasForce[o + 5] -= weight * fz;
      power += tx * w[o] + ty * w[o + 1] + tz * w[o + 2];
      power += fx * (w[o + 3] + base[3]) + fy * (w[o + 4] + base[4]) + fz * (w[o + 5] + base[5]);
    }
    return power;
  }
}
