/** Two colliders that may meet in this step, and the contacts between them from one instant to the next. */

import type { Arena, Refill } from '../../math/reusable.js';
import { distance, dot } from '../../math/vector.js';
import type { Collider } from '../collision/collider.js';
import { ContactPoints } from '../collision/contact-point.js';
import { searchContacts } from '../collision/contact-search.js';
import type { RapierQueries } from '../collision/rapier-queries.js';
import { type Constraint, type ConstraintSource, HOLD } from './constraint.js';
import { Contact } from './contact.js';
import { Surfaces } from './surfaces.js';

/** Contacts are tracked from this far apart [m], plus the distance that a step can close. */
export const MARGIN = 1e-3;
/** A shape with corners turns at most this far in a substep [rad]. */
const MAX_TURN = 0.3;
/** The least cosine between the normals of a contact and of the one that continues it. */
const ALIKE = 0.8;

const touches = new ContactPoints();

const isClosedOrFar = ({ closed, gap }: Constraint): boolean => closed || gap > MARGIN / 2;

/** The later collider comes first unless it is fixed, whichever way round they were found. */
export const isInOrder = (a: Collider, b: Collider): boolean => a.moves && !(b.moves && b.id > a.id);

export const inOrder = (first: Collider, second: Collider): [Collider, Collider] =>
  isInOrder(first, second) ? [first, second] : [second, first];

/** One number for two ids, in their order. */
export const pairKey = (first: number, second: number): number => first * 2 ** 26 + second;

export class ContactPair extends Surfaces implements ConstraintSource {
  readonly key: number;
  pace = 0.5;
  longestSubstep = Infinity;
  /** Whether it has looked for contacts in this step. */
  #searched = false;
  readonly #dt: number;
  readonly #rapierQueries: RapierQueries;

  /** The two must be in order. */
  constructor(a: Collider, b: Collider, dt: number, rapierQueries: RapierQueries) {
    super(a, b, dt);
    this.key = pairKey(a.id, b.id);
    this.#dt = dt;
    this.#rapierQueries = rapierQueries;
  }

  begin(): void {
    this.update();
    this.#searched = false;
  }

  /** Brings the colliders, and what follows from their speeds, up to date. */
  #measure(): void {
    const { a, b } = this;
    a.update();
    b.update();
    this.pace = distance(a.velocity, b.velocity) + a.sweep + b.sweep;
    this.longestSubstep = MAX_TURN / Math.max(a.sweep / a.size, b.sweep / b.size);
  }

  resume(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): boolean {
    // A correction moves only the gaps of closed contacts along, so an open one must be too far to matter.
    if (!(previous.length > 0 ? previous.every(isClosedOrFar) : this.#searched)) return false;
    this.#measure();
    for (let i = 0; i < previous.length; i++) {
      const old = previous[i] as Contact;
      const contact = arena.take(Contact).place(this, old, old.manifold);
      contact.predecessor = old.closed ? old : undefined;
      contact.inherit(old);
      found.push(contact);
    }
    this.#survey(found.end() as Contact[]);
    return true;
  }

  find(previous: readonly Constraint[], found: Refill<Constraint>, arena: Arena): void {
    const { a, b } = this;
    this.#measure();
    this.#searched = true;
    const last = previous.length > 0 ? (previous[0] as Contact).manifold : undefined;
    const manifold = searchContacts(a, b, MARGIN + this.pace * this.#dt, this.#rapierQueries, last, touches);
    for (let i = 0; i < touches.count; i++)
      found.push(arena.take(Contact).place(this, touches.all[i], manifold));
    const contacts = found.end() as Contact[];
    if (previous.length > 0) this.#continue(previous as Contact[], contacts);
    this.#survey(contacts);
  }

  /**
   * An old contact and a new one are the same when each is the other's nearest. A wheel's two rims may be nearer to each
   * other than it rolls in a step, but always come in the same order. One with no load does not follow a point that has
   * jumped, as on a rim that is nearly flat: that is an impact of its own.
   */
  #continue(previous: readonly Contact[], contacts: readonly Contact[]): void {
    const { a, b } = this;
    const moved = (this.pace + Math.sqrt(dot(a.velocity, a.velocity))) * this.#dt;
    const reach = 0.5 * Math.min(a.size, b.size) + moved;
    const rims =
      contacts.length === 2 &&
      previous.length === 2 &&
      a.shape.symmetry === 'axial' &&
      dot(contacts[0].normal, contacts[1].normal) > 0.9999 &&
      distance(contacts[0].point, contacts[1].point) < moved;
    for (let i = 0; i < previous.length && contacts.length > 0; i++) {
      const old = previous[i];
      if (!old.closed) continue;
      const next = contacts[rims ? i : nearest(old, contacts)];
      const same =
        dot(old.normal, next.normal) >= ALIKE &&
        distance(old.point, next.point) < (old.load > 0 ? reach : moved + MARGIN);
      if (!same || !(rims || nearest(next, previous) === i)) continue;
      next.predecessor = old;
      next.inherit(old);
    }
  }

  /**
   * A manifold is a choice among many points, and a small correction can change it. If the load were dropped, the body would
   * sink and be corrected in the same way again, for ever.
   */
  bequeath(previous: readonly Constraint[], found: readonly Constraint[]): void {
    if (found.length === 0 || (found[0] as Contact).manifold === undefined) return;
    for (let i = 0; i < previous.length; i++) {
      const old = previous[i] as Contact;
      let lost = old.load > 0;
      for (let k = 0; lost && k < found.length; k++) lost = found[k].predecessor !== old;
      if (!lost) continue;
      const heir = found[nearest(old, found as Contact[], HOLD)] as Contact;
      if (heir.gap < HOLD && dot(heir.normal, old.normal) > 0.999) heir.absorb(old);
    }
  }

  /**
   * Notes whether the contacts are loaded, and how long their loads can be held. A body between held forces F, each a
   * distance h from its middle, tips at the rate λ = √(2·F·h / I). The correction only keeps up with that over a substep
   * shorter than 2.4 / λ.
   */
  #survey(contacts: readonly Contact[]): void {
    if (contacts.length === 0) this.longestSubstep = Infinity;
    this.pressed = false;
    for (let i = 0; i < contacts.length; i++) this.pressed ||= contacts[i].load > 0;
    for (let side = 0; side < 2 && this.pressed; side++) {
      const { multibody, center, shape } = side === 0 ? this.a : this.b;
      if (!multibody.simple || shape.symmetry === 'spherical' || multibody.equations.solver.driven > 0)
        continue;
      let tipping = 0;
      for (let i = 0; i < contacts.length; i++) {
        const { load, point, normal } = contacts[i];
        let height = 0;
        for (let k = 0; k < 3; k++) height += (center[k] - point[k]) * normal[k];
        tipping += load * Math.abs(height);
      }
      const t = multibody.equations.inertia.local;
      this.longestSubstep = Math.min(
        this.longestSubstep,
        Math.sqrt((2 * Math.min(t[4], t[5], t[6])) / tipping),
      );
    }
  }
}

/** The place of the nearest of the `candidates` that points much the same way, with a gap below `within`; 0 if none does. */
function nearest({ point, normal }: Contact, candidates: readonly Contact[], within = Infinity): number {
  let best = 0;
  let shortest = Infinity;
  for (let i = 0; i < candidates.length; i++) {
    const other = candidates[i];
    let squared = 0;
    let cosine = 0;
    for (let k = 0; k < 3; k++) {
      squared += (point[k] - other.point[k]) ** 2;
      cosine += normal[k] * other.normal[k];
    }
    if (cosine < ALIKE || other.gap >= within || !(squared < shortest)) continue;
    best = i;
    shortest = squared;
  }
  return best;
}
