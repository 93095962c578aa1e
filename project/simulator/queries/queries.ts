/** The Simulator's queries: their arguments, and their answers in terms of bodies and links. */

import { checkNumber, checkOptions, checkString, checkVec3 } from '../../checks/arguments.js';
import { fail, show } from '../../checks/error.js';
import { PRINTERS, withUnits } from '../../display/quantities.js';
import type { Collider } from '../../engine/collision/collider.js';
import type { ManifoldPoint } from '../../engine/collision/contact-point.js';
import { type Selection, selects } from '../../engine/collision/filter.js';
import { primitive } from '../../engine/collision/shapes/primitive.js';
import { boxOfPoints } from '../../math/aabb.js';
import { UNIT } from '../../math/frame.js';
import { add, addScaled, distance, dot, scale, sub, type Vec3, type VectorLike } from '../../math/vector.js';
import type { Body } from '../body.js';
import type { BodyRegistry } from '../body-registry.js';
import type { Link } from '../link.js';
import { frozen } from '../state.js';
import { fanOf } from './fan.js';
import { firstHit, likeliestFirst, mayReach, nearestContact } from './geometry.js';
import { clearancePairs } from './self-clearance.js';
import { touching } from './touching.js';

/** Which contacts to list. With `a` given, every contact has it on the `a` side. */
export interface ContactFilter {
  /** Only the contacts of this body or link. */
  readonly a?: Body | Link;
  /** Only those with this one. */
  readonly b?: Body | Link;
}

/** One point where two links touch. World axes. */
export interface ContactPoint {
  /** The body that `force` acts on. */
  readonly bodyA: Body;
  /** Its link that touches. */
  readonly linkA: Link;
  /** The other body. */
  readonly bodyB: Body;
  /** Its link that touches. */
  readonly linkB: Link;
  /** [m] */
  readonly point: Vec3;
  /** The unit vector out of B and into A. */
  readonly normal: Vec3;
  /** How far they overlap [m]. Negative for a contact that pushed during the last step and has parted. */
  readonly depth: number;
  /** How hard they press, as the mean over the last step [N]. 0 after either has been moved by hand. */
  readonly normalForce: number;
  /** The friction on A, likewise [N]. */
  readonly frictionForce: Vec3;
  /** The whole force on A: `normalForce` × `normal` + `frictionForce` [N]. */
  readonly force: Vec3;
}

/** Where two bodies or links come nearest. World axes. */
export interface ClosestPoints {
  /** [m]. Negative when they overlap: the length of the shortest move that parts the two deepest shapes. */
  readonly distance: number;
  /** The nearest point on A [m]. */
  readonly pointA: Vec3;
  /** The nearest point on B [m]. */
  readonly pointB: Vec3;
  /** The unit vector from B towards A. */
  readonly normal: Vec3;
  /** The link that `pointA` is on. */
  readonly linkA: Link;
  /** The link that `pointB` is on. */
  readonly linkB: Link;
}

/** Where a ray first meets something. World axes. */
export interface RayHit {
  /** The body that was hit. */
  readonly body: Body;
  /** Its link that was hit. */
  readonly link: Link;
  /** [m] */
  readonly point: Vec3;
  /** The surface's unit normal, on the ray's side. */
  readonly normal: Vec3;
  /** From the ray's start [m]. */
  readonly distance: number;
  /** The same as a share of the ray's length, from 0 to 1. */
  readonly fraction: number;
}

export interface RayOptions {
  /** What the rays pass through. */
  readonly ignore?: readonly (Body | Link)[];
}

export function contacts(
  registry: BodyRegistry,
  filter: ContactFilter | Body | Link | undefined,
): ContactPoint[] {
  const call = 'contacts';
  const options = registry.isPart(filter) ? { a: filter } : checkOptions(call, filter, ['a', 'b']);
  const [a, b] = (['a', 'b'] as const).map((side) =>
    options[side] === undefined ? undefined : registry.select(call, side, options[side]),
  );
  const fits = (first: Collider, second: Collider): boolean =>
    (!a || selects(a, first)) && (!b || selects(b, second));
  return touching(registry.world, (first, second) => fits(first, second) || fits(second, first)).map(
    (contact) => {
      const side = fits(contact.a, contact.b) ? 1 : -1;
      const [linkA, linkB] = (side > 0 ? [contact.a, contact.b] : [contact.b, contact.a]).map((part) =>
        registry.link(part),
      );
      const normalForce = dot(contact.force, contact.normal);
      return Object.freeze(
        withUnits(PRINTERS.contact, {
          bodyA: linkA.body,
          linkA,
          bodyB: linkB.body,
          linkB,
          point: frozen(contact.point),
          normal: frozen(scale(contact.normal, side)),
          depth: 0 - contact.gap,
          normalForce,
          frictionForce: frozen(scale(addScaled(contact.force, contact.normal, -normalForce), side)),
          force: frozen(scale(contact.force, side)),
        }),
      );
    },
  );
}

/** @internal Up to date. */
export function collidersIn({ world }: BodyRegistry, selection: Selection): Collider[] {
  const colliders = world.cache
    .owner(selection.multibody)
    .colliders.filter((collider) => selects(selection, collider));
  for (const collider of colliders) collider.update();
  return colliders;
}

export function closestPoints(
  registry: BodyRegistry,
  a: Body | Link,
  b: Body | Link,
  maxDistance: number,
): ClosestPoints | null {
  const call = 'closestPoints';
  const [ofA, ofB] = [registry.select(call, 'a', a), registry.select(call, 'b', b)];
  const [first, second] = [collidersIn(registry, ofA), collidersIn(registry, ofB)];
  checkNumber(call, 'maxDistance', maxDistance, { min: 0, infinite: true });
  if (first.length === 0 || second.length === 0)
    fail(call, `"${(first.length === 0 ? a : b).name}" has no collision shape to measure from.`);
  const counts =
    ofA.multibody === ofB.multibody && (ofA.link === undefined || ofB.link === undefined)
      ? clearancePairs(registry.world, ofA.multibody)
      : (p: Collider, q: Collider): boolean => p.multibody !== q.multibody || p.link !== q.link;
  let best: { contact: ManifoldPoint; p: Collider; q: Collider } | undefined;
  for (const { p, q, least } of likeliestFirst(first, second, counts)) {
    const limit = best?.contact.gap ?? maxDistance + 1e-12;
    if (least > Math.max(0, limit)) continue;
    const contact = nearestContact(p, q, limit, registry.world.rapierQueries);
    if (contact !== undefined) best = { contact, p, q };
  }
  if (best === undefined) return null;
  const { point, normal, gap } = best.contact;
  return Object.freeze({
    distance: gap,
    pointA: frozen(point),
    pointB: frozen(addScaled(point, normal, -gap)),
    normal: frozen(normal),
    linkA: registry.link(best.p),
    linkB: registry.link(best.q),
  });
}

/** The colliders of all the solid bodies that may reach into the box round `points`. */
function solidsNear({ world }: BodyRegistry, points: readonly Vec3[]): Collider[] {
  const { center, half } = boxOfPoints(points);
  return world.bodies.flatMap(({ colliders, trigger }) =>
    colliders.filter((collider) => {
      collider.update();
      return !trigger && mayReach(collider, center, half, 1e-9);
    }),
  );
}

/** `from` and `to` have been checked, and `from` has one point or as many as `to`. */
export function castRays(
  registry: BodyRegistry,
  call: string,
  from: readonly Vec3[],
  to: readonly Vec3[],
  options?: RayOptions,
): (RayHit | null)[] {
  const { ignore = [] } = checkOptions(call, options, ['ignore']);
  if (!Array.isArray(ignore))
    fail(call, `ignore must be an array of bodies or links, but is ${show(ignore)}.`);
  const ignored = ignore.map((part, index) => registry.select(call, `ignore[${index}]`, part));
  const colliders = solidsNear(registry, from.concat(to)).filter(
    (collider) => !ignored.some((selection) => selects(selection, collider)),
  );
  const fan = from.length === 1 && to.length > 32 ? fanOf(colliders, from[0]) : undefined;
  return to.map((end, index) => {
    const start = from[from.length === 1 ? 0 : index];
    const length = distance(start, end);
    const hit = length > 0 ? firstHit(fan?.(end) ?? colliders, start, end) : undefined;
    if (hit === undefined) return null;
    const link = registry.link(hit.collider);
    const { fraction, normal } = hit;
    return {
      body: link.body,
      link,
      point: addScaled(start, sub(end, start), fraction),
      normal,
      distance: fraction * length,
      fraction,
    };
  });
}

/** The same for a user's rays, which may be drawn. */
export function castShown(...given: Parameters<typeof castRays>): (RayHit | null)[] {
  const [{ shared }, , from, to] = given;
  const hits = castRays(...given);
  shared.mark(() =>
    hits.map((hit, i) => ({ kind: hit ? 'hit' : 'miss', from: from[i] ?? from[0], to: hit?.point ?? to[i] })),
  );
  return hits;
}

/** A list of points, or with `single` also one point, as a list. */
export function checkPoints(call: string, name: string, points: unknown, single: boolean): Vec3[] {
  if (!Array.isArray(points)) fail(call, `${name} must be an array of points, but is ${show(points)}.`);
  if (single && typeof points[0] === 'number') return [checkVec3(call, name, points)];
  return points.map((point, index) => checkVec3(call, `${name}[${index}]`, point));
}

export function overlapping(
  registry: BodyRegistry,
  aabb: { readonly min: VectorLike; readonly max: VectorLike },
): Body[] {
  const call = 'overlapping';
  const box = checkOptions(call, aabb, ['min', 'max']);
  const [min, max] = [checkVec3(call, 'min', box.min), checkVec3(call, 'max', box.max)];
  const size = sub(max, min);
  if (Math.min(...size) < 0)
    fail(call, `min, ${show(min)}, must not be above max, ${show(max)}, on any axis.`);
  // A flat box, or a point, still has to have faces.
  const shape = primitive({ kind: 'box', size: add(size, [1e-9, 1e-9, 1e-9]) });
  const placed = { shape, frame: { rotation: UNIT, position: addScaled(min, size, 0.5) } };
  const inside = solidsNear(registry, [min, max]).filter((collider) =>
    nearestContact(placed, collider, 1e-9, registry.world.rapierQueries),
  );
  return [...new Set(inside.map((collider) => registry.link(collider).body))];
}

export function find(bodies: readonly Body[], tags: string | readonly string[]): Body[] {
  const wanted = Array.isArray(tags)
    ? tags.map((tag, index) => checkString('find', `tags[${index}]`, tag))
    : [checkString('find', 'tags', tags)];
  return bodies.filter((body) => wanted.every((tag) => body.tags.includes(tag)));
}
