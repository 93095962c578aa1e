/**
 * One point of contact between colliders a and b. Its load is a force and a couple on a, and their reverse on b.
 *
 * With normal n, the gap's rate is n·(v_a − v_b) at the point. Sliding friction acts on the two tangents of the
 * same relative velocity, and rolling and spinning friction on ω_a − ω_b across and along n. Each is bounded by
 * its coefficient times the normal force. A point that does not slip as a substep starts has the static coefficient.
 */
import { dot, newVector, type Vec3, ZERO } from '../../math/vector.js';
import type { ManifoldPoint } from '../collision/contact-point.js';
import type { Manifold } from '../collision/contact-search.js';
import { Constraint, CREEP, SLOW } from './constraint.js';
import { ForceTrend } from './force-prediction.js';
import { FrictionDisc } from './friction-disc.js';
import { HeldLoad } from './held-load.js';
import type { Row, Rows } from './rows.js';
import type { Surfaces } from './surfaces.js';

/** A solved contact that slips by less than this [m/s] has stuck. */
const STUCK = 1e-6;

const force = newVector();
const other = newVector();

export class Contact extends Constraint {
  surfaces!: Surfaces;
  /** The search that it came from, unless it has a closed form. */
  manifold: Manifold | undefined = undefined;
  readonly point = newVector();
  readonly normal = newVector();
  /** All that it has given `a` in this step [N·s, N·m·s]. */
  readonly impulse = newVector();
  readonly angularImpulse = newVector();
  /** Where the middle of `a` was when this was found, and how `a` was moving against `b`. */
  readonly #center = newVector();
  readonly #velocity = newVector();
  readonly #omega = newVector();
  /** The friction force and couple on `a`. */
  readonly #grip = newVector();
  readonly #couple = newVector();
  readonly #trend = new ForceTrend();
  readonly #onA = new HeldLoad();
  readonly #onB = new HeldLoad();
  /** Its friction rows in the solve under way, and the two tangents that they act along or about. */
  readonly #sliding = new FrictionDisc();
  readonly #rolling = new FrictionDisc();
  #spinning: Row | undefined = undefined;
  readonly #u = newVector();
  readonly #v = newVector();
  // For static friction: whether it was last solved as slipping, whether that changed, and whether its slip has passed
  // through zero in the substep under way.
  #slipping = false;
  #switching = false;
  #reversed = false;

  /**
   * Starts afresh at a touch, with no load. If that is an earlier contact, it is carried along by the small correction
   * that `a` has had since.
   */
  place(surfaces: Surfaces, touch: ManifoldPoint | Contact, manifold: Manifold | undefined): this {
    const { a, b } = surfaces;
    const { point, normal } = this;
    const velocity = this.#velocity;
    const from = touch instanceof Contact ? touch.#center : a.center;
    this.reset();
    this.surfaces = surfaces;
    this.manifold = manifold;
    this.gap = touch.gap;
    for (let k = 0; k < 3; k++) {
      point[k] = touch.point[k] + (a.center[k] - from[k]);
      normal[k] = touch.normal[k];
      this.#center[k] = a.center[k];
      this.impulse[k] = this.angularImpulse[k] = this.#omega[k] = other[k] = 0;
    }
    a.multibody.kinematics.velocityAt(a.node, point, velocity);
    if (b.moves) b.multibody.kinematics.velocityAt(b.node, point, other);
    this.speed = 0;
    for (let k = 0; k < 3; k++) {
      velocity[k] -= other[k];
      this.speed += normal[k] * velocity[k];
    }
    if (surfaces.resistsTurning) this.#readOmega();
    this.#sliding.first = this.#sliding.second = this.#rolling.first = this.#rolling.second = undefined;
    this.#spinning = undefined;
    this.#slipping = this.#switching = this.#reversed = false;
    this.release();
    return this;
  }

  #readOmega(): void {
    const { a, b } = this.surfaces;
    for (let k = 0; k < 3; k++) {
      this.#omega[k] = a.multibody.kinematics.velocity[6 * a.node + k];
      if (b.moves) this.#omega[k] -= b.multibody.kinematics.velocity[6 * b.node + k];
    }
  }

  get restSpeed(): number {
    const { bounciness, fall } = this.surfaces;
    return bounciness === 0 ? CREEP : Math.max(SLOW, Math.abs(dot(fall, this.normal)));
  }

  override bounciness(closing: number): number {
    const { bounciness } = this.surfaces;
    return bounciness * closing > this.restSpeed ? bounciness : 0;
  }

  override get turned(): boolean {
    return this.predecessor instanceof Contact && dot(this.normal, this.predecessor.normal) < 1 - 1e-9;
  }

  override get maxPenetration(): number {
    return this.surfaces.maxPenetration;
  }

  /** Whether it has given an impulse in this step. */
  get pushed(): boolean {
    return this.impulse[0] !== 0 || this.impulse[1] !== 0 || this.impulse[2] !== 0;
  }

  inherit(from: Constraint): void {
    if (!(from instanceof Contact)) return;
    const { normal } = this;
    const grip = from.#grip;
    const along = grip[0] * normal[0] + grip[1] * normal[1] + grip[2] * normal[2];
    for (let k = 0; k < 3; k++) {
      this.#grip[k] = grip[k] - along * normal[k];
      this.#couple[k] = from.#couple[k];
    }
    this.load = from.load;
    this.steady = from.steady;
    this.#trend.copy(from.#trend);
    this.#slipping = from.#slipping;
  }

  /** Takes on another's load beside its own. */
  absorb(from: Contact): void {
    this.load += from.load;
    for (let k = 0; k < 3; k++) {
      this.#grip[k] += from.#grip[k];
      this.#couple[k] += from.#couple[k];
    }
    this.#trend.restart(ZERO);
  }

  /** Adds to this step's impulses those of the contact that it continues. */
  carry(from: Contact): void {
    for (let k = 0; k < 3; k++) {
      this.impulse[k] += from.impulse[k];
      this.angularImpulse[k] += from.angularImpulse[k];
    }
  }

  release(): void {
    this.load = 0;
    for (let k = 0; k < 3; k++) this.#grip[k] = this.#couple[k] = 0;
    this.#trend.restart(ZERO);
  }

  /** Its force, as expected `ahead` [s] from now. It holds until the next call on any contact. */
  #force(ahead: number): Vec3 {
    const { expected } = this.#trend;
    for (let k = 0; k < 3; k++) force[k] = this.#grip[k] + this.normal[k] * this.load + expected[k] * ahead;
    return force;
  }

  override remember(span: number, trust: number): void {
    if (trust < 1 || this.load === 0) this.#trend.restart(this.#force(0));
    else this.#trend.extend(this.#force(0), span);
  }

  override retry(solved: Constraint): void {
    this.inherit(solved);
    for (let k = 0; k < 3; k++) this.#trend.expected[k] = 0;
  }

  hold(span: number): void {
    const { a, b } = this.surfaces;
    const ramp = this.#trend.ramped ? this.#trend.ramp : undefined;
    const held = this.#force(span);
    this.#onA.hold(a, 1, this.point, held, this.#couple, ramp);
    if (b.moves) this.#onB.hold(b, -1, this.point, held, this.#couple, ramp);
  }

  addHeld(weight: number, out: Float64Array): void {
    const { a, b } = this.surfaces;
    this.#onA.project(a, weight, out);
    if (b.moves) this.#onB.project(b, weight, out);
  }

  addLoad(weight: number, ahead: number, out: Float64Array): void {
    const { a, b } = this.surfaces;
    const { point } = this;
    const load = this.#force(ahead);
    a.multibody.kinematics.project(a.node, point, load, this.#couple, weight, out, a.multibody.offset);
    if (b.moves)
      b.multibody.kinematics.project(b.node, point, load, this.#couple, -weight, out, b.multibody.offset);
  }

  /** A row whose unit impulse is this force and couple. */
  #addRow(rows: Rows, push: Vec3, couple: Vec3): Row {
    const { a, b } = this.surfaces;
    const { point } = this;
    const row = rows.open(a.multibody, b.moves ? b.multibody : undefined);
    const { data } = rows;
    if (!b.moves) row.node = a.node;
    row.point = point;
    row.force = push;
    row.couple = couple;
    a.multibody.kinematics.project(a.node, point, push, couple, 1, data, rows.columns(row, a.multibody));
    if (b.moves)
      b.multibody.kinematics.project(b.node, point, push, couple, -1, data, rows.columns(row, b.multibody));
    return row;
  }

  addRows(rows: Rows, span: number, withFriction: boolean): Row {
    const { surfaces } = this;
    const row = this.#addRow(rows, this.normal, ZERO);
    row.impulse = span * this.load;
    row.shares = surfaces.pressed;
    this.row = row;
    this.#sliding.first = this.#sliding.second = this.#rolling.first = this.#rolling.second = undefined;
    this.#spinning = undefined;
    if (!withFriction) return row;
    this.#findTangents();
    if (surfaces.staticFriction > 0) this.#addDisc(rows, span, this.#sliding);
    if (surfaces.rollingFriction > 0) this.#addDisc(rows, span, this.#rolling);
    if (surfaces.spinningFriction > 0) {
      this.#spinning = this.#addFriction(rows, span, this.normal, true);
      this.#spinning.coefficient = surfaces.spinningFriction;
    }
    return row;
  }

  /** The first is the x axis, or else the y axis, less its part along the normal. */
  #findTangents(): void {
    const { normal: n } = this;
    const u = this.#u;
    const axis = Math.abs(n[0]) < 0.9 ? 0 : 1;
    const length = Math.sqrt(1 - n[axis] * n[axis]);
    for (let k = 0; k < 3; k++) u[k] = ((k === axis ? 1 : 0) - n[axis] * n[k]) / length;
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) this.#v[k] = n[i] * u[j] - n[j] * u[i];
  }

  #addDisc(rows: Rows, span: number, disc: FrictionDisc): void {
    const { friction, staticFriction, rollingFriction } = this.surfaces;
    const turning = disc === this.#rolling;
    const sticks = staticFriction > friction && (this.#reversed || !this.#start.#slips());
    disc.first = this.#addFriction(rows, span, this.#u, turning);
    disc.second = this.#addFriction(rows, span, this.#v, turning);
    disc.first.paired = true;
    disc.first.coefficient = disc.second.coefficient = turning
      ? rollingFriction
      : sticks
        ? staticFriction
        : friction;
  }

  #addFriction(rows: Rows, span: number, direction: Vec3, turning: boolean): Row {
    const row = this.#addRow(rows, turning ? ZERO : direction, turning ? direction : ZERO);
    const load = turning ? this.#couple : this.#grip;
    row.impulse = span * (load[0] * direction[0] + load[1] * direction[1] + load[2] * direction[2]);
    row.normal = this.row;
    return row;
  }

  /** Itself as the substep began, as far as that is known. */
  get #start(): Contact {
    return this.predecessor instanceof Contact ? this.predecessor : this;
  }

  #slips(): boolean {
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (this.#velocity[k] - this.speed * this.normal[k]) ** 2;
    return this.#slipping || squared > SLOW * SLOW;
  }

  override review(rows: Rows): boolean {
    const sliding = this.#sliding;
    if (this.surfaces.staticFriction === this.surfaces.friction || sliding.first === undefined) return false;
    const start = this.#start;
    sliding.read(rows);
    const slipped = start.#slips();
    const slips = sliding.slipU ** 2 + sliding.slipV ** 2 > STUCK * STUCK;
    if (slipped && slips && !this.#reversed) {
      const onward =
        sliding.slipU * dot(this.#u, start.#velocity) + sliding.slipV * dot(this.#v, start.#velocity);
      this.#reversed = onward < 0;
      if (this.#reversed) return true;
    }
    this.#switching = this.row !== undefined && this.row.impulse > 0 && (slips !== slipped || this.#reversed);
    this.#slipping = slips;
    return false;
  }

  override get switching(): boolean {
    return this.#switching;
  }

  override dissipation(rows: Rows, span: number): number {
    const { row } = this;
    // Where the point has jumped, as round a rim that slaps down, how the old one moved says nothing of this one.
    const start = this.#hasJumped(span) ? this : this.#start;
    const spinning = this.#spinning;
    if (row === undefined || row.impulse === 0) return 0;
    let twice = row.impulse * (start.speed + row.target);
    for (let turning = 0; turning < 2; turning++) {
      const disc = turning === 0 ? this.#sliding : this.#rolling;
      if (disc.first === undefined) continue;
      const before = turning === 0 ? start.#velocity : start.#omega;
      disc.read(rows);
      twice += disc.impulseU * disc.slipU + disc.impulseV * disc.slipV;
      for (let k = 0; k < 3; k++)
        twice += (disc.impulseU * this.#u[k] + disc.impulseV * this.#v[k]) * before[k];
    }
    if (spinning !== undefined)
      twice += spinning.impulse * (dot(this.normal, start.#omega) + rows.speed(spinning, rows.rates));
    return -twice / 2;
  }

  /** Whether it is further from where it was, `span` [s] ago, than twice what the colliders' motion explains. */
  #hasJumped(span: number): boolean {
    const { a, b } = this.surfaces;
    const start = this.#start;
    let squared = 0;
    let explained = span * (a.sweep + b.sweep + SLOW);
    for (let k = 0; k < 3; k++) {
      squared += (this.point[k] - start.point[k]) ** 2;
      explained += Math.abs(this.#center[k] - start.#center[k]);
      explained += span * (Math.abs(start.#velocity[k]) + Math.abs(b.velocity[k]));
    }
    return squared > 4 * explained * explained;
  }

  /** Writes the friction's impulse to `force`, and its angular impulse to `other`. */
  #readFriction(): void {
    const sliding = this.#sliding;
    const rolling = this.#rolling;
    const spin = this.#spinning === undefined ? 0 : this.#spinning.impulse;
    sliding.readImpulse();
    rolling.readImpulse();
    for (let k = 0; k < 3; k++) {
      force[k] = sliding.impulseU * this.#u[k] + sliding.impulseV * this.#v[k];
      other[k] = rolling.impulseU * this.#u[k] + rolling.impulseV * this.#v[k] + spin * this.normal[k];
    }
  }

  override takeLoad(span: number, trust: number): void {
    super.takeLoad(span, trust);
    this.#readFriction();
    for (let k = 0; k < 3; k++) {
      this.#grip[k] += trust * (force[k] / span - this.#grip[k]);
      this.#couple[k] += trust * (other[k] / span - this.#couple[k]);
    }
  }

  override tally(): void {
    const push = this.row === undefined ? 0 : this.row.impulse;
    this.#readFriction();
    for (let k = 0; k < 3; k++) {
      this.impulse[k] += force[k] + push * this.normal[k];
      this.angularImpulse[k] += other[k];
    }
  }
}
