/**
 * A rope or cable as a one-sided constraint of its island: gap = c ≥ 0, with the J of its row in the linkage.
 *
 * While it is taut, its tension is found inside the equations of motion, so there is no load to hold. Its row here
 * catches it when it snaps taut, and adds to that tension or takes it away when something else pushes.
 */
import type { Arena, Refill } from '../../math/reusable.js';
import type { Equality, EqualityRow } from '../coupling/equality.js';
import type { Linkage } from '../coupling/linkage.js';
import { Constraint, type ConstraintSource, CREEP } from './constraint.js';
import type { Row, Rows } from './rows.js';

export class CableTension extends Constraint {
  cable!: Equality;
  #linkage!: Linkage;
  #own!: EqualityRow;
  #tension = 0;

  place(linkage: Linkage, cable: Equality, own: EqualityRow, speed: number): this {
    this.reset();
    this.gap = own.error;
    this.speed = speed;
    this.cable = cable;
    this.#linkage = linkage;
    this.#own = own;
    this.#tension = 0;
    return this;
  }

  get restSpeed(): number {
    return CREEP;
  }

  override get sustained(): number {
    return this.#tension;
  }

  inherit(from: Constraint): void {
    this.#tension = from.sustained;
  }

  release(): void {
    this.#tension = 0;
  }

  hold(): void {}

  addHeld(): void {}

  addLoad(): void {}

  override takeLoad(): void {}

  addRows(rows: Rows, span: number): Row {
    const { jacobian, layout, multiplier } = this.#own;
    const row = rows.open(this.#linkage.multibodies[0], undefined);
    for (let i = 0; i < jacobian.length; i++) rows.data[row.start + layout.places[i]] = jacobian[i];
    if (span > 0) this.#tension = Math.max(0, multiplier);
    row.lower = -span * this.#tension;
    this.row = row;
    return row;
  }
}

/** The ropes and cables of one linkage. */
export class Cables implements ConstraintSource {
  readonly key: number;
  readonly pace = 0;
  readonly maxPenetration = Infinity;
  readonly longestSubstep = Infinity;
  readonly #linkage: Linkage;
  readonly #rates: Float64Array;

  constructor(linkage: Linkage) {
    this.key = -(2 ** 40) + linkage.multibodies[0].id;
    this.#linkage = linkage;
    this.#rates = new Float64Array(linkage.dofCount);
  }

  find(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): void {
    const linkage = this.#linkage;
    // They are springs for now.
    if (linkage.open) return;
    linkage.writePresent();
    linkage.loops.readRates(linkage.present, this.#rates);
    let count = 0;
    for (const { equality, rows } of linkage.loops.blocks) {
      if (!equality.oneSided) continue;
      const tension = arena
        .take(CableTension)
        .place(linkage, equality, rows[0], rows[0].times(this.#rates, 0));
      const old = previous[count++];
      if (old instanceof CableTension && old.cable === equality && old.closed) {
        tension.predecessor = old;
        tension.inherit(old);
      }
      found.push(tension);
    }
  }
}
