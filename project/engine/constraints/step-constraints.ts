/** The constraints that one step leaves, and the storage that it found them in. */
import { Arena, Refill } from '../../math/reusable.js';
import type { Constraint, ConstraintSource } from './constraint.js';

const NONE: readonly Constraint[] = [];

export class StepConstraints {
  readonly arena = new Arena();
  /** The contacts that gave an impulse in the step and have since parted. */
  readonly parted = new Refill<Constraint>();
  /** Whether a saved state has it, so that it must never be filled again. */
  kept = false;
  readonly #sources = new Refill<ConstraintSource>();
  readonly #lists = new Refill<readonly Constraint[]>();
  /** A step most often asks for them in the order in which they were left. */
  #next = 0;
  #places: Map<number, number> | undefined = undefined;

  begin(): this {
    this.arena.reclaim();
    this.parted.begin();
    this.#sources.begin();
    this.#lists.begin();
    this.#next = 0;
    this.#places = undefined;
    return this;
  }

  add(source: ConstraintSource, constraints: readonly Constraint[]): void {
    this.#sources.push(source);
    this.#lists.push(constraints);
  }

  end(): void {
    this.parted.end();
    this.#sources.end();
    this.#lists.end();
  }

  get empty(): boolean {
    return this.#sources.items.length === 0;
  }

  get all(): Constraint[] {
    return this.#lists.items.flat();
  }

  /** Those of the source with the same key. */
  of(source: ConstraintSource): readonly Constraint[] {
    const { items } = this.#sources;
    let at: number | undefined = this.#next;
    if (at >= items.length || items[at].key !== source.key) {
      this.#places ??= new Map(items.map(({ key }, place) => [key, place]));
      at = this.#places.get(source.key);
      if (at === undefined) return NONE;
    }
    this.#next = at + 1;
    return this.#lists.items[at];
  }
}
