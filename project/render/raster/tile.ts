/**
 * Draws one tile: finds what is nearest at each sample, shades that once a pixel, and lays the rest over it.
 * Tiles and deferred shading are after Fuchs et al. (1989), "Pixel-Planes 5".
 */

import { loops } from '../simd/loops.js';
import { NOTHING, SEVERAL } from '../simd/scan.js';
import { Fragments } from './fragments.js';
import type { Lighting } from './lighting.js';
import { drawStroke } from './line-rasteriser.js';
import { covers, nearnessAt, TRIANGLE } from './projection.js';
import { ALL_SAMPLES, Samples } from './samples.js';
import { Shader } from './shader.js';
import type { Stroke } from './stroke.js';
import type { Surface } from './surface.js';
import type { TileStrip } from './tile-strip.js';
import { AREA, TILE_WIDTH, type Viewport } from './viewport.js';

/** One pass over one object. */
export type Layer =
  | { readonly pass: 'opaque' | 'hidden' | 'transparent'; readonly item: Surface }
  | { readonly pass: 'lines'; readonly item: Stroke };

export class TilePainter {
  #viewport: Viewport;
  readonly #samples: Samples;
  readonly #fragments: Fragments;
  readonly #shader: Shader;
  /** The background's colour on each row of the picture. */
  #sky: Int32Array = new Int32Array(0);

  constructor(viewport: Viewport, lighting: Lighting) {
    this.#viewport = viewport;
    this.#samples = new Samples(viewport);
    this.#fragments = new Fragments(this.#samples);
    this.#shader = new Shader(viewport, lighting, this.#samples, this.#fragments);
  }

  /** Call before each picture, once its textures are held. */
  begin(viewport: Viewport, sky: Int32Array): void {
    this.#viewport = viewport;
    this.#sky = sky;
    this.#samples.begin(viewport);
    this.#shader.begin(viewport);
  }

  /** `visits` holds, for each layer that touches the tile, its number and the first entry of its bin. Opaque ones lead. */
  draw(tile: number, layers: readonly Layer[], visits: readonly number[], strip: TileStrip): void {
    const samples = this.#samples;
    samples.moveTo(tile);
    this.#shader.beginTile();
    let opaque = 0;
    while (opaque < visits.length && layers[visits[opaque]].pass === 'opaque') opaque += 2;
    const covered = opaque > 0 && this.#adoptCover(layers[visits[0]].item as Surface, visits[1]);
    let uniform = opaque === 0 || (opaque === 2 && covered);
    for (let i = opaque; i < visits.length; i += 2) uniform &&= layers[visits[i]].pass === 'lines';

    this.#fragments.blendWith(undefined);
    if (uniform && opaque === 0) {
      for (let y = 0; y < samples.height; y++) this.#shadeRun(NOTHING, y * TILE_WIDTH, samples.width);
    } else if (uniform) {
      this.#shader.load(samples.surfaces[0], samples.triangles[0]);
      this.#shader.paintTile();
    } else {
      if (covered) samples.cover();
      else samples.clear();
      for (let i = covered ? 2 : 0; i < opaque; i += 2) {
        const surface = layers[visits[i]].item as Surface;
        const { entries } = surface.bins;
        for (let at = visits[i + 1]; at >= 0; at = entries[at + 1]) samples.take(surface, entries[at]);
      }
      loops().run.findSoleOwners();
      for (let y = 0; y < samples.height; y++) this.#shadeRow(y);
    }
    this.#fragments.flush();
    for (let i = opaque; i < visits.length; i += 2) {
      const layer = layers[visits[i]];
      if (layer.pass === 'lines') drawStroke(samples, layer.item, visits[i + 1], uniform);
      else this.#veil(layer.item, visits[i + 1], layer.pass === 'hidden');
    }
    samples.resolve();
    strip.add(samples.left, samples.top);
  }

  /** If the bin holds one triangle and that fills the tile, makes it the tile's owner. */
  #adoptCover(surface: Surface, entry: number): boolean {
    const { left, top, width, height, surfaces, triangles } = this.#samples;
    const { entries } = surface.bins;
    const at = entries[entry] * TRIANGLE;
    if (entries[entry + 1] >= 0 || !covers(surface.triangles, at, left, top, left + width, top + height))
      return false;
    for (let corner = 0; corner < 4; corner++) {
      const nearness = nearnessAt(
        surface.triangles,
        at,
        left + (corner & 1) * width,
        top + (corner >> 1) * height,
      );
      if (nearness * this.#viewport.near > 1 || nearness * this.#viewport.far < 1) return false;
    }
    surfaces.push(surface);
    triangles.push(entries[entry]);
    return true;
  }

  #shadeRun(owner: number, pixel: number, count: number): void {
    const samples = this.#samples;
    if (owner === NOTHING) {
      const { colors } = samples;
      const sky = this.#sky[samples.top + ((pixel / TILE_WIDTH) | 0)];
      for (let i = pixel; i < pixel + count; i++) colors[i] = sky;
      return;
    }
    this.#shader.load(samples.surfaces[owner], samples.triangles[owner]);
    this.#shader.paint(pixel, count);
  }

  #shadeRow(y: number): void {
    const { soleOwners, width } = this.#samples;
    for (let pixel = y * TILE_WIDTH, last = pixel + width; pixel < last; ) {
      const owner = soleOwners[pixel];
      let end = pixel + 1;
      if (owner === SEVERAL) this.#shadeEdge(pixel, y);
      else {
        while (end < last && soleOwners[end] === owner) end++;
        this.#shadeRun(owner, pixel, end - pixel);
      }
      pixel = end;
    }
  }

  /** Shades a pixel that several things share: each smooth patch once, at a sample that is really on it. */
  #shadeEdge(pixel: number, y: number): void {
    const samples = this.#samples;
    const { owners, surfaces, triangles } = samples;
    for (let sample = 0, done = 0; done !== ALL_SAMPLES; sample++) {
      if (done & (1 << sample)) continue;
      const owner = owners[4 * pixel + sample];
      let mask = 1 << sample;
      if (owner === NOTHING) samples.colors[sample * AREA + pixel] = this.#sky[samples.top + y];
      else {
        const surface = surfaces[owner];
        for (let later = sample + 1, like = owner; later < 4; later++) {
          const other = owners[4 * pixel + later];
          if (other === NOTHING || surfaces[other] !== surface) continue;
          if (other !== owner && other !== like && !surface.adjoin(triangles[owner], triangles[other]))
            continue;
          like = other;
          mask |= (1 << later) & ~done;
        }
        this.#shader.load(surface, triangles[owner]);
        this.#shader.add(pixel, 1, mask, sample);
      }
      if (sample === 0 && mask !== ALL_SAMPLES) samples.split(pixel);
      done |= mask;
    }
  }

  /** Blends in the visible parts of a transparent surface, or the hidden parts of an x-ray one. */
  #veil(surface: Surface, entry: number, hidden: boolean): void {
    const samples = this.#samples;
    const { found } = samples;
    const { entries } = surface.bins;
    const { xray = 0, opacity } = surface.material;
    this.#fragments.blendWith(Math.round(256 * (hidden ? xray : opacity)));
    for (let at = entry; at >= 0; at = entries[at + 1]) {
      const length = samples.find(surface, entries[at], hidden);
      if (length > 0) this.#shader.load(surface, entries[at]);
      for (let i = 0, count = 1; i < length; i += count) {
        const pixel = found[i] >> 4;
        const mask = found[i] & ALL_SAMPLES;
        const whole = mask === ALL_SAMPLES;
        const most = whole ? Math.min(length - i, TILE_WIDTH - (pixel % TILE_WIDTH)) : 1;
        for (count = 1; count < most && found[i + count] === found[i] + 16 * count; ) count++;
        this.#shader.add(pixel, count, mask, whole ? -1 : 31 - Math.clz32(mask));
      }
    }
    this.#fragments.flush();
  }
}
