/** Free-body diagrams against the textbook's answers. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Model, quat, vec } from '../../project/simulator/index.js';
import { expectNear, G, run, simulator, urdf } from './helpers.js';
import { asUrdf, pose, randomTree } from './random-tree.js';

const Y = [0, 1, 0];
const NONE = [0, 0, 0];
const HINGE = { type: 'revolute', axis: Y } as const;

const byName = (link) => Object.fromEntries(link.freeBody().map((load) => [load.name, load]));

/** Newton's and Euler's laws for the link, with the acceleration that it reports. */
function expectBalanced(link, tolerance) {
  const [loads, center] = [link.freeBody(), link.centerOfMass];
  const { linear, angular } = link.acceleration;
  const { omega, position, orientation } = link.state;
  const r = vec.sub(center, position);
  const a = vec.add(linear, vec.add(vec.cross(angular, r), vec.cross(omega, vec.cross(omega, r))));
  const inertiaTimes = (v) =>
    quat.rotate(
      orientation,
      link.inertia.map((row) => vec.dot(row, quat.rotate(quat.inverse(orientation), v))),
    );
  const sum = (term) => loads.reduce((total, load) => vec.add(total, term(load)), NONE);
  expectNear(
    sum(({ force }) => force),
    vec.scale(a, link.mass),
    tolerance,
  );
  expectNear(
    sum(({ force, point, torque }) => vec.add(torque, vec.cross(vec.sub(point, center), force))),
    vec.add(inertiaTimes(angular), vec.cross(omega, inertiaTimes(omega))),
    tolerance,
  );
}

async function slope(friction, angle = 0.4) {
  const sim = await simulator();
  sim.addPlane({ name: 'slope' }).setInitialState({ pitch: angle });
  const [down, up] = [
    [Math.cos(angle), 0, -Math.sin(angle)],
    [Math.sin(angle), 0, Math.cos(angle)],
  ];
  const block = sim.addBox({ size: [0.4, 0.2, 0.2], mass: 2, friction });
  block.setInitialState({ position: vec.scale(up, 0.1), pitch: angle });
  return { sim, block: block.base, down, up, N: 2 * G * Math.cos(angle) };
}

test.each([
  ['sticks', 0.8, Math.tan(0.4)],
  ['slides', 0.2, 0.2],
])(
  'a block that %s on a slope has one normal force, downhill of its middle, and one friction',
  async (_, mu, used) => {
    const { sim, block, down, up, N } = await slope(mu);
    for (const seconds of [0, 2]) {
      run(sim, seconds);
      const loads = block.freeBody();
      expect(loads.map(({ name, kind }) => [name, kind])).toEqual([
        ['weight', 'weight'],
        ['normal force from slope', 'normal'],
        ['friction from slope', 'friction'],
      ]);
      expectNear(
        loads.flatMap(({ force }) => force),
        [0, 0, -2 * G, ...vec.scale(up, N), ...vec.scale(down, -used * N)],
        1e-4,
      );
      expectNear(
        vec.sub(loads[1].point, block.centerOfMass),
        vec.add(vec.scale(up, -0.1), vec.scale(down, 0.1 * used)),
        1e-4,
      );
    }
    expectBalanced(block, 1e-4);
  },
);

test('asking before a step, or after a change, disturbs nothing and is up to date', async () => {
  const [asked, left] = [await slope(0.2), await slope(0.2)];
  let heard = 0;
  asked.sim.on('enter', () => heard++);
  asked.block.freeBody();
  expect([heard, asked.sim.time]).toEqual([0, 0]);
  for (const { sim, block } of [asked, left]) {
    run(sim, 0.2);
    block.setDynamics({ mass: 6 });
    block.applyForce(asked.up, { label: 'lift' });
    if (sim === asked.sim)
      expectNear(vec.norm(byName(block)['normal force from slope'].force), 3 * asked.N - 1, 1e-4);
    run(sim, 0.2);
  }
  expect([asked.block.state, asked.sim.energy]).toEqual([left.block.state, left.sim.energy]);
});

test('a ladder against a smooth wall is held by W / (2 tan θ)', async () => {
  const sim = await simulator();
  const [angle, r] = [1.1, 1e-3];
  const top = [0, 0, r + 3 * Math.sin(angle)];
  sim.addPlane({ name: 'floor' });
  sim.addBox({ name: 'wall', size: [1, 4, 8], position: [-0.5 - r, 0, 0], fixed: true, friction: 0 });
  const ladder = sim.addCapsule({ radius: r, length: 3, mass: 10 });
  ladder.setInitialState({
    position: vec.lerp(top, [3 * Math.cos(angle), 0, r], 0.5),
    pitch: angle - Math.PI / 2,
  });
  run(sim, 1);
  const loads = byName(ladder.base);
  // The floor's friction acts r below the middle of the ladder's foot.
  const push = (10 * G * 1.5 * Math.cos(angle)) / top[2];
  expectNear(loads['normal force from wall'].force, [push, 0, 0], 1e-3);
  expectNear(loads['normal force from wall'].point, [-r, 0, top[2]], 1e-4);
  expectNear(loads['friction from wall'].force, NONE, 1e-6);
  expectNear(loads['normal force from floor'].force, [0, 0, 10 * G], 1e-3);
  expectNear(loads['friction from floor'].force, [-push, 0, 0], 1e-3);
  expectBalanced(ladder.base, 1e-3);
});

test('the light rocker of a driven four-bar is a two-force member, and every link is balanced', async () => {
  const model = new Model()
    .addLink('crank', { joint: { ...HINGE, name: 'A' }, mass: 1, shape: { kind: 'rod', to: [0, 0, 0.2] } })
    .addLink('coupler', {
      parent: 'crank',
      joint: { ...HINGE, name: 'B', at: [0, 0, 0.2] },
      mass: 2,
      shape: { kind: 'rod', to: [0.6, 0, 0.3] },
    })
    .addLink('rocker', {
      parent: 'coupler',
      joint: { ...HINGE, name: 'C', at: [0.6, 0, 0.3] },
      mass: 1e-9,
      shape: { kind: 'rod', to: [0, 0, -0.5] },
    });
  const sim = await simulator();
  const body = await sim.addModel(model);
  const pivot = sim.connect(body.link('rocker'), null, { type: 'hinge', at: [0.6, 0, 0], axis: Y });
  body.joint('A').drive((t) => 4 * t * t);
  run(sim, 0.7);
  const [crank, coupler, rocker] = ['crank', 'coupler', 'rocker'].map((name) => byName(body.link(name)));
  expect([crank, coupler, rocker].map(Object.keys)).toEqual([
    ['weight', 'joint A', 'drive at A', 'joint B'],
    ['weight', 'joint B', 'joint C'],
    ['weight', 'joint C', 'hinge to world'],
  ]);
  expect(rocker['hinge to world'].force).toEqual(pivot.force);
  expect(vec.norm(pivot.force)).toBeGreaterThan(1);
  expectNear(vec.cross(pivot.force, vec.sub(rocker['joint C'].point, [0.6, 0, 0])), NONE, 1e-6);
  expectNear(vec.add(coupler['joint C'].force, rocker['joint C'].force), NONE, 1e-12);
  // A pin carries no moment about its own axis.
  expectNear(
    [crank['joint A'], coupler['joint B'], coupler['joint C']].map(({ torque }) => torque[1]),
    NONE,
    1e-6,
  );
  for (const link of body.links) expectBalanced(link, 1e-6);
});

test('a driven wheel is pushed on by its friction, under its axle, however fast it rolls', async () => {
  const model = new Model()
    .addLink('cart', { joint: { type: 'prismatic', axis: [1, 0, 0], at: [0, 0, 0.2] }, mass: 4 })
    .addLink('fork', { parent: 'cart', joint: { type: 'prismatic', axis: [0, 0, 1] }, mass: 1 })
    .addLink('wheel', {
      parent: 'fork',
      joint: { ...HINGE, name: 'axle' },
      mass: 2,
      shape: { kind: 'disc', radius: 0.2, roll: 'pi/2' },
    });
  const sim = await simulator();
  sim.addPlane({ name: 'road' });
  const body = await sim.addModel(model);
  const wheel = body.link('wheel');
  run(sim, 5, () => body.joint('axle').applyTorque(3));
  const a = 3 / 0.2 / (7 + 1);
  const loads = byName(wheel);
  expectNear(loads['friction from road'].force, [7 * a, 0, 0], 1e-3);
  expectNear(loads['normal force from road'].force, [0, 0, 3 * G], 1e-3);
  expectNear(loads['normal force from road'].point, [wheel.centerOfMass[0], 0, 0], 1e-4);
  expect(loads['applied torque at axle']).toMatchObject({ kind: 'applied', force: NONE, torque: [0, 3, 0] });
  expectNear([...loads['joint axle'].force, ...loads['joint axle'].torque], [-5 * a, 0, -G, 0, 0, 0], 1e-3);
  expectNear(byName(body.link('fork'))['applied torque at axle'].torque, [0, -3, 0], 0);
  expectBalanced(wheel, 1e-3);
});

test("a joint's spring, damper, friction, motor and gear are named, and leave nothing along its axis", async () => {
  const slide = { type: 'prismatic', axis: [1, 0, 0] } as const;
  const model = new Model()
    .addLink('x', { joint: { ...slide, stiffness: 10, rest: 0.1, damping: 2, friction: 0.5 }, mass: 1 })
    .addLink('y', { joint: slide, mass: 1 });
  const sim = await simulator({ dt: 1e-4, gravity: NONE });
  const body = await sim.addModel(model);
  sim.gear(body.joint('x'), body.joint('y'), { ratio: 2 });
  body.joint('x').setMotor({ velocity: 50, maxEffort: 3 });
  run(sim, 0.1, () => body.joint('x').applyForce(4, { label: 'F' }));
  const [x, v] = [body.q[0], body.qDot[0]];
  const net = 4 + 3 - 10 * (x - 0.1) - 2 * v - 0.5;
  const loads = body.link('x').freeBody();
  expect(loads.map(({ name }) => name)).toEqual([
    'joint x',
    'F',
    'motor at x',
    'spring at x',
    'damper at x',
    'friction at x',
    'gear at x',
  ]);
  // The acceleration is the step's mean, and the forces change by 5 N/s.
  expectNear(
    loads.map(({ force }) => force[0]),
    [0, 4, 3, -10 * (x - 0.1), -2 * v, -0.5, -0.8 * net],
    5 * sim.dt,
  );
});

test('ropes, springs, drag, laws and a support each have their load', async () => {
  const sim = await simulator();
  const hook = sim.addBox({ name: 'hook', size: 0.1, mass: 1, position: [0, 0, 2], fixed: true });
  const bob = sim.addSphere({ name: 'bob', radius: 0.1, mass: 3, position: [0.5, 0, 1] });
  const rope = sim.connect(bob, hook, { type: 'rope' });
  for (const y of [-1, 2]) sim.connect(bob, null, { type: 'spring', to: [0, y, 1], stiffness: 5, length: 1 });
  sim.addDrag(bob, { quadratic: 1 });
  sim.addAttraction(bob, [0, 0, -1], { strength: 1 });
  sim.addForceLaw(bob, () => ({ torque: Y }));
  bob.base.setDynamics({ linearAirResistance: 0.1, angularAirResistance: 0.001 });
  run(sim, 0.3, () => bob.applyForce(Y, { at: [0.1, 0, 0], body: true }));
  expect(Object.keys(byName(bob.base))).toEqual([
    ...['weight', 'applied force', 'rope to hook', 'spring to world', 'spring to world (2)'],
    ...['drag', 'attraction', 'force law', 'air resistance'],
  ]);
  expectBalanced(bob.base, 1e-9);
  expectNear(byName(hook.base).support.force, vec.add([0, 0, G], rope.force), 1e-9);
});

test('every link of a random tree is balanced, a free base too', async () => {
  const property = fc.asyncProperty(randomTree(), async (tree) => {
    const sim = await simulator({ gravity: [1, 2, -9] });
    const body = await sim.loadUrdf(urdf(asUrdf(tree)), { fixed: !tree.free });
    pose(body, tree);
    for (const [i, link] of body.links.entries())
      link.applyForce(tree.parts[i].effort, { at: tree.parts[i].center });
    for (const link of body.links) expectBalanced(link, 1e-8);
  });
  await fc.assert(property, { seed: 3, numRuns: 30, endOnFailure: true, includeErrorInReport: true });
});

test('in a pile, each box carries those above it', async () => {
  const sim = await simulator();
  sim.addPlane();
  const boxes = Array.from({ length: 120 }, (_, i) =>
    sim.addBox({ name: `box ${i}`, size: 0.2, position: [Math.floor(i / 3) * 0.5, 0, 0.1 + 0.2 * (i % 3)] }),
  );
  run(sim, 0.5);
  const loads = byName(boxes[1].base);
  expectNear(
    [loads['normal force from box 0'].force[2], loads['normal force from box 2'].force[2]],
    [2 * G, -G],
    0.01 * G,
  );
});

test('the last step can be read after terminate, but no trial step is taken then', async () => {
  const resting = async () => {
    const sim = await simulator();
    sim.addBox({ size: [4, 4, 1], position: [0, 0, -0.5], fixed: true });
    return { sim, link: sim.addBox({ size: [1, 1, 1], position: [0, 0, 0.5], mass: 2 }).base };
  };
  const [stepped, fresh] = [await resting(), await resting()];
  run(stepped.sim, 0.1);
  for (const { sim } of [stepped, fresh]) sim.terminate();
  expectNear(stepped.link.freeBody().find(({ kind }) => kind === 'normal').force, [0, 0, 2 * G], 1e-6);
  expect(() => fresh.link.freeBody()).toThrow('link.freeBody: this simulation has been terminated');
});
