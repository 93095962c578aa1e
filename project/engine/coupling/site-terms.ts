/** A Site as expressions, for compiled code, and the generalised force of the loads on a tree's sites. */
import type { TreeExpressions } from '../dynamics/codegen/derivative.js';
import {
  type Axes,
  cross,
  rotate,
  rotateInverse,
  sum,
  type Term,
  type Triple,
} from '../dynamics/codegen/expression.js';
import { AXES, forceInParent, NONE, NOTHING, type Spatial } from '../dynamics/codegen/spatial.js';

export class SiteTerms {
  /** In the world. */
  readonly position: Triple;
  readonly velocity: Triple;
  readonly omega: Triple;
  /** Its node's, as a Site lays it out. */
  readonly motion: readonly Term[];
  readonly node: number;
  readonly #axes: Axes;
  readonly #local: Triple;
  #force = NONE;
  #couple = NONE;

  /** It is at `local` in the frame of a tree's `node`, or with no tree in the world. */
  constructor(local: Triple, tree: TreeExpressions | undefined, node: number) {
    const { axes = AXES, origin = NONE, velocity = NOTHING } = tree?.moving[node] ?? {};
    const [omega, speed] = [velocity.slice(0, 3), velocity.slice(3)];
    const inWorld = (relative: Triple): Triple => sum(tree?.baseVelocity ?? NONE, rotate(axes, relative));
    this.position = sum(origin, rotate(axes, local));
    this.velocity = inWorld(sum(speed, cross(omega, local)));
    this.omega = rotate(axes, omega);
    const rotation = [0, 1, 2].flatMap((row) => axes.map((axis) => axis[row]));
    this.motion = [...rotation, ...origin, ...this.omega, ...inWorld(speed)];
    this.node = node;
    this.#axes = axes;
    this.#local = local;
  }

  /** Adds a load, in world axes. */
  push(force: Triple, couple: Triple = NONE): void {
    this.#force = sum(this.#force, force);
    this.#couple = sum(this.#couple, couple);
  }

  /** Its load, as a spatial force in its node's frame. */
  get load(): Spatial {
    const force = rotateInverse(this.#axes, this.#force);
    return [...sum(rotateInverse(this.#axes, this.#couple), cross(this.#local, force)), ...force];
  }
}

/** The loads are handed down in the nodes' own frames, so a body that is far away loses no precision. */
export function generalizedForce(
  parent: readonly number[],
  { nodes }: TreeExpressions,
  sites: readonly SiteTerms[],
): Term[] {
  const loads = nodes.map(() => NOTHING);
  for (const { node, load } of sites) loads[node] = sum(loads[node], load);
  for (let node = nodes.length - 1; node > 0; node--)
    loads[parent[node]] = sum(loads[parent[node]], forceInParent(nodes[node].placement, loads[node]));
  return nodes.flatMap(({ freedoms }, node) => freedoms.map(({ axis }) => loads[node][axis]));
}
