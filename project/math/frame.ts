/**
 * Poses as rotation matrices, for code that transforms many vectors. Axis-aligned frames stay exact.
 * Lynch and Park (2017), Modern Robotics, §3.3.1.
 */
import type { Pose } from './pose.js';
import { fromMatrix, toMatrix } from './quaternion.js';
import {
  cross,
  dot,
  type MutableVec3,
  newVector,
  perpendicular,
  sub,
  type Vec3,
  vectorAt,
  ZERO,
} from './vector.js';

/** A 3×3 matrix, row by row. */
export type Mat3 = readonly number[];

export interface Frame {
  /** Its columns are the frame's axes. */
  readonly rotation: Mat3;
  readonly position: Vec3;
}

export const UNIT: Mat3 = [1, 0, 0, 0, 1, 0, 0, 0, 1];
export const SAME_FRAME: Frame = { rotation: UNIT, position: ZERO };

/** A frame that its owner overwrites. */
export interface MutableFrame {
  readonly rotation: number[];
  readonly position: MutableVec3;
}

/** Copied as the start of a rotation, so that the copy is an array of doubles from the first. */
const UNSET = Array.from({ length: 9 }, () => Number.NaN);

export const newFrame = (): MutableFrame => ({ rotation: UNSET.slice(), position: newVector() });

export const copyFrame = ({ rotation, position }: Frame): Frame => ({
  rotation: rotation.slice(),
  position: vectorAt(position, 0),
});

/** m·v */
export function apply(m: Mat3, v: Vec3): Vec3 {
  return [
    m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
    m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
    m[6] * v[0] + m[7] * v[1] + m[8] * v[2],
  ];
}

/** mᵀ·v */
export function applyTransposed(m: Mat3, v: Vec3): Vec3 {
  return [
    m[0] * v[0] + m[3] * v[1] + m[6] * v[2],
    m[1] * v[0] + m[4] * v[1] + m[7] * v[2],
    m[2] * v[0] + m[5] * v[1] + m[8] * v[2],
  ];
}

export function product(a: Mat3, b: Mat3): Mat3 {
  // biome-ignore format: one row a line
  return [
    a[0] * b[0] + a[1] * b[3] + a[2] * b[6], a[0] * b[1] + a[1] * b[4] + a[2] * b[7], a[0] * b[2] + a[1] * b[5] + a[2] * b[8],
    a[3] * b[0] + a[4] * b[3] + a[5] * b[6], a[3] * b[1] + a[4] * b[4] + a[5] * b[7], a[3] * b[2] + a[4] * b[5] + a[5] * b[8],
    a[6] * b[0] + a[7] * b[3] + a[8] * b[6], a[6] * b[1] + a[7] * b[4] + a[8] * b[7], a[6] * b[2] + a[7] * b[5] + a[8] * b[8],
  ];
}

export function transpose(m: Mat3): Mat3 {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

/** A symmetric matrix's inverse is its adjugate divided by its determinant. */
export function cofactors(m: Mat3): { adjugate: Mat3; determinant: number } {
  const [a, b, c] = [vectorAt(m, 0), vectorAt(m, 3), vectorAt(m, 6)];
  return { adjugate: [...cross(b, c), ...cross(c, a), ...cross(a, b)], determinant: dot(a, cross(b, c)) };
}

export function column(m: Mat3, index: number): Vec3 {
  return [m[index], m[3 + index], m[6 + index]];
}

/** A rotation whose z axis is the unit vector `z`. For +z it is the identity. */
export function withZAxis(z: Vec3): Mat3 {
  const x = perpendicular(z);
  return transpose([...x, ...cross(z, x), ...z]);
}

export function toFrame(pose: Pose): Frame {
  return { rotation: toMatrix(pose.orientation), position: pose.position };
}

export function toPose(frame: Frame): Pose {
  return { position: frame.position, orientation: fromMatrix(frame.rotation) };
}

/** A point given in the frame, seen from the frame's parent. */
export function fromLocal(frame: Frame, point: Vec3): Vec3 {
  const { rotation: m, position: p } = frame;
  return [
    p[0] + (m[0] * point[0] + m[1] * point[1] + m[2] * point[2]),
    p[1] + (m[3] * point[0] + m[4] * point[1] + m[5] * point[2]),
    p[2] + (m[6] * point[0] + m[7] * point[1] + m[8] * point[2]),
  ];
}

export function toLocal(frame: Frame, point: Vec3): Vec3 {
  return applyTransposed(frame.rotation, sub(point, frame.position));
}

/** `inner`, which is given in `outer`, seen from the parent of `outer`. */
export function compose(outer: Frame, inner: Frame): Frame {
  return { rotation: product(outer.rotation, inner.rotation), position: fromLocal(outer, inner.position) };
}

/** `other` as seen from `frame`, when both have the same parent. */
export function relative(frame: Frame, other: Frame): Frame {
  const result = newFrame();
  writeRelative(frame, other, result);
  return result;
}

export function writeRelative(frame: Frame, other: Frame, { rotation, position }: MutableFrame): void {
  const { rotation: a, position: from } = frame;
  const { rotation: b, position: to } = other;
  for (let k = 0; k < 3; k++) {
    const x = a[k];
    const y = a[3 + k];
    const z = a[6 + k];
    rotation[3 * k] = x * b[0] + y * b[3] + z * b[6];
    rotation[3 * k + 1] = x * b[1] + y * b[4] + z * b[7];
    rotation[3 * k + 2] = x * b[2] + y * b[5] + z * b[8];
    position[k] = x * (to[0] - from[0]) + y * (to[1] - from[1]) + z * (to[2] - from[2]);
  }
}
