import { expect, test } from 'vitest';
import { define, instantiate, v128 } from '../../math/wasm.js';
import { exponentials } from './exponential.js';

const memory = new WebAssembly.Memory({ initial: 1 });
const floats = new Float32Array(memory.buffer);
const inPlace = (name) =>
  define([], (_, local) => v128.store(0, 0, exponentials(local)[name](v128.load(0, 0))));
const run = instantiate({ exp2: inPlace('exp2'), log2: inPlace('log2') }, memory);

test('powers and logarithms of 2 are right to a part in 10⁵', () => {
  for (let i = -1000; i <= 1000; i++) {
    const x = Math.fround(i * 0.0599);
    floats[0] = x;
    run.exp2();
    const power = floats[0];
    run.log2();
    expect(Math.abs(power / 2 ** x - 1)).toBeLessThan(1e-5);
    expect(Math.abs(floats[0] - Math.log2(power))).toBeLessThan(1e-5);
  }
});
