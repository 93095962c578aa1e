/** A vector `[x, y, z]`, as the library returns it. */
export type Vec3 = readonly [x: number, y: number, z: number];

/** A vector as the library accepts it: any array of numbers. Its length is checked when it is used. */
export type VectorLike = readonly number[];

// Not frozen: one frozen array among their arguments makes the functions below several times slower for all.
// For the same reason it is stored as doubles, which [0, 0, 0] is not.
export const ZERO: Vec3 = ([0.5, 0.5, 0.5] as [number, number, number]).fill(0);

/** A vector that its owner overwrites. */
export type MutableVec3 = [x: number, y: number, z: number];

/** Zero, and stored as doubles. */
export const newVector = (): MutableVec3 => ZERO.slice() as MutableVec3;

export function assign(to: MutableVec3, from: Vec3): void {
  to[0] = from[0];
  to[1] = from[1];
  to[2] = from[2];
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function sub(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** The unit vector along `a`, or zero for a zero vector. */
export function normalize(a: Vec3): Vec3 {
  const length = norm(a);
  return length > 0 ? [a[0] / length, a[1] / length, a[2] / length] : ZERO;
}

/** A unit vector at right angles to the unit vector `a`. For +z it is +x. */
export function perpendicular(a: Vec3): Vec3 {
  // The x axis, or else the y axis, less its part along `a`.
  const fromX = Math.abs(a[0]) < 0.9;
  const along = fromX ? a[0] : a[1];
  return normalize([+fromX - along * a[0], +!fromX - along * a[1], 0 - along * a[2]]);
}

/** a + factor·b */
export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function distance(a: Vec3, b: Vec3): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The three numbers from `values[at]` on. */
export function vectorAt(values: ArrayLike<number>, at: number): Vec3 {
  return [values[at], values[at + 1], values[at + 2]];
}
