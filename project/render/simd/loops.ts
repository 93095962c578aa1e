/** The loops that touch every pixel, as WebAssembly with SIMD, and the one memory that they work in. */
import { explainMemoryFailure } from '../../checks/wasm-memory.js';
import { instantiate } from '../../math/wasm.js';
import { ENCODED } from '../raster/color.js';
import { TILE_WIDTH } from '../raster/viewport.js';
import { ENCODED_AT, IMAGES_AT, WHITE_AT } from './layout.js';
import * as light from './light.js';
import { clearSamples, findSamples, findSoleOwners, takeNearest } from './scan.js';
import { addFragments, shine } from './shine.js';
import { copyPlain, filterTexture } from './texture.js';
import { toChroma, toLuma } from './yuv.js';

const FUNCTIONS = {
  ...{ clearSamples, takeNearest, findSamples, findSoleOwners },
  ...{ copyPlain, filterTexture, addFragments, shine, ...light },
  ...{ toLuma, toChroma },
};
const PAGE = 2 ** 16;
/** Textures that the present picture does not need stay in memory until there are this many bytes of them. */
const CACHE = 2 ** 25;

export class Loops {
  readonly run: Record<keyof typeof FUNCTIONS, (...args: number[]) => void>;
  /** The memory. These views, and any made from them, last until the next `hold` or `reserve`. */
  bytes: Uint8Array;
  ints: Int32Array;
  floats: Float32Array;
  readonly #memory: WebAssembly.Memory;
  #places = new WeakMap<Uint8Array, number>();
  /** Where the textures begin, and end. */
  #start = IMAGES_AT;
  #used = IMAGES_AT;

  constructor() {
    this.#memory = new WebAssembly.Memory({ initial: Math.ceil(IMAGES_AT / PAGE) });
    const { buffer } = this.#memory;
    [this.bytes, this.ints, this.floats] = [
      new Uint8Array(buffer),
      new Int32Array(buffer),
      new Float32Array(buffer),
    ];
    this.bytes.set(ENCODED, ENCODED_AT);
    this.bytes.fill(255, WHITE_AT, WHITE_AT + 4 * TILE_WIDTH);
    this.run = instantiate(FUNCTIONS, this.#memory);
  }

  /** Copies in those of a picture's textures that are not there yet. Their lengths are multiples of four. */
  hold(textures: ReadonlySet<Uint8Array>): void {
    const missing = [...textures].filter((texture) => !this.#places.has(texture));
    const needed = missing.reduce((sum, { length }) => sum + length, this.#used);
    if (needed > Math.max(this.#start + CACHE, this.bytes.length) && this.#used > this.#start) {
      this.#dropTextures();
      this.hold(textures);
      return;
    }
    this.#growTo(needed);
    for (const texture of missing) {
      this.bytes.set(texture, this.#used);
      this.#places.set(texture, this.#used);
      this.#used += texture.length;
    }
  }

  /** Sets bytes aside for good, all zero, and returns where they are. Textures must then be held again. */
  reserve(length: number): number {
    const at = this.#start;
    // Only what has been there needs clearing. The system supplies no page until it is written to.
    this.bytes.fill(0, at, at + length);
    this.#start += length;
    this.#dropTextures();
    this.#growTo(this.#start);
    return at;
  }

  #dropTextures(): void {
    this.#places = new WeakMap();
    this.#used = this.#start;
  }

  #growTo(length: number): void {
    if (length <= this.bytes.length) return;
    this.#memory.grow(Math.ceil((length - this.bytes.length) / PAGE));
    const { buffer } = this.#memory;
    [this.bytes, this.ints, this.floats] = [
      new Uint8Array(buffer),
      new Int32Array(buffer),
      new Float32Array(buffer),
    ];
  }

  /** Where a texture of the last `hold` is. */
  placeOf(texture: Uint8Array): number {
    return this.#places.get(texture) as number;
  }
}

let shared: Loops | undefined;

/** This thread's. */
export function loops(): Loops {
  try {
    shared ??= new Loops();
  } catch (error) {
    throw explainMemoryFailure(error);
  }
  return shared;
}
