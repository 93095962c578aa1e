/**
 * The camera in pixels, and the tiles that its picture is drawn in.
 * The pinhole camera is as in Hartley and Zisserman (2004), Multiple View Geometry in Computer Vision.
 */
import { normalize, sub } from '../../math/vector.js';
import type { View } from '../../scene/view.js';
import { axesOf, perspective } from './projection.js';

export const TILE_WIDTH = 32;
export const TILE_HEIGHT = 16;
export const AREA = TILE_WIDTH * TILE_HEIGHT;

/** A pixel's four samples: the usual rotated grid, nudged so that none lies exactly on an edge in a symmetric view. */
export const SAMPLE_X = Float64Array.of(0.37513, 0.87513, 0.12513, 0.62513);
export const SAMPLE_Y = Float64Array.of(0.12507, 0.37507, 0.62507, 0.87507);

export class Viewport {
  readonly width: number;
  readonly height: number;
  readonly near: number;
  readonly far: number;
  readonly eye: Float64Array;
  /** The focal length [px]. */
  readonly focal: number;
  /** From the world to homogeneous pixels. */
  readonly matrix: Float64Array;
  /** Pixel (x, y) looks along `rays[0..2]`·x + `rays[3..5]`·y + `rays[6..8]`, which has a depth of 1. */
  readonly rays: Float64Array;
  /** How far the corners of the near plane are from the eye. */
  readonly nearReach: number;
  readonly columns: number;
  readonly rows: number;

  constructor(view: View, width: number, height: number) {
    this.width = width;
    this.height = height;
    this.near = view.near;
    this.far = view.far;
    this.eye = Float64Array.from(view.position);
    this.columns = Math.ceil(width / TILE_WIDTH);
    this.rows = Math.ceil(height / TILE_HEIGHT);
    const forward = normalize(sub(view.target, view.position));
    const focal = height / 2 / Math.tan((view.fov * Math.PI) / 360);
    this.focal = focal;
    const { right, down } = axesOf(forward, view.up);
    this.matrix = perspective(view.position, forward, focal, width / 2, height / 2, view.up);
    this.rays = Float64Array.from([
      ...right.map((part) => part / focal),
      ...down.map((part) => part / focal),
      ...forward.map((part, i) => part - (right[i] * width + down[i] * height) / 2 / focal),
    ]);
    this.nearReach = view.near * Math.hypot(1, width / 2 / focal, height / 2 / focal);
  }
}

/** For each tile, the number of the newest entry that the bins being filled have there, or −1. */
let newest = new Int32Array(0);

/** Which of one object's triangles or segments touch which tiles. Only one set is filled at a time. */
export class Bins {
  /** The tiles touched, and for each the first of its entries. */
  readonly tiles: number[] = [];
  readonly firsts: number[] = [];
  /** For each entry, its element and then the next entry in the same tile, or −1. */
  entries = new Int32Array(64);
  #count = 0;

  open(viewport: Viewport): void {
    if (newest.length < viewport.columns * viewport.rows)
      newest = new Int32Array(viewport.columns * viewport.rows).fill(-1);
    this.tiles.length = 0;
    this.firsts.length = 0;
    this.#count = 0;
  }

  add(tile: number, element: number): void {
    const entry = this.#count;
    if (entry === this.entries.length) {
      const larger = new Int32Array(2 * entry);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.#count += 2;
    this.entries[entry] = element;
    this.entries[entry + 1] = -1;
    if (newest[tile] < 0) {
      this.tiles.push(tile);
      this.firsts.push(entry);
    } else {
      this.entries[newest[tile] + 1] = entry;
    }
    newest[tile] = entry;
  }

  close(): void {
    for (const tile of this.tiles) newest[tile] = -1;
  }
}
