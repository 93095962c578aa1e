/**
 * What one light sees. A point light has six faces, side by side; any other has one. The map is divided into
 * cells, which tell where there may be a shadow at all and where one has changed since the last frame.
 * Williams (1978), "Casting Curved Shadows on Curved Surfaces".
 */
import { dot, normalize, scale, type Vec3 } from '../../math/vector.js';
import { shadowRegion, type View, type ViewLight } from '../../scene/view.js';
import { LIGHT } from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { axesOf, BOX, perspective, project, Scanner, setUp, TRIANGLE, type Window } from './projection.js';
import { SummedArea } from './summed-area.js';
import type { Surface } from './surface.js';

const CELL_BITS = 4;
/** How far from a point's own texel the lift and the filter of ../simd/shadow.ts can reach. */
const MARGIN = 6;

// biome-ignore format: opposite faces side by side
const CUBE: readonly Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

export type CastingLight = Exclude<ViewLight, { kind: 'ambient' }>;

/** Texels in the loops' memory, which is never given back. So a thread's maps of one name take turns with them. */
interface Store {
  /** The first float. For each texel: how near to the light the nearest caster is, or 0 where there is none. */
  readonly start: number;
  /** The cells that have anything in them. Their map knows the array as its own. */
  occupied: Uint8Array;
}

const stores = new Map<string, Store>();

export class ShadowMap {
  /** The cells that changed in the last `update`; absent if none did. */
  changed: SummedArea | undefined;
  /** The cells that `mayShade` has looked at: left, top, right, bottom. */
  readonly #consulted = new Int32Array(4);
  /** Where its light is described to the loops. */
  #lightAt = 0;
  readonly #parallel: boolean;
  readonly #cube: boolean;
  readonly #side: number;
  readonly #width: number;
  /** Of a row. With a power of two, a column's texels would all fall in the same place of the processor's cache. */
  readonly #stride: number;
  readonly #store: Store;
  #cells: Uint8Array | undefined;
  #occupied: SummedArea | undefined;
  /** 3×4 matrices to homogeneous texels. For a directional light the third row gives the nearness instead. */
  #faces: Float64Array[] = [];
  #origin = new Float64Array(3);
  /** The size of a texel [m]; for a light with a position, at a depth of 1. */
  #texel = 0;
  #near = 0;
  #key = '';
  #drawn = new Map<Surface, { readonly version: number; readonly cells: number[] }>();
  readonly #triangle = new Float64Array(TRIANGLE);
  readonly #scanner = new Scanner();
  readonly #marks: Uint8Array;
  // Where `#locate` found a point.
  #face = 0;
  #x = 0.5;
  #y = 0.5;
  #w = 0.5;

  constructor(kind: CastingLight['kind'], name: string) {
    this.#parallel = kind === 'directional';
    this.#cube = kind === 'point';
    this.#side = kind === 'point' ? 1024 : 2048;
    this.#width = this.#side * (kind === 'point' ? 6 : 1);
    this.#stride = this.#width + 16;
    this.#store = stores.get(name) ?? {
      start: loops().reserve(4 * this.#stride * this.#side) / 4,
      occupied: new Uint8Array(0),
    };
    stores.set(name, this.#store);
    this.#marks = new Uint8Array((this.#width * this.#side) >> (2 * CELL_BITS));
  }

  /** Brings the map up to date, drawing again only the casters that share a cell with something that moved. */
  update(light: CastingLight, view: View, casters: readonly Surface[]): void {
    this.#aim(light, view);
    const key = `${this.#faces.join()} ${this.#near}`;
    const previous = this.#drawn;
    const store = this.#store;
    const intact = store.occupied === this.#cells;
    const isCurrent = (surface: Surface) =>
      intact && key === this.#key && previous.get(surface)?.version === surface.version;
    const kept = new Set(casters.filter(isCurrent));
    this.changed = undefined;
    if (intact && kept.size === casters.length && kept.size === previous.size) return;

    const changed = new Uint8Array(this.#marks.length);
    for (const [surface, { cells }] of previous) {
      if (!kept.has(surface)) for (const cell of cells) changed[cell] = 1;
    }
    const erased = intact ? changed.slice() : store.occupied;
    for (let cell = erased.indexOf(1); cell >= 0; cell = erased.indexOf(1, cell + 1)) this.#clear(cell);
    const occupied = new Uint8Array(changed.length);
    this.#drawn = new Map();
    this.#key = key;
    store.occupied = this.#cells = occupied;
    for (const surface of casters) {
      let cells = kept.has(surface) ? previous.get(surface)?.cells : undefined;
      if (cells === undefined || cells.some((cell) => erased[cell] === 1)) cells = this.#draw(surface);
      for (const cell of cells) occupied[cell] = 1;
      if (!kept.has(surface)) for (const cell of cells) changed[cell] = 1;
      this.#drawn.set(surface, { version: surface.version, cells });
    }
    const [columns, rows] = [this.#width >> CELL_BITS, this.#side >> CELL_BITS];
    this.changed = new SummedArea(changed, columns, rows);
    this.#occupied = new SummedArea(occupied, columns, rows);
  }

  /** Fills in the map's part of the light at `at` in the loops' memory. */
  describe({ position }: View, at: number): void {
    const { floats, ints } = loops();
    this.#lightAt = at;
    floats[(at + LIGHT.texel) / 4] = this.#texel;
    ints[(at + LIGHT.faceCount) / 4] = this.#faces.length;
    ints[(at + LIGHT.map) / 4] = 4 * this.#store.start;
    ints[(at + LIGHT.stride) / 4] = 4 * this.#stride;
    ints[(at + LIGHT.side) / 4] = this.#side;
    for (const [index, m] of this.#faces.entries()) {
      const fromEye = m.map((value, i) =>
        i % 4 < 3 ? value : value + dot([m[i - 3], m[i - 2], m[i - 1]], position),
      );
      floats.set(fromEye, (at + LIGHT.faces) / 4 + 12 * index);
    }
    this.takeConsulted(new Int32Array(4), 0);
  }

  /** Writes the cells that have been looked at since the last call to `out[at]`: left, top, right, bottom. */
  takeConsulted(out: Int32Array, at: number): void {
    const { ints } = loops();
    const consulted = this.#consulted;
    for (let i = (this.#lightAt + LIGHT.consulted) / 4, end = i + 4; i < end; i++) {
      if (ints[i + 8] >= 0)
        this.#consult(
          ints[i] >> CELL_BITS,
          ints[i + 4] >> CELL_BITS,
          ((ints[i + 8] + 3) >> CELL_BITS) + 1,
          ((ints[i + 12] + 3) >> CELL_BITS) + 1,
        );
      ints[i] = ints[i + 4] = 2 ** 30;
      ints[i + 8] = ints[i + 12] = -1;
    }
    for (let i = 0; i < 4; i++) {
      out[at + i] = consulted[i];
      consulted[i] = i < 2 ? 2 ** 30 : 0;
    }
  }

  #aim(light: CastingLight, view: View): void {
    const half = this.#side / 2;
    if (light.kind === 'directional') {
      const { center, radius, depth } = shadowRegion(view);
      const { right, down } = axesOf(scale(light.direction, -1));
      this.#texel = radius / half;
      // The map moves by whole texels, so that edges do not crawl under a camera that follows.
      const row = (axis: Vec3) => [
        ...scale(axis, 1 / this.#texel),
        half - Math.round(dot(axis, center) / this.#texel),
      ];
      const nearness = [...light.direction, depth - dot(light.direction, center)];
      this.#faces = [Float64Array.from([...row(right), ...row(down), ...nearness])];
      return;
    }
    const spot = light.kind === 'spot';
    const focal = (half - 2 * MARGIN) / (spot ? Math.tan(Math.min(light.angle, 1.4)) : 1);
    const directions = spot ? [normalize(scale(light.position, -1))] : CUBE;
    this.#faces = directions.map((forward) => perspective(light.position, forward, focal, half, half));
    this.#origin.set(light.position);
    this.#texel = 1 / focal;
    this.#near = 1e-3 * Math.hypot(...light.position) || 1e-3;
  }

  #clear(cell: number): void {
    const columns = this.#width >> CELL_BITS;
    const corner = (Math.floor(cell / columns) * this.#stride + (cell % columns)) << CELL_BITS;
    const map = loops().floats;
    for (let row = 0, at = this.#store.start + corner; row < 1 << CELL_BITS; row++, at += this.#stride) {
      for (let i = at; i < at + (1 << CELL_BITS); i++) map[i] = 0;
    }
  }

  /** Returns the cells that the surface touches. */
  #draw(surface: Surface): number[] {
    const { indices } = surface.part;
    const parallel = this.#parallel;
    const window: Window = { width: this.#side, height: this.#side, near: parallel ? 0 : this.#near };
    const cull = surface.convex && parallel ? -surface.handedness : 0;
    const cells: number[] = [];
    const t = this.#triangle;
    for (const [face, matrix] of this.#faces.entries()) {
      const corners = project(matrix, surface.positions);
      const heights = parallel ? corners.slice() : undefined;
      if (parallel) for (let i = 2; i < corners.length; i += 3) corners[i] = 1;
      for (let n = 0; n + 2 < indices.length; n += 3) {
        const i = 3 * indices[n];
        const j = 3 * indices[n + 1];
        const k = 3 * indices[n + 2];
        if (setUp(corners, i, j, k, window, cull, t, 0) === 0) continue;
        this.#scanner.load(t, 0);
        // The first edge's numbers make way for those of the nearness, which is linear across the map too.
        for (let e = 0; e < 3; e++) {
          t[e] = heights
            ? t[e] * heights[i + 2] + t[e + 3] * heights[j + 2] + t[e + 6] * heights[k + 2]
            : t[e] + t[e + 3] + t[e + 6];
        }
        this.#fill(face * this.#side, cells);
      }
    }
    for (const cell of cells) this.#marks[cell] = 0;
    return cells;
  }

  #fill(shift: number, cells: number[]): void {
    const t = this.#triangle;
    const scanner = this.#scanner;
    const map = loops().floats;
    const marks = this.#marks;
    const perX = t[0];
    for (let y = Math.ceil(t[BOX + 1] - 0.5) | 0; y + 0.5 < t[BOX + 3]; y++) {
      scanner.scan(y + 0.5, t[BOX], t[BOX + 2]);
      if (!(scanner.left < scanner.right)) continue;
      const from = Math.ceil(scanner.left - 0.5) | 0;
      const to = Math.ceil(scanner.right - 0.5) | 0;
      if (from >= to) continue;
      const row = this.#store.start + y * this.#stride + shift;
      let nearness = perX * (from + 0.5) + t[1] * (y + 0.5) + t[2];
      for (let at = row + from; at < row + to; at++, nearness += perX)
        if (nearness > map[at]) map[at] = nearness;
      const cellRow = ((y >> CELL_BITS) * this.#width + shift) >> CELL_BITS;
      for (let cell = cellRow + (from >> CELL_BITS); cell <= cellRow + ((to - 1) >> CELL_BITS); cell++) {
        if (marks[cell] === 0) cells.push(cell);
        marks[cell] = 1;
      }
    }
  }

  /** Finds the point at `p[at]` on the map. */
  #locate(p: Float64Array, at: number): void {
    const x = p[at];
    const y = p[at + 1];
    const z = p[at + 2];
    if (this.#cube) {
      const dx = x - this.#origin[0];
      const dy = y - this.#origin[1];
      const dz = z - this.#origin[2];
      const ax = Math.abs(dx);
      const ay = Math.abs(dy);
      const az = Math.abs(dz);
      if (ax >= ay && ax >= az) this.#face = dx > 0 ? 0 : 1;
      else if (ay >= az) this.#face = dy > 0 ? 2 : 3;
      else this.#face = dz > 0 ? 4 : 5;
    }
    const m = this.#faces[this.#face];
    this.#w = m[8] * x + m[9] * y + m[10] * z + m[11];
    const shrink = this.#parallel ? 1 : 1 / this.#w;
    this.#x = (m[0] * x + m[1] * y + m[2] * z + m[3]) * shrink;
    this.#y = (m[4] * x + m[5] * y + m[6] * z + m[7]) * shrink;
  }

  /** False if nothing between four points can be in shadow. */
  mayShade(points: Float64Array): boolean {
    const parallel = this.#parallel;
    const side = this.#side;
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    let face = 0;
    let bounded = true;
    for (let i = 0; i < 4; i++) {
      this.#locate(points, 3 * i);
      if (i === 0) face = this.#face;
      if (!parallel && !(face === this.#face && this.#w > 0)) bounded = false;
      if (this.#x < x0) x0 = this.#x;
      if (this.#x > x1) x1 = this.#x;
      if (this.#y < y0) y0 = this.#y;
      if (this.#y > y1) y1 = this.#y;
    }
    let left = 0;
    let top = 0;
    let right = this.#width >> CELL_BITS;
    let bottom = side >> CELL_BITS;
    if (bounded) {
      const margin = parallel ? MARGIN : 2 * MARGIN;
      x0 = Math.max(0, x0 - margin);
      x1 = Math.min(side - 1, x1 + margin);
      y0 = Math.max(0, y0 - margin);
      y1 = Math.min(side - 1, y1 + margin);
      if (!(x0 <= x1 && y0 <= y1)) return false;
      left = (x0 + face * side) >> CELL_BITS;
      right = ((x1 + face * side) >> CELL_BITS) + 1;
      top = y0 >> CELL_BITS;
      bottom = (y1 >> CELL_BITS) + 1;
    }
    this.#consult(left, top, right, bottom);
    return this.#occupied?.any(left, top, right, bottom) ?? false;
  }

  #consult(left: number, top: number, right: number, bottom: number): void {
    const consulted = this.#consulted;
    if (left < consulted[0]) consulted[0] = left;
    if (top < consulted[1]) consulted[1] = top;
    if (right > consulted[2]) consulted[2] = right;
    if (bottom > consulted[3]) consulted[3] = bottom;
  }
}
