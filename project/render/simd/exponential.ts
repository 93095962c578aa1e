/** Powers of four floats at once, to about one part in 10⁵ of the exponent. */
import { type Code, f32x4, i32x4, V128, type Variable } from '../../math/wasm.js';

/** Adding this to a float of either sign leaves the nearest integer in its low bits. */
const SIGNED_ROUNDER = 1.5 * 2 ** 23;
/** The bits of √½. */
const ROOT_HALF = 0x3f3504f3;

/** By Horner's rule, with the constant first. */
const polynomial = (x: Code, [first, ...rest]: readonly number[]): Code =>
  rest.length === 0 ? f32x4.of(first) : f32x4.add(f32x4.of(first), f32x4.mul(x, polynomial(x, rest)));

export function exponentials(local: (type: number) => Variable): Record<'exp2' | 'log2', (x: Code) => Code> {
  const [value, whole, part] = [local(V128), local(V128), local(V128)];
  return {
    /** 2ˣ = 2ⁿ·2ᶠ with |f| ≤ ½, by Taylor's series. x is held within ±60. */
    exp2: (x) => [
      value.set(f32x4.max(f32x4.of(-60), f32x4.min(f32x4.of(60), x))),
      whole.set(f32x4.add(value, f32x4.of(SIGNED_ROUNDER))),
      part.set(f32x4.sub(value, f32x4.sub(whole, f32x4.of(SIGNED_ROUNDER)))),
      i32x4.add(
        polynomial(
          part,
          [1, 1, 2, 6, 24, 120].map((factorial, n) => Math.LN2 ** n / factorial),
        ),
        i32x4.shl(whole, 23),
      ),
    ],
    /** x = 2ⁿ·m with m from √½ to √2, and ln m = 2 artanh((m − 1) / (m + 1)). x is positive. */
    log2: (x) => [
      value.set(x),
      whole.set(i32x4.shr(i32x4.sub(value, i32x4.of(ROOT_HALF)), 23)),
      value.set(i32x4.sub(value, i32x4.shl(whole, 23))),
      part.set(f32x4.div(f32x4.sub(value, f32x4.of(1)), f32x4.add(value, f32x4.of(1)))),
      value.set(f32x4.mul(part, part)),
      f32x4.add(
        f32x4.convert(whole),
        f32x4.mul(
          part,
          polynomial(
            value,
            [1, 3, 5].map((n) => 2 / Math.LN2 / n),
          ),
        ),
      ),
    ],
  };
}
