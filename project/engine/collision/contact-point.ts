/**
 * A point where two shapes touch, or soon may.
 * On reducing a manifold to a few points: Gregorius (2015), "Robust Contact Creation for Physics Simulations",
 * GDC.
 */
import { apply, type Frame, fromLocal } from '../../math/frame.js';
import {
  addScaled,
  assign,
  cross,
  distance,
  dot,
  type MutableVec3,
  newVector,
  perpendicular,
  scale,
  type Vec3,
  vectorAt,
} from '../../math/vector.js';

export interface ManifoldPoint {
  readonly point: Vec3;
  /** Of unit length, the way that the first shape is pushed. */
  readonly normal: Vec3;
  /** The distance along the normal [m]; negative where the shapes overlap. */
  readonly gap: number;
}

/** Contacts given in `frame`, seen from its parent; with `side` -1, for the two shapes in the other order. */
export function toParentFrame(
  frame: Frame,
  contacts: readonly ManifoldPoint[],
  side: number,
): ManifoldPoint[] {
  const placed: ManifoldPoint[] = [];
  for (const { point, normal, gap } of contacts)
    placed.push({ point: fromLocal(frame, point), normal: scale(apply(frame.rotation, normal), side), gap });
  return placed;
}

export function smallestGap(contacts: readonly ManifoldPoint[]): number {
  let gap = Infinity;
  for (const contact of contacts) gap = Math.min(gap, contact.gap);
  return gap;
}

const isAlike = (one: ManifoldPoint, other: ManifoldPoint): boolean =>
  Math.abs(one.point[0] - other.point[0]) < 1e-6 &&
  distance(one.point, other.point) < 1e-6 &&
  dot(one.normal, other.normal) > 0.9999;

/** Of the two faces of a thin wall, the nearer stays. */
const replaces = (one: ManifoldPoint, other: ManifoldPoint): boolean => one.gap < other.gap - 1e-6;

/** Adds `contact` unless the list already has one just like it. */
export function addDistinct(contacts: ManifoldPoint[], contact: ManifoldPoint): void {
  let at = 0;
  while (at < contacts.length && !isAlike(contacts[at], contact)) at++;
  if (at === contacts.length || replaces(contact, contacts[at])) contacts[at] = contact;
}

class Slot implements ManifoldPoint {
  readonly point: MutableVec3 = newVector();
  readonly normal: MutableVec3 = newVector();
  gap = 0.5;

  set({ point, normal, gap }: ManifoldPoint): void {
    assign(this.point, point);
    assign(this.normal, normal);
    this.gap = gap;
  }
}

/** A list of points that is filled again and again. */
export class ContactPoints {
  /** The first `count` are in use. */
  readonly all: Slot[] = [];
  count = 0;

  /** Where to write one more. */
  get next(): Slot {
    if (this.count === this.all.length) this.all.push(new Slot());
    return this.all[this.count];
  }

  /** Counts the one written at `index`, beyond those in use, as `addDistinct` would. */
  keep(index: number): void {
    const { all } = this;
    const contact = all[index];
    let at = 0;
    while (at < this.count && !isAlike(all[at], contact)) at++;
    if (at === this.count) this.count++;
    else if (!replaces(contact, all[at])) return;
    all[index] = all[at];
    all[at] = contact;
  }

  set(points: readonly ManifoldPoint[]): void {
    for (this.count = 0; this.count < points.length; this.count++) this.next.set(points[this.count]);
  }

  /** Takes them from `frame` to its parent. */
  toParentFrame({ rotation: r, position: p }: Frame): void {
    for (let i = 0; i < this.count; i++) {
      const { point, normal } = this.all[i];
      const { 0: x, 1: y, 2: z } = point;
      const { 0: u, 1: v, 2: w } = normal;
      for (let k = 0; k < 3; k++) {
        point[k] = p[k] + (r[3 * k] * x + r[3 * k + 1] * y + r[3 * k + 2] * z);
        normal[k] = r[3 * k] * u + r[3 * k + 1] * v + r[3 * k + 2] * w;
      }
    }
  }

  toArray(): ManifoldPoint[] {
    const copies: ManifoldPoint[] = [];
    for (let i = 0; i < this.count; i++) {
      const { point, normal, gap } = this.all[i];
      copies.push({ point: vectorAt(point, 0), normal: vectorAt(normal, 0), gap });
    }
    return copies;
  }
}

/** Few contacts that support a body as all of these, which share a normal, would: the outermost and the deepest. */
export function reduceManifold(contacts: ManifoldPoint[]): ManifoldPoint[] {
  if (contacts.length <= 6) return contacts;
  const lowest = smallestGap(contacts);
  const u = perpendicular(contacts[0].normal);
  const v = cross(contacts[0].normal, u);
  const kept: ManifoldPoint[] = [];
  const keepOutermost = (group: ManifoldPoint[], directions: number): void => {
    for (let i = 0; i < directions && group.length > 0; i++) {
      // The odd angle avoids ties between the corners of a box.
      const angle = 0.1 + (2 * Math.PI * i) / directions;
      const way = addScaled(scale(u, Math.cos(angle)), v, Math.sin(angle));
      addDistinct(
        kept,
        group.reduce((best, contact) => (dot(contact.point, way) > dot(best.point, way) ? contact : best)),
      );
    }
  };
  keepOutermost(
    contacts.filter((contact) => contact.gap <= lowest + 2e-5),
    8,
  );
  if (smallestGap(kept) > lowest + 1e-7)
    kept.push(...contacts.filter((contact) => contact.gap === lowest).slice(0, 1));
  keepOutermost(
    contacts.filter((contact) => contact.gap > lowest + 2e-5),
    4,
  );
  return kept;
}
