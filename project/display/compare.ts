/** One-line verdicts, with which a notebook shows whether a simulation bears out a claim. */

import { checkBoolean, checkNumber, checkOptions, checkString } from '../checks/arguments.js';
import { fail, show } from '../checks/error.js';
import { currentHost } from '../platform/host.js';

export interface CompareOptions {
  /** The largest difference that counts as agreement, in the values' own unit. */
  readonly within?: number;
  /** The same as a percentage of the theory's largest magnitude. Default 1, unless `within` is given. */
  readonly percent?: number;
  /** Printed after each value, such as `'m/s'`. */
  readonly unit?: string;
  /** What the two values are called. Default `['simulation', 'theory']`. */
  readonly names?: readonly [string, string];
}

/** White has a contrast above 5 on each. A theme cannot change a colour that is given by its red, green and blue. */
const GREEN = '23;117;58';
const RED = '196;35;47';

/** Bold white on a colour, in the terminal codes that notebooks and their exports draw. */
const banner = (text: string, color: string): string =>
  `\x1b[1;38;2;255;255;255;48;2;${color}m${text}\x1b[0m`;

/**
 * Prints a claim after ✓ if it holds, and after ✗ if not. Either way the program goes on.
 *
 * @example check('The cube has landed', cube.state.position[2] < 0.51)
 */
export function check(claim: string, holds: boolean): void {
  checkString('check', 'the claim', claim);
  checkBoolean('check', 'the second argument', holds);
  if (!currentHost().notebook) console.log(`${holds ? '✓' : '✗'} ${claim}`);
  else console.log(holds ? `${banner('✓', GREEN)} ${claim}` : banner(`✗ ${claim}`, RED));
}

function toList(name: string, value: number | ArrayLike<number>): number[] {
  const list = Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : [value];
  if (list.length === 0 || list.some((item) => typeof item !== 'number'))
    fail('compare', `${name} must be a number or an array of numbers, but is ${show(value)}.`);
  return list as number[];
}

function round(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/**
 * Prints a simulated value beside the theory's, after ✓ if they agree and after ✗ if not. Arrays are compared
 * entry by entry, and judged by the worst. NaN agrees with nothing.
 *
 * @example compare('Period', period, 2 * Math.PI * Math.sqrt(l / g), { percent: 0.5, unit: 's' })
 */
export function compare(
  name: string,
  simulation: number | ArrayLike<number>,
  theory: number | ArrayLike<number>,
  options?: CompareOptions,
): void {
  const call = 'compare';
  checkString(call, 'the name', name);
  const [got, wanted] = [toList('simulation', simulation), toList('theory', theory)];
  if (got.length !== wanted.length)
    fail(
      call,
      `simulation and theory must be equally long, but have ${got.length} and ${wanted.length} values.`,
    );
  const given = checkOptions(call, options, ['within', 'percent', 'unit', 'names']);
  const { within, percent, unit = '', names = ['simulation', 'theory'] } = given;
  if (!Array.isArray(names) || names.length !== 2 || names.some((each) => typeof each !== 'string'))
    fail(call, `names must be two strings, such as ['measured', 'model'], but is ${show(names)}.`);
  if (within !== undefined && percent !== undefined) fail(call, 'give either within or percent, not both.');
  const suffix = checkString(call, 'unit', unit) && ` ${unit}`;

  const largest = wanted.reduce((most, x) => (Number.isFinite(x) ? Math.max(most, Math.abs(x)) : most), 0);
  const allowed =
    within === undefined
      ? (checkNumber(call, 'percent', percent ?? 1, { min: 0 }) / 100) * largest
      : checkNumber(call, 'within', within, { min: 0 });
  const worst = got.reduce((most, x, i) => Math.max(most, x === wanted[i] ? 0 : Math.abs(x - wanted[i])), 0);

  const text = (list: number[]): string => {
    // Entries that are mere rounding error would only hide those that matter.
    const entries = list.map((x) =>
      round(list.length > 1 && Math.abs(x) < Math.max(1e-9 * largest, 1e-4 * allowed) ? 0 : x, 5),
    );
    return (list.length > 1 ? `[${entries.join(', ')}]` : entries[0]) + suffix;
  };
  const limit = within === undefined ? `${percent ?? 1} %` : round(within, 5) + suffix;
  const gap = round(worst, 2) + suffix;
  check(
    got.length > 4
      ? `${name}: at ${got.length} points, ${names.join(' and ')} are at most ${gap} apart (allowed: ${limit})`
      : `${name}: ${names[0]} ${text(got)}, ${names[1]} ${text(wanted)} (${gap} apart; allowed: ${limit})`,
    worst <= allowed,
  );
}
