/** What all the contacts of two colliders share: their friction and bounce, combined. */
import { newVector, norm, type Vec3 } from '../../math/vector.js';
import type { Collider } from '../collision/collider.js';
import { type LinkProperties, staticFrictionOf } from '../dynamics/properties.js';
import { CREEP } from './constraint.js';

/** The coefficients of two links together. */
export class Coefficients {
  friction = 0.5;
  staticFriction = 0.5;
  rollingFriction = 0.5;
  spinningFriction = 0.5;
  resistsTurning = false;
  bounciness = 0.5;

  combine(a: LinkProperties, b: LinkProperties): void {
    this.friction = Math.min(a.friction, b.friction);
    this.staticFriction = Math.min(staticFrictionOf(a), staticFrictionOf(b));
    // A floor has no resistance to rolling of its own to offer as the lower one, so these take the higher.
    this.rollingFriction = Math.max(a.rollingFriction, b.rollingFriction);
    this.spinningFriction = Math.max(a.spinningFriction, b.spinningFriction);
    this.resistsTurning = this.rollingFriction + this.spinningFriction > 0;
    this.bounciness = Math.max(a.bounciness, b.bounciness);
  }
}

/** The coefficients and `fall` are current after `update`. */
export class Surfaces extends Coefficients {
  /** `a` always moves. */
  readonly a: Collider;
  readonly b: Collider;
  readonly maxPenetration: number;
  /** Along gravity, the speed of the smallest bounce that counts: one that lasts a step [m/s]. */
  readonly fall = newVector();
  /** Whether any of their contacts is loaded. */
  pressed = false;
  readonly #dt: number;
  #ofA: LinkProperties | undefined = undefined;
  #ofB: LinkProperties | undefined = undefined;
  #gravity: Vec3 | undefined = undefined;

  constructor(a: Collider, b: Collider, dt: number) {
    super();
    this.a = a;
    this.b = b;
    this.#dt = dt;
    this.maxPenetration = 0.5 * Math.min(a.thickness + b.thickness, a.size, b.size);
  }

  update(): void {
    const { gravity } = this.a.multibody.equations;
    const a = this.a.surface;
    const b = this.b.surface;
    if (a === this.#ofA && b === this.#ofB && gravity === this.#gravity) return;
    this.#ofA = a;
    this.#ofB = b;
    this.#gravity = gravity;
    this.combine(a, b);
    const g = norm(gravity);
    for (let k = 0; k < 3; k++)
      this.fall[k] = g > 0 ? (gravity[k] / g) * Math.max(CREEP, (g * this.#dt) / 2) : 0;
  }
}
