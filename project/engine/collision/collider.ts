/** A shape on a link, and where it is now. */
import { compose, type Frame, newFrame, toFrame } from '../../math/frame.js';
import { assign, type MutableVec3, newVector, norm, type Vec3 } from '../../math/vector.js';
import type { Multibody } from '../dynamics/multibody.js';
import type { LinkProperties } from '../dynamics/properties.js';
import type { Symmetry } from './features.js';
import type { Convex } from './shapes/convex.js';
import { hulls } from './shapes/hull.js';
import { primitive } from './shapes/primitive.js';
import { TriangleMesh } from './shapes/triangle-mesh.js';

export class Collider {
  readonly id: number;
  readonly multibody: Multibody;
  readonly link: number;
  readonly node: number;
  readonly shape: Convex | TriangleMesh;
  /** In the node's frame. */
  readonly local: Frame;
  /** Whether the dynamics can move it: false on a fixed base. */
  readonly moves: boolean;
  /** Half its smallest width, and the radius of its bounding sphere [m]. */
  readonly thickness: number;
  readonly size: number;
  /** How far it reaches from its own origin [m]. */
  readonly extent: number;
  /** Whether it is a ball about the origin of a free base, whose place needs no kinematics. */
  readonly centered: boolean;
  /** The colliders of the same body that it may touch. */
  readonly partners = new Set<Collider>();

  // Current after `update`, which overwrites them. All are in the world.
  readonly frame = newFrame();
  /** The middle of its bounding box, and that point's velocity. */
  readonly center = newVector();
  readonly velocity = newVector();
  /** The half-widths of its axis-aligned bounding box. */
  readonly half = newVector();
  /** How fast turning moves its outline [m/s]. A wheel's spin does not count. */
  sweep = 0;
  #version = -1;
  readonly #symmetry: Symmetry;
  readonly #rotation: Float64Array;

  constructor(id: number, multibody: Multibody, link: number, shape: Convex | TriangleMesh, local: Frame) {
    this.id = id;
    this.multibody = multibody;
    this.link = link;
    this.node = multibody.tree.links[link].node;
    this.shape = shape;
    this.local = local;
    this.#rotation = Float64Array.from(local.rotation);
    assign(this.half, shape.half);
    this.moves = multibody.tree.free || this.node > 0;
    this.#symmetry = shape.symmetry;
    this.centered =
      shape.symmetry === 'spherical' && this.moves && this.node === 0 && norm(local.position) === 0;
    this.thickness = shape.kind === 'triangleMesh' ? 0 : Math.min(...shape.half);
    this.size = shape.symmetry === 'spherical' ? shape.half[0] : norm(shape.half);
    this.extent = this.size + norm(shape.center);
  }

  /** Whether a push can move it: false on a fixed or kinematic base. */
  get yields(): boolean {
    return this.node > 0 || (this.moves && this.multibody.equations.solver.driven === 0);
  }

  /** Whether it is a moving cylinder with next to no length. */
  get flat(): boolean {
    return this.moves && this.shape.kind === 'cylinder' && this.thickness < 1e-5;
  }

  get surface(): LinkProperties {
    return this.multibody.links[this.link];
  }

  update(): void {
    const { multibody, shape, node } = this;
    if (this.#version === multibody.version) return;
    this.#version = multibody.version;
    if (!this.moves && !this.#mountMoved()) return;
    const { kinematics } = multibody;
    const symmetry = this.#symmetry;
    const { center, half } = this;
    const { rotation: r, position } = kinematics.nested(
      node,
      this.#rotation,
      this.local.position,
      this.frame,
    );
    const { center: c, half: h } = shape;
    const turns = symmetry !== 'spherical' && shape.kind !== 'plane';
    for (let k = 0, i = 0; k < 3; k++, i += 3) {
      center[k] = position[k] + (r[i] * c[0] + r[i + 1] * c[1] + r[i + 2] * c[2]);
      if (turns) half[k] = Math.abs(r[i]) * h[0] + Math.abs(r[i + 1]) * h[1] + Math.abs(r[i + 2]) * h[2];
    }
    if (!this.moves) return;
    kinematics.velocityAt(node, center, this.velocity);
    if (!turns) return;
    const { velocity: w } = kinematics;
    const spin =
      symmetry === 'axial' ? w[6 * node] * r[2] + w[6 * node + 1] * r[5] + w[6 * node + 2] * r[8] : 0;
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (w[6 * node + k] - spin * r[3 * k + 2]) ** 2;
    this.sweep = this.size * Math.sqrt(squared);
  }

  readonly #mount = [Number.NaN, 0, 0, 0, 0, 0, 0];

  #mountMoved(): boolean {
    const { state, baseAt } = this.multibody;
    let moved = false;
    for (let k = 0; k < 7; k++) {
      moved ||= this.#mount[k] !== state[baseAt + k];
      this.#mount[k] = state[baseAt + k];
    }
    return moved;
  }

  /** Writes the point that a contact at `point` keeps its place by: on the axis of a round shape, which may roll. */
  anchor(point: Vec3, out: MutableVec3): void {
    const { center } = this;
    const { rotation: r } = this.frame;
    assign(out, this.#symmetry === 'none' ? point : center);
    if (this.#symmetry !== 'axial') return;
    const along =
      (point[0] - center[0]) * r[2] + (point[1] - center[1]) * r[5] + (point[2] - center[2]) * r[8];
    for (let k = 0; k < 3; k++) out[k] += along * r[3 * k + 2];
  }
}

/** The colliders of a multibody's model, numbered from `firstId`. Meshes that are fixed or marked so stay concave, unless they are a trigger's volume. */
export function collidersOf(multibody: Multibody, firstId: number, trigger: boolean): Collider[] {
  const colliders: Collider[] = [];
  for (const [link, { collisions }] of multibody.model.links.entries()) {
    const { node, frame } = multibody.tree.links[link];
    const fixed = node === 0 && !multibody.tree.free;
    for (const { shape, pose, concave } of collisions) {
      if (shape.kind === 'plane' && !fixed) continue;
      const parts =
        shape.kind !== 'mesh'
          ? [primitive(shape)]
          : (fixed || concave) && !trigger && !shape.mesh.convexObjects
            ? [TriangleMesh.of(shape.mesh)]
            : hulls(shape.mesh);
      for (const part of parts) {
        colliders.push(
          new Collider(firstId + colliders.length, multibody, link, part, compose(frame, toFrame(pose))),
        );
      }
    }
  }
  return colliders;
}
