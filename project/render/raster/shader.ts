/**
 * Colours runs of pixels of one triangle. Over most of a floor or a wall the light varies evenly and no shadow falls, so it
 * is found at a tile's corners alone. Any other pixel becomes a fragment, which is lit by itself.
 * Attributes are interpolated over depth, as in Blinn (1992), "Hyperbolic Interpolation".
 */
import { COLORS_AT, FRAGMENT, MATERIAL_AT, PROBES, TEXELS_AT, WHITE_AT } from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { STEPS } from './color.js';
import type { Fragments } from './fragments.js';
import { addGlow } from './glow.js';
import type { Lighting } from './lighting.js';
import { ALL_SAMPLES, type Samples } from './samples.js';
import { NORMAL, type Surface, U } from './surface.js';
import { TextureFilter } from './texture-filter.js';
import { SAMPLE_X, SAMPLE_Y, TILE_HEIGHT, TILE_WIDTH, type Viewport } from './viewport.js';

/** Light counts as even if the middle of a tile is this close to the mean of its corners. */
const EVEN = 0.001;
/** A shorter run is no reason to ask whether the light is even. */
const LONG_RUN = 16;
/** One footprint on a texture serves while the depth changes by no more than this share. */
const SAME_DEPTH = 1 / 64;

const [LAST_X, LAST_Y] = [TILE_WIDTH - 1, TILE_HEIGHT - 1];
const [DIFFUSE, SPECULAR] = [FRAGMENT.diffuse / 4 + PROBES, FRAGMENT.specular / 4 + PROBES];

export class Shader {
  #viewport: Viewport;
  readonly #loops = loops();
  readonly #filter = new TextureFilter(this.#loops);
  readonly #lighting: Lighting;
  readonly #samples: Samples;
  readonly #fragments: Fragments;
  #surface: Surface | undefined;
  #triangle = -1;
  /** The loaded triangle's planes begin at `#at`; see surface.ts. */
  #planes = new Float64Array(0);
  #at = 0;
  /** Where on the picture the present run begins. */
  #x = 0.5;
  #y = 0.5;
  /** Where the planes are of the last triangle whose light was probed in this tile, its surface, and the answer. */
  #probedAt = -1;
  #probed: Surface | undefined;
  #even = false;
  /** The tile's corners on that triangle's plane, in the world. */
  readonly #corners = new Float64Array(12);
  readonly #run = new Float64Array(9);
  /** The nearness at which the last footprint was found, if the next row may use it too. */
  #footprintAt = Number.NaN;
  /** Whether the texels that are there already serve for every row. */
  #plain = false;

  constructor(viewport: Viewport, lighting: Lighting, samples: Samples, fragments: Fragments) {
    this.#viewport = viewport;
    this.#lighting = lighting;
    this.#samples = samples;
    this.#fragments = fragments;
  }

  /** Call before each picture. */
  begin(viewport: Viewport): void {
    this.#viewport = viewport;
    this.#surface = undefined;
  }

  /** Call before each tile. */
  beginTile(): void {
    this.#probed = undefined;
  }

  #loadSurface(surface: Surface): void {
    const { albedo, texture } = surface;
    const { floats, ints } = this.#loops;
    this.#surface = surface;
    for (let k = 0; k < 3; k++) floats[MATERIAL_AT / 4 + k] = (albedo[k] * STEPS) / (k < 2 ? 2047 : 1023);
    floats[MATERIAL_AT / 4 + 3] = surface.shininess;
    ints[MATERIAL_AT / 4 + 4] = surface.shadowed ? -1 : 0;
    if (texture !== undefined) this.#filter.load(texture);
  }

  load(surface: Surface, triangle: number): void {
    if (surface !== this.#surface) this.#loadSurface(surface);
    else if (triangle === this.#triangle) return;
    this.#triangle = triangle;
    this.#at = surface.planesOf(triangle);
    this.#planes = surface.planes;
  }

  /** Paints `count` whole pixels of the loaded triangle, which is opaque, from the tile's `pixel` rightwards. */
  paint(pixel: number, count: number): void {
    this.#footprintAt = Number.NaN;
    this.#paintRow(pixel, count);
  }

  /** Paints the whole tile. */
  paintTile(): void {
    const { width, height } = this.#samples;
    this.#footprintAt = Number.NaN;
    this.#moveTo(0, -1);
    if ((this.#surface as Surface).texture !== undefined) {
      this.#loadRun();
      this.#plain = this.#filter.samplePlain(this.#run, LAST_X, LAST_Y);
    }
    for (let row = 0; row < height; row++) this.#paintRow(row * TILE_WIDTH, width);
    this.#plain = false;
  }

  /** Makes fragments of the samples in `mask` of `count` pixels. They are shaded at `sample`, or for −1 at their middles. */
  add(pixel: number, count: number, mask: number, sample: number): void {
    this.#footprintAt = Number.NaN;
    this.#moveTo(pixel, sample);
    this.#addRun(pixel, count, mask);
  }

  #moveTo(pixel: number, sample: number): void {
    const { left, top } = this.#samples;
    this.#x = left + (pixel % TILE_WIDTH) + (sample < 0 ? 0.5 : SAMPLE_X[sample]);
    this.#y = top + ((pixel / TILE_WIDTH) | 0) + (sample < 0 ? 0.5 : SAMPLE_Y[sample]);
  }

  #paintRow(pixel: number, count: number): void {
    const surface = this.#surface as Surface;
    const known = surface === this.#probed && this.#at === this.#probedAt;
    if (!known && count >= LONG_RUN) this.#probe();
    this.#moveTo(pixel, -1);
    if (!((known || count >= LONG_RUN) && this.#even)) {
      this.#addRun(pixel, count, ALL_SAMPLES);
      return;
    }
    const { run, ints } = this.#loops;
    run.lightEvenly(pixel, count, this.#texture(count));
    if (surface.glow !== undefined) addGlow(surface.glow, ints, COLORS_AT / 4 + pixel, count);
  }

  #addRun(pixel: number, count: number, mask: number): void {
    this.#write(this.#fragments.count, count, (pixel << 4) | mask, this.#texture(count));
    this.#fragments.accept(count, (this.#surface as Surface).glow);
  }

  #write(index: number, count: number, tag: number, texels: number): void {
    const p = this.#planes;
    const at = this.#at;
    const n = at + NORMAL;
    const x = this.#x;
    const y = this.#y;
    this.#loops.run.addFragments(
      index,
      count,
      tag,
      texels,
      x,
      y,
      p[at] * x + p[at + 1] * y + p[at + 2],
      p[n] * x + p[n + 1] * y + p[n + 2],
      p[n + 3] * x + p[n + 4] * y + p[n + 5],
      p[n + 6] * x + p[n + 7] * y + p[n + 8],
      p[at],
      p[n],
      p[n + 3],
      p[n + 6],
    );
  }

  /** Lights the loaded triangle's plane at the tile's corners and middle, and finds whether the light is even between them. */
  #probe(): void {
    const { run, floats } = this.#loops;
    this.#probed = this.#surface;
    this.#probedAt = this.#at;
    this.#even = false;
    if (!this.#isClear()) return;
    for (let probe = 0; probe < 5; probe++) {
      this.#x = this.#samples.left + 0.5 + LAST_X * (probe < 4 ? probe & 1 : 0.5);
      this.#y = this.#samples.top + 0.5 + LAST_Y * (probe < 4 ? probe >> 1 : 0.5);
      this.#write(PROBES + probe, 1, 0, WHITE_AT);
    }
    // No shadow falls here, so none is looked up.
    for (let i = 0; i < 5; i++) floats[FRAGMENT.shadowed / 4 + PROBES + i] = 0;
    run.shine(PROBES, PROBES + 5);
    this.#even = isEven(floats, DIFFUSE) && isEven(floats, SPECULAR);
  }

  /** Whether the plane lies before the eye all over the tile, and no shadow can fall on it there. */
  #isClear(): boolean {
    const { rays, eye } = this.#viewport;
    const planes = this.#planes;
    const corners = this.#corners;
    for (let corner = 0; corner < 4; corner++) {
      const x = this.#samples.left + 0.5 + LAST_X * (corner & 1);
      const y = this.#samples.top + 0.5 + LAST_Y * (corner >> 1);
      const depth = 1 / (planes[this.#at] * x + planes[this.#at + 1] * y + planes[this.#at + 2]);
      if (!(depth > 0)) return false;
      for (let i = 0; i < 3; i++)
        corners[3 * corner + i] = eye[i] + (rays[i] * x + rays[3 + i] * y + rays[6 + i]) * depth;
    }
    if (!(this.#surface as Surface).shadowed) return true;
    const { maps } = this.#lighting;
    let clear = true;
    // Every map is asked, because each notes the cells that this tile depends on.
    for (let i = 0; i < maps.length; i++) if (maps[i].mayShade(corners)) clear = false;
    return clear;
  }

  /** Sets out the texture's planes at the present run, for the filter. */
  #loadRun(): void {
    const planes = this.#planes;
    const run = this.#run;
    for (let i = 0; i < 3; i++) {
      const at = this.#at + (i === 2 ? 0 : U + 3 * i);
      run[i] = planes[at] * this.#x + planes[at + 1] * this.#y + planes[at + 2];
      run[3 + i] = planes[at];
      run[6 + i] = planes[at + 1];
    }
  }

  /** Finds the texels of a run, and returns where they are. */
  #texture(count: number): number {
    if ((this.#surface as Surface).texture === undefined) return WHITE_AT;
    if (this.#plain) return TEXELS_AT;
    const run = this.#run;
    this.#loadRun();
    // Where the depth changes quickly, one footprint will not do for the whole run.
    const piece = Math.max(2, Math.min(count, (SAME_DEPTH * run[2]) / Math.abs(run[5]))) | 0 || count;
    const kept = piece >= count && Math.abs(run[2] - this.#footprintAt) < SAME_DEPTH * run[2];
    if (!kept) this.#footprintAt = piece >= count ? run[2] : Number.NaN;
    for (let from = 0; from < count; from += piece) {
      const to = Math.min(count, from + piece);
      if (!kept) this.#filter.setFootprint(run, from + to - 1);
      this.#filter.sample(run, from, to);
    }
    return TEXELS_AT;
  }
}

function isEven(floats: Float32Array, at: number): boolean {
  return (
    Math.abs((floats[at] + floats[at + 1] + floats[at + 2] + floats[at + 3]) / 4 - floats[at + 4]) < EVEN
  );
}
