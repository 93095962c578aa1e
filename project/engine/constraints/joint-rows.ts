/**
 * What acts on a joint's rate with a bounded force: dry friction aims for zero, a top speed holds it in a range,
 * and a motor aims for the speed that it is told. They are solved implicitly, so they are stable on any link.
 */

import { type Multibody, REMEMBERED_FORCES } from '../dynamics/multibody.js';
import { DISSIPATED, WORK } from '../dynamics/ode-system.js';
import type { JointSlot } from '../dynamics/tree.js';
import type { Row, Rows } from './rows.js';

export interface Motor {
  /** Undefined for a speed motor. */
  readonly position: number | undefined;
  readonly velocity: number;
  readonly maxEffort: number;
  readonly maxVelocity: number;
  /** The time constant with which a position error decays [s]. */
  readonly responseTime: number;
}

// Which of a degree of freedom's remembered forces each row uses.
const FRICTION = 0;
const TOO_SLOW = 1;
const TOO_FAST = 2;
const MOTOR = 3;

/** A servo this near its position [rad or m] only holds. Chasing less would set it against a stop or another servo with all its effort. */
const ON_TARGET = 1e-6;

/** One row on one degree of freedom. Its force is remembered in the multibody's state. */
export class JointRow {
  protected readonly multibody: Multibody;
  protected readonly dof: number;
  readonly #at: number;
  readonly #target: number;
  /** The bounds of the force. */
  readonly #lower: number;
  readonly #upper: number;
  /** Its row in the solve under way. */
  row: Row | undefined;
  /** Where its position is in the state; −1 in a joint that has several. */
  readonly #position: number;
  readonly isMotor: boolean;

  constructor(
    multibody: Multibody,
    joint: JointSlot,
    dof: number,
    slot: number,
    target: number,
    lower: number,
    upper: number,
  ) {
    this.multibody = multibody;
    this.dof = dof;
    this.#at = multibody.forcesAt + REMEMBERED_FORCES * dof + slot;
    this.#target = target;
    this.#lower = lower;
    this.#upper = upper;
    this.#position = joint.dofCount === 1 ? joint.firstPosition : -1;
    this.isMotor = slot === MOTOR;
  }

  get load(): number {
    return Math.min(this.#upper, Math.max(this.#lower, this.multibody.state[this.#at]));
  }

  set load(value: number) {
    this.multibody.state[this.#at] = value;
  }

  hold(): void {
    this.multibody.equations.held.addToJoint(this.dof, this.load);
  }

  addRow(rows: Rows, span: number): Row {
    const row = rows.onDof(this.multibody, this.dof, 1);
    row.impulse = span * this.load;
    row.target = this.#target;
    row.lower = span * this.#lower;
    row.upper = span * this.#upper;
    this.row = row;
    return row;
  }

  /** For a motor, adds a row that resists a shift of position, by as much as its spare force could have held back in a step of `dt` [s]. */
  addBrace(rows: Rows, dt: number): void {
    const { load } = this;
    if (!this.isMotor) return;
    const row = rows.onDof(this.multibody, this.dof, 1);
    row.lower = 0.5 * (this.#lower - load) * dt * dt;
    row.upper = 0.5 * (this.#upper - load) * dt * dt;
  }

  /** Whether it is a motor on that joint which has not been told to go past the stop at `limit`. `sign` is 1 for the lower stop. */
  sparesStop(_slot: JointSlot, _sign: number, _limit: number): boolean {
    return false;
  }

  get #impulse(): number {
    return this.row === undefined ? 0 : this.row.impulse;
  }

  takeLoad(span: number, trust: number): void {
    this.load += trust * (this.#impulse / span - this.load);
  }

  /** Enters in its multibody's ledger what its mean force did over the substep of `span` [s] that has just been taken. */
  account(span: number): void {
    const { multibody } = this;
    const { state, equations } = multibody;
    const rate = equations.positionCount + this.dof;
    const travel =
      this.#position >= 0
        ? multibody.movedSinceMark(this.#position)
        : span * (state[rate] - multibody.movedSinceMark(rate) / 2);
    const work = (this.#impulse / span) * travel;
    if (this.isMotor) state[equations.size + WORK] += work;
    else state[equations.size + DISSIPATED] -= work;
  }
}

export const isMotor = (jointRow: JointRow): boolean => jointRow.isMotor;

class MotorRow extends JointRow {
  readonly #slot: JointSlot;
  readonly #motor: Motor;

  constructor(multibody: Multibody, slot: JointSlot, motor: Motor) {
    super(multibody, slot, slot.firstDof, MOTOR, motor.velocity, -motor.maxEffort, motor.maxEffort);
    this.#slot = slot;
    this.#motor = motor;
  }

  override sparesStop(slot: JointSlot, sign: number, limit: number): boolean {
    const { position, velocity } = this.#motor;
    return (
      slot === this.#slot &&
      sign * velocity >= 0 &&
      (position === undefined || sign * (position - limit) >= 0)
    );
  }

  override addRow(rows: Rows, span: number): Row {
    const row = super.addRow(rows, span);
    const { position, velocity, maxEffort, maxVelocity, responseTime } = this.#motor;
    const { state, offset, tree, block, equations } = this.multibody;
    if (position !== undefined) {
      // Aiming for the rate r moves the joint by a further (r − rate)·span/2, so r = error / time is solved with that.
      const error =
        position -
        state[this.#slot.firstPosition] +
        (span / 2) * (state[tree.positionCount + this.dof] - velocity);
      const linear =
        (Math.abs(error) > ON_TARGET ? Math.abs(error) : 0) / (Math.max(responseTime, span) + span / 2);
      // No faster than it can stop from, with a quarter of its effort.
      const stoppable =
        linear > 0 && rows.respond(row) > 0
          ? Math.sqrt(0.5 * maxEffort * row.inverseMass * Math.abs(error))
          : Infinity;
      row.target += Math.sign(error) * Math.min(linear, stoppable);
    }
    row.target = Math.min(maxVelocity, Math.max(-maxVelocity, row.target));
    // A joint that moves no mass takes no effort to turn.
    const massless =
      block === undefined ? equations.solver.isLocked(this.dof) : rows.respond(row) === 0 && !row.blocked;
    if (massless) rows.rates[offset + this.dof] = row.target;
    return row;
  }
}

export function jointRowsOf(
  multibody: Multibody,
  motorOf: (slot: JointSlot) => Motor | undefined,
): JointRow[] {
  const jointRows: JointRow[] = [];
  for (const [index, slot] of multibody.tree.joints.entries()) {
    const { friction, maxOmega } = multibody.joints[index];
    const motor = motorOf(slot);
    if (motor !== undefined) jointRows.push(new MotorRow(multibody, slot, motor));
    for (let dof = slot.firstDof; dof < slot.firstDof + slot.dofCount; dof++) {
      if (friction > 0) jointRows.push(new JointRow(multibody, slot, dof, FRICTION, 0, -friction, friction));
      if (maxOmega === Infinity) continue;
      jointRows.push(
        new JointRow(multibody, slot, dof, TOO_SLOW, -maxOmega, 0, Infinity),
        new JointRow(multibody, slot, dof, TOO_FAST, maxOmega, -Infinity, 0),
      );
    }
  }
  return jointRows;
}

/** The effort of a degree of freedom's motor over the last substep. */
export function motorEffort({ state, forcesAt }: Multibody, dof: number): number {
  return state[forcesAt + REMEMBERED_FORCES * dof + MOTOR];
}

/** The same for its dry friction. */
export function frictionEffort({ state, forcesAt }: Multibody, dof: number): number {
  return state[forcesAt + REMEMBERED_FORCES * dof + FRICTION];
}
