/** Questions about colliders where they are now. None depends on a step having been taken. */

import { closestContact } from '../../engine/collision/closest.js';
import type { Collider } from '../../engine/collision/collider.js';
import { type ManifoldPoint, toParentFrame } from '../../engine/collision/contact-point.js';
import type { RapierQueries } from '../../engine/collision/rapier-queries.js';
import type { Convex } from '../../engine/collision/shapes/convex.js';
import type { TriangleMesh } from '../../engine/collision/shapes/triangle-mesh.js';
import { rotatedHalf } from '../../math/aabb.js';
import { apply, applyTransposed, type Frame, fromLocal, relative, toLocal } from '../../math/frame.js';
import { addScaled, dot, scale, sub, type Vec3 } from '../../math/vector.js';

/** A shape with its place in the world. */
export interface Placed {
  readonly shape: Convex | TriangleMesh;
  readonly frame: Frame;
}

/** The same contact for the two shapes in the other order. */
function reversed(contact: ManifoldPoint | undefined): ManifoldPoint | undefined {
  return (
    contact && {
      point: addScaled(contact.point, contact.normal, -contact.gap),
      normal: scale(contact.normal, -1),
      gap: contact.gap,
    }
  );
}

/** The point of `a` nearest to `b`, or deepest in it, in the world; undefined if they are `limit` or more apart. */
export function nearestContact(
  a: Placed,
  b: Placed,
  limit: number,
  rapierQueries: RapierQueries,
): ManifoldPoint | undefined {
  const { shape } = a;
  if (shape.kind === 'plane')
    return b.shape.kind === 'plane' ? undefined : reversed(nearestContact(b, a, limit, rapierQueries));
  if (shape.kind === 'triangleMesh') {
    if (b.shape.kind !== 'triangleMesh' && b.shape.kind !== 'plane')
      return reversed(nearestContact(b, a, limit, rapierQueries));
    let best: ManifoldPoint | undefined;
    for (let i = 0; i < shape.indices.length / 3; i++) {
      best =
        nearestContact({ shape: shape.triangle(i), frame: a.frame }, b, best?.gap ?? limit, rapierQueries) ??
        best;
    }
    return best;
  }

  const frame = relative(b.frame, a.frame);
  let best: ManifoldPoint | undefined;
  if (b.shape.kind === 'plane') {
    const point = fromLocal(frame, shape.support(applyTransposed(frame.rotation, [0, 0, -1])));
    if (point[2] < limit) best = { point, normal: [0, 0, 1], gap: point[2] };
  } else if (b.shape.kind === 'triangleMesh') {
    // The search widens until it finds something, so that a distant limit does not visit every triangle.
    const middle = fromLocal(frame, shape.center);
    const half = rotatedHalf(frame.rotation, shape.half);
    for (let reach = 1e-3; reach < 4 * Math.max(limit, 1e-3) && reach < 1e12; reach *= 4) {
      for (const index of b.shape.near(middle, addScaled(half, [1, 1, 1], reach))) {
        best =
          closestContact(
            shape,
            frame,
            b.shape.triangle(index),
            best?.gap ?? Math.min(limit, reach),
            rapierQueries,
          ) ?? best;
      }
      if (best !== undefined) break;
    }
  } else best = closestContact(shape, frame, b.shape, limit, rapierQueries);
  return best && toParentFrame(b.frame, [best], 1)[0];
}

/** Whether a collider's bounding box comes within `margin` of a box with this middle and these half-widths. */
export function mayReach(
  { center, half }: Collider,
  middle: Vec3,
  halfWidths: Vec3,
  margin: number,
): boolean {
  for (let k = 0; k < 3; k++)
    if (Math.abs(center[k] - middle[k]) > half[k] + halfWidths[k] + margin) return false;
  return true;
}

/**
 * The pairs that count, each once, with the `least` distance that their bounding boxes allow. The nearest come first,
 * so that the rest are soon ruled out. Those with triangles come last, since their cost grows with the distance searched.
 */
export function likeliestFirst(
  first: readonly Collider[],
  second: readonly Collider[],
  counts: (p: Collider, q: Collider) => boolean,
): { p: Collider; q: Collider; least: number }[] {
  const same = first.length === second.length && first.every((p, i) => p === second[i]);
  const pairs = [];
  for (const [i, p] of first.entries())
    for (const q of same ? second.slice(i + 1) : second) {
      if (!counts(p, q)) continue;
      let square = 0;
      for (let k = 0; k < 3; k++)
        square += Math.max(0, Math.abs(p.center[k] - q.center[k]) - p.half[k] - q.half[k]) ** 2;
      const meshes = +(p.shape.kind === 'triangleMesh') + +(q.shape.kind === 'triangleMesh');
      pairs.push({ p, q, least: Math.sqrt(square), meshes });
    }
  return pairs.sort((a, b) => a.meshes - b.meshes || a.least - b.least);
}

export interface ColliderHit {
  readonly collider: Collider;
  readonly fraction: number;
  readonly normal: Vec3;
}

/** The first of the colliders, which must be up to date, that the segment enters. */
export function firstHit(colliders: readonly Collider[], from: Vec3, to: Vec3): ColliderHit | undefined {
  const along = sub(to, from);
  const squared = dot(along, along);
  let best: ColliderHit | undefined;
  for (const collider of colliders) {
    // Most are missed by more than their bounding sphere.
    const { center, size, frame } = collider;
    const x = center[0] - from[0];
    const y = center[1] - from[1];
    const z = center[2] - from[2];
    const limit = best === undefined ? 1 : best.fraction;
    const t = Math.min(limit, Math.max(0, (x * along[0] + y * along[1] + z * along[2]) / squared));
    if (
      (x - t * along[0]) ** 2 + (y - t * along[1]) ** 2 + (z - t * along[2]) ** 2 >
      size * size * (1 + 1e-9)
    )
      continue;
    const entry = collider.shape.castRay(toLocal(frame, from), applyTransposed(frame.rotation, along), limit);
    if (entry !== undefined)
      best = { collider, fraction: entry.fraction, normal: apply(frame.rotation, entry.normal) };
  }
  return best;
}
