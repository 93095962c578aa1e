/** The library, bundled for a browser and run in a Web Worker of real browsers, gives the numbers and the files that it gives in Node. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { validateBytes } from 'gltf-validator';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { distPath } from '../project/node/files/paths.js';
import { openRun } from '../project/node/recording/run-file.js';
import { ALL_CASES, BROWSERS } from './support/browsers.js';
import { findProgram, missing } from './support/tools.js';
import { startWorker } from './support/worker.js';

/** A tetrahedron with edges of 0.1 m along the axes, as binary STL. */
function tetrahedron(): Buffer {
  const [o, x, y, z] = [
    [0, 0, 0],
    [0.1, 0, 0],
    [0, 0.1, 0],
    [0, 0, 0.1],
  ];
  const faces = [
    [o, y, x],
    [o, x, z],
    [o, z, y],
    [x, y, z],
  ];
  const records = faces.flatMap((face) => [
    Buffer.from(Float32Array.of(0, 0, 0, ...face.flat()).buffer),
    Buffer.alloc(2),
  ]);
  return Buffer.concat([Buffer.alloc(80), Buffer.of(faces.length, 0, 0, 0), ...records]);
}

function checkers() {
  const canvas = createCanvas(32, 32);
  const context = canvas.getContext('2d');
  for (const [i, fillStyle] of ['red', 'lime', 'blue', 'yellow'].entries())
    Object.assign(context, { fillStyle }).fillRect(16 * (i % 2), 16 * (i >> 1), 16, 16);
  return canvas;
}

/** A ROS package, whose names are in the wrong case as they often are. */
const ROBOT: Record<string, Buffer | string> = {
  'toy/package.xml': '<package><name>toy_description</name></package>',
  'toy/meshes/Piece.STL': tetrahedron(),
  'toy/textures/paint.webp': checkers().encodeSync('webp'),
  'paint.jpg': checkers().encodeSync('jpeg'),
  'toy/urdf/piece.xacro': `<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
    <xacro:macro name="piece" params="name mass">
      <link name="\${name}">
        <inertial><origin xyz="0.025 0.025 0.025"/><mass value="\${mass}"/>
          <inertia ixx="\${mass / 1000}" iyy="\${mass / 1000}" izz="\${mass / 1000}" ixy="0" ixz="0" iyz="0"/></inertial>
        <visual><geometry><box size="0.1 0.1 0.1"/></geometry>
          <material name="paint"><texture filename="../textures/paint.webp"/></material></visual>
        <collision><geometry><mesh filename="package://toy_description/meshes/piece.stl"/></geometry></collision>
      </link>
    </xacro:macro></robot>`,
  'toy/urdf/toy.urdf.xacro': `<robot name="toy" xmlns:xacro="http://www.ros.org/wiki/xacro">
    <xacro:include filename="$(find toy_description)/urdf/piece.xacro"/>
    <xacro:piece name="a" mass="\${2 ** 1}"/><xacro:piece name="b" mass="$(optenv DYNLAB_TOY_MASS 0.5)"/>
    <joint name="hinge" type="continuous"><parent link="a"/><child link="b"/><origin xyz="0.2 0 0"/><axis xyz="0 1 0"/></joint>
    </robot>`,
};

/** The body of an async function of the library, `d`, and of the folder that holds ROBOT. */
type Program = string;

const PROGRAMS: Record<string, Program> = {
  'a pendulum, linearised and balanced by an LQR': `
    const proj = await d.Project.create({ headless: true });
    const body = await proj.loadUrdf(d.assets['pendulum.urdf'], { fixed: true });
    const joint = body.joint('pivot');
    joint.setInitialState({ angle: Math.PI });
    const { A, B } = body.linearize({ inputs: ['pivot'] });
    const { K, poles } = d.control.lqr(A, B, d.control.diag([10, 1]), 0.1);
    joint.setInitialState({ angle: Math.PI - 0.3 });
    const angles = [];
    while (proj.simtime < 3) {
      joint.applyTorque(-K[0][0] * (joint.state.angle - Math.PI) - K[0][1] * joint.state.omega);
      await proj.step({ realTime: false });
      angles.push(joint.state.angle);
    }
    await proj.terminate();
    if (!(Math.abs(angles.at(-1) - Math.PI) < 1e-3)) throw new Error('It fell.');
    return [A, B, K, poles.map(({ re, im }) => [re, im]), angles];`,
  'equations in symbols, derived and checked': `
    const sim = await d.Simulator.create();
    const crane = await sim.loadUrdf(d.assets['crane.urdf'], { fixed: true });
    const derived = await crane.lagrange({ inputs: ['rail'] });
    const spring = await d.ode({ rates: { x: 'v', v: '-k*x' }, parameters: { k: 4 } });
    if (!d.control.checkModel(crane.stateEquation({ inputs: ['rail'] }), derived).ok) throw new Error('They differ.');
    return [derived.f([0, 1, 2, 3], [4]), derived.linearize().A, derived.latex.length, d.control.simulate(spring, { x0: [1, 0], duration: 1 }).states];`,
  'a xacro with a mesh and a texture, dropped on a floor': `
    const proj = await d.Project.create({ headless: true });
    await proj.loadUrdf(d.assets['plane_small.urdf'], { fixed: true });
    const toy = await proj.loadUrdf(folder + '/toy/urdf/toy.urdf.xacro');
    toy.setInitialState({ position: [0, 0, 0.2] });
    const path = [];
    while (proj.simtime < 0.5) {
      await proj.step({ realTime: false });
      path.push([...toy.state.position, toy.joint('hinge').state.angle]);
    }
    await proj.terminate();
    if (!(Math.abs(path.at(-1)[2]) < 0.05)) throw new Error('It did not land.');
    return [toy.mass, path];`,
};

const PUSH = `const task = d.defineTask({
  name: 'push', duration: 0.1,
  setup: async (sim) => ({ cube: await sim.loadUrdf(d.assets['cube.urdf']) }),
  observe: ({ cube }) => ({ v: cube.state.velocity[0] }),
  act: ({ cube }, a) => cube.applyForce([a * cube.mass, 0, 0]),
});`;

/** A second of a textured toy that falls beside saturated colours, which a wrong matrix or range would change most. */
const RECORDED = `
  const proj = await d.Project.create({ headless: true, record: true });
  await proj.loadUrdf(d.assets['plane_small.urdf'], { fixed: true });
  const toy = await proj.loadUrdf(folder + '/toy/urdf/toy.urdf.xacro');
  toy.setInitialState({ position: [0, 0, 1] });
  for (const [x, color] of [[-0.6, [1, 0, 0]], [0.6, [0, 1, 0]], [1.2, [0, 0, 1]]])
    await proj.addBox({ size: [0.5, 0.5, 0.5], position: [x, 0, 0.25], color, fixed: true });
  const [line] = proj.animator.addLineplot(1, { title: 'Height θ' });
  while (proj.simtime < 0.999) {
    await proj.step({ realTime: false });
    line.append(proj.simtime, toy.state.position[2]);
  }`;

const folder = mkdtempSync(join(tmpdir(), 'dynlab-web-'));
const results = mkdtempSync(join(tmpdir(), 'dynlab-web-results-'));
const inNode = new Map<Program, Promise<unknown>>();
const startedIn = process.cwd();

/** Once for all the browsers. */
function runInNode(program: Program) {
  const run = new Function('d', 'folder', `return (async () => { ${program} })()`);
  if (!inNode.has(program))
    inNode.set(
      program,
      import(pathToFileURL(distPath('index.js')).href).then((d) => run(d, folder)),
    );
  return inNode.get(program);
}

beforeAll(() => {
  for (const [name, content] of Object.entries(ROBOT)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  process.chdir(results);
});

afterAll(() => {
  process.chdir(startedIn);
  for (const each of [folder, results]) rmSync(each, { recursive: true });
});

const meanDifference = (a, b) => a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / a.length;

async function pixelsOf(png: Uint8Array) {
  const image = await loadImage(png);
  const context = createCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, image.width, image.height).data;
}

const probe = (file: string) =>
  JSON.parse(
    String(execFileSync('ffprobe', ['-v', 'error', '-count_frames', '-show_streams', '-of', 'json', file])),
  ).streams[0];

/** Every frame, in RGB by the file's own tags. */
const framesOf = (file: string) =>
  execFileSync(
    'ffmpeg',
    ['-v', 'error', '-xerror', '-i', file, ...'-vsync passthrough -f rawvideo -pix_fmt rgb24 -'.split(' ')],
    { maxBuffer: 1e8 },
  );

for (const [browser, { path }] of Object.entries(BROWSERS).slice(0, ALL_CASES ? 2 : 1))
  describe.skipIf(missing(browser, path))(`in a Web Worker of ${browser}`, () => {
    let worker: Awaited<ReturnType<typeof startWorker>>;
    beforeAll(async () => {
      worker = await startWorker(browser, folder);
    });
    afterAll(() => worker?.stop());

    async function resultOf(program: Program) {
      const { value, ...rest } = await worker.run(program);
      expect(rest).toEqual({ warnings: [] });
      return value;
    }

    /** Copies a file out of the worker. */
    async function download(name: string) {
      const copy = `${browser}-${name.replaceAll('/', '-')}`;
      writeFileSync(copy, await worker.read(name));
      return copy;
    }

    test.each(Object.keys(PROGRAMS))("%s gives Node's numbers", async (name) => {
      const expected = (await runInNode(PROGRAMS[name])).flat(3);
      expect(expected.length).toBeGreaterThan(100);
      // Two engines may round a sine differently. The integrator's own tolerance is far looser than this.
      expect((await resultOf(PROGRAMS[name])).flat(3)).toEqual(
        expected.map((number) => expect.closeTo(number, 9)),
      );
    });

    test('a batch runs on the one thread, with no warning, and is saved as CSV', async () => {
      const value = await resultOf(`${PUSH}
        const batch = await task.batch(() => 2, { runs: 2, workers: 4, progress: false });
        await batch.saveCsv('out/batch');
        return [batch.workers, batch.runs.map(({ log }) => log.v.at(-1) / log.t.at(-1)), batch.toCsv()];`);
      expect(value).toEqual([
        0,
        [expect.closeTo(2, 9), expect.closeTo(2, 9)],
        String(await worker.read('out/batch.csv')),
      ]);
    });

    test.each([
      ['() => ++sum', [expect.stringContaining('the runs share their variables')]],
      ['() => Math.random()', [expect.stringContaining('context.random')]],
      ['{ reset() { sum = 0; }, run: (_, { random }) => ++sum + random.uniform() }', []],
    ])('a batch of %s warns only if a run depends on those before it', async (controller, warnings) => {
      const program = `${PUSH} let sum = 0; await task.batch(${controller}, { runs: 3, progress: false });`;
      expect(await worker.run(program)).toEqual({ warnings });
    });

    test('a camera sees what it sees in Node, textures included', async () => {
      const program = `
        const proj = await d.Project.create({ headless: true });
        await proj.loadUrdf(folder + '/toy/urdf/toy.urdf.xacro', { fixed: true });
        await proj.visualizer.addObject('sign', { kind: 'box', size: [0.1, 0.1, 0.1] }, { position: [-0.2, 0, 0], texture: folder + '/paint.jpg' });
        const image = (await proj.addCamera(null, { position: [0, -0.5, 0.1], lookAt: [0, 0, 0], size: [96, 32], fov: 20 })).read();
        await proj.terminate();
        return [[...image.rgb], [...image.segmentation], [...image.toPng()]];`;
      const [[rgb, segmentation, png], expected] = [await resultOf(program), await runInNode(program)];
      expect(new Set(segmentation)).toEqual(new Set([-1, 0, 1]));
      expect(segmentation).toEqual(expected[1]);
      // JPEG's decoders may round and spread colour differently. A missing texture would differ by tens of levels.
      expect(meanDifference(rgb, expected[0])).toBeLessThan(1);
      expect([...(await pixelsOf(Uint8Array.from(png))).filter((_, i) => i % 4 < 3)]).toEqual(rgb);
    });

    describe.skipIf(missing('ffprobe', findProgram('ffprobe')))('a recorded run', () => {
      const COMPARED = `const size = [320, 180];
        await proj.saveVideo('a.mp4', { size, view: 'scene', clock: false });
        await proj.saveVideo('a.gif', { size, view: 'scene', clock: false, to: 0.5 });
        await proj.saveImage('a.png', { size: [640, 360], time: 0.3, caption: 'θ₀ = 2.5 rad' });
        await proj.saveReplay('a');`;
      const SAVED = `${RECORDED} ${COMPARED}
        await proj.saveVideo('odd.mp4', { size: [301, 203], fps: 12.5, speed: 0.5, from: 0.2, caption: 'θ₀' });
        await proj.saveGltf('a.glb');
        await proj.saveGltf('a.gltf');
        await proj.saveRun('a');
        await d.plot([0, 1], [0, 1], { title: 'Ramp' }).saveImage('a.svg');
        await proj.terminate();`;
      beforeAll(async () => {
        await resultOf(SAVED);
        await runInNode(`${RECORDED} ${COMPARED} await proj.terminate();`);
      });

      test.each([
        ['a.mp4', 320, 180, 30, 1],
        ['odd.mp4', 302, 204, 20, 1.6],
        ['recordings/visualizer.mp4', 1280, 720, 30, 1],
        ['recordings/animator.mp4', 1280, 720, 30, 1],
      ])('gives %s in H.264, with every frame', async (name, width, height, frames, duration) => {
        const video = probe(await download(name));
        expect(video).toMatchObject({ codec_name: 'h264', pix_fmt: 'yuv420p', width, height });
        expect(video).toMatchObject({ color_space: 'bt709', color_range: 'tv' });
        expect([Number(video.nb_read_frames), Number(video.duration)]).toEqual([frames, duration]);
      });

      test.each(['a.mp4', 'a.gif'])("gives %s with the colours and the timing of Node's", async (name) => {
        const file = await download(name);
        expect(Number(probe(file).duration)).toBe(name === 'a.gif' ? 0.5 : 1);
        const [ours, nodes] = [framesOf(file), framesOf(name)];
        expect(ours.length).toBe(nodes.length);
        // Both are lossy. Taking BT.601 for BT.709 moves a saturated colour by over 20 levels, and a wrong range moves all by 7.
        expect(meanDifference(ours, nodes)).toBeLessThan(3);
        const saturated = (_, i) => {
          const pixel = nodes.subarray(i - (i % 3), i - (i % 3) + 3);
          return Math.max(...pixel) - Math.min(...pixel) > 150;
        };
        const [a, b] = [ours, nodes].map((frames) => frames.subarray(0, 3 * 320 * 180).filter(saturated));
        expect(a.length).toBeGreaterThan(3000);
        expect(meanDifference(a, b)).toBeLessThan(5);
      });

      test('gives a picture, a figure, a replay, glTF and a run file', async () => {
        const [ours, nodes] = await Promise.all([
          pixelsOf(await worker.read('a.png')),
          pixelsOf(readFileSync('a.png')),
        ]);
        // Only the smoothing of lines and letters may differ.
        expect(meanDifference(ours, nodes)).toBeLessThan(1);
        expect(String(await worker.read('a.svg'))).toMatch(/^<svg.*Ramp/s);
        const libraryOf = (html) => /data-dynlab-library="(\w+)"/.exec(String(html))[1];
        expect(libraryOf(await worker.read('a.html'))).toBe(libraryOf(readFileSync('a.html')));
        for (const name of ['a.glb', 'a.gltf']) {
          const { issues, info } = await validateBytes(new Uint8Array(await worker.read(name)));
          expect([issues.numErrors, info.animationCount, info.hasTextures]).toEqual([0, 1, true]);
        }
        const run = openRun(await download('a.dynrun'));
        run.close();
        expect([run.complete, run.timeline.end]).toEqual([true, expect.closeTo(1, 9)]);
        expect(
          await resultOf("return d.files.list('recordings').filter((name) => name.startsWith('run'))"),
        ).toEqual([]);
      });

      test('is stored as it grows, so that a closed tab loses a fifth of it at most', async () => {
        await resultOf(`d.files.workingFolder = '/work/closed';
          const proj = await d.Project.create({ headless: true, record: true });
          proj.addBox();
          while (proj.simtime < 20) await proj.step({ realTime: false });
          d.files.write('/work/closed.dynrun', d.files.read('recordings/run.dynrun'));
          d.files.workingFolder = '/work';`);
        const run = openRun(await download('closed.dynrun'));
        run.close();
        expect(run.complete).toBe(false);
        // Less the block that is still open, and the one that is part of the way to the next quarter.
        expect(run.timeline.end).toBeGreaterThan(0.8 * 20 - 1);
      });

      test('is kept, with no partial video, if Stop ends terminate()', async () => {
        const { error, warnings } = await worker.run(`d.files.workingFolder = '/work/stopped'; ${RECORDED}
          const { encode } = VideoEncoder.prototype;
          VideoEncoder.prototype.encode = tools.stop;
          await proj.terminate().finally(() => {
            VideoEncoder.prototype.encode = encode;
            d.files.workingFolder = '/work';
          });`);
        expect([error, ...warnings]).toEqual([
          'Stopped.',
          expect.stringMatching(/download it .* dynlab render recordings.run.dynrun$/),
        ]);
        expect(await resultOf("return d.files.list('stopped/recordings')")).toEqual(['run.dynrun']);
        const run = openRun(await download('stopped/recordings/run.dynrun'));
        run.close();
        expect([run.complete, run.timeline.end]).toEqual([true, expect.closeTo(1, 9)]);
      });
    });

    /** Runs a program in a browser that lacks one of its classes. */
    const without = (name: string, program: Program) =>
      `const kept = ${name}; delete globalThis.${name}; try { ${program} } finally { globalThis.${name} = kept; }`;

    test('with no H.264 encoder and no more workers, a GIF can still be made', async () => {
      const program = `${PUSH} await task.run(() => 2, { video: 'push.gif' });`;
      await resultOf(without('VideoEncoder', `{ ${without('Worker', program)} }`));
      const gif = await loadImage(await worker.read('push.gif'));
      expect([gif.width, gif.height]).toEqual([1280, 720]);
    });

    const PROJECT = 'const proj = await d.Project.create({ headless: true });';
    test.each([
      ['await d.Project.create();', 'Project.create: dynlab cannot serve the live view in a browser.'],
      [
        without('VideoEncoder', 'await d.Project.create({ headless: true, record: true });'),
        'Project.create: this browser has no H.264 encoder',
      ],
      [
        'await d.Project.create({ headless: true, globalKeys: true });',
        'globalKeys: dynlab cannot read the keys of other windows in a browser.',
      ],
      [
        `${PROJECT} await proj.saveImage('paint.jpg/a.png', { size: [8, 8] });`,
        'a part of that path is a file, not a folder.',
      ],
      [
        `${PROJECT} await proj.loadUrdf('toy/urdf/toi.urdf.xacro');`,
        'was not found. Did you mean "toy.urdf.xacro"?',
      ],
    ])('%s is refused by name', async (program, message) => {
      expect((await worker.run(program)).error).toContain(message);
    });
  });
