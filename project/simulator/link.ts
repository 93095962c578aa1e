import { checkChoice, checkNumber, checkOptions, checkVec3 } from '../checks/arguments.js';
import { type Color, checkColor } from '../checks/color.js';
import { checkRepeat } from '../checks/repeat.js';
import { handOut, PRINTERS, withUnits } from '../display/quantities.js';
import { boundsOf } from '../engine/collision/bounds.js';
import type { Part } from '../engine/dynamics/attachment.js';
import { jacobian } from '../engine/dynamics/measures.js';
import type { Aabb } from '../math/aabb.js';
import { fromLocal, toPose } from '../math/frame.js';
import type { Pose } from '../math/pose.js';
import { quatAt } from '../math/quaternion.js';
import { type Vec3, type VectorLike, vectorAt, ZERO } from '../math/vector.js';
import type { LinkDescription } from '../model/description.js';
import { accelerationField } from './analysis/acceleration.js';
import {
  applyImpulse,
  applyLoad,
  type ForceOptions,
  type ImpulseOptions,
  type TorqueOptions,
} from './applied-loads.js';
import type { Body } from './body.js';
import type { BodyContext } from './context.js';
import type { Appearance } from './debug-draw-types.js';
import { freeBodyOf } from './free-body.js';
import type { FreeBodyLoad } from './free-body-types.js';
import { type IkOptions, type IkResult, inverseKinematics } from './ik/ik.js';
import { type Move, type MoveOptions, moveTo } from './ik/servo.js';
import type { LinkTarget } from './ik/target.js';
import { changedDynamics, inertiaRows, type LinkDynamics, readDynamics } from './link-dynamics.js';
import { type CollisionShape, describe } from './queries/shapes.js';
import { type BodyState, frozen, makeState } from './state.js';

/** What is left out keeps its value. */
export interface LinkColorOptions {
  /** From 0 (invisible) to 1. */
  readonly opacity?: number;
  /** From 0 (matt) to 1 (a small, bright highlight). */
  readonly shininess?: number;
  /** Light of its own, which shows also in the dark. Black is none. */
  readonly emissiveColor?: Color;
}

/** One rigid part of a body. Get it from `body.link(name)` or `body.links`. */
export class Link {
  /** As in the URDF. */
  readonly name: string;
  readonly #body: Body;
  readonly #context: BodyContext;
  readonly #index: number;
  readonly #part: Part;
  #appearance: Appearance = {};
  #state: BodyState | undefined;
  #stateVersion = -1;

  /** @internal */
  constructor(body: Body, context: BodyContext, index: number) {
    this.#body = body;
    this.#context = context;
    this.#index = index;
    this.name = this.description.name;
    this.#part = {
      multibody: context.multibody,
      link: index,
      node: context.multibody.tree.links[index].node,
    };
  }

  /** The body that it is part of. */
  get body(): Body {
    return this.#body;
  }

  /** @internal */
  get description(): LinkDescription {
    return this.#context.multibody.model.links[this.#index];
  }

  /** @internal */
  get part(): Part {
    return this.#part;
  }

  /** @internal A new object after each change. */
  get appearance(): Appearance {
    return this.#appearance;
  }

  /** @internal */
  pose(): Pose {
    const { multibody } = this.#context;
    if (this.name !== multibody.model.root) return toPose(multibody.linkFrame(this.#index));
    // A base needs no kinematics, which counts when a thousand are drawn.
    const { state, baseAt } = multibody;
    return { position: vectorAt(state, baseAt), orientation: quatAt(state, baseAt + 3) };
  }

  /** [kg] */
  get mass(): number {
    return this.#context.multibody.links[this.#index].inertial.mass;
  }

  /** Where the link's frame is and how it moves, now. The value never changes: read it again after a step. */
  get state(): BodyState {
    const { multibody, shared } = this.#context;
    if (shared.stepping) this.#context.warnOfOldState();
    if (this.name === multibody.model.root) return this.#body.state;
    if (this.#state === undefined || this.#stateVersion !== multibody.version) {
      const { node } = multibody.tree.links[this.#index];
      const frame = multibody.linkFrame(this.#index);
      this.#state = makeState(
        frame,
        multibody.kinematics.velocityAt(node, frame.position),
        multibody.kinematics.omega(node),
      );
      this.#stateVersion = multibody.version;
    }
    return handOut(this.#state);
  }

  /** Its inertia tensor about its centre of mass, in its own axes, as three rows [kg·m²]. */
  get inertia(): number[][] {
    return inertiaRows(this.#context.multibody.links[this.#index].inertial);
  }

  /** The link's own centre of mass, in the world [m]. */
  get centerOfMass(): Vec3 {
    const { multibody } = this.#context;
    return frozen(fromLocal(multibody.linkFrame(this.#index), multibody.links[this.#index].inertial.center));
  }

  /**
   * How the link's origin is accelerating [m/s²] and how its spin is [rad/s²], in world axes. It is that of
   * the instant, except in contact, at a limit, or with a motor or dry friction, where it is the mean over the last step.
   */
  get acceleration(): { readonly linear: Vec3; readonly angular: Vec3 } {
    const origin = this.#context.multibody.linkFrame(this.#index).position;
    const { linear, angular } = accelerationField(this.#context)(this.#part.node, origin);
    return Object.freeze(
      withUnits(PRINTERS.acceleration, { linear: frozen(linear), angular: frozen(angular) }),
    );
  }

  /**
   * Every force and couple on it: its weight, each contact's normal force and friction, each joint's and connection's
   * reaction, and each applied load. They add up to its mass times the acceleration of its centre of mass. Applied loads
   * and contacts are those of the last step; before one, or after `setState`, those of the next.
   *
   * @example const friction = block.base.freeBody().find(({ kind }) => kind === 'friction')
   */
  freeBody(): FreeBodyLoad[] {
    const { shared, removed } = this.#context;
    if (!shared.terminated || removed || shared.world.contactsLost)
      this.#context.ensureUsable('link.freeBody');
    return freeBodyOf(this).loads;
  }

  /** Its collision shapes, where they are now. */
  get colliders(): CollisionShape[] {
    const { record } = this.#context;
    return record.colliders.filter((collider) => collider.link === this.#index).map(describe);
  }

  /** The collision class that it is in. At first every link's is `'default'`. */
  get collisionClass(): string {
    return this.#context.multibody.links[this.#index].collisionClass;
  }

  /** Puts it in a class made with `simulator.defineCollisionClass`. */
  setCollisionClass(name: string): void {
    const call = 'setCollisionClass';
    const { multibody, shared } = this.#context;
    this.#context.ensureUsable(call);
    const collisionClass = checkChoice(call, 'the class', name, [...shared.world.filter.classes.keys()]);
    multibody.setProperties(
      multibody.links.with(this.#index, { ...multibody.links[this.#index], collisionClass }),
      multibody.joints,
    );
  }

  /** The smallest world-aligned box round its collision shapes, or round its visuals if it has none [m]. */
  get aabb(): Aabb {
    const { collisions, visuals } = this.description;
    const frame = this.#context.multibody.linkFrame(this.#index);
    return boundsOf([{ frame, shapes: collisions.length > 0 ? collisions : visuals }], frame.position);
  }

  /**
   * Pushes the link with `force` [N] for the whole of the next step, at its centre of mass unless `at` is given.
   * Forces add up, and are cleared after the step.
   *
   * @example tip.applyForce([0, 0, 5], { drawArrow: true })
   */
  applyForce(force: VectorLike, options?: ForceOptions): void {
    applyLoad('link.applyForce', this.#context, this.#index, false, 'force', force, options);
  }

  /**
   * Turns the link with an outside `torque` [N·m] for the whole of the next step. Nothing pushes back on its
   * parent: for a motor, use `joint.applyTorque`.
   */
  applyTorque(torque: VectorLike, options?: TorqueOptions): void {
    applyLoad('link.applyTorque', this.#context, this.#index, false, 'torque', torque, options);
  }

  /** Strikes the link with `impulse` [N·s]: the velocities change now, at its centre of mass unless `at` is given. */
  applyImpulse(impulse: VectorLike, options?: ImpulseOptions): void {
    applyImpulse('link.applyImpulse', this.#context, this.#index, false, false, impulse, options);
  }

  /** Gives the link an angular `impulse` [N·m·s] now. */
  applyAngularImpulse(impulse: VectorLike, options?: Pick<ImpulseOptions, 'body'>): void {
    applyImpulse('link.applyAngularImpulse', this.#context, this.#index, false, true, impulse, options);
  }

  /** Paints the whole link. `opacity` runs from 0 (invisible) to 1. */
  setColor(color: Color, options?: LinkColorOptions): void {
    const call = 'link.setColor';
    this.#context.ensureUsable(call);
    const rgb = checkColor(call, 'color', color);
    const given = checkOptions(call, options, ['opacity', 'shininess', 'emissiveColor']);
    const [opacity, shininess] = (['opacity', 'shininess'] as const).map((name) =>
      given[name] === undefined
        ? this.#appearance[name]
        : checkNumber(call, name, given[name], { min: 0, max: 1 }),
    );
    const emissive =
      given.emissiveColor === undefined
        ? this.#appearance.emissive
        : checkColor(call, 'emissiveColor', given.emissiveColor);
    const now = this.#appearance;
    // A loop may set the same colour at every step.
    if (
      `${[rgb, opacity, shininess, emissive]}` === `${[now.color, now.opacity, now.shininess, now.emissive]}`
    )
      return;
    this.#restyle({ color: rgb, opacity, shininess, emissive });
  }

  /** Covers the link with the image in a file. `repeat` is how often it fits: one number, or `[across, up]`. */
  async setTexture(path: string, options?: { readonly repeat?: number | readonly number[] }): Promise<void> {
    const call = 'link.setTexture';
    this.#context.ensureUsable(call);
    const given = checkOptions(call, options, ['repeat']);
    const repeat =
      given.repeat === undefined ? this.#appearance.repeat : checkRepeat(call, 'repeat', given.repeat);
    const { loadTexture } = await import('../model/texture.js');
    const texture = await loadTexture(path, call);
    this.#context.ensureUsable(call);
    this.#restyle({ texture, repeat });
  }

  #restyle(change: Appearance): void {
    this.#appearance = { ...this.#appearance, ...change };
    this.#context.shared.emit('appearance');
  }

  /** Its mass and surface now. */
  get dynamics(): Required<LinkDynamics> {
    return readDynamics(this.#context.multibody.links[this.#index]);
  }

  /** Changes the link's mass or surface, at any time. What is left out keeps its value, also through `reset()`. */
  setDynamics(dynamics: Partial<LinkDynamics>): void {
    const call = 'link.setDynamics';
    const context = this.#context;
    const { multibody } = context;
    context.beginEdit(call);
    const next = changedDynamics(call, multibody.links[this.#index], this.description, dynamics, (message) =>
      context.warnOnce(message),
    );
    multibody.setProperties(multibody.links.with(this.#index, next), multibody.joints);
    context.shared.emit('state');
  }

  /**
   * The 6×n matrix J with `[velocity, omega] = J · rates`, in world axes, for a `point` given in the link's frame
   * [m] (default: its origin). Its columns are in the order of `body.massMatrix()`.
   */
  jacobian(point: VectorLike = ZERO): number[][] {
    const { multibody } = this.#context;
    const inWorld = fromLocal(multibody.linkFrame(this.#index), checkVec3('link.jacobian', 'point', point));
    return jacobian(multibody, multibody.tree.links[this.#index].node, inWorld);
  }

  /**
   * Inverse kinematics: joint positions that put this link at a world position [m], or in a pose. It keeps within
   * the joints' limits, leaves the base where it is, takes no notice of collisions, and moves nothing.
   *
   * @example
   * const { success, q, message } = hand.ik({ position: [0.4, 0, 0.2], direction: [0, 0, -1] });
   * if (success) arm.setMotors({ position: q });
   * else console.log(message);
   */
  ik(target: VectorLike | LinkTarget, options?: IkOptions): IkResult {
    const { multibody, shared } = this.#context;
    const { goal, result } = inverseKinematics(multibody, this.#index, target, options);
    if (!shared.unseen) shared.marks.targets.set(this, { link: this, goal, reached: result.success });
    shared.emit('aids');
    return result;
  }

  /**
   * Drives the joints' motors, in the steps that follow, so that this link goes to a target in a straight line and
   * stays there. It lasts until the next `moveTo`, or until you set one of those motors yourself.
   *
   * @example
   * const move = hand.moveTo([0.4, 0, 0.2], { speed: 0.25 });
   * while (!move.arrived && proj.simtime < 10) await proj.step();
   */
  moveTo(target: VectorLike | LinkTarget, options?: MoveOptions): Move {
    this.#context.ensureUsable('link.moveTo');
    return moveTo(this, target, options);
  }
}
