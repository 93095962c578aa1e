/** Filters a texture along a run of pixels; ../raster/mipmap.ts says how. A tap reads its four texels as one vector. */
import {
  type Code,
  define,
  F32,
  f32,
  f32x4,
  I32,
  i16x8,
  i32,
  i32x4,
  repeat,
  V128,
  type Variable,
  v128,
  when,
} from '../../math/wasm.js';
import { TILE_WIDTH } from '../raster/viewport.js';
import {
  BLOCK,
  BLOCK_BITS,
  BLOCK_SIDE,
  COARSE_AT,
  FINE_AT,
  LEVEL,
  LEVEL_AT,
  REACH_AT,
  RESULT_AT,
  TAPS,
  TEXELS_AT,
} from './layout.js';

/** The weights of a tap's four texels add up to this. */
export const TAP_WEIGHT = 127 * 127;

/** Adding this to a float leaves the nearest integer in its low bits. */
export const ROUNDER = 2 ** 23;

/** Finds texels on the level at `LEVEL_AT`, or on the `next`. */
function levelReader(next: number, at: Variable, local: (type: number) => Variable) {
  const [lastX, lastY, columns, table, blocks, u, v, entry, block] = Array.from({ length: 9 }, () =>
    local(I32),
  );
  const header = i32.add(i32.load(0, LEVEL_AT), next * LEVEL.size);
  const square = i32.add(i32.mul(i32.shr(v, BLOCK_BITS), columns), i32.shr(u, BLOCK_BITS));
  return {
    read: [
      lastX.set(i32.load(header, LEVEL.lastX)),
      lastY.set(i32.load(header, LEVEL.lastY)),
      columns.set(i32.load(header, LEVEL.columns)),
      table.set(i32.add(header, i32.load(header, LEVEL.table))),
      blocks.set(i32.add(header, i32.load(header, LEVEL.blocks))),
    ],
    /** Sets `at` to the address of a texel. */
    find: (across: Code, up: Code): Code => [
      u.set(i32.and(i32.shr(across, 16), lastX)),
      v.set(i32.and(i32.shr(up, 16), lastY)),
      entry.set(i32.load(i32.add(table, i32.shl(square, 2)), 0)),
      block.set(i32.add(blocks, i32.mul(i32.shr(entry, 8), BLOCK.size))),
      [u, v].map((each) => each.set(i32.and(each, BLOCK_SIDE - 1))),
      at.set(i32.add(block, i32.shl(i32.add(i32.mul(v, BLOCK_SIDE + 1), u), 2))),
    ],
    /** How many texels in every direction have the colour of the one that was found. */
    clear: i32.add(
      i32.and(entry, 255),
      i32.load8U(i32.add(block, i32.add(i32.shl(v, BLOCK_BITS), u)), BLOCK.clear),
    ),
  };
}

/** Writes a row of the texel at (x, y). The result is whether all within `reach` texels of it are the same. */
export const copyPlain = define([I32, I32, I32], ([x, y, reach], local) => {
  const at = local(I32);
  const { read, find, clear } = levelReader(0, at, local);
  return [
    read,
    find(x, y),
    i32.store(0, RESULT_AT, i32.lt(reach, clear)),
    Array.from({ length: TILE_WIDTH / 4 }, (_, k) =>
      v128.store(0, TEXELS_AT + 16 * k, v128.load32Splat(at, 0)),
    ),
  ];
});

/**
 * Writes the texels of pixels `from` to `to` − 1. The first is at (x, y) and each next one (stepX, stepY) further, in
 * 65536ths of a texel. `slowness` is one over the longer of those steps.
 */
export const filterTexture = define([I32, I32, I32, I32, I32, I32, F32], (given, local) => {
  const [i, to, x, y, stepX, stepY, slowness] = given;
  const [spare, count, at, left, tapX, tapY, dx, dy] = Array.from({ length: 8 }, () => local(I32));
  const [four, weights, alongX, alongY, turnX, turnY, mask, red, green, blue, color] = Array.from(
    { length: 11 },
    () => local(V128),
  );
  /** The footprint's level and the next. */
  const levels = [0, 1].map((next) => levelReader(next, at, local));
  /** A coordinate's fraction in the lanes where `near` is 0, and what it lacks of a whole where that is 0xffff. */
  const fractions = (coordinate: Code, near: Code): Code =>
    v128.xor(i32x4.splat(i32.and(coordinate, 0xffff)), near);
  const [nearX, nearY] = [i32x4.of(0xffff, 0), i32x4.of(0xffff, 0xffff, 0, 0)];
  const pairSums = (a: Code, b: Code): Code =>
    i32x4.add(i32x4.shuffle(a, b, [0, 2, 4, 6]), i32x4.shuffle(a, b, [1, 3, 5, 7]));

  /** Adds a row of taps to `color`. */
  const gather = (row: number, next: number): Code => [
    left.set(i32.load(0, row + TAPS.count)),
    tapX.set(i32.add(i32.shr(x, next), i32.load(0, row + TAPS.x))),
    tapY.set(i32.add(i32.shr(y, next), i32.load(0, row + TAPS.y))),
    dx.set(i32.load(0, row + TAPS.dx)),
    dy.set(i32.load(0, row + TAPS.dy)),
    alongX.set(fractions(tapX, nearX)),
    alongY.set(fractions(tapY, nearY)),
    turnX.set(i16x8.sub(fractions(dx, nearX), nearX)),
    turnY.set(i16x8.sub(fractions(dy, nearY), nearY)),
    [red, green, blue].map((sum) => sum.set(i32x4.of(0))),
    repeat(
      [
        levels[next].find(tapX, tapY),
        four.set(v128.load64Lane(1, at, 4 * (BLOCK_SIDE + 1), v128.load64(at, 0))),
        weights.set(i16x8.mul(i16x8.shrU(alongX, 9), i16x8.shrU(alongY, 9))),
        red.set(i32x4.add(red, i32x4.dot(v128.and(four, mask), weights))),
        green.set(i32x4.add(green, i32x4.dot(v128.and(i32x4.shrU(four, 11), mask), weights))),
        blue.set(i32x4.add(blue, i32x4.dot(i32x4.shrU(four, 22), weights))),
        alongX.set(i16x8.add(alongX, turnX)),
        alongY.set(i16x8.add(alongY, turnY)),
        tapX.set(i32.add(tapX, dx)),
        tapY.set(i32.add(tapY, dy)),
        left.set(i32.sub(left, 1)),
      ],
      left,
    ),
    red.set(pairSums(red, green)),
    blue.set(pairSums(blue, blue)),
    color.set(
      f32x4.add(color, f32x4.mul(f32x4.convert(pairSums(red, blue)), v128.load32Splat(0, row + TAPS.weight))),
    ),
  ];

  const filtered: Code = [
    color.set(f32x4.of(0)),
    gather(FINE_AT, 0),
    when(i32.load(0, COARSE_AT + TAPS.count), gather(COARSE_AT, 1)),
    color.set(v128.and(f32x4.add(color, f32x4.of(ROUNDER)), mask)),
    i32.store(
      i32.shl(i, 2),
      TEXELS_AT,
      i32.or(
        i32.or(i32x4.lane(0, color), i32.shl(i32x4.lane(1, color), 11)),
        i32.shl(i32x4.lane(2, color), 22),
      ),
    ),
    count.set(1),
  ];
  // Inside a patch of one colour, as most of a floor is, there is nothing to filter until its edge is near.
  const copied: Code = [
    count.set(i32.add(1, i32.truncate(f32.mul(f32.convert(spare), slowness)))),
    count.set(i32.select(count, i32.sub(to, i), i32.lt(count, i32.sub(to, i)))),
    color.set(v128.load32Splat(at, 0)),
    left.set(0),
    repeat(
      [v128.store(i32.shl(i32.add(i, left), 2), TEXELS_AT, color), left.set(i32.add(left, 4))],
      i32.lt(left, count),
    ),
  ];
  return [
    levels[0].read,
    when(i32.load(0, COARSE_AT + TAPS.count), levels[1].read),
    mask.set(i32x4.of(2047)),
    repeat(
      [
        levels[0].find(x, y),
        spare.set(i32.sub(i32.shl(levels[0].clear, 16), i32.load(0, REACH_AT))),
        when(i32.lt(spare, 0), filtered, copied),
        i.set(i32.add(i, count)),
        x.set(i32.add(x, i32.mul(stepX, count))),
        y.set(i32.add(y, i32.mul(stepY, count))),
      ],
      i32.lt(i, to),
    ),
  ];
});
