/**
 * Anisotropic filtering of a mipmap. The row of taps along a pixel's ellipse is after McCormack et al. (1999), "Feline:
 * Fast Elliptical Lines for Anisotropic Texture Mapping".
 */
import { COARSE_AT, FINE_AT, LEVEL, LEVEL_AT, REACH_AT, RESULT_AT, TAPS } from '../simd/layout.js';
import type { Loops } from '../simd/loops.js';
import { TAP_WEIGHT } from '../simd/texture.js';
import type { Mipmap } from './mipmap.js';

const MAX_TAPS = 8;
/** A texture tells of no wider patch of one colour [texels]. */
const MAX_CLEAR = 255;

/** In the methods, pixel i of a run has (u, v) = (U, V) / N. `run` holds U, V and N at pixel 0, then their slopes across, then their slopes down. */
export class TextureFilter {
  readonly #loops: Loops;
  #texture: Mipmap | undefined;
  #at = 0;
  /** Of the footprint's level. */
  #width = 1;
  #height = 1;

  constructor(loops: Loops) {
    this.#loops = loops;
  }

  /** Call again after each `Loops.hold`. */
  load(texture: Mipmap): void {
    this.#texture = texture;
    this.#at = this.#loops.placeOf(texture.bytes);
  }

  /** Sets the filter for the pixel at half of `twice`: a row of taps, on one level or on two. */
  setFootprint(run: Float64Array, twice: number): void {
    const { width, height, levelCount } = this.#texture as Mipmap;
    const depth = 1 / (run[2] + (run[5] * twice) / 2);
    const u = (run[0] + (run[3] * twice) / 2) * depth;
    const v = (run[1] + (run[4] * twice) / 2) * depth;
    // u = U / N, so u′ = (U′ − u·N′) / N.
    const ux = (run[3] - u * run[5]) * depth * width;
    const vx = (run[4] - v * run[5]) * depth * height;
    const uy = (run[6] - u * run[8]) * depth * width;
    const vy = (run[7] - v * run[8]) * depth * height;
    // The axes of the ellipse that a round pixel covers, from the eigenvalues of J·Jᵀ.
    const uu = ux * ux + uy * uy;
    const vv = vx * vx + vy * vy;
    const uv = ux * vx + uy * vy;
    const spread = Math.sqrt((uu - vv) * (uu - vv) + 4 * uv * uv);
    const major = Math.sqrt((uu + vv + spread) / 2);
    const minor = Math.sqrt(Math.abs(uu + vv - spread) / 2);
    const size = Math.max(1, minor, major / MAX_TAPS);
    const last = levelCount - 1;
    const octave = size < 1 << last ? 31 - Math.clz32(size) : last;
    // Only the middle of each octave pays for two levels.
    const share = octave === last ? 0 : (size / (1 << octave) - 1.3) / 0.3;
    const level = share >= 1 ? octave + 1 : octave;
    const coarse = share > 0 && share < 1 ? share : 0;
    const taps = level === last ? 1 : (major / size + 0.5) | 0 || 1;
    const alongX = uu >= vv ? uu - vv + spread : 2 * uv;
    const alongY = uu >= vv ? 2 * uv : vv - uu + spread;
    const stretch =
      taps === 1 ? 0 : (major * (65536 >> level)) / Math.sqrt(alongX * alongX + alongY * alongY);
    const x = (alongX * stretch) | 0;
    const y = (alongY * stretch) | 0;
    const { ints, floats } = this.#loops;
    this.#width = Math.max(1, width >> level);
    this.#height = Math.max(1, height >> level);
    ints[LEVEL_AT / 4] = this.#at + LEVEL.size * level;
    ints[REACH_AT / 4] = 0x8000 + (Math.max(Math.abs(x), Math.abs(y)) * (taps - 1)) / (2 * taps);
    writeTaps(ints, FINE_AT, taps, x, y);
    floats[(FINE_AT + TAPS.weight) / 4] = (1 - coarse) / (TAP_WEIGHT * taps);
    // The next level's texels are twice the size, and so need half the taps.
    const fewer = (taps + 1) >> 1;
    writeTaps(ints, COARSE_AT, fewer, x >> 1, y >> 1);
    floats[(COARSE_AT + TAPS.weight) / 4] = coarse / (TAP_WEIGHT * fewer);
    if (coarse === 0) ints[(COARSE_AT + TAPS.count) / 4] = 0;
  }

  /**
   * If the pixels from 0 to `right`, in the rows from 0 to `down`, all lie well within a patch of one colour, writes a row
   * of its texels and returns true.
   */
  samplePlain(run: Float64Array, right: number, down: number): boolean {
    const { width, height } = this.#texture as Mipmap;
    const depth = 1 / (run[2] + (run[5] * right + run[8] * down) / 2);
    const u = (run[0] + (run[3] * right + run[6] * down) / 2) * depth;
    const v = (run[1] + (run[4] * right + run[7] * down) / 2) * depth;
    let reach = 0;
    for (let corner = 0; corner < 4; corner++) {
      // A pixel's footprint ends within two pixels of it.
      const x = corner & 1 ? right + 2 : -2;
      const y = corner & 2 ? down + 2 : -2;
      const far = 1 / (run[2] + run[5] * x + run[8] * y);
      const across = Math.abs((run[0] + run[3] * x + run[6] * y) * far - u) * width;
      const up = Math.abs((run[1] + run[4] * x + run[7] * y) * far - v) * height;
      reach = far > 0 ? Math.max(reach, across, up) : Infinity;
    }
    if (!(reach < MAX_CLEAR)) return false;
    const { ints, run: loops } = this.#loops;
    ints[LEVEL_AT / 4] = this.#at;
    const x = ((u - Math.floor(u)) * width * 65536) | 0;
    const y = ((v - Math.floor(v)) * height * 65536) | 0;
    loops.copyPlain(x, y, (reach + 2) | 0);
    return ints[RESULT_AT / 4] !== 0;
  }

  /** Writes the texels of pixels `from` to `to` − 1, over which the depth changes little. */
  sample(run: Float64Array, from: number, to: number): void {
    const last = to - 1;
    const depth = 1 / (run[2] + run[5] * from);
    const u = (run[0] + run[3] * from) * depth;
    const v = (run[1] + run[4] * from) * depth;
    const nearness = run[2] + run[5] * last;
    const perStep = 65536 / (Math.max(1, last - from) * nearness);
    const stepX = ((run[0] + run[3] * last - u * nearness) * this.#width * perStep) | 0;
    const stepY = ((run[1] + run[4] * last - v * nearness) * this.#height * perStep) | 0;
    const x = ((u - Math.floor(u)) * this.#width * 65536) | 0;
    const y = ((v - Math.floor(v)) * this.#height * 65536) | 0;
    const slowness = 1 / Math.max(1, Math.abs(stepX), Math.abs(stepY));
    this.#loops.run.filterTexture(from, to, x, y, stepX, stepY, slowness);
  }
}

/** Spreads `count` taps evenly over a row of the length (x, y) that is centred on the pixel. */
function writeTaps(ints: Int32Array, at: number, count: number, x: number, y: number): void {
  const dx = (x / count) | 0;
  const dy = (y / count) | 0;
  ints[(at + TAPS.count) >> 2] = count;
  ints[(at + TAPS.x) >> 2] = -0x8000 - ((x - dx) >> 1);
  ints[(at + TAPS.y) >> 2] = -0x8000 - ((y - dy) >> 1);
  ints[(at + TAPS.dx) >> 2] = dx;
  ints[(at + TAPS.dy) >> 2] = dy;
}
