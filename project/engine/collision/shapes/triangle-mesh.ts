/** A fixed mesh, which may be concave: its triangles, which of them are near a box, and how they join. */

import { boxOfPoints } from '../../../math/aabb.js';
import type { Frame } from '../../../math/frame.js';
import { Refill } from '../../../math/reusable.js';
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  sub,
  type Vec3,
  vectorAt,
  ZERO,
} from '../../../math/vector.js';
import type { Mesh } from '../../../model/description.js';
import { type Rapier, rapier } from '../rapier.js';
import type { RayEntry } from '../ray-cast.js';
import { Facet } from './facet.js';
import type { EngineShape, ShapeData } from './shape.js';
import { Triangle } from './triangle.js';
import { TriangleTree } from './triangle-tree.js';

/** The sine of the angle within which two directions count as one. */
const FLAT = 1e-3;

const cache = new WeakMap<Mesh, TriangleMesh>();

export class TriangleMesh implements EngineShape {
  readonly kind = 'triangleMesh';
  readonly symmetry = 'none';
  readonly center: Vec3;
  readonly half: Vec3;
  /** With coincident vertices merged. */
  readonly vertices: Vec3[] = [];
  readonly indices: number[] = [];
  /** For each vertex, the triangles that meet there. */
  readonly around: number[][] = [];
  readonly #shapes: (Triangle | undefined)[];
  readonly #facets: (Facet | undefined)[];
  readonly #tree: TriangleTree;

  static of(mesh: Mesh): TriangleMesh {
    const triangles = cache.get(mesh) ?? new TriangleMesh(mesh);
    cache.set(mesh, triangles);
    return triangles;
  }

  private constructor(mesh: Mesh) {
    const known = new Map<string, number>();
    for (const { positions, indices } of mesh.parts) {
      const merged = Array.from({ length: positions.length / 3 }, (_, i) => {
        const point = vectorAt(positions, 3 * i);
        const key = point.join();
        if (!known.has(key)) {
          known.set(key, this.vertices.push(point) - 1);
          this.around.push([]);
        }
        return known.get(key) ?? 0;
      });
      for (let i = 0; i < indices.length; i += 3) {
        const corners = [merged[indices[i]], merged[indices[i + 1]], merged[indices[i + 2]]];
        const [a, b, c] = corners.map((corner) => this.vertices[corner]);
        if (norm(cross(sub(b, a), sub(c, a))) === 0) continue;
        for (const corner of corners) this.around[corner].push(this.indices.length / 3);
        this.indices.push(...corners);
      }
    }
    ({ center: this.center, half: this.half } = boxOfPoints(this.vertices));
    this.#tree = new TriangleTree(this.vertices, this.indices);
    this.#shapes = Array.from({ length: this.indices.length / 3 });
    this.#facets = Array.from({ length: this.indices.length / 3 });
  }

  /** The triangles that may reach into a box given in the mesh's frame. */
  near(center: Vec3, half: Vec3, found = new Refill<number>()): number[] {
    return this.#tree.near(center, half, found);
  }

  /** The triangles that may be within `reach` of another mesh's, in whose frame this one is at `frame`. */
  nearMesh(other: TriangleMesh, frame: Frame, reach: number): number[] {
    return this.#tree.nearTree(other.#tree, frame, reach);
  }

  /** Möller and Trumbore's (1997) test, "Fast, Minimum Storage Ray-Triangle Intersection", on either side of each triangle. */
  castRay(origin: Vec3, along: Vec3, limit: number): RayEntry | undefined {
    const { vertices, indices } = this;
    let best: RayEntry | undefined;
    this.#tree.alongRay(origin, along, limit, (triangle) => {
      const corner = vertices[indices[3 * triangle]];
      const u = sub(vertices[indices[3 * triangle + 1]], corner);
      const v = sub(vertices[indices[3 * triangle + 2]], corner);
      const n = cross(u, v);
      const rate = -dot(along, n);
      const offset = sub(origin, corner);
      const turn = cross(offset, along);
      const s = dot(v, turn) / rate;
      const t = -dot(u, turn) / rate;
      const fraction = dot(offset, n) / rate;
      // The slack closes the seams between triangles.
      if (
        s > -1e-12 &&
        t > -1e-12 &&
        s + t < 1 + 1e-12 &&
        fraction >= 0 &&
        fraction <= (best?.fraction ?? limit)
      ) {
        best = { fraction, normal: scale(normalize(n), Math.sign(rate)) };
      }
      return best?.fraction ?? limit;
    });
    return best;
  }

  extent(direction: Vec3): number {
    return this.vertices.reduce((furthest, vertex) => Math.max(furthest, dot(vertex, direction)), -Infinity);
  }

  toRapier(): Rapier.Shape {
    const { TriMesh, TriMeshFlags } = rapier();
    return new TriMesh(
      Float32Array.from(this.vertices.flat()),
      Uint32Array.from(this.indices),
      TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED,
    );
  }

  describe(): ShapeData {
    return { kind: 'mesh', vertices: this.vertices };
  }

  triangle(index: number): Triangle {
    let shape = this.#shapes[index];
    if (shape === undefined) {
      const [a, b, c] = this.#corners(index).map((corner) => this.vertices[corner]);
      shape = new Triangle(a, b, c);
      this.#shapes[index] = shape;
    }
    return shape;
  }

  facet(index: number): Facet {
    this.#facets[index] ??= new Facet(this, index);
    return this.#facets[index];
  }

  #corners(triangle: number): number[] {
    return this.indices.slice(3 * triangle, 3 * triangle + 3);
  }

  /**
   * Whether the surface as a whole can push along `normal` at this triangle. It cannot from an edge or corner
   * that a neighbour hides: that would trip a body sliding over the seams of a flat floor.
   */
  exposes(triangle: number, normal: Vec3): boolean {
    const { vertices } = this;
    const rises = (from: number, to: number): number =>
      dot(normalize(sub(vertices[to], vertices[from])), normal);
    const corners = this.#corners(triangle);
    const top = corners.reduce((best, corner) => (rises(best, corner) > 0 ? corner : best));
    const leading = corners.filter((corner) => rises(top, corner) > -FLAT);
    // Nearly along the face's normal, the face itself should push.
    if (leading.length === 3) return corners.every((corner) => Math.abs(rises(top, corner)) < 1e-12);
    // Over an edge, a slope is taken square to it, or a long thin neighbour would always seem level.
    const along = leading.length === 2 ? normalize(sub(vertices[leading[0]], vertices[leading[1]])) : ZERO;
    const hides = (corner: number): boolean => {
      const way = sub(vertices[corner], vertices[top]);
      return (
        !leading.includes(corner) && dot(normalize(addScaled(way, along, -dot(way, along))), normal) >= FLAT
      );
    };
    return this.around[top].every((neighbour) => {
      const theirs = this.#corners(neighbour);
      return !leading.every((corner) => theirs.includes(corner)) || !theirs.some(hides);
    });
  }
}
