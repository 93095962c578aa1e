/** The functions of time with which users prescribe a joint's position or a base's pose. */

import { checkAngle, checkRotation } from '../checked-math/angles.js';
import { checkNumber, checkOptions, checkVec3, isList } from '../checks/arguments.js';
import { fail, show } from '../checks/error.js';
import type { JointSlot } from '../engine/dynamics/tree.js';
import { placeDrives } from '../engine/step-start.js';
import type { Pose } from '../math/pose.js';
import type { VectorLike } from '../math/vector.js';
import type { BodyContext, Shared } from './context.js';
import type { BodyStateOptions } from './state.js';

/** Where a driven base is: a position in the world [m], or a pose. What is left out stays as it was when the drive began. */
export type DrivenPose =
  VectorLike | Pick<BodyStateOptions, 'position' | 'yaw' | 'pitch' | 'roll' | 'orientation'>;

function checkFunction(call: string, motion: unknown, example: string): void {
  if (typeof motion !== 'function')
    fail(call, `expected a function of the time, such as ${example}, or null, but got ${show(motion)}.`);
}

/** @internal The same function with its results checked. It is tried once, at `now` [s]. */
export function checkedPosition(
  call: string,
  motion: (time: number) => number,
  now: number,
): (time: number) => number {
  checkFunction(call, motion, '(t) => Math.sin(t)');
  const checked = (time: number): number => {
    const position = motion(time);
    return Number.isFinite(position)
      ? position
      : checkNumber(call, `the position at t = ${time} s`, position);
  };
  checked(now);
  return checked;
}

/** @internal Likewise for a pose. After time 0 it may have turned any number of times, so only then can degrees be told. */
export function checkedPose(
  call: string,
  motion: (time: number) => DrivenPose,
  now: number,
  start: Pose,
): (time: number) => Pose {
  checkFunction(call, motion, '(t) => [0, 0, Math.sin(t)]');
  const checked = (time: number): Pose => {
    const result: unknown = motion(time);
    if (Array.isArray(result) && result.length === 3) {
      const { 0: x, 1: y, 2: z } = result;
      if (Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))
        return { position: [x, y, z], orientation: start.orientation };
    }
    if (typeof result !== 'object' || result === null)
      fail(
        call,
        `the function must return a position, or a pose such as ({ position, yaw }), but returned ${show(result)}.`,
      );
    const pose = isList(result)
      ? { position: result }
      : checkOptions(call, result as Exclude<DrivenPose, VectorLike>, [
          'position',
          'yaw',
          'pitch',
          'roll',
          'orientation',
        ]);
    return {
      position:
        pose.position === undefined
          ? start.position
          : checkVec3(call, 'the position that the function returns', pose.position),
      orientation: isList(result)
        ? start.orientation
        : checkRotation(
            call,
            pose as BodyStateOptions,
            start.orientation,
            time === 0 ? checkAngle : checkNumber,
          ),
    };
  };
  checked(now);
  return checked;
}

/** @internal */
export function endDrives({ world }: Shared, slots: readonly JointSlot[]): void {
  for (const slot of slots)
    if (world.drives.get(slot) !== undefined) world.drives.set(slot, undefined, world.stepNum);
}

/** @internal Call after setting a drive that begins `distance` [m or rad] from where `what` is. */
export function startDrives(context: BodyContext, distance: number, what: string): void {
  const { world } = context.shared;
  if (world.stepNum === 0) {
    placeDrives(world.cache);
    context.moved();
  } else if (distance > 1e-3)
    context.warnOnce(
      `The drive of ${what} does not begin where that is now, so it jumps there. Its function is given the simulation's time, not the time since this call.`,
    );
}
