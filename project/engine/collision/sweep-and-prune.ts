/**
 * Finds which of many axis-aligned boxes overlap, in a time that grows with their number and no faster.
 * Sort and sweep: Ericson (2005), Real-Time Collision Detection, §7.5.
 */

/** Fewer boxes than this share one lane. */
const FEW = 48;

/**
 * Sweeps along x. So that a box is tried against its neighbours only, the y–z plane is tiled with square lanes, whose
 * pattern repeats without end, and each lane lists the boxes that the sweep is still inside.
 */
export class SweepAndPrune {
  /** Six numbers a box: its low corner, then its high one. A box may be infinite. */
  readonly boxes: Float64Array;
  /** The boxes' indices, by low x. */
  readonly #order: Int32Array;
  /** How many lanes the pattern has along y, and along z: a power of two. */
  readonly #across: number;
  readonly #lanes: number[][];
  readonly #lengths: Int32Array;
  /** For each box, the tile of its low corner along y and along z. */
  readonly #tiles: Float64Array;
  #sorted = false;

  constructor(count: number) {
    this.boxes = new Float64Array(6 * count);
    this.#order = Int32Array.from({ length: count }, (_, index) => index);
    this.#across = count < FEW ? 1 : 2 ** Math.round(Math.log2(count) / 3);
    this.#lanes = Array.from({ length: this.#across ** 2 }, () => []);
    this.#lengths = new Int32Array(this.#lanes.length);
    this.#tiles = new Float64Array(2 * count);
  }

  /** Calls `found` once for each overlapping pair, first with the box that starts at the lower x. */
  forEachPair(found: (first: number, second: number) => void): void {
    const { boxes: b } = this;
    const order = this.#order;
    const across = this.#across;
    const lengths = this.#lengths;
    const tiles = this.#tiles;
    const wrap = across - 1;
    const perMetre = across > 1 ? 1 / this.#laneWidth() : 0;
    this.#sort();
    for (let lane = 0; lane < lengths.length; lane++) lengths[lane] = 0;

    for (let k = 0; k < order.length; k++) {
      const index = order[k];
      const at = 6 * index;
      const lowX = b[at];
      const lowY = b[at + 1];
      const lowZ = b[at + 2];
      const highY = b[at + 4];
      const highZ = b[at + 5];
      const tileY = tileOf(lowY, perMetre);
      const tileZ = tileOf(lowZ, perMetre);
      tiles[2 * index] = tileY;
      tiles[2 * index + 1] = tileZ;
      const moreY = Math.min(wrap, tileOf(highY, perMetre) - tileY);
      const moreZ = Math.min(wrap, tileOf(highZ, perMetre) - tileZ);
      for (let y = 0; y <= moreY; y++) {
        for (let z = 0; z <= moreZ; z++) {
          const lane = ((tileY + y) & wrap) * across + ((tileZ + z) & wrap);
          const open = this.#lanes[lane];
          const length = lengths[lane];
          let kept = 0;
          for (let n = 0; n < length; n++) {
            const other = open[n];
            const o = 6 * other;
            open[kept] = other;
            const reaches = +(b[o + 3] >= lowX);
            kept += reaches;
            // One branch, because the processor cannot foresee five.
            const apart = +(b[o + 1] > highY) | +(lowY > b[o + 4]) | +(b[o + 2] > highZ) | +(lowZ > b[o + 5]);
            if (apart | (reaches ^ 1)) continue;
            // Two boxes may share several lanes. The one that holds the low corner of their overlap reports them.
            const homeY = Math.max(tileY, tiles[2 * other]) & wrap;
            const homeZ = Math.max(tileZ, tiles[2 * other + 1]) & wrap;
            if (homeY * across + homeZ === lane) found(other, index);
          }
          open[kept] = index;
          lengths[lane] = kept + 1;
        }
      }
    }
  }

  /** Twice the width of a typical box. In a harmonic mean, a few huge ones count for little. */
  #laneWidth(): number {
    const { boxes: b } = this;
    let sum = 0;
    for (let at = 0; at < b.length; at += 6)
      sum += 1 / Math.max(1e-3, b[at + 4] - b[at + 1], b[at + 5] - b[at + 2]);
    return (2 * this.#order.length) / sum;
  }

  /** After the first time by insertion, because the order changes little from call to call. */
  #sort(): void {
    const { boxes } = this;
    const order = this.#order;
    if (!this.#sorted) order.sort(byLowX(boxes));
    this.#sorted = true;
    for (let i = 1; i < order.length; i++) {
      const index = order[i];
      let j = i;
      for (; j > 0 && boxes[6 * order[j - 1]] > boxes[6 * index]; j--) order[j] = order[j - 1];
      order[j] = index;
    }
  }
}

const byLowX =
  (boxes: Float64Array) =>
  (p: number, q: number): number =>
    boxes[6 * p] - boxes[6 * q] || 0;

/** Infinity lands in a tile that is very far away. */
function tileOf(place: number, perMetre: number): number {
  return perMetre > 0 ? Math.floor(Math.max(-1e9, Math.min(1e9, place * perMetre))) : 0;
}
