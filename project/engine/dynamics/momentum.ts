/** Keeps a free-floating multibody's momentum through a correction of its pose. */
import { timesMotion } from './inertia.js';
import type { Multibody } from './multibody.js';

/** Each has the angular momentum about the centre of mass, then the linear one, less that of the base's own travel. */
const before = new Float64Array(6);
const after = new Float64Array(6);
const own = new Float64Array(6);
/** The whole body's spatial inertia, laid out as a node's. */
const whole = new Float64Array(10);
const omega = new Float64Array(3);

function measure(multibody: Multibody, out: Float64Array): void {
  multibody.updateInertia();
  const { spatial } = multibody.equations.inertia;
  const { velocity } = multibody.kinematics;
  out.fill(0);
  whole.fill(0);
  for (let node = 0; node < multibody.tree.nodeCount; node++) {
    timesMotion(spatial, 10 * node, velocity, 6 * node, own, 0);
    for (let k = 0; k < 6; k++) out[k] += own[k];
    for (let k = 0; k < 10; k++) whole[k] += spatial[10 * node + k];
  }
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
    out[k] -= (whole[1 + i] * out[3 + j] - whole[1 + j] * out[3 + i]) / whole[0];
}

/**
 * Displaces it by `factor` × `change` from its offset on, and then adjusts the base's velocity so that both momenta are
 * as before. Without this, tilting a fast rotor would turn its angular momentum for free.
 */
export function displaceKeepingMomentum(multibody: Multibody, change: Float64Array, factor: number): void {
  measure(multibody, before);
  multibody.displace(change, multibody.offset, factor);
  measure(multibody, after);
  // For the whole body turning as one about its centre of mass.
  const { 0: mass, 1: x, 2: y, 3: z } = whole;
  const xx = whole[4] - (y * y + z * z) / mass;
  const yy = whole[5] - (x * x + z * z) / mass;
  const zz = whole[6] - (x * x + y * y) / mass;
  const xy = whole[7] + (x * y) / mass;
  const xz = whole[8] + (x * z) / mass;
  const yz = whole[9] + (y * z) / mass;
  const determinant = xx * (yy * zz - yz * yz) + xy * (xz * yz - xy * zz) + xz * (xy * yz - xz * yy);
  if (!(determinant > 1e-12 * (xx + yy + zz) ** 3)) return;
  const a = (before[0] - after[0]) / determinant;
  const b = (before[1] - after[1]) / determinant;
  const c = (before[2] - after[2]) / determinant;
  omega[0] = (yy * zz - yz * yz) * a + (xz * yz - xy * zz) * b + (xy * yz - xz * yy) * c;
  omega[1] = (xz * yz - xy * zz) * a + (xx * zz - xz * xz) * b + (xy * xz - xx * yz) * c;
  omega[2] = (xy * yz - xz * yy) * a + (xy * xz - xx * yz) * b + (xx * yy - xy * xy) * c;
  const { state, tree } = multibody;
  const { pose: r } = multibody.kinematics;
  for (let k = 0, i = 1, j = 2, v = tree.positionCount; k < 3; i = j, j = k++) {
    state[v + k] += r[k] * omega[0] + r[3 + k] * omega[1] + r[6 + k] * omega[2];
    state[v + 3 + k] +=
      (before[3 + k] - after[3 + k] - omega[i] * whole[1 + j] + omega[j] * whole[1 + i]) / mass;
  }
  multibody.changed();
}
