/**
 * Counts the marked cells in any rectangle of a grid, in constant time.
 * Crow (1984), "Summed-Area Tables for Texture Mapping".
 */
export class SummedArea {
  readonly #width: number;
  /** The marks above and to the left of each corner. */
  readonly #sums: Int32Array;

  constructor(marks: Uint8Array, width: number, height: number) {
    this.#width = width;
    const sums = new Int32Array((width + 1) * (height + 1));
    this.#sums = sums;
    for (let y = 0; y < height; y++) {
      const above = y * (width + 1) + 1;
      for (let x = 0, row = 0; x < width; x++) {
        row += marks[y * width + x];
        sums[above + width + 1 + x] = sums[above + x] + row;
      }
    }
  }

  /** Whether a cell with x0 ≤ x < x1 and y0 ≤ y < y1 is marked. The rectangle lies within the grid. */
  any(x0: number, y0: number, x1: number, y1: number): boolean {
    const sums = this.#sums;
    const top = y0 * (this.#width + 1);
    const bottom = y1 * (this.#width + 1);
    return sums[bottom + x1] - sums[bottom + x0] - sums[top + x1] + sums[top + x0] > 0;
  }
}
