/**
 * The convex parts that a moving mesh collides as: the hull of each object in its file.
 * Rapier finds the hull. Its faces are outlined by Andrew's algorithm: Ericson (2005), Real-Time Collision
 * Detection, §3.9.1.
 */

import { boxOfPoints } from '../../../math/aabb.js';
import { type Frame, fromLocal } from '../../../math/frame.js';
import {
  add,
  cross,
  dot,
  norm,
  normalize,
  perpendicular,
  scale,
  sub,
  type Vec3,
  vectorAt,
  ZERO,
} from '../../../math/vector.js';
import type { Mesh } from '../../../model/description.js';
import { type ManifoldPoint, reduceManifold } from '../contact-point.js';
import { addClipped, clip, intoFace } from '../face-contact.js';
import { type Face, face } from '../features.js';
import { type Rapier, rapier } from '../rapier.js';
import { PointCloud } from './point-cloud.js';
import { Polytope } from './polytope.js';
import type { ShapeData } from './shape.js';

export class Hull extends Polytope {
  readonly kind = 'hull';
  readonly pairedFaces = false;
  readonly #corners = new PointCloud(this.vertices);
  readonly #normals = new PointCloud(this.faces.map(({ normal }) => normal));

  override supportVertex(direction: Vec3): Vec3 {
    return this.vertices[this.#corners.furthest(direction)] ?? ZERO;
  }

  override supportFace(direction: Vec3): Face | undefined {
    return this.faces[this.#normals.furthest(direction)];
  }

  /** A finely faceted hull rests on corners of several faces, so all that are nearly the lowest count. */
  override faceContacts(face: Face, frame: Frame, margin: number): ManifoldPoint[] {
    const separation = this.separation(face, frame);
    if (separation >= margin) return [];
    const contacts = super.faceContacts(face, frame, margin);
    const { normal, height } = face;
    const down = intoFace(face, frame);
    const level = dot(frame.position, normal) - height;
    const below = Math.min(margin, separation + 2e-3);
    const corners: ManifoldPoint[] = [];
    for (const index of this.#corners.beyond(down, level - below)) {
      const vertex = this.vertices[index];
      corners.push({ point: fromLocal(frame, vertex), normal, gap: level - dot(vertex, down) });
    }
    // Most often all are over the face, and only the few that matter need a second look.
    const few = reduceManifold(corners);
    for (const { point } of few.every((corner) => clip([corner.point], face).length > 0) ? few : corners)
      addClipped(contacts, [point], face, margin);
    return contacts;
  }

  toRapier(): Rapier.Shape {
    return new (rapier().ConvexPolyhedron)(Float32Array.from(this.vertices.flat()), null);
  }

  describe(): ShapeData {
    return { kind: this.kind, vertices: this.vertices };
  }
}

const cache = new WeakMap<Mesh, Hull[]>();

export function hulls(mesh: Mesh): Hull[] {
  let found = cache.get(mesh);
  if (found === undefined) {
    const objects = new Map<number, Vec3[]>();
    for (const { object, positions } of mesh.parts) {
      const points = objects.get(object) ?? [];
      for (let i = 0; i < positions.length; i += 3) points.push(vectorAt(positions, i));
      objects.set(object, points);
    }
    found = [...objects.values()].flatMap((points) => hullOf(points) ?? []);
    cache.set(mesh, found);
  }
  return found;
}

export const hullOf = (points: readonly Vec3[]): Hull | undefined => hull(points) ?? hull(thickened(points));

/** A flat or straight set of points has no hull, so each point becomes a tiny tetrahedron. */
function thickened(points: readonly Vec3[]): Vec3[] {
  const size = 1e-4 * Math.max(1e-3, norm(boxOfPoints(points).half));
  const tips: Vec3[] = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  return points.flatMap((point) => tips.map((tip) => add(point, scale(tip, size))));
}

function hull(points: readonly Vec3[]): Hull | undefined {
  const { ConvexPolyhedron, Shape } = rapier();
  const raw =
    points.length < 4 ? undefined : new ConvexPolyhedron(Float32Array.from(points.flat()), null).intoRaw();
  if (!raw) return undefined;
  const { vertices: flat, indices } = Shape.fromRawShape(raw) as InstanceType<typeof ConvexPolyhedron>;
  if (!indices) return undefined;
  const vertices = Array.from({ length: flat.length / 3 }, (_, i) => vectorAt(flat, 3 * i));
  const { half } = boxOfPoints(vertices);
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => sub(vertices[indices[i + k]], vertices[0]));
    volume += dot(a, cross(b, c)) / 6;
  }
  return volume > 1e-9 * norm(half) ** 3 ? new Hull(vertices, polygons(vertices, indices)) : undefined;
}

/** Merges a hull's triangles into its flat faces. */
function polygons(vertices: readonly Vec3[], indices: Uint32Array): Face[] {
  const groups = new Map<string, { area: Vec3; corners: Set<Vec3> }>();
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [vertices[indices[i]], vertices[indices[i + 1]], vertices[indices[i + 2]]];
    const area = cross(sub(b, a), sub(c, a));
    if (norm(area) === 0) continue;
    const key = normalize(area)
      .map((value) => Math.round(value * 2000))
      .join();
    const group = groups.get(key) ?? { area: ZERO, corners: new Set<Vec3>() };
    groups.set(key, { area: add(group.area, area), corners: group.corners.add(a).add(b).add(c) });
  }
  return [...groups.values()].map(({ area, corners }) => {
    const normal = normalize(area);
    return face(normal, outline([...corners], normal));
  });
}

/** The convex outline of coplanar points, counter-clockwise about `normal`, as two monotone chains. */
function outline(points: Vec3[], normal: Vec3): Vec3[] {
  const u = perpendicular(normal);
  const v = cross(normal, u);
  points.sort((a, b) => dot(a, u) - dot(b, u) || dot(a, v) - dot(b, v));
  const chain = (sorted: Vec3[]): Vec3[] => {
    const kept: Vec3[] = [];
    for (const point of sorted) {
      while (kept.length > 1) {
        const [a, b] = kept.slice(-2);
        if (dot(normal, cross(sub(b, a), sub(point, a))) > 0) break;
        kept.pop();
      }
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return [...chain(points), ...chain(points.reverse())];
}
