/**
 * Looks four points up in a shadow map, filtered as in Reeves, Salesin and Cook (1987), "Rendering Antialiased Shadows
 * with Depth Maps".
 */
import {
  type Code,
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
import { LIGHT } from './layout.js';
import { dot, floatsAt, product, sum } from './vectors.js';

/** A point is lifted this many texels off its surface, at most, so that the filter does not find that surface. */
const LIFT = 2.2;

export interface Points {
  /** From the eye. */
  readonly position: readonly Code[];
  readonly normal: readonly Code[];
  /** The cosine of the angle between the normal and the light. */
  readonly facing: Code;
  /** All ones for those to look up. It is left so for those that lie on the map. */
  readonly wanted: Variable;
}

/** Multiplies `light` by the share of it that reaches each point from the light at the address `source`. */
export function shade(
  source: Code,
  { position, normal, facing, wanted }: Points,
  light: Variable,
  local: (type: number) => Variable,
): Code {
  const [face, left, row, stride] = Array.from({ length: 4 }, () => local(I32));
  const [x, y, w, depth, nearer, shift, shifted, texel, own, column, top, corner, level] = Array.from(
    { length: 13 },
    () => local(V128),
  );
  const lifted = position.map(() => local(V128));
  const [lit, sums] = [0, 1].map(() => Array.from({ length: 4 }, () => local(V128)));
  const field = (offset: number): Code => v128.load32Splat(source, offset);
  const parallel = i32.load(source, LIGHT.parallel);
  const project = (point: readonly Code[], index: number): Code => {
    const [a, b, c, d] = floatsAt(face, LIGHT.faces + 16 * index, 4);
    return sum(dot(point, [a, b, c]), d);
  };
  /** Of several faces, a point is on the one along whose axis it is farthest. */
  const locate = (point: readonly Code[]): Code => [
    face.set(source),
    left.set(i32.load(source, LIGHT.faceCount)),
    shifted.set(i32x4.of(0)),
    w.set(f32x4.of(-Infinity)),
    repeat(
      [
        depth.set(project(point, 2)),
        nearer.set(f32x4.lt(w, depth)),
        x.set(v128.select(project(point, 0), x, nearer)),
        y.set(v128.select(project(point, 1), y, nearer)),
        w.set(v128.select(depth, w, nearer)),
        shift.set(v128.select(shifted, shift, nearer)),
        shifted.set(i32x4.add(shifted, field(LIGHT.side))),
        face.set(i32.add(face, 48)),
        left.set(i32.sub(left, 1)),
      ],
      left,
    ),
  ];
  const lane = (vector: Code, k: number): Code => i32x4.shuffle(vector, vector, [k, k, k, k]);
  /** A box three texels wide, which overlaps four by four. x and y hold the fractions by now. */
  const filter = (k: number): Code => {
    const next: Code = [
      v128.and(f32x4.le(v128.load(row, 0), level), f32x4.of(1)),
      row.set(i32.add(row, stride)),
    ];
    const ends = sum(product(next, lane(depth, k)), next, next, product(next, lane(y, k)));
    return [
      row.set(i32.add(i32.load(source, LIGHT.map), i32x4.lane(k, corner))),
      level.set(lane(own, k)),
      lit[k].set(product(ends, sum(f32x4.of(1, 1, 1, 0), product(lane(x, k), f32x4.of(-1, 0, 0, 1))))),
    ];
  };
  const limit = f32x4.sub(f32x4.convert(field(LIGHT.side)), f32x4.of(3));
  const isOnMap = (value: Code): Code => v128.and(f32x4.le(f32x4.of(0), value), f32x4.lt(value, limit));
  const widen = (index: number, widest: (a: Code, b: Code) => Code, value: Code): Code => {
    const known = v128.load(source, LIGHT.consulted + 16 * index);
    return v128.store(source, LIGHT.consulted + 16 * index, v128.select(widest(known, value), known, wanted));
  };
  const sine = f32x4.sqrt(f32x4.max(f32x4.of(0), f32x4.sub(f32x4.of(1), product(facing, facing))));
  return [
    texel.set(field(LIGHT.texel)),
    when(parallel, [], [locate(position), texel.set(product(texel, w))]),
    level.set(product(f32x4.of(LIFT), texel, sine)),
    lifted.map((part, i) => part.set(sum(position[i], product(level, normal[i])))),
    locate(lifted),
    when(parallel, own.set(sum(w, product(texel, f32x4.of(1.5)))), [
      [x, y].map((each) => each.set(f32x4.div(each, w))),
      own.set(f32x4.div(f32x4.of(1), f32x4.sub(w, sum(texel, texel)))),
    ]),
    [x, y].map((each) => each.set(f32x4.sub(each, f32x4.of(1.5)))),
    wanted.set(v128.and(v128.and(wanted, f32x4.lt(f32x4.of(0), w)), v128.and(isOnMap(x), isOnMap(y)))),
    column.set(i32x4.truncate(x)),
    top.set(i32x4.truncate(y)),
    x.set(f32x4.sub(x, f32x4.convert(column))),
    y.set(f32x4.sub(y, f32x4.convert(top))),
    depth.set(f32x4.sub(f32x4.of(1), y)),
    column.set(i32x4.add(column, shift)),
    [widen(0, i32x4.min, column), widen(1, i32x4.min, top)],
    [widen(2, i32x4.max, column), widen(3, i32x4.max, top)],
    stride.set(i32.load(source, LIGHT.stride)),
    corner.set(v128.and(wanted, i32x4.add(i32x4.mul(top, i32x4.splat(stride)), i32x4.shl(column, 2)))),
    [0, 1, 2, 3].map(filter),
    i32x4.transpose(lit, sums),
    light.set(v128.select(product(light, sum(...sums), f32x4.of(1 / 9)), light, wanted)),
  ];
}
