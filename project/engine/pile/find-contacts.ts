/** Fills a pile's table from the state as a step starts. Balls on balls, planes and boxes take a shortcut that allocates nothing. */
import { dot, norm, scale, sub } from '../../math/vector.js';
import type { Collider } from '../collision/collider.js';
import { smallestGap } from '../collision/contact-point.js';
import { findContacts } from '../collision/manifold.js';
import type { RapierQueries } from '../collision/rapier-queries.js';
import { IMPACT_DEPTH, SETTLED } from '../constraints/constraint.js';
import { MARGIN, pairKey } from '../constraints/contact-pair.js';
import { Coefficients } from '../constraints/surfaces.js';
import type { StepCache } from '../step-cache.js';
import type { PileBodies } from './bodies.js';
import {
  BOUNCED,
  BOUNCINESS,
  ContactTable,
  FRICTION,
  GAP,
  KEY,
  KINETIC,
  LEVER_A,
  LEVER_B,
  NORMAL,
  OVERLAP,
  POINT,
  REACH,
  ROLLING,
  SPINNING,
  STATIC,
  STRIDE,
} from './contact-table.js';

/** The point, the normal and the gap of the contact to add. */
const touch = new Float64Array(7);
const MAX_ADVANCES = 12;
const both = new Coefficients();

export class ContactFinder {
  readonly #bodies: PileBodies;
  readonly #dt: number;
  readonly #rapierQueries: RapierQueries;
  #table = new ContactTable();
  #order = new Int32Array(0);
  #starts = new Int32Array(0);
  // The pair at hand, and the places of its bodies.
  #placeA = 0;
  #placeB = 0;

  constructor(bodies: PileBodies, dt: number, rapierQueries: RapierQueries) {
    this.#bodies = bodies;
    this.#dt = dt;
    this.#rapierQueries = rapierQueries;
  }

  /** `pairs` are flattened, each `inOrder`. Contacts start from the impulses of those in `last` that they continue. */
  fill(table: ContactTable, last: ContactTable, pairs: readonly Collider[], cache: StepCache): void {
    const { ground } = this.#bodies;
    this.#table = table;
    table.count = 0;
    this.#sort(pairs);
    for (let i = 0, old = 0; i < pairs.length / 2; i++) {
      const a = pairs[2 * this.#order[i]];
      const b = pairs[2 * this.#order[i] + 1];
      const first = table.count;
      this.#placeA = Math.max(ground, cache.owner(a.multibody).place);
      this.#placeB = b.moves ? Math.max(ground, cache.owner(b.multibody).place) : ground;
      this.#find(a, b);
      if (table.count === first) continue;
      const key = table.data[STRIDE * first + KEY];
      while (old < last.count && last.data[STRIDE * old + KEY] < key) old++;
      for (; old < last.count && last.data[STRIDE * old + KEY] === key; old++)
        this.#inherit(last, old, first);
    }
  }

  /** Puts the pairs' numbers in `order`, by their keys, so that nothing depends on the broad phase's history. */
  #sort(pairs: readonly Collider[]): void {
    const count = pairs.length / 2;
    let [low, high] = [Infinity, 0];
    for (let i = 0; i < count; i++) {
      low = Math.min(low, pairs[2 * i].id);
      high = Math.max(high, pairs[2 * i].id);
    }
    if (count === 0) return;
    if (this.#order.length < count) this.#order = new Int32Array(2 * count);
    if (this.#starts.length < high - low + 2) this.#starts = new Int32Array(2 * (high - low + 2));
    const order = this.#order;
    const starts = this.#starts.fill(0, 0, high - low + 2);
    for (let i = 0; i < count; i++) starts[pairs[2 * i].id - low + 1]++;
    for (let id = 1; id <= high - low; id++) starts[id] += starts[id - 1];
    for (let i = 0; i < count; i++) order[starts[pairs[2 * i].id - low]++] = i;
    for (let i = 1; i < count; i++) {
      const pair = order[i];
      let j = i;
      for (; j > 0 && pairs[2 * order[j - 1]] === pairs[2 * pair]; j--) {
        if (pairs[2 * order[j - 1] + 1].id < pairs[2 * pair + 1].id) break;
        order[j] = order[j - 1];
      }
      order[j] = pair;
    }
  }

  #isBall(collider: Collider, place: number): boolean {
    return collider.centered && collider.multibody.balanced && place > this.#bodies.ground;
  }

  #find(a: Collider, b: Collider): void {
    const ballA = this.#isBall(a, this.#placeA);
    const ballB = this.#isBall(b, this.#placeB);
    if (ballA && ballB) {
      // Which way they meet depends on their paths, so that is left to `aimBalls`.
      touch.fill(0);
      const c = STRIDE * this.#add(a, b);
      this.#table.data[c + REACH] = a.size + b.size;
      return;
    }
    if (ballA && (b.shape.kind === 'plane' || b.shape.kind === 'box') && this.#ballOn(a, b, this.#placeA)) {
      this.#add(a, b);
      return;
    }
    if (ballB && a.shape.kind === 'box' && this.#ballOn(b, a, this.#placeB)) {
      for (let k = 3; k < 6; k++) touch[k] = -touch[k];
      this.#add(a, b);
      return;
    }
    this.#findAhead(a, b);
  }

  /**
   * The contacts of any two shapes. If they are apart, and meet or pass each other within the step, those are the contacts
   * of that moment, found by conservative advancement (Mirtich, 1996, Impulse-based Dynamic Simulation of Rigid Body
   * Systems, section 2.3). The first normal would deflect them wrongly, and even where they miss.
   */
  #findAhead(a: Collider, b: Collider): void {
    a.update();
    b.update();
    const velocity = sub(a.velocity, b.velocity);
    const margin = 2 * MARGIN + (norm(a.velocity) + norm(b.velocity) + a.sweep + b.sweep) * this.#dt;
    let contacts = findContacts(a, b, margin, this.#rapierQueries);
    let time = 0;
    const rounds = b.shape.kind === 'plane' ? 0 : MAX_ADVANCES;
    for (let round = 0; round < rounds && smallestGap(contacts) > -SETTLED; round++) {
      let wait = Infinity;
      for (const { gap, normal } of contacts)
        if (dot(normal, velocity) < 0) wait = Math.min(wait, (gap + IMPACT_DEPTH) / -dot(normal, velocity));
      if (time + wait > this.#dt) break;
      time += wait;
      contacts = findContacts(a, b, margin, this.#rapierQueries, scale(velocity, time));
    }
    for (const { point, normal, gap } of contacts) {
      for (let k = 0; k < 3; k++) {
        touch[k] = point[k];
        touch[3 + k] = normal[k];
      }
      touch[6] = gap - time * dot(normal, velocity);
      const c = STRIDE * this.#add(a, b);
      const { data } = this.#table;
      if (time > 0) data[c + OVERLAP] = 0;
      for (let k = 0; k < 3; k++) data[c + LEVER_A + k] -= time * velocity[k];
    }
  }

  /** Writes the `touch` of a ball on a plane or on a box's face. Returns false unless it is over that face for the whole step. */
  #ballOn(ball: Collider, solid: Collider, place: number): boolean {
    const { centers, before } = this.#bodies;
    solid.update();
    const { rotation: r, position } = solid.frame;
    const { half, kind } = solid.shape;
    let faces = 0;
    for (let k = kind === 'plane' ? 2 : 0; k < 3; k++) {
      let x = 0;
      let travel = 0;
      for (let i = 0; i < 3; i++) {
        x += r[3 * i + k] * (centers[place + i] - position[i]);
        travel += r[3 * i + k] * (before[place + i] - solid.velocity[i]) * this.#dt;
      }
      if (kind === 'box' && Math.abs(x) <= half[k]) {
        if (Math.abs(x + travel) > half[k]) return false;
        continue;
      }
      const side = kind === 'box' && x < 0 ? -1 : 1;
      faces++;
      touch[6] = side * x - (kind === 'box' ? half[k] : 0) - ball.size;
      for (let i = 0; i < 3; i++) {
        touch[3 + i] = side * r[3 * i + k];
        touch[i] = centers[place + i] - ball.size * touch[3 + i];
      }
    }
    return faces === 1;
  }

  /** Adds the `touch`, and returns its number. */
  #add(a: Collider, b: Collider): number {
    const table = this.#table;
    const index = table.add(a, b);
    const { data, places, impulses } = table;
    const { centers } = this.#bodies;
    const c = STRIDE * index;
    places[3 * index] = this.#placeA;
    places[3 * index + 1] = this.#placeB;
    places[3 * index + 2] = -1;
    for (let k = 0; k < 3; k++) {
      data[c + POINT + k] = touch[k];
      data[c + NORMAL + k] = touch[3 + k];
      data[c + LEVER_A + k] = touch[k] - centers[this.#placeA + k];
      data[c + LEVER_B + k] = touch[k] - centers[this.#placeB + k];
      data[c + BOUNCED + k] = table.couples[3 * index + k] = 0;
    }
    for (let k = 0; k < 4; k++) impulses[4 * index + k] = 0;
    data[c + GAP] = touch[6];
    data[c + OVERLAP] = Math.max(0, -touch[6]);
    data[c + REACH] = 0;
    data[c + KEY] = pairKey(a.id, b.id);
    both.combine(a.surface, b.surface);
    data[c + FRICTION] = data[c + KINETIC] = both.friction;
    data[c + STATIC] = both.staticFriction;
    data[c + ROLLING] = both.rollingFriction;
    data[c + SPINNING] = both.spinningFriction;
    data[c + BOUNCINESS] = both.bounciness;
    return index;
  }

  /** Hands an old contact's impulse to the nearest of its pair's new ones, which start at `first`. */
  #inherit(last: ContactTable, old: number, first: number): void {
    const { data, impulses, couples, count } = this.#table;
    if (last.impulses[4 * old] === 0) return;
    let nearest = first;
    let shortest = Infinity;
    for (let index = first; index < count && count > first + 1; index++) {
      let squared = 0;
      for (let k = 0; k < 3; k++)
        squared += (data[STRIDE * index + POINT + k] - last.data[STRIDE * old + POINT + k]) ** 2;
      if (squared >= shortest) continue;
      shortest = squared;
      nearest = index;
    }
    for (let k = 0; k < 4; k++) impulses[4 * nearest + k] += last.impulses[4 * old + k];
    if (!this.#table.resistsTurning(nearest)) return;
    for (let k = 0; k < 3; k++) couples[3 * nearest + k] += last.couples[3 * old + k];
  }
}
