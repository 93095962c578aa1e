/**
 * The islands that a pile touches. Each has taken its step without the pile, and is then corrected for it, with its
 * motors, limits and other contacts solved again beside the pile's.
 */

import { column, UNIT } from '../../math/frame.js';
import { addScaled, sub, type Vec3, vectorAt, ZERO } from '../../math/vector.js';
import type { Constraint } from '../constraints/constraint.js';
import type { Island } from '../constraints/island.js';
import type { JointRow } from '../constraints/joint-rows.js';
import type { Rows } from '../constraints/rows.js';
import { sweep } from '../constraints/solver/gauss-seidel.js';
import { FINE, solve } from '../constraints/solver/solve.js';
import { readRates } from '../dynamics/generalized.js';
import { addGeneralizedForce, potentialEnergy } from '../dynamics/measures.js';
import type { Multibody } from '../dynamics/multibody.js';
import type { StepCache } from '../step-cache.js';
import type { PileBodies } from './bodies.js';
import { BOUNCED, type ContactTable, NORMAL, POINT, STRIDE } from './contact-table.js';

export class Mechanisms {
  dofCount = 0;
  /** What their motors and drives have added to their work for the pile, and their friction to its loss [J]. */
  work = 0;
  dissipated = 0;
  readonly #rows: Rows;
  readonly #bodies: PileBodies;
  readonly #dt: number;
  #islands: readonly Island[] = [];
  #multibodies: Multibody[] = [];
  #jointRows: JointRow[] = [];
  #constraints: Constraint[] = [];
  /** How many of the rows are their own, and those rows' impulses without the pile. */
  #own = 0;
  readonly #alone: number[] = [];
  /** For each contact on a mechanism: its number, its side, and where its collider's middle was as the step began. */
  #touches: { index: number; side: number; center: Vec3 }[] = [];

  constructor(rows: Rows, bodies: PileBodies, dt: number) {
    this.#rows = rows;
    this.#bodies = bodies;
    this.#dt = dt;
  }

  /** Call before the islands take their step. */
  begin(islands: readonly Island[], cache: StepCache): void {
    this.#islands = islands;
    this.#own = this.dofCount = this.work = this.dissipated = 0;
    if (islands.length + this.#multibodies.length === 0) return;
    this.#multibodies = islands.flatMap(({ multibodies }) =>
      multibodies.filter((each) => !cache.owner(each).inPile),
    );
    for (const { tree } of this.#multibodies) this.dofCount += tree.dofCount;
  }

  /** The same, once the table is filled. */
  noteTouches({ count, places, colliders }: ContactTable): void {
    if (this.dofCount === 0) return;
    this.#touches = [];
    for (let i = 0; i < 2 * count; i++)
      if (colliders[i].moves && places[3 * (i >> 1) + (i & 1)] === this.#bodies.ground)
        this.#touches.push({ index: i >> 1, side: i & 1, center: vectorAt(colliders[i].center, 0) });
  }

  /** After the islands' step: makes their own rows, and their sides of the pile's contacts. */
  addRows(table: ContactTable, cache: StepCache): void {
    if (this.dofCount === 0) return;
    const { data, places, colliders } = table;
    const [rows, dt] = [this.#rows, this.#dt];
    let offset = 0;
    for (const multibody of this.#multibodies) {
      multibody.offset = offset;
      readRates(multibody.tree, cache.owner(multibody).checkpoint, this.#bodies.before, offset);
      offset += multibody.tree.dofCount;
    }
    rows.begin(this.#multibodies, this.dofCount, dt);
    this.#bodies.free.set(rows.rates);
    this.#jointRows = this.#islands.flatMap(({ jointRows }) => jointRows);
    this.#constraints = this.#islands.flatMap(({ tracker }) =>
      tracker.now.all.filter(({ closed }) => closed),
    );
    for (const jointRow of this.#jointRows) jointRow.addRow(rows, dt);
    for (const constraint of this.#constraints) {
      const row = constraint.addRows(rows, dt, true);
      row.target = Math.min(0, rows.speed(row, rows.rates));
    }
    this.#own = rows.count;
    for (let i = 0; i < rows.count; i++) this.#alone[i] = rows.all[i].impulse;
    for (const { index, side, center } of this.#touches) {
      const collider = colliders[2 * index + side];
      const { multibody, node } = collider;
      collider.update();
      const point = addScaled(vectorAt(data, STRIDE * index + POINT), sub(collider.center, center), 1);
      places[3 * index + 2] = rows.count;
      for (let axis = 0; axis < (table.resistsTurning(index) ? 6 : 3); axis++) {
        const unit = column(UNIT, axis % 3);
        const [force, couple] = axis < 3 ? [unit, ZERO] : [ZERO, unit];
        const row = rows.open(multibody, undefined);
        const at = rows.columns(row, multibody);
        multibody.kinematics.project(node, point, force, couple, 1 - 2 * side, rows.data, at);
      }
    }
    for (let i = 0; i < rows.count; i++) rows.respond(rows.all[i]);
  }

  /** Meets their own rows exactly, for the pile's impulses that `v` has. */
  settle(v: Float64Array): void {
    if (this.#own === 0) return;
    const rows = this.#rows;
    const { count, rates } = rows;
    for (let i = 0; i < rates.length; i++) rates[i] = v[i];
    rows.count = this.#own;
    solve(rows, FINE);
    rows.count = count;
    v.set(rates);
  }

  /** One sweep over their own rows, which adds to the `measures` of the pile's. */
  relax(v: Float64Array, measures: Float64Array): void {
    if (this.#own > 0) sweep(this.#rows, this.#own, v, measures);
  }

  extrapolate(momentum: number, keep: number): void {
    if (this.#own > 0) this.#rows.extrapolate(this.#own, momentum, keep);
  }

  /** Hands what their own rows have carried of the pile to those rows' owners, and to the ledger. */
  takeLoads(table: ContactTable): void {
    if (this.dofCount === 0) return;
    const { data, places, impulses, couples } = table;
    const [rows, dt] = [this.#rows, this.#dt];
    const { before, free, end } = this.#bodies;
    const isMotor = new Set(this.#jointRows.filter(({ isMotor }) => isMotor).map(({ row }) => row));
    for (const jointRow of this.#jointRows) jointRow.takeLoad(dt, 1);
    for (const constraint of this.#constraints) constraint.takeLoad(dt, 1);
    for (let i = 0; i < this.#own; i++) {
      const row = rows.all[i];
      const [first, alone, last] = [rows.speed(row, before), rows.speed(row, free), rows.speed(row, end)];
      const work = (row.impulse * (first + last) - this.#alone[i] * (first + alone)) / 2;
      if (isMotor.has(row)) this.work += work;
      else this.dissipated -= work;
      row.impulse -= this.#alone[i];
    }
    for (const constraint of this.#constraints) constraint.tally();
    if (this.#islands.some(({ driven }) => driven)) {
      for (const { index } of this.#touches)
        for (let k = 0, c = STRIDE * index; k < 3; k++) {
          if (table.resistsTurning(index))
            rows.all[places[3 * index + 2] + 3 + k].impulse = couples[3 * index + k];
          rows.all[places[3 * index + 2] + k].impulse =
            impulses[4 * index] * data[c + NORMAL + k] + impulses[4 * index + 1 + k] + data[c + BOUNCED + k];
        }
      for (let i = 0; i < this.dofCount; i++) [rows.rates[i], rows.change[i]] = [end[i], end[i] - free[i]];
      const impulse = new Float64Array(this.dofCount);
      rows.addImpulses(impulse, 1);
      this.work += rows.driveWork(impulse);
    }
    // From here on they resist a shift of position, by as much as their spare force could have held back in a step.
    for (let i = 0; i < this.#own; i++) {
      const row = rows.all[i];
      const impulse = row.impulse + this.#alone[i];
      row.lower = (dt / 2) * Math.min(0, row.lower - impulse);
      row.upper = (dt / 2) * Math.max(0, row.upper - impulse);
      row.impulse = row.target = row.coefficient = 0;
    }
  }

  /** Gives them their new states. Returns the potential energy [J] that taking out overlaps has given them. */
  write(): number {
    if (this.dofCount === 0) return 0;
    const bodies = this.#bodies;
    const { change, rates: force } = this.#rows;
    force.fill(0);
    for (const each of this.#multibodies)
      addGeneralizedForce(each, each.equations.applied, force, each.offset);
    for (let i = 0; i < this.dofCount; i++) change[i] = bodies.end[i] - bodies.free[i];
    for (const multibody of this.#multibodies) multibody.addRates(change, multibody.offset);
    for (let i = 0; i < this.dofCount; i++) {
      change[i] = bodies.moved(i, this.#dt);
      this.work += force[i] * (change[i] + bodies.shift[i]);
    }
    let lifted = 0;
    for (const multibody of this.#multibodies) {
      multibody.displace(change, multibody.offset);
      lifted -= potentialEnergy(multibody);
      multibody.displace(bodies.shift, multibody.offset);
      lifted += potentialEnergy(multibody);
    }
    for (const island of this.#islands) island.reclose();
    return lifted;
  }
}
