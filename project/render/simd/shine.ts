/**
 * Lights fragments, four at a time; scene/messages.ts gives the formula. The highlight is from Blinn (1977), "Models of
 * Light Reflection for Computer Synthesized Pictures", and its Fresnel term from Schlick (1994), "An Inexpensive BRDF
 * Model for Physically-Based Rendering". Places count from the eye, so that single precision serves far from the origin.
 */
import { type Code, define, F32, f32x4, I32, i32, i32x4, repeat, V128, v128, when } from '../../math/wasm.js';
import { SPECULAR } from '../../scene/messages.js';
import { exponentials } from './exponential.js';
import { AMBIENT_AT, FRAGMENT, LIGHT, LIGHTS_AT, LIGHTS_END_AT, MATERIAL_AT, RAYS_AT } from './layout.js';
import { shade } from './shadow.js';
import { dot, floatsAt, product, sum } from './vectors.js';

/**
 * Writes a run of `count` fragments of the loaded material from the index `first` on, with the texels at `texels`. The
 * first has this tag and is at (x, y). Then come its nearness and its normal over depth, and their changes per pixel.
 */
export const addFragments = define([I32, I32, I32, I32, ...Array(10).fill(F32)], (given, local) => {
  const [first, count, tag, texels, x, y, ...values] = given;
  const [at, lanes, steps] = [local(I32), local(V128), local(V128)];
  const put = (offset: number, value: Code): Code => v128.store(at, offset, value);
  return [
    at.set(i32.shl(first, 2)),
    lanes.set(i32x4.of(0, 1, 2, 3)),
    repeat(
      [
        steps.set(f32x4.convert(lanes)),
        put(FRAGMENT.tag, i32x4.add(i32x4.splat(tag), i32x4.shl(lanes, 4))),
        put(FRAGMENT.texel, v128.load(texels, 0)),
        put(FRAGMENT.x, sum(f32x4.splat(x), steps)),
        put(FRAGMENT.y, f32x4.splat(y)),
        [FRAGMENT.nearness, ...FRAGMENT.normal].map((offset, i) =>
          put(offset, sum(f32x4.splat(values[i]), product(steps, f32x4.splat(values[4 + i])))),
        ),
        [...FRAGMENT.albedo, FRAGMENT.shininess, FRAGMENT.shadowed].map((offset, i) =>
          put(offset, v128.load32Splat(0, MATERIAL_AT + 4 * i)),
        ),
        lanes.set(i32x4.add(lanes, i32x4.of(4))),
        [at, texels].map((each) => each.set(i32.add(each, 16))),
        count.set(i32.sub(count, 4)),
      ],
      i32.lt(0, count),
    ),
  ];
});

/** Finds the diffuse light and the highlight of the fragments from the index `from` up to `to`. */
export const shine = define([I32, I32], ([from, to], local) => {
  const [at, source] = [local(I32), local(I32)];
  const [position, normal, toEye, toLight] = [0, 1, 2, 3].map(() => [0, 1, 2].map(() => local(V128)));
  const [scale, diffuse, specular, light, facing, wanted, distance, t, vh, nh] = Array.from(
    { length: 10 },
    () => local(V128),
  );
  const { exp2, log2 } = exponentials(local);
  const [zero, one] = [f32x4.of(0), f32x4.of(1)];
  const own = (offset: number): Code => v128.load(at, offset);
  const field = (offset: number): Code => v128.load32Splat(source, offset);
  const shininess = own(FRAGMENT.shininess);
  const rays = floatsAt(0, RAYS_AT, 9);

  const place: Code = [
    toEye.map((part, i) =>
      part.set(sum(product(rays[i], own(FRAGMENT.x)), product(rays[3 + i], own(FRAGMENT.y)), rays[6 + i])),
    ),
    scale.set(f32x4.div(one, own(FRAGMENT.nearness))),
    position.map((part, i) => part.set(product(toEye[i], scale))),
    normal.map((part, i) => part.set(product(own(FRAGMENT.normal[i]), scale))),
    scale.set(f32x4.div(one, f32x4.sqrt(dot(normal, normal)))),
    normal.map((part) => part.set(product(part, scale))),
    scale.set(f32x4.div(f32x4.of(-1), f32x4.sqrt(dot(toEye, toEye)))),
    toEye.map((part) => part.set(product(part, scale))),
  ];
  /** A light with a position fades towards the edge of its cone, with distance, and towards the end of its range. */
  const fade: Code = [
    toLight.map((part, i) => part.set(f32x4.sub(part, position[i]))),
    distance.set(f32x4.sqrt(dot(toLight, toLight))),
    toLight.map((part) => part.set(f32x4.div(part, distance))),
    t.set(f32x4.sub(dot(toLight, floatsAt(source, LIGHT.axis, 3)), field(LIGHT.outer))),
    t.set(f32x4.max(zero, f32x4.min(one, product(t, field(LIGHT.perPenumbra))))),
    light.set(product(light, t, t, f32x4.sub(f32x4.of(3), sum(t, t)))),
    light.set(f32x4.div(light, f32x4.max(f32x4.of(0.01), exp2(product(field(LIGHT.decay), log2(distance)))))),
    t.set(product(distance, field(LIGHT.perRange))),
    t.set(f32x4.max(zero, f32x4.sub(one, product(t, t, t, t)))),
    light.set(product(light, t, t)),
  ];
  const fresnel = sum(
    f32x4.of(SPECULAR),
    product(
      f32x4.of(1 - SPECULAR),
      exp2(product(sum(product(f32x4.of(-5.55473), vh), f32x4.of(-6.98316)), vh)),
    ),
  );
  const strength = sum(product(shininess, f32x4.of(1 / 8)), f32x4.of(1 / 4));
  const highlight: Code = [
    // With h = (l + v) / |l + v|: |l + v| = 2 v·h.
    vh.set(f32x4.sqrt(product(sum(one, dot(toLight, toEye)), f32x4.of(0.5)))),
    nh.set(f32x4.div(sum(facing, dot(normal, toEye)), sum(vh, vh))),
    // (n·h)^s is below e^(−s(1 − n·h)), so most points need no power at all. A shininess of 0 gives no highlight.
    wanted.set(
      v128.and(
        v128.and(f32x4.lt(zero, nh), f32x4.lt(product(shininess, f32x4.sub(one, nh)), f32x4.of(10))),
        v128.and(f32x4.lt(zero, shininess), f32x4.lt(zero, light)),
      ),
    ),
    when(v128.anyTrue(wanted), [
      t.set(exp2(product(shininess, log2(f32x4.min(one, nh))))),
      specular.set(sum(specular, v128.and(wanted, product(light, fresnel, strength, t)))),
    ]),
  ];
  const isReal = i32x4.lt(i32x4.of(0, 4, 8, 12), i32x4.splat(i32.sub(to, at)));
  const addLight: Code = [
    light.set(field(LIGHT.intensity)),
    toLight.map((part, i) => part.set(field(LIGHT.place + 4 * i))),
    when(i32.load(source, LIGHT.parallel), [], fade),
    facing.set(dot(normal, toLight)),
    light.set(f32x4.max(zero, product(light, facing))),
    when(i32.load(source, LIGHT.faceCount), [
      wanted.set(v128.and(v128.and(f32x4.lt(zero, light), own(FRAGMENT.shadowed)), isReal)),
      when(v128.anyTrue(wanted), shade(source, { position, normal, facing, wanted }, light, local)),
    ]),
    diffuse.set(sum(diffuse, light)),
    highlight,
    source.set(i32.add(source, LIGHT.size)),
  ];
  const more = i32.lt(source, i32.load(0, LIGHTS_END_AT));
  return [
    at.set(i32.shl(from, 2)),
    to.set(i32.shl(to, 2)),
    repeat(
      [
        place,
        diffuse.set(v128.load32Splat(0, AMBIENT_AT)),
        specular.set(zero),
        source.set(LIGHTS_AT),
        when(more, repeat(addLight, more)),
        v128.store(at, FRAGMENT.diffuse, diffuse),
        v128.store(at, FRAGMENT.specular, specular),
        at.set(i32.add(at, 16)),
      ],
      i32.lt(at, to),
    ),
  ];
});
