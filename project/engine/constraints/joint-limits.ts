/** A joint's position limits. For the lower one, gap = q − lower and J = +1; the upper one is its mirror. */
import type { Arena, Refill } from '../../math/reusable.js';
import type { Multibody } from '../dynamics/multibody.js';
import type { JointSlot } from '../dynamics/tree.js';
import { Constraint, type ConstraintSource, CREEP } from './constraint.js';
import type { JointRow } from './joint-rows.js';
import type { Row, Rows } from './rows.js';

/** One end of a joint's range. `sign` is 1 for the lower. */
interface Stop {
  readonly slot: JointSlot;
  readonly sign: number;
  readonly limit: number;
}

class JointLimit extends Constraint {
  multibody!: Multibody;
  slot!: JointSlot;
  sign = 0;
  limit = 0.5;

  place(multibody: Multibody, { slot, sign, limit }: Stop): this {
    const { state, tree } = multibody;
    this.reset();
    this.gap = sign * (state[slot.firstPosition] - limit);
    this.speed = sign * state[tree.positionCount + slot.firstDof];
    this.multibody = multibody;
    this.slot = slot;
    this.sign = sign;
    this.limit = limit;
    return this;
  }

  get restSpeed(): number {
    return CREEP;
  }

  override get curved(): boolean {
    return false;
  }

  inherit(from: Constraint): void {
    this.load = from.load;
    this.steady = from.steady;
  }

  release(): void {
    this.load = 0;
  }

  hold(): void {
    this.multibody.equations.held.addToJoint(this.slot.firstDof, this.sign * this.load);
  }

  addHeld(weight: number, out: Float64Array): void {
    this.addLoad(weight, 0, out);
  }

  addLoad(weight: number, _ahead: number, out: Float64Array): void {
    out[this.multibody.offset + this.slot.firstDof] += weight * this.sign * this.load;
  }

  addRows(rows: Rows, span: number): Row {
    this.row = rows.onDof(this.multibody, this.slot.firstDof, this.sign);
    this.row.impulse = span * this.load;
    return this.row;
  }

  /** A servo and a stop that hold the same angle could press on each other with any force. A real servo would use none. */
  override relieve(jointRows: readonly JointRow[]): void {
    const { row, sign } = this;
    for (let i = 0; row !== undefined && row.impulse > 0 && i < jointRows.length; i++) {
      const motor = jointRows[i].row;
      if (motor === undefined || !jointRows[i].sparesStop(this.slot, sign, this.limit)) continue;
      const idle = Math.max(0, Math.min(row.impulse, -sign * motor.impulse));
      row.impulse -= idle;
      motor.impulse += sign * idle;
    }
  }

  override enforce(): void {
    const { multibody, slot } = this;
    multibody.state[slot.firstPosition] = this.limit;
    if (this.speed < 0) multibody.state[multibody.tree.positionCount + slot.firstDof] = 0;
    multibody.followLeaders(multibody.state);
    multibody.changed();
    this.gap = 0;
    this.speed = Math.max(0, this.speed);
  }
}

export class JointLimits implements ConstraintSource {
  readonly key: number;
  readonly pace = 0;
  readonly maxPenetration = Infinity;
  readonly longestSubstep = Infinity;
  readonly #multibody: Multibody;
  readonly #dt: number;
  readonly #limits: Stop[];

  /** The limits of a multibody, if it has any. A mimic joint goes wherever its leader takes it. */
  static of(multibody: Multibody, dt: number): JointLimits | undefined {
    const limits = new JointLimits(multibody, dt);
    return limits.#limits.length > 0 ? limits : undefined;
  }

  private constructor(multibody: Multibody, dt: number) {
    this.key = -1 - multibody.id;
    this.#multibody = multibody;
    this.#dt = dt;
    this.#limits = multibody.tree.joints
      .flatMap((slot, index) => {
        if (slot.dofCount !== 1 || multibody.model.joints[index].mimic !== undefined) return [];
        const { lower, upper } = multibody.joints[index];
        return [
          { slot, sign: 1, limit: lower },
          { slot, sign: -1, limit: upper },
        ];
      })
      .filter(({ limit }) => Number.isFinite(limit));
  }

  find(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): void {
    const { state, tree } = this.#multibody;
    for (let i = 0; i < this.#limits.length; i++) {
      const stop = this.#limits[i];
      const { slot, sign } = stop;
      const reach = 1e-3 + Math.abs(state[tree.positionCount + slot.firstDof]) * this.#dt;
      if (sign * (state[slot.firstPosition] - stop.limit) > reach) continue;
      const limit = arena.take(JointLimit).place(this.#multibody, stop);
      for (let k = 0; k < previous.length; k++) {
        const old = previous[k] as JointLimit;
        if (old.slot !== slot || old.sign !== sign || !old.closed) continue;
        limit.predecessor = old;
        limit.inherit(old);
        break;
      }
      found.push(limit);
    }
  }
}
