/** What a step keeps for the next, to save time, is never out of date. */
import { expect, test } from 'vitest';
import { expectNear, G, run, scratchFile, simulator } from './helpers.js';
import { bar, build, part, pin, Y, Z } from './mechanisms.js';

/** A hull with a hexagon for its base, 0.1 m below its origin. */
function nut() {
  const lines = [-0.1, 0.1].flatMap((z) =>
    Array.from(
      { length: 6 },
      (_, i) => `v ${0.3 * Math.cos((i * Math.PI) / 3)} ${0.3 * Math.sin((i * Math.PI) / 3)} ${z}`,
    ),
  );
  for (let i = 1; i <= 6; i++) lines.push(`f ${i} ${(i % 6) + 1} ${(i % 6) + 7} ${i + 6}`);
  return scratchFile('nut.obj', [...lines, 'f 6 5 4 3 2 1', 'f 7 8 9 10 11 12'].join('\n'));
}

const SOLIDS = {
  box: async (sim, options) => sim.addBox({ size: [0.5, 0.4, 0.2], ...options }),
  can: async (sim, options) => sim.addCylinder({ radius: 0.3, length: 0.2, ...options }),
  hull: (sim, options) => sim.addMesh(nut(), options),
};

async function resting(kind, friction) {
  const sim = await simulator();
  const floor = sim.addBox({ size: [20, 20, 1], position: [0, 0, -0.5], fixed: true });
  const body = await SOLIDS[kind](sim, { mass: 2, position: [0, 0, 0.1], friction });
  run(sim, 0.5);
  return { sim, floor, body };
}

test.each(Object.keys(SOLIDS))(
  'a %s at rest feels a change of gravity, and then of friction',
  async (kind) => {
    const { sim, body } = await resting(kind, 0.5);
    sim.setGravity([0.3 * G, 0, -G]);
    run(sim, 0.5);
    expectNear(body.state.velocity, [0, 0, 0], 1e-6);
    body.base.setDynamics({ friction: 0.1 });
    run(sim, 1);
    expectNear(body.state.velocity, [0.2 * G, 0, 0], 1e-3);
  },
);

test.each(Object.keys(SOLIDS))(
  'a %s on ice takes its contacts along, however slowly it is pushed',
  async (kind) => {
    const { sim, body } = await resting(kind, 0);
    const middle = () =>
      sim.contacts(body).reduce((sum, { point, normalForce }) => sum + point[0] * normalForce, 0) / (2 * G);
    sim.setGravity([1e-5, 0, -G]);
    run(sim, 2);
    expectNear(body.state.position[0], 2e-5, 1e-8);
    expectNear(middle(), 2e-5, 1e-6);
  },
);

test.each(Object.keys(SOLIDS))('a %s at rest falls when its floor is moved away', async (kind) => {
  const { sim, floor, body } = await resting(kind, 0.5);
  floor.setState({ position: [0, 0, -9] });
  run(sim, 0.5);
  expectNear(body.state.velocity, [0, 0, -0.5 * G], 1e-6);
});

test('later steps change neither the contacts that were read nor those of a snapshot', async () => {
  const { sim, body } = await resting('hull', 0.5);
  const [contacts, snapshot] = [sim.contacts(body), sim.snapshot()];
  const numbers = (list) => JSON.stringify(list.map(({ point, normal, force }) => [point, normal, force]));
  const before = numbers(contacts);
  const push = () => run(sim, 0.5, () => body.applyForce([30, 5, 0]));
  push();
  const end = body.state;
  expect(numbers(contacts)).toBe(before);
  for (let again = 0; again < 2; again++) {
    sim.restore(snapshot);
    expect(numbers(sim.contacts(body))).toBe(before);
    push();
    expect([body.state.position, body.state.omega]).toEqual([end.position, end.omega]);
  }
});

test.each(['friction', 'motors'])(
  'a chain that whips against its limits, held back by %s, keeps its ledger',
  async (brake) => {
    const sim = await simulator();
    const extra = `<limit lower="-0.5" upper="0.5" effort="9" velocity="9"/><dynamics friction="${brake === 'friction' ? 0.02 : 0}"/>`;
    const links = Array.from({ length: 40 }, (_, i) => [
      bar(`b${i + 1}`, 0.3, [0.1, 0, 0]),
      pin(`b${i}`, `b${i + 1}`, [0.1, 0, 0], i % 2 ? Z : Y, { type: 'revolute', extra }),
    ]);
    const chain = await build(sim, [part('b0'), ...links.flat()], { fixed: true });
    if (brake === 'motors')
      for (const joint of chain.joints) joint.setMotor({ velocity: 0, maxEffort: 0.02 });
    run(sim, 1.1);
    const { unexplained, dissipated, workDone } = sim.energy;
    expect(dissipated - workDone).toBeGreaterThan(1);
    // The share of the energy in play at which a run warns, here of the much smaller losses alone.
    expect(Math.abs(unexplained)).toBeLessThan(0.01 * (dissipated - workDone));
  },
);
