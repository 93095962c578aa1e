/**
 * Finds the pairs of colliders that can meet within a step, from their bounding boxes.
 * Bounding boxes are as in Ericson (2005), Real-Time Collision Detection, §4.2.
 */
import { Refill } from '../../math/reusable.js';
import { newVector, type Vec3 } from '../../math/vector.js';
import type { Collider } from './collider.js';
import { SweepAndPrune } from './sweep-and-prune.js';

/** Added to every box [m]. */
const PADDING = 1e-3;
/** As a share of a collider's thickness. */
const UNSEEN = 0.2;

const middle = newVector();

/** Brings the collider's box up to date and gives its middle, until the next call. A pile is mostly balls, which take a shortcut. */
function centerOf(collider: Collider): Vec3 {
  if (!collider.centered) {
    collider.update();
    return collider.center;
  }
  for (let k = 0; k < 3; k++) middle[k] = collider.multibody.state[k];
  return middle;
}

export class BroadPhase {
  readonly colliders: readonly Collider[];
  /** Six numbers a collider: the low corner, then the high one, of the space that it may visit. */
  readonly #boxes: Float64Array;
  readonly #sweep: SweepAndPrune;
  readonly #pairs = new Refill<Collider>();

  constructor(colliders: readonly Collider[]) {
    this.colliders = colliders;
    this.#sweep = new SweepAndPrune(colliders.length);
    this.#boxes = this.#sweep.boxes;
  }

  /** Sets each box to where its collider can get in `dt` [s], in any direction, with gravity `g` [m/s²]. */
  predict(dt: number, g: number): void {
    for (let index = 0; index < this.colliders.length; index++) {
      const collider = this.colliders[index];
      const center = centerOf(collider);
      const { half, multibody } = collider;
      let squared = 0;
      for (let k = 0, v = multibody.tree.positionCount + 3; k < 3; k++)
        squared += (collider.centered ? multibody.state[v + k] : collider.velocity[k]) ** 2;
      const travel = collider.moves
        ? PADDING + dt * (1.2 * (Math.sqrt(squared) + collider.sweep) + g * dt)
        : 0;
      for (let k = 0; k < 3; k++) {
        this.#boxes[6 * index + k] = center[k] - half[k] - travel;
        this.#boxes[6 * index + 3 + k] = center[k] + half[k] + travel;
      }
    }
  }

  /**
   * Grows the box of each collider that has left it, as one that was struck may. Says whether any had. One in a pile
   * may go a little further unseen, since the next step mends that.
   */
  widen(inPile: (collider: Collider) => boolean): boolean {
    const boxes = this.#boxes;
    let escaped = false;
    for (let index = 0; index < this.colliders.length; index++) {
      const collider = this.colliders[index];
      if (!collider.moves) continue;
      const center = centerOf(collider);
      const { half } = collider;
      const at = 6 * index;
      let beyond = 0;
      for (let k = 0; k < 3; k++) {
        beyond = Math.max(
          beyond,
          boxes[at + k] - center[k] + half[k],
          center[k] + half[k] - boxes[at + 3 + k],
        );
      }
      if (beyond <= 0 || (beyond < UNSEEN * collider.thickness && inPile(collider))) continue;
      escaped = true;
      for (let k = 0; k < 6; k++) boxes[at + k] += (k < 3 ? -1.5 : 1.5) * beyond;
    }
    return escaped;
  }

  /** The pairs whose boxes overlap and that may collide, flattened. Their order depends on earlier calls, and the next overwrites them. */
  pairs(): readonly Collider[] {
    this.#pairs.begin();
    this.#sweep.forEachPair(this.#consider);
    return this.#pairs.end();
  }

  readonly #consider = (i: number, j: number): void => {
    const first = this.colliders[i];
    const second = this.colliders[j];
    if (!first.moves && !second.moves) return;
    if (first.multibody === second.multibody && !first.partners.has(second)) return;
    // A plane's box has no bounds, so it always comes first.
    if (!first.moves && first.shape.kind === 'plane' && this.#isAbove(6 * j, first)) return;
    this.#pairs.push(first);
    this.#pairs.push(second);
  };

  #isAbove(at: number, { frame: { rotation, position } }: Collider): boolean {
    let lowest = 0;
    for (let k = 0; k < 3; k++) {
      const normal = rotation[3 * k + 2];
      lowest += normal * (this.#boxes[at + (normal > 0 ? k : 3 + k)] - position[k]);
    }
    return lowest > 0;
  }
}
