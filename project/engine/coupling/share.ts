/** One multibody's share of a coupled system: its trial state, and its ẏ there. */
import type { CompiledDynamics } from '../dynamics/codegen/compiled-dynamics.js';
import { readRates } from '../dynamics/generalized.js';
import type { LawLoads } from '../dynamics/law-loads.js';
import type { Multibody } from '../dynamics/multibody.js';
import { DISSIPATED, LEDGER_SIZE, WORK } from '../dynamics/ode-system.js';
import { RigidBody } from './rigid-body.js';

const NO_LOAD = new Float64Array(6);

export class Share {
  readonly multibody: Multibody;
  /** Where its positions and its velocities start among the system's. */
  readonly positionsAt: number;
  readonly velocitiesAt: number;
  readonly y: Float64Array;
  readonly out: Float64Array;
  readonly lawLoads: LawLoads;
  readonly #positionCount: number;
  readonly #rigid: RigidBody | undefined;
  /** The laws' load on that. */
  readonly #load: Float64Array;
  /** Its code, and the properties that it was made for. */
  #compiled: CompiledDynamics | undefined;
  #madeFor: unknown;
  /** Which of the two is in use for this span, if either is. */
  #useRigid = false;
  #useCompiled = false;

  /** `y` is for its trial state. */
  constructor(
    multibody: Multibody,
    positionsAt: number,
    velocitiesAt: number,
    y: Float64Array,
    lawLoads: LawLoads,
  ) {
    this.multibody = multibody;
    this.positionsAt = positionsAt;
    this.velocitiesAt = velocitiesAt;
    this.y = y;
    this.out = new Float64Array(y.length + LEDGER_SIZE);
    this.lawLoads = lawLoads;
    this.#rigid = RigidBody.of(multibody);
    this.#load = lawLoads.nodes.length > 0 ? lawLoads.values : NO_LOAD;
    this.#positionCount = multibody.tree.positionCount;
  }

  /** Copies its part of the system's `y` to `own`, which is laid out like its multibody's state. */
  take(y: Float64Array, own: Float64Array): void {
    const count = this.#positionCount;
    const size = this.y.length;
    for (let i = 0, at = this.positionsAt; i < count; i++) own[i] = y[at++];
    for (let i = count, at = this.velocitiesAt; i < size; i++) own[i] = y[at++];
  }

  /** The other way. */
  put(own: Float64Array, y: Float64Array): void {
    const count = this.#positionCount;
    const size = this.y.length;
    for (let i = 0, at = this.positionsAt; i < count; i++) y[at++] = own[i];
    for (let i = count, at = this.velocitiesAt; i < size; i++) y[at++] = own[i];
  }

  /** Puts its ẏ in the system's, whose ledger starts at `out[ledger]`. */
  give(out: Float64Array, ledger: number): void {
    const { out: own } = this;
    this.put(own, out);
    for (let k = 0; k < LEDGER_SIZE; k++) out[ledger + k] += own[this.y.length + k];
  }

  /** For one that is in no linkage: call before each span. Only the general algorithms leave results in its equations. */
  prepare(mayCompile: boolean): void {
    const { multibody, lawLoads } = this;
    this.#useRigid = mayCompile && this.#rigid?.prepare() === true;
    this.#useCompiled = mayCompile && !this.#useRigid;
    if (!this.#useCompiled) return;
    const { nodes } = multibody.equations.inertia;
    if (this.#madeFor !== nodes) this.#compiled = multibody.compile(lawLoads);
    this.#madeFor = nodes;
    this.#compiled?.prepare(multibody.state, multibody.baseAt + 3);
    this.#compiled?.keep();
  }

  /** The same for one that is in a linkage. */
  prepareLinked(mayCompile: boolean): void {
    this.#useRigid = mayCompile && this.#rigid?.prepare() === true;
    // Its bias acceleration, which the linkage's frames read, is the same in every pose.
    const { newtonEuler, gravity } = this.multibody.equations;
    if (this.#useRigid) newtonEuler.begin(gravity);
  }

  /** For one that is in no linkage: puts its ẏ in the system's, as `give` does. `time` and `implicit` are as for `OdeSystem.accelerations`. */
  evaluate(time: number, implicit: number, out: Float64Array, ledger: number): void {
    if (this.#useRigid) {
      this.#rigid?.derivative(this.y, this.#load, out, this.positionsAt, this.velocitiesAt, ledger);
      return;
    }
    const compiled = this.#compiled;
    if (compiled === undefined || !this.#useCompiled) {
      this.accelerate(time, implicit);
      this.writeRates(implicit);
    } else {
      compiled.resume();
      if (implicit > 0) compiled.implicitDerivative(time, this.y, this.out, implicit);
      else compiled.derivative(time, this.y, this.out);
    }
    this.give(out, ledger);
  }

  /** Moves its equations to its trial state, and finds the `acceleration` that it would have alone. */
  accelerate(time: number, implicit: number): void {
    const { equations } = this.multibody;
    if (this.#useRigid) {
      const { kinematics, acceleration, power } = equations;
      const { pose: r } = kinematics;
      const { out } = this;
      kinematics.update(this.y);
      out[13 + DISSIPATED] = 0;
      this.#rigid?.derivative(this.y, this.#load, out, 0, 7, 13);
      for (let k = 0; k < 3; k++) {
        acceleration[k] = out[7 + k];
        acceleration[3 + k] = r[k] * out[10] + r[3 + k] * out[11] + r[6 + k] * out[12];
      }
      power[WORK] = 0;
      power[DISSIPATED] = out[13 + DISSIPATED];
      return;
    }
    equations.gatherLoads(time, this.y);
    this.lawLoads.subtractFrom(equations.kinematics, equations.newtonEuler.biasForce);
    equations.accelerate(this.y, implicit);
  }

  /** Writes `out` from that. */
  writeRates(implicit: number): void {
    const { equations } = this.multibody;
    equations.positionRates(this.y, this.out);
    equations.writeRates(this.y, this.out, implicit);
  }

  /** Brings its equations' kinematics and inertia to its trial state. */
  locate(): void {
    const { kinematics, inertia } = this.multibody.equations;
    kinematics.update(this.y);
    inertia.update(kinematics, 0);
  }

  /** The largest difference between its trial state and its part of the system's `y`. */
  distanceFrom(y: Float64Array): number {
    const { y: own } = this;
    const count = this.#positionCount;
    let most = 0;
    for (let i = 0; i < own.length; i++)
      most = Math.max(
        most,
        Math.abs(own[i] - y[i < count ? this.positionsAt + i : this.velocitiesAt + i - count]),
      );
    return most;
  }

  /** The kinetic energy [J] that its trial state has beyond its part of the system's `y`. */
  energyBeyond(y: Float64Array): number {
    const { tree, equations } = this.multibody;
    if (equations.isMovingBoundary) return 0;
    this.locate();
    const unmoved = new Float64Array(this.y.length);
    this.take(y, unmoved);
    const [after, before] = [this.y, unmoved].map((state) => {
      const rates = new Float64Array(tree.dofCount);
      readRates(tree, state, rates, 0);
      return equations.timesMass(rates).reduce((sum, momentum, dof) => sum + (momentum * rates[dof]) / 2, 0);
    });
    return after - before;
  }
}
