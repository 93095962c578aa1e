/**
 * Draws lines into a tile, with round ends and smooth edges.
 * Coverage falls with the distance from the line, after Gupta and Sproull (1981), "Filtering Edges for Gray-Scale
 * Displays".
 */

import { clamp01 } from '../../math/scalar.js';
import { NOTHING } from '../simd/scan.js';
import { nearnessAt, TRIANGLE } from './projection.js';
import { ALL_SAMPLES, type Samples } from './samples.js';
import { SEGMENT, type Stroke } from './stroke.js';
import { AREA, TILE_WIDTH } from './viewport.js';

/** A line may be this much behind a surface, as a share of its depth, and still lie on it. */
const SLACK = 2e-3;

/** Each pixel takes the most coverage that any one segment gives it, so that joints are no darker than the rest. */
const coverage = new Float32Array(AREA);
/** A bit for each sample that a segment has marked, and the pixels that have any, as far as `markedCount`. */
const marks = new Uint8Array(AREA);
const marked = new Int32Array(AREA);
let markedCount = 0;

/**
 * Draws the segments of the bin that starts at `entry`. With `uniform`, the samples' depths have not been
 * filled in: the tile is empty, or its one triangle covers all of it.
 */
export function drawStroke(samples: Samples, stroke: Stroke, entry: number, uniform: boolean): void {
  const { entries } = stroke.bins;
  for (let at = entry; at >= 0; at = entries[at + 1])
    markSegment(samples, stroke, entries[at] * SEGMENT, uniform);
  for (let i = 0; i < markedCount; i++) {
    const pixel = marked[i];
    samples.overlay(pixel, marks[pixel], stroke.color, (256 * stroke.opacity * coverage[pixel] + 0.5) | 0);
    marks[pixel] = 0;
    coverage[pixel] = 0;
  }
  markedCount = 0;
}

function markSegment(samples: Samples, { segments, reach }: Stroke, at: number, uniform: boolean): void {
  const { left, top, owners, surfaces, triangles } = samples;
  const x0 = segments[at];
  const y0 = segments[at + 1];
  const dx = segments[at + 3] - x0;
  const dy = segments[at + 4] - y0;
  if (uniform && surfaces.length > 0) {
    // Both nearnesses change evenly along it, so it is hidden if its two ends are.
    const [planes, triangle] = [surfaces[0].triangles, triangles[0] * TRIANGLE];
    const startHidden = segments[at + 2] * (1 + SLACK) < nearnessAt(planes, triangle, x0, y0);
    if (startHidden && segments[at + 5] * (1 + SLACK) < nearnessAt(planes, triangle, x0 + dx, y0 + dy))
      return;
  }
  const perSquare = 1 / (dx * dx + dy * dy || 1);
  const firstRow = Math.max(top, Math.ceil(y0 + Math.min(0, dy) - reach - 0.5)) | 0;
  const lastRow = Math.min(top + samples.height - 1, Math.floor(y0 + Math.max(0, dy) + reach - 0.5)) | 0;
  for (let row = firstRow; row <= lastRow; row++) {
    const y = row + 0.5 - y0;
    const a = dy === 0 ? 0 : dx * clamp01((y - reach) / dy);
    const b = dy === 0 ? dx : dx * clamp01((y + reach) / dy);
    const first = Math.max(left, Math.ceil(x0 + Math.min(a, b) - reach - 0.5)) | 0;
    const last = Math.min(left + samples.width - 1, Math.floor(x0 + Math.max(a, b) + reach - 0.5)) | 0;
    for (let column = first; column <= last; column++) {
      const x = column + 0.5 - x0;
      const t = clamp01((x * dx + y * dy) * perSquare);
      const square = (x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy);
      if (square >= reach * reach) continue;
      const pixel = (row - top) * TILE_WIDTH + column - left;
      const own = (segments[at + 2] + t * (segments[at + 5] - segments[at + 2])) * (1 + SLACK);
      // Depths are compared on the line's middle too, so that a floor does not hide the near side of a wide line.
      const middleX = x0 + t * dx;
      const middleY = y0 + t * dy;
      let mask = 0;
      if (uniform) {
        const floor =
          surfaces.length === 0
            ? 0
            : nearnessAt(surfaces[0].triangles, triangles[0] * TRIANGLE, middleX, middleY);
        if (own >= floor) mask = ALL_SAMPLES;
      } else {
        for (let sample = 0, i = 4 * pixel; sample < 4; sample++, i++) {
          const owner = owners[i];
          if (
            owner === NOTHING ||
            own >= samples.nearness[i] ||
            own >= nearnessAt(surfaces[owner].triangles, triangles[owner] * TRIANGLE, middleX, middleY)
          ) {
            mask |= 1 << sample;
          }
        }
      }
      if (mask === 0) continue;
      if (marks[pixel] === 0) marked[markedCount++] = pixel;
      marks[pixel] |= mask;
      coverage[pixel] = Math.max(coverage[pixel], Math.min(1, reach - Math.sqrt(square)));
    }
  }
}
