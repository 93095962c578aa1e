/** Forces that follow from the state, evaluated inside the integrator. */

import { checkNumber, checkOptions, checkVec3 } from '../../checks/arguments.js';
import { fail, show } from '../../checks/error.js';
import { Attraction } from '../../engine/coupling/attraction.js';
import { Drag } from '../../engine/coupling/drag.js';
import { Law } from '../../engine/coupling/law.js';
import { centerOf, type Site } from '../../engine/coupling/site.js';
import { PRESENT } from '../../engine/dynamics/attachment.js';
import { type VectorLike, ZERO } from '../../math/vector.js';
import type { Body } from '../body.js';
import type { BodyRegistry } from '../body-registry.js';
import type { Shared } from '../context.js';
import type { Link } from '../link.js';
import { LawTargets, LinkTarget } from './law-targets.js';

export interface DragOptions {
  /** b in the force −(b + c·|v|)·v [N·s/m]. Default 0. */
  readonly linear?: number;
  /** c, which is ½·ρ·C_d·A [N·s²/m²]. Default 0. */
  readonly quadratic?: number;
  /** The air's own velocity in world axes [m/s]; v is measured against it. Default: still air. */
  readonly wind?: VectorLike;
}

export interface AttractionOptions {
  /** k in the force k / r² [N·m²]: G·m₁·m₂ for gravity, −kₑ·q₁·q₂ for charges. Negative repels. */
  readonly strength: number;
}

/** A force [N] at the link's centre of mass and a torque [N·m], in world axes. A plain vector is a force. */
export type LawResult = VectorLike | { readonly force?: VectorLike; readonly torque?: VectorLike };

/** A force that acts in every step until it is removed. */
export class ForceLaw {
  readonly #shared: Shared;
  readonly #law: Law;

  /** @internal */
  constructor(shared: Shared, law: Law) {
    this.#shared = shared;
    this.#law = law;
    shared.world.laws.set(law, true, shared.world.stepNum);
    shared.emit('aids');
  }

  /** Whether it acts: false once it, or one of its bodies, has been removed. */
  get active(): boolean {
    return this.#shared.world.cache.laws.includes(this.#law);
  }

  /** Ends it. Calling it again does nothing. */
  remove(): void {
    const { world } = this.#shared;
    this.#shared.ensureRunning('forceLaw.remove');
    if (world.laws.get(this.#law)) world.laws.set(this.#law, undefined, world.stepNum);
    this.#shared.emit('aids');
  }
}

export function attraction(
  registry: BodyRegistry,
  a: Body | Link,
  b: Body | Link | VectorLike,
  options: AttractionOptions,
): Law {
  const call = 'addAttraction';
  const first = centerOf(registry.part(call, 'a', a));
  const second = Array.isArray(b)
    ? { part: undefined, point: checkVec3(call, 'b', b) }
    : centerOf(registry.part(call, 'b', b));
  const strength = checkNumber(call, 'strength', checkOptions(call, options, ['strength']).strength);
  if (first.part === second.part) fail(call, 'a and b are the same link. It takes two to attract.');
  return new Attraction(registry.world.newId(), [first, second], [0, 1], [strength]);
}

export function drag(registry: BodyRegistry, target: Body | Link, options: DragOptions): Law {
  const call = 'addDrag';
  const part = registry.part(call, 'target', target);
  const {
    linear = 0,
    quadratic = 0,
    wind = ZERO,
  } = checkOptions(call, options, ['linear', 'quadratic', 'wind']);
  checkNumber(call, 'linear', linear, { min: 0 });
  checkNumber(call, 'quadratic', quadratic, { min: 0 });
  const air = checkVec3(call, 'wind', wind);
  return new Drag(registry.world.newId(), centerOf(part), linear, quadratic, air);
}

type UserFunction = (state: never, time: number) => LawResult | readonly LawResult[];

class UserLaw extends Law {
  readonly #target: LinkTarget;
  readonly #function: UserFunction;

  constructor(id: number, target: LinkTarget, law: UserFunction) {
    super(id, target.anchors);
    this.#target = target;
    this.#function = law;
  }

  exert(sites: readonly Site[], time: number): void {
    const law = this.#function;
    this.#target.push('addForceLaw', sites, 0, law(this.#target.read(sites, 0) as never, time));
  }
}

/** Its function takes and returns lists. */
class MutualLaw extends Law {
  readonly #targets: LawTargets;
  readonly #function: UserFunction;

  constructor(id: number, targets: LawTargets, law: UserFunction) {
    super(id, targets.anchors);
    this.#targets = targets;
    this.#function = law;
  }

  exert(sites: readonly Site[], time: number): void {
    const law = this.#function;
    this.#targets.push(sites, law(this.#targets.read(sites) as never, time));
  }
}

/** The law of a user's function of one target's state, or of a list of targets' states. */
export function customLaw(
  registry: BodyRegistry,
  target: Body | Link | readonly (Body | Link)[],
  law: UserFunction,
): Law {
  const call = 'addForceLaw';
  if (typeof law !== 'function') fail(call, `the law must be a function, but is ${show(law)}.`);
  const several = Array.isArray(target);
  const targets = (several ? target : [target]).map((one) => LinkTarget.of(registry, call, one));
  const id = registry.world.newId();
  const made = several
    ? new MutualLaw(id, new LawTargets(call, targets), law)
    : new UserLaw(id, targets[0], law);
  // A function that cannot work fails here, and not in the middle of a step.
  made.loads(registry.world.time, PRESENT);
  return made;
}
