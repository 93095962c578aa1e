/**
 * Constraints that are solved inside the equations of motion.
 *
 * Each row is a condition c(q, t) = 0. With the rates v and accelerations a of the degrees of freedom,
 *
 *     ċ = J·v − rate        c̈ = J·a + bias
 *
 * and its multiplier λ exerts the generalised force Jᵀ·λ. A one-sided row asks only c ≥ 0, with λ ≥ 0.
 */

import type { Vec3 } from '../../math/vector.js';
import type { Attachment, JointRef } from '../dynamics/attachment.js';
import type { Axes, Term, Triple } from '../dynamics/codegen/expression.js';
import type { Multibody } from '../dynamics/multibody.js';
import type { MovingFrame } from './moving-frame.js';
import type { RigidBody } from './rigid-body.js';

export interface Equality {
  /** No other body, connection or force law has it. */
  readonly id: number;
  /** What it holds: frames on links or in the world, or else joints' coordinates. */
  readonly attachments: readonly Attachment[];
  readonly joints: readonly JointRef[];
  /** For each row, whether c is an angle [rad] and not a length [m]. */
  readonly angular: readonly boolean[];
  readonly oneSided: boolean;
  /** Whether the links at its ends still collide with each other. */
  readonly collide: boolean;
  /** A length of its own [m], or 0. */
  readonly length: number;
  /** Present if it changes with time. Called before `write`, and may run the user's code. */
  setTime?(time: number): void;
  /** Writes each row's c, bias and rate, and adds to its J, which starts at zero. */
  write(block: EqualityBlock): void;
  /** The same equations for the compiler, if it has them. They need to agree with `write` only where c = 0. */
  readonly formula?: {
    /** Tells apart any two whose rows differ for the same frames and joints. */
    readonly key: string;
    /** The numbers that `setTime` changes, which `rows` gets as its last argument. */
    readonly given?: Float64Array;
    rows(frames: readonly FrameTerms[], jointPositions: readonly Term[], given: readonly Term[]): RowTerms[];
  };
  /** What it exerts at each attachment now, for these multipliers. */
  reactions(multipliers: readonly number[]): Reaction[];
}

/** A MovingFrame as expressions. */
export interface FrameTerms {
  readonly axes: Axes;
  readonly position: Triple;
  readonly velocity: Triple;
  readonly omega: Triple;
  readonly acceleration: Triple;
  readonly alpha: Triple;
}

/** A row as expressions. J is what a multiplier of 1 exerts: on attachments, by their index, and on each joint. */
export interface RowTerms {
  readonly error: Term;
  readonly bias: Term;
  /** Default 0. */
  readonly rate?: Term;
  readonly wrenches: readonly { attachment: number; point: Triple; force: Triple; couple: Triple }[];
  readonly efforts: readonly Term[];
}

/** A force at a world point, and a couple, in world axes. */
export interface Reaction {
  readonly point: Vec3;
  readonly force: Vec3;
  readonly couple: Vec3;
}

/** An equality's share of a linkage. */
export interface EqualityBlock {
  readonly equality: Equality;
  readonly rows: readonly EqualityRow[];
  /** One for each attachment. */
  readonly frames: readonly MovingFrame[];
  /** The column of each of its joints. */
  readonly jointColumns: readonly number[];
}

/** The multibodies that an equality can move. */
export function multibodiesOf({ attachments, joints }: Equality): Multibody[] {
  const attached = attachments.flatMap(({ part, moves }) => (part && moves ? [part] : []));
  return [...new Set([...attached, ...joints].map(({ multibody }) => multibody))];
}

/** A row has columns only for the multibodies that its equality can move, one after another. */
export interface RowLayout {
  readonly multibodies: readonly Multibody[];
  /** The closed form of each of those that has one. */
  readonly rigid: readonly (RigidBody | undefined)[];
  /** For each column, its place among the linkage's degrees of freedom. */
  readonly places: Int32Array;
  /** The rows that have a multibody in common with it. */
  readonly neighbours: EqualityRow[];
}

export class EqualityRow {
  readonly layout: RowLayout;
  readonly jacobian: Float64Array;
  /** W = G·Jᵀ, for the inverse metric G last used: the inverse of the mass matrix, or a geometric one. */
  readonly response: Float64Array;
  /** The size of c that counts as 1 in judging rank and convergence. */
  readonly scale: number;
  readonly oneSided: boolean;
  error = 0;
  bias = 0;
  rate = 0;
  multiplier = 0;
  /** Its place in the factorisation, or −1. */
  position = -1;
  /** The square of how much of it, in units of `scale`, the rows before it leave unexplained. */
  independence = 0;
  /** For a one-sided row: whether it is at its bound, and whether it has been found to carry nothing there. */
  taut = false;
  released = false;

  constructor(layout: RowLayout, scale: number, oneSided: boolean) {
    this.layout = layout;
    this.jacobian = new Float64Array(layout.places.length);
    this.response = new Float64Array(layout.places.length);
    this.scale = scale;
    this.oneSided = oneSided;
  }

  /** J·x, for an x that covers the linkage from `x[at]` on. */
  times(x: Float64Array, at: number): number {
    const { jacobian } = this;
    const { places } = this.layout;
    let sum = 0;
    for (let i = 0; i < places.length; i++) sum += jacobian[i] * x[at + places[i]];
    return sum;
  }

  /** Makes W = M⁻¹·Jᵀ, with the mass matrices last factored. */
  respondByMass(): void {
    const { jacobian, response } = this;
    const { multibodies, rigid } = this.layout;
    for (let i = 0; i < response.length; i++) response[i] = jacobian[i];
    for (let i = 0, at = 0; i < multibodies.length; at += multibodies[i++].tree.dofCount) {
      const body = rigid[i];
      if (body?.regular) body.solve(response, at);
      else multibodies[i].equations.solver.solve(response, at);
    }
  }

  /** Makes W = diag(`weights`)·Jᵀ, with each mimic joint moved by its leader. Returns J·W. */
  respondByWeights(weights: Float64Array): number {
    const { jacobian, response } = this;
    const { multibodies, places } = this.layout;
    for (let i = 0; i < response.length; i++) response[i] = weights[places[i]] * jacobian[i];
    for (let i = 0, at = 0; i < multibodies.length; at += multibodies[i++].tree.dofCount) {
      const { couplings } = multibodies[i].tree;
      if (couplings.length === 0) continue;
      for (const { follower, leader, multiplier } of couplings)
        response[at + leader.firstDof] +=
          weights[places[at + leader.firstDof]] * multiplier * jacobian[at + follower.firstDof];
      for (const { follower, leader, multiplier } of couplings)
        response[at + follower.firstDof] = multiplier * response[at + leader.firstDof];
    }
    let sum = 0;
    for (let i = 0; i < response.length; i++) sum += jacobian[i] * response[i];
    return sum;
  }
}
