/** Four points or directions at once: a vector for x, one for y and one for z. */
import { type Code, f32x4, v128 } from '../../math/wasm.js';

export const sum = (...terms: Code[]): Code => terms.reduce((a, b) => f32x4.add(a, b));
export const product = (...factors: Code[]): Code => factors.reduce((a, b) => f32x4.mul(a, b));
export const dot = (a: readonly Code[], b: readonly Code[]): Code =>
  sum(...a.map((part, i) => f32x4.mul(part, b[i])));

/** The floats at `offset` from `address`, each in all lanes. */
export const floatsAt = (address: Code | number, offset: number, length: number): Code[] =>
  Array.from({ length }, (_, i) => v128.load32Splat(address, offset + 4 * i));
