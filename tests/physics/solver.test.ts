/** Each of the contact solver's methods gives the textbook's answer on its own. */
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ActiveSet } from '../../project/engine/constraints/solver/active-set.js';
import { InteriorPoint } from '../../project/engine/constraints/solver/interior-point.js';
import { NewtonMatrix } from '../../project/engine/constraints/solver/newton-matrix.js';
import { TreeMatrix } from '../../project/engine/constraints/solver/tree-matrix.js';
import { ArticulatedSolver } from '../../project/engine/dynamics/articulated.js';
import { collision, expectNear, G, run, simulator } from './helpers.js';
import { bar, build, O, part, pin, X, Y, Z } from './mechanisms.js';

afterEach(() => vi.restoreAllMocks());

describe('with no guess at which contacts hold', () => {
  /** Runs by the interior-point method, which must meet the law in every solve. */
  function runUnguessed(sim, seconds) {
    vi.spyOn(ActiveSet.prototype, 'solve').mockReturnValue(false);
    const solves = vi.spyOn(InteriorPoint.prototype, 'solve');
    run(sim, seconds);
    expect(new Set(solves.mock.results.map(({ value }) => value))).toEqual(new Set([true]));
  }

  test.each([0.2, 0.4, 0.5, 0.9])(
    'a box on a slope of %f rad slides if that is above its angle of friction',
    async (angle) => {
      const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
      const sim = await simulator({ gravity: [0.6 * G * sin, 0.8 * G * sin, -G * cos] });
      sim.addPlane();
      const box = sim.addBox({ size: [0.4, 0.3, 0.1], position: [0, 0, 0.05], friction: 0.5 });
      runUnguessed(sim, 1);
      const speed = Math.max(0, G * (sin - 0.5 * cos));
      // A solve may leave a hundredth of a step's fall, of which the next takes up all but the friction's share.
      expectNear(box.state.velocity, [0.6 * speed, 0.8 * speed, 0], 1e-3);
    },
  );

  test('a skidding ball rolls on at five sevenths of its speed, while friction against spin slows that', async () => {
    const sim = await simulator();
    sim.addPlane();
    const ball = sim.addSphere({ radius: 0.1, position: [0, 0, 0.1], friction: 0.3 });
    ball.base.setDynamics({ spinningFriction: 1e-3 });
    ball.setState({ velocity: [2, 0, 0], omega: [0, 0, 5] });
    runUnguessed(sim, 1);
    expectNear(ball.state.velocity, [10 / 7, 0, 0], 1e-3);
    expectNear(ball.state.omega[2], 5 - (1e-3 * G) / 0.004, 1e-2);
  });
});

/** Twelve bars in two branches, whose hinges point three ways. */
const branches = (sim, extra) =>
  build(
    sim,
    [
      part('b0'),
      ...Array.from({ length: 12 }, (_, i) => [
        bar(`b${i + 1}`, 1 + (i % 4), [0.2, 0.05, -0.1]),
        pin(`b${i === 8 ? 3 : i}`, `b${i + 1}`, [0.2, 0.05, -0.1], [Y, X, Z][i % 3], {
          type: 'revolute',
          extra,
        }),
      ]).flat(),
    ],
    { fixed: true },
  );
const limits = '<limit lower="-0.2" upper="0.2" effort="9" velocity="9"/>';

/**
 * Has the whole matrix take every step that a tree's takes. Gives how many, how many unsymmetric, and the worst relative
 * difference: in the steps themselves, and with `softer` rows.
 */
function compareWithWholeMatrix() {
  const whole = new NewtonMatrix();
  const { begin, factor, respond } = TreeMatrix.prototype;
  const seen = { count: 0, unsymmetric: 0, worst: 0, softer: 0 };
  // A stiffness of 1e9 would magnify rounding as much.
  const softened = (slopes) => slopes.map((slope) => 1e-5 * slope);
  vi.spyOn(TreeMatrix.prototype, 'begin').mockImplementation(function (rows, jacobian) {
    whole.begin(rows);
    begin.call(this, rows, jacobian);
  });
  vi.spyOn(TreeMatrix.prototype, 'factor').mockImplementation(function (jacobian, slopes, symmetric) {
    const [to, from, expected, found] = [1, 0, 0, 0].map((size) =>
      Float64Array.from({ length: 3 * jacobian.count }, (_, i) => size * Math.sin(i + 1)),
    );
    expect(whole.factor(jacobian, softened(slopes), symmetric)).toBe(true);
    expect(factor.call(this, jacobian, softened(slopes), symmetric)).toBe(true);
    whole.respond(jacobian, to, from, expected);
    respond.call(this, jacobian, to, from, found);
    const miss = Math.hypot(...expected.map((value, i) => value - found[i]));
    seen.softer = Math.max(seen.softer, miss / Math.hypot(...expected));
    seen.unsymmetric += +!symmetric;
    return whole.factor(jacobian, slopes, symmetric) && factor.call(this, jacobian, slopes, symmetric);
  });
  vi.spyOn(TreeMatrix.prototype, 'respond').mockImplementation(function (jacobian, to, from, out) {
    const expected = new Float64Array(3 * jacobian.count);
    whole.respond(jacobian, to, from, expected);
    respond.call(this, jacobian, to, from, out);
    const size = Math.hypot(...expected);
    const miss = Math.hypot(...expected.map((value, i) => value - out[i]));
    if (size > 0) seen.worst = Math.max(seen.worst, miss / size);
    seen.count++;
  });
  return seen;
}

test('for limits and joint friction, the step found in linear time is that of the whole matrix', async () => {
  const seen = compareWithWholeMatrix();
  const sim = await simulator();
  const body = await branches(sim, `${limits}<dynamics friction="0.5" damping="0.1"/>`);
  run(sim, 0.4);
  expect(body.q.filter((angle) => Math.abs(angle) > 0.199).length).toBeGreaterThan(2);
  expect(seen.count).toBeGreaterThan(40);
  // Rounding, times the rows' stiffness of 1e9.
  expect(seen.worst).toBeLessThan(1e-6);
  expect(seen.softer).toBeLessThan(1e-6);
});

test('so it is for a long chain that slides on the ground, which slows at μ·g', async () => {
  const seen = compareWithWholeMatrix();
  const sim = await simulator();
  sim.addPlane({ friction: 0.4 });
  const block = (i) => part(`b${i}`, 1, O, [0.001, 0.001, 0.001], collision('<box size="0.08 0.08 0.04"/>'));
  const joints = Array.from({ length: 20 }, (_, i) => [
    block(i + 1),
    pin(`b${i}`, `b${i + 1}`, [0.1, 0, 0], i % 2 ? Y : Z, { type: 'revolute', extra: limits }),
  ]);
  const chain = await build(sim, [block(0), ...joints.flat()], { position: [0, 0, 0.02] });
  chain.base.setDynamics({ rollingFriction: 1e-4 });
  chain.setState({ velocity: [1.2, 1.6, 0] });
  run(sim, 0.25);
  const speed = 2 - 0.25 * 0.4 * G;
  expectNear(
    chain.momentum.map((value) => value / chain.mass),
    [0.6 * speed, 0.8 * speed, 0],
    1e-3,
  );
  expect(seen.unsymmetric).toBeGreaterThan(20);
  expect(seen.softer).toBeLessThan(1e-6);
});

test("the recursion for the diagonal of a tree's M⁻¹ agrees with solving for each column", async () => {
  const sim = await simulator();
  await branches(sim, `${limits}<dynamics damping="500"/>`);
  const recursion = vi.spyOn(ArticulatedSolver.prototype, 'inverseDiagonal');
  run(sim, 0.02);
  const [solver] = recursion.mock.contexts;
  const diagonal = new Float64Array(12);
  solver.inverseDiagonal(diagonal);
  for (const [dof, value] of diagonal.entries()) {
    const column = new Float64Array(12).fill(1, dof, dof + 1);
    solver.solve(column, 0);
    expectNear(value / column[dof], 1, 1e-10);
  }
});

test.each([
  [0, 0],
  [-0.1, -50],
])('a servo that is sent to %f, with a stop at 0, ends with an effort of %f', async (position, effort) => {
  const sim = await simulator({ gravity: O });
  const extra = '<limit lower="0" upper="1" effort="50" velocity="9"/>';
  const arm = await build(
    sim,
    [part('b0'), bar('b1', 1, X), pin('b0', 'b1', O, Y, { type: 'revolute', extra })],
    { fixed: true },
  );
  const [joint] = arm.joints;
  joint.setMotor({ position: -0.2, maxEffort: 50 });
  run(sim, 0.2);
  joint.setMotor({ position, maxEffort: 50 });
  run(sim, 0.2);
  expectNear([joint.state.angle, joint.motorEffort], [0, effort], 1e-5);
});
