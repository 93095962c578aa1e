/**
 * The matrix of a Newton step when each row is on one joint, or between one link and what is fixed. A row then only adds to
 * that joint's or link's inertia, so the articulated-body algorithm solves it in linear time, however long the chain
 * (Featherstone, 2008, Rigid Body Dynamics Algorithms, section 7.3). Sliding friction makes those inertias unsymmetric.
 */
import { dot6, timesMotion, writeSpatialMatrix } from '../../dynamics/inertia.js';
import type { Multibody } from '../../dynamics/multibody.js';
import type { Rows } from '../rows.js';
import type { StepMatrix } from './newton-matrix.js';
import type { SparseRows } from './sparse-rows.js';

/** What a degree of freedom and a contact cost here, in the units of a contact's columns squared in the whole matrix. */
const DOF_COST = 40;
const CONTACT_COST = 60;

const isPlainTree = ({ block, tree }: Multibody): boolean =>
  block === undefined && tree.couplings.length === 0;

const own = new Float64Array(6);

export class TreeMatrix implements StepMatrix {
  inverseDiagonal = new Float64Array(0);
  inverseFree = new Float64Array(0);
  #n = 0;
  // For each degree of freedom: the one that carries it, and the spatial velocity S of a unit rate.
  #parents = new Int32Array(0);
  #motion = new Float64Array(0);
  /** Its link's inertia as a 6 × 6 matrix, and the articulated inertia A that grows from that. */
  #rigid = new Float64Array(0);
  #articulated = new Float64Array(0);
  /** A·S and Sᵀ·A. */
  #u = new Float64Array(0);
  #v = new Float64Array(0);
  /** What damping adds to its inertia, and what that and the rows add, which gives way to 1 / its pivot. */
  #damping = new Float64Array(0);
  #inversePivots = new Float64Array(0);
  /** Its impulse and then its change of rate; the spatial ones likewise, of which the world's come first. */
  #x = new Float64Array(0);
  #carried = new Float64Array(0);
  #composite = new Float64Array(0);
  /** For each bundle: the last degree of freedom that moves it, or −1 − that of its joint; and its three spatial forces. */
  #sites = new Int32Array(0);
  #wrenches = new Float64Array(0);

  /** Whether it can stand for the matrix of these rows, and is the quicker. */
  static fits({ multibodies, rates }: Rows, { count, ends, slots }: SparseRows): boolean {
    let saved = -DOF_COST * rates.length;
    let contacts = 0;
    for (let bundle = 0, from = 0; bundle < count; from = ends[bundle++]) {
      const row = slots[3 * bundle] ?? slots[3 * bundle + 1];
      if (row === undefined || (row.node < 0 && row.only < 0)) return false;
      if (row.node < 0) continue;
      saved += (ends[bundle] - from) ** 2 - CONTACT_COST;
      contacts++;
    }
    return (contacts === 0 || saved > 0) && multibodies.every(isPlainTree);
  }

  #reserve(n: number, count: number): void {
    this.#n = n;
    if (this.#sites.length < count) {
      this.#sites = new Int32Array(2 * count);
      this.#wrenches = new Float64Array(36 * count);
    }
    if (this.#parents.length >= n) return;
    const each = (size: number): Float64Array<ArrayBuffer> => new Float64Array(size * (this.#n + 1));
    this.#parents = new Int32Array(n);
    [this.inverseDiagonal, this.inverseFree, this.#damping, this.#inversePivots] = [
      each(1),
      each(1),
      each(1),
      each(1),
    ];
    [this.#motion, this.#u, this.#v, this.#carried] = [each(6), each(6), each(6), each(6)];
    [this.#x, this.#composite, this.#rigid, this.#articulated] = [each(1), each(10), each(36), each(36)];
  }

  begin(rows: Rows, jacobian: SparseRows): void {
    this.#reserve(rows.rates.length, jacobian.count);
    this.#rigid.fill(0, 0, 36 * this.#n);
    for (let m = 0; m < rows.multibodies.length; m++) this.#addTree(rows, rows.multibodies[m]);
    const { count, slots, ends, places } = jacobian;
    const w = this.#wrenches;
    for (let slot = 0; slot < 3 * count; slot++) {
      const row = slots[slot];
      const bundle = (slot / 3) | 0;
      if (row?.first === undefined) for (let k = 0; k < 6; k++) w[6 * slot + k] = 0;
      else if (row.node < 0) this.#sites[bundle] = -1 - places[ends[bundle] - 1];
      else {
        const { point, force, couple } = row;
        const { base } = row.first.kinematics;
        this.#sites[bundle] = row.first.offset + row.first.tree.lastDof[row.node];
        for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
          w[6 * slot + k] = couple[k] + (point[i] - base[i]) * force[j] - (point[j] - base[j]) * force[i];
          w[6 * slot + 3 + k] = force[k];
        }
      }
    }
  }

  #addTree(rows: Rows, multibody: Multibody): void {
    const { tree, offset, equations, kinematics } = multibody;
    const { solver, damping, inertia } = equations;
    const composite = this.#composite;
    const dampingTime = rows.dampingTime(multibody);
    this.#motion.set(kinematics.motion, 6 * offset);
    composite.set(inertia.spatial);
    for (let node = tree.nodeCount - 1; node >= (tree.free ? 0 : 1); node--) {
      writeSpatialMatrix(inertia.spatial, 10 * node, this.#rigid, 36 * (offset + tree.lastDof[node]));
      for (let dof = tree.firstDof[node], at = offset + dof; dof <= tree.lastDof[node]; dof++, at++) {
        this.#parents[at] = tree.dofParent[dof] < 0 ? -1 : offset + tree.dofParent[dof];
        this.#damping[at] =
          dampingTime * damping[dof] + (solver.standIn === undefined ? 0 : solver.standIn[dof]);
        this.inverseFree[at] = solver.inversePivot[dof];
        timesMotion(composite, 10 * node, kinematics.motion, 6 * dof, own, 0);
        const diagonal = dot6(kinematics.motion, 6 * dof, own, 0) + this.#damping[at];
        this.inverseDiagonal[at] = solver.inversePivot[dof] === 0 ? 0 : 1 / diagonal;
      }
      if (node > 0)
        for (let k = 0; k < 10; k++) composite[10 * tree.parent[node] + k] += composite[10 * node + k];
    }
  }

  factor(jacobian: SparseRows, slopes: Float64Array, symmetric: boolean): boolean {
    const a = this.#articulated;
    const s = this.#motion;
    const u = this.#u;
    const v = this.#v;
    const pivots = this.#inversePivots;
    for (let i = 0; i < 36 * this.#n; i++) a[i] = this.#rigid[i];
    for (let i = 0; i < this.#n; i++) pivots[i] = this.#damping[i];
    this.#addRows(jacobian, slopes);
    for (let dof = this.#n - 1; dof >= 0; dof--) {
      const at = 36 * dof;
      const j = 6 * dof;
      const s0 = s[j];
      const s1 = s[j + 1];
      const s2 = s[j + 2];
      const s3 = s[j + 3];
      const s4 = s[j + 4];
      const s5 = s[j + 5];
      for (let k = 0, row = at, column = at; k < 6; k++, row += 6, column++) {
        u[j + k] =
          a[row] * s0 +
          a[row + 1] * s1 +
          a[row + 2] * s2 +
          a[row + 3] * s3 +
          a[row + 4] * s4 +
          a[row + 5] * s5;
        v[j + k] =
          a[column] * s0 +
          a[column + 6] * s1 +
          a[column + 12] * s2 +
          a[column + 18] * s3 +
          a[column + 24] * s4 +
          a[column + 30] * s5;
      }
      const pivot = pivots[dof] + dot6(s, j, u, j);
      const locked = this.inverseFree[dof] === 0;
      if (!locked && !((symmetric ? pivot : Math.abs(pivot)) > 0)) return false;
      pivots[dof] = locked ? 0 : 1 / pivot;
      // What carries it feels A − A·S·Sᵀ·A / pivot.
      for (let row = 0, from = at, to = 36 * this.#parents[dof]; row < 6 && to >= 0; row++) {
        const scaled = u[j + row] * pivots[dof];
        for (let column = 0; column < 6; column++) a[to++] += a[from++] - scaled * v[j + column];
      }
    }
    return true;
  }

  /** Adds each bundle's Jᵀ·D·J to its joint or link. */
  #addRows({ count, ends, entries }: SparseRows, slopes: Float64Array): void {
    const a = this.#articulated;
    const w = this.#wrenches;
    for (let bundle = 0, d = 0, i = 0; bundle < count; bundle++, d += 6, i += 18) {
      const site = this.#sites[bundle];
      if (site < 0) this.#inversePivots[-1 - site] += slopes[d] * entries[3 * ends[bundle] - 3] ** 2;
      else if (slopes[d] !== 0 || slopes[d + 1] !== 0 || slopes[d + 3] !== 0)
        for (let row = 0, to = 36 * site; row < 6; row++) {
          const y = w[i + 6 + row];
          const z = w[i + 12 + row];
          const p = slopes[d] * w[i + row] + slopes[d + 4] * y + slopes[d + 5] * z;
          const q = slopes[d + 1] * y + slopes[d + 2] * z;
          const r = slopes[d + 2] * y + slopes[d + 3] * z;
          for (let k = i; k < i + 6; k++) a[to++] += p * w[k] + q * w[k + 6] + r * w[k + 12];
        }
    }
  }

  respond(
    { count, ends, entries }: SparseRows,
    to: Float64Array,
    from: Float64Array,
    out: Float64Array,
  ): void {
    const w = this.#wrenches;
    const c = this.#carried;
    const x = this.#x;
    for (let i = 0; i < this.#n; i++) x[i] = 0;
    for (let i = 0; i < 6 * this.#n + 6; i++) c[i] = 0;
    for (let bundle = 0, r = 0; bundle < count; bundle++, r += 3) {
      const site = this.#sites[bundle];
      const p = to[r] - from[r];
      const q = to[r + 1] - from[r + 1];
      const s = to[r + 2] - from[r + 2];
      if (site < 0) x[-1 - site] += p * entries[3 * ends[bundle] - 3];
      else
        for (let k = 6 * r, at = 6 * site + 6; k < 6 * r + 6; k++)
          c[at++] += p * w[k] + q * w[k + 6] + s * w[k + 12];
    }
    this.#solve();
    for (let bundle = 0, r = 0; bundle < count; bundle++) {
      const site = this.#sites[bundle];
      for (let k = 0; k < 3; k++, r++)
        if (site >= 0) out[r] = dot6(w, 6 * r, c, 6 * site + 6);
        else out[r] = k === 0 ? x[-1 - site] * entries[3 * ends[bundle] - 3] : 0;
    }
  }

  #solve(): void {
    const c = this.#carried;
    const x = this.#x;
    const s = this.#motion;
    const u = this.#u;
    const inversePivots = this.#inversePivots;
    for (let dof = this.#n - 1; dof >= 0; dof--) {
      const j = 6 * dof;
      const up = 6 * this.#parents[dof] + 6;
      const rate = (x[dof] + dot6(s, j, c, j + 6)) * inversePivots[dof];
      x[dof] = rate;
      if (up > 0) for (let k = 0; k < 6; k++) c[up + k] += c[j + 6 + k] - rate * u[j + k];
    }
    for (let dof = 0; dof < this.#n; dof++) {
      const j = 6 * dof;
      const up = 6 * this.#parents[dof] + 6;
      const rate = x[dof] - dot6(this.#v, j, c, up) * inversePivots[dof];
      x[dof] = rate;
      for (let k = 0; k < 6; k++) c[j + 6 + k] = c[up + k] + rate * s[j + k];
    }
  }
}
