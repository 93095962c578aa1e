/** Closed loops against equations in one coordinate, published benchmarks, and the laws of conservation. */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quat, vec } from '../../project/simulator/index.js';
import { expectNear, G, joint, link, run, simulator, urdf } from './helpers.js';
import {
  ANSWERS,
  bar,
  build,
  drift,
  ghost,
  looseBar,
  O,
  parallelogram,
  part,
  pin,
  tyre,
  warnings,
  X,
  Y,
  Z,
} from './mechanisms.js';
import { real } from './random-tree.js';
import { uncompiled } from './uncompiled.js';

const { PI, SQRT1_2, SQRT2, abs, atan, cos, hypot, max, sin, tan } = Math;

/** What a frictionless linkage must do: keep its energy to 1e-7, stay closed to 1e-9 m, and give no warning. */
function expectIdeal(sim, seconds, each?) {
  const said = warnings();
  const { energy, gap } = drift(sim, seconds, each);
  expect(energy).toBeLessThan(1e-7);
  expect(gap).toBeLessThan(1e-9);
  expect(said).toEqual([]);
}

describe('through singular positions', () => {
  test.each([0.05, 0.01, 0.001])(
    "IFToMM's double four-bar follows its one equation at dt = %f",
    async (dt) => {
      const sim = await simulator({ dt });
      const down = [0, 0, -1];
      const bars = await build(sim, [
        ...[
          part('world'),
          bar('a', 1, Z),
          bar('b', 1, X),
          bar('c', 1, down),
          bar('d', 1, X),
          bar('e', 1, down),
        ],
        ...[pin('world', 'a'), pin('a', 'b', Z), pin('b', 'c', X), pin('b', 'd', X), pin('d', 'e', X)],
      ]);
      bars.setInitialState({ qDot: [1, -1, 1, 0, 1] });
      sim.connect(bars.link('c'), null, { type: 'hinge', at: X, axis: Y });
      sim.connect(bars.link('e'), null, { type: 'hinge', at: [2, 0, 0], axis: Y });
      expectIdeal(sim, 10);
      expectNear(bars.q[0], ANSWERS.doubleFourBar, 1e-5);
    },
  );

  test.each([0.01, 0.002])(
    'a slider-crank of loose bodies that folds flat keeps its branch at dt = %f',
    async (dt) => {
      const sim = await simulator({ dt });
      const [knee, end] = [
        [SQRT1_2, 0, SQRT1_2],
        [SQRT2, 0, 0],
      ];
      const [crank, rod] = [looseBar(sim, O, knee), looseBar(sim, knee, end)];
      const block = ghost(sim, sim.addBox({ size: 0.1, mass: 0.5, position: end }));
      const shaft = sim.connect(crank, null, { type: 'hinge', at: O, axis: Y });
      sim.connect(crank, rod, { type: 'hinge', at: knee, axis: Y });
      sim.connect(rod, block, { type: 'hinge', at: end, axis: Y });
      const slider = sim.connect(block, null, { type: 'slider', axis: X });
      block.setState({ velocity: [-4, 0, 0] });
      sim.assemble({ hold: [block] });
      expectIdeal(sim, 10, () =>
        expectNear(SQRT2 + slider.state.position, 2 * cos(PI / 4 - shaft.state.angle), 1e-9),
      );
      expectNear(PI / 4 - shaft.state.angle, ANSWERS.foldingSliderCrank, 1e-5);
    },
  );

  test.each([3, 0])('a parallelogram that starts flat at %f rad/s stays a parallelogram', async (omega) => {
    const sim = await simulator();
    const { body } = await parallelogram(sim);
    body.setState({ q: [PI / 2, -PI / 2, PI / 2], qDot: [omega, -omega, omega] });
    expectIdeal(sim, 5, () => expectNear(body.q[0] + body.q[1], 0, 1e-6));
  });

  test('a weight between two rods in a straight line stays put, and nothing blows up', async () => {
    const sim = await simulator();
    const weight = sim.addSphere({ radius: 0.01 });
    for (const side of [-1, 1]) sim.connect(weight, null, { type: 'rod', to: [side, 0, 0] });
    run(sim, 2);
    expectNear([...weight.state.position, ...weight.state.velocity], [...O, ...O], 1e-3);
  });
});

describe('with redundant constraints', () => {
  test("Hooke's joint turns unevenly for ever, and its pin carries only what the shafts' torques explain", async () => {
    const sim = await simulator({ gravity: O });
    const [out, shaft] = [
      [cos(0.5), sin(0.5), 0],
      [0.01, 0.01, 0.01],
    ];
    const drive = await build(sim, [
      ...[
        part('world'),
        part('in', 1, O, shaft),
        part('cross', 0.1, [0, -0.05, 0], [1e-4, 1e-4, 1e-4]),
        part('out', 1, O, shaft),
      ],
      ...[
        pin('world', 'in', [-0.2, 0, 0], X),
        pin('in', 'cross', [0.2, 0.05, 0]),
        pin('world', 'out', vec.scale(out, 0.2), out),
      ],
    ]);
    const closure = sim.connect(drive.link('cross'), drive.link('out'), {
      type: 'hinge',
      at: [0, 0, 0.05],
      axis: Z,
    });
    drive.joint('in').setState({ omega: 5 });
    sim.assemble({ hold: [drive.joint('in')] });
    expectNear(drive.qDot, [5, 5 * tan(0.5), 5 / cos(0.5)], 1e-9);
    expectIdeal(sim, 10, () => expect(hypot(...closure.force)).toBeLessThan(1));
    expectNear(drive.q[0], ANSWERS.hookesJoint, 1e-5);
  });

  test("Bennett's linkage, which by counting should be rigid, keeps its ratio of half-angles", async () => {
    const sim = await simulator();
    const [alpha, beta, a] = [0.5, 0.9, 0.5];
    const b = (a * sin(beta)) / sin(alpha);
    const ratio = sin((beta + alpha) / 2) / sin((beta - alpha) / 2);
    const bars = await build(sim, [
      ...[
        part('world'),
        bar('p', 1, [a, 0, 0]),
        bar('q', 1, [b, 0, 0]),
        bar('r', 1, [a, 0, 0]),
        pin('world', 'p', O, Z),
      ],
      ...[
        pin('p', 'q', [a, 0, 0], Z, { rpy: [alpha, 0, 0] }),
        pin('q', 'r', [b, 0, 0], Z, { rpy: [beta, 0, 0] }),
      ],
    ]);
    bars.setState({ q: [1, 2 * atan(ratio / tan(0.5)), -1], qDot: [12, 0, 0] });
    const axis = quat.rotate(bars.link('r').state.orientation, [0, -sin(alpha), cos(alpha)]);
    sim.connect(bars.link('r'), null, { type: 'hinge', at: [-b, 0, 0], axis });
    sim.assemble({ hold: [bars.joint('p')] });
    expectIdeal(sim, 10);
    const [p, q] = bars.q.map((angle) => angle / 2);
    expect(p).toBeGreaterThan(10 * PI);
    expectNear(sin(p) * sin(q), ratio * cos(p) * cos(q), 1e-9);
  });

  test("IFToMM's rectangular Bricard linkage falls and rises again", async () => {
    const sim = await simulator({ gravity: [0, -G, 0] });
    const corners = [Z, [1, 0, 1], X, [1, 1, 0], Y, [0, 1, 1]];
    const bars = corners.slice(1).map((to, i) => looseBar(sim, corners[i], to));
    const hinges = corners.map((at, i) =>
      sim.connect(bars[i] ?? bars[4], (i < 5 && bars[i - 1]) || null, {
        type: 'hinge',
        at,
        axis: [Z, Y, X][i % 3],
      }),
    );
    let widest = 0;
    expectIdeal(sim, 10, () => {
      widest = max(widest, abs(hinges[0].state.angle));
    });
    expect(widest).toBeGreaterThan(1);
  });

  test('connections that could share a load in many ways carry the least', async () => {
    const sim = await simulator();
    const door = sim.addBox({ size: [1, 0.05, 2], mass: 10, position: [0.5, 0, 0] });
    const hinges = [0.8, -0.8].map((z) => sim.connect(door, null, { type: 'ball', at: [0, 0, z] }));
    const pull = (10 * G * 0.5) / 1.6;
    expectNear(
      hinges.flatMap(({ force }) => force),
      [-pull, 0, 5 * G, pull, 0, 5 * G],
      1e-9,
    );
    const swing = sim.addBox({ size: [1, 1, 0.1], mass: 4, position: [5, 0, 0] });
    const ropes = [4.5, 5.5].flatMap((x) =>
      [-0.5, 0.5].map((y) => sim.connect(swing, null, { type: 'rope', at: [x, y, 0], to: [x, y, 1] })),
    );
    swing.setState({ velocity: X });
    expectNear(
      ropes.map(({ tension }) => tension),
      Array(4).fill(G + 1),
      1e-9,
    );
  });

  test('a file that writes a right angle as 1.57 swings as was meant, and is told so', async () => {
    const [exact, rounded, said] = [await simulator(), await simulator(), warnings()];
    const angles = [];
    for (const [sim, axis] of [
      [exact, Y],
      [rounded, [0, sin(1.57), cos(1.57)]],
    ]) {
      const { body } = await parallelogram(sim, axis);
      body.setState({ qDot: [2, -2, 2] });
      run(sim, 3);
      angles.push(body.q[0]);
    }
    expectNear(angles[1], angles[0], 1e-3);
    expect(said).toEqual([
      expect.stringMatching(/over-constrained.*hinge between link "c" of "robot" and the world.*1\.57/),
    ]);
  });
});

test("Andrews' squeezing mechanism ends where the Bari test set says", async () => {
  // Hairer and Wanner (1996), Solving Ordinary Differential Equations II, section VII.7; Mazzia and Magherini (2008), Test
  // Set for Initial Value Problem Solvers.
  const sim = await simulator({ gravity: O, dt: 0.001, tolerance: 1e-10 });
  const plate = (name, mass, x, y, moment) => part(name, mass, [x, y, 0], [moment, moment, moment]);
  const [a, b] = [
    [-0.06934, -0.00227, 0],
    [-0.03635, 0.03273, 0],
  ];
  const squeezer = await build(sim, [
    part('world'),
    plate('beta', 0.04325, 0.00092, 0, 2.194e-6),
    plate('theta', 0.00365, -0.0115, 0, 4.41e-7),
    plate('gamma', 0.02373, 0.01043, -0.01874, 5.255e-6),
    plate('phi', 0.00706, 0, 0.01421 - 0.02, 5.667e-7),
    plate('delta', 0.0705, 0.02308, 0.00916, 1.169e-5),
    plate('omega', 0.00706, 0.02 - 0.01421, 0, 5.667e-7),
    plate('epsilon', 0.05498, 0.00449, -0.01228, 1.912e-5),
    ...[pin('world', 'beta', O, Z), pin('beta', 'theta', [0.007, 0, 0], Z), pin('world', 'gamma', b, Z)],
    ...[
      pin('delta', 'phi', [0.04, 0, 0], Z),
      pin('world', 'delta', a, Z),
      pin('epsilon', 'omega', [0, -0.04, 0], Z),
      pin('world', 'epsilon', a, Z),
    ],
  ]);
  squeezer.setState({
    q: [
      -0.06171389001427645, 0, 0.4552798191630704, 0.22266839016588588, 0.48736497954384256,
      -0.22266839016588588, 1.2305474445498212,
    ],
  });
  const pointOn = (name, local) => {
    const { position, orientation } = squeezer.link(name).state;
    return vec.add(position, quat.rotate(orientation, local));
  };
  for (const name of ['gamma', 'phi', 'omega'])
    sim.connect(squeezer.link('theta'), squeezer.link(name), {
      type: 'hinge',
      at: pointOn('theta', [-0.028, 0, 0]),
      axis: Z,
    });
  sim.connect(squeezer.link('gamma'), null, {
    type: 'spring',
    at: pointOn('gamma', [0.02, -0.018, 0]),
    to: [0.014, 0.072, 0],
    length: 0.07785,
    stiffness: 4530,
  });
  run(sim, 0.03, () => squeezer.joint('beta').applyTorque(0.033));
  expectNear(
    squeezer.q,
    [15.8107712, -15.75637106, 0.04082224, -0.53473012, 0.52440997, 0.53473012, 1.04808074],
    1e-6,
  );
});

describe('with links that lack mass', () => {
  test('an engine with a massless rod follows its one equation', async () => {
    const sim = await simulator();
    const engine = await build(sim, [
      ...[part('world'), part('wheel', 1, O, [0.01, 0.01, 0.01]), part('rod'), part('piston', 2)],
      ...[
        pin('world', 'wheel'),
        pin('wheel', 'rod', [0.1, 0, 0]),
        pin('world', 'piston', [0.4, 0, 0], X, { type: 'prismatic' }),
      ],
    ]);
    sim.connect(engine.link('rod'), engine.link('piston'), { type: 'hinge', at: [0.4, 0, 0], axis: Y });
    engine.joint('wheel').setState({ omega: 30 });
    sim.assemble({ hold: [engine.joint('wheel')] });
    expectIdeal(sim, 2);
    expectNear(engine.q[0], ANSWERS.engine, 1e-5);
  });

  test.each([
    { type: 'hinge', at: O, axis: Y },
    { type: 'ball', at: O },
    { type: 'rod', to: O },
    { type: 'rope', to: O },
  ])('a point mass on a $type pulls with 3·m·g·cos θ at every instant', async (options) => {
    const sim = await simulator();
    const bob = await build(sim, [part('bob', 2)], { position: X });
    const connection = sim.connect(bob, null, options);
    expectIdeal(sim, 3, () =>
      expectNear(connection.force, vec.scale(bob.state.position, 6 * G * bob.state.position[2]), 1e-5),
    );
  });
});

test('a rod on a hinge connection keeps its energy for a minute, and tells its angle', async () => {
  const sim = await simulator();
  const rod = sim.addBox({ size: [0.3, 0.015, 0.015], position: [0.15, 0, 0] });
  const hinge = sim.connect(rod, null, { type: 'hinge', at: O, axis: Y });
  expect(drift(sim, 60).energy).toBeLessThan(1e-6);
  expectNear(
    [0.15 * cos(hinge.state.angle), hinge.state.omega],
    [rod.state.position[0], rod.state.omega[1]],
    1e-9,
  );
});

test('a hinge counts turns that are faster than the steps, also through a snapshot', async () => {
  const sim = await simulator();
  const wheel = sim.addCylinder();
  const hinge = sim.connect(wheel, null, { type: 'hinge', axis: Z });
  wheel.setInitialState({ omega: [0, 0, 1000] });
  run(sim, 0.1);
  const snapshot = sim.snapshot();
  run(sim, 0.1);
  sim.restore(snapshot);
  expectNear(hinge.state.angle, 100, 1e-4);
  sim.reset();
  expect(hinge.state.angle).toBe(0);
  expect(() => sim.connect(wheel, null, { type: 'weld' }).state).toThrow(/only a hinge or a slider/);
});

test('with contact elsewhere: a parallelogram swings on a rolling cart as a pendulum of its equivalent does', async () => {
  const wheels = [-0.5, 0.5].flatMap((x, i) =>
    [-0.3, 0.3].map(
      (y, j) =>
        part(`w${i}${j}`, 0.25, O, [0.003, 0.005, 0.003], tyre(0.2, 0.06)) +
        pin('cart', `w${i}${j}`, [x, y, 0]),
    ),
  );
  const cart = [part('cart', 10, O, [1, 1, 1]), ...wheels];
  const place = async (parts) => {
    const sim = await simulator();
    sim.addPlane();
    return [sim, await build(sim, [...cart, ...parts], { position: [0, 0, 0.2] })];
  };
  const [sim, looped] = await place([
    ...[
      part('a', 0.5, [0, 0, -0.2], [0.01, 0.01, 0.01]),
      part('b', 1, [0.1, 0, 0], [0.01, 0.01, 0.01]),
      part('c', 0.5, [0, 0, 0.2], [0.01, 0.01, 0.01]),
    ],
    ...[pin('cart', 'a', [-0.1, 0, 0.5]), pin('a', 'b', [0, 0, -0.4]), pin('b', 'c', [0.2, 0, 0])],
  ]);
  sim.connect(looped.link('c'), looped.base, { type: 'hinge', at: [0.1, 0, 0.7], axis: Y });
  looped.setState({ q: [0, 0, 0, 0, 1, -1, 1] });
  // The same mass, first moment and moment of inertia about the pivots.
  const [other, plain] = await place([
    part('a', 2, [0, 0, -0.3], [0.04, 0.04, 0.04]),
    pin('cart', 'a', [0, 0, 0.5]),
  ]);
  plain.joint('a').setState({ angle: 1 });
  const { energy, gap } = drift(sim, 5);
  run(other, 5);
  expectNear(
    [looped.joint('a').state.angle, looped.state.position[0]],
    [plain.joint('a').state.angle, plain.state.position[0]],
    1e-3,
  );
  expect(energy).toBeLessThan(1e-3);
  expect(gap).toBeLessThan(1e-9);
});

describe('assembly', () => {
  test('moves the rest to suit what is held, and that lasts through reset()', async () => {
    const [sim, said] = [await simulator(), warnings()];
    const { body, closure } = await parallelogram(sim);
    body.joint('a').setInitialState({ angle: 0.5, omega: 1 });
    sim.assemble({ hold: [body.joint('a')] });
    for (let round = 0; round < 2; round++) {
      expectNear([...body.q, ...body.qDot, closure.length], [0.5, -0.5, 0.5, 1, -1, 1, 0], 1e-12);
      run(sim, 0.3);
      sim.reset();
    }
    expect(said).toEqual([]);
  });

  test('with nothing held it goes to the nearest closed pose', async () => {
    const sim = await simulator();
    const { body } = await parallelogram(sim);
    body.setState({ q: [0.6, 0, 0] });
    sim.assemble();
    expectNear(body.q, [0.2, -0.2, 0.2], 1e-6);
  });

  test("finds its way from links in a straight line, within the joints' limits", async () => {
    for (const side of [1, -1]) {
      const sim = await simulator();
      const arm = await build(sim, [
        part('world'),
        bar('a', 1, X),
        bar('b', 1, X),
        pin('world', 'a'),
        pin('a', 'b', X),
      ]);
      arm.joint('b').setDynamics({ limits: side > 0 ? [0, 3] : [-3, 0] });
      sim.connect(arm.link('b'), null, { type: 'ball', at: [2, 0, 0], to: X });
      sim.assemble();
      expectNear(arm.q, [(-side * PI) / 3, (side * 2 * PI) / 3], 1e-9);
    }
  });

  test('where no pose will do, it names the connection and its gap, and moves nothing', async () => {
    const sim = await simulator();
    const { body } = await parallelogram(sim);
    body.setState({ q: [0.5, 0, 0] });
    expect(() => sim.assemble({ hold: body.joints.slice(0, 2) })).toThrow(
      /no pose closes the hinge between link "c" of "robot" and the world: its gap is at best 0\.\d+ m/,
    );
    expect(body.q).toEqual([0.5, 0, 0]);
    body.setState({ q: O, qDot: [1, 1, 0] });
    expect(() => sim.assemble({ hold: body.joints.slice(0, 2) })).toThrow(/held rates tear open the hinge/);
    expect(body.qDot).toEqual([1, 1, 0]);
  });

  test.each([{ angle: 0.5 }, { omega: 2 }])(
    'a step that starts torn open by %o closes it, and warns once',
    async (state) => {
      const [sim, said] = [await simulator(), warnings()];
      const { body, closure } = await parallelogram(sim);
      for (let round = 0; round < 2; round++) {
        body.joint('a').setState(state);
        run(sim, 0.2);
        expectNear(closure.length, 0, 1e-9);
      }
      expect(said).toEqual([
        expect.stringMatching(/the hinge between link "c" of "robot" and the world.*sim\.assemble/),
      ]);
    },
  );

  test('a loop that cannot be closed says so, and goes on', async () => {
    const [sim, said] = [await simulator(), warnings()];
    const arm = await build(sim, [
      part('world'),
      bar('a', 1, X),
      bar('b', 1, X),
      pin('world', 'a'),
      pin('a', 'b', X),
    ]);
    const connection = sim.connect(arm.link('b'), null, { type: 'ball', at: [2, 0, 0], to: [0, 0, -2.5] });
    run(sim, 1);
    expectNear(connection.length, 0.5, 1e-3);
    expect(said).toEqual([expect.stringMatching(/no pose closes the ball .* 0\.5 m/)]);
  });

  test('an arm pulled beyond its reach says so, and is rigid again once it is let back', async () => {
    const [sim, said] = [await simulator(), warnings()];
    const arm = await build(sim, [
      part('world'),
      bar('a', 1, X),
      bar('b', 1, [0, 0, 1]),
      pin('world', 'a'),
      pin('a', 'b', X),
    ]);
    const hand = sim.addSphere({ radius: 0.01, position: [1, 0, 1], kinematic: true });
    const connection = sim.connect(arm.link('b'), hand, { type: 'ball', at: [1, 0, 1] });
    hand.followPath([
      [2, 0, 2],
      [0.5, 0, 1],
    ]);
    run(sim, 1.4);
    expect(connection.length).toBeGreaterThanOrEqual(vec.norm(hand.state.position) - 2);
    run(sim, 3);
    expectNear(connection.length, 0, 1e-9);
    expect(said).toEqual([expect.stringMatching(/pulled straight, or beyond its reach/)]);
  });

  test("a force law that reads a connection's force gets it from the second step on, and is told so", async () => {
    const [sim, said] = [await simulator(), warnings()];
    const bob = sim.addSphere({ radius: 0.1, mass: 2, position: [0, 0, -1] });
    const other = sim.addSphere({ radius: 0.1, mass: 1, position: [5, 0, 0] });
    const rod = sim.connect(bob, null, { type: 'rod', to: O });
    sim.addForceLaw(other, () => rod.force);
    run(sim, 1);
    expectNear(other.state.velocity, [0, 0, 2 * G * (1 - sim.dt) - G], 1e-9);
    expect(said).toEqual([expect.stringMatching(/start of each step, and zero in the first/)]);
  });
});

describe('random loops', () => {
  const vector = (size) => fc.tuple(real(-size, size), real(-size, size), real(-size, size));
  const link = fc.record({
    mass: real(0.2, 5),
    tip: vector(1),
    center: vector(0.3),
    axis: vector(1),
    rate: real(-2, 2),
  });
  const loop = fc.record({
    planar: fc.boolean(),
    free: fc.boolean(),
    type: fc.constantFrom('hinge', 'ball', 'rod', 'slider', 'weld', 'plane'),
    links: fc.array(link, { minLength: 7, maxLength: 8 }),
    count: fc.integer({ min: 4, max: 6 }),
  });

  /** A chain whose end is connected to its base as it stands. */
  async function closed({ planar, free, type, links, count }) {
    const sim = await simulator({ gravity: free ? O : [0, 0, -G] });
    // The fixed parts keep links and axes apart, which shrinking would otherwise make the same.
    const chain = links.slice(0, planar ? count : undefined).map(({ tip, axis, ...rest }, i) => ({
      ...rest,
      tip: vec
        .add(planar ? [tip[0], 0, tip[2]] : tip, [2 * cos(2 * i), 0, 2 * sin(2 * i)])
        .map((value) => value / 4),
      axis: planar ? Y : vec.normalize(vec.add(axis, vec.scale([X, Y, Z][i % 3], 2))),
    }));
    const parts = chain.map(
      ({ mass, center, axis }, i) =>
        part(`l${i}`, mass, center, [0.05, 0.06, 0.07]) +
        pin(i ? `l${i - 1}` : 'base', `l${i}`, i ? chain[i - 1].tip : O, axis),
    );
    const body = await build(sim, [part('base', 3, O, [0.2, 0.3, 0.4]), ...parts], { fixed: !free });
    const at = chain.map(({ tip }) => tip).reduce((sum, tip) => vec.add(sum, tip));
    const options = {
      hinge: { at, axis: Y },
      ball: { at },
      rod: { at, to: vec.add(at, Z) },
      slider: { at, axis: X },
      weld: { at },
      plane: { axis: X },
    };
    sim.connect(body.links.at(-1), body.base, { type, ...options[type] });
    body.setState({
      qDot: chain.map(({ rate }, i) => rate + 3 * (-1) ** i),
      ...(free && { omega: [0.3, 1, -0.5] }),
    });
    sim.assemble();
    return { sim, body };
  }

  test('keep their energy and momentum, stay closed, repeat from a snapshot, and are the same compiled or not', async () => {
    const property = fc.asyncProperty(loop, async (design) => {
      const [{ sim, body }, twin] = [await closed(design), await closed(design)];
      const momenta = [...body.momentum, ...body.angularMomentum];
      run(sim, 0.1);
      uncompiled(() => run(twin.sim, 0.1));
      expectNear([...body.q, ...body.qDot], [...twin.body.q, ...twin.body.qDot], 1e-6);
      const snapshot = sim.snapshot();
      const { energy, gap } = drift(sim, 2);
      expect(energy).toBeLessThan(1e-5);
      expect(gap).toBeLessThan(1e-9);
      if (design.free) expectNear([...body.momentum, ...body.angularMomentum], momenta, 1e-5);
      const end = body.q;
      sim.restore(snapshot);
      run(sim, 2);
      expect(body.q).toEqual(end);
    });
    await fc.assert(property, { seed: 13, numRuns: 40, endOnFailure: true, includeErrorInReport: true });
  });
});

describe('a linkage too large to compile', () => {
  test('of 340 geared wheels turns as one inertia', async () => {
    const sim = await simulator();
    const file = urdf(
      link('world') + link('wheel', 1, [1, 1, 2]) + joint('axle', 'continuous', 'world', 'wheel', '0 0 1'),
    );
    const axles = [];
    for (let i = 0; i < 340; i++) axles.push((await sim.loadUrdf(file)).joints[0]);
    for (let i = 1; i < axles.length; i++) sim.gear(axles[i - 1], axles[i], { ratio: -1 });
    run(sim, 0.02, () => axles[0].applyTorque(680));
    expectNear([axles[0].state.omega, axles[339].state.omega], [0.02, -0.02], 1e-9);
  });

  test('of 70 tumbling boxes on rods moves as the general algorithms say', async () => {
    const results: number[][] = [];
    for (const way of [(action: () => void) => action(), uncompiled]) {
      const sim = await simulator();
      const boxes = Array.from({ length: 70 }, (_, i) =>
        sim.addBox({ size: [0.1, 0.2, 0.3], mass: 1 + (i % 3), position: [i + 1, sin(i), 0] }),
      );
      for (const [i, box] of boxes.entries()) {
        box.setState({ yaw: sin(i), omega: [1, cos(i), 2] });
        const at = vec.add(box.state.position, [0, 0.05, 0.1]);
        sim.connect(box, boxes[i - 1] ?? null, { type: 'rod', at, to: boxes[i - 1]?.state.position ?? O });
      }
      boxes[3].base.setDynamics({ linearAirResistance: 2, angularAirResistance: 0.1 });
      boxes[4].base.setDynamics({ centerOfMass: [0.01, 0, 0.02] });
      sim.addDrag(boxes[5], { quadratic: 3 });
      sim.assemble();
      way(() => run(sim, 0.05, () => boxes[6].applyForce([0, 0, 5])));
      const { dissipated, unexplained, kinetic } = sim.energy;
      expectNear(unexplained, 0, 1e-7 * kinetic);
      results.push([dissipated, ...boxes.flatMap(({ state }) => [...state.velocity, ...state.omega])]);
    }
    expectNear(results[0], results[1], 1e-9);
  });
});
