/** What happens at the instant when a step begins, before any time passes. It can be undone if the step fails. */

import type { BodyRecord } from './body-record.js';
import { JointDrive } from './connections/joint-drive.js';
import { setBasePose, setBaseVelocity } from './coupling/base-drive.js';
import type { Linkage } from './coupling/linkage.js';
import { addMultipliers, type Multipliers } from './coupling/multipliers.js';
import type { EnergyLedger, LedgerEntries } from './energy-ledger.js';
import type { Trajectory } from './kinematic-path.js';
import { BaseStep } from './moving-base.js';
import type { Notice } from './notice.js';
import { closeTears, settleRates, survey } from './reconcile.js';
import type { ResettableMap } from './resettable-map.js';
import type { StepCache } from './step-cache.js';

/** What it needs of the world. */
interface Setting {
  readonly cache: StepCache;
  readonly ledger: EnergyLedger;
  readonly trajectories: ResettableMap<BodyRecord, Trajectory>;
  readonly notices: Notice[];
  readonly stepNum: number;
  readonly dt: number;
}

/** Starts each driven base and joint in its motion at time 0. That is its initial state, so it jolts nothing. */
export function placeDrives({ baseDrives, equalities }: StepCache): void {
  for (const drive of baseDrives) {
    const { multibody } = drive;
    const { pose, rate } = drive.setTime(0);
    drive.rest();
    setBasePose(multibody.state, pose);
    setBaseVelocity(multibody.tree.positionCount, multibody.state, rate);
    multibody.changed();
  }
  for (const drive of equalities) {
    if (!(drive instanceof JointDrive)) continue;
    const [{ multibody, slot }] = drive.joints;
    drive.setTime(0);
    multibody.state[slot.firstPosition] = drive.position;
    multibody.state[multibody.tree.positionCount + slot.firstDof] = drive.rate;
    multibody.followLeaders(multibody.state);
    multibody.changed();
  }
}

const hasDrive = ({ loops, multibodies }: Linkage, { baseDrives }: StepCache): boolean =>
  loops.blocks.some(({ equality }) => equality instanceof JointDrive) ||
  baseDrives.some(({ multibody }) => multibodies.includes(multibody));

/** A plain array is far quicker to make than a typed one. */
function copyOf(state: Float64Array): number[] {
  const copy = new Array<number>(state.length);
  for (let i = 0; i < state.length; i++) copy[i] = state[i];
  return copy;
}

export class StepStart {
  readonly #world: Setting;
  readonly #entries: LedgerEntries;
  readonly #states: readonly (readonly [BodyRecord, readonly number[]])[];
  readonly #bases = new Map<BodyRecord, BaseStep>();

  /** Most steps just go on from the last. */
  static isNeeded({ cache, ledger }: Setting, undisturbed: boolean): boolean {
    return !undisturbed || !cache.used || cache.hasDrives || ledger.editing;
  }

  constructor(world: Setting) {
    this.#world = world;
    this.#entries = { ...world.ledger.entries };
    this.#states = world.cache.moving
      .filter(({ multibody }) => multibody.block !== undefined || multibody.equations.solver.driven > 0)
      .map((record) => [record, copyOf(record.multibody.state)]);
  }

  /** With `undisturbed`, nothing has been moved by hand. Returns the impulses that connections carried, if any. */
  prepare(undisturbed: boolean): Multipliers | undefined {
    const { cache, ledger, trajectories, notices, stepNum, dt } = this.#world;
    const edit = (): void => ledger.beginEdit();
    const disturbed = !undisturbed || !cache.used;
    const linkages = cache.linkages.filter(({ driven }) => driven || disturbed);
    cache.used = true;

    // Positions first.
    if (stepNum === 0) placeDrives(cache);
    for (const [record] of this.#states) {
      const { multibody } = record;
      const trajectory = trajectories.get(record);
      if (trajectory === undefined) continue;
      const drive = cache.baseDrives.find((each) => each.multibody === multibody);
      this.#bases.set(record, new BaseStep(multibody, record, trajectory, drive, stepNum, dt, edit));
    }
    for (const linkage of linkages) {
      const posed = linkage.multibodies.some(
        (each) => !cache.owner(each).stepped && !each.equations.isMovingBoundary,
      );
      if (linkage.open && !posed) survey(linkage, stepNum * dt);
      else closeTears(linkage, stepNum * dt, edit, notices);
    }
    // What a drive starts with is the initial state, of all that it carries along too.
    if (!ledger.started)
      for (const linkage of linkages)
        if (hasDrive(linkage, cache)) settleRates(linkage, false, edit, notices);
    ledger.start();

    // Then rates, whose jumps are the work of whatever drives them, or else are lost in an impact.
    for (const base of this.#bases.values()) base.start(edit);
    ledger.endEdit();
    let impulses: Multipliers | undefined;
    for (const linkage of linkages) {
      const byHand = linkage.multibodies.some(
        (each) => cache.owner(each).baseRatesSet || cache.owner(each).jointRatesSet,
      );
      const carried = settleRates(linkage, byHand, edit, notices);
      const pushed =
        hasDrive(linkage, cache) ||
        linkage.multibodies.some((each) => this.#bases.get(cache.owner(each))?.moves);
      ledger.endEdit(pushed ? 'work' : 'impact');
      // A base's jolt is already among the forces of the instant, as its acceleration.
      if (carried !== undefined && !pushed) impulses = addMultipliers(impulses ?? new Map(), carried);
    }
    return impulses;
  }

  undo(): void {
    for (const [{ multibody }, state] of this.#states) multibody.load(Float64Array.from(state));
    this.#world.ledger.entries = this.#entries;
    this.#world.cache.used = false;
  }

  /** Call once the step has been taken. */
  finish(): void {
    for (const [record, base] of this.#bases) record.baseMotion = base.finish();
  }
}
