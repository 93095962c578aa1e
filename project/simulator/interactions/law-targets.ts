/** The links and joints that a user's function reads and pushes, at whatever state the integrator is trying. */
import { checkNumber, checkOptions, checkVec3, isList } from '../../checks/arguments.js';
import { fail, show } from '../../checks/error.js';
import {
  type Anchor,
  COUPLE,
  centerOf,
  FORCE,
  OMEGA,
  ORIGIN,
  ORIGIN_VELOCITY,
  type Site,
} from '../../engine/coupling/site.js';
import type { JointRef, Part } from '../../engine/dynamics/attachment.js';
import { fromMatrix, toYpr } from '../../math/quaternion.js';
import { type Vec3, type VectorLike, vectorAt, ZERO } from '../../math/vector.js';
import type { BodyRegistry } from '../body-registry.js';
import type { Joint } from '../joint.js';
import { type JointState, singleState } from '../joint-state.js';
import { type BodyState, makeState } from '../state.js';

/** Its sites start at `sites[at]`. */
interface Target {
  readonly anchors: readonly Anchor[];
  read(sites: readonly Site[], at: number): BodyState | JointState;
  /** Adds what the user's function returned for it, after a `read`. */
  push(call: string, sites: readonly Site[], at: number, result: unknown): void;
}

/** Freezing a state takes as long as making this many, but lets all the laws on a link share it. */
const COPIES = 4;
const LOADS = ['force', 'torque'] as const;

/** A link's rotation in the world, row by row. */
const rotation = new Float64Array(9);

/** With −0 as 0, so that it prints and compares as expected. */
const vector = (x: number, y: number, z: number): Vec3 => [x + 0, y + 0, z + 0];

function inBody(x: number, y: number, z: number): Vec3 {
  const r = rotation;
  return vector(
    r[0] * x + r[3] * y + r[6] * z,
    r[1] * x + r[4] * y + r[7] * z,
    r[2] * x + r[5] * y + r[8] * z,
  );
}

function addVector(call: string, site: Site, kind: number, value: unknown): void {
  if (Array.isArray(value) && value.length === 3) {
    const { 0: x, 1: y, 2: z } = value;
    if (Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z)) {
      site.add(kind, x, y, z);
      return;
    }
  }
  site.add(
    kind,
    ...checkVec3(call, `the ${kind === FORCE ? 'force' : 'torque'} that the function returns`, value),
  );
}

const linkTargets = new WeakMap<Part, LinkTarget>();

export class LinkTarget implements Target {
  readonly anchors: readonly Anchor[];
  /** The link's rotation in its node's frame, row by row, and then its origin. */
  readonly #frame: Float64Array;

  /** All the laws on a link share one. */
  static of(registry: BodyRegistry, call: string, given: unknown): LinkTarget {
    const part = registry.part(call, 'target', given);
    const target = linkTargets.get(part) ?? new LinkTarget(part);
    linkTargets.set(part, target);
    return target;
  }

  private constructor(part: Part) {
    const { frame } = part.multibody.tree.links[part.link];
    this.anchors = [centerOf(part)];
    this.#frame = Float64Array.of(...frame.rotation, ...frame.position);
  }

  read(sites: readonly Site[], at: number): BodyState {
    const site = sites[at];
    if (site.lawCount <= COPIES) return this.#state(site);
    site.reading ??= this.#frozenState(site);
    return site.reading as BodyState;
  }

  #frozenState(site: Site): BodyState {
    const { position, velocity, omega, orientation } = this.#state(site);
    return makeState({ rotation: Array.from(rotation), position }, velocity, omega, orientation);
  }

  /** It is not frozen and has no units, which is several times quicker to make. It shares no array with anything. */
  #state({ values: s }: Site): BodyState {
    const f = this.#frame;
    for (let row = 0; row < 9; row += 3) {
      const { [row]: x, [row + 1]: y, [row + 2]: z } = s;
      rotation[row] = x * f[0] + y * f[3] + z * f[6];
      rotation[row + 1] = x * f[1] + y * f[4] + z * f[7];
      rotation[row + 2] = x * f[2] + y * f[5] + z * f[8];
    }
    const x = s[0] * f[9] + s[1] * f[10] + s[2] * f[11];
    const y = s[3] * f[9] + s[4] * f[10] + s[5] * f[11];
    const z = s[6] * f[9] + s[7] * f[10] + s[8] * f[11];
    const vx = s[ORIGIN_VELOCITY] + s[OMEGA + 1] * z - s[OMEGA + 2] * y;
    const vy = s[ORIGIN_VELOCITY + 1] + s[OMEGA + 2] * x - s[OMEGA] * z;
    const vz = s[ORIGIN_VELOCITY + 2] + s[OMEGA] * y - s[OMEGA + 1] * x;
    const q = fromMatrix(rotation);
    const ypr = toYpr(q);
    return {
      position: vector(s[ORIGIN] + x, s[ORIGIN + 1] + y, s[ORIGIN + 2] + z),
      orientation: [q[0] + 0, q[1] + 0, q[2] + 0, q[3] + 0],
      ypr: vector(ypr[0], ypr[1], ypr[2]),
      velocity: vector(vx, vy, vz),
      omega: vector(s[OMEGA], s[OMEGA + 1], s[OMEGA + 2]),
      velocityInBody: inBody(vx, vy, vz),
      omegaInBody: inBody(s[OMEGA], s[OMEGA + 1], s[OMEGA + 2]),
    };
  }

  push(call: string, sites: readonly Site[], at: number, result: unknown): void {
    if (isList(result) || typeof result !== 'object') {
      addVector(call, sites[at], FORCE, result ?? null);
      return;
    }
    const given = result as { force?: VectorLike; torque?: VectorLike };
    const { force, torque } = checkOptions(call, given, LOADS);
    if (force !== undefined) addVector(call, sites[at], FORCE, force);
    if (torque !== undefined) addVector(call, sites[at], COUPLE, torque);
  }
}

export class JointTarget implements Target {
  /** On the joint's axis: one on the child, and one on the parent. */
  readonly anchors: readonly Anchor[];
  readonly #joint: Pick<Joint, 'type' | 'name'>;
  readonly #ref: JointRef;

  constructor(registry: BodyRegistry, call: string, joint: Joint) {
    const [child, parent] = [joint.child, joint.parent].map((link) => registry.part(call, 'target', link));
    this.#ref = joint.single(call);
    this.anchors = [
      { part: child, point: ZERO, inJoint: true },
      { part: parent, point: vectorAt(child.multibody.tree.placement, 12 * child.node + 9), inJoint: true },
    ];
    this.#joint = { type: joint.type, name: joint.name };
  }

  read(sites: readonly Site[], at: number): JointState {
    const { multibody, slot } = this.#ref;
    const { type, name } = this.#joint;
    const site = sites[at];
    const { state: y } = site;
    site.reading ??= singleState(
      type,
      name,
      y[slot.firstPosition],
      y[multibody.tree.positionCount + slot.firstDof],
    );
    return site.reading as JointState;
  }

  push(call: string, sites: readonly Site[], at: number, result: unknown): void {
    const { type, name } = this.#joint;
    const effort = Number.isFinite(result)
      ? (result as number)
      : checkNumber(call, `the effort that the function returns for "${name}"`, result);
    const kind = type === 'prismatic' ? FORCE : COUPLE;
    // The axis is the z of the child's node.
    const { 2: x, 5: y, 8: z } = sites[at].values;
    sites[at].add(kind, effort * x, effort * y, effort * z);
    sites[at + 1].add(kind, -effort * x, -effort * y, -effort * z);
  }
}

/** The targets of one law, whose `sites` are those of its `anchors`. */
export class LawTargets {
  readonly anchors: readonly Anchor[];
  readonly #call: string;
  readonly #targets: readonly Target[];

  constructor(call: string, targets: readonly Target[]) {
    this.anchors = targets.flatMap(({ anchors }) => anchors);
    this.#call = call;
    this.#targets = targets;
  }

  /** The state of each. Changing one changes nothing else. */
  read(sites: readonly Site[]): (BodyState | JointState)[] {
    const targets = this.#targets;
    const states = new Array(targets.length);
    for (let i = 0, at = 0; i < targets.length; at += targets[i++].anchors.length)
      states[i] = targets[i].read(sites, at);
    return states;
  }

  /** Adds the loads of a list with one result for each. */
  push(sites: readonly Site[], results: unknown): void {
    const targets = this.#targets;
    if (!Array.isArray(results) || results.length !== targets.length)
      fail(
        this.#call,
        `the function must return ${targets.length} results, one for each target, but returned ${show(results)}.`,
      );
    for (let i = 0, at = 0; i < targets.length; at += targets[i++].anchors.length)
      targets[i].push(this.#call, sites, at, results[i]);
  }
}
