/**
 * How a kinematic base moves in one step, however its motion is given: as a velocity, a path, a function of time, or
 * a position before every step. Any jump in its velocity is an impulse that its joints and sensors feel.
 */
import type { Pose } from '../math/pose.js';
import { quatAt, rotate, turnBetween } from '../math/quaternion.js';
import { norm, scale, sub, type Vec3, vectorAt } from '../math/vector.js';
import { type BaseDrive, joltBase, setBasePose, setBaseVelocity } from './coupling/base-drive.js';
import type { Multibody } from './dynamics/multibody.js';
import { poseAt, type Trajectory } from './kinematic-path.js';

/** A base that is set again within this many steps is being moved, unless that would take these speeds [m/s, rad/s]. */
const MAX_PAUSE = 10;
const MAX_SPEED = 30;
const MAX_OMEGA = 100;
/** A smaller difference [m, rad, or those per second] is rounding error. */
const SAME = 1e-10;

/** An angular and then a linear quantity, in world axes. */
type Twist = readonly number[];
const AT_REST: Twist = [0, 0, 0, 0, 0, 0];

/** What the last step left of a kinematic base's motion. */
export interface BaseMotion {
  readonly pose: Pose;
  readonly velocity: Twist;
  /** The jump in its velocity at the start of that step, divided by dt. */
  readonly acceleration: Twist;
  /** The same for each degree of freedom, if that jump jolted its joints. */
  readonly jointAcceleration: Float64Array | undefined;
  /** Whether that velocity came from the positions that it was given. */
  readonly inferred: boolean;
  /** The number of steps since it was last given one. */
  readonly pause: number;
}

/** What the user has done to a body since its last step. */
export interface Handling {
  readonly baseMotion: BaseMotion | undefined;
  readonly baseRatesSet: boolean;
  readonly jointRatesSet: boolean;
}

const poseOf = ({ state }: Multibody): Pose => ({
  position: vectorAt(state, 0),
  orientation: quatAt(state, 3),
});

function isSame(a: Twist, b: Twist): boolean {
  for (let k = 0; k < 6; k++) if (!(Math.abs(a[k] - b[k]) < SAME)) return false;
  return true;
}

const isZero = (twist: Twist): boolean => isSame(twist, AT_REST);
const twistOf = (angular: Vec3, linear: Vec3): Twist => [
  angular[0],
  angular[1],
  angular[2],
  linear[0],
  linear[1],
  linear[2],
];

function velocityOf({ state, tree: { positionCount: v } }: Multibody): Twist {
  return twistOf(rotate(quatAt(state, 3), vectorAt(state, v)), vectorAt(state, v + 3));
}

/** The steady velocity that goes from one pose to another in `dt` [s]. */
function between(from: Pose, to: Pose, dt: number): Twist {
  return twistOf(
    scale(turnBetween(from.orientation, to.orientation), 1 / dt),
    scale(sub(to.position, from.position), 1 / dt),
  );
}

export class BaseStep {
  readonly #multibody: Multibody;
  readonly #dt: number;
  readonly #from: Twist;
  readonly #feels: boolean;
  #to: Twist;
  /** The pose that it was given, if it is to get there by the end of the step. */
  #target: Pose | undefined;
  #pause: number;
  #jointAcceleration: Float64Array | undefined;

  /** Works out the motion for the step after `stepNum`, and puts the base where that starts. `edit` is called before a drive moves it. */
  constructor(
    multibody: Multibody,
    { baseMotion: last, baseRatesSet, jointRatesSet }: Handling,
    { path, startStep }: Trajectory,
    drive: BaseDrive | undefined,
    stepNum: number,
    dt: number,
    edit: () => void,
  ) {
    this.#multibody = multibody;
    this.#dt = dt;
    this.#from = last?.velocity ?? velocityOf(multibody);
    this.#to = last?.inferred && !baseRatesSet ? AT_REST : velocityOf(multibody);
    this.#feels = multibody.tree.nodeCount > 1 && !jointRatesSet;
    this.#pause = (last?.pause ?? MAX_PAUSE) + 1;
    if (path !== undefined) {
      this.#to = between(poseOf(multibody), poseAt(path, (stepNum + 1 - startStep) * dt), dt);
      return;
    }
    if (drive !== undefined) {
      const { pose, rate } = drive.setTime(stepNum * dt);
      drive.rest();
      this.#to = twistOf(vectorAt(rate, 0), vectorAt(rate, 3));
      // One that stands still may be given positions, which are taken back below.
      const jumps = drive.lag(multibody.state) > SAME;
      if (multibody.tree.nodeCount > 1 && (jumps || isZero(this.#to))) edit();
      if (jumps) setBasePose(multibody.state, pose);
    }
    if (last !== undefined && isZero(this.#to)) this.#infer(last);
    // A function that does not depend on the time, but on a slider, gives positions too.
    if (drive !== undefined) drive.idle = this.#target !== undefined;
    multibody.changed();
  }

  /** One jump is a placement. Jumps that follow each other, or that pull on a connection, are motion. */
  #infer(last: BaseMotion): void {
    const pose = poseOf(this.#multibody);
    const velocity = between(last.pose, pose, this.#dt);
    if (isZero(velocity)) return;
    const moving = this.#pause <= MAX_PAUSE || this.#multibody.block !== undefined;
    this.#pause = 0;
    if (!moving || norm(vectorAt(velocity, 0)) > MAX_OMEGA || norm(vectorAt(velocity, 3)) > MAX_SPEED) return;
    setBasePose(this.#multibody.state, last.pose);
    this.#target = pose;
    this.#to = velocity;
  }

  /** Whether it has or had any velocity, without which it does no work. */
  get moves(): boolean {
    return !isZero(this.#from) || !isZero(this.#to);
  }

  /** Gives the base its velocity. `edit` is called before that changes anything's energy. */
  start(edit: () => void): void {
    const multibody = this.#multibody;
    const { state, tree, equations } = multibody;
    const jolts = this.#feels && !isSame(this.#to, this.#from);
    if (!jolts && isSame(this.#to, velocityOf(multibody))) return;
    if (tree.nodeCount > 1) edit();
    if (jolts) {
      setBaseVelocity(tree.positionCount, state, this.#from);
      multibody.updateInertia();
      equations.factor(0);
      this.#jointAcceleration = joltBase(multibody, state, this.#to).map((change) => change / this.#dt);
    } else setBaseVelocity(tree.positionCount, state, this.#to);
    multibody.changed();
  }

  /** Call after the step. */
  finish(): BaseMotion {
    const multibody = this.#multibody;
    if (this.#target !== undefined) {
      setBasePose(multibody.state, this.#target);
      multibody.changed();
    }
    return {
      pose: poseOf(multibody),
      velocity: velocityOf(multibody),
      acceleration: this.#to.map((value, k) => (value - this.#from[k]) / this.#dt),
      jointAcceleration: this.#jointAcceleration,
      inferred: this.#target !== undefined,
      pause: this.#pause,
    };
  }
}
