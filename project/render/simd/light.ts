/** Turns texels and the light on them into sRGB pixels, four at a time. */
import {
  type Code,
  define,
  f32x4,
  I32,
  i32,
  i32x4,
  repeat,
  V128,
  type Variable,
  v128,
  when,
} from '../../math/wasm.js';
import { OPAQUE, STEPS } from '../raster/color.js';
import { AREA, TILE_HEIGHT, TILE_WIDTH } from '../raster/viewport.js';
import { COLORS_AT, ENCODED_AT, FRAGMENT, MATERIAL_AT, PROBES } from './layout.js';
import { ROUNDER } from './texture.js';
import { floatsAt, product, sum } from './vectors.js';

/** A change along a run of less than half a level of grey is not worth following. */
const FLAT = 0.001;

interface Lit {
  readonly texels: Code;
  readonly albedo: readonly Code[];
  readonly diffuse: Code;
  readonly specular: Code;
}

function encode(
  { texels, albedo, diffuse, specular }: Lit,
  pixels: Variable,
  local: (type: number) => Variable,
): Code {
  const [steps, highlight] = [local(V128), local(V128)];
  const channel = (amount: Code, byte: number): Code => {
    const lit = sum(product(f32x4.convert(amount), albedo[byte], diffuse), highlight);
    const clamped = f32x4.max(f32x4.of(0), f32x4.min(f32x4.of(STEPS), lit));
    return [
      steps.set(v128.and(sum(clamped, f32x4.of(ROUNDER)), i32x4.of(STEPS))),
      [0, 1, 2, 3].map((k) =>
        pixels.set(v128.load8Lane(4 * k + byte, i32x4.lane(k, steps), ENCODED_AT, pixels)),
      ),
    ];
  };
  return [
    highlight.set(product(specular, f32x4.of(STEPS))),
    pixels.set(i32x4.of(OPAQUE)),
    channel(v128.and(texels, i32x4.of(2047)), 0),
    channel(v128.and(i32x4.shrU(texels, 11), i32x4.of(2047)), 1),
    channel(i32x4.shrU(texels, 22), 2),
  ];
}

/** Writes `count` pixels from the tile's `pixel` on, from the texels at `texels` and the light between the probes at its corners. */
export const lightEvenly = define([I32, I32, I32], ([pixel, count, texels], local) => {
  const [at, varies] = [local(I32), local(I32)];
  const [lanes, down, four, last, pixels] = Array.from({ length: 5 }, () => local(V128));
  const [diffuse, specular] = [FRAGMENT.diffuse, FRAGMENT.specular].map((offset) => {
    const [first, step] = [local(V128), local(V128)];
    const corners = floatsAt(0, offset + 4 * PROBES, 4);
    const side = (k: number): Code => sum(corners[k], product(f32x4.sub(corners[k + 2], corners[k]), down));
    const start: Code = [
      first.set(side(0)),
      step.set(product(f32x4.sub(side(1), first), f32x4.of(1 / (TILE_WIDTH - 1)))),
      first.set(sum(first, product(step, f32x4.convert(i32x4.splat(i32.and(pixel, TILE_WIDTH - 1)))))),
    ];
    return { start, step, value: sum(first, product(f32x4.convert(lanes), step)) };
  });
  const lit = {
    texels: four,
    albedo: floatsAt(0, MATERIAL_AT, 3),
    diffuse: diffuse.value,
    specular: specular.value,
  };
  const change = product(
    sum(f32x4.abs(diffuse.step), f32x4.abs(specular.step)),
    f32x4.convert(i32x4.splat(count)),
  );
  const row = i32.shr(pixel, Math.log2(TILE_WIDTH));
  const target = i32.add(i32.shl(pixel, 2), at);
  const within = i32x4.lt(lanes, i32x4.splat(count));
  return [
    down.set(product(f32x4.convert(i32x4.splat(row)), f32x4.of(1 / (TILE_HEIGHT - 1)))),
    diffuse.start,
    specular.start,
    varies.set(v128.anyTrue(f32x4.le(f32x4.of(FLAT), change))),
    lanes.set(i32x4.of(0, 1, 2, 3)),
    last.set(v128.not(v128.load(texels, 0))),
    repeat(
      [
        four.set(v128.load(i32.add(texels, at), 0)),
        when(i32.or(varies, v128.anyTrue(v128.xor(four, last))), [
          encode(lit, pixels, local),
          last.set(four),
        ]),
        v128.store(target, COLORS_AT, v128.select(pixels, v128.load(target, COLORS_AT), within)),
        lanes.set(i32x4.add(lanes, i32x4.of(4))),
        at.set(i32.add(at, 16)),
      ],
      i32.lt(at, i32.shl(count, 2)),
    ),
  ];
});

/** Finds the colours of the first `count` fragments, which have been lit. */
export const colorFragments = define([I32], ([count], local) => {
  const [at, pixels] = [local(I32), local(V128)];
  const own = (offset: number): Code => v128.load(at, offset);
  const lit = {
    texels: own(FRAGMENT.texel),
    albedo: FRAGMENT.albedo.map(own),
    diffuse: own(FRAGMENT.diffuse),
    specular: own(FRAGMENT.specular),
  };
  return repeat(
    [encode(lit, pixels, local), v128.store(at, FRAGMENT.color, pixels), at.set(i32.add(at, 16))],
    i32.lt(at, i32.shl(count, 2)),
  );
});

/** Gives their colours to the samples in their tags. */
export const placeFragments = define([I32], ([count], local) => {
  const [at, tag, pixel, color] = Array.from({ length: 4 }, () => local(I32));
  return repeat(
    [
      tag.set(i32.load(at, FRAGMENT.tag)),
      color.set(i32.load(at, FRAGMENT.color)),
      pixel.set(i32.shl(i32.shr(tag, 4), 2)),
      [0, 1, 2, 3].map((sample) => {
        const offset = COLORS_AT + 4 * AREA * sample;
        return i32.store(
          pixel,
          offset,
          i32.select(color, i32.load(pixel, offset), i32.and(tag, 1 << sample)),
        );
      }),
      at.set(i32.add(at, 4)),
    ],
    i32.lt(at, i32.shl(count, 2)),
  );
});

/** Copies a tile's first sample of each pixel to `to`, in rows `stride` bytes apart. */
export const copyTile = define([I32, I32], ([to, stride], local) => {
  const from = local(I32);
  const row = Array.from({ length: TILE_WIDTH / 4 }, (_, k) =>
    v128.store(to, 16 * k, v128.load(from, COLORS_AT + 16 * k)),
  );
  return repeat(
    [row, to.set(i32.add(to, stride)), from.set(i32.add(from, 4 * TILE_WIDTH))],
    i32.lt(from, 4 * AREA),
  );
});
