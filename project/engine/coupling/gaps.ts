/** Which of a linkage's connections is furthest from holding. */
import type { Equality, EqualityRow } from './equality.js';
import type { LoopEquations } from './loop-equations.js';

export interface Gap {
  readonly equality: Equality;
  /** [m or rad], or that per second. */
  readonly size: number;
  readonly angular: boolean;
  /** In units of the linkage's size. */
  readonly relative: number;
}

/** The largest gap, with each row's part in it given by `measure`. */
export function widestGap(
  { blocks }: LoopEquations,
  measure: (row: EqualityRow, equality: Equality) => number,
): Gap {
  let widest: Gap = { equality: blocks[0].equality, size: 0, angular: false, relative: 0 };
  for (const { equality, rows } of blocks) {
    for (let kind = 0; kind < 2; kind++) {
      const angular = kind === 1;
      let square = 0;
      let scale = 1;
      for (let i = 0; i < rows.length; i++) {
        if (equality.angular[i] !== angular) continue;
        square += measure(rows[i], equality) ** 2;
        scale = rows[i].scale;
      }
      const size = Math.sqrt(square);
      if (size / scale > widest.relative) widest = { equality, size, angular, relative: size / scale };
    }
  }
  return widest;
}
