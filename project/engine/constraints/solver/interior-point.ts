/**
 * Meets the rows' law by the predictor–corrector interior-point method of Mehrotra (Nocedal and Wright, 2006, Numerical
 * Optimization, sections 14.2 and 16.6). It need not know which rows hold, so it takes about as many steps for a
 * hundred contacts that stick, slip and part as for five. Each disc's radius follows its normal impulse: Coulomb's law itself.
 */
import type { Rows } from '../rows.js';
import { FrictionCone } from './friction-cone.js';
import { type Problem, STIFFNESS } from './problem.js';

const MAX_STEPS = 25;
/**
 * Among redundant contacts that slip, Coulomb's law may have many answers or none, and the steps then wander. So after so many,
 * each doubles the tolerance, up to this much [m/s or rad/s] and half of the first error. The next substep takes up the rest.
 */
const PATIENT_STEPS = 3;
const MAX_TOLERANCE = 1e-4;

/** One bound of a row: the impulse's distance from it, and the speed at which the row parts from it. Both stay positive. */
class Side {
  slot = 0;
  /** 1 for a lower bound, and −1 for an upper one. */
  sign = 0;
  weight = 0.5;
  slack = 0.5;
  speed = 0.5;
  slackStep = 0.5;
  speedStep = 0.5;
  /** The speed that it aims for, if the slack stays as it is. */
  pull = 0.5;
}

export class InteriorPoint {
  readonly #problem: Problem;
  readonly #sides: Side[] = [];
  #sideCount = 0;
  /** One for each bundle; a weight of 0 marks those that have no friction. */
  readonly #cones: FrictionCone[] = [];
  /** Over the slots, of which it uses each bundle's first: the impulses inside their bounds, and the aim of their speeds. */
  #point = new Float64Array(0);
  #pull = new Float64Array(0);
  #weights = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** Starts from the impulses given. Returns whether it met the law, as a rule to the tolerance `wanted` [m/s or rad/s]. */
  solve(rows: Rows, wanted: number): boolean {
    const problem = this.#problem;
    problem.restart(rows);
    this.#start(Math.max(problem.initialError, wanted));
    const loosest = Math.max(wanted, Math.min(MAX_TOLERANCE, problem.initialError / 2));
    let tolerance = wanted;
    for (let round = 0; round < MAX_STEPS && this.#factor(); round++) {
      const barrier = this.#barrier(0);
      const predicted = this.#barrier(Math.min(1, this.#step(0, false)));
      const room = this.#step(barrier * (predicted / barrier) ** 3, true);
      if (!(room > 0)) break;
      // A short step stays further from the bounds, or the next ones would be shorter still.
      this.#advance(Math.min(1, room * Math.min(0.99, 0.8 + 0.2 * room)));
      if (round >= PATIENT_STEPS) tolerance = Math.min(loosest, 2 * tolerance);
      const { error } = problem;
      // Dropping the last trace of load from the rows that part can itself jolt a long, light chain.
      if (error <= tolerance && problem.judge(rows, true) <= tolerance) return true;
      if (error <= loosest && error < problem.bestError) problem.judge(rows, false);
      if (problem.bestError <= tolerance) return true;
    }
    problem.judge(rows, false);
    return false;
  }

  /** Moves the present impulses and speeds inside their bounds, by about `margin` [m/s or rad/s]. */
  #start(margin: number): void {
    const { law, impulses, excess, size } = this.#problem;
    const { masses, bounds, normals } = law;
    if (this.#point.length < size) {
      this.#point = new Float64Array(2 * size);
      this.#pull = new Float64Array(2 * size);
    }
    const point = this.#point;
    this.#sideCount = this.#weights = 0;
    for (let bundle = 0, i = 0; i < size; bundle++, i += 3) {
      const lower = bounds[i];
      const upper = bounds[i + 1];
      const inset = Math.min(masses[i] * margin, (upper - lower) / 4);
      point[i] = Math.max(lower + inset, Math.min(upper - inset, impulses[i]));
      if (inset > 0 && lower > -Infinity) this.#addSide(i, 1, point[i] - lower, margin);
      if (inset > 0 && upper < Infinity) this.#addSide(i, -1, upper - point[i], margin);

      if (bundle === this.#cones.length) this.#cones.push(new FrictionCone());
      const cone = this.#cones[bundle];
      const radius = bounds[i + 2] * point[normals[bundle]];
      cone.weight = 0;
      if (!(radius > 0 && masses[i + 1] > 0)) continue;
      const { x, z, dx, dz } = cone;
      const most = radius - Math.min(masses[i + 1] * margin, radius / 2);
      const shrink = most / Math.max(most, Math.sqrt(impulses[i + 1] ** 2 + impulses[i + 2] ** 2));
      x[0] = radius;
      z[0] = Math.sqrt(excess[i + 1] ** 2 + excess[i + 2] ** 2) + margin;
      for (let k = 1; k < 3; k++) {
        x[k] = shrink * impulses[i + k];
        z[k] = excess[i + k];
      }
      for (let k = 0; k < 3; k++) dx[k] = dz[k] = 0;
      cone.weight = cone.product(0);
      this.#weights += cone.weight;
    }
  }

  #addSide(slot: number, sign: number, slack: number, margin: number): void {
    if (this.#sideCount === this.#sides.length) this.#sides.push(new Side());
    const side = this.#sides[this.#sideCount++];
    side.slot = slot;
    side.sign = sign;
    side.slack = slack;
    side.speed = Math.max(0, sign * this.#problem.excess[slot]) + margin;
    side.slackStep = side.speedStep = 0;
    side.weight = slack * side.speed;
    this.#weights += side.weight;
  }

  /** The mean of impulse × speed over weight, after this `share` of the step. The law holds where it is 0. */
  #barrier(share: number): number {
    let sum = 0;
    for (let k = 0; k < this.#sideCount; k++) {
      const { slack, speed, slackStep, speedStep } = this.#sides[k];
      sum += (slack + share * slackStep) * (speed + share * speedStep);
    }
    for (let bundle = 0; bundle < this.#problem.jacobian.count; bundle++)
      if (this.#cones[bundle].weight > 0) sum += this.#cones[bundle].product(share);
    return sum / this.#weights;
  }

  /** Sliding friction follows its normal impulse within the step. Friction against rolling and spin follows a step later. */
  #factor(): boolean {
    const problem = this.#problem;
    const { law, size } = problem;
    const { masses, bounds, normals, slopes } = law;
    for (let i = 0; i < size; i += 3) slopes[2 * i] = 1 / (STIFFNESS * masses[i]);
    for (let k = 0; k < this.#sideCount; k++) {
      const { slot, slack, speed } = this.#sides[k];
      slopes[2 * slot] += speed / slack;
    }
    law.symmetric = true;
    for (let bundle = 0, i = 0, d = 0; i < size; bundle++, i += 3, d += 6) {
      slopes[d] = bounds[i] < bounds[i + 1] ? 1 / slopes[d] : 0;
      const cone = this.#cones[bundle];
      if (cone.weight === 0) {
        for (let k = 1; k < 6; k++) slopes[d + k] = 0;
        continue;
      }
      const follows = normals[bundle] === i;
      cone.linearize(1 / (STIFFNESS * masses[i + 1]), follows ? bounds[i + 2] * slopes[d] : 0, slopes, d);
      law.symmetric &&= !follows;
    }
    return problem.factor();
  }

  /** Finds the step towards this `barrier`, which `corrects` the last one found. Returns the share of it that reaches a bound. */
  #step(barrier: number, corrects: boolean): number {
    const problem = this.#problem;
    const { law, size, next, excess, change } = problem;
    const { masses, bounds, normals, slopes } = law;
    const point = this.#point;
    const pull = this.#pull;
    for (let i = 0; i < size; i += 3) pull[i] = 0;
    for (let k = 0; k < this.#sideCount; k++) {
      const side = this.#sides[k];
      side.pull = (barrier * side.weight - (corrects ? side.slackStep * side.speedStep : 0)) / side.slack;
      pull[side.slot] += side.sign * side.pull;
    }
    for (let bundle = 0, i = 0; i < size; bundle++, i += 3) {
      next[i] = point[i] + slopes[2 * i] * (pull[i] - excess[i]);
      next[i + 1] = next[i + 2] = 0;
      const cone = this.#cones[bundle];
      if (cone.weight === 0) continue;
      const normal = normals[bundle];
      const radius = bounds[i + 2] * (normal === i ? next[i] : point[normal]);
      cone.aim(barrier, corrects);
      cone.impulse(radius, excess, i + 1, slopes, 2 * i, next);
    }
    problem.solveLinear();

    let haste = 0;
    for (let k = 0; k < this.#sideCount; k++) {
      const side = this.#sides[k];
      side.slackStep = side.sign * (next[side.slot] - point[side.slot]);
      side.speedStep = side.pull - side.speed * (1 + side.slackStep / side.slack);
      haste = Math.max(haste, -side.slackStep / side.slack, -side.speedStep / side.speed);
    }
    for (let bundle = 0, i = 0; i < size; bundle++, i += 3) {
      const cone = this.#cones[bundle];
      if (cone.weight === 0) continue;
      const { x, z, dx, dz } = cone;
      const normal = normals[bundle];
      dx[0] = bounds[i + 2] * (normal === i ? next[i] : point[normal]) - x[0];
      for (let k = 1; k < 3; k++) {
        dx[k] = next[i + k] - x[k];
        dz[k] = excess[i + k] + change[i + k] + dx[k] / (STIFFNESS * masses[i + 1]) - z[k];
      }
      haste = Math.max(haste, cone.complete());
    }
    return 1 / haste;
  }

  #advance(share: number): void {
    const problem = this.#problem;
    const point = this.#point;
    for (let k = 0; k < this.#sideCount; k++) {
      const side = this.#sides[k];
      side.slack += share * side.slackStep;
      side.speed += share * side.speedStep;
    }
    for (let bundle = 0, i = 0; i < problem.size; bundle++, i += 3) {
      point[i] += share * (problem.next[i] - point[i]);
      if (this.#cones[bundle].weight > 0) this.#cones[bundle].advance(share);
    }
    problem.advance(share);
  }
}
