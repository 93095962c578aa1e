/** The narrow phase for two colliders that are followed from step to step. What rests is not searched again. */
import { copyFrame, type Frame, newFrame, writeRelative } from '../../math/frame.js';
import type { Collider } from './collider.js';
import type { ContactPoints, ManifoldPoint } from './contact-point.js';
import { directContacts } from './direct-contact.js';
import { generalContacts } from './manifold.js';
import type { RapierQueries } from './rapier-queries.js';

/** A search holds until some point has moved this far [m]. That is far below what any gap is settled to. */
const STILL = 1e-9;

/** What a general search found within `margin` [m], in the frame of `b`, where `a` was at `frame`. */
export interface Manifold {
  readonly frame: Frame;
  readonly margin: number;
  readonly points: readonly ManifoldPoint[];
}

const frame = newFrame();

/**
 * Fills `out` as `findContacts` would, for colliders that are up to date. Returns the manifold that the points are from,
 * which is the `last` if that still holds, or undefined if they have a closed form.
 */
export function searchContacts(
  a: Collider,
  b: Collider,
  margin: number,
  rapierQueries: RapierQueries,
  last: Manifold | undefined,
  out: ContactPoints,
): Manifold | undefined {
  writeRelative(b.frame, a.frame, frame);
  let manifold =
    last !== undefined && margin <= last.margin + STILL && isStill(last.frame, a) ? last : undefined;
  const { shape } = a;
  if (
    manifold === undefined &&
    (shape.kind === 'triangleMesh' || !directContacts(shape, frame, b.shape, margin, out))
  ) {
    const placed = copyFrame(frame);
    manifold = {
      frame: placed,
      margin,
      points: generalContacts(shape, placed, b.shape, margin, rapierQueries),
    };
  }
  if (manifold !== undefined) out.set(manifold.points);
  out.toParentFrame(b.frame);
  return manifold;
}

function isStill({ rotation, position }: Frame, { extent }: Collider): boolean {
  for (let i = 0; i < 9; i++) if (!(Math.abs(frame.rotation[i] - rotation[i]) * extent < STILL)) return false;
  for (let k = 0; k < 3; k++) if (!(Math.abs(frame.position[k] - position[k]) < STILL)) return false;
  return true;
}
