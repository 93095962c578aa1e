/**
 * Finds the samples of a tile that a triangle covers. A pixel's four samples are one vector. The edges are functions in
 * fixed point, as in Pineda (1988), "A Parallel Algorithm for Polygon Rasterization".
 */
import {
  type Code,
  define,
  F32,
  f32x4,
  I32,
  i32,
  i32x4,
  repeat,
  V128,
  type Variable,
  v128,
} from '../../math/wasm.js';
import { AREA, SAMPLE_X, SAMPLE_Y, TILE_WIDTH } from '../raster/viewport.js';
import { EDGES_AT, FOUND_AT, NEAREST_AT, NEARNESS_AT, OWNERS_AT, RESULT_AT, SOLE_AT } from './layout.js';

/** The owner of a sample that no triangle covers, and of a pixel whose samples have different owners. */
export const [NOTHING, SEVERAL] = [-1, -2];

/** Depths this close, relatively, are equal. Then the later surface wins, with no speckle. */
const TIE = 1e-6;

interface Pixel {
  /** Of its vectors, from the tile's first. */
  readonly at: Variable;
  /** The triangle's nearness at each sample. */
  readonly own: Variable;
  /** All ones for the samples that the triangle covers, beyond the near plane. */
  readonly covered: Code;
  /** The same for those where something nearer is there already. */
  readonly hidden: Code;
}

/**
 * A loop over a box of pixels, with the parameters: left, top, right, bottom, a number for `write`, and the nearness as
 * a·x + b·y + c. That and the edges count x and y from the box's corner.
 */
function overBox(
  write: (pixel: Pixel, given: Code, local: (type: number) => Variable) => [each: Code, after: Code],
) {
  return define([I32, I32, I32, I32, I32, F32, F32, F32], (given, local) => {
    const [left, y, right, bottom, number, perX, perY, base] = given;
    const [at, end] = [local(I32), local(I32)];
    const [own, rowOwn, xs, ys] = Array.from({ length: 4 }, () => local(V128));
    const [sampleX, sampleY] = [f32x4.of(...SAMPLE_X), f32x4.of(...SAMPLE_Y)];
    const edges = [0, 1, 2].map((k) => {
      const [value, first, across] = [local(V128), local(V128), local(V128)];
      const [a, b, c] = [0, 4, 8].map((offset) => v128.load32Splat(0, EDGES_AT + 12 * k + offset));
      const within = f32x4.add(f32x4.mul(f32x4.convert(a), sampleX), f32x4.mul(f32x4.convert(b), sampleY));
      return {
        value,
        start: [across.set(a), first.set(i32x4.add(c, i32x4.truncate(within)))],
        beginRow: [value.set(first), first.set(i32x4.add(first, b))],
        step: value.set(i32x4.add(value, across)),
      };
    });
    const [slope, nearest, tie, one] = Array.from({ length: 4 }, () => local(V128));
    const outside = i32x4.shr(v128.or(v128.or(edges[0].value, edges[1].value), edges[2].value), 31);
    const pixel: Pixel = {
      at,
      own,
      covered: v128.andNot(f32x4.le(own, nearest), outside),
      hidden: f32x4.lt(f32x4.mul(own, tie), v128.load(at, NEARNESS_AT)),
    };
    const [each, after] = write(pixel, number, local);
    const row: Code = [
      edges.map(({ beginRow }) => beginRow),
      rowOwn.set(f32x4.add(f32x4.splat(base), f32x4.mul(f32x4.splat(perY), ys))),
      xs.set(sampleX),
      at.set(i32.shl(i32.add(i32.mul(y, TILE_WIDTH), left), 4)),
      end.set(i32.shl(i32.add(i32.mul(y, TILE_WIDTH), right), 4)),
      repeat(
        [
          own.set(f32x4.add(rowOwn, f32x4.mul(slope, xs))),
          each,
          edges.map(({ step }) => step),
          xs.set(f32x4.add(xs, one)),
          at.set(i32.add(at, 16)),
        ],
        i32.lt(at, end),
      ),
      ys.set(f32x4.add(ys, one)),
      y.set(i32.add(y, 1)),
    ];
    return [
      edges.map(({ start }) => start),
      slope.set(f32x4.splat(perX)),
      nearest.set(v128.load32Splat(0, NEAREST_AT)),
      tie.set(f32x4.of(1 + TIE)),
      one.set(f32x4.of(1)),
      ys.set(sampleY),
      repeat(row, i32.lt(y, bottom)),
      after,
    ];
  });
}

/** Gives the samples where the triangle is nearest to the owner with that number. The result is whether there were any. */
export const takeNearest = overBox(({ at, own, covered, hidden }, owner, local) => {
  const [taken, any] = [local(V128), local(V128)];
  return [
    [
      taken.set(v128.andNot(covered, hidden)),
      v128.store(at, NEARNESS_AT, v128.select(own, v128.load(at, NEARNESS_AT), taken)),
      v128.store(at, OWNERS_AT, v128.select(i32x4.splat(owner), v128.load(at, OWNERS_AT), taken)),
      any.set(v128.or(any, taken)),
    ],
    i32.store(0, RESULT_AT, v128.anyTrue(any)),
  ];
});

/** Lists the pixels where the triangle is visible or, if the number is −1, behind something. The result is their count. */
export const findSamples = overBox(({ at, covered, hidden }, behind, local) => {
  const [count, mask] = [local(I32), local(I32)];
  const wanted = v128.select(
    v128.andNot(hidden, i32x4.eq(v128.load(at, OWNERS_AT), i32x4.of(NOTHING))),
    v128.not(hidden),
    i32x4.splat(behind),
  );
  return [
    [
      mask.set(i32x4.bitmask(v128.and(covered, wanted))),
      i32.store(i32.shl(count, 2), FOUND_AT, i32.or(at, mask)),
      count.set(i32.add(count, i32.lt(0, mask))),
    ],
    i32.store(0, RESULT_AT, count),
  ];
});

/** Gives all samples one owner, and the nearness a·x + b·y + c from the tile's corner. */
export const clearSamples = define([I32, F32, F32, F32], ([owner, perX, perY, base], local) => {
  const [at, ys, rowOwn] = [local(I32), local(V128), local(V128)];
  const across = (x: number): Code =>
    f32x4.mul(f32x4.splat(perX), f32x4.of(...SAMPLE_X.map((part) => x + part)));
  return [
    ys.set(f32x4.of(...SAMPLE_Y)),
    repeat(
      [
        rowOwn.set(f32x4.add(f32x4.splat(base), f32x4.mul(f32x4.splat(perY), ys))),
        Array.from({ length: TILE_WIDTH }, (_, x) => [
          v128.store(at, NEARNESS_AT + 16 * x, f32x4.add(rowOwn, across(x))),
          v128.store(at, OWNERS_AT + 16 * x, i32x4.splat(owner)),
        ]),
        ys.set(f32x4.add(ys, f32x4.of(1))),
        at.set(i32.add(at, 16 * TILE_WIDTH)),
      ],
      i32.lt(at, 16 * AREA),
    ),
  ];
});

/** Writes each pixel's one owner, or `SEVERAL`. */
export const findSoleOwners = define([], (_, local) => {
  const at = local(I32);
  const pixels = Array.from({ length: 4 }, () => local(V128));
  const samples = Array.from({ length: 4 }, () => local(V128));
  const same = (k: number): Code => i32x4.eq(samples[0], samples[k]);
  return repeat(
    [
      pixels.map((pixel, k) => pixel.set(v128.load(i32.shl(at, 2), OWNERS_AT + 16 * k))),
      i32x4.transpose(pixels, samples),
      v128.store(
        at,
        SOLE_AT,
        v128.select(samples[0], i32x4.of(SEVERAL), v128.and(v128.and(same(1), same(2)), same(3))),
      ),
      at.set(i32.add(at, 16)),
    ],
    i32.lt(at, 4 * AREA),
  );
});
