/** Friction along or about a contact's two tangents, as two rows under one bound. */
import { SLOW } from './constraint.js';
import type { Row, Rows } from './rows.js';

export class FrictionDisc {
  /** Its rows in the solve under way, if it has any. */
  first: Row | undefined = undefined;
  second: Row | undefined = undefined;
  /** After `read`, along each tangent: the impulse, and the relative motion that is left. What sticks has none. */
  impulseU = 0.5;
  impulseV = 0.5;
  slipU = 0.5;
  slipV = 0.5;

  readImpulse(): void {
    this.impulseU = this.first === undefined ? 0 : this.first.impulse;
    this.impulseV = this.second === undefined ? 0 : this.second.impulse;
  }

  read(rows: Rows): void {
    const { first, second } = this;
    this.readImpulse();
    this.slipU = this.slipV = 0;
    if (first?.normal === undefined || second === undefined) return;
    const u = rows.speed(first, rows.rates);
    const v = rows.speed(second, rows.rates);
    // A solve may stop a little short of the bound, however fast the slip.
    const bound = 0.999 * first.coefficient * first.normal.impulse;
    if (this.impulseU ** 2 + this.impulseV ** 2 < bound * bound && u * u + v * v < SLOW * SLOW) return;
    this.slipU = u;
    this.slipV = v;
  }
}
