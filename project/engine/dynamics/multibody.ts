/** One body's state, with the equations that move it. A jointless body is a multibody of one node. */

import { compose, type Frame } from '../../math/frame.js';
import type { ModelDescription } from '../../model/description.js';
import { CompiledDynamics } from './codegen/compiled-dynamics.js';
import { Equations } from './equations.js';
import { advanceFreeFlight, isInFreeFlight } from './free-flight.js';
import { addRates, displace, readRates } from './generalized.js';
import { IMPLICIT, INTEGRATOR_MEMORY, Integrator } from './integrator.js';
import { Kinematics } from './kinematics.js';
import { type LawLoads, NO_LAW_LOADS } from './law-loads.js';
import { LEDGER_SIZE } from './ode-system.js';
import { type JointProperties, jointProperties, type LinkProperties, linkProperties } from './properties.js';
import { regularizationFor } from './regularize-inertia.js';
import { Tree } from './tree.js';

/** Thrown when a multibody's motion can no longer be followed. */
export class Divergence extends Error {
  /** Undefined if only states of the user's own were being integrated. */
  readonly multibody: Multibody | undefined;

  constructor(multibody: Multibody | undefined) {
    super('The motion has blown up.');
    this.multibody = multibody;
  }
}

/** Multibodies that connections tie together, so that a push on one moves the others. */
export interface Block {
  /** Their degrees of freedom lie side by side in an island, in this order. */
  readonly multibodies: readonly Multibody[];
  readonly dofCount: number;
  /** Prepares `constrain` for the present pose, once each multibody's own mass matrix has been factored. */
  factor(): void;
  /** Adds the connections' part to accelerations, from `x[at]` on, that each multibody would have alone. */
  constrain(x: Float64Array, at: number): void;
  /** Adds the lower triangle of JᵀJ, for the connections' Jacobian J, to the island's `n` × `n` matrix. */
  addSquare(matrix: Float64Array, n: number): void;
}

/** How many constraint forces each degree of freedom remembers from one substep to the next. */
export const REMEMBERED_FORCES = 4;

export class Multibody {
  readonly id: number;
  readonly model: ModelDescription;
  readonly tree: Tree;
  readonly equations: Equations;
  /**
   * Everything that a step reads and changes: the positions, the velocities, this step's ledger, the integrator's memory,
   * the joint constraints' forces and, for a fixed base, its pose. Call `changed` after writing to it.
   */
  readonly state: Float64Array;
  /** Where the base's origin and quaternion start in `state`. */
  readonly baseAt: number;
  /** Where the joint constraints' forces start in `state`. */
  readonly forcesAt: number;
  /** Goes up whenever the state or the properties change. */
  version = 0;
  links: readonly LinkProperties[];
  joints: readonly JointProperties[];
  /** Where its degrees of freedom start among those of the island being solved. */
  offset = 0;
  block: Block | undefined = undefined;
  /** Whether its base has been given a trace of inertia that the model lacks. */
  regularized = false;
  /** Whether it is one free rigid body with mass and inertia; whether its base's centre of mass is at the origin. */
  simple = false;
  balanced = false;
  /** Whether it has a concave mesh, and so has another body. In Rapier, two of those sink into each other by a centimetre. */
  meetsMeshes = false;
  /** Of all its links [kg]. */
  mass = 0;
  /** Whether any of its links has rolling, spinning or static friction; whether any bounces. */
  hasSpecialFriction = false;
  bouncy = false;
  /** For each node, whether it has a shape to collide with. */
  readonly solidNodes: readonly boolean[];

  readonly #integrator: Integrator;
  readonly #marked: Float64Array;
  #compiled: CompiledDynamics | undefined;
  #kinematicsVersion = -1;
  #trialKinematics: Kinematics | undefined;

  constructor(id: number, model: ModelDescription, free: boolean) {
    this.id = id;
    this.model = model;
    this.tree = new Tree(model, free);
    this.equations = new Equations(this.tree);
    this.#integrator = new Integrator(this.equations);
    this.forcesAt = this.equations.size + LEDGER_SIZE + INTEGRATOR_MEMORY;
    const end = this.forcesAt + (this.tree.nodeCount > 1 ? REMEMBERED_FORCES * this.tree.dofCount : 0);
    this.#marked = new Float64Array(this.forcesAt);
    this.baseAt = free ? 0 : end;
    this.state = new Float64Array(free ? end : end + 7);
    this.state[this.baseAt + 3] = 1;
    for (const at of this.tree.quaternions) this.state[at] = 1;
    const solid = this.tree.parent.map(() => false);
    for (const [index, { node }] of this.tree.links.entries())
      solid[node] ||= model.links[index].collisions.length > 0;
    this.solidNodes = solid;
    this.links = model.links.map(linkProperties);
    this.joints = model.joints.map(jointProperties);
    this.setProperties(this.links, this.joints);
  }

  changed(): void {
    this.version++;
  }

  setProperties(links: readonly LinkProperties[], joints: readonly JointProperties[]): void {
    this.links = links;
    this.joints = joints;
    this.equations.setProperties(links, joints);
    const zero = new Float64Array(this.equations.size);
    for (const at of this.tree.quaternions) zero[at] = 1;
    const regularization = regularizationFor(this.equations, zero);
    this.regularized = regularization !== undefined;
    if (this.regularized)
      this.equations.inertia.setLinks(
        links.map((link) => link.inertial),
        regularization,
      );
    const { mass, center, inertia } = this.equations.inertia.nodes[0];
    this.simple =
      this.tree.free && this.tree.nodeCount === 1 && Math.min(mass, inertia[0], inertia[4], inertia[8]) > 0;
    this.mass = this.equations.inertia.total;
    this.balanced = center.every((value) => value === 0);
    this.bouncy = links.some((link) => link.bounciness > 0);
    this.hasSpecialFriction = links.some(
      (link) =>
        link.rollingFriction > 0 || link.spinningFriction > 0 || (link.staticFriction ?? 0) > link.friction,
    );
    this.#compiled = this.compile(NO_LAW_LOADS);
    this.changed();
  }

  /** Its equations as compiled code, with these loads of force laws. That holds until its properties change. */
  compile(laws: LawLoads): CompiledDynamics | undefined {
    return CompiledDynamics.of(this.equations, this.solidNodes, laws);
  }

  /** Takes on an earlier `state`. */
  load(state: Float64Array): void {
    this.state.set(state);
    this.changed();
  }

  /** Notes the motion, for `backToMark`. The joint constraints' forces are not part of it. */
  mark(): void {
    for (let i = 0; i < this.forcesAt; i++) this.#marked[i] = this.state[i];
  }

  backToMark(): void {
    this.load(this.#marked);
  }

  /** How far the position at `state[at]` has moved since `mark`. */
  movedSinceMark(at: number): number {
    return this.state[at] - this.#marked[at];
  }

  /** The kinematics of the present state. */
  get kinematics(): Kinematics {
    const { kinematics } = this.equations;
    if (this.#kinematicsVersion !== this.version) {
      if (!this.tree.free) kinematics.placeBase(this.state, this.baseAt);
      kinematics.update(this.state);
      this.#kinematicsVersion = this.version;
    }
    return kinematics;
  }

  /** Other kinematics, for the states that the integrator tries. Reading the present state does not disturb them. */
  get trialKinematics(): Kinematics {
    this.#trialKinematics ??= new Kinematics(this.tree);
    return this.#trialKinematics;
  }

  /** Brings the spatial inertias up to the present state. */
  updateInertia(): void {
    this.equations.inertia.update(this.kinematics, 0);
  }

  /** A link's frame in the world. */
  linkFrame(link: number): Frame {
    const { node, frame } = this.tree.links[link];
    return compose(this.kinematics.frame(node), frame);
  }

  /** The longest step [s] that the integrator last found accurate; Infinity when it has no view. */
  get naturalStep(): number {
    return this.state[this.equations.size + LEDGER_SIZE] || Infinity;
  }

  /** Whether the integrator is treating the damping implicitly. */
  get stiff(): boolean {
    return this.state[this.equations.size + LEDGER_SIZE + 1] === IMPLICIT;
  }

  /** Integrates for `span` [s] under the applied and held loads, in steps up to `stretch` times as long as the tolerance asks. */
  advance(span: number, stretch = 1): void {
    const { equations, state } = this;
    this.changed();
    if (isInFreeFlight(equations, state)) {
      advanceFreeFlight(equations, state, span);
      return;
    }
    this.useCompiled();
    if (equations.compiled === undefined) this.leavePresent();
    const followed = this.#integrator.advance(state, span, stretch);
    equations.compiled = undefined;
    if (!followed) throw new Divergence(this);
  }

  /** Lets the equations use compiled code, if there is any, for a span under the present loads. */
  useCompiled(): void {
    const { equations } = this;
    this.#compiled?.prepare(this.state, this.baseAt + 3);
    if (equations.solver.driven > 0) this.#compiled?.writeTrial();
    equations.compiled = this.#compiled;
  }

  /** Whether the equations' kinematics are those of the present state. */
  get atPresent(): boolean {
    return this.#kinematicsVersion === this.version;
  }

  /** Call before the equations are evaluated at other states. */
  leavePresent(): void {
    if (!this.tree.free) this.equations.kinematics.placeBase(this.state, this.baseAt);
    this.changed();
  }

  /** Writes the rate of each degree of freedom from `out[at]` on. */
  readRates(out: Float64Array, at: number): void {
    readRates(this.tree, this.state, out, at);
  }

  /** Adds `change[at + dof]` to the rate of each degree of freedom. */
  addRates(change: Float64Array, at: number): void {
    const { state, tree } = this;
    addRates(tree, state, change, at);
    this.changed();
    for (let dof = 0; dof < tree.dofCount; dof++)
      if (!Number.isFinite(state[tree.positionCount + dof])) throw new Divergence(this);
  }

  /** Moves each degree of freedom by `factor` × `change[at + dof]`. */
  displace(change: Float64Array, at: number, factor = 1): void {
    displace(this.tree, this.state, change, at, factor);
    this.changed();
  }

  /** Puts the joints of a new multibody at zero, or at the limit nearest to it. */
  poseAsLoaded(): void {
    for (const [index, { firstPosition, dofCount }] of this.tree.joints.entries()) {
      const { lower, upper } = this.model.joints[index];
      if (dofCount === 1) this.state[firstPosition] = Math.min(upper, Math.max(lower, 0));
    }
    this.followLeaders(this.state);
    this.changed();
  }

  /** Puts each mimic joint of `state` where its leader says. */
  followLeaders(state: Float64Array): void {
    const v = this.tree.positionCount;
    for (const { follower, leader, multiplier, offset } of this.tree.couplings) {
      state[follower.firstPosition] = multiplier * state[leader.firstPosition] + offset;
      state[v + follower.firstDof] = multiplier * state[v + leader.firstDof];
    }
  }
}
