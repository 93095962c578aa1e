/** Solves M·x = b in linear time, by the articulated-body algorithm (Featherstone, 2008, Rigid Body Dynamics Algorithms, section 7.3). */
import { dot6, type Inertia } from './inertia.js';
import type { Kinematics } from './kinematics.js';
import type { Tree } from './tree.js';

/**
 * The inverse of a mass matrix. A degree of freedom that moves no mass (a massless pointer, the spin of a
 * point mass) has no equation of motion. It is solved as locked: it keeps its rate and passes loads on.
 */
export interface MassSolver {
  /** How many of the first degrees of freedom are locked whatever their mass: 6 for a kinematic base. */
  driven: number;
  /** For each degree of freedom, an inertia that it has even if it moves no mass, so that it is not locked. */
  standIn: Float64Array | undefined;
  /** Prepares for the present pose, with `armature[dof]` added to the diagonal. */
  factor(armature: Float64Array | undefined): void;
  /** After `factor`: whether a degree of freedom is solved as locked. */
  isLocked(dof: number): boolean;
  /** After `factor`: 1 / the inertia that each degree of freedom meets with those beyond it free; 0 if it is locked or follows another. */
  readonly inversePivot: Float64Array;
  /** Replaces the generalised force from `x[at]` on with the acceleration that it causes. */
  solve(x: Float64Array, at: number): void;
  /** After `factor`: writes the diagonal of M⁻¹. */
  inverseDiagonal(out: Float64Array): void;
}

/** A pivot below this share of the inertia that went into it is rounding error. */
export const NO_INERTIA = 1e-12;

export class ArticulatedSolver implements MassSolver {
  driven = 0;
  standIn: Float64Array | undefined = undefined;
  readonly #tree: Tree;
  readonly #motion: Float64Array;
  readonly #spatial: Float64Array;
  /** A degree of freedom has the upper triangle of its articulated inertia, row by row, then two scales. */
  readonly #articulated: Float64Array;
  /** U = Iᴬ·S, and 1 / (Sᵀ·U). */
  readonly #u: Float64Array;
  readonly inversePivot: Float64Array;
  /** Spatial forces on the way in, accelerations on the way out. Slot 0 is the world's. */
  readonly #carried: Float64Array;
  #compliance: Float64Array | undefined;

  constructor(tree: Tree, kinematics: Kinematics, inertia: Inertia) {
    this.#tree = tree;
    this.#motion = kinematics.motion;
    this.#spatial = inertia.spatial;
    this.#articulated = new Float64Array(23 * tree.dofCount);
    this.#u = new Float64Array(6 * tree.dofCount);
    this.inversePivot = new Float64Array(tree.dofCount);
    this.#carried = new Float64Array(6 * (tree.dofCount + 1));
  }

  factor(armature: Float64Array | undefined): void {
    const { dofParent, dofCount } = this.#tree;
    const a = this.#articulated;
    const u = this.#u;
    const s = this.#motion;
    const { standIn } = this;
    this.#startFromRigidInertias();

    for (let dof = dofCount - 1; dof >= 0; dof--) {
      const i = 23 * dof;
      const j = 6 * dof;
      const s0 = s[j];
      const s1 = s[j + 1];
      const s2 = s[j + 2];
      const s3 = s[j + 3];
      const s4 = s[j + 4];
      const s5 = s[j + 5];
      u[j] = a[i] * s0 + a[i + 1] * s1 + a[i + 2] * s2 + a[i + 3] * s3 + a[i + 4] * s4 + a[i + 5] * s5;
      u[j + 1] =
        a[i + 1] * s0 + a[i + 6] * s1 + a[i + 7] * s2 + a[i + 8] * s3 + a[i + 9] * s4 + a[i + 10] * s5;
      u[j + 2] =
        a[i + 2] * s0 + a[i + 7] * s1 + a[i + 11] * s2 + a[i + 12] * s3 + a[i + 13] * s4 + a[i + 14] * s5;
      u[j + 3] =
        a[i + 3] * s0 + a[i + 8] * s1 + a[i + 12] * s2 + a[i + 15] * s3 + a[i + 16] * s4 + a[i + 17] * s5;
      u[j + 4] =
        a[i + 4] * s0 + a[i + 9] * s1 + a[i + 13] * s2 + a[i + 16] * s3 + a[i + 18] * s4 + a[i + 19] * s5;
      u[j + 5] =
        a[i + 5] * s0 + a[i + 10] * s1 + a[i + 14] * s2 + a[i + 17] * s3 + a[i + 19] * s4 + a[i + 20] * s5;

      const pivot = dot6(s, j, u, j) + (standIn === undefined ? 0 : standIn[dof]);
      const scale = a[i + 21] * (s0 * s0 + s1 * s1 + s2 * s2) + a[i + 22] * (s3 * s3 + s4 * s4 + s5 * s5);
      const moves = dof >= this.driven && pivot > NO_INERTIA * scale;
      const inverse = moves ? 1 / (pivot + (armature === undefined ? 0 : armature[dof])) : 0;
      this.inversePivot[dof] = inverse;

      // The parent feels Iᴬ − U·Uᵀ / pivot.
      const p = 23 * dofParent[dof];
      if (p < 0) continue;
      for (let row = 0, k = 0; row < 6; row++) {
        const scaled = u[j + row] * inverse;
        for (let col = row; col < 6; col++, k++) a[p + k] += a[i + k] - scaled * u[j + col];
      }
      a[p + 21] += a[i + 21];
      a[p + 22] += a[i + 22];
    }
  }

  isLocked(dof: number): boolean {
    return this.inversePivot[dof] === 0;
  }

  /** By the recursion for each link's compliance Ω, outwards (Rodriguez, Jain and Kreutz-Delgado, 1992, J. Astronautical Sci. 40). */
  inverseDiagonal(out: Float64Array): void {
    const { dofParent, dofCount } = this.#tree;
    const u = this.#u;
    const s = this.#motion;
    // The world's comes first, and stays zero.
    this.#compliance ??= new Float64Array(36 * (dofCount + 1));
    const omega = this.#compliance;
    const g = this.#carried;
    for (let dof = 0; dof < dofCount; dof++) {
      const j = 6 * dof;
      const own = 36 * dof + 36;
      const up = 36 * dofParent[dof] + 36;
      const inverse = this.inversePivot[dof];
      for (let k = 0; k < 6; k++) g[k] = inverse * dot6(omega, up + 6 * k, u, j);
      const diagonal = inverse * (1 + dot6(u, j, g, 0));
      out[dof] = diagonal;
      for (let row = 0, k = 0; row < 6; row++)
        for (let col = 0; col < 6; col++, k++)
          omega[own + k] =
            omega[up + k] + s[j + row] * (diagonal * s[j + col] - g[col]) - g[row] * s[j + col];
    }
  }

  #startFromRigidInertias(): void {
    const { lastDof, free } = this.#tree;
    const a = this.#articulated;
    const m = this.#spatial;
    for (let k = 0; k < a.length; k++) a[k] = 0;
    for (let node = free ? 0 : 1; node < lastDof.length; node++) {
      const i = 23 * lastDof[node];
      const n = 10 * node;
      a[i] = m[n + 4];
      a[i + 1] = m[n + 7];
      a[i + 2] = m[n + 8];
      a[i + 4] = -m[n + 3];
      a[i + 5] = m[n + 2];
      a[i + 6] = m[n + 5];
      a[i + 7] = m[n + 9];
      a[i + 8] = m[n + 3];
      a[i + 10] = -m[n + 1];
      a[i + 11] = m[n + 6];
      a[i + 12] = -m[n + 2];
      a[i + 13] = m[n + 1];
      a[i + 15] = m[n];
      a[i + 18] = m[n];
      a[i + 20] = m[n];
      a[i + 21] = m[n + 4] + m[n + 5] + m[n + 6];
      a[i + 22] = m[n];
    }
  }

  solve(x: Float64Array, at: number): void {
    const { dofParent, dofCount } = this.#tree;
    const c = this.#carried;
    const u = this.#u;
    const s = this.#motion;
    const inversePivot = this.inversePivot;
    for (let k = 0; k < c.length; k++) c[k] = 0;

    for (let dof = dofCount - 1; dof >= 0; dof--) {
      const j = 6 * dof;
      const p = 6 * dofParent[dof] + 6;
      const rate = (x[at + dof] - dot6(s, j, c, j + 6)) * inversePivot[dof];
      x[at + dof] = rate;
      if (p > 0) for (let k = 0; k < 6; k++) c[p + k] += c[j + 6 + k] + rate * u[j + k];
    }
    for (let dof = 0; dof < dofCount; dof++) {
      const j = 6 * dof;
      const p = 6 * dofParent[dof] + 6;
      const rate = x[at + dof] - dot6(u, j, c, p) * inversePivot[dof];
      x[at + dof] = rate;
      for (let k = 0; k < 6; k++) c[j + 6 + k] = c[p + k] + rate * s[j + k];
    }
  }
}
