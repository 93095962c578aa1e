/** Looks, every few steps, for energy that contacts or connections have made or lost with no cause. */

import { norm } from '../math/vector.js';
import type { BodyRecord } from './body-record.js';
import type { Multibody } from './dynamics/multibody.js';
import { type EnergyLedger, energyOf } from './energy-ledger.js';
import type { Notice } from './notice.js';
import { checkAlignment } from './reconcile.js';
import type { StepCache } from './step-cache.js';

/** Measuring the energy at every step would cost more than a twentieth of a small one. */
export const WATCH_STEPS = 10;
/** Of the energy in play. */
const MAX_SHARE = 0.01;
/** Less energy than moves the bodies this far [m] against their weight and loads is the settling of things at rest. */
const MIN_LIFT = 1e-3;

export class Watchdog {
  /** What has happened since it last looked. */
  sawContact = false;
  sawPile = false;
  /** The island that has been lifted out of the deepest overlap, and how deep that was [m]. */
  lifted: { readonly multibodies: readonly Multibody[]; readonly depth: number } | undefined;
  /** Each body's energy when it last looked [J]. */
  #energies = new WeakMap<BodyRecord, number>();
  #barked = false;

  reset(): void {
    this.#energies = new WeakMap();
    this.sawContact = this.sawPile = false;
    this.lifted = undefined;
  }

  look(cache: StepCache, ledger: EnergyLedger, notices: Notice[]): void {
    if (!this.sawContact && !this.sawPile && cache.linkages.length === 0) return;
    for (const linkage of cache.linkages) checkAlignment(linkage, notices);
    const notice = this.#barked ? undefined : this.#audit(cache, ledger);
    if (notice !== undefined) notices.push(notice);
    this.#barked ||= notice !== undefined;
    this.sawContact = this.sawPile = false;
    this.lifted = undefined;
  }

  #audit(cache: StepCache, ledger: EnergyLedger): Notice | undefined {
    const { kinetic, workDone, dissipated, unexplained: amount } = ledger.read();
    const { entries } = ledger;
    entries.peak = Math.max(entries.peak, kinetic);
    const inPlay = Math.max(entries.peak, Math.abs(workDone), dissipated);
    // Well before the limit, there is no need to know whose energy is changing.
    if (!(Math.abs(amount) > 0.2 * MAX_SHARE * inPlay)) return undefined;
    let weight = 0;
    let suspect: BodyRecord | undefined;
    let largest = -1;
    for (const record of cache.moving) {
      const { multibody } = record;
      if (multibody.equations.isMovingBoundary) continue;
      const energy = energyOf(multibody);
      const involved = record.constrained || multibody.block !== undefined;
      const change = Math.abs(energy - (this.#energies.get(record) ?? 0)) * (involved ? 1 : 1e-6);
      this.#energies.set(record, energy);
      const { gravity, lastApplied } = multibody.equations;
      let load = 0;
      for (let i = 0; i < lastApplied.values.length; i++)
        load = Math.max(load, Math.abs(lastApplied.values[i]));
      weight += multibody.mass * norm(gravity) + load;
      if (change > largest) suspect = record;
      largest = Math.max(largest, change);
    }
    if (suspect === undefined || Math.abs(amount) < Math.max(MAX_SHARE * inPlay, MIN_LIFT * weight, 1e-12))
      return undefined;
    const overlap =
      amount > 0 && this.lifted !== undefined && this.lifted.depth > MIN_LIFT
        ? this.lifted.multibodies.find((each) => !each.equations.isMovingBoundary)
        : undefined;
    return {
      kind: 'energy',
      multibody: overlap ?? suspect.multibody,
      amount,
      share: Math.abs(amount) / inPlay,
      suspect: overlap ? 'overlap' : this.sawPile ? 'pile' : this.sawContact ? 'contact' : 'integration',
    };
  }
}
