/**
 * The narrow phase: the points at which two colliders touch, or are within a margin of it.
 *
 * Flat faces, spheres and capsules have closed forms. For the rest the closest points give the direction of
 * contact, and the faces or edges that meet in that direction give the points. Separating axes and clipping against a
 * reference face follow Gregorius (2015), "Robust Contact Creation for Physics Simulations", GDC.
 */

import { rotatedHalf } from '../../math/aabb.js';
import { apply, applyTransposed, type Frame, fromLocal, relative, SAME_FRAME } from '../../math/frame.js';
import { add, distance, dot, scale, sub, type Vec3, ZERO } from '../../math/vector.js';
import { closestContact } from './closest.js';
import type { Collider } from './collider.js';
import {
  addDistinct,
  ContactPoints,
  type ManifoldPoint,
  reduceManifold,
  smallestGap,
  toParentFrame,
} from './contact-point.js';
import { directContacts, MAX_MESH_CONTACTS, SHALLOW } from './direct-contact.js';
import { edgeContacts } from './edge-contact.js';
import type { Edge, Face } from './features.js';
import { hollowContacts, type ShapeContacts } from './hollow-contact.js';
import type { RapierQueries } from './rapier-queries.js';
import type { Convex } from './shapes/convex.js';
import { EDGE_STRIDE, FALL, type Facet } from './shapes/facet.js';
import type { TriangleMesh } from './shapes/triangle-mesh.js';

const UP: Vec3 = [0, 0, 1];
/** Two boxes that overlap by less than this across a contact [m] only graze, like tiles of one floor. */
const GRAZE = 2e-6;

const direct = new ContactPoints();

/** The contacts in the world, with normals that push `a`, if that were moved by `shift`. Only `b` may be a plane or a fixed mesh. */
export function findContacts(
  a: Collider,
  b: Collider,
  margin: number,
  rapierQueries: RapierQueries,
  shift: Vec3 = ZERO,
): ManifoldPoint[] {
  if (a.shape.kind === 'triangleMesh' && !a.moves) return [];
  a.update();
  b.update();
  const placed =
    shift === ZERO ? a.frame : { rotation: a.frame.rotation, position: add(a.frame.position, shift) };
  const frame = relative(b.frame, placed);
  const contacts =
    a.shape.kind === 'triangleMesh'
      ? generalContacts(a.shape, frame, b.shape, margin, rapierQueries)
      : shapeContacts(a.shape, frame, b.shape, margin, rapierQueries);
  return toParentFrame(b.frame, contacts, 1);
}

const shapeContacts: ShapeContacts = (a, frame, b, margin, rapierQueries) =>
  directContacts(a, frame, b, margin, direct)
    ? direct.toArray()
    : generalContacts(a, frame, b, margin, rapierQueries);

/** For any two shapes, in the frame of `b`, where `a` is at `frame`. */
export function generalContacts(
  a: Convex | TriangleMesh,
  frame: Frame,
  b: Convex | TriangleMesh,
  margin: number,
  rapierQueries: RapierQueries,
): ManifoldPoint[] {
  if (a.kind === 'triangleMesh') return hollowContacts(a, frame, b, margin, shapeContacts, rapierQueries);
  return b.kind === 'triangleMesh'
    ? triangleMeshContacts(a, frame, b, margin, rapierQueries)
    : convexContacts(a, frame, b, margin, rapierQueries);
}

/** The few contacts that hold up `shape`, placed at `frame`, on a face. */
function faceContacts(face: Face, shape: Convex, frame: Frame, margin: number): ManifoldPoint[] {
  return reduceManifold(shape.faceContacts(face, frame, margin));
}

/** A face of either shape, as a separating axis. */
interface FaceAxis {
  readonly face: Face;
  readonly onA: boolean;
  readonly separation: number;
  /** In the frame of `b`, the way that it pushes `a`. */
  readonly normal: Vec3;
}

/** Two shapes, seen from the second. */
class ShapePair {
  readonly a: Convex;
  readonly b: Convex;
  readonly frame: Frame;
  #inverse: Frame | undefined;

  constructor(a: Convex, frame: Frame, b: Convex) {
    this.a = a;
    this.b = b;
    this.frame = frame;
  }

  get inverse(): Frame {
    this.#inverse ??= relative(this.frame, SAME_FRAME);
    return this.#inverse;
  }

  faceAxis(face: Face, onA: boolean): FaceAxis {
    if (!onA) return { face, onA, separation: this.a.separation(face, this.frame), normal: face.normal };
    const normal = scale(apply(this.frame.rotation, face.normal), -1);
    return { face, onA, separation: this.b.separation(face, this.inverse), normal };
  }

  /** Of each pair of opposite faces, the one that has the other shape's middle more in front. */
  faceAxes(): FaceAxis[] {
    const axes: FaceAxis[] = [];
    for (const onA of [false, true]) {
      const { pairedFaces, faces } = onA ? this.a : this.b;
      if (!pairedFaces) continue;
      const middle = onA ? fromLocal(this.inverse, this.b.center) : fromLocal(this.frame, this.a.center);
      for (let i = 0; i < faces.length; i += 2) {
        const front =
          dot(faces[i].normal, middle) - faces[i].height >=
          dot(faces[i + 1].normal, middle) - faces[i + 1].height;
        axes.push(this.faceAxis(faces[front ? i : i + 1], onA));
      }
    }
    return axes;
  }

  contactsOn({ face, onA }: FaceAxis, margin: number): ManifoldPoint[] {
    if (!onA) return faceContacts(face, this.a, this.frame, margin);
    return toParentFrame(this.frame, faceContacts(face, this.b, this.inverse, margin), -1);
  }

  edgeContacts(normal: Vec3): ManifoldPoint[] {
    const edge = this.a.supportEdge(scale(applyTransposed(this.frame.rotation, normal), -1));
    const other = this.b.supportEdge(normal);
    if (edge === undefined || other === undefined) return [];
    const placed: Edge = {
      from: fromLocal(this.frame, edge.from),
      to: fromLocal(this.frame, edge.to),
      radius: edge.radius,
    };
    return edgeContacts(placed, other, normal);
  }
}

/** The face axis that separates most. Near ties go to the earlier, so a resting contact keeps its face. */
function bestAxis(axes: readonly FaceAxis[]): FaceAxis | undefined {
  let best: FaceAxis | undefined;
  for (const axis of axes) if (best === undefined || axis.separation > best.separation + 1e-7) best = axis;
  return best;
}

/** In the frame of `b`, where `a` is at `frame`. */
function convexContacts(
  a: Convex,
  frame: Frame,
  b: Convex,
  margin: number,
  rapierQueries: RapierQueries,
): ManifoldPoint[] {
  if (b.kind === 'plane') return faceContacts(b.faces[0], a, frame, margin);
  const pair = new ShapePair(a, frame, b);
  if (a.skin > 0 && b.skin > 0) return pair.edgeContacts(UP).filter((contact) => contact.gap < margin);

  const axes = pair.faceAxes();
  const best = bestAxis(axes);
  let onFace: ManifoldPoint[] = [];
  if (best !== undefined) {
    if (best.separation >= margin) return [];
    const grazes = (other: FaceAxis): boolean =>
      Math.abs(other.separation) < GRAZE && Math.abs(dot(other.normal, best.normal)) < 0.1;
    if (a.kind === 'box' && b.kind === 'box' && best.separation > -GRAZE && axes.some(grazes)) return [];
    // A point as close as the separation proves that this face is where they meet.
    onFace = pair.contactsOn(best, margin);
    if (smallestGap(onFace) < best.separation + 1e-6 && best.separation > -0.5 * Math.min(...a.half))
      return onFace;
  }

  const closest = closestContact(a, frame, b, margin, rapierQueries);
  if (closest === undefined) return [];
  if (best !== undefined && closest.gap < best.separation && onFace.length > 0) return onFace;
  return refine(pair, closest, margin);
}

/** The contacts of the faces or edges that meet at the closest point. */
function refine(pair: ShapePair, closest: ManifoldPoint, margin: number): ManifoldPoint[] {
  const { a, b, frame } = pair;
  const size = Math.min(Math.max(...a.half), Math.max(...b.half));
  const tolerance = 1e-6 + 1e-5 * size;
  const faces = [
    b.supportFace(closest.normal),
    a.supportFace(scale(applyTransposed(frame.rotation, closest.normal), -1)),
  ];
  const best = bestAxis(
    faces
      .flatMap((face, index) => (face ? [pair.faceAxis(face, index === 1)] : []))
      .filter(({ normal }) => dot(normal, closest.normal) > 0.9),
  );
  const onFace =
    best === undefined
      ? []
      : pair.contactsOn(best, margin).filter((contact) => contact.gap > closest.gap - tolerance);
  const flush =
    best !== undefined &&
    (best.separation > closest.gap - tolerance || dot(best.normal, closest.normal) > 0.9999);
  if (flush && smallestGap(onFace) < closest.gap + tolerance) return onFace;

  // The face's further points stay, as the ones that the shapes may rock onto.
  const onEdges = pair
    .edgeContacts(closest.normal)
    .filter((contact) => dot(contact.normal, closest.normal) > 0.99);
  const further = onFace.filter((contact) => distance(contact.point, closest.point) > 0.2 * size);
  return [...(Math.abs(smallestGap(onEdges) - closest.gap) < tolerance ? onEdges : [closest]), ...further];
}

function triangleMeshContacts(
  a: Convex,
  frame: Frame,
  triangles: TriangleMesh,
  margin: number,
  rapierQueries: RapierQueries,
): ManifoldPoint[] {
  const middle = fromLocal(frame, a.center);
  const [x, y, z] = a.symmetry === 'spherical' ? a.half : rotatedHalf(frame.rotation, a.half);
  const near = triangles.near(middle, [x + margin, y + margin, z + margin]);
  if (near.length === 0) return [];

  /** Contacts with one normal, from however many triangles. */
  const patches: ManifoldPoint[][] = [];
  for (const index of near) {
    const triangle = triangles.triangle(index);
    const inFront = dot(triangle.faces[0].normal, sub(middle, triangle.vertices[0])) >= 0;
    const front = triangle.faces[inFront ? 0 : 1];
    const separation = a.separation(front, frame);
    if (separation >= margin) continue;
    let contacts: ManifoldPoint[];
    if (separation > -SHALLOW && hasNoRidge(triangles.facet(index), inFront))
      contacts = faceContacts(front, a, frame, margin);
    else {
      const found = convexContacts(a, frame, triangle, margin, rapierQueries);
      contacts = found.filter((contact) => triangles.exposes(index, contact.normal));
      if (contacts.length < found.length) {
        const deepest = Math.min(0, smallestGap(found)) - SHALLOW;
        contacts = contacts.concat(
          faceContacts(front, a, frame, margin).filter((contact) => contact.gap > deepest),
        );
      }
    }
    for (const contact of contacts) {
      const patch = patches.find(([first]) => dot(first.normal, contact.normal) > 0.9999);
      if (patch === undefined) patches.push([contact]);
      else addDistinct(patch, contact);
    }
  }
  return patches
    .flatMap(reduceManifold)
    .sort((p, q) => p.gap - q.gap)
    .slice(0, MAX_MESH_CONTACTS);
}

/** Whether the surface is flat or hollow all round a facet, so that only its face can be touched. */
const hasNoRidge = ({ edges }: Facet, inFront: boolean): boolean =>
  [0, 1, 2].every((k) => (inFront ? 1 : -1) * edges[EDGE_STRIDE * k + FALL] < 1e-9);
