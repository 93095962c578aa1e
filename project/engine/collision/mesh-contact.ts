/**
 * The contacts between two triangle meshes: a corner of one over a face of the other, and two edges that cross. These
 * are the two kinds of Moore and Wilhelms (1988), "Collision Detection and Response for Computer Animation".
 *
 * A surface has no thickness, so the side that a feature belongs on is told by the feature itself: the rest of its mesh
 * rises away from it. One that is on the wrong side, by a little, has sunk in.
 */
import {
  apply,
  applyTransposed,
  type Frame,
  fromLocal,
  relative,
  SAME_FRAME,
  toLocal,
} from '../../math/frame.js';
import { Refill } from '../../math/reusable.js';
import { add, addScaled, cross, dot, norm, scale, sub, type Vec3, ZERO } from '../../math/vector.js';
import { addDistinct, type ManifoldPoint, reduceManifold, toParentFrame } from './contact-point.js';
import { type Corner, featuresOf, type Ridge } from './shapes/mesh-features.js';
import type { TriangleMesh } from './shapes/triangle-mesh.js';

/** The sines of the angles by which a corner's edges, or an edge's faces, may dip towards what it touches. */
const CORNER_DIP = 0.3;
const EDGE_DIP = 0.02;
/** Of the smaller mesh's size: the rounding of single-precision vertices, and the deepest overlap that is recognised. */
const ROUNDING = 1e-6;
const DEEPEST = 0.1;
/** Features that overlap sideways by less than this [m], or this share of a small mesh, only graze, and slide past. */
const GRAZE = 3e-4;
const GRAZE_SHARE = 3e-3;
const MAX_POINTS = 24;

const nearby = new Refill<number>();

/** Mesh `a`, seen from mesh `b`. */
class MeshPair {
  readonly #a: TriangleMesh;
  readonly #b: TriangleMesh;
  readonly #frame: Frame;
  readonly #margin: number;
  readonly #slack: number;
  readonly #graze: number;
  readonly #depth: number;
  /** The triangles of `a` that are near those of `b`. */
  readonly #near: readonly number[];

  constructor(a: TriangleMesh, frame: Frame, b: TriangleMesh, margin: number) {
    const size = Math.min(norm(a.half), norm(b.half));
    [this.#a, this.#b, this.#frame, this.#margin] = [a, b, frame, margin];
    this.#slack = ROUNDING * size;
    this.#graze = Math.min(GRAZE, GRAZE_SHARE * size);
    this.#depth = Math.min(DEEPEST * size, margin + 0.01 * size);
    this.#near = a.nearMesh(b, frame, Math.max(margin, this.#depth));
  }

  #padded(half: Vec3): Vec3 {
    return addScaled(half, [1, 1, 1], Math.max(this.#margin, this.#depth));
  }

  /** Those features, listed for each triangle of `a`, that are near. */
  #ofNear<T>(features: readonly (readonly T[])[]): Set<T> {
    const found = new Set<T>();
    for (const triangle of this.#near) for (const feature of features[triangle]) found.add(feature);
    return found;
  }

  /** Whether a solid goes on for `depth` from a point of its surface, along `inward`. */
  #isThick(mesh: TriangleMesh, point: Vec3, inward: Vec3, depth: number): boolean {
    const start = addScaled(point, inward, this.#slack);
    return !featuresOf(mesh).closed || mesh.castRay(start, inward, depth) === undefined;
  }

  /** Whether a corner that is `depth` behind a face of `b` got there through that face. `normal` is in the axes of `a`. */
  #hasSunk({ point, spokes }: Corner, normal: Vec3, depth: number): boolean {
    if (featuresOf(this.#a).closed) return this.#isThick(this.#a, point, normal, depth);
    const from = fromLocal(this.#frame, point);
    return spokes.some((spoke) => this.#b.castRay(from, apply(this.#frame.rotation, spoke), 1) !== undefined);
  }

  /** The way that a face with this `normal` would push a corner: 1 along it, -1 against it, or 0 if it cannot touch it. */
  #side(corner: Corner, normal: Vec3, outward: Vec3 | undefined, height: number): number {
    let [low, high] = [Infinity, -Infinity];
    for (const direction of corner.directions) {
      const rise = dot(direction, normal);
      low = Math.min(low, rise);
      high = Math.max(high, rise);
    }
    let side = Math.sign(low + high);
    if (outward !== undefined) side = -Math.sign(dot(outward, normal));
    // A flat shell has no side of its own, so it stays on the one where its middle is.
    else if (high - low < 1e-3)
      side = Math.sign(height + dot(sub(this.#a.center, corner.point), normal)) || 1;
    return (side > 0 ? low : -high) > -CORNER_DIP ? side : 0;
  }

  cornerContacts(): ManifoldPoint[] {
    const [b, frame] = [this.#b, this.#frame];
    const { closed, corners } = featuresOf(this.#a);
    const { normals, closed: solid } = featuresOf(b);
    const reach = this.#padded(ZERO);
    const contacts: ManifoldPoint[] = [];
    for (const corner of this.#ofNear(corners)) {
      const point = fromLocal(frame, corner.point);
      const within = fromLocal(frame, addScaled(corner.point, corner.inward, this.#graze));
      const own: ManifoldPoint[] = [];
      let nearest = Infinity;
      for (const triangle of b.near(point, reach, nearby)) {
        const height = dot(sub(point, b.vertices[b.indices[3 * triangle]]), normals[triangle]);
        if (Math.abs(height) >= reach[0] || !this.#isOver(triangle, normals[triangle], within)) continue;
        nearest = Math.min(nearest, Math.abs(height));
        const normal = applyTransposed(frame.rotation, normals[triangle]);
        const side = this.#side(corner, normal, closed ? corner.outward : undefined, height);
        const gap = side * height;
        if (side === 0 || gap >= this.#margin || gap < -this.#depth) continue;
        // A solid's face holds in what is inside it, as a room's floor does, but draws in nothing from outside.
        if (side < 0 && solid && gap < -this.#graze) continue;
        if (gap < -this.#slack && !this.#hasSunk(corner, scale(normal, side), -gap)) continue;
        own.push({ point, normal: scale(normals[triangle], side), gap });
      }
      // The way out is through the nearest face.
      for (const contact of own) if (contact.gap > -nearest - this.#slack) contacts.push(contact);
    }
    return contacts;
  }

  #isOver(triangle: number, normal: Vec3, point: Vec3): boolean {
    const { vertices, indices } = this.#b;
    let from = vertices[indices[3 * triangle + 2]];
    for (let k = 0; k < 3; k++) {
      const to = vertices[indices[3 * triangle + k]];
      const inward = cross(normal, sub(to, from));
      if (dot(inward, sub(point, from)) < -this.#slack * norm(inward)) return false;
      from = to;
    }
    return true;
  }

  edgeContacts(): ManifoldPoint[] {
    const [b, frame] = [this.#b, this.#frame];
    const [own, others] = [featuresOf(this.#a).ridges, featuresOf(b).ridges];
    const contacts: ManifoldPoint[] = [];
    const seen = new Set<Ridge>();
    for (const ridge of this.#ofNear(own)) {
      const [from, along] = [fromLocal(frame, ridge.from), apply(frame.rotation, ridge.along)];
      const half = this.#padded([Math.abs(along[0]) / 2, Math.abs(along[1]) / 2, Math.abs(along[2]) / 2]);
      let placed: Ridge | undefined;
      seen.clear();
      for (const triangle of b.near(addScaled(from, along, 0.5), half, nearby)) {
        for (const other of others[triangle]) {
          if (seen.has(other)) continue;
          seen.add(other);
          placed ??= { ...ridge, from, along, wings: ridge.wings.map((wing) => apply(frame.rotation, wing)) };
          const contact = this.#crossing(placed, other);
          if (contact !== undefined) contacts.push(contact);
        }
      }
    }
    return contacts;
  }

  /** Whether the `share` of its length is on an edge. Within `depth` of where it stops, the way out is round the end. */
  #spans({ along, continues }: Ridge, share: number, depth: number): boolean {
    if (share < -0.5 || share > 1.5) return false;
    const fromEnd = Math.min(share, 1 - share) * norm(along);
    return fromEnd > (continues[share < 0.5 ? 0 : 1] ? -this.#graze : Math.max(this.#graze, depth));
  }

  /** Ericson (2005), Real-Time Collision Detection, §5.1.8. */
  #crossing(p: Ridge, q: Ridge): ManifoldPoint | undefined {
    const across = cross(p.along, q.along);
    const squared = dot(across, across);
    if (squared < 1e-8 * dot(p.along, p.along) * dot(q.along, q.along)) return undefined;
    const apart = sub(q.from, p.from);
    const s = dot(cross(apart, q.along), across) / squared;
    if (!this.#spans(p, s, 0)) return undefined;
    const t = dot(cross(apart, p.along), across) / squared;
    if (!this.#spans(q, t, 0)) return undefined;

    const away = dot(across, sub(p.wings.reduce(add), q.wings.reduce(add)));
    const normal = scale(across, (away < 0 ? -1 : 1) / Math.sqrt(squared));
    const gap = -dot(apart, normal);
    if (gap >= this.#margin || gap < -this.#depth) return undefined;
    if (
      p.wings.some((wing) => dot(wing, normal) < -EDGE_DIP) ||
      q.wings.some((wing) => dot(wing, normal) > EDGE_DIP)
    )
      return undefined;
    const point = addScaled(p.from, p.along, s);
    if (gap < -this.#slack) {
      const sunk =
        this.#spans(p, s, -gap) &&
        this.#spans(q, t, -gap) &&
        this.#isThick(
          this.#a,
          toLocal(this.#frame, point),
          applyTransposed(this.#frame.rotation, normal),
          -gap,
        ) &&
        this.#isThick(this.#b, addScaled(point, normal, -gap), scale(normal, -1), -gap);
      if (!sunk) return undefined;
    }
    return { point, normal, gap };
  }
}

/** In the frame of `b`, where `a` is at `frame`, with normals that push `a`. */
export function meshContacts(
  a: TriangleMesh,
  frame: Frame,
  b: TriangleMesh,
  margin: number,
): ManifoldPoint[] {
  const pair = new MeshPair(a, frame, b, margin);
  const reversed = new MeshPair(b, relative(frame, SAME_FRAME), a, margin);
  /** Contacts with one normal, from however many triangles. */
  const patches: ManifoldPoint[][] = [];
  for (const contact of [
    ...pair.cornerContacts(),
    ...toParentFrame(frame, reversed.cornerContacts(), -1),
    ...pair.edgeContacts(),
  ]) {
    const patch = patches.find(([first]) => dot(first.normal, contact.normal) > 0.9999);
    if (patch === undefined) patches.push([contact]);
    else addDistinct(patch, contact);
  }
  return patches
    .flatMap(reduceManifold)
    .sort((p, q) => p.gap - q.gap)
    .slice(0, MAX_POINTS);
}
