import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { collision, expectNear, G, joint, link, run, simulator, urdf } from './helpers.js';

function warnings(): string[] {
  const said: string[] = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((text) => void said.push(text));
  onTestFinished(() => spy.mockRestore());
  return said;
}

const NONE = [0, 0, 0];
const BOX = collision('<box size="0.3 0.3 0.4"/>');
const BALL = collision('<sphere radius="0.1"/>');
const TRUNK = link('trunk', 10, [0.2, 0.2, 0.15], '0 0 0', BOX);
const RANGE = '<limit lower="-0.7" upper="0.7" effort="9" velocity="9"/><dynamics damping="1"/>';
const neck = (mass: number) =>
  link('a', mass) +
  link('b', mass) +
  link('head', 1.5, NONE, '0.02 0 0.1') +
  joint('a', 'revolute', 'trunk', 'a', '0 1 0', '0 0 0.25', RANGE) +
  joint('b', 'revolute', 'a', 'b', '1 0 0', '0.01 0 0', RANGE) +
  joint('head', 'revolute', 'b', 'head', '0 0 1', '0 0 0', RANGE);
const postAndDisc = (inertia: number[]) =>
  link('post', 50, inertia, '0 0 0', collision('<box size="0.2 0.2 1.2"/>')) +
  link(
    'disc',
    1,
    inertia,
    '0 0 0',
    collision('<cylinder radius="0.4" length="0.1"/>', '0 0 0', '1.5708 0 0'),
  ) +
  joint('disc', 'continuous', 'post', 'disc', '0 1 0', '0 0.3 0.2');

describe('a model with careless inertias', () => {
  test.each([
    ['zero', postAndDisc(NONE), '"post", "disc"', 51],
    ['tiny', postAndDisc([1e-9, 1e-9, 1e-9]), '"post", "disc"', 51],
    ['negative', postAndDisc([-1, -1, 1e-6]), '"post", "disc"', 51],
    ['far from any real one', link('box', 1, [0.02, 1e-6, 1e-6], '0 0 0', BOX), '"box"', 1],
    ['a point mass on three joints', TRUNK + neck(0.1), '"a", "b", "head"', 11.7],
    ['the same on massless links', TRUNK + neck(0), '"a", "b", "head"', 11.5],
    [
      'a massless foot',
      link('foot', 0, NONE, '0 0 0', BOX) +
        TRUNK +
        joint('j', 'revolute', 'foot', 'trunk', '0 1 0', '0 0 0.5', RANGE),
      '"foot"',
      10,
    ],
  ])('%s: lands from any height, with one warning', async (_, parts, names, mass) => {
    const said = warnings();
    const sim = await simulator();
    const ground = sim.addPlane();
    const body = await sim.loadUrdf(urdf(parts));
    expectNear(body.mass, mass, 1e-12);
    for (const drop of [0, 0.05, 0.5]) {
      sim.reset();
      body.setState({ roll: drop, pitch: drop / 2 });
      body.setState({ position: [0, 0, drop - body.aabb.min[2]] });
      const start = body.potentialEnergy;
      run(sim, 1.5, () => {
        expect(sim.closestPoints(body, ground).distance).toBeGreaterThan(-0.002);
        expect(body.kineticEnergy + body.potentialEnergy).toBeLessThan(start + 1e-3 * mass * G);
      });
    }
    expect(said).toEqual([expect.stringContaining(`${names} ha`)]);
  });

  test("gets its shape's inertia, unless it is told to keep its own", async () => {
    warnings();
    const sim = await simulator();
    const file = urdf(link('box', 12, NONE, '0 0 0', BOX));
    expectNear((await sim.loadUrdf(file)).base.inertia.flat(), [0.25, 0, 0, 0, 0.25, 0, 0, 0, 0.18], 1e-12);
    expectNear((await sim.loadUrdf(file, { keepInertia: true })).base.inertia.flat(), Array(9).fill(0), 0);
  });

  test('keeps the moments that a thin rod does have', async () => {
    warnings();
    const rod = link('rod', 3, [0.25, 0.25, 0], '0 0 0', collision('<cylinder radius="0.1" length="1"/>'));
    const { base } = await (await simulator()).loadUrdf(urdf(rod));
    expectNear(base.inertia.flat(), [0.25, 0, 0, 0, 0.25, 0, 0, 0, 0.015], 1e-12);
  });

  test('gets one warning for faults of several kinds that need no mending', async () => {
    const said = warnings();
    const hinged = (name: string, inertia: number[]) =>
      link(name, 1, inertia, '0 0 -1') + joint(name, 'continuous', 'world', name, '0 1 0');
    await (await simulator()).loadUrdf(
      urdf(link('world') + hinged('a', [-1, 1, 1]) + hinged('b', [1, 1, 3])),
    );
    expect(said).toEqual([expect.stringMatching(/"a" has .* negative.*"b" has .* exceeds/s)]);
  });

  test('is mended on a fixed base too', async () => {
    const said = warnings();
    const sim = await simulator();
    const body = await sim.loadUrdf(urdf(TRUNK + neck(0.1)), { fixed: true });
    run(sim, 2);
    expect(Math.max(...body.q.map(Math.abs))).toBeLessThan(0.7 + 1e-4);
    expect(said).toEqual([expect.stringContaining('"a", "b", "head" have')]);
  });
});

describe("a textbook's point masses are left alone, with no warning", () => {
  const bob = (name: string) => link(name, 2, NONE, '0 0 -1', collision('<sphere radius="0.1"/>', '0 0 -1'));
  const rod = (name: string) =>
    link(name, 2, NONE, '0 0 -1', collision('<box size="0.02 0.02 1"/>', '0 0 -0.5'));
  const hinge = (parent: string, child: string, axis = '0 1 0', at = '0 0 0') =>
    joint(child, 'continuous', parent, child, axis, at);
  const gimbal = (parent: string, axis: string) =>
    link('ring') + bob('bob') + hinge(parent, 'ring', axis) + hinge('ring', 'bob');

  test.each([
    ['a ball', link('ball', 1, NONE, '0 0 0', BALL)],
    ['a ball with a token inertia', link('ball', 1, [1e-9, 1e-9, 1e-9], '0 0 0', BALL)],
    ['a dumbbell', link('a', 1, NONE, '0 0 0', BALL) + bob('b') + joint('b', 'fixed', 'a', 'b')],
    [
      'a double pendulum',
      link('world') + rod('a') + rod('b') + hinge('world', 'a') + hinge('a', 'b', '0 1 0', '0 0 -1'),
    ],
    ['a spherical pendulum on two hinges', link('world') + gimbal('world', '0 0 1')],
    ['one on a ball joint', link('world') + bob('bob') + joint('j', 'spherical', 'world', 'bob')],
    ['a pole on a free cart', TRUNK + rod('pole') + hinge('trunk', 'pole')],
    ['a load slung on two hinges', TRUNK + gimbal('trunk', '1 0 0')],
    ['one slung on a ball joint', TRUNK + bob('bob') + joint('j', 'spherical', 'trunk', 'bob')],
    [
      'a cart-pole of two particles',
      link('world') +
        link('cart', 1, NONE, '0 0 0', BOX) +
        rod('pole') +
        joint(
          'x',
          'prismatic',
          'world',
          'cart',
          '1 0 0',
          '0 0 0',
          '<limit lower="-9" upper="9" effort="1"/>',
        ) +
        hinge('cart', 'pole'),
    ],
    [
      'a light pulley',
      link('world') +
        link(
          'pulley',
          0.1,
          [1e-9, 1e-9, 1e-9],
          '0 0 0',
          collision('<cylinder radius="0.1" length="0.02"/>'),
        ) +
        hinge('world', 'pulley', '0 0 1'),
    ],
  ])('%s', async (_, parts) => {
    const said = warnings();
    const sim = await simulator();
    const file = urdf(parts);
    const [body, kept] = [await sim.loadUrdf(file), await sim.loadUrdf(file, { keepInertia: true })];
    expect(body.links.map((each) => [each.mass, each.inertia])).toEqual(
      kept.links.map((each) => [each.mass, each.inertia]),
    );
    expect(said).toEqual([]);
  });
});
