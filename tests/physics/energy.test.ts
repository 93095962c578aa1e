/** The energy ledger, its watchdog, and the causes that a blow-up names. */

import { describe, expect, test } from 'vitest';
import { Model } from '../../project/index.js';
import { collision, expectNear, G, run, scratchFile, simulator } from './helpers.js';
import { bar, build, O, part, pin, warnings, X, Z } from './mechanisms.js';

const arm = (sim) => build(sim, [part('world'), bar('arm', 1, X), pin('world', 'arm')]);

/** Checks the entries to `tolerance` [J], and that nothing is left unexplained or said. */
async function expectLedger(options, play, wanted, tolerance) {
  const [sim, said] = [await simulator(options), warnings()];
  await play(sim);
  const all = {
    workDone: 0,
    dissipated: 0,
    unexplained: 0,
    ...(typeof wanted === 'function' ? wanted(sim) : wanted),
  };
  expectNear(
    Object.keys(all).map((key) => sim.energy[key]),
    Object.values(all),
    tolerance,
  );
  expect(said).toEqual([]);
}

describe('the ledger', () => {
  const space = { gravity: O };

  test('a force, a torque in body axes and an impulse do work', () =>
    expectLedger(
      space,
      (sim) => {
        const box = sim.addBox({ mass: 6 });
        box.applyImpulse([6, 0, 0]);
        run(sim, 1, () => {
          box.applyForce([0, 12, 0]);
          box.applyTorque([0, 0, 2], { body: true });
        });
      },
      { workDone: 3 + 12 + 2, kinetic: 17 },
      1e-9,
    ));

  test.each([0.5, 1e4])("a joint's torque does τ·θ, and damping of %f takes what is not left", (damping) =>
    expectLedger(
      space,
      async (sim) => {
        const joint = (await arm(sim)).joint('arm');
        joint.setDynamics({ damping });
        run(sim, 1, () => joint.applyTorque(2 * damping));
      },
      ({ bodies: [{ q, qDot }] }) => ({
        workDone: 2 * damping * q[0],
        dissipated: 2 * damping * q[0] - qDot[0] ** 2 / 6,
      }),
      1e-6 * Math.max(1, damping),
    ),
  );

  test('a spring stores, its damper and the air dissipate, and the wind works', async () => {
    await expectLedger(
      space,
      (sim) => {
        const ball = sim.addSphere({ position: [2, 0, 0] });
        sim.connect(ball, null, { type: 'spring', to: O, length: 1.5, stiffness: 40, damping: 4 });
        ball.base.setDynamics({ linearAirResistance: 1 });
        expect(sim.energy.potential).toBe(5);
        run(sim, 6);
      },
      { dissipated: 5, kinetic: 0, potential: 0 },
      1e-8,
    );
    const blow = (sim) => {
      sim.addDrag(sim.addSphere(), { linear: 5, wind: [2, 0, 0] });
      run(sim, 5);
    };
    await expectLedger(space, blow, { workDone: 4, dissipated: 2 }, 1e-8);
  });

  test('sliding friction takes μ·m·g·d, and rolling none', async () => {
    const slide = (add) => (sim) => {
      sim.addPlane({ friction: 0.5 });
      add(sim).setState({ velocity: [3, 0, 0] });
      run(sim, 2);
    };
    await expectLedger(
      {},
      slide((sim) => sim.addBox({ size: [1, 1, 0.1], position: [0, 0, 0.05] })),
      { dissipated: 4.5 },
      1e-3,
    );
    await expectLedger(
      {},
      slide((sim) => sim.addSphere({ position: [0, 0, 0.5] })),
      { dissipated: (2 / 7) * 4.5 },
      1e-3,
    );
  });

  test('a bounce loses 1 − e² of the energy', () =>
    expectLedger(
      {},
      (sim) => {
        sim.addPlane();
        sim.addSphere({ position: [0, 0, 1.5], bounciness: 0.8 });
        run(sim, 0.8);
      },
      { dissipated: 0.36 * G },
      1e-3,
    ));

  test('a belt that drags a block up to speed works twice the kinetic energy', () =>
    expectLedger(
      {},
      (sim) => {
        sim
          .addBox({ size: [20, 2, 1], position: [0, 0, -0.5], kinematic: true })
          .setState({ velocity: [2, 0, 0] });
        sim.addBox({ size: [1, 1, 0.1], position: [0, 0, 0.05], friction: 0.4 });
        run(sim, 1);
      },
      { workDone: 4, dissipated: 2, kinetic: 2 },
      1e-3,
    ));

  test('a motor works against gravity and dry friction', () =>
    expectLedger(
      {},
      async (sim) => {
        const joint = (await arm(sim)).joint('arm');
        joint.setDynamics({ friction: 0.5 });
        joint.setMotor({ position: -Math.PI / 2, maxEffort: 20, maxVelocity: 1 });
        run(sim, 3);
      },
      { workDone: G / 2 + Math.PI / 4, dissipated: Math.PI / 4 },
      2e-3,
    ));

  test('a push against a wall does no work', () =>
    expectLedger(
      space,
      (sim) => {
        sim.addPlane();
        const box = sim.addBox({ position: [0, 0, 0.5] });
        run(sim, 0.5, () => box.applyForce([0, 0, sim.stepNum % 2 ? -1000 : -10]));
      },
      {},
      1e-3,
    ));

  test('a catch is a plastic impact, and a change by hand is work once the run has begun', async () => {
    const sim = await simulator(space);
    const [a, b] = [sim.addBox(), sim.addBox({ position: [2, 0, 0] })];
    a.setState({ velocity: [4, 0, 0] });
    sim.connect(a, b, { type: 'weld' });
    run(sim, 0.1);
    const snapshot = sim.snapshot();
    sim.addBox({ position: [0, 5, 0] }).setState({ velocity: [0, 0, 2] });
    for (const seconds of [0, 0.1]) {
      run(sim, seconds);
      expectNear(Object.values(sim.energy), [6, 0, 2, 4, 0], 1e-9);
    }
    sim.restore(snapshot);
    expectNear(Object.values(sim.energy), [4, 0, 0, 4, 0], 1e-9);
    sim.reset();
    expect(sim.energy).toEqual({ kinetic: 0, potential: 0, workDone: 0, dissipated: 0, unexplained: 0 });
  });

  test("the integrator's own error is left unexplained", async () => {
    const sim = await simulator({ dt: 0.5, tolerance: 1e-2 });
    const body = await arm(sim);
    run(sim, 10);
    expect(Math.abs(sim.energy.unexplained)).toBeGreaterThan(1e-3);
    expectNear(sim.energy.unexplained, body.kineticEnergy + body.potentialEnergy, 1e-12);
  });
});

describe('the watchdog', () => {
  test('names, once, a body that is lifted out of the ground', async () => {
    const [sim, said] = [await simulator(), warnings()];
    sim.addPlane();
    sim.addSphere({ name: 'bystander', position: [3, 0, 0.5] });
    sim.addBox({ name: 'crate' });
    run(sim, 1);
    expectNear(sim.energy.unexplained, G / 2, 1e-3);
    expect(said).toEqual([
      expect.stringMatching(/By t = 0.1 s, "crate" has gained .* J with no cause.*Place it clear/),
    ]);
  });

  test('says that a loose tolerance is losing a linkage its energy', async () => {
    const [sim, said] = [await simulator({ dt: 0.25, tolerance: 1e-2 }), warnings()];
    sim.connect(sim.addSphere({ name: 'bob', radius: 0.1, position: [0.3, 0, 0] }), null, {
      type: 'rod',
      to: O,
    });
    run(sim, 100);
    expect(said).toEqual([expect.stringMatching(/"bob" has (gained|lost) .*smaller tolerance/)]);
  });
});

describe('a blow-up names its cause', () => {
  const ball = (sim) => sim.addSphere({ name: 'ball', radius: 0.01, position: X });
  test.each([
    [
      /unstable controller/,
      async (sim) => {
        const joint = (await arm(sim)).joint('arm');
        return () => joint.applyTorque(-1e4 * joint.state.angle);
      },
    ],
    [/far too large for its mass/, (sim) => void ball(sim).applyTorque([1e9, 1e9, 0])],
    [
      /spring between "ball" and the world .* rings at 1e7 rad\/s/,
      (sim) => void sim.connect(ball(sim), null, { type: 'spring', to: O, length: 0.9, stiffness: 1e14 }),
    ],
    [
      /spring in joint "arm" of "robot" is too stiff/,
      async (sim) => {
        const joint = (await arm(sim)).joint('arm');
        joint.setDynamics({ stiffness: 1e14 });
        joint.setState({ angle: 0.1 });
        return () => joint.applyTorque(1);
      },
    ],
    [/force law/, (sim) => void sim.addAttraction(ball(sim), [1, 0, -1], { strength: 5 })],
    [
      /system "plant" is unstable/,
      (sim) => void sim.addSystem({ name: 'plant', states: { x: 1 }, rates: ({ x }) => ({ x: x * x }) }),
    ],
    [
      /given a speed of 1e8/,
      async (sim) =>
        void (await build(sim, [part('brick', 1, O, [1, 2, 2.5])])).setState({ omega: [1e8, 1e8, 0] }),
    ],
    [
      /cannot follow the drive of joint "c".*beyond the reach/,
      async (sim) => {
        const body = await build(sim, [
          part('world'),
          bar('a', 1, [0, 0, 0.3]),
          bar('b', 1, X),
          bar('c', 1, [0, 0, -0.8]),
          pin('world', 'a'),
          pin('a', 'b', [0, 0, 0.3]),
          pin('b', 'c', X),
        ]);
        sim.connect(body.link('c'), null, { type: 'hinge', at: [1, 0, -0.5], axis: [0, 1, 0] });
        body.joint('c').drive((t) => t);
      },
    ],
    [
      /No load of yours did it. Its link "a" has next to no inertia/,
      async (sim) => {
        sim.addPlane();
        const neck = (parent, child, at, axis, rpy) =>
          pin(parent, child, at, axis, {
            type: 'revolute',
            rpy,
            extra: '<limit lower="-0.7" upper="0.7" effort="9" velocity="9"/><dynamics damping="1"/>',
          });
        const askew = [1e-5, 0, 1e-5];
        await build(
          sim,
          [
            ...[
              part('body', 10, O, [0.2, 0.2, 0.2], collision('<box size="0.3 0.3 0.4"/>')),
              part('a', 0.1),
              part('b', 0.1),
              part('head', 1.5, [0.02, 0, 0.1]),
            ],
            ...[
              neck('body', 'a', [0, 0, 0.25], [0, 1, 0], O),
              neck('a', 'b', [0.01, 0, 0], X, askew),
              neck('b', 'head', O, Z, askew),
            ],
          ],
          { position: [0, 0, 0.22], keepInertia: true },
        );
      },
    ],
  ])('%s', async (cause, setUp) => {
    const sim = await simulator();
    warnings();
    const each = await setUp(sim);
    expect(() => run(sim, 5, each)).toThrow(cause);
  });
});

test("a force law that reads a body's own state is told that it lags, and one that uses its argument is not", async () => {
  const [sim, said] = [await simulator({ gravity: O }), warnings()];
  const ball = sim.addSphere({ position: [1, 0, 0] });
  const post = sim.addBox({ position: [0, 5, 0], fixed: true });
  sim.addForceLaw(ball, ({ position }) => [post.state.position[0] - position[0], 0, 0]);
  run(sim, 0.1);
  expect(said).toEqual([]);
  sim.addForceLaw(ball, () => [-ball.state.position[0], 0, 0]);
  run(sim, 0.1);
  expect(said).toEqual([expect.stringContaining('reads the state of "sphere" from the body')]);
});

test('a disc with no thickness is told that it can fall through a mesh', async () => {
  const [sim, said] = [await simulator(), warnings()];
  const floor = scratchFile('floor.obj', 'v -5 -5 0\nv 5 -5 0\nv 5 5 0\nv -5 5 0\nf 1 2 3 4\n');
  await sim.addMesh(floor, { fixed: true });
  const model = new Model({ name: 'coin' });
  model.addLink('coin', { joint: { type: 'free' }, mass: 1, shape: { kind: 'disc', radius: 0.2 } });
  await sim.addModel(model, { position: [2, -1, 0.1] });
  run(sim, 0.3);
  expect(said).toEqual([expect.stringContaining('"coin" has a shape with no thickness')]);
});

test('and that it can fall through another', async () => {
  const [sim, said] = [await simulator(), warnings()];
  sim.addPlane();
  const model = new Model({ name: 'coin' });
  model.addLink('coin', { joint: { type: 'free' }, mass: 1, shape: { kind: 'disc', radius: 0.2 } });
  for (const z of [0, 0.1]) await sim.addModel(model, { position: [z, 0, z] });
  run(sim, 0.3);
  expect(said[0]).toContain('has a shape with no thickness');
});

test('a heavy pole that jams on its foot, as in Painlevé’s paradox, is not flung by the force of the jam', async () => {
  const sim = await simulator();
  sim.addPlane();
  const foot = collision('<sphere radius="0.04"/>', '0 0 0.185');
  const pole = await build(sim, [part('pole', 30, O, [0.0192, 0.0192, 0.0192], foot)]);
  for (let drop = 0; drop < 30; drop++) {
    sim.reset();
    pole.setState({ pitch: 0.875 + 0.005 * (drop - 15) });
    pole.setState({ position: [0, 0, 0.2 - pole.aabb.min[2]] });
    run(sim, 0.8);
    const { unexplained, dissipated, kinetic } = sim.energy;
    // The share at which a run warns.
    expect(Math.abs(unexplained)).toBeLessThan(0.01 * (dissipated + kinetic));
  }
});
