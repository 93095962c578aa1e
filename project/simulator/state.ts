/** The state of a body or a link, as users read and set it. */

import { checkRotation } from '../checked-math/angles.js';
import { checkBoolean, checkOptions, checkVec3 } from '../checks/arguments.js';
import { fail } from '../checks/error.js';
import { PRINTERS, withUnits } from '../display/quantities.js';
import type { Multibody } from '../engine/dynamics/multibody.js';
import { apply, applyTransposed, type Frame } from '../math/frame.js';
import { conjugate, fromMatrix, type Quat, quatAt, rotate, toMatrix, toYpr } from '../math/quaternion.js';
import { norm, type Vec3, type VectorLike, vectorAt, ZERO } from '../math/vector.js';

/** Where a link's frame is and how it moves, at one instant. A body's state is that of its base link. */
export interface BodyState {
  /** The frame's origin in the world [m]. This is not the centre of mass. */
  readonly position: Vec3;
  /** `[w, x, y, z]`: the unit quaternion that turns vectors from the frame's axes into the world's. */
  readonly orientation: Quat;
  /** `[yaw, pitch, roll]` [rad]: about z, then the new y, then the newest x. */
  readonly ypr: Vec3;
  /** The velocity of the frame's origin, in world axes [m/s]. */
  readonly velocity: Vec3;
  /** The angular velocity in world axes [rad/s]. */
  readonly omega: Vec3;
  /** `velocity` in the frame's own axes [m/s]. */
  readonly velocityInBody: Vec3;
  /** `omega` in the frame's own axes [rad/s]. */
  readonly omegaInBody: Vec3;
}

/** What to change about a body's state. Whatever is left out keeps its value. */
export interface BodyStateOptions {
  /** The origin of the base link's frame, in the world [m]. */
  readonly position?: VectorLike;
  /** About z [rad]. */
  readonly yaw?: number;
  /** About y, after the yaw [rad]. */
  readonly pitch?: number;
  /** About x, after the pitch [rad]. */
  readonly roll?: number;
  /** `[w, x, y, z]`, instead of yaw, pitch and roll. */
  readonly orientation?: VectorLike;
  /** Of the base link's origin [m/s]. */
  readonly velocity?: VectorLike;
  /** Angular velocity [rad/s]. */
  readonly omega?: VectorLike;
  /** Whether `velocity` and `omega` are in the body's own axes rather than the world's. Default false. */
  readonly body?: boolean;
}

/** An immutable copy, with −0 as 0 so that it prints and compares as expected. */
export function frozen(v: Vec3): Vec3 {
  return Object.freeze([v[0] + 0, v[1] + 0, v[2] + 0] as const);
}

/** Freezing is most of a state's cost, so a vector that has not changed since the `last` state is used again. */
const kept = (v: Vec3, last: Vec3 | undefined): Vec3 =>
  last !== undefined && last[0] === v[0] && last[1] === v[1] && last[2] === v[2] ? last : frozen(v);

export function makeState(
  frame: Frame,
  velocity: Vec3,
  omega: Vec3,
  q: Quat = fromMatrix(frame.rotation),
  last: BodyState | undefined = undefined,
): BodyState {
  const old = last?.orientation;
  const unturned =
    old !== undefined && old[0] === q[0] && old[1] === q[1] && old[2] === q[2] && old[3] === q[3];
  return Object.freeze(
    withUnits(PRINTERS.body, {
      position: kept(frame.position, last?.position),
      orientation: unturned ? old : Object.freeze([q[0] + 0, q[1] + 0, q[2] + 0, q[3] + 0] as const),
      ypr: unturned && last ? last.ypr : frozen(toYpr(q)),
      velocity: kept(velocity, last?.velocity),
      omega: kept(omega, last?.omega),
      velocityInBody: kept(applyTransposed(frame.rotation, velocity), last?.velocityInBody),
      omegaInBody: kept(applyTransposed(frame.rotation, omega), last?.omegaInBody),
    }),
  );
}

/** The base's state, from an array laid out like the multibody's. */
export function readBase({ baseAt, tree }: Multibody, state: Float64Array, last?: BodyState): BodyState {
  const q = quatAt(state, baseAt + 3);
  const frame = { rotation: toMatrix(q), position: vectorAt(state, baseAt) };
  if (!tree.free) return makeState(frame, ZERO, ZERO, q, last);
  const omega = apply(frame.rotation, vectorAt(state, tree.positionCount));
  return makeState(frame, vectorAt(state, tree.positionCount + 3), omega, q, last);
}

const KEYS = ['position', 'yaw', 'pitch', 'roll', 'orientation', 'velocity', 'omega', 'body'] as const;

/** Whether this is a whole state that was read earlier, which may be set again as it is. */
function isWholeState(value: unknown): value is BodyState {
  return typeof value === 'object' && value !== null && 'ypr' in value && 'omegaInBody' in value;
}

/** Applies `change` to the base in `state`. Writes nothing unless all of it is valid. */
export function writeBase(
  call: string,
  { baseAt, tree }: Multibody,
  state: Float64Array,
  change: BodyStateOptions,
): void {
  const options: BodyStateOptions = isWholeState(change)
    ? {
        position: change.position,
        orientation: change.orientation,
        velocity: change.velocity,
        omega: change.omega,
      }
    : checkOptions(call, change, KEYS);
  const local = checkBoolean(call, 'body', options.body ?? false);
  const given = (name: 'position' | 'velocity' | 'omega'): Vec3 | undefined =>
    options[name] === undefined ? undefined : checkVec3(call, name, options[name]);
  const [position, velocity, omega] = [given('position'), given('velocity'), given('omega')];
  const before = quatAt(state, baseAt + 3);
  const after = checkRotation(call, options, before);
  if (!tree.free && norm(velocity ?? ZERO) + norm(omega ?? ZERO) > 0) {
    fail(
      call,
      'this body is fixed, so its base has no velocity. Set its position, or load it without fixed: true.',
    );
  }

  if (position !== undefined) state.set(position, baseAt);
  state.set(after, baseAt + 3);
  if (!tree.free) return;
  const v = tree.positionCount;
  if (velocity !== undefined) state.set(local ? rotate(after, velocity) : velocity, v + 3);
  // The angular velocity is stored in the base's axes, but keeps its value in the world's.
  if (omega !== undefined) state.set(local ? omega : rotate(conjugate(after), omega), v);
  else if (after !== before) state.set(rotate(conjugate(after), rotate(before, vectorAt(state, v))), v);
}
