/**
 * The contacts of a ball, a capsule or the side of a cylinder with the gentle facets of a mesh.
 *
 * Each end of the shape touches a face where its lowest point is over that face, and a ridge where that point is beyond the
 * ridge for the normals on both sides. Its straight side touches ridges that it crosses, and peaks.
 */

import type { Frame } from '../../math/frame.js';
import type { Vec3 } from '../../math/vector.js';
import { ContactPoints } from './contact-point.js';
import { ALONG, CORNER, EDGE_STRIDE, FALL, type Facet, LENGTH, OUTWARD } from './shapes/facet.js';
import type { Round } from './shapes/round.js';
import type { TriangleMesh } from './shapes/triangle-mesh.js';

/** Closes the seams between the faces, ridges and peaks [m]. */
const SLACK = 1e-9;
/** A cylinder lies on its side while the cosine between its axis and a normal is below this. */
export const MAX_LEAN = 0.55;

// The shape at hand: its middle and its axis, then its radius, half the length of its axis, and 1 if its ends are flat.
const shape = new Float64Array(9);
/** A point of the shape, and the normal there. */
const at = new Float64Array(6);
/** Those of the second end, so that the two always come in the same order. */
const later = new ContactPoints();

/** Fills `contacts`, in the mesh's frame. Returns false if one of the triangles that are `near` faces a cylinder's end, or has a sharp edge in reach. */
export function rollingContacts(
  round: Round,
  frame: Frame,
  mesh: TriangleMesh,
  near: readonly number[],
  margin: number,
  contacts: ContactPoints,
): boolean {
  for (let k = 0; k < 3; k++) {
    shape[k] = frame.position[k];
    shape[3 + k] = frame.rotation[3 * k + 2];
  }
  shape[6] = round.radius;
  shape[7] = round.thin ? 0 : round.vertices[1][2];
  shape[8] = +(round.skin === 0);
  contacts.count = later.count = 0;
  const { 0: x, 1: y, 2: z, 3: ax, 4: ay, 5: az, 6: radius, 7: half, 8: flat } = shape;
  const span = 2 * (radius + half + margin);
  for (let i = 0; i < near.length; i++) {
    const facet = mesh.facet(near[i]);
    const { plane: p, edges: e } = facet;
    const height = p[0] * x + p[1] * y + p[2] * z - p[3];
    const side = height < 0 ? -1 : 1;
    const lean = side * (p[0] * ax + p[1] * ay + p[2] * az);
    const upright = Math.sqrt(1 - flat * lean * lean);
    if (side * height - half * Math.abs(lean) - radius * upright >= margin) continue;
    if (flat * Math.abs(lean) > MAX_LEAN) return false;
    // Across each edge: how far out the lowest line's middle is, and each end from that.
    const shift = (flat * lean * radius) / upright;
    const furthest = facet.steepest * span + SLACK;
    let firstOver = true;
    let secondOver = true;
    for (let k = 0, edge = 0; k < 3; k++, edge += EDGE_STRIDE) {
      const ox = e[edge + OUTWARD];
      const oy = e[edge + OUTWARD + 1];
      const oz = e[edge + OUTWARD + 2];
      const across = ox * ax + oy * ay + oz * az;
      const out =
        ox * (x - e[edge + CORNER]) +
        oy * (y - e[edge + CORNER + 1]) +
        oz * (z - e[edge + CORNER + 2]) +
        across * shift;
      const spread = across * half;
      firstOver &&= out - spread <= SLACK;
      secondOver &&= out + spread <= SLACK;
      if (out - Math.abs(spread) > furthest) break;
      const fall = side * e[edge + FALL];
      if (Number.isNaN(fall) && Math.abs(out) < span) return false;
      const reach = fall * span;
      if (
        fall > SLACK &&
        out + Math.abs(spread) >= 0 &&
        out - Math.abs(spread) <= reach &&
        facet.ownsEdge[k]
      ) {
        if (out + spread <= reach) touchRidge(facet, edge, side, 1, margin, later);
        if (half > 0 && out - spread <= reach) touchRidge(facet, edge, side, -1, margin, contacts);
        if (half > 0) crossRidge(facet, edge, side, margin, later);
      }
    }
    for (let k = 0; k < 3; k++) {
      const spokes = facet.spokes[k];
      if (spokes !== undefined) touchPeak(facet, EDGE_STRIDE * k, spokes, side, margin, later);
    }
    if (firstOver && half > 0) touchFace(facet, side, -1, margin, contacts);
    if (secondOver) touchFace(facet, side, 1, margin, later);
  }
  for (let i = 0; i < later.count; i++) {
    contacts.next.set(later.all[i]);
    contacts.keep(contacts.count);
  }
  return true;
}

/** Gives `at` the normal that is tilted over an edge by the angle whose tangent is `tilt`, and an end's lowest point along that. */
function lowest({ plane: p, edges: e }: Facet, edge: number, side: number, end: number, tilt: number): void {
  const unit = 1 / Math.sqrt(1 + tilt * tilt);
  const x = unit * (side * p[0] + tilt * e[edge + OUTWARD]);
  const y = unit * (side * p[1] + tilt * e[edge + OUTWARD + 1]);
  const z = unit * (side * p[2] + tilt * e[edge + OUTWARD + 2]);
  const lean = shape[8] * (x * shape[3] + y * shape[4] + z * shape[5]);
  const down = shape[6] / Math.sqrt(1 - lean * lean);
  const along = end * shape[7] + down * lean;
  at[0] = shape[0] + along * shape[3] - down * x;
  at[1] = shape[1] + along * shape[4] - down * y;
  at[2] = shape[2] + along * shape[5] - down * z;
  at[3] = x;
  at[4] = y;
  at[5] = z;
}

/** How far the point of `at` is from an edge's first corner, along the vector at `vectors[i]`. */
const offset = (e: Float64Array, edge: number, vectors: Float64Array, i: number): number =>
  (at[0] - e[edge + CORNER]) * vectors[i] +
  (at[1] - e[edge + CORNER + 1]) * vectors[i + 1] +
  (at[2] - e[edge + CORNER + 2]) * vectors[i + 2];

/** Adds `at`, if it is near enough to the plane that it defines through an edge's first corner. */
function add(e: Float64Array, edge: number, margin: number, contacts: ContactPoints): void {
  const gap = offset(e, edge, at, 3);
  if (!(gap < margin)) return;
  const contact = contacts.next;
  for (let k = 0; k < 3; k++) {
    contact.point[k] = at[k];
    contact.normal[k] = at[3 + k];
  }
  contact.gap = gap;
  contacts.keep(contacts.count);
}

function touchFace(facet: Facet, side: number, end: number, margin: number, contacts: ContactPoints): void {
  lowest(facet, 0, side, end, 0);
  add(facet.edges, 0, margin, contacts);
}

/** Whether the point of `at` is abreast of an edge. */
function isAbreast(e: Float64Array, edge: number): boolean {
  const along = offset(e, edge, e, edge + ALONG);
  return along > -SLACK && along < e[edge + LENGTH] + SLACK;
}

/** Finds by the secant method the tilt at which an end's lowest point is right over the ridge. */
function touchRidge(
  facet: Facet,
  edge: number,
  side: number,
  end: number,
  margin: number,
  contacts: ContactPoints,
): void {
  const { edges: e, plane } = facet;
  let tilt = 0;
  let lastTilt = 0;
  let last = 0;
  for (let round = 0; round < 12; round++) {
    lowest(facet, edge, side, end, tilt);
    const beyond = offset(e, edge, e, edge + OUTWARD) - tilt * side * offset(e, edge, plane, 0);
    if (round === 0 ? beyond < 0 : round === 1 && beyond > 0) return;
    if (Math.abs(beyond) < 1e-12 || beyond === last) break;
    const next = round === 0 ? side * e[edge + FALL] : tilt - (beyond * (tilt - lastTilt)) / (beyond - last);
    lastTilt = tilt;
    last = beyond;
    tilt = next;
  }
  if (isAbreast(e, edge)) add(e, edge, margin, contacts);
}

function crossRidge(facet: Facet, edge: number, side: number, margin: number, contacts: ContactPoints): void {
  const { edges: e, plane: p } = facet;
  const rise = side * (p[0] * shape[3] + p[1] * shape[4] + p[2] * shape[5]);
  const across =
    e[edge + OUTWARD] * shape[3] + e[edge + OUTWARD + 1] * shape[4] + e[edge + OUTWARD + 2] * shape[5];
  // The normal is square to both the ridge and the axis.
  const tilt = -rise / across;
  if (!(Math.abs(across) > 1e-4 && tilt >= 0 && tilt <= side * e[edge + FALL])) return;
  lowest(facet, edge, side, 0, tilt);
  const along =
    -(offset(e, edge, e, edge + OUTWARD) - tilt * side * offset(e, edge, p, 0)) / (across - tilt * rise);
  if (Math.abs(along) > shape[7]) return;
  for (let k = 0; k < 3; k++) at[k] += along * shape[3 + k];
  if (isAbreast(e, edge)) add(e, edge, margin, contacts);
}

function touchPeak(
  { edges: e, plane: p }: Facet,
  edge: number,
  spokes: readonly Vec3[],
  side: number,
  margin: number,
  contacts: ContactPoints,
): void {
  for (let k = 0; k < 3; k++) at[k] = shape[k];
  const level = -offset(e, edge, shape, 3);
  const along = Math.max(-shape[7], Math.min(shape[7], level));
  if (shape[8] * Math.abs(level - along) > SLACK) return;
  const x = shape[0] + along * shape[3] - e[edge + CORNER];
  const y = shape[1] + along * shape[4] - e[edge + CORNER + 1];
  const z = shape[2] + along * shape[5] - e[edge + CORNER + 2];
  const length = Math.sqrt(x * x + y * y + z * z);
  if (length - shape[6] >= margin || !(side * (x * p[0] + y * p[1] + z * p[2]) > 0)) return;
  for (let i = 0; i < spokes.length; i++)
    if (spokes[i][0] * x + spokes[i][1] * y + spokes[i][2] * z > SLACK * length) return;
  at[3] = x / length;
  at[4] = y / length;
  at[5] = z / length;
  for (let k = 0; k < 3; k++) at[k] = shape[k] + along * shape[3 + k] - shape[6] * at[3 + k];
  add(e, edge, margin, contacts);
}
