import { expect, test } from 'vitest';
import { type Body, type BodyState, type Simulator, vec } from '../../project/index.js';
import { expectNear, joint, link, run, simulator, urdf } from './helpers.js';
import { uncompiled } from './uncompiled.js';

const COUNT = 8;
const strength = (i: number, j: number): number => -0.1 * (1 + i) * (1 + j);
const pairs = [...Array(COUNT).keys()].flatMap((i) => [...Array(i).keys()].map((j) => [i, j]));

/** The force on the first of two charges. */
function coulomb(k: number, a: BodyState, b: BodyState) {
  const line = vec.sub(b.position, a.position);
  return vec.scale(line, k / vec.norm(line) ** 3);
}

const WAYS: Record<string, (sim: Simulator, balls: Body[]) => void> = {
  'an attraction for each pair'(sim, balls) {
    for (const [i, j] of pairs) sim.addAttraction(balls[i], balls[j], { strength: strength(i, j) });
  },
  'a law for each pair'(sim, balls) {
    for (const [i, j] of pairs)
      sim.addForceLaw([balls[i], balls[j]], ([a, b]) => [
        coulomb(strength(i, j), a, b),
        coulomb(strength(i, j), b, a),
      ]);
  },
  'one law for all'(sim, balls) {
    sim.addForceLaw(balls, (states) =>
      states.map((a, i) =>
        states.reduce(
          (sum, b, j) => (i === j ? sum : vec.add(sum, coulomb(strength(i, j), a, b))),
          vec.scale(a.position, 0),
        ),
      ),
    );
  },
};

test.each(Object.keys(WAYS))('charges keep their energy and momentum, with %s', async (way) => {
  const sim = await simulator({ gravity: [0, 0, 0], dt: 0.05 });
  const balls = Array.from({ length: COUNT }, (_, i) =>
    sim.addSphere({ radius: 0.01, mass: 1 + i / 4, position: [Math.cos(i), Math.sin(2 * i), i / 5] }),
  );
  WAYS[way](sim, balls);
  const potential = (): number =>
    pairs.reduce(
      (sum, [i, j]) => sum - strength(i, j) / vec.distance(balls[i].state.position, balls[j].state.position),
      0,
    );
  const start = potential();
  run(sim, 2);
  const { kinetic, workDone } = sim.energy;
  expect(kinetic).toBeGreaterThan(start / 2);
  expectNear([kinetic + potential(), workDone], [start, kinetic], 1e-7);
  expectNear(
    balls.map((ball) => ball.momentum).reduce((sum, p) => vec.add(sum, p)),
    [0, 0, 0],
    1e-12,
  );
});

test('a law that steps another simulation, or reads the present state, disturbs nothing', async () => {
  const other = await simulator();
  other.addBox({ size: [1, 2, 3] }).setState({ omega: [1, 2, 3] });
  const sim = await simulator({ gravity: [0, 0, 0] });
  const ball = sim.addSphere({ mass: 2, position: [1, 0, 0] });
  sim.addForceLaw(ball, ({ position }) => {
    other.step();
    void ball.base.state;
    return [-8 * position[0], 0, 0];
  });
  run(sim, 1);
  expectNear(ball.state.position, [Math.cos(2), 0, 0], 1e-9);
});

/** Tumbling boxes on springs, with a law of each kind. Some are lopsided, pushed by hand or slowed by the air. */
async function tumblers(count: number) {
  const sim = await simulator();
  const post = sim.addBox({ size: [0.1, 0.1, 0.1], position: [-3, 0, 0], fixed: true });
  const boxes = Array.from({ length: count }, (_, i) => {
    const box = sim.addBox({ size: [0.1, 0.2, 0.3], mass: 1 + i, position: [2 * i, Math.sin(i), 0] });
    box.setState({ yaw: Math.sin(i), roll: 0.4, omega: [1, 2, Math.cos(i)] });
    return box;
  });
  const skew = [0.02, 0.004, -0.003, 0.004, 0.03, 0.002, -0.003, 0.002, 0.04];
  boxes[0].base.setDynamics({ inertia: [0, 3, 6].map((at) => skew.slice(at, at + 3)) });
  boxes[1].base.setDynamics({ centerOfMass: [0.02, 0, 0.05] });
  boxes[2].base.setDynamics({ linearAirResistance: 0.3, angularAirResistance: 0.01 });
  for (const [i, box] of boxes.entries()) {
    const last = boxes[i - 1] ?? post;
    const at = vec.add(box.state.position, [0, 0.05, 0.02]);
    sim.connect(box, last, {
      type: 'spring',
      at,
      to: last.state.position,
      length: 1.5,
      stiffness: 3,
      damping: 0.2,
    });
    sim.addAttraction(box, last, { strength: -2 });
    sim.addDrag(box, { linear: 0.1, quadratic: 0.2, wind: [0, 1, 0] });
    sim.addForceLaw([box, post], ([{ ypr, omegaInBody }, { position }], time) => [
      { force: vec.add(omegaInBody, position), torque: [0.01 * Math.sin(ypr[1]), 0.02 * time, 0.01] },
      [1, 0, 0],
    ]);
  }
  return { sim, post, boxes };
}

test.each([4, 8, 9, 20])(
  '%i bodies under laws move as the general algorithms say, through every change',
  async (count) => {
    const results: number[][] = [];
    for (const way of [(action: () => void) => action(), uncompiled]) {
      const { sim, post, boxes } = await tumblers(count);
      const changes = [
        () => post.setState({ position: [-3, 0.5, 0.2] }),
        () => boxes[3].applyTorque([0.1, 0, 0.2]),
        () => boxes[0].base.setDynamics({ mass: 2.5 }),
        () => boxes[1].base.setDynamics({ centerOfMass: [0.03, 0.01, 0] }),
        () => sim.setGravity([0, 2, -3]),
      ];
      way(() => {
        for (const change of changes) {
          run(sim, 0.03);
          change();
        }
        run(sim, 0.03);
      });
      const { workDone, dissipated, unexplained } = sim.energy;
      expectNear(unexplained, 0, 1e-8 * Math.abs(workDone));
      results.push([workDone, dissipated, ...boxes.flatMap(({ state }) => Object.values(state).flat())]);
    }
    expectNear(results[0], results[1], 1e-9);
  },
);

test('laws on a linkage act alike, compiled with it or not, while its rope is taut and when that goes slack', async () => {
  const results: number[][] = [];
  for (const way of [(action: () => void) => action(), uncompiled]) {
    const sim = await simulator();
    const [a, b] = [1, 2].map((x) => sim.addBox({ size: [0.1, 0.2, 0.3], mass: x, position: [x, 0, -1] }));
    sim.connect(a, null, { type: 'rope', to: [0, 0, 0] });
    sim.connect(a, b, { type: 'rod', at: [1, 0.05, -1], to: [2, 0, -0.9] });
    sim.connect(b, null, { type: 'spring', to: [3, 1, 0], stiffness: 4, damping: 0.5 });
    sim.addAttraction(a, b, { strength: 2 });
    sim.addDrag(b, { quadratic: 1, wind: [0, 2, 0] });
    way(() => {
      run(sim, 0.2);
      run(sim, 0.1, () => a.applyForce([-30, 0, 30]));
    });
    const { workDone, dissipated, unexplained } = sim.energy;
    expectNear(unexplained, 0, 1e-7);
    expect(vec.norm(a.state.position)).toBeLessThan(Math.SQRT2 - 0.01);
    results.push([workDone, dissipated, ...[a, b].flatMap(({ state }) => Object.values(state).flat())]);
  }
  expectNear(results[0], results[1], 1e-8);
});

test('a law reads what the link itself tells, on a turned base and across a fixed joint', async () => {
  const sim = await simulator();
  const parts =
    link('world') +
    link('arm', 1, [0.1, 0.2, 0.25], '0.3 0 0') +
    link('hand', 1, [0.1, 0.1, 0.1], '0 0.1 0.2') +
    joint('shoulder', 'spherical', 'world', 'arm') +
    joint('wrist', 'fixed', 'arm', 'hand', '1 0 0', '0.5 0.1 0');
  const arm = await sim.loadUrdf(urdf(parts), { position: [1, 2, 3] });
  arm.setState({ yaw: 0.3, roll: 0.5 });
  const hand = arm.links[2];
  const seen: BodyState[] = [];
  sim.addForceLaw(hand, (state) => {
    seen.push(state);
    return [0, 0, 0];
  });
  run(sim, 0.3);
  const { state } = hand;
  seen.length = 0;
  sim.step();
  expect(Object.keys(seen[0])).toEqual(Object.keys(state));
  expectNear(Object.values(seen[0]).flat(), Object.values(state).flat(), 1e-13);
});
