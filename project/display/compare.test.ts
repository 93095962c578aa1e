import { expect, it, vi } from 'vitest';
import { check, compare } from './compare.js';

function printed(action) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    action();
    return log.mock.calls.join('\n');
  } finally {
    log.mockRestore();
  }
}

it('prints both values, their difference and what is allowed', () => {
  expect(printed(() => compare('Period', 2.00712, 2.0061, { unit: 's' }))).toBe(
    '✓ Period: simulation 2.0071 s, theory 2.0061 s (0.001 s apart; allowed: 1 %)',
  );
  expect(printed(() => compare('Spin', [1e-17, 2], [0, 2.5], { within: 1e-6 }))).toBe(
    '✗ Spin: simulation [0, 2], theory [0, 2.5] (0.5 apart; allowed: 1e-6)',
  );
  expect(printed(() => compare('z', new Float64Array(5), [0, 0, 0.25, 0, 0], { within: 0.25 }))).toBe(
    '✓ z: at 5 points, simulation and theory are at most 0.25 apart (allowed: 0.25)',
  );
  expect(printed(() => compare('Gain', 2, 2, { names: ['fit', 'data sheet'] }))).toBe(
    '✓ Gain: fit 2, data sheet 2 (0 apart; allowed: 1 %)',
  );
  expect(printed(() => check('It landed', false))).toBe('✗ It landed');
});

it.each([
  [-100.9, -100, '✓'],
  [101.1, 100, '✗'],
  [[0.9, 100], [0, 100], '✓'],
  [[Number.NaN, 1], [1, 1], '✗'],
  [1, Number.NaN, '✗'],
  [1, Infinity, '✗'],
  [Infinity, Infinity, '✓'],
])('judges %j against %j as %s', (simulation, theory, mark) => {
  expect(printed(() => compare('x', simulation, theory))[0]).toBe(mark);
});

it('refuses what cannot be compared', () => {
  expect(() => compare('x', [1, 2], [1])).toThrow('have 2 and 1 values');
  expect(() => compare('x', [], [])).toThrow('simulation must be a number or an array of numbers');
  expect(() => compare('x', 1, undefined)).toThrow('theory must be');
  expect(() => compare('x', 1, 1, { within: 1, percent: 1 })).toThrow('not both');
  expect(() => compare('x', 1, 1, { whithin: 1 })).toThrow('Did you mean "within"?');
  expect(() => check('x', 1)).toThrow('true or false');
});
