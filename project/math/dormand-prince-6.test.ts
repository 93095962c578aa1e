import { expect, test } from 'vitest';
import { DormandPrince6 } from './dormand-prince-6.js';

test('the error of one step falls as the seventh power of its length, and the estimate bounds it', () => {
  // ẏ = y²·cos t has the solution 1 / (2 − sin t).
  const method = new DormandPrince6({
    size: 1,
    tolerance: 1,
    derivative(time, y, out) {
      out[0] = y[0] ** 2 * Math.cos(time);
    },
  });
  const exact = (time: number): number => 1 / (2 - Math.sin(time));
  const [long, short] = [0.1, 0.05].map((h) => {
    const y = Float64Array.of(exact(1));
    method.restart();
    const estimate = method.attempt(1, y, h);
    const error = Math.abs(method.end[0] - exact(1 + h));
    expect(error).toBeLessThan(estimate);
    return error;
  });
  expect(Math.log2(long / short)).toBeGreaterThan(6.5);
});
