/**
 * One part of a solid: its vertices in the world, and its triangles on the picture.
 * Its planes are those of Olano and Greer (1997), "Triangle Scan Conversion Using 2D Homogeneous Coordinates".
 */

import { toLinear } from '../../math/srgb.js';
import { cross, dot, type Vec3 } from '../../math/vector.js';
import type { SceneMaterial, ScenePart, Solid } from '../../scene/messages.js';
import { isConvex } from '../../scene/tessellate.js';
import { glowOf } from './glow.js';
import type { Mipmap } from './mipmap.js';
import { BOX, misses, project, setUp, TRIANGLE, transform } from './projection.js';
import { Bins, TILE_HEIGHT, TILE_WIDTH, type Viewport } from './viewport.js';

// Where the a, b, c of each a·x + b·y + c stand among a triangle's planes. The first is the nearness. The
// others are an attribute over depth: the three parts of the normal, and then the texture's u and v.
export const NORMAL = 3;
export const U = 12;
const V = 15;
const PLANES = 18;

/** What each plane is at a triangle's three corners, times the depth there. */
const atCorners = new Float64Array(PLANES).fill(1);

export class Surface {
  readonly solid: Solid;
  readonly part: ScenePart;
  readonly material: SceneMaterial;
  /** The material's colour in linear light. */
  readonly albedo: Float64Array;
  readonly shininess: number;
  /** Whether it casts shadows and takes them. */
  readonly shadowed: boolean;
  readonly glow: Uint8ClampedArray | undefined;
  readonly texture: Mipmap | undefined;
  readonly positions: Float64Array;
  /** Turns the part's normals into the world's axes, though not to unit length. */
  readonly normalMatrix = new Float64Array(9);
  /** The box around `positions`. */
  readonly min = new Float64Array(3);
  readonly max = new Float64Array(3);
  /** −1 if the solid is mirrored, which turns its triangles the other way. */
  handedness = 1;
  /** Rises whenever it is moved. */
  version = 0;

  readonly bins = new Bins();
  /** Those that can be seen; see projection.ts. */
  triangles = new Float64Array(0);
  count = 0;
  /** For each of them, where its corners are in the part's indices; bitwise inverted if its back is seen. */
  sources = new Int32Array(0);
  /** The depth of its middle, by which transparent surfaces are sorted. */
  depth = 0;
  /** Filled in by `planesOf`. */
  planes = new Float64Array(0);
  /** For each triangle, where its planes are; −1 until they are asked for. */
  #slots = new Int32Array(0);
  #used = 0;

  constructor(solid: Solid, part: ScenePart, material: SceneMaterial, texture: Mipmap | undefined) {
    this.solid = solid;
    this.part = part;
    this.material = material;
    this.albedo = Float64Array.from(material.color, toLinear);
    this.shininess = material.shininess;
    this.shadowed = solid.shadow;
    this.glow = glowOf(material.emissive);
    this.texture = texture;
    this.positions = new Float64Array(part.positions.length);
  }

  /** Whether it is closed and convex, so that from outside only its front faces show. */
  get convex(): boolean {
    return isConvex(this.solid.shape);
  }

  /** Puts it in the world by a 3×4 matrix. */
  place(m: Float64Array): void {
    const { positions, min, max } = this;
    this.version++;
    transform(m, this.part.positions, positions);
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = axis; i < positions.length; i += 3) {
        if (positions[i] < low) low = positions[i];
        if (positions[i] > high) high = positions[i];
      }
      min[axis] = low;
      max[axis] = high;
    }
    const [a, b, c] = [0, 4, 8].map((row): Vec3 => [m[row], m[row + 1], m[row + 2]]);
    const cofactors = [cross(b, c), cross(c, a), cross(a, b)];
    this.handedness = dot(a, cofactors[0]) < 0 ? -1 : 1;
    for (let i = 0; i < 9; i++) this.normalMatrix[i] = this.handedness * cofactors[(i / 3) | 0][i % 3];
  }

  /** Sets its triangles up for a camera, and sorts them into tiles. */
  aim(viewport: Viewport): void {
    const { indices } = this.part;
    const { bins, min, max, material } = this;
    const { eye, matrix: m } = viewport;
    const count = Math.floor(indices.length / 3);
    if (this.sources.length < count) {
      this.triangles = new Float64Array(count * TRIANGLE);
      this.sources = new Int32Array(count);
      this.#slots = new Int32Array(count);
    }
    this.#slots.fill(-1);
    this.#used = 0;
    const { triangles, sources } = this;
    this.depth =
      m[11] + (m[8] * (min[0] + max[0]) + m[9] * (min[1] + max[1]) + m[10] * (min[2] + max[2])) / 2;
    const gap = Math.hypot(...[0, 1, 2].map((i) => Math.max(0, min[i] - eye[i], eye[i] - max[i])));
    const oneSided =
      material.opacity < 1 || material.xray !== undefined || (this.convex && gap > viewport.nearReach);
    const cull = oneSided ? -this.handedness : 0;
    const corners = project(m, this.positions);

    bins.open(viewport);
    let n = 0;
    for (let i = 0; i < 3 * count; i += 3) {
      const at = n * TRIANGLE;
      const turn = setUp(
        corners,
        3 * indices[i],
        3 * indices[i + 1],
        3 * indices[i + 2],
        viewport,
        cull,
        triangles,
        at,
      );
      if (turn === 0) continue;
      const left = (triangles[at + BOX] / TILE_WIDTH) | 0;
      const top = (triangles[at + BOX + 1] / TILE_HEIGHT) | 0;
      const right = Math.min(viewport.columns - 1, (triangles[at + BOX + 2] / TILE_WIDTH) | 0);
      const bottom = Math.min(viewport.rows - 1, (triangles[at + BOX + 3] / TILE_HEIGHT) | 0);
      const large = right > left && bottom > top;
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          const x = column * TILE_WIDTH;
          const y = row * TILE_HEIGHT;
          if (large && misses(triangles, at, x, y, x + TILE_WIDTH, y + TILE_HEIGHT)) continue;
          bins.add(row * viewport.columns + column, n);
        }
      }
      sources[n++] = turn === this.handedness ? i : ~i;
    }
    this.count = n;
    bins.close();
  }

  /** Where in `planes` those of a triangle begin. They are worked out once, for all the rows that show it. */
  planesOf(triangle: number): number {
    const slot = this.#slots[triangle];
    return slot >= 0 ? slot : this.#addPlanes(triangle);
  }

  #addPlanes(triangle: number): number {
    const at = this.#used;
    this.#slots[triangle] = at;
    this.#used += PLANES;
    if (this.#used > this.planes.length) {
      const grown = new Float64Array(2 * this.#used);
      grown.set(this.planes);
      this.planes = grown;
    }
    const { planes, normalMatrix: m } = this;
    const { indices, normals } = this.part;
    const uvs = this.texture && this.part.uvs;
    const source = this.sources[triangle];
    const first = source < 0 ? ~source : source;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[first + corner];
      const x = normals[3 * vertex];
      const y = normals[3 * vertex + 1];
      const z = normals[3 * vertex + 2];
      const nx = m[0] * x + m[1] * y + m[2] * z;
      const ny = m[3] * x + m[4] * y + m[5] * z;
      const nz = m[6] * x + m[7] * y + m[8] * z;
      const unit = (source < 0 ? -1 : 1) / Math.sqrt(nx * nx + ny * ny + nz * nz);
      atCorners[NORMAL + corner] = nx * unit;
      atCorners[NORMAL + 3 + corner] = ny * unit;
      atCorners[NORMAL + 6 + corner] = nz * unit;
      atCorners[U + corner] = uvs === undefined ? 0 : uvs[2 * vertex];
      atCorners[V + corner] = uvs === undefined ? 0 : uvs[2 * vertex + 1];
    }
    const t = this.triangles;
    const e = triangle * TRIANGLE;
    // biome-ignore format: one corner's weight a line
    const a0 = t[e], b0 = t[e + 1], c0 = t[e + 2],
      a1 = t[e + 3], b1 = t[e + 4], c1 = t[e + 5],
      a2 = t[e + 6], b2 = t[e + 7], c2 = t[e + 8];
    for (let i = 0; i < (this.texture === undefined ? U : PLANES); i += 3) {
      const p = atCorners[i];
      const q = atCorners[i + 1];
      const r = atCorners[i + 2];
      planes[at + i] = a0 * p + a1 * q + a2 * r;
      planes[at + i + 1] = b0 * p + b1 * q + b2 * r;
      planes[at + i + 2] = c0 * p + c1 * q + c2 * r;
    }
    return at;
  }

  /** Whether two of its triangles share a vertex, so that the shading runs smoothly from one to the other. */
  adjoin(first: number, second: number): boolean {
    const { indices } = this.part;
    const i = this.sources[first];
    const j = this.sources[second];
    if (i < 0 || j < 0) return false;
    for (let corner = i; corner < i + 3; corner++) {
      const vertex = indices[corner];
      if (vertex === indices[j] || vertex === indices[j + 1] || vertex === indices[j + 2]) return true;
    }
    return false;
  }
}
