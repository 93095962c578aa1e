/** A contact's load as it is held on one of its two colliders through a substep. */
import { newVector, type Vec3 } from '../../math/vector.js';
import type { Collider } from '../collision/collider.js';

const at = newVector();
const lever = newVector();
const rate = newVector();
const moment = newVector();

export class HeldLoad {
  /** A force at a point in the node's frame, and a couple. */
  readonly #anchor = newVector();
  readonly #force = newVector();
  readonly #couple = newVector();

  /** Holds `sign` × a force at a world point and a couple. The force changes at the rate `ramp`, if there is one. */
  hold(
    collider: Collider,
    sign: number,
    point: Vec3,
    force: Vec3,
    couple: Vec3,
    ramp: Vec3 | undefined,
  ): void {
    const { multibody, node } = collider;
    const { equations } = multibody;
    collider.update();
    collider.anchor(point, at);
    multibody.kinematics.toNode(node, at, this.#anchor);
    for (let k = 0; k < 3; k++) lever[k] = point[k] - at[k];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      this.#force[k] = sign * force[k];
      this.#couple[k] = sign * (couple[k] + lever[i] * force[j] - lever[j] * force[i]);
      if (ramp === undefined) continue;
      rate[k] = sign * ramp[k];
      moment[k] = sign * (lever[i] * ramp[j] - lever[j] * ramp[i]);
    }
    equations.held.addWrench(node, this.#anchor, this.#force, this.#couple);
    if (ramp !== undefined) equations.ramp.addWrench(node, this.#anchor, rate, moment);
  }

  /** Adds `weight` × its generalised force at the present pose. */
  project({ multibody: { kinematics, offset }, node }: Collider, weight: number, out: Float64Array): void {
    kinematics.toWorld(node, this.#anchor, at);
    kinematics.project(node, at, this.#force, this.#couple, weight, out, offset);
  }
}
