/** A tile's pixels, or parts of pixels, that wait to be lit together and then laid on its samples. */
import { CAPACITY, FRAGMENT } from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { addGlow } from './glow.js';
import type { Samples } from './samples.js';
import { TILE_WIDTH } from './viewport.js';

export class Fragments {
  count = 0;
  /** From 0 to 256, for fragments that are laid over the samples. Absent for those that take their place. */
  #alpha: number | undefined;
  readonly #glowing: { glow: Uint8ClampedArray; from: number; count: number }[] = [];
  readonly #samples: Samples;
  readonly #loops = loops();

  constructor(samples: Samples) {
    this.#samples = samples;
  }

  /** Takes in those that have just been written after the rest. */
  accept(count: number, glow: Uint8ClampedArray | undefined): void {
    if (glow !== undefined) this.#glowing.push({ glow, from: this.count, count });
    this.count += count;
    if (this.count > CAPACITY - TILE_WIDTH) this.flush();
  }

  /** Call when none are waiting. */
  blendWith(alpha: number | undefined): void {
    this.#alpha = alpha;
  }

  flush(): void {
    const { count } = this;
    if (count === 0) return;
    const { run, ints } = this.#loops;
    const alpha = this.#alpha;
    run.shine(0, count);
    run.colorFragments(count);
    if (this.#glowing.length > 0)
      for (const each of this.#glowing.splice(0))
        addGlow(each.glow, ints, FRAGMENT.color / 4 + each.from, each.count);
    if (alpha === undefined) run.placeFragments(count);
    else
      for (let i = 0; i < count; i++) {
        const tag = ints[FRAGMENT.tag / 4 + i];
        this.#samples.overlay(tag >> 4, tag & 15, ints[FRAGMENT.color / 4 + i], alpha);
      }
    this.count = 0;
  }
}
