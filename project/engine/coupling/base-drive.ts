/** A kinematic base whose pose is a function of time, and what a jump in a base's velocity does to its joints. */
import type { Pose } from '../../math/pose.js';
import { conjugate, quatAt, rotate, turnBetween } from '../../math/quaternion.js';
import { distance, norm, vectorAt } from '../../math/vector.js';
import { addRates, readRates } from '../dynamics/generalized.js';
import type { Multibody } from '../dynamics/multibody.js';
import { Stencil } from './prescribed-motion.js';

/**
 * Gives a kinematic base in `y` the angular and linear `velocity`, in world axes, at once. The joints take the impulse:
 * Mⱼⱼ·Δq̇ = −Mⱼᵦ·Δv. The mass matrix must have been factored for `y`. Returns the change in each rate.
 */
export function joltBase(
  { tree, equations }: Multibody,
  y: Float64Array,
  velocity: ArrayLike<number>,
): Float64Array {
  const change = new Float64Array(tree.dofCount);
  const back = conjugate(quatAt(y, 3));
  const wanted = [...rotate(back, vectorAt(velocity, 0)), ...rotate(back, vectorAt(velocity, 3))];
  readRates(tree, y, change, 0);
  for (let dof = 0; dof < change.length; dof++) change[dof] = dof < 6 ? wanted[dof] - change[dof] : 0;
  const impulse = equations.timesMass(change);
  equations.solver.solve(impulse, 0);
  for (let dof = 6; dof < change.length; dof++) change[dof] = -impulse[dof];
  addRates(tree, y, change, 0);
  setBaseVelocity(tree.positionCount, y, velocity);
  return change;
}

/** The same without a word to the joints, for velocities that start at `y[at]`. */
export function setBaseVelocity(at: number, y: Float64Array, velocity: ArrayLike<number>): void {
  const omega = rotate(conjugate(quatAt(y, 3)), vectorAt(velocity, 0));
  for (let k = 0; k < 3; k++) {
    y[at + k] = omega[k];
    y[at + 3 + k] = velocity[3 + k];
  }
}

export function setBasePose(y: Float64Array, { position, orientation }: Pose): void {
  for (let k = 0; k < 3; k++) y[k] = position[k];
  for (let k = 0; k < 4; k++) y[3 + k] = orientation[k];
}

export class BaseDrive {
  readonly multibody: Multibody;
  /** Whether it is set aside for this step. */
  idle = false;
  readonly #poseAt: (time: number) => Pose;
  /** Of its rotation and then of its origin, in world axes. */
  readonly #stencil: Stencil;
  /** At the time last set. */
  #pose: Pose | undefined;

  /** It begins at the time `start` [s]. */
  constructor(multibody: Multibody, poseAt: (time: number) => Pose, start: number) {
    this.multibody = multibody;
    this.#poseAt = poseAt;
    this.#stencil = new Stencil(6, start, (time, out, at) => {
      const from = this.#pose as Pose;
      const { position, orientation } = poseAt(time);
      if (orientation === from.orientation) out[at] = out[at + 1] = out[at + 2] = 0;
      else {
        const turn = turnBetween(from.orientation, orientation);
        for (let k = 0; k < 3; k++) out[at + k] = turn[k];
      }
      for (let k = 0; k < 3; k++) out[at + 3 + k] = position[k] - from.position[k];
    });
  }

  /** Runs the user's function, and hands the base's acceleration to the equations. The arrays hold until the next call. */
  setTime(time: number): { pose: Pose; rate: Float64Array; acceleration: Float64Array } {
    const pose = this.#poseAt(time);
    const { position: p } = pose;
    const { rate, acceleration } = this.#stencil;
    const { baseAcceleration } = this.multibody.equations.newtonEuler;
    this.#pose = pose;
    this.#stencil.differentiate(time, Math.max(1, Math.abs(p[0]), Math.abs(p[1]), Math.abs(p[2])));
    for (let k = 0; k < 6; k++) baseAcceleration[k] = acceleration[k];
    return { pose, rate, acceleration };
  }

  /** Takes that acceleration back, since outside the integrator the equations expect none. */
  rest(): void {
    this.multibody.equations.newtonEuler.baseAcceleration.fill(0);
  }

  /** How far the base in `y` is from its pose at the time last set [m or rad]. */
  lag(y: Float64Array): number {
    const { position, orientation } = this.#pose as Pose;
    return Math.max(distance(position, vectorAt(y, 0)), norm(turnBetween(quatAt(y, 3), orientation)));
  }

  /** Puts it there, with that velocity. The joints feel the change, unless it is below `negligible` [m/s and rad/s]. */
  catchUp(y: Float64Array, negligible: number): void {
    const { rate } = this.#stencil;
    const { tree, equations } = this.multibody;
    const omega = rotate(quatAt(y, 3), vectorAt(y, tree.positionCount));
    let change = 0;
    for (let k = 0; k < 3; k++)
      change = Math.max(
        change,
        Math.abs(rate[k] - omega[k]),
        Math.abs(rate[3 + k] - y[tree.positionCount + 3 + k]),
      );
    if (tree.nodeCount > 1 && change > negligible) {
      equations.kinematics.update(y);
      equations.inertia.update(equations.kinematics, 0);
      equations.factor(0);
      joltBase(this.multibody, y, rate);
    } else setBaseVelocity(tree.positionCount, y, rate);
    setBasePose(y, this.#pose as Pose);
  }
}
