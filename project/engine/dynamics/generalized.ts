/**
 * A state y = (positions, velocities), seen by degree of freedom. A free base's six are in its own axes, though y
 * holds its position and velocity in the world's, and a rotation's three are a quaternion in y.
 */
import { conjugate, multiply, quatAt, rotate, toRotationVector } from '../../math/quaternion.js';
import { sub, vectorAt } from '../../math/vector.js';
import { writeRotation } from './kinematics.js';
import { BALL, type Tree } from './tree.js';

/** The base's rotation. */
const r = new Float64Array(9);

/** Writes the rate of each degree of freedom from `out[at]` on. */
export function readRates(tree: Tree, y: Float64Array, out: Float64Array, at: number): void {
  const { positionCount: v, dofCount, free } = tree;
  for (let dof = 0; dof < dofCount; dof++) out[at + dof] = y[v + dof];
  if (!free) return;
  writeRotation(y, 3, r);
  for (let k = 0; k < 3; k++) out[at + 3 + k] = r[k] * y[v + 3] + r[3 + k] * y[v + 4] + r[6 + k] * y[v + 5];
}

/** Adds `change[at + dof]` to the rate of each degree of freedom. */
export function addRates(tree: Tree, y: Float64Array, change: Float64Array, at: number): void {
  const { positionCount: v, dofCount, free } = tree;
  if (free) {
    writeRotation(y, 3, r);
    for (let k = 0; k < 3; k++) {
      y[v + k] += change[at + k];
      y[v + 3 + k] +=
        r[3 * k] * change[at + 3] + r[3 * k + 1] * change[at + 4] + r[3 * k + 2] * change[at + 5];
    }
  }
  for (let dof = free ? 6 : 0; dof < dofCount; dof++) y[v + dof] += change[at + dof];
}

/** Turns the quaternion at `y[q]` by `factor` × the rotation vector at `change[at]`, which is in its own axes. */
function turn(y: Float64Array, q: number, change: Float64Array, at: number, factor: number): void {
  const length = Math.sqrt(change[at] ** 2 + change[at + 1] ** 2 + change[at + 2] ** 2);
  if (length === 0) return;
  const cos = Math.cos((factor * length) / 2);
  const sin = Math.sin((factor * length) / 2) / length;
  const a = sin * change[at];
  const b = sin * change[at + 1];
  const c = sin * change[at + 2];
  const w = y[q];
  const i = y[q + 1];
  const j = y[q + 2];
  const k = y[q + 3];
  y[q] = w * cos - i * a - j * b - k * c;
  y[q + 1] = w * a + i * cos + j * c - k * b;
  y[q + 2] = w * b + j * cos + k * a - i * c;
  y[q + 3] = w * c + k * cos + i * b - j * a;
}

/** Moves each degree of freedom by `factor` × `change[at + dof]`. */
export function displace(tree: Tree, y: Float64Array, change: Float64Array, at: number, factor = 1): void {
  const { kind, firstPosition, firstDof, free } = tree;
  if (free) {
    writeRotation(y, 3, r);
    for (let k = 0; k < 3; k++)
      y[k] +=
        factor * (r[3 * k] * change[at + 3] + r[3 * k + 1] * change[at + 4] + r[3 * k + 2] * change[at + 5]);
    turn(y, 3, change, at, factor);
  }
  for (let node = 1; node < kind.length; node++) {
    if (kind[node] === BALL) turn(y, firstPosition[node], change, at + firstDof[node], factor);
    else y[firstPosition[node]] += factor * change[at + firstDof[node]];
  }
}

/** Writes, from `out[at]` on, the displacement that takes the positions of `from` to those of `to`. */
export function displacement(
  tree: Tree,
  from: Float64Array,
  to: Float64Array,
  out: Float64Array,
  at: number,
): void {
  const { kind, firstPosition, firstDof, free } = tree;
  const turnAt = (i: number) => toRotationVector(multiply(conjugate(quatAt(from, i)), quatAt(to, i)));
  if (free) {
    out.set(turnAt(3), at);
    out.set(rotate(conjugate(quatAt(from, 3)), sub(vectorAt(to, 0), vectorAt(from, 0))), at + 3);
  }
  for (let node = 1; node < kind.length; node++) {
    const i = firstPosition[node];
    if (kind[node] === BALL) out.set(turnAt(i), at + firstDof[node]);
    else out[at + firstDof[node]] = to[i] - from[i];
  }
}
