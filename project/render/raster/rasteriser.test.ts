import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  BALL,
  BOX,
  camera,
  floor,
  light,
  lines,
  place,
  SCENES,
  solid,
} from '../../../tests/support/scenes.js';
import { SceneState } from '../../scene/state.js';
import { resolveView } from '../../scene/view.js';
import { Rasteriser } from './rasteriser.js';
import { Textures } from './textures.js';

async function painter(scene, width, height) {
  const textures = new Textures();
  await textures.load(scene);
  const draw = (rasteriser) => rasteriser.draw(scene, resolveView(scene, width / height), textures);
  const fresh = () => {
    const rasteriser = new Rasteriser(width, height);
    draw(rasteriser);
    return rasteriser.pixels;
  };
  return { draw, fresh };
}

const differing = (a, b) => a.reduce((count, pixel, i) => count + (pixel === b[i] ? 0 : 1), 0);
const green = (pixel) => (pixel >> 8) & 255;

describe('the rasteriser', () => {
  const coordinate = fc.integer({ min: -20, max: 20 }).map((n) => n / 10);
  const change = fc.record({
    kind: fc.constantFrom('move', 'move', 'move', 'hide', 'delete', 'paint', 'trail', 'camera', 'light'),
    path: fc.constantFrom('box', 'ball', 'can', 'pill'),
    at: fc.tuple(coordinate, coordinate, coordinate),
  });

  it.each(['aids', 'glass', 'lamps'])('gives the same pixels whatever it drew before: %s', async (name) => {
    const property = fc.asyncProperty(fc.array(change, { minLength: 6, maxLength: 6 }), async (changes) => {
      const scene = SCENES[name]();
      const { draw, fresh } = await painter(scene, 250, 141);
      const reused = new Rasteriser(250, 141);
      draw(reused);
      for (const { kind, path, at } of changes) {
        if (kind === 'move') place(scene, path, at, at);
        if (kind === 'hide')
          scene.apply({ type: 'set-property', path, property: 'visible', value: at[0] > 1 });
        if (kind === 'delete') scene.apply({ type: 'delete', path });
        if (kind === 'paint') solid(scene, path, BOX, { opacity: at[0] > 0 ? 1 : 0.5 }, at);
        if (kind === 'trail')
          scene.apply({ type: 'append-points', path: 'trail', points: Float32Array.from(at) });
        if (kind === 'camera') camera(scene, [at[0], -4, at[2] + 1], [0, 0, 0]);
        if (kind === 'light') light(scene, 'directional', { position: [at[0], at[1], 1] });
        draw(reused);
        expect(differing(reused.pixels, fresh())).toBe(0);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 2 });
  });

  it('gives the same pixels when another has drawn other shadows in between', async () => {
    const [scene, other] = [SCENES.lamps(), SCENES.lamps()];
    place(other, 'ball', [0.8, -0.9, 1.4]);
    const [own, between] = [await painter(scene, 250, 141), await painter(other, 250, 141)];
    const reused = new Rasteriser(250, 141);
    own.draw(reused);
    for (const x of [-1.2, -0.9]) {
      between.fresh();
      place(scene, 'box', [x, 0, 0.6]);
      own.draw(reused);
      expect(differing(reused.pixels, own.fresh())).toBe(0);
    }
  });

  it('lights and shades a scene far from the origin as it does one near it', async () => {
    const [near, far] = await Promise.all(
      [0, 1e6].map(async (x) => {
        const scene = new SceneState();
        solid(scene, 'table', BOX, {}, [x, 0, -0.5], [0, 0, 0], [5, 5, 0.1]);
        solid(scene, 'ball', BALL, {}, [x, 0, 0.5]);
        camera(scene, [x + 2, -3, 2], [x, 0, 0]);
        return (await painter(scene, 160, 90)).fresh();
      }),
    );
    // The shadow map's texels lie otherwise, which moves the shadow's edge by less than a pixel.
    const changed = near.filter((pixel, i) => Math.abs(green(pixel) - green(far[i])) > 2);
    expect(changed.length / near.length).toBeLessThan(0.01);
  });

  it('draws again only round what has moved', async () => {
    const scene = SCENES.shapes();
    const { draw } = await painter(scene, 640, 360);
    const rasteriser = new Rasteriser(640, 360);
    expect(draw(rasteriser)).toBe(1);
    expect(draw(rasteriser)).toBe(0);
    place(scene, 'ball', [0, -0.6, 0.95]);
    expect(draw(rasteriser)).toBeLessThan(0.2);
  });

  it('shows a far checkered floor as a steady grey while the camera creeps', async () => {
    const scene = new SceneState();
    floor(scene, 100, 'black', 'white');
    const { fresh } = await painter(scene, 320, 180);
    const [a, b] = [0, 0.3].map((y) => {
      camera(scene, [0.2, y - 45, 1.5], [10, y + 45, 1.5], { far: 1000 });
      return fresh()
        .subarray(96 * 320, 100 * 320)
        .map(green);
    });
    // Unfiltered, these rows would flicker between black and white.
    const flicker = a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / a.length;
    expect(flicker).toBeLessThan(8);
    expect(Math.min(...a)).toBeGreaterThan(100);
  });

  it('leaves no cracks and no double seams between triangles', async () => {
    const scene = new SceneState();
    light(scene, 'directional', { on: false });
    light(scene, 'ambient', { on: false });
    scene.apply({ type: 'set-background', background: { top: [1, 1, 1], bottom: [1, 1, 1] } });
    solid(scene, 'ball', BALL, { opacity: 0.5 }, [0, 0, 0]);
    camera(scene, [0, -1, 0], [0, 0, 0], { fov: 30 });
    expect(new Set((await painter(scene, 128, 128)).fresh().map(green))).toEqual(new Set([128]));
  });

  it('passes over what has blown up, at any size', async () => {
    for (const [width, height] of [
      [1, 1],
      [33, 17],
      [3, 200],
    ]) {
      const scene = SCENES.shapes();
      const { fresh } = await painter(scene, width, height);
      const before = fresh();
      for (const [i, far] of [Number.NaN, Infinity, 1e300, -1e30].entries()) {
        solid(scene, `lost ${i}`, BALL, {}, [far, far, far]);
        lines(scene, `trail ${i}`, {}, [
          [far, 0, 0],
          [far, far, far],
        ]);
      }
      expect(fresh().every((pixel, i) => Math.abs(green(pixel) - green(before[i])) <= 2)).toBe(true);
    }
  });
});
