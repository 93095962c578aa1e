/** A spring and damper between two points. Its stretch stores energy and its damper dissipates it, so it does no work of its own. */
import { Law, type LawFormula } from '../coupling/law.js';
import { FORCE, POSITION, type Site, VELOCITY } from '../coupling/site.js';
import { type Attachment, PRESENT } from '../dynamics/attachment.js';
import {
  divide,
  dot,
  ifGreater,
  minus,
  negate,
  plus,
  root,
  scaled,
  sum,
  times,
} from '../dynamics/codegen/expression.js';
import { DISSIPATED } from '../dynamics/ode-system.js';

interface Design {
  /** At rest [m]. */
  readonly length: number;
  /** [N/m] and [N·s/m] */
  readonly stiffness: number;
  readonly damping: number;
}

/** The unit vector from the first end to the second, their distance, and its rate. */
const [LENGTH, RATE] = [3, 4];
const line = new Float64Array(5);

function measure(sites: readonly Site[]): void {
  const a = sites[0].values;
  const b = sites[1].values;
  for (let k = 0; k < 3; k++) line[k] = b[POSITION + k] - a[POSITION + k];
  line[LENGTH] = Math.sqrt(line[0] * line[0] + line[1] * line[1] + line[2] * line[2]);
  line[RATE] = 0;
  const inverse = line[LENGTH] > 0 ? 1 / line[LENGTH] : 0;
  for (let k = 0; k < 3; k++) {
    line[k] *= inverse;
    line[RATE] += line[k] * (b[VELOCITY + k] - a[VELOCITY + k]);
  }
}

export class Spring extends Law {
  readonly #design: Design;

  constructor(id: number, ends: readonly [Attachment, Attachment], design: Design) {
    super(
      id,
      ends.map(({ part, local }) => ({ part, point: local.position })),
    );
    this.#design = design;
  }

  exert(sites: readonly Site[]): void {
    const { length, stiffness, damping } = this.#design;
    measure(sites);
    const tension = stiffness * (line[LENGTH] - length) + damping * line[RATE];
    sites[0].add(FORCE, tension * line[0], tension * line[1], tension * line[2]);
    sites[1].add(FORCE, -tension * line[0], -tension * line[1], -tension * line[2]);
  }

  override get formula(): LawFormula {
    const design = this.#design;
    return {
      key: 'spring',
      numbers: [design.length, design.stiffness, design.damping],
      exert([a, b], [length, stiffness, damping]) {
        const way = sum(b.position, a.position.map(negate));
        const distance = root(dot(way, way));
        const along = scaled(way, ifGreater(distance, 0, divide(1, distance)));
        const rate = dot(along, sum(b.velocity, a.velocity.map(negate)));
        const force = scaled(along, plus(times(stiffness, minus(distance, length)), times(damping, rate)));
        a.push(force);
        b.push(force.map(negate));
        return [0, times(damping, times(rate, rate))];
      },
    };
  }

  override account(sites: readonly Site[], power: Float64Array): void {
    const { damping } = this.#design;
    if (damping === 0) return;
    measure(sites);
    power[DISSIPATED] += damping * line[RATE] * line[RATE];
  }

  override potential(): number {
    measure(this.sitesIn(PRESENT));
    return 0.5 * this.#design.stiffness * (line[LENGTH] - this.#design.length) ** 2;
  }
}
