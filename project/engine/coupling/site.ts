/** A point that force laws read and push, in plain numbers, so that evaluating a law allocates nothing. */
import { fromLocal } from '../../math/frame.js';
import { type Vec3, ZERO } from '../../math/vector.js';
import type { LinkLoad, Part, View } from '../dynamics/attachment.js';
import type { Kinematics } from '../dynamics/kinematics.js';

/** A point of a link, or of the world. */
export interface Anchor {
  readonly part: Part | undefined;
  /** In the frame of the link's node, or in the world. Default: the link's centre of mass, wherever `setDynamics` puts that. */
  readonly point?: Vec3;
  /** Whether it takes one of the pair of loads that a joint's own effort makes. */
  readonly inJoint?: boolean;
}

const centers = new WeakMap<Part, Anchor>();

/** A link's centre of mass. All the laws that act there share it. */
export function centerOf(part: Part): Anchor {
  const anchor = centers.get(part) ?? { part };
  centers.set(part, anchor);
  return anchor;
}

// Where each vector starts in a site's `values`. All but the last are in world axes.
/** First comes its node's motion: the rotation, row by row, the origin, the angular velocity and the origin's velocity. */
export const ORIGIN = 9;
export const OMEGA = 12;
export const ORIGIN_VELOCITY = 15;
export const NODE_MOTION = 18;
export const POSITION = 18;
export const VELOCITY = 21;
export const FORCE = 24;
export const COUPLE = 27;
/** From its node's origin. */
const LEVER = 30;
/** In its node's frame. */
export const LOCAL = 33;
/** Its zeros are doubles from the first. */
const BLANK = Array.from({ length: LOCAL + 3 }, () => 0.5).fill(0);
const NO_STATE: Float64Array = new Float64Array(0);

export class Site {
  readonly anchor: Anchor;
  /** Whether its multibody can. */
  readonly moves: boolean;
  /** A plain array is far quicker to make than a typed one of this length. */
  readonly values: number[] = BLANK.slice();
  /** The positions and velocities of its multibody that it follows. */
  state: Float64Array = NO_STATE;
  /** How many laws act on it. */
  lawCount = 0;
  /** What one of those has read from the state last looked at, and left for the others. */
  reading: unknown = undefined;
  #links: unknown;

  constructor(anchor: Anchor) {
    this.anchor = anchor;
    this.moves = anchor.part !== undefined && anchor.part.multibody.tree.dofCount > 0;
    this.add(anchor.part ? LOCAL : POSITION, ...(anchor.point ?? ZERO));
  }

  /** Catches up with its link's centre of mass, if that is where it is. */
  locate(): void {
    const { part, point } = this.anchor;
    if (part === undefined || point !== undefined || part.multibody.links === this.#links) return;
    const { multibody, link } = part;
    this.#links = multibody.links;
    const center = fromLocal(multibody.tree.links[link].frame, multibody.links[link].inertial.center);
    for (let k = 0; k < 3; k++) this.values[LOCAL + k] = center[k];
  }

  /** Takes up its place and its motion in `view`, with no load on it. */
  look(view: View): void {
    const { part } = this.anchor;
    this.locate();
    if (part === undefined) this.unload();
    else this.follow(view(part.multibody), part.node);
  }

  /** The same from some kinematics, once it has been located. */
  follow({ pose: r, velocity: v, base, y }: Kinematics, node: number): void {
    const { values: s } = this;
    const p = 12 * node;
    const i = 6 * node;
    this.state = y;
    for (let k = 0; k < 9; k++) s[k] = r[p + k];
    for (let k = 0; k < 3; k++) {
      s[ORIGIN + k] = base[k] + r[p + 9 + k];
      s[OMEGA + k] = v[i + k];
    }
    s[ORIGIN_VELOCITY] = base[3] + v[i + 3] + v[i + 1] * r[p + 11] - v[i + 2] * r[p + 10];
    s[ORIGIN_VELOCITY + 1] = base[4] + v[i + 4] + v[i + 2] * r[p + 9] - v[i] * r[p + 11];
    s[ORIGIN_VELOCITY + 2] = base[5] + v[i + 5] + v[i] * r[p + 10] - v[i + 1] * r[p + 9];
    this.followNode();
  }

  /** The same from its node's motion, which has been written to `values`. */
  followNode(): void {
    const { values: s } = this;
    const x = s[0] * s[LOCAL] + s[1] * s[LOCAL + 1] + s[2] * s[LOCAL + 2];
    const y = s[3] * s[LOCAL] + s[4] * s[LOCAL + 1] + s[5] * s[LOCAL + 2];
    const z = s[6] * s[LOCAL] + s[7] * s[LOCAL + 1] + s[8] * s[LOCAL + 2];
    s[LEVER] = x;
    s[LEVER + 1] = y;
    s[LEVER + 2] = z;
    s[POSITION] = s[ORIGIN] + x;
    s[POSITION + 1] = s[ORIGIN + 1] + y;
    s[POSITION + 2] = s[ORIGIN + 2] + z;
    s[VELOCITY] = s[ORIGIN_VELOCITY] + s[OMEGA + 1] * z - s[OMEGA + 2] * y;
    s[VELOCITY + 1] = s[ORIGIN_VELOCITY + 1] + s[OMEGA + 2] * x - s[OMEGA] * z;
    s[VELOCITY + 2] = s[ORIGIN_VELOCITY + 2] + s[OMEGA] * y - s[OMEGA + 1] * x;
    this.unload();
  }

  /** Forgets what the laws have read and exerted. */
  unload(): void {
    const { values: s } = this;
    this.reading = undefined;
    s[FORCE] = s[FORCE + 1] = s[FORCE + 2] = s[COUPLE] = s[COUPLE + 1] = s[COUPLE + 2] = 0;
  }

  /** Adds to one of its vectors, such as its FORCE. */
  add(at: number, x: number, y: number, z: number): void {
    const { values: s } = this;
    s[at] += x;
    s[at + 1] += y;
    s[at + 2] += z;
  }

  /** Adds the power of its load so far [W] to `out[at]`. */
  addPower(out: Float64Array, at: number): void {
    const { values: s } = this;
    out[at] +=
      s[FORCE] * s[VELOCITY] +
      s[FORCE + 1] * s[VELOCITY + 1] +
      s[FORCE + 2] * s[VELOCITY + 2] +
      (s[COUPLE] * s[OMEGA] + s[COUPLE + 1] * s[OMEGA + 1] + s[COUPLE + 2] * s[OMEGA + 2]);
  }

  /** Adds its load, as a moment about its node's origin and then a force, from `out[at]` on. */
  addTo(out: Float64Array, at: number): void {
    const { values: s } = this;
    out[at] += s[COUPLE] + s[LEVER + 1] * s[FORCE + 2] - s[LEVER + 2] * s[FORCE + 1];
    out[at + 1] += s[COUPLE + 1] + s[LEVER + 2] * s[FORCE] - s[LEVER] * s[FORCE + 2];
    out[at + 2] += s[COUPLE + 2] + s[LEVER] * s[FORCE + 1] - s[LEVER + 1] * s[FORCE];
    out[at + 3] += s[FORCE];
    out[at + 4] += s[FORCE + 1];
    out[at + 5] += s[FORCE + 2];
  }

  /** Its load, unless it stands in the world. */
  get load(): LinkLoad | undefined {
    const { values: s } = this;
    const { part, inJoint } = this.anchor;
    const vector = (at: number): Vec3 => [s[at], s[at + 1], s[at + 2]];
    return part && { part, point: vector(POSITION), force: vector(FORCE), couple: vector(COUPLE), inJoint };
  }
}
