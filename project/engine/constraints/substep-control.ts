/** The tries at one substep: how long each is, and whether it stands. */
import type { Constraint, ConstraintSource } from './constraint.js';
import { onJointsOnly, type Substep } from './forces.js';
import { isMotor } from './joint-rows.js';
import { overshoot, timeToImpact } from './time-of-impact.js';

/** Impacts are timed exactly for this many substeps of a step. After that they are only kept from tunnelling. */
const PRECISE_SUBSTEPS = 12;
const MAX_SUBSTEPS = 500;
const MAX_ATTEMPTS = 8;
/**
 * A correction to the rates above this [m/s or rad/s] is too large to add linearly, so the substep is done again. In half a
 * step or less it moves things no more than half as far, and may be twice that.
 */
const LARGE_CORRECTION = 0.05;
/** The same where only limits and joint friction act, and where motors do too. Those forces are not predicted. */
const JOINT_CORRECTION = 0.02;
const MOTOR_CORRECTION = 1e-5;
/**
 * If a repeat's correction is still above this, or in contact moves things by more than `LARGE_SHIFT` [m or rad], the
 * forces are changing too fast to hold. Such a shift can bury another corner, and lifting that out creates energy.
 */
const HUGE_CORRECTION = 1;
const LARGE_SHIFT = 2.5e-4;

/** A stick or a slip is placed to within this time [s]. */
const SWITCH_TIME = 2e-4;

/** What to do with a corrected try: keep it, repeat it holding the forces that it found, or try half of it:
 * holding the same forces, to `locate` a stick or a slip, or holding none. */
export type Verdict = 'keep' | 'repeat' | 'locate' | 'halve';

const isLoaded = (constraint: Constraint): boolean => constraint.load !== 0;
const isSwitching = (constraint: Constraint): boolean => constraint.switching;

export class SubstepControl {
  /** The length of the present try [s]. */
  span = 0.5;
  #smooth = 0.5;
  #made = 0;
  #repeats = 0;
  #precise = true;
  #mayShorten = true;
  readonly #sources: readonly ConstraintSource[];
  readonly #dt: number;
  readonly #paces: number[] = [0.5];

  constructor(sources: readonly ConstraintSource[], dt: number) {
    this.#dt = dt;
    this.#sources = sources;
  }

  /** Starts a step's `count`th substep, from the constraints `start`. Of the time `left`, forces can be held for `smooth` [s]. */
  begin(start: readonly Constraint[], count: number, left: number, smooth: number): void {
    this.#smooth = smooth;
    this.#made = this.#repeats = 0;
    this.#precise = count < PRECISE_SUBSTEPS + left / smooth;
    this.#mayShorten = count < MAX_SUBSTEPS;
    for (let i = 0; i < this.#sources.length; i++) this.#paces[i] = this.#sources[i].pace;
    this.span = this.#mayShorten ? timeToImpact(start, smooth, this.#precise) : smooth;
  }

  /** Forces found over a sliver of time are mostly noise, and count for little. From 0 to 1. */
  get trust(): number {
    return Math.min(1, (4 * this.span) / this.#smooth);
  }

  /** Whether the present try holds the forces that an earlier one found. */
  get repeated(): boolean {
    return this.#repeats > 0;
  }

  /** Counts a try that did not stand. */
  next(): void {
    this.#made++;
  }

  /** Shortens the span if the try that found `end` went past an impact, or may have. Returns whether it did. */
  shorten(end: readonly Constraint[]): boolean {
    if (!this.#mayShorten || this.#made >= MAX_ATTEMPTS) return false;
    const { span } = this;
    // Something that sped up this much may have passed through what it was not yet watching.
    let rushed = false;
    for (let i = 0; i < this.#sources.length; i++) {
      const { pace, maxPenetration } = this.#sources[i];
      rushed ||= ((pace - this.#paces[i]) * span) / 2 > maxPenetration + 1e-3;
    }
    const back = rushed ? span / 2 : overshoot(end, span, this.#precise);
    this.span -= back;
    return back > 0;
  }

  /** Judges a try whose rates needed this largest `correction`, from a solve that may have `failed`, and halves the span if that is the verdict. */
  judge({ start, end, jointRows }: Substep, correction: number, failed: boolean): Verdict {
    if (this.#mayShorten && this.span > SWITCH_TIME && end.some(isSwitching)) {
      this.span /= 2;
      return 'locate';
    }
    const inJoints = onJointsOnly(end);
    const shifts = this.#mayShorten && !inJoints && (correction * this.span) / 2 > LARGE_SHIFT;
    // Forces that break the law of contact can create energy. A shorter substep is another, easier problem.
    const unlawful = failed && this.#mayShorten && this.#made < MAX_ATTEMPTS;
    // A jam's force, found over microseconds, can fling a body if it is held for longer. A short try is never repeated.
    const flung =
      correction > 10 * HUGE_CORRECTION && this.trust < 1 && this.#mayShorten && start.some(isLoaded);
    if (unlawful || flung || (this.#repeats > 0 && (correction > HUGE_CORRECTION || shifts))) {
      if (this.#mayShorten) this.#smooth = this.span /= 2;
      this.#repeats = 0;
      return 'halve';
    }
    const rough = inJoints
      ? this.#repeats < 3 && correction > (jointRows.some(isMotor) ? MOTOR_CORRECTION : JOINT_CORRECTION)
      : this.#repeats === 0 && correction > LARGE_CORRECTION * Math.min(2, this.#dt / this.span);
    if (!rough || this.#made >= MAX_ATTEMPTS || this.trust < 1) return 'keep';
    this.#repeats++;
    return 'repeat';
  }
}
