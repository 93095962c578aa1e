/** Advances a system through a span of time, in as many steps as the tolerance needs. */
import { DormandPrince } from '../../math/dormand-prince.js';
import { DormandPrince6 } from '../../math/dormand-prince-6.js';
import { DormandPrince8 } from '../../math/dormand-prince-8.js';
import { type Method, StepControl } from '../../math/step-control.js';
import { ImplicitExtrapolation } from './implicit-extrapolation.js';
import { LEDGER_SIZE, type OdeSystem } from './ode-system.js';

/** The motion needs steps shorter than this on average [s]: it has blown up. */
export const MIN_MEAN_STEP = 2e-6;
/** No speed in a classical simulation is above the speed of light [m/s, and rad/s likewise]. */
const MAX_SPEED = 3e8;
/** Damping counts as stiff when it acts this many times within a span. */
const STIFF = 4;

/** At this tolerance and below, the methods of orders 6 and 8 are worth their cost. */
const TIGHT = 1e-9;

/** How many numbers the integrator keeps after `y` in a state: its next step length at order 5 [s], and its method. */
export const INTEGRATOR_MEMORY = 2;
const EXPLICIT = 0;
export const IMPLICIT = 1;
const HIGH_ORDER = 2;
const MIDDLE_ORDER = 3;
/** About how many times as long as those of order 5 each method's steps are. */
const LONGER = [1, 1, 5, 2.5];

export class Integrator {
  readonly #system: OdeSystem;
  readonly #control = new StepControl();
  readonly #wrap: ((method: Method) => Method) | undefined;
  #explicit: Method | undefined;
  #middleOrder: Method | undefined;
  #highOrder: Method | undefined;
  #implicit: { extrapolation: ImplicitExtrapolation; method: Method } | undefined;

  /** `wrap` lets a system add to what each method does. Such a system is kept to short steps, and so to order 5. */
  constructor(system: OdeSystem, wrap?: (method: Method) => Method) {
    this.#system = system;
    this.#wrap = wrap;
  }

  /** Advances `state` by `span` [s]. Returns false, leaving `state` unusable, if the motion blows up. See `StepControl` for `stretch`. */
  advance(state: Float64Array, span: number, stretch = 1): boolean {
    const { size, positionCount, dofCount, quaternions } = this.#system;
    const memory = size + LEDGER_SIZE;
    const control = this.#control;
    const method = this.#choose(state, memory, span);
    const longer = LONGER[state[memory + 1]];
    control.proposed = state[memory] > 0 ? longer * state[memory] : span;
    control.stretch = stretch;
    method.restart(-span / 2, state);
    if (!control.advance(method, state, -span / 2, span, Math.min(1e6, 200 + span / MIN_MEAN_STEP)))
      return false;
    state[memory] = control.proposed / longer;
    for (let i = 0; i < quaternions.length; i++) {
      const at = quaternions[i];
      const length = Math.sqrt(state[at] ** 2 + state[at + 1] ** 2 + state[at + 2] ** 2 + state[at + 3] ** 2);
      for (let k = 0; k < 4; k++) state[at + k] /= length;
    }
    for (let i = 0; i < dofCount; i++) if (!(Math.abs(state[positionCount + i]) < MAX_SPEED)) return false;
    return true;
  }

  #choose(state: Float64Array, memory: number, span: number): Method {
    const system = this.#system;
    const wasStiff = state[memory + 1] === IMPLICIT;
    // Stiffness shows as short explicit steps, so it is measured only then.
    if (system.damped && (wasStiff || state[memory] < span / 2)) {
      if (this.#implicit === undefined) {
        const extrapolation = new ImplicitExtrapolation(system);
        this.#implicit = { extrapolation, method: this.#wrap?.(extrapolation) ?? extrapolation };
      }
      const stiff = this.#implicit.extrapolation.measureDecay(state) * span > (wasStiff ? STIFF / 8 : STIFF);
      if (stiff) {
        state[memory + 1] = IMPLICIT;
        return this.#implicit.method;
      }
    }
    // The cheapest method that covers the span in one step. A lower order is tried again only with room to spare.
    if (system.tolerance <= TIGHT && this.#wrap === undefined && state[memory] > 0) {
      const last = state[memory + 1];
      const reach = state[memory] / span;
      if (reach * LONGER[MIDDLE_ORDER] < (last === HIGH_ORDER ? 1.5 : 0.99)) {
        state[memory + 1] = HIGH_ORDER;
        this.#highOrder ??= new DormandPrince8(system);
        return this.#highOrder;
      }
      if (reach < (last === EXPLICIT ? 0.99 : 1.5)) {
        state[memory + 1] = MIDDLE_ORDER;
        this.#middleOrder ??= new DormandPrince6(system);
        return this.#middleOrder;
      }
    }
    state[memory + 1] = EXPLICIT;
    if (this.#explicit === undefined) {
      const method = new DormandPrince(system);
      this.#explicit = this.#wrap?.(method) ?? method;
    }
    return this.#explicit;
  }
}
