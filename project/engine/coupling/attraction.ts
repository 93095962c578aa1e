/** The pull strength / r² between pairs of points. A system's attractions are merged, so that a pair costs only its arithmetic. */
import {
  divide,
  dot,
  ifGreater,
  negate,
  plus,
  root,
  scaled,
  sum,
  type Term,
  times,
} from '../dynamics/codegen/expression.js';
import { Law, type LawFormula } from './law.js';
import { type Anchor, FORCE, POSITION, type Site } from './site.js';

/** Each site's position and then its force. */
let points = new Float64Array(12);

export class Attraction extends Law {
  /** For each pair, the index of its two anchors, and its strength [N·m²]. */
  readonly #pairs: Int32Array;
  readonly #strengths: Float64Array;

  constructor(
    id: number,
    anchors: readonly Anchor[],
    pairs: readonly number[],
    strengths: readonly number[],
  ) {
    super(id, anchors);
    this.#pairs = Int32Array.from(pairs);
    this.#strengths = Float64Array.from(strengths);
  }

  /** The same laws, with one attraction in place of all. */
  static merge(laws: readonly Law[]): readonly Law[] {
    const attractions = laws.filter((law) => law instanceof Attraction);
    if (attractions.length < 2) return laws;
    const indices = new Map<Anchor, number>();
    const [pairs, strengths]: number[][] = [[], []];
    for (const law of attractions) {
      for (const anchor of law.anchors) if (!indices.has(anchor)) indices.set(anchor, indices.size);
      for (let i = 0; i < law.#pairs.length; i++)
        pairs.push(indices.get(law.anchors[law.#pairs[i]]) as number);
      for (let i = 0; i < law.#strengths.length; i++) strengths.push(law.#strengths[i]);
    }
    const merged = new Attraction(attractions[0].id, [...indices.keys()], pairs, strengths);
    return [merged, ...laws.filter((law) => !(law instanceof Attraction))];
  }

  override get formula(): LawFormula {
    const pairs = this.#pairs;
    return {
      key: `attraction ${pairs}`,
      numbers: Array.from(this.#strengths),
      exert(sites, strengths) {
        let work: Term = 0;
        for (const [pair, strength] of strengths.entries()) {
          const [a, b] = [sites[pairs[2 * pair]], sites[pairs[2 * pair + 1]]];
          const way = sum(b.position, a.position.map(negate));
          const square = dot(way, way);
          const force = scaled(way, ifGreater(square, 0, divide(strength, times(square, root(square)))));
          a.push(force);
          b.push(force.map(negate));
          work = plus(work, dot(force, sum(a.velocity, b.velocity.map(negate))));
        }
        return [work, 0];
      },
    };
  }

  exert(sites: readonly Site[]): void {
    if (points.length < 6 * sites.length) points = new Float64Array(6 * sites.length);
    const p = points;
    for (let n = 0; n < sites.length; n++) {
      const { values } = sites[n];
      for (let k = 0; k < 3; k++) {
        p[6 * n + k] = values[POSITION + k];
        p[6 * n + 3 + k] = 0;
      }
    }
    pull(p, this.#pairs, this.#strengths);
    for (let n = 0; n < sites.length; n++) sites[n].add(FORCE, p[6 * n + 3], p[6 * n + 4], p[6 * n + 5]);
  }
}

function pull(p: Float64Array, pairs: Int32Array, strengths: Float64Array): void {
  // Pairs that follow each other mostly share their first point, which is then read and written once.
  for (let pair = 0; pair < strengths.length; ) {
    const first = pairs[2 * pair];
    const a = 6 * first;
    const ax = p[a];
    const ay = p[a + 1];
    const az = p[a + 2];
    let fx = 0;
    let fy = 0;
    let fz = 0;
    for (; pair < strengths.length && pairs[2 * pair] === first; pair++) {
      const b = 6 * pairs[2 * pair + 1];
      const x = p[b] - ax;
      const y = p[b + 1] - ay;
      const z = p[b + 2] - az;
      const square = x * x + y * y + z * z;
      if (square === 0) continue;
      const size = strengths[pair] / (square * Math.sqrt(square));
      fx += size * x;
      fy += size * y;
      fz += size * z;
      p[b + 3] -= size * x;
      p[b + 4] -= size * y;
      p[b + 5] -= size * z;
    }
    p[a + 3] += fx;
    p[a + 4] += fy;
    p[a + 5] += fz;
  }
}
