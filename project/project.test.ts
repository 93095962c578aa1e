import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runSteps, sceneOf, TestHost, testFolder, testProject } from '../tests/support/project.js';
import { Animator, assets, Keyboard, Project, Simulator, Visualizer } from './index.js';
import { pack } from './scene/codec.js';

async function flyingCube(options = {}) {
  const proj = await testProject(options);
  await proj.loadUrdf(assets['plane_medium.urdf'], { fixed: true });
  const cube = await proj.loadUrdf(assets['cube.urdf']);
  cube.setInitialState({ position: [0, 0, 0.5] });
  const control = () => {
    cube.applyForce([0, 0, 9.81 + 0.1 * (1.5 - cube.state.position[2])], { drawArrow: true });
    cube.applyTorque([0.02, 0.02, 0.02], { drawArrow: true });
  };
  return { proj, cube, control };
}

test("the cube's height is the exact solution for a force held over each step", async () => {
  const { proj, cube } = await flyingCube();
  cube.setInitialState({ position: [0, 0, 1] });
  // Holding a = k·(1 − h) for dt is a linear map of (h − 1, v), whose n-th power has a closed form.
  const [k, dt] = [0.1, 0.01];
  const trace = 2 - (k * dt * dt) / 2;
  const growth = Math.sqrt(1 + (k * dt * dt) / 2);
  const angle = Math.atan2(Math.sqrt(k * dt * dt - (k * dt * dt) ** 2 / 16), trace / 2);
  const skew = (-k * dt * dt) / 4 / (growth * Math.sin(angle));
  const exact = (n) => 1 - 0.5 * growth ** n * (Math.cos(n * angle) + skew * Math.sin(n * angle));
  let worst = 0;
  await runSteps(proj, 1000, () => {
    const h = cube.state.position[2] - 0.5;
    worst = Math.max(worst, Math.abs(h - exact(proj.simulator.stepNum)));
    cube.applyForce([0, 0, 9.81 + k * (1 - h)]);
  });
  expect(proj.simtime).toBe(10);
  expect(worst).toBeLessThan(1e-9);
  expect(cube.state.position[2]).toBeGreaterThan(1.99);
});

test('the numbers are the same live or headless, paced or not, and after a reset', async () => {
  new TestHost();
  const states = [];
  for (const headless of [true, false]) {
    const { proj, cube, control } = await flyingCube({ headless, seed: 7 });
    for (const realTime of [false, true]) {
      proj.reset();
      while (proj.simtime < 0.3) {
        control();
        cube.applyForce([proj.random.uniform(), 0, 3]);
        if (!headless) sceneOf(proj);
        await proj.step({ realTime });
      }
      states.push(JSON.stringify(cube.state));
    }
  }
  expect(new Set(states).size).toBe(1);
});

test('the timeline is the same however often a page looks', async () => {
  new TestHost();
  const timelines = [];
  for (const looking of [false, true]) {
    const { proj, cube, control } = await flyingCube({ headless: false, dt: 0.001 });
    cube.setInitialState({ position: [0, 0, 2], omega: [3, 2, 1] });
    proj.visualizer.addTrail(cube);
    await runSteps(proj, 2300, () => {
      control();
      if (looking) sceneOf(proj);
    });
    timelines.push(Buffer.from(pack([...proj.session.recorder.timeline.frames()])));
  }
  expect(timelines[0].equals(timelines[1])).toBe(true);
});

test('a paced run takes no less than its simulated time, and DYNLAB_HEADLESS drops pacing and the port', async () => {
  const proj = await testProject();
  const start = performance.now();
  while (proj.simtime < 0.3) await proj.step();
  expect(performance.now() - start).toBeGreaterThan(295);

  vi.stubEnv('DYNLAB_HEADLESS', '1');
  onTestFinished(() => void vi.unstubAllEnvs());
  const unattended = await testProject({ headless: false, dt: 3600 });
  await unattended.step();
  expect([unattended.simtime, unattended.url]).toEqual([3600, undefined]);
});

test('an unpaced loop lets timers through', async () => {
  const proj = await testProject();
  let fired = false;
  void setTimeout(1).then(() => (fired = true));
  while (!fired) await proj.step({ realTime: false });
  expect(proj.simtime).toBeGreaterThan(0);
});

test('a headless step draws nothing', async () => {
  const { proj, control } = await flyingCube();
  const { version } = proj.session.scene;
  await runSteps(proj, 10, control);
  expect(proj.session.scene.version).toBe(version);
});

test("a headless picture's clock tells the time", async () => {
  const proj = await testProject();
  const picture = async () =>
    readFileSync(await proj.saveImage(join(testFolder(), 'a.png'), { size: [160, 90], clock: true }));
  const before = await picture();
  await runSteps(proj, 1);
  expect((await picture()).equals(before)).toBe(false);
});

test('the loaders add bodies, and reset starts time, bodies and plots again', async () => {
  const proj = await testProject({ dt: 0.1, gravity: [0, 0, -1] });
  const ball = proj.addSphere({ radius: 0.1, position: [0, 0, 9] });
  const others = [proj.addBox(), proj.addCylinder(), proj.addCapsule(), proj.addPlane()];
  others.push(await proj.addMesh(join(assets['cube.urdf'], '../meshes/floor_10.obj'), { fixed: true }));
  expect(proj.bodies).toEqual([ball, ...others]);
  for (const body of others) proj.remove(body);
  const [line] = proj.animator.addLineplot(1);
  await runSteps(proj, 10, () => line.append(proj.simtime, 0));
  expect(ball.state.position[2]).toBeCloseTo(8.5, 9);
  proj.reset();
  expect([proj.simtime, ball.state.position[2], line.xs, proj.bodies.length]).toEqual([0, 9, [], 1]);
});

test('stepping, resetting and restoring the simulator directly keep the timeline in order', async () => {
  new TestHost();
  const { proj } = await flyingCube({ headless: false });
  const { timeline } = proj.session.recorder;
  const snapshot = proj.simulator.snapshot();
  for (let i = 0; i < 5; i++) proj.simulator.step();
  proj.simulator.restore(snapshot);
  await runSteps(proj, 5);
  proj.session.settle();
  expect([timeline.start, timeline.end, proj.simtime]).toEqual([0, 0.1, 0.05]);
  proj.simulator.reset();
  expect(timeline.end).toBe(0);
});

describe('mistakes', () => {
  test.each([true, false])('a missing await throws at once (realTime: %s)', async (realTime) => {
    const proj = await testProject();
    const first = proj.step({ realTime });
    expect(() => proj.step({ realTime })).toThrow('await proj.step()');
    await first;
    await proj.step({ realTime });
    expect(proj.simtime).toBe(0.02);
  });

  test('bad options are named, and change nothing', async () => {
    await expect(Project.create({ frame_rate: 5 })).rejects.toThrow('Did you mean "frameRate"?');
    await expect(Project.create({ dt: 0 })).rejects.toThrow('Project.create: dt must be above 0');
    await expect(Project.create({ plotRate: -1 })).rejects.toThrow('Project.create: plotRate');
    await expect(Project.create({ record: 'yes' })).rejects.toThrow('record must be true or false');
    for (const [name, Part] of Object.entries({ Project, Visualizer, Animator, Keyboard }))
      expect(() => new Part()).toThrow(`await ${name}.create()`);
    const proj = await testProject();
    await expect(proj.step({ real_time: false })).rejects.toThrow('Did you mean "realTime"?');
    await expect(proj.step(0.01)).rejects.toThrow('expected options');
    expect(proj.simtime).toBe(0);
    await proj.step();
  });

  test('after terminate, calls throw and results can still be read', async () => {
    const { proj, cube } = await flyingCube();
    const [line] = proj.animator.addLineplot(1);
    const slider = proj.widgets.slider('k');
    await runSteps(proj, 2, () => line.append(1, 2));
    await Promise.all([proj.terminate(), proj.terminate()]);
    const calls = [
      () => proj.step(),
      () => proj.reset(),
      () => proj.addBox(),
      () => proj.loadUrdf(assets['cube.urdf']),
      () => proj.saveImage('x.png'),
      () => proj.awaitKeypress('a'),
      () => proj.awaitAnyKeys(),
      () => proj.visualizer.setGrid(false),
      () => proj.animator.addBarchart(1),
      () => proj.keyboard.isPressed('a'),
      () => proj.widgets.toggle('t'),
      () => line.append(0, 0),
      () => cube.applyForce([0, 0, 1]),
    ];
    for (const call of calls) await expect(async () => call()).rejects.toThrow('terminated');
    expect([proj.simtime, line.ys, slider.value, cube.state.position.length]).toEqual([0.02, [2, 2], 0, 3]);
  });
});

describe('holding a run', () => {
  test('pause holds the loop, each single step lets one through, and play lets it go', async () => {
    const proj = await testProject();
    const steps = () => proj.simulator.stepNum;
    proj.session.receive({ type: 'pause', paused: true });
    const loop = runSteps(proj, 50);
    for (const expected of [0, 1, 2]) {
      await vi.waitFor(() => expect(steps()).toBe(expected), 60_000);
      await setTimeout(20);
      expect(steps()).toBe(expected);
      proj.session.receive({ type: 'step' });
    }
    proj.session.receive({ type: 'pause', paused: false });
    await loop;
    expect(steps()).toBe(50);
  });

  test.each([true, false])(
    'Stop ends a loop (realTime: %s), which then goes on as if unbroken',
    async (realTime) => {
      const host = new TestHost();
      const [stopped, unbroken] = [await flyingCube(), await flyingCube()];
      void setTimeout(20).then(() => host.stop());
      const loop = async () => {
        for (;;) {
          stopped.control();
          await stopped.proj.step({ realTime });
        }
      };
      await expect(loop()).rejects.toThrow('Stopped');
      await host.endCell();
      await runSteps(stopped.proj, 3, stopped.control);
      await runSteps(unbroken.proj, stopped.proj.simulator.stepNum, unbroken.control);
      expect(stopped.cube.state).toEqual(unbroken.cube.state);
    },
  );

  test('terminate wakes a step that is waiting', async () => {
    const proj = await testProject({ dt: 3600 });
    const step = proj.step();
    await proj.terminate();
    await expect(step).resolves.toBeUndefined();
  });
});

describe('the parts alone', () => {
  test('each has a page of its own until it is terminated', async () => {
    const host = new TestHost();
    for (const Part of [Visualizer, Animator, Keyboard]) {
      const part = await Part.create();
      const { url } = part;
      expect(host.shown.at(-1)['text/plain']).toContain(url);
      expect((await fetch(url)).status).toBe(200);
      await part.terminate();
      expect(await fetch(url).then(({ status }) => status, String)).not.toBe(200);
      expect((await Part.create({ headless: true })).url).toBeUndefined();
    }
  });

  test("a Visualizer draws a Simulator's bodies, and leaves it running", async () => {
    const simulator = await Simulator.create();
    const ball = simulator.addSphere({ name: 'ball', position: [0, 0, 5] });
    const visualizer = await Visualizer.create({ simulator, headless: true });
    simulator.step();
    const path = join(testFolder(), 'ball.png');
    expect(await visualizer.saveImage(path, { size: [64, 48] })).toBe(path);
    const [link] = visualizer.drawing.writer.scene.nodes.get('Bodies/ball').children;
    expect(link.transform.position).toEqual(ball.state.position);
    await visualizer.terminate();
    expect(() => visualizer.setAxes(true)).toThrow('Visualizer.create()');
    simulator.step();
    simulator.terminate();
  });
});
