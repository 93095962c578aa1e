import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { toFrame } from '../../math/frame.js';
import { fromRotationVector } from '../../math/quaternion.js';
import { addScaled, distance, scale } from '../../math/vector.js';
import { ContactPoints } from './contact-point.js';
import { directContacts } from './direct-contact.js';
import { generalContacts } from './manifold.js';
import { loadRapier } from './rapier.js';
import { RapierQueries } from './rapier-queries.js';
import { primitive } from './shapes/primitive.js';

beforeAll(loadRapier);

const between = (limit) => fc.integer({ min: -1000, max: 1000 }).map((n) => (n * limit) / 1000);
const vector = (limit) => fc.tuple(between(limit), between(limit), between(limit));
const SHAPES = [
  { kind: 'sphere', radius: 0.1 },
  { kind: 'capsule', radius: 0.05, length: 0.2 },
  { kind: 'cylinder', radius: 0.1, length: 0.05 },
  { kind: 'box', size: [0.1, 0.15, 0.2] },
];

test.each(SHAPES)(
  "a $kind's contacts in closed form with a box are those of the general search",
  (description) => {
    const [shape, table] = [primitive(description), primitive({ kind: 'box', size: [1, 0.8, 0.6] })];
    const queries = new RapierQueries();
    const points = new ContactPoints();
    let compared = 0;
    const property = fc.property(
      vector(2),
      vector(0.5),
      fc.nat(5),
      between(9e-4),
      (turn, start, side, gap) => {
        const face = table.faces[side];
        const placed = (position) => toFrame({ position, orientation: fromRotationVector(turn) });
        const frame = placed(
          addScaled(start, scale(face.normal, -1), shape.separation(face, placed(start)) - gap),
        );
        if (!directContacts(shape, frame, table, 0.002, points)) return;
        const general = generalContacts(shape, frame, table, 0.002, queries);
        expect(points.count).toBe(general.length);
        for (const found of points.toArray()) {
          const same = general.find(({ point }) => distance(point, found.point) < 1e-9);
          expect(same.gap).toBeCloseTo(found.gap, 9);
          expect(distance(same.normal, found.normal)).toBeLessThan(1e-9);
          compared++;
        }
      },
    );
    fc.assert(property, { seed: 11, numRuns: 400 });
    expect(compared).toBeGreaterThan(50);
    queries.dispose();
  },
);
