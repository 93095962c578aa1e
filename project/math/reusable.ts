/** Storage that is used again at every step, so that a step like the last leaves nothing to collect. */

/** An array that is filled anew in place. Emptying one would give up its storage. */
export class Refill<T> {
  /** Current after `end`. */
  readonly items: T[] = [];
  /** Whether they differ from those before `begin`. */
  changed = true;
  #count = 0;

  begin(): this {
    this.#count = 0;
    this.changed = false;
    return this;
  }

  push(item: T): void {
    const { items } = this;
    const at = this.#count++;
    if (at < items.length && items[at] === item) return;
    items[at] = item;
    this.changed = true;
  }

  end(): T[] {
    const { items } = this;
    if (items.length !== this.#count) {
      items.length = this.#count;
      this.changed = true;
    }
    return items;
  }
}

/** No more than so many objects of one kind are kept. */
const MAX_KEPT = 4096;

/** Hands out objects, and the same ones again after `reclaim`. They are as their last user left them. */
export class Arena {
  readonly #shelves: { readonly kind: unknown; readonly items: unknown[]; used: number }[] = [];

  take<T>(kind: new () => T): T {
    const shelves = this.#shelves;
    let at = 0;
    while (at < shelves.length && shelves[at].kind !== kind) at++;
    if (at === shelves.length) shelves.push({ kind, items: [], used: 0 });
    const shelf = shelves[at];
    if (shelf.used === MAX_KEPT) return new kind();
    if (shelf.used === shelf.items.length) shelf.items.push(new kind());
    return shelf.items[shelf.used++] as T;
  }

  reclaim(): void {
    for (let at = 0; at < this.#shelves.length; at++) this.#shelves[at].used = 0;
  }
}
