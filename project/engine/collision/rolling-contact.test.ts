import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { toFrame } from '../../math/frame.js';
import { fromRotationVector, multiply } from '../../math/quaternion.js';
import { closestContact } from './closest.js';
import { ContactPoints, smallestGap } from './contact-point.js';
import { loadRapier } from './rapier.js';
import { RapierQueries } from './rapier-queries.js';
import { rollingContacts } from './rolling-contact.js';
import { primitive } from './shapes/primitive.js';
import { TriangleMesh } from './shapes/triangle-mesh.js';

beforeAll(loadRapier);

const SIDE = 13;
const height = (x, y) => 0.04 * Math.sin(5 * x + y) * Math.cos(4 * y);
const positions = Array.from({ length: SIDE ** 2 }, (_, i) => [
  (i % SIDE) / 4 - 1.5,
  Math.floor(i / SIDE) / 4 - 1.5,
]).flatMap(([x, y]) => [x, y, height(x, y)]);
// Every other triangle is wound the wrong way round, as in a careless file.
const indices = Array.from({ length: SIDE * (SIDE - 1) }, (_, i) => i)
  .filter((i) => i % SIDE < SIDE - 1)
  .flatMap((i) => [i, i + 1, i + SIDE + 1, i, i + SIDE, i + SIDE + 1]);
const hills = TriangleMesh.of({ parts: [{ positions, indices }] });

test.each([
  { kind: 'sphere', radius: 0.3 },
  { kind: 'capsule', radius: 0.2, length: 0.4 },
  { kind: 'cylinder', radius: 0.3, length: 0.4 },
])("a $kind's nearest contact with hills is as near as GJK finds the nearest triangle", (description) => {
  const shape = primitive(description);
  const queries = new RapierQueries();
  const between = (limit) => fc.integer({ min: -1000, max: 1000 }).map((n) => (n * limit) / 1000);
  const property = fc.property(between(0.6), between(0.6), between(3), between(0.2), (x, y, yaw, lean) => {
    const orientation = multiply(
      fromRotationVector([0, 0, yaw]),
      fromRotationVector([Math.PI / 2 + lean, 0, 0]),
    );
    const near = hills.near([x, y, 0], [0.5, 0.5, 1]);
    const at = (z) => toFrame({ position: [x, y, z], orientation });
    const distance = (z) =>
      Math.min(...near.map((i) => closestContact(shape, at(z), hills.triangle(i), 1, queries)?.gap ?? 1));
    // Lowered to within about 2 mm.
    const z = 0.45 - distance(0.45) + 0.002;
    const contacts = new ContactPoints();
    expect(rollingContacts(shape, at(z), hills, near, 0.05, contacts)).toBe(true);
    expect(Math.abs(smallestGap(contacts.toArray()) - distance(z))).toBeLessThan(1e-6);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
  queries.dispose();
});
