/**
 * The account of the world's energy since the last reset. Work and dissipation are each summed from their own forces,
 * so what they do not explain of the change in mechanical energy is the simulation's own error.
 */
import type { BodyRecord } from './body-record.js';
import { kineticEnergy, potentialEnergy, rigidKineticEnergy } from './dynamics/measures.js';
import type { Multibody } from './dynamics/multibody.js';
import { DISSIPATED, LEDGER_SIZE, WORK } from './dynamics/ode-system.js';
import type { StepCache } from './step-cache.js';

/** In joules. */
export interface LedgerEntries {
  work: number;
  dissipated: number;
  /** The mechanical energy that the account starts from; NaN before the first step. */
  opening: number;
  /** The mechanical energy before an edit that is not yet entered; NaN if there is none. */
  beforeEdit: number;
  /** The most kinetic energy seen. */
  peak: number;
  /** The part of `dissipated` that is only known as what Rapier's piles have lost. */
  inRapier: number;
}

/** In joules. Fixed bodies without joints, and kinematic ones without joints, are left out. */
export interface Energy {
  /** Of all the bodies now. */
  readonly kinetic: number;
  /** That of gravity, which is zero at the world's origin, and of the springs in joints and connections. */
  readonly potential: number;
  /** Since the reset: by applied loads, motors, force laws and driven bodies, and by changes made by hand during a run. */
  readonly workDone: number;
  /** Since the reset: by friction, damping, drag and impacts. */
  readonly dissipated: number;
  /** The change in energy since the reset that those two do not explain, which is the simulation's own error. */
  readonly unexplained: number;
}

const blank = (): LedgerEntries => ({
  work: 0,
  dissipated: 0,
  opening: Number.NaN,
  beforeEdit: Number.NaN,
  peak: 0,
  inRapier: 0,
});

export const energyOf = (multibody: Multibody): number =>
  kineticEnergy(multibody) + potentialEnergy(multibody);

/** Of the bodies that forces can move, and of the springs. */
function mechanical({ moving, laws }: StepCache): { kinetic: number; potential: number } {
  let kinetic = 0;
  let potential = 0;
  for (const { multibody } of moving) {
    if (multibody.equations.isMovingBoundary) continue;
    kinetic += kineticEnergy(multibody);
    potential += potentialEnergy(multibody);
  }
  for (const law of laws) potential += law.potential?.() ?? 0;
  return { kinetic, potential };
}

/** The mechanical energy of a pile. Adds half of the power of its loads to `power`, for the trapezoid rule. */
function surveyPile(records: readonly BodyRecord[], power: Float64Array): number {
  let energy = 0;
  for (let i = 0; i < records.length; i++) {
    const { multibody } = records[i];
    const { equations, state, mass } = multibody;
    const { gravity: g } = equations;
    if (multibody.balanced)
      energy += rigidKineticEnergy(multibody) - mass * (g[0] * state[0] + g[1] * state[1] + g[2] * state[2]);
    else energy += energyOf(multibody);
    if (!equations.applied.onNodes && equations.drags.length === 0) continue;
    multibody.updateInertia();
    equations.applyLoads(0);
    for (let k = 0; k < LEDGER_SIZE; k++) power[k] += equations.power[k] / 2;
  }
  return energy;
}

export class EnergyLedger {
  entries = blank();
  readonly #cache: () => StepCache;

  constructor(cache: () => StepCache) {
    this.#cache = cache;
  }

  reset(): void {
    this.entries = blank();
  }

  get started(): boolean {
    return !Number.isNaN(this.entries.opening);
  }

  get editing(): boolean {
    return !Number.isNaN(this.entries.beforeEdit);
  }

  #total(): number {
    const { kinetic, potential } = mechanical(this.#cache());
    return kinetic + potential;
  }

  /** Call before anything but a step changes the energy. Before the first step that is set-up, unless it is `work`. */
  beginEdit(work = false): void {
    if ((work || this.started) && !this.editing) this.entries.beforeEdit = this.#total();
  }

  /** Enters what the edit changed: as work, or as what a plastic impact lost. */
  endEdit(as: 'work' | 'impact' = 'work'): void {
    if (!this.editing) return;
    const { entries } = this;
    const gain = this.#total() - entries.beforeEdit;
    if (as === 'work') entries.work += gain;
    else entries.dissipated -= gain;
    entries.beforeEdit = Number.NaN;
  }

  /** Opens the account, if this is the first step. */
  start(): void {
    const { entries } = this;
    if (!this.started) entries.opening = this.#total() - entries.work + entries.dissipated;
  }

  /** Enters what a step has summed in a multibody's state. */
  collect({ state, equations: { size } }: Multibody): void {
    if (state[size + WORK] === 0 && state[size + DISSIPATED] === 0) return;
    this.entries.work += state[size + WORK];
    this.entries.dissipated += state[size + DISSIPATED];
    state[size + WORK] = state[size + DISSIPATED] = 0;
  }

  read(): Energy {
    const { work, dissipated, opening, beforeEdit } = this.entries;
    const { kinetic, potential } = mechanical(this.#cache());
    const workDone = work + (this.editing ? kinetic + potential - beforeEdit : 0);
    const unexplained = this.started ? kinetic + potential - opening - workDone + dissipated : 0;
    return { kinetic, potential, workDone, dissipated, unexplained };
  }

  /**
   * Accounts for a `step` of Rapier's, whose bodies never bounce. It does not tell its forces, so what a pile loses counts
   * as dissipated, and only what it gains is left unexplained.
   */
  rapierStep(records: readonly BodyRecord[], dt: number, step: () => void): void {
    const power = new Float64Array(LEDGER_SIZE);
    const before = surveyPile(records, power);
    step();
    const gain = surveyPile(records, power) - before - (power[WORK] - power[DISSIPATED]) * dt;
    const { entries } = this;
    entries.work += power[WORK] * dt;
    // Its contacts are springs, which give back some of what they have taken.
    const lost = Math.max(-gain, -entries.inRapier);
    entries.inRapier += lost;
    entries.dissipated += power[DISSIPATED] * dt + lost;
  }
}
