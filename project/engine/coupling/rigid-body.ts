/**
 * One free rigid body in closed form, for systems of hundreds, where handing each to compiled code or to the general
 * algorithms would cost far more than its arithmetic.
 * Its y is the origin, the quaternion, ω in its own axes, and the origin's velocity in the world's.
 *
 *     m·v̇ = m·g + f − b·v        I·ω̇ = Rᵀ·τ − ω × I·ω − c·ω
 */
import type { Multibody } from '../dynamics/multibody.js';
import { DISSIPATED } from '../dynamics/ode-system.js';
import { OMEGA, ORIGIN, ORIGIN_VELOCITY } from './site.js';

/** A determinant below this share of the trace's cube may be that of a body with no inertia about some axis. */
const SINGULAR = 1e-9;

/** Writes the motion of a free base, as a Site lays it out. Its quaternion need not have unit length. */
export function writeMotion(state: Float64Array, out: number[]): void {
  // biome-ignore format: one vector a line
  const w = state[3], x = state[4], y = state[5], z = state[6],
    p = state[7], q = state[8], r = state[9];
  const s = 2 / (w * w + x * x + y * y + z * z);
  out[0] = 1 - s * (y * y + z * z);
  out[1] = s * (x * y - w * z);
  out[2] = s * (x * z + w * y);
  out[3] = s * (x * y + w * z);
  out[4] = 1 - s * (x * x + z * z);
  out[5] = s * (y * z - w * x);
  out[6] = s * (x * z - w * y);
  out[7] = s * (y * z + w * x);
  out[8] = 1 - s * (x * x + y * y);
  for (let k = 0; k < 3; k++) {
    out[ORIGIN + k] = state[k];
    out[OMEGA + k] = out[3 * k] * p + out[3 * k + 1] * q + out[3 * k + 2] * r;
    out[ORIGIN_VELOCITY + k] = state[10 + k];
  }
}

// Where each part starts in a body's numbers. A symmetric tensor is xx, yy, zz, xy, xz, yz.
const INERTIA = 0;
const INVERSE = 6;
const INVERSE_MASS = 12;
/** The air's resistances b and c. */
const LINEAR = 13;
const ANGULAR = 14;
const GRAVITY = 15;

const made = new WeakMap<Multibody, RigidBody>();

export class RigidBody {
  readonly #multibody: Multibody;
  readonly #numbers: number[] = Array.from({ length: GRAVITY + 3 }, () => Number.NaN);
  /** The properties that those are for, whether they are a balanced body's, and whether the air acts at its centre. */
  #nodes: unknown;
  #balanced = false;
  #centered = false;

  /** Undefined unless it is one free piece. Each has only one. */
  static of(multibody: Multibody): RigidBody | undefined {
    if (!multibody.tree.free || multibody.tree.nodeCount > 1) return undefined;
    const body = made.get(multibody) ?? new RigidBody(multibody);
    made.set(multibody, body);
    return body;
  }

  private constructor(multibody: Multibody) {
    this.#multibody = multibody;
  }

  /** Whether its mass matrix is now that of the closed form: its origin is its centre of mass, and forces move it every way. */
  get regular(): boolean {
    const { inertia, solver } = this.#multibody.equations;
    if (inertia.nodes !== this.#nodes) this.#takeProperties();
    return this.#balanced && solver.driven === 0;
  }

  #takeProperties(): void {
    const { simple, balanced, equations } = this.#multibody;
    const { drags } = equations;
    const [{ mass, inertia: t }] = equations.inertia.nodes;
    const [a, b, c, d, e, f] = [t[0], t[4], t[8], t[1], t[2], t[5]];
    const cofactors = [
      b * c - f * f,
      a * c - e * e,
      a * b - d * d,
      e * f - c * d,
      d * f - b * e,
      d * e - a * f,
    ];
    const determinant = a * cofactors[0] + d * cofactors[3] + e * cofactors[4];
    this.#nodes = equations.inertia.nodes;
    this.#balanced = simple && balanced && determinant > SINGULAR * (a + b + c) ** 3;
    // ω × I·ω is the same without any multiple of the identity, so a ball's is exactly zero.
    const numbers = [
      0,
      b - a,
      c - a,
      d,
      e,
      f,
      ...cofactors.map((value) => value / determinant),
      1 / mass,
      drags.reduce((sum, { linear }) => sum + linear, 0),
      drags.reduce((sum, { angular }) => sum + angular, 0),
    ];
    this.#centered = drags.every(({ center, linear }) => linear === 0 || center.every((x) => x === 0));
    for (const [i, value] of numbers.entries()) this.#numbers[i] = value;
  }

  /** Call before each span. Returns whether it covers that, which it does if only gravity, the air and force laws act. */
  prepare(): boolean {
    const { applied, held, gravity } = this.#multibody.equations;
    for (let k = 0; k < 3; k++) this.#numbers[GRAVITY + k] = gravity[k];
    const loaded = applied.onNodes || applied.central || applied.onJoints || held.onNodes || held.onJoints;
    return this.regular && !loaded && this.#centered;
  }

  /** As `MassSolver.solve`, if it is `regular`. It needs no factors. */
  solve(x: Float64Array, at: number): void {
    const n = this.#numbers;
    // biome-ignore format: one vector a line
    const tx = x[at], ty = x[at + 1], tz = x[at + 2];
    x[at] = n[INVERSE] * tx + n[INVERSE + 3] * ty + n[INVERSE + 4] * tz;
    x[at + 1] = n[INVERSE + 3] * tx + n[INVERSE + 1] * ty + n[INVERSE + 5] * tz;
    x[at + 2] = n[INVERSE + 4] * tx + n[INVERSE + 5] * ty + n[INVERSE + 2] * tz;
    x[at + 3] *= n[INVERSE_MASS];
    x[at + 4] *= n[INVERSE_MASS];
    x[at + 5] *= n[INVERSE_MASS];
  }

  /**
   * Writes ẏ, with the positions' rates from `out[at]` on and the velocities' from `out[v]` on. `load` is τ and then f.
   * Adds the rates of the ledger from `out[ledger]` on.
   */
  derivative(
    state: Float64Array,
    load: Float64Array,
    out: Float64Array,
    at: number,
    v: number,
    ledger: number,
  ): void {
    const n = this.#numbers;
    // biome-ignore format: one vector a line
    const w = state[3], x = state[4], y = state[5], z = state[6],
      p = state[7], q = state[8], r = state[9];
    for (let k = 0; k < 3; k++) {
      out[at + k] = state[10 + k];
      out[v + 3 + k] = n[GRAVITY + k] + n[INVERSE_MASS] * (load[3 + k] - n[LINEAR] * state[10 + k]);
    }
    const square = state[10] * state[10] + state[11] * state[11] + state[12] * state[12];
    out[ledger + DISSIPATED] += n[LINEAR] * square + n[ANGULAR] * (p * p + q * q + r * r);
    out[at + 3] = -0.5 * (x * p + y * q + z * r);
    out[at + 4] = 0.5 * (w * p + y * r - z * q);
    out[at + 5] = 0.5 * (w * q + z * p - x * r);
    out[at + 6] = 0.5 * (w * r + x * q - y * p);

    // Rᵀ·τ = τ + w·u + u × (x, y, z), with u = 2·τ × (x, y, z) / |q|².
    const s = 2 / (w * w + x * x + y * y + z * z);
    const ux = s * (load[1] * z - load[2] * y);
    const uy = s * (load[2] * x - load[0] * z);
    const uz = s * (load[0] * y - load[1] * x);
    const hx = n[INERTIA] * p + n[INERTIA + 3] * q + n[INERTIA + 4] * r;
    const hy = n[INERTIA + 3] * p + n[INERTIA + 1] * q + n[INERTIA + 5] * r;
    const hz = n[INERTIA + 4] * p + n[INERTIA + 5] * q + n[INERTIA + 2] * r;
    const tx = load[0] + w * ux + uy * z - uz * y - (q * hz - r * hy) - n[ANGULAR] * p;
    const ty = load[1] + w * uy + uz * x - ux * z - (r * hx - p * hz) - n[ANGULAR] * q;
    const tz = load[2] + w * uz + ux * y - uy * x - (p * hy - q * hx) - n[ANGULAR] * r;
    out[v] = n[INVERSE] * tx + n[INVERSE + 3] * ty + n[INVERSE + 4] * tz;
    out[v + 1] = n[INVERSE + 3] * tx + n[INVERSE + 1] * ty + n[INVERSE + 5] * tz;
    out[v + 2] = n[INVERSE + 4] * tx + n[INVERSE + 5] * ty + n[INVERSE + 2] * tz;
  }
}
