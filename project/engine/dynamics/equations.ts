/** A tree's equations of motion, as the first-order system ẏ = f(y) with y = (positions, velocities). */

import { fromLocal } from '../../math/frame.js';
import { quatAt, toRotationVector } from '../../math/quaternion.js';
import { add, dot, scale, sub, type Vec3, vectorAt, ZERO } from '../../math/vector.js';
import { ArticulatedSolver, type MassSolver } from './articulated.js';
import { Inertia } from './inertia.js';
import { Kinematics } from './kinematics.js';
import { Loads } from './loads.js';
import { multiplyByMass } from './mass-matrix.js';
import { MimicSolver } from './mimic-solver.js';
import { NewtonEuler } from './newton-euler.js';
import { DEFAULT_TOLERANCE, DISSIPATED, LEDGER_SIZE, type OdeSystem, WORK } from './ode-system.js';
import type { JointProperties, LinkProperties } from './properties.js';
import { BALL, type Tree } from './tree.js';

interface Compiled extends Pick<OdeSystem, 'derivative'> {
  implicitDerivative: OdeSystem['accelerations'];
}

interface Drag {
  readonly node: number;
  /** The link's centre of mass in the node's frame. */
  readonly center: Vec3;
  readonly linear: number;
  readonly angular: number;
}

/**
 * In `y`, a free base's linear velocity is in world axes, so that free flight is a polynomial and comes out
 * exact. In generalised forces and accelerations it is in the base's axes, like every other degree of freedom.
 */
export class Equations implements OdeSystem {
  readonly tree: Tree;
  readonly size: number;
  readonly positionCount: number;
  readonly quaternions: readonly number[];
  readonly dofCount: number;
  readonly quadratures = LEDGER_SIZE;
  tolerance = DEFAULT_TOLERANCE;

  readonly kinematics: Kinematics;
  readonly inertia: Inertia;
  readonly newtonEuler: NewtonEuler;
  readonly solver: MassSolver;
  /** What the user applies for the coming step, and did for the last. */
  applied: Loads;
  lastApplied: Loads;
  /** What contacts and joint constraints apply for one substep. */
  readonly held: Loads;
  /** How fast those loads change, per second from the substep's middle. */
  readonly ramp: Loads;
  gravity: Vec3 = ZERO;
  /** For each degree of freedom. */
  readonly damping: Float64Array;
  readonly stiffness: Float64Array;
  readonly rest: Float64Array;
  damped = false;
  /** Faster code for `derivative` and for implicit `accelerations`, if some is ready for the present loads. */
  compiled: Compiled | undefined = undefined;
  drags: readonly Drag[] = [];
  sprung = false;
  /** After `accelerate`: the net generalised force, and the acceleration of each degree of freedom that is not locked. */
  readonly force: Float64Array;
  readonly acceleration: Float64Array;
  /** After `gatherLoads`: the rates of the ledger so far [W]. */
  readonly power: Float64Array = new Float64Array(LEDGER_SIZE);
  #massScratch: { nodes: Float64Array; product: Float64Array } | undefined;
  readonly #armature: Float64Array;

  constructor(tree: Tree) {
    this.tree = tree;
    this.positionCount = tree.positionCount;
    this.dofCount = tree.dofCount;
    this.quaternions = tree.quaternions;
    this.size = tree.positionCount + tree.dofCount;
    this.kinematics = new Kinematics(tree);
    this.inertia = new Inertia(tree);
    this.newtonEuler = new NewtonEuler(tree, this.kinematics, this.inertia);
    this.solver = new (tree.couplings.length > 0 ? MimicSolver : ArticulatedSolver)(
      tree,
      this.kinematics,
      this.inertia,
    );
    this.applied = new Loads(tree);
    this.lastApplied = new Loads(tree);
    this.held = new Loads(tree);
    this.ramp = new Loads(tree);
    this.damping = new Float64Array(tree.dofCount);
    this.stiffness = new Float64Array(tree.dofCount);
    this.rest = new Float64Array(tree.dofCount);
    this.force = new Float64Array(tree.dofCount);
    this.acceleration = new Float64Array(tree.dofCount);
    this.#armature = new Float64Array(tree.dofCount);
  }

  setProperties(links: readonly LinkProperties[], joints: readonly JointProperties[]): void {
    this.inertia.setLinks(links.map((link) => link.inertial));
    this.drags = links
      .map((link, index) => ({
        node: this.tree.links[index].node,
        center: fromLocal(this.tree.links[index].frame, link.inertial.center),
        linear: link.linearAirResistance,
        angular: link.angularAirResistance,
      }))
      .filter((drag) => drag.linear > 0 || drag.angular > 0);
    for (const [index, { firstDof, dofCount }] of this.tree.joints.entries()) {
      this.damping.fill(joints[index].damping, firstDof, firstDof + dofCount);
      this.stiffness.fill(joints[index].stiffness, firstDof, firstDof + dofCount);
      this.rest.fill(joints[index].rest, firstDof, firstDof + dofCount);
    }
    this.damped = this.damping.some((value) => value > 0);
    this.sprung = this.stiffness.some((value) => value > 0);
  }

  /** Ends a step: its loads become the last ones, and none is applied. */
  retireLoads(): void {
    const { applied, lastApplied } = this;
    lastApplied.clear();
    this.applied = lastApplied;
    this.lastApplied = applied;
  }

  derivative(time: number, y: Float64Array, out: Float64Array): void {
    if (this.compiled !== undefined) {
      this.compiled.derivative(time, y, out);
      return;
    }
    this.positionRates(y, out);
    this.accelerations(time, y, out, 0);
  }

  positionRates(y: Float64Array, out: Float64Array): void {
    const { kind, firstPosition, firstDof, positionCount: v, free } = this.tree;
    if (free) {
      for (let k = 0; k < 3; k++) out[k] = y[v + 3 + k];
      quaternionRate(y, 3, v, out);
    }
    for (let node = 1; node < kind.length; node++) {
      if (kind[node] === BALL) quaternionRate(y, firstPosition[node], v + firstDof[node], out);
      else out[firstPosition[node]] = y[v + firstDof[node]];
    }
  }

  accelerations(time: number, y: Float64Array, out: Float64Array, implicit: number): void {
    if (this.compiled !== undefined && implicit > 0) {
      this.compiled.implicitDerivative(time, y, out, implicit);
      return;
    }
    this.gatherLoads(time, y);
    this.accelerate(y, implicit);
    this.writeRates(y, out, implicit);
  }

  /** Whether it is one kinematic piece, whose own mass plays no part in anything. */
  get isMovingBoundary(): boolean {
    return this.solver.driven > 0 && this.tree.nodeCount === 1;
  }

  /** The first stage of `accelerations`: moves the kinematics to `y`, and finds each node's bias force there. */
  gatherLoads(time: number, y: Float64Array): void {
    const { kinematics } = this;
    kinematics.update(y);
    this.inertia.update(kinematics, this.tree.free ? 0 : 1);
    this.newtonEuler.begin(this.gravity);
    if (this.isMovingBoundary) this.newtonEuler.biasForce.fill(0);
    this.applyLoads(time);
  }

  /** The second: finds the `acceleration` that the gathered loads cause. */
  accelerate(y: Float64Array, implicit: number): void {
    const { force, acceleration } = this;
    this.netForce(y, force);
    this.factor(implicit);
    for (let dof = 0; dof < force.length; dof++) acceleration[dof] = force[dof];
    this.solver.solve(acceleration, 0);
  }

  /** The third: writes that as the rates of y's velocities, and the power of the loads as the rates of its ledger. */
  writeRates(y: Float64Array, out: Float64Array, implicit: number): void {
    const { positionCount: v, dofCount, free } = this.tree;
    const { acceleration: a, power, applied, damping } = this;
    let work = power[WORK];
    let dissipated = power[DISSIPATED];
    for (let dof = 0; dof < dofCount; dof++) {
      out[v + dof] = a[dof];
      // A joint that moves no mass has no energy for its efforts to change.
      if (a[dof] === 0 && this.solver.isLocked(dof)) continue;
      // A backward Euler step damps at its last rate, over the distance that its mean rate covers.
      const mean = y[v + dof] + 0.5 * implicit * a[dof];
      work += applied.values[dof] * mean;
      dissipated += damping[dof] * (y[v + dof] + implicit * a[dof]) * mean;
    }
    if (free) {
      const r = this.kinematics.pose;
      for (let k = 0; k < 3; k++)
        out[v + 3 + k] = r[3 * k] * a[3] + r[3 * k + 1] * a[4] + r[3 * k + 2] * a[5];
    }
    if (this.solver.driven > 0) work += this.#driveBase(y, out);
    out[this.size + WORK] = work;
    out[this.size + DISSIPATED] = dissipated;
  }

  /** Writes a kinematic base's acceleration, and returns the power of what moves it [W]. */
  #driveBase(y: Float64Array, out: Float64Array): number {
    const { pose: r, base } = this.kinematics;
    const given = this.newtonEuler.baseAcceleration;
    const v = this.positionCount;
    const inertial = this.timesMass(this.acceleration);
    let power = 0;
    for (let k = 0; k < 3; k++) {
      out[v + k] = r[k] * given[0] + r[3 + k] * given[1] + r[6 + k] * given[2];
      out[v + 3 + k] = given[3 + k];
      const speed = r[k] * base[3] + r[3 + k] * base[4] + r[6 + k] * base[5];
      power += (inertial[k] - this.force[k]) * y[v + k] + (inertial[3 + k] - this.force[3 + k]) * speed;
    }
    return power;
  }

  /** M·x, for the pose and inertia last computed. The result holds until the next call. */
  timesMass(x: Float64Array): Float64Array {
    const { tree } = this;
    this.#massScratch ??= {
      nodes: new Float64Array(12 * tree.nodeCount),
      product: new Float64Array(tree.dofCount),
    };
    const { nodes, product } = this.#massScratch;
    multiplyByMass(tree, this.kinematics, this.inertia, x, nodes, product);
    return product;
  }

  /** Factors M + implicit × damping, for the pose and inertia last computed. */
  factor(implicit: number): void {
    if (implicit === 0 || !this.damped) {
      this.solver.factor(undefined);
      return;
    }
    for (let dof = 0; dof < this.damping.length; dof++) this.#armature[dof] = implicit * this.damping[dof];
    this.solver.factor(this.#armature);
  }

  decayRates(y: Float64Array, out: Float64Array): void {
    const { kinematics, solver, damping } = this;
    kinematics.update(y);
    this.inertia.update(kinematics, 0);
    solver.factor(undefined);
    solver.inverseDiagonal(out);
    for (let dof = 0; dof < damping.length; dof++) out[dof] *= damping[dof];
  }

  /** After `gatherLoads`, writes the right side of M·a = loads − damping − springs − gravity − Coriolis. */
  netForce(y: Float64Array, out: Float64Array): void {
    const { applied, held, tree } = this;
    this.newtonEuler.finish(out);
    for (let dof = 0; dof < tree.dofCount; dof++) {
      out[dof] += applied.values[dof] + held.values[dof] - this.damping[dof] * y[tree.positionCount + dof];
    }
    if (this.sprung)
      this.forEachSpring(y, (dof, stretch) => {
        out[dof] -= this.stiffness[dof] * stretch;
      });
  }

  /** Takes the applied and held loads, and air resistance, off the bias forces, and starts `power`. */
  applyLoads(time: number): void {
    const { kinematics, newtonEuler, applied, held, tree } = this;
    this.power[WORK] = applied.onNodes ? applied.subtractFrom(kinematics, 1, newtonEuler.biasForce) : 0;
    this.power[DISSIPATED] = 0;
    if (held.onNodes) held.subtractFrom(kinematics, 1, newtonEuler.biasForce);
    if (this.ramp.onNodes) this.ramp.subtractFrom(kinematics, time, newtonEuler.biasForce);
    if (applied.central && tree.free) this.#applyCentralForce();
    if (this.drags.length > 0) this.#applyDrag();
  }

  /** Visits each sprung degree of freedom with its distance from rest; for a ball joint, its rotation vector's. */
  forEachSpring(y: Float64Array, visit: (dof: number, stretch: number) => void): void {
    const { kind, firstPosition, firstDof } = this.tree;
    for (let node = 1; node < kind.length; node++) {
      const dof = firstDof[node];
      if (this.stiffness[dof] === 0) continue;
      if (kind[node] === BALL) {
        const turn = toRotationVector(quatAt(y, firstPosition[node]));
        for (let k = 0; k < 3; k++) visit(dof + k, turn[k]);
      } else visit(dof, y[firstPosition[node]] - this.rest[dof]);
    }
  }

  #applyCentralForce(): void {
    const [force, center] = [this.applied.centralForce(this.kinematics), this.inertia.center()];
    this.newtonEuler.applyForce(0, center, force, ZERO);
    // It is the base that is pushed, where the centre of mass happens to be.
    this.power[WORK] += dot(
      force,
      this.kinematics.velocityAt(0, add(center, vectorAt(this.kinematics.base, 0))),
    );
  }

  #applyDrag(): void {
    const { kinematics } = this;
    for (const { node, center, linear, angular } of this.drags) {
      const point = kinematics.toWorld(node, center);
      const [velocity, omega] = [kinematics.velocityAt(node, point), kinematics.omega(node)];
      const force = scale(velocity, -linear);
      this.power[DISSIPATED] += linear * dot(velocity, velocity) + angular * dot(omega, omega);
      this.newtonEuler.applyForce(
        node,
        sub(point, vectorAt(kinematics.base, 0)),
        force,
        scale(omega, -angular),
      );
    }
  }
}

/** q̇ = ½ q ⊗ ω, for the quaternion at `y[q]` and the angular velocity, in the turned axes, at `y[w]`. */
function quaternionRate(y: Float64Array, q: number, w: number, out: Float64Array): void {
  const a = 0.5 * y[w];
  const b = 0.5 * y[w + 1];
  const c = 0.5 * y[w + 2];
  out[q] = -y[q + 1] * a - y[q + 2] * b - y[q + 3] * c;
  out[q + 1] = y[q] * a + y[q + 2] * c - y[q + 3] * b;
  out[q + 2] = y[q] * b + y[q + 3] * a - y[q + 1] * c;
  out[q + 3] = y[q] * c + y[q + 1] * b - y[q + 2] * a;
}
