/** The force −(b + c·|v|)·v on a point whose velocity through the air is v. */
import type { Vec3 } from '../../math/vector.js';
import { dot, negate, plus, root, scaled, sum, times } from '../dynamics/codegen/expression.js';
import { DISSIPATED, WORK } from '../dynamics/ode-system.js';
import { Law, type LawFormula } from './law.js';
import { type Anchor, FORCE, type Site, VELOCITY } from './site.js';

const airspeed = new Float64Array(3);

export class Drag extends Law {
  readonly #linear: number;
  readonly #quadratic: number;
  readonly #wind: Float64Array;

  /** b [N·s/m], c [N·s²/m²], and the air's own velocity [m/s]. */
  constructor(id: number, anchor: Anchor, linear: number, quadratic: number, wind: Vec3) {
    super(id, [anchor]);
    this.#linear = linear;
    this.#quadratic = quadratic;
    this.#wind = Float64Array.from(wind);
  }

  /** Writes `airspeed`, and returns b + c·|v|. */
  #resistance({ values }: Site): number {
    const v = airspeed;
    for (let k = 0; k < 3; k++) v[k] = values[VELOCITY + k] - this.#wind[k];
    return this.#linear + this.#quadratic * Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  }

  exert(sites: readonly Site[]): void {
    const b = this.#resistance(sites[0]);
    sites[0].add(FORCE, -b * airspeed[0], -b * airspeed[1], -b * airspeed[2]);
  }

  override get formula(): LawFormula {
    return {
      key: 'drag',
      numbers: [this.#linear, this.#quadratic, ...this.#wind],
      exert([site], [linear, quadratic, ...wind]) {
        const v = sum(site.velocity, wind.map(negate));
        const force = scaled(v, negate(plus(linear, times(quadratic, root(dot(v, v))))));
        site.push(force);
        return [dot(force, wind), negate(dot(force, v))];
      },
    };
  }

  override account(sites: readonly Site[], power: Float64Array): void {
    const b = this.#resistance(sites[0]);
    for (let k = 0; k < 3; k++) {
      power[WORK] -= b * airspeed[k] * this.#wind[k];
      power[DISSIPATED] += b * airspeed[k] * airspeed[k];
    }
  }
}
