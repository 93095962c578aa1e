/**
 * Projected Gauss–Seidel over a pile's contacts.
 * Its fixed point is rigid contact with Coulomb's round cone, and each sweep costs the same for each contact.
 */
import { ConjugateSteps } from '../constraints/solver/conjugate-steps.js';
import type { ContactRows } from './contact-rows.js';
import { BIAS, FRICTION, NORMAL, NORMAL_MASS, RESPONSE, SLIDING_MASS, STRIDE } from './contact-table.js';
import type { Mechanisms } from './mechanisms.js';
import type { TurningFriction } from './turning-friction.js';

/** What to solve. */
export interface Problem {
  /** The numbers of the contacts, and how many they are. */
  list: Int32Array;
  count: number;
  friction: boolean;
  /** It ends when no contact's speed changes by more than this in a sweep, or after so many. */
  tolerance: number;
  maxSweeps: number;
}

export class Sweeps {
  readonly #contacts: ContactRows;
  /** The last sweep's changes to the impulses, and the search direction, for each contact of the list in turn. */
  #changes = new Float64Array(0);
  #directions = new Float64Array(0);
  readonly #steps = new ConjugateSteps();
  /** Of the last sweep: the sum of change² / mass, and the largest change of speed, squared. */
  readonly #measures = new Float64Array(2);

  constructor(contacts: ContactRows) {
    this.#contacts = contacts;
  }

  /** Improves `impulses`, which `v` must already include, by plain sweeps, which touch only the bodies concerned. */
  relax(problem: Problem, v: Float64Array, impulses: Float64Array): void {
    this.#reserve(problem.count);
    for (let sweep = 0; sweep < problem.maxSweeps; sweep++) {
      this.#sweep(problem, v, impulses);
      if (!(this.#measures[1] > problem.tolerance ** 2)) return;
    }
  }

  /** The same by conjugate gradients, together with the `mechanisms`' own rows and any `turning` friction. */
  solve(
    problem: Problem,
    v: Float64Array,
    impulses: Float64Array,
    mechanisms: Mechanisms,
    turning: TurningFriction | undefined,
  ): void {
    const { list, count } = problem;
    this.#reserve(count);
    const changes = this.#changes;
    const directions = this.#directions;
    const measures = this.#measures;
    this.#steps.begin(v, this.#contacts.bodies.size);
    for (let sweep = 0; ; sweep++) {
      this.#sweep(problem, v, impulses);
      turning?.relax(v, measures);
      mechanisms.relax(v, measures);
      if (!(measures[1] > problem.tolerance ** 2) || sweep >= problem.maxSweeps) return;
      this.#steps.extrapolate(v, measures[0]);
      const { momentum, keep } = this.#steps;
      turning?.extrapolate(momentum, keep);
      mechanisms.extrapolate(momentum, keep);
      for (let i = 0; i < count; i++)
        for (let at = 4 * list[i], j = 4 * i, end = j + 4; j < end; j++, at++) {
          const extra = momentum * directions[j];
          impulses[at] += extra;
          directions[j] = extra + keep * changes[j];
        }
    }
  }

  #reserve(count: number): void {
    if (this.#changes.length < 4 * count)
      [this.#changes, this.#directions] = [new Float64Array(8 * count), new Float64Array(8 * count)];
  }

  #sweep({ list, count, friction }: Problem, v: Float64Array, impulses: Float64Array): void {
    const contacts = this.#contacts;
    const { vector } = contacts;
    const { data } = contacts.table;
    const changes = this.#changes;
    let size = 0;
    let worst = 0;
    for (let i = 0; i < count; i++) {
      const index = list[i];
      const c = STRIDE * index;
      const p = 4 * index;
      contacts.measure(index, v);
      const nx = data[c + NORMAL];
      const ny = data[c + NORMAL + 1];
      const nz = data[c + NORMAL + 2];
      const x = vector[0] + data[c + BIAS];
      const y = vector[1] + data[c + BIAS + 1];
      const z = vector[2] + data[c + BIAS + 2];
      const mass = data[c + NORMAL_MASS];
      const speed = x * nx + y * ny + z * nz;
      const normal = Math.max(0, impulses[p] - mass * speed);
      const pushed = normal - impulses[p];
      let fx = 0;
      let fy = 0;
      let fz = 0;
      const slidingMass = data[c + SLIDING_MASS];
      const limit = data[c + FRICTION] * normal;
      if (friction && limit > 0) {
        const along = speed + pushed / mass;
        fx = impulses[p + 1] - slidingMass * (x + pushed * data[c + RESPONSE] - along * nx);
        fy = impulses[p + 2] - slidingMass * (y + pushed * data[c + RESPONSE + 1] - along * ny);
        fz = impulses[p + 3] - slidingMass * (z + pushed * data[c + RESPONSE + 2] - along * nz);
        const squared = fx * fx + fy * fy + fz * fz;
        if (squared > limit * limit) {
          const shrink = limit / Math.sqrt(squared);
          fx *= shrink;
          fy *= shrink;
          fz *= shrink;
        }
      }
      const dx = fx - impulses[p + 1];
      const dy = fy - impulses[p + 2];
      const dz = fz - impulses[p + 3];
      changes[4 * i] = pushed;
      changes[4 * i + 1] = dx;
      changes[4 * i + 2] = dy;
      changes[4 * i + 3] = dz;
      const squared = pushed * pushed + dx * dx + dy * dy + dz * dz;
      if (squared === 0) continue;
      impulses[p] = normal;
      impulses[p + 1] = fx;
      impulses[p + 2] = fy;
      impulses[p + 3] = fz;
      vector[0] = pushed * nx + dx;
      vector[1] = pushed * ny + dy;
      vector[2] = pushed * nz + dz;
      contacts.push(index, v);
      const inverse = 1 / mass;
      size += squared * inverse;
      if (squared * inverse * inverse > worst) worst = squared * inverse * inverse;
    }
    this.#measures[0] = size;
    this.#measures[1] = worst;
  }
}
