/**
 * The contacts that have a closed form, which are most of those in a course: a ball, a wheel or a box that is wholly over
 * a plane or a box's face, two balls, and what rolls on a mesh. They are found without making any object.
 */
import type { Frame } from '../../math/frame.js';
import { Refill } from '../../math/reusable.js';
import { newVector } from '../../math/vector.js';
import type { ContactPoints } from './contact-point.js';
import { MAX_LEAN, rollingContacts } from './rolling-contact.js';
import type { Convex } from './shapes/convex.js';
import { Round } from './shapes/round.js';
import type { TriangleMesh } from './shapes/triangle-mesh.js';

/** Within this depth [m], a face's plane is where a shape meets it. */
export const SHALLOW = 1e-3;
/** A point this near to a face's outline [m] may be meeting its edge. */
const BORDER = 1e-5;
export const MAX_MESH_CONTACTS = 24;

const near = new Refill<number>();
const middle = newVector();
const reach = newVector();

/** Fills `out`, in the frame of `b`, where `a` is at `frame`. Returns false if they need a general search instead. */
export function directContacts(
  a: Convex,
  frame: Frame,
  b: Convex | TriangleMesh,
  margin: number,
  out: ContactPoints,
): boolean {
  out.count = 0;
  if (b.kind === 'triangleMesh') return meshContacts(a, frame, b, margin, out);
  if (b.kind === 'sphere') return a.kind === 'sphere' && ballContact(a.skin, frame, b.skin, margin, out);
  if (b.kind !== 'plane' && b.kind !== 'box') return false;
  const { position: p } = frame;
  const { half } = b;
  let axis = 2;
  if (b.kind === 'box')
    for (let k = 0; k < 2; k++) if (Math.abs(p[k]) - half[k] > Math.abs(p[axis]) - half[axis]) axis = k;
  const side = b.kind === 'box' && p[axis] < 0 ? -1 : 1;
  if (a instanceof Round) {
    if (!addLowestPoints(a, frame, axis, side, out)) return false;
  } else if (a.kind === 'box') addLowestCorners(a, frame, axis, side, out);
  else return false;

  const { all, count } = out;
  let over = b.kind === 'plane' || side * p[axis] > half[axis];
  out.count = 0;
  for (let i = 0; i < count; i++) {
    const contact = all[i];
    const { point, normal } = contact;
    contact.gap = side * point[axis] - (b.kind === 'box' ? half[axis] : 0);
    for (let k = 0; k < 3; k++) {
      normal[k] = k === axis ? side : 0;
      over &&=
        k === axis ? b.kind === 'plane' || contact.gap > -SHALLOW : Math.abs(point[k]) < half[k] - BORDER;
    }
    if (contact.gap < margin) out.keep(i);
  }
  return over || out.count === 0;
}

/** The point of each end that is furthest against the `side` of an `axis`. Returns false if a cylinder's end faces that way. */
function addLowestPoints(
  round: Round,
  frame: Frame,
  axis: number,
  side: number,
  out: ContactPoints,
): boolean {
  const { rotation: r, position: p } = frame;
  const lean = round.skin > 0 ? 0 : side * r[3 * axis + 2];
  if (Math.abs(lean) > MAX_LEAN) return false;
  const down = round.radius / Math.sqrt(1 - lean * lean);
  const half = round.thin ? 0 : round.vertices[1][2];
  for (let end = round.thin ? 1 : -1; end <= 1; end += 2, out.count++) {
    const { point } = out.next;
    const along = end * half + down * lean;
    for (let k = 0; k < 3; k++) point[k] = p[k] + along * r[3 * k + 2];
    point[axis] -= side * down;
  }
  return true;
}

/** The corners of the box's face that looks most against the `side` of an `axis`. */
function addLowestCorners(box: Convex, frame: Frame, axis: number, side: number, out: ContactPoints): void {
  const { rotation: r, position: p } = frame;
  let own = 0;
  for (let k = 1; k < 3; k++) if (Math.abs(r[3 * axis + k]) > Math.abs(r[3 * axis + own])) own = k;
  const { corners } = box.faces[2 * own + (side * r[3 * axis + own] > 0 ? 1 : 0)];
  for (let i = 0; i < corners.length; i++, out.count++) {
    const { point } = out.next;
    const corner = corners[i];
    for (let k = 0; k < 3; k++)
      point[k] = p[k] + (r[3 * k] * corner[0] + r[3 * k + 1] * corner[1] + r[3 * k + 2] * corner[2]);
  }
}

/** Returns false if the two middles are one. */
function ballContact(
  radius: number,
  frame: Frame,
  other: number,
  margin: number,
  out: ContactPoints,
): boolean {
  const { position: p } = frame;
  const apart = Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
  const contact = out.next;
  contact.gap = apart - radius - other;
  for (let k = 0; k < 3; k++) {
    contact.normal[k] = p[k] / apart;
    contact.point[k] = other * contact.normal[k];
  }
  if (contact.gap < margin) out.count++;
  return apart > 1e-9;
}

/** Any shape that is not round must be clear of the mesh. */
function meshContacts(
  shape: Convex,
  frame: Frame,
  mesh: TriangleMesh,
  margin: number,
  out: ContactPoints,
): boolean {
  const { rotation: r, position } = frame;
  const { center: c, half: h } = shape;
  const round = shape instanceof Round;
  for (let k = 0, i = 0; k < 3; k++, i += 3) {
    const lean = Math.abs(r[i + 2]);
    middle[k] = position[k] + r[i] * c[0] + r[i + 1] * c[1] + r[i + 2] * c[2];
    if (!round) reach[k] = Math.abs(r[i]) * h[0] + Math.abs(r[i + 1]) * h[1] + lean * h[2];
    else if (shape.skin > 0) reach[k] = shape.radius + lean * (h[2] - shape.radius);
    else reach[k] = shape.radius * Math.sqrt(Math.max(0, 1 - lean * lean)) + lean * h[2];
    reach[k] += margin;
  }
  const triangles = mesh.near(middle, reach, near);
  if (!round) return triangles.length === 0;
  return rollingContacts(shape, frame, mesh, triangles, margin, out) && out.count <= MAX_MESH_CONTACTS;
}
