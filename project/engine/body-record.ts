/** One body as the world keeps it. */

import type { Collider } from './collision/collider.js';
import type { Island } from './constraints/island.js';
import { JointLimits } from './constraints/joint-limits.js';
import { type JointRow, jointRowsOf, type Motor } from './constraints/joint-rows.js';
import { ContactGroup } from './contact-group.js';
import type { Multibody } from './dynamics/multibody.js';
import type { JointSlot } from './dynamics/tree.js';
import type { BaseMotion, Handling } from './moving-base.js';
import type { Solid } from './rapier/body-proxy.js';
import type { ResettableMap } from './resettable-map.js';

export class BodyRecord implements Solid, Handling {
  readonly multibody: Multibody;
  readonly colliders: readonly Collider[];
  /** Whether things pass through it, so that it only notices them. */
  readonly trigger: boolean;
  /** Its state at the start of the last step. */
  readonly checkpoint: Float64Array;
  /** Whether its state is as the last step left it, and whether more than its own equations acted in that step. */
  stepped = false;
  constrained = false;
  /** Whether the user has set its base's velocity, or a joint's, since the last step. */
  baseRatesSet = false;
  jointRatesSet = false;
  /** Present if it was kinematic in the last step. */
  baseMotion: BaseMotion | undefined;
  limits: JointLimits | undefined;
  jointRows: readonly JointRow[] = [];

  // Working space for sorting into islands.
  leader: BodyRecord = this;
  touches = false;
  touchesPile = false;
  needsSolver = false;
  /** Whether it is in a coupled system, and whether that has a law whose work the ledger counts. */
  coupled = false;
  worked = false;
  inPile = false;
  inRapier = false;
  /** Where it is in the pile's vectors; −1 if it is not. */
  place = -1;
  readonly group = new ContactGroup();
  island: Island | undefined = undefined;

  #joints: Multibody['joints'] | undefined;
  #motorsVersion = -1;

  constructor(multibody: Multibody, colliders: readonly Collider[], trigger: boolean) {
    this.multibody = multibody;
    this.colliders = colliders;
    this.trigger = trigger;
    this.checkpoint = multibody.state.slice();
  }

  updateJointConstraints(dt: number, motors: ResettableMap<JointSlot, Motor>): void {
    const { multibody } = this;
    const edited = this.#joints !== multibody.joints;
    if (edited) this.limits = JointLimits.of(multibody, dt);
    if (edited || (this.#motorsVersion !== motors.version && multibody.joints.length > 0)) {
      this.jointRows = jointRowsOf(multibody, (slot) => motors.get(slot));
    }
    this.#joints = multibody.joints;
    this.#motorsVersion = motors.version;
  }

  /** The body that stands for its whole island. */
  get root(): BodyRecord {
    let root: BodyRecord = this;
    while (root.leader !== root) root = root.leader = root.leader.leader;
    return root;
  }
}
