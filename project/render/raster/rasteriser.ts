/**
 * Draws a scene as the page does, with no GPU. The picture is made of tiles, and a tile is drawn again only if
 * something in it, or in the part of a shadow map that it looked at, has changed. What a tile shows depends on
 * the scene alone, never on earlier frames, so any number of rasterisers can share the frames of one video.
 */
import type { Rgb } from '../../checks/color.js';
import type { Background, Label } from '../../scene/messages.js';
import type { SceneState } from '../../scene/state.js';
import { resolveBackground, resolveLights, type View } from '../../scene/view.js';
import { RAYS_AT } from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { toPixel } from './color.js';
import { DrawList } from './draw-list.js';
import { Lighting } from './lighting.js';
import { project } from './projection.js';
import type { Stroke } from './stroke.js';
import type { Surface } from './surface.js';
import type { Textures } from './textures.js';
import { type Layer, TilePainter } from './tile.js';
import { TileStrip } from './tile-strip.js';
import { Viewport } from './viewport.js';

/** A label, and where on the picture its node is [px]. */
export interface PlacedLabel {
  readonly label: Label;
  readonly x: number;
  readonly y: number;
}

export class Rasteriser {
  readonly width: number;
  readonly height: number;
  /** The last picture, from the top row down; see color.ts. Drawing relies on its being left as it is. */
  readonly pixels: Int32Array;
  /** The last picture's labels, from far to near. Drawing their text is left to the caller. */
  labels: PlacedLabel[] = [];
  readonly #drawList = new DrawList();
  readonly #lighting = new Lighting();
  /** The camera, the lights and the background of the last picture. */
  #setting = '';
  readonly #strip: TileStrip;
  #painter: TilePainter | undefined;
  #versions = new Map<Surface | Stroke, number>();
  /** For each shadow map and tile, the cells that the tile looked at: left, top, right, bottom. */
  #consulted: Int32Array[] = [];

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.pixels = new Int32Array(width * height);
    this.#strip = new TileStrip(this);
  }

  /** Those of the last picture, with their triangles set up for it. */
  get surfaces(): readonly Surface[] {
    return this.#drawList.surfaces;
  }

  /** Draws the scene, whose textures have been loaded. Returns the share of the picture that it had to draw. */
  draw(scene: SceneState, view: View, textures: Textures): number {
    const viewport = new Viewport(view, this.width, this.height);
    const lights = resolveLights(scene, view);
    const background = resolveBackground(scene, 'light');
    const setting = JSON.stringify([view, lights, background]);
    const afresh = setting !== this.#setting;
    this.#setting = setting;
    this.#drawList.update(scene, textures, viewport);
    this.#lighting.update(lights, view, this.#drawList.surfaces);
    const { maps } = this.#lighting;
    const stale = new Uint8Array(viewport.columns * viewport.rows).fill(afresh ? 1 : 0);
    if (afresh) this.#consulted = maps.map(() => new Int32Array(4 * stale.length));
    this.#aim(viewport, afresh, stale);
    this.#markShadows(stale);
    this.#placeLabels(viewport);

    const layers = this.#layers();
    const visits = Array.from(stale, (mark): number[] | undefined => (mark === 1 ? [] : undefined));
    for (const [index, { item }] of layers.entries()) {
      const { tiles, firsts } = item.bins;
      for (let i = 0; i < tiles.length; i++) visits[tiles[i]]?.push(index, firsts[i]);
    }
    loops().hold(new Set(this.#drawList.surfaces.flatMap(({ texture }) => texture?.bytes ?? [])));
    loops().floats.set(viewport.rays, RAYS_AT / 4);
    this.#painter ??= new TilePainter(viewport, this.#lighting);
    const painter = this.#painter;
    painter.begin(viewport, gradient(background, this.height));
    let drawn = 0;
    visits.forEach((list, tile) => {
      if (list === undefined) return;
      painter.draw(tile, layers, list, this.#strip);
      for (let i = 0; i < maps.length; i++) maps[i].takeConsulted(this.#consulted[i], 4 * tile);
      drawn++;
    });
    this.#strip.flush();
    return drawn / stale.length;
  }

  /** Sets up whatever has changed, and marks the tiles that it has left and those that it has entered. */
  #aim(viewport: Viewport, afresh: boolean, stale: Uint8Array): void {
    const mark = (item: Surface | Stroke): void => {
      for (const tile of item.bins.tiles) stale[tile] = 1;
    };
    const versions = new Map<Surface | Stroke, number>();
    for (const item of [...this.#drawList.surfaces, ...this.#drawList.strokes]) {
      versions.set(item, item.version);
      if (!afresh && this.#versions.get(item) === item.version) continue;
      mark(item);
      item.aim(viewport);
      mark(item);
    }
    for (const item of this.#versions.keys()) if (!versions.has(item)) mark(item);
    this.#versions = versions;
  }

  #markShadows(stale: Uint8Array): void {
    for (const [index, { changed }] of this.#lighting.maps.entries()) {
      const cells = this.#consulted[index];
      for (let at = 0; changed !== undefined && at < cells.length; at += 4) {
        if (cells[at + 2] > 0 && changed.any(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]))
          stale[at / 4] = 1;
      }
    }
  }

  #layers(): Layer[] {
    const { surfaces, strokes } = this.#drawList;
    const opaque = surfaces.filter(({ material }) => material.opacity >= 1);
    const hidden = surfaces.filter(({ material }) => (material.xray ?? 0) > 0);
    const transparent = surfaces
      .filter(({ material }) => material.opacity < 1)
      .sort((a, b) => b.depth - a.depth);
    return [
      ...opaque.map((item): Layer => ({ pass: 'opaque', item })),
      ...hidden.map((item): Layer => ({ pass: 'hidden', item })),
      ...strokes.map((item): Layer => ({ pass: 'lines', item })),
      ...transparent.map((item): Layer => ({ pass: 'transparent', item })),
    ];
  }

  #placeLabels(viewport: Viewport): void {
    this.labels = this.#drawList.labels
      .map(({ label, position }) => {
        const [x, y, depth] = project(viewport.matrix, Float64Array.from(position));
        return { label, x: x / depth, y: y / depth, depth };
      })
      .filter(({ x, y, depth }) => depth >= viewport.near && depth <= viewport.far && Number.isFinite(x + y))
      .sort((a, b) => b.depth - a.depth);
  }
}

function gradient({ top, bottom }: Background, height: number): Int32Array {
  return Int32Array.from({ length: height }, (_, y) => {
    const t = (y + 0.5) / height;
    return toPixel(top.map((channel, i) => channel + (bottom[i] - channel) * t) as unknown as Rgb);
  });
}
