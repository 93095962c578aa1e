import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot } from '../../../math/vector.js';
import { PointCloud } from './point-cloud.js';

// Whole numbers, so that there are ties.
const coordinate = fc.integer({ min: -4, max: 4 });
const vector = fc.tuple(coordinate, coordinate, coordinate);

test('a cloud gives the points that a look at every one gives', () => {
  const cloud = fc.array(vector, { maxLength: 200, size: 'max' });
  const property = fc.property(cloud, vector, coordinate, (points, direction, level) => {
    const heights = points.map((point) => dot(point, direction));
    const found = new PointCloud(points);
    expect(found.furthest(direction)).toBe(heights.indexOf(Math.max(...heights)));
    expect(found.beyond(direction, level)).toEqual([...heights.keys()].filter((i) => heights[i] > level));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
