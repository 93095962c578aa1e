/**
 * What a textbook asks of a multibody's present state: energy, momentum, mass matrix, Jacobians.
 *
 * Matrices and vectors here are in public order: a free base's velocity and angular velocity in world axes,
 * then the joints as the model lists them.
 */

import { apply, applyTransposed, column, fromLocal, UNIT } from '../../math/frame.js';
import { add, addScaled, cross, scale, sub, type Vec3, vectorAt, ZERO } from '../../math/vector.js';
import { dot6, timesMotion } from './inertia.js';
import type { Loads } from './loads.js';
import { writeMassMatrix } from './mass-matrix.js';
import type { Multibody } from './multibody.js';

/** The centre of mass in the world [m]; for a massless body, the base's origin. */
export function centerOfMass(multibody: Multibody): Vec3 {
  multibody.updateInertia();
  return add(vectorAt(multibody.kinematics.base, 0), multibody.equations.inertia.center());
}

interface MovingMass {
  readonly mass: number;
  readonly center: Vec3;
  readonly velocity: Vec3;
  readonly omega: Vec3;
  /** Angular momentum about `center`. */
  readonly spin: Vec3;
}

function movingMasses({ kinematics, equations }: Multibody): MovingMass[] {
  return equations.inertia.nodes.map(({ mass, center: local, inertia }, node) => {
    const frame = kinematics.frame(node);
    const center = fromLocal(frame, local);
    const omega = kinematics.omega(node);
    const spin = apply(frame.rotation, apply(inertia, applyTransposed(frame.rotation, omega)));
    return { mass, center, velocity: kinematics.velocityAt(node, center), omega, spin };
  });
}

/** Of one rigid body whose centre of mass is its origin, straight from its state. */
export function rigidKineticEnergy({ state: y, equations }: Multibody): number {
  const t = equations.inertia.local;
  const spin = t[4] * y[7] * y[7] + t[5] * y[8] * y[8] + t[6] * y[9] * y[9];
  const products = t[7] * y[7] * y[8] + t[8] * y[7] * y[9] + t[9] * y[8] * y[9];
  return 0.5 * (t[0] * (y[10] * y[10] + y[11] * y[11] + y[12] * y[12]) + spin) + products;
}

/** A node's spatial velocity, then its momentum. */
const motion = new Float64Array(12);

export function kineticEnergy(multibody: Multibody): number {
  // The ledger asks this of every body in a pile.
  if (multibody.simple && multibody.balanced) return rigidKineticEnergy(multibody);
  const { velocity, base } = multibody.kinematics;
  const { spatial } = multibody.equations.inertia;
  multibody.updateInertia();
  let twice = 0;
  for (let node = 0; node < multibody.tree.nodeCount; node++) {
    for (let k = 0; k < 6; k++) motion[k] = velocity[6 * node + k] + (k < 3 ? 0 : base[k]);
    timesMotion(spatial, 10 * node, motion, 0, motion, 6);
    twice += dot6(motion, 0, motion, 6);
  }
  return Math.max(0, twice / 2);
}

/** That of gravity, zero at the world's origin, plus that of the joint springs. */
export function potentialEnergy(multibody: Multibody): number {
  const { equations, state, mass } = multibody;
  const { gravity: g } = equations;
  if (multibody.simple && multibody.balanced)
    return 0 - mass * (g[0] * state[0] + g[1] * state[1] + g[2] * state[2]);
  const { base } = multibody.kinematics;
  const { spatial } = equations.inertia;
  multibody.updateInertia();
  let energy = 0 - mass * (g[0] * base[0] + g[1] * base[1] + g[2] * base[2]);
  for (let i = 0; i < spatial.length; i += 10)
    energy -= g[0] * spatial[i + 1] + g[1] * spatial[i + 2] + g[2] * spatial[i + 3];
  return equations.sprung ? energy + springEnergy(multibody) : energy;
}

function springEnergy({ equations, state }: Multibody): number {
  let energy = 0;
  equations.forEachSpring(state, (dof, stretch) => {
    energy += 0.5 * equations.stiffness[dof] * stretch * stretch;
  });
  return energy;
}

/** Adds the generalised force of `loads` at the present pose to `out`, from `at` on. Overwrites the bias forces. */
export function addGeneralizedForce(multibody: Multibody, loads: Loads, out: Float64Array, at: number): void {
  const { equations, tree } = multibody;
  const { newtonEuler, force } = equations;
  for (let dof = 0; dof < tree.dofCount; dof++) out[at + dof] += loads.values[dof];
  if (!loads.onNodes && !loads.central) return;
  multibody.updateInertia();
  newtonEuler.biasForce.fill(0);
  loads.subtractFrom(multibody.kinematics, 1, newtonEuler.biasForce);
  if (loads.central)
    newtonEuler.applyForce(0, equations.inertia.center(), loads.centralForce(multibody.kinematics), ZERO);
  newtonEuler.finish(force);
  for (let dof = 0; dof < tree.dofCount; dof++) out[at + dof] += force[dof];
}

export function momentum(multibody: Multibody): Vec3 {
  return movingMasses(multibody).reduce((sum, { mass, velocity }) => addScaled(sum, velocity, mass), ZERO);
}

/** About the centre of mass. */
export function angularMomentum(multibody: Multibody): Vec3 {
  const about = centerOfMass(multibody);
  const drift = vectorAt(multibody.kinematics.base, 3);
  return movingMasses(multibody).reduce(
    (sum, { mass, center, velocity, spin }) =>
      add(add(sum, spin), scale(cross(sub(center, about), sub(velocity, drift)), mass)),
    ZERO,
  );
}

/** A generalised force, or one row of a Jacobian, in public order. */
function inPublicOrder({ tree, kinematics }: Multibody, values: ArrayLike<number>): number[] {
  const out: number[] = [];
  if (tree.free) {
    const { rotation } = kinematics.frame(0);
    out.push(...apply(rotation, vectorAt(values, 3)), ...apply(rotation, vectorAt(values, 0)));
  }
  for (const { firstDof, dofCount } of tree.joints)
    for (let k = 0; k < dofCount; k++) out.push(values[firstDof + k]);
  return out;
}

export function massMatrix(multibody: Multibody): number[][] {
  const { tree, kinematics, equations } = multibody;
  const n = tree.dofCount;
  const matrix = new Float64Array(n * n);
  multibody.updateInertia();
  writeMassMatrix(tree, kinematics, equations.inertia, new Float64Array(10 * tree.nodeCount), matrix);
  const rows = Array.from({ length: n }, (_, i) =>
    inPublicOrder(multibody, matrix.subarray(i * n, i * n + n)),
  );
  return rows.map((_, j) =>
    inPublicOrder(
      multibody,
      rows.map((row) => row[j]),
    ),
  );
}

/** M·acceleration + Coriolis + gravity. */
export function inverseDynamics(multibody: Multibody, acceleration: readonly number[]): number[] {
  const { newtonEuler, gravity } = multibody.equations;
  const surplus = new Float64Array(multibody.tree.dofCount);
  multibody.updateInertia();
  newtonEuler.begin(gravity);
  newtonEuler.finish(surplus);
  const bias = inPublicOrder(multibody, surplus);
  return massMatrix(multibody).map((row, i) =>
    row.reduce((sum, entry, j) => sum + entry * acceleration[j], 0 - bias[i]),
  );
}

/** Six rows: the velocity of the node's material at a world point, then its angular velocity, per unit rate. */
export function jacobian(multibody: Multibody, node: number, point: Vec3): number[][] {
  return [0, 1, 2, 3, 4, 5].map((row) => {
    const axis = column(UNIT, row % 3);
    const values = new Float64Array(multibody.tree.dofCount);
    multibody.kinematics.project(node, point, row < 3 ? axis : ZERO, row < 3 ? ZERO : axis, 1, values, 0);
    return inPublicOrder(multibody, values);
  });
}
