/**
 * The four samples of each pixel of one tile: what is nearest at each, and its colour.
 * Multisampling on a rotated grid: Akenine-Möller et al. (2018), Real-Time Rendering.
 */
import {
  COLORS_AT,
  EDGES_AT,
  FOUND_AT,
  NEAREST_AT,
  NEARNESS_AT,
  OWNERS_AT,
  RESULT_AT,
  SOLE_AT,
} from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { NOTHING } from '../simd/scan.js';
import { average, blend } from './color.js';
import { BOX, nearnessAt, TRIANGLE } from './projection.js';
import type { Surface } from './surface.js';
import { AREA, TILE_HEIGHT, TILE_WIDTH, type Viewport } from './viewport.js';

export const ALL_SAMPLES = 15;

/** What an edge's function changes by from one pixel to the next, at most. Over a tile that is far from overflowing. */
const UNIT = 2 ** 22;
const FAR_OFF = 2 ** 29;
/** No sample is nearer than this to the side of its pixel. */
const INSET = 0.125;

/** To the nearest integer, and alike for both signs. */
const rounded = (value: number): number => (value + 1.5 * 2 ** 52 - 1.5 * 2 ** 52) | 0;

export class Samples {
  /** The tile's corner on the picture, and its size, which is smaller at the picture's edges. */
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  // Views of the loops' memory; see ../simd/layout.ts.
  nearness: Float32Array = new Float32Array(0);
  /** Which of `surfaces` and `triangles` is nearest, or `NOTHING`. */
  owners: Int32Array = new Int32Array(0);
  soleOwners: Int32Array = new Int32Array(0);
  found: Int32Array = new Int32Array(0);
  readonly surfaces: Surface[] = [];
  readonly triangles: number[] = [];
  /** A pixel that is not split has one colour, which is kept as its first sample's. */
  colors: Int32Array = new Int32Array(0);
  readonly #split = new Uint8Array(AREA);
  /** The pixels that are, as far as `#splitCount`. */
  readonly #splitPixels = new Int32Array(AREA);
  #splitCount = 0;
  #viewport: Viewport;
  readonly #loops = loops();

  constructor(viewport: Viewport) {
    this.#viewport = viewport;
  }

  /** Call before each picture. */
  begin(viewport: Viewport): void {
    this.#viewport = viewport;
    const { ints, floats } = this.#loops;
    const words = (at: number, count: number): Int32Array => ints.subarray(at / 4, at / 4 + count);
    this.nearness = floats.subarray(NEARNESS_AT / 4, NEARNESS_AT / 4 + 4 * AREA);
    this.owners = words(OWNERS_AT, 4 * AREA);
    this.soleOwners = words(SOLE_AT, AREA);
    this.found = words(FOUND_AT, AREA);
    this.colors = words(COLORS_AT, 4 * AREA);
    floats[NEAREST_AT / 4] = 1 / viewport.near;
  }

  /** Gives each sample of a pixel a colour of its own. */
  split(pixel: number): void {
    this.#split[pixel] = 1;
    this.#splitPixels[this.#splitCount++] = pixel;
  }

  moveTo(tile: number): void {
    const { columns, width, height } = this.#viewport;
    this.left = (tile % columns) * TILE_WIDTH;
    this.top = Math.floor(tile / columns) * TILE_HEIGHT;
    this.width = Math.min(TILE_WIDTH, width - this.left);
    this.height = Math.min(TILE_HEIGHT, height - this.top);
    this.surfaces.length = 0;
    this.triangles.length = 0;
  }

  /** Empties the samples. */
  clear(): void {
    this.#loops.run.clearSamples(NOTHING, 0, 0, 1 / this.#viewport.far);
  }

  /** Gives them all to the triangle that covers the tile. */
  cover(): void {
    const t = this.surfaces[0].triangles;
    const at = this.triangles[0] * TRIANGLE;
    const [perX, perY] = [t[at] + t[at + 3] + t[at + 6], t[at + 1] + t[at + 4] + t[at + 7]];
    this.#loops.run.clearSamples(0, perX, perY, nearnessAt(t, at, this.left, this.top));
  }

  /** Gives a triangle the samples at which it is the nearest so far. */
  take(surface: Surface, triangle: number): void {
    if (this.#scan(surface.triangles, triangle * TRIANGLE, true, this.triangles.length) === 0) return;
    this.surfaces.push(surface);
    this.triangles.push(triangle);
  }

  /** Lists in `found` the samples at which a triangle is visible, or else hidden, row by row. Returns the list's length. */
  find(surface: Surface, triangle: number, hidden: boolean): number {
    return this.#scan(surface.triangles, triangle * TRIANGLE, false, hidden ? -1 : 0);
  }

  #scan(t: Float64Array, at: number, take: boolean, argument: number): number {
    const { left, top } = this;
    const x0 = Math.max(left, (t[at + BOX] + INSET) | 0);
    const y0 = Math.max(top, (t[at + BOX + 1] + INSET) | 0);
    const x1 = Math.min(left + this.width, (t[at + BOX + 2] + 1 - INSET) | 0);
    const y1 = Math.min(top + this.height, (t[at + BOX + 3] + 1 - INSET) | 0);
    if (x0 >= x1 || y0 >= y1) return 0;
    const { run, ints } = this.#loops;
    // The triangle on an edge's other side gets the same integers with the opposite sign, so each sample is in just one.
    for (let e = 0; e < 9; e += 3) {
      const scale = UNIT / (Math.abs(t[at + e]) + Math.abs(t[at + e + 1]));
      const a = rounded(t[at + e] * scale);
      const b = rounded(t[at + e + 1] * scale);
      const exact = (t[at + e] * left + t[at + e + 1] * top + t[at + e + 2]) * scale;
      const c = exact > FAR_OFF ? FAR_OFF : exact > -FAR_OFF ? rounded(exact) : -FAR_OFF;
      ints[EDGES_AT / 4 + e] = a;
      ints[EDGES_AT / 4 + e + 1] = b;
      ints[EDGES_AT / 4 + e + 2] = c + a * (x0 - left) + b * (y0 - top) - ((a || b) >>> 31);
    }
    const perX = t[at] + t[at + 3] + t[at + 6];
    const perY = t[at + 1] + t[at + 4] + t[at + 7];
    const base = perX * x0 + perY * y0 + t[at + 2] + t[at + 5] + t[at + 8];
    if (take) run.takeNearest(x0 - left, y0 - top, x1 - left, y1 - top, argument, perX, perY, base);
    else run.findSamples(x0 - left, y0 - top, x1 - left, y1 - top, argument, perX, perY, base);
    return ints[RESULT_AT / 4];
  }

  /** Lays a colour over the samples of a pixel that are in `mask`, with `alpha` from 0 to 256. */
  overlay(pixel: number, mask: number, color: number, alpha: number): void {
    const { colors } = this;
    if (this.#split[pixel] === 0) {
      if (mask === ALL_SAMPLES) {
        colors[pixel] = blend(colors[pixel], color, alpha);
        return;
      }
      this.split(pixel);
      for (let sample = 1; sample < 4; sample++) colors[sample * AREA + pixel] = colors[pixel];
    }
    for (let sample = 0, at = pixel; sample < 4; sample++, at += AREA) {
      if (mask & (1 << sample)) colors[at] = blend(colors[at], color, alpha);
    }
  }

  /** Makes each pixel's first sample the mean of them all. */
  resolve(): void {
    const { colors } = this;
    for (let i = 0; i < this.#splitCount; i++) {
      const p = this.#splitPixels[i];
      colors[p] = average(colors[p], colors[AREA + p], colors[2 * AREA + p], colors[3 * AREA + p]);
      this.#split[p] = 0;
    }
    this.#splitCount = 0;
  }
}
