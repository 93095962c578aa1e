/**
 * The matrix H = M + Jᵀ·D·J of a Newton step, and its factors. Elimination runs from the leaves to the roots and skips
 * zeros, so a tree that touches only the world fills nothing in (Featherstone, 2008, Rigid Body Dynamics Algorithms,
 * section 6.5). Mimic joints are folded into their leaders, and locked degrees of freedom are left out.
 */
import { writeMassMatrix } from '../../dynamics/mass-matrix.js';
import type { Multibody } from '../../dynamics/multibody.js';
import type { Rows } from '../rows.js';
import type { SparseRows } from './sparse-rows.js';

/** A connection gives way this much, as a share of what the island's whole mass would. */
const CONNECTION_SOFTNESS = 1e-8;

export interface StepMatrix {
  /** For each degree of freedom, the reciprocal of its own inertia; 0 if it is locked. */
  readonly inverseDiagonal: Float64Array;
  /** The same with the joints beyond it free, which in a long chain is many times more. */
  readonly inverseFree: Float64Array;
  /** Takes M from the multibodies of `rows`. */
  begin(rows: Rows, jacobian: SparseRows): void;
  /** Factors H, for D as `SparseRows.addSquare` takes it. Returns false if it is singular. */
  factor(jacobian: SparseRows, slopes: Float64Array, symmetric: boolean): boolean;
  /** Writes J·H⁻¹·Jᵀ·(to − from) to `out`. */
  respond(jacobian: SparseRows, to: Float64Array, from: Float64Array, out: Float64Array): void;
}

export class NewtonMatrix implements StepMatrix {
  inverseDiagonal = new Float64Array(0);
  inverseFree = new Float64Array(0);
  #n = 0;
  #multibodies: readonly Multibody[] = [];
  /** The lower triangle of M, with the connections as stiff springs. */
  #mass = new Float64Array(0);
  /** The lower triangles of H and of Hᵀ, then those of their factors without the zeros. While H is symmetric, the second is not used. */
  #lower = new Float64Array(0);
  #upper = new Float64Array(0);
  #symmetric = true;
  #mimics = false;
  #inversePivots = new Float64Array(0);
  /** The columns at which each row of the factors is not zero, from `n` × its number on, and how many they are. */
  #columns = new Int32Array(0);
  #counts = new Int32Array(0);
  #composite = new Float64Array(0);
  #x = new Float64Array(0);

  #reserve(n: number): void {
    this.#n = n;
    if (this.#counts.length >= n) return;
    this.#mass = new Float64Array(n * n);
    this.#lower = new Float64Array(n * n);
    this.#upper = new Float64Array(n * n);
    this.#columns = new Int32Array(n * n);
    this.#counts = new Int32Array(n);
    this.#inversePivots = new Float64Array(n);
    this.#x = new Float64Array(n);
    this.inverseDiagonal = new Float64Array(n);
    this.inverseFree = new Float64Array(n);
    this.#composite = new Float64Array(10 * (n + 1));
  }

  begin(rows: Rows): void {
    const { multibodies } = rows;
    const n = rows.rates.length;
    this.#reserve(n);
    this.#multibodies = multibodies;
    const { inverseDiagonal } = this;
    const mass = this.#mass;
    const block = this.#lower;
    for (let i = 0; i < n; i++) for (let j = i * n, end = j + i; j <= end; j++) mass[j] = 0;
    this.#addConnections();
    this.#mimics = false;
    for (let m = 0; m < multibodies.length; m++) {
      const multibody = multibodies[m];
      const { tree, equations, offset } = multibody;
      const { solver, damping } = equations;
      const size = tree.dofCount;
      this.#mimics ||= tree.couplings.length > 0;
      const dampingTime = rows.dampingTime(multibody);
      writeMassMatrix(tree, multibody.kinematics, equations.inertia, this.#composite, block);
      for (let i = 0; i < size; i++) {
        block[i * size + i] +=
          dampingTime * damping[i] + (solver.standIn === undefined ? 0 : solver.standIn[i]);
        for (let j = 0; j <= i; j++) mass[(offset + i) * n + offset + j] += block[i * size + j];
      }
      for (let i = 0; i < size; i++) {
        inverseDiagonal[offset + i] = solver.isLocked(i) ? 0 : 1 / block[i * size + i];
        this.inverseFree[offset + i] = solver.inversePivot[i];
      }
      if (tree.couplings.length > 0) this.#shareInertia(multibody, block);
    }
  }

  /** A mimic joint and its leader each feel the inertia of both. `block` is the multibody's mass matrix. */
  #shareInertia({ tree, offset, equations }: Multibody, block: Float64Array): void {
    const { inverseDiagonal } = this;
    const stride = tree.dofCount + 1;
    for (const { follower, leader, multiplier } of tree.couplings)
      block[leader.firstDof * stride] += multiplier ** 2 * block[follower.firstDof * stride];
    for (const { follower, leader, multiplier } of tree.couplings) {
      const inverse = equations.solver.isLocked(leader.firstDof) ? 0 : 1 / block[leader.firstDof * stride];
      inverseDiagonal[offset + leader.firstDof] = inverse;
      inverseDiagonal[offset + follower.firstDof] = multiplier ** 2 * inverse;
    }
  }

  #addConnections(): void {
    const n = this.#n;
    let total = 0;
    let any = false;
    for (let m = 0; m < this.#multibodies.length; m++) {
      const multibody = this.#multibodies[m];
      total += multibody.mass;
      if (multibody.block?.multibodies[0] !== multibody) continue;
      multibody.block.addSquare(this.#mass, n);
      any = true;
    }
    if (any)
      for (let i = 0; i < n; i++)
        for (let j = 0; j <= i; j++) this.#mass[i * n + j] *= total / CONNECTION_SOFTNESS;
  }

  factor(jacobian: SparseRows, slopes: Float64Array, symmetric: boolean): boolean {
    const n = this.#n;
    const mass = this.#mass;
    const lower = this.#lower;
    const upper = symmetric ? lower : this.#upper;
    this.#symmetric = symmetric;
    for (let i = 0; i < n; i++) for (let j = i * n, end = j + i; j <= end; j++) lower[j] = upper[j] = mass[j];
    jacobian.addSquare(slopes, lower, symmetric ? undefined : upper, n);
    if (this.#mimics)
      for (const { tree, offset } of this.#multibodies)
        for (const { follower, leader, multiplier } of tree.couplings)
          this.#fold(offset + follower.firstDof, offset + leader.firstDof, multiplier);
    return this.#eliminate(lower, upper);
  }

  #eliminate(lower: Float64Array, upper: Float64Array): boolean {
    const n = this.#n;
    const symmetric = this.#symmetric;
    const columns = this.#columns;
    for (let k = n - 1; k >= 0; k--) {
      const at = k * n;
      const pivot = lower[at + k];
      this.#inversePivots[k] = this.#counts[k] = 0;
      if (this.inverseDiagonal[k] === 0) continue;
      // Sliding friction can make a pivot negative, where moving load between redundant contacts changes their drag.
      if (!((symmetric ? pivot : Math.abs(pivot)) > 0)) return false;
      const inverse = 1 / pivot;
      let end = at;
      for (let j = 0; j < k; j++) {
        const inRow = lower[at + j];
        const inColumn = upper[at + j];
        if (inRow === 0 && inColumn === 0) continue;
        lower[end] = inRow;
        upper[end] = inColumn;
        columns[end++] = j;
      }
      this.#inversePivots[k] = inverse;
      this.#counts[k] = end - at;
      for (let a = at; a < end; a++) {
        const row = columns[a] * n;
        const down = upper[a] * inverse;
        const across = lower[a] * inverse;
        if (symmetric) for (let b = at; b <= a; b++) lower[row + columns[b]] -= down * lower[b];
        else
          for (let b = at; b <= a; b++) {
            const to = row + columns[b];
            lower[to] -= down * lower[b];
            upper[to] -= across * upper[b];
          }
      }
    }
    return true;
  }

  /** Adds a follower's row and column to its leader's, and leaves it on its own. */
  #fold(f: number, l: number, multiplier: number): void {
    const n = this.#n;
    const lower = this.#lower;
    const upper = this.#symmetric ? lower : this.#upper;
    const between = Math.max(f, l) * n + Math.min(f, l);
    const own =
      lower[l * n + l] + multiplier * (lower[between] + upper[between] + multiplier * lower[f * n + f]);
    for (let i = 0; i < n; i++) {
      const from = i < f ? f * n + i : i * n + f;
      const inRow = multiplier * (i < f ? lower[from] : upper[from]);
      const inColumn = multiplier * (i < f ? upper[from] : lower[from]);
      lower[from] = upper[from] = 0;
      if (i === f || i === l) continue;
      const to = i < l ? l * n + i : i * n + l;
      lower[to] += i < l ? inRow : inColumn;
      if (upper !== lower) upper[to] += i < l ? inColumn : inRow;
    }
    lower[l * n + l] = upper[l * n + l] = own;
    lower[f * n + f] = 1;
  }

  respond(jacobian: SparseRows, to: Float64Array, from: Float64Array, out: Float64Array): void {
    jacobian.transposeDifference(to, from, this.#x, this.#n);
    this.#solve(this.#x);
    jacobian.multiply(this.#x, out);
  }

  #solve(x: Float64Array): void {
    const n = this.#n;
    const lower = this.#lower;
    const upper = this.#symmetric ? lower : this.#upper;
    const columns = this.#columns;
    const counts = this.#counts;
    const inversePivots = this.#inversePivots;
    if (this.#mimics)
      for (const { tree, offset } of this.#multibodies)
        for (const { follower, leader, multiplier } of tree.couplings)
          x[offset + leader.firstDof] += multiplier * x[offset + follower.firstDof];
    for (let k = n - 1; k >= 0; k--) {
      const value = x[k] * inversePivots[k];
      for (let at = k * n, a = at, end = at + counts[k]; a < end; a++) x[columns[a]] -= value * upper[a];
    }
    for (let k = 0; k < n; k++) {
      let value = x[k];
      for (let at = k * n, a = at, end = at + counts[k]; a < end; a++) value -= lower[a] * x[columns[a]];
      x[k] = value * inversePivots[k];
    }
    if (this.#mimics)
      for (const { tree, offset } of this.#multibodies)
        for (const { follower, leader, multiplier } of tree.couplings)
          x[offset + follower.firstDof] = multiplier * x[offset + leader.firstDof];
  }
}
