/**
 * Multibodies that force laws, equalities or drives act on, integrated as one system, so that those are as exact as
 * gravity. Its y is all the positions, all the velocities, the laws' own states, and the ledger.
 */

import { INTEGRATOR_MEMORY, Integrator } from '../dynamics/integrator.js';
import { NO_LAW_LOADS } from '../dynamics/law-loads.js';
import { Divergence, type Multibody } from '../dynamics/multibody.js';
import { LEDGER_SIZE, type OdeSystem, WORK } from '../dynamics/ode-system.js';
import { Attraction } from './attraction.js';
import type { BaseDrive } from './base-drive.js';
import { CompiledLaws } from './compiled-laws.js';
import type { Law, OwnStates } from './law.js';
import { LawField } from './law-field.js';
import type { Linkage } from './linkage.js';
import { LinkageShare } from './linkage-share.js';
import { CLEARLY_INDEPENDENT } from './loop-equations.js';
import { type Projectable, ProjectedMethod } from './projected-method.js';
import { Share } from './share.js';

/** Shares of one multibody's tolerance. An orbit adds up its errors over many turns, and a linkage over many cycles. */
const WITH_LAWS = 1e-3;
const WITH_LINKAGES = 0.5;

/** A share of the tolerance. A driven base whose velocity is off by less than this has only the rounding of its stencil. */
const NEGLIGIBLE = 0.02;

/** A linkage that needs more tries than this in one span, all at a singular position, is not passing through it. */
const MAX_SINGULAR_STEPS = 100;

export interface SystemParts {
  readonly multibodies: readonly Multibody[];
  readonly laws: readonly Law[];
  readonly linkages: readonly Linkage[];
  readonly baseDrives: readonly BaseDrive[];
}

export class CoupledSystem implements OdeSystem, Projectable, SystemParts {
  readonly multibodies: readonly Multibody[];
  readonly laws: readonly Law[];
  readonly linkages: readonly Linkage[];
  readonly baseDrives: readonly BaseDrive[];
  readonly size: number;
  readonly quadratures = LEDGER_SIZE;
  readonly positionCount: number;
  readonly dofCount: number;
  readonly quaternions: number[] = [];
  readonly tolerance: number;
  readonly #shares: readonly Share[];
  /** Those that are in no linkage, those of each driven base, and the linkages' own. */
  readonly #unlinked: readonly Share[];
  readonly #driveShares: readonly Share[];
  readonly #linked: readonly LinkageShare[];
  readonly #field: LawField;
  /** Code for the whole system, if it is small, and the same if that is in use for this span. */
  readonly #whole: CompiledLaws | undefined;
  #compiled: CompiledLaws | undefined;
  readonly #own: readonly OwnStates[];
  readonly #marked: readonly Float64Array[];
  readonly #state: Float64Array;
  readonly #integrator: Integrator;
  /** Whether a drive or a kinematic base can do work on a linkage, and whether there is a drive. */
  readonly #driven: boolean;
  readonly #prescribed: boolean;
  #singularSteps = 0;
  /** The simulation's time at the middle of the span [s]. */
  #middle = 0;
  /** The time that the drives were last asked for in this span [s]. A step evaluates its end twice. */
  #drivenAt = Number.NaN;
  /** Whether the next evaluation is at the start of a step, and chooses the rows for it. */
  #choosing = false;

  /** `tolerance` is that of a multibody alone. */
  constructor({ multibodies, laws, linkages, baseDrives }: SystemParts, tolerance: number) {
    this.multibodies = multibodies;
    this.laws = Attraction.merge(laws);
    const trials = new Map(multibodies.map((each) => [each, new Float64Array(each.equations.size)]));
    this.#field = new LawField(this.laws, trials);
    this.linkages = linkages;
    this.baseDrives = baseDrives;
    this.tolerance = Math.max(1e-13, tolerance * (laws.length > 0 ? WITH_LAWS : WITH_LINKAGES));
    this.positionCount = multibodies.reduce((sum, { tree }) => sum + tree.positionCount, 0);
    let position = 0;
    let velocity = this.positionCount;
    this.#shares = [...trials].map(([multibody, y]) => {
      const { positionCount, dofCount, quaternions } = multibody.tree;
      const share = new Share(
        multibody,
        position,
        velocity,
        y,
        this.#field.loads.get(multibody) ?? NO_LAW_LOADS,
      );
      this.quaternions.push(...quaternions.map((at) => position + at));
      position += positionCount;
      velocity += dofCount;
      return share;
    });
    const shares = new Map(this.#shares.map((share) => [share.multibody, share]));
    const shareOf = (multibody: Multibody): Share => shares.get(multibody) as Share;
    const linked = new Set(linkages.flatMap((linkage) => linkage.multibodies));
    this.#unlinked = this.#shares.filter(({ multibody }) => !linked.has(multibody));
    this.#driveShares = baseDrives.map(({ multibody }) => shareOf(multibody));
    const whole = linkages.length === 1 && this.#unlinked.length === 0;
    this.#linked = linkages.map(
      (linkage) =>
        new LinkageShare(linkage, linkage.multibodies.map(shareOf), whole ? this.#field : undefined),
    );
    this.#whole =
      linkages.length > 0 ? undefined : CompiledLaws.of(this.#shares, this.#field, baseDrives.length > 0);
    this.#own = laws.flatMap(({ own }) => own ?? []);
    this.#marked = this.#own.map(({ values }) => values.slice());
    this.dofCount = velocity - this.positionCount;
    this.size = this.#own.reduce((sum, { count }) => sum + count, velocity);
    this.#state = new Float64Array(this.size + LEDGER_SIZE + INTEGRATOR_MEMORY);
    this.#driven = baseDrives.length > 0 || linkages.some(({ driven }) => driven);
    this.#prescribed =
      baseDrives.length > 0 ||
      linkages.some(({ loops }) => loops.blocks.some(({ equality }) => equality.setTime));
    const projects = linkages.length + baseDrives.length > 0;
    this.#integrator = new Integrator(
      this,
      projects ? (method) => new ProjectedMethod(method, this) : undefined,
    );
  }

  get damped(): boolean {
    return this.multibodies.some(({ equations }) => equations.damped);
  }

  /** Notes the laws' own states, for `backToMark`. */
  mark(): void {
    for (let i = 0; i < this.#own.length; i++) this.#marked[i].set(this.#own[i].values);
  }

  backToMark(): void {
    for (let i = 0; i < this.#own.length; i++) this.#own[i].values.set(this.#marked[i]);
  }

  /** Integrates for `span` [s] from the simulation's `time`. */
  advance(span: number, time: number): void {
    const state = this.#state;
    this.#middle = time + span / 2;
    for (const linkage of this.linkages) if (linkage.open) linkage.heal();
    while (!this.#integrate(span)) {
      // A drive is meant exactly, so what cannot follow one is an error.
      const stuck = this.#prescribed
        ? undefined
        : this.linkages.find(({ careful, open }) => careful && !open);
      if (stuck === undefined) throw new Divergence(this.#fastest());
      stuck.open = true;
    }
    // Each part keeps a copy of the integrator's memory, and the first the ledger.
    const memory = this.size + LEDGER_SIZE;
    for (const share of this.#shares) {
      const { multibody } = share;
      const own = multibody.state;
      const ledger = share.y.length;
      share.take(state, own);
      for (let k = 0; k < INTEGRATOR_MEMORY; k++) own[ledger + LEDGER_SIZE + k] = state[memory + k];
      for (let k = 0; k < LEDGER_SIZE; k++) {
        own[ledger + k] += state[this.size + k];
        state[this.size + k] = 0;
      }
      multibody.changed();
    }
    let at = this.positionCount + this.dofCount;
    for (const { values, count } of this.#own) {
      for (let i = 0; i < count; i++) values[i] = state[at++];
      for (let k = 0; k < INTEGRATOR_MEMORY; k++)
        values[values.length - INTEGRATOR_MEMORY + k] = state[memory + k];
    }
    for (const linkage of this.linkages) linkage.time = time + span;
  }

  /** Returns false if the motion blows up, or a linkage sticks at a singular position. */
  #integrate(span: number): boolean {
    this.#begin(true);
    this.#singularSteps = 0;
    try {
      return this.#integrator.advance(this.#state, span);
    } finally {
      for (const drive of this.baseDrives) drive.rest();
    }
  }

  isStuck(): boolean {
    for (const { careful, loops } of this.linkages)
      if (careful && loops.weakest < CLEARLY_INDEPENDENT) this.#singularSteps++;
    return this.#singularSteps > MAX_SINGULAR_STEPS;
  }

  /** Takes up the present state. */
  #begin(mayCompile: boolean): void {
    const state = this.#state;
    const memory = this.size + LEDGER_SIZE;
    this.#drivenAt = Number.NaN;
    for (const linkage of this.linkages) linkage.begin();
    let at = this.positionCount + this.dofCount;
    for (const { values, count } of this.#own) {
      for (let i = 0; i < count; i++) state[at++] = values[i];
      for (let k = 0; k < INTEGRATOR_MEMORY; k++)
        state[memory + k] = values[values.length - INTEGRATOR_MEMORY + k];
    }
    for (const share of this.#shares) {
      const { multibody } = share;
      share.put(multibody.state, state);
      for (let k = 0; k < INTEGRATOR_MEMORY; k++)
        state[memory + k] = multibody.state[share.y.length + LEDGER_SIZE + k];
      multibody.leavePresent();
    }
    this.#field.prepare();
    for (let k = 0; k < LEDGER_SIZE; k++) state[this.size + k] = 0;
    this.#compiled = mayCompile ? this.#whole?.prepare() : undefined;
    if (this.#compiled === undefined) for (const share of this.#unlinked) share.prepare(mayCompile);
    for (const share of this.#linked) share.prepare(mayCompile);
  }

  #fastest(): Multibody | undefined {
    const speed = ({ multibody, velocitiesAt: at }: Share): number =>
      this.#state
        .subarray(at, at + multibody.tree.dofCount)
        .reduce((most, rate) => Math.max(most, Math.abs(rate)), 0);
    return this.#shares.toSorted((p, q) => speed(q) - speed(p))[0]?.multibody;
  }

  /** Leaves the `acceleration` of each multibody, and the multiplier of each row, at the present state and `time` [s]. */
  evaluatePresent(time: number): void {
    this.#middle = time;
    this.#begin(false);
    this.chooseAtNext();
    this.derivative(0, this.#state, new Float64Array(this.size + LEDGER_SIZE));
  }

  #spread(y: Float64Array): void {
    const shares = this.#shares;
    for (let i = 0; i < shares.length; i++) shares[i].take(y, shares[i].y);
  }

  derivative(time: number, y: Float64Array, out: Float64Array): void {
    this.accelerations(time, y, out, 0);
  }

  positionRates(y: Float64Array, out: Float64Array): void {
    this.#spread(y);
    for (const share of this.#shares) {
      const { equations } = share.multibody;
      equations.positionRates(share.y, share.out);
      for (let i = 0; i < equations.positionCount; i++) out[share.positionsAt + i] = share.out[i];
    }
  }

  /** It writes the rates of the positions too. */
  accelerations(time: number, y: Float64Array, out: Float64Array, implicit: number): void {
    const compiled = this.#compiled;
    const own = this.#own;
    const now = Math.max(0, this.#middle + time);
    if (compiled === undefined || compiled.needsTrials) this.#spread(y);
    if (this.#prescribed && now !== this.#drivenAt) this.#drive(now);
    for (let n = 0, at = this.positionCount + this.dofCount; n < own.length; n++)
      for (let i = 0; i < own[n].count; i++) own[n].trial[i] = y[at++];
    if (compiled !== undefined) compiled.derivative(time, now, y, out, implicit, this.size);
    else this.#evaluateShares(time, now, out, implicit);
    for (let n = 0, at = this.positionCount + this.dofCount; n < own.length; n++)
      for (let i = 0; i < own[n].count; i++) out[at++] = own[n].rates[i];
  }

  #drive(now: number): void {
    const { baseDrives, linkages } = this;
    this.#drivenAt = now;
    for (let i = 0; i < baseDrives.length; i++) if (!baseDrives[i].idle) baseDrives[i].setTime(now);
    for (let i = 0; i < linkages.length; i++) if (linkages[i].driven) linkages[i].loops.setTime(now);
  }

  #evaluateShares(time: number, now: number, out: Float64Array, implicit: number): void {
    const { size } = this;
    const shares = this.#shares;
    const unlinked = this.#unlinked;
    const linked = this.#linked;
    const choosing = this.#choosing;
    this.#choosing = false;
    for (let i = 0; i < linked.length; i++) linked[i].beginStage(choosing);
    const hasLaws = this.laws.length > 0 && (linked.length === 0 || linked[0].field === undefined);
    if (hasLaws) this.#field.evaluate(now);
    // A user's function may have read a link's state, which puts its kinematics back at the present.
    for (let i = 0; i < shares.length; i++)
      if (shares[i].multibody.atPresent) shares[i].multibody.leavePresent();

    for (let k = 0; k < LEDGER_SIZE; k++) out[size + k] = hasLaws ? this.#field.power[k] : 0;
    for (let i = 0; i < unlinked.length; i++) unlinked[i].evaluate(time, implicit, out, size);
    for (let i = 0; i < linked.length; i++) {
      linked[i].evaluate(time, now, implicit, choosing);
      linked[i].give(out, size);
    }
  }

  decayRates(y: Float64Array, out: Float64Array): void {
    this.#spread(y);
    for (const share of this.#shares) {
      const { equations, tree } = share.multibody;
      equations.decayRates(share.y, share.out);
      out.set(share.out.subarray(0, tree.dofCount), share.velocitiesAt - this.positionCount);
    }
  }

  chooseAtNext(): void {
    this.#choosing = true;
  }

  choose(y: Float64Array): void {
    this.#spread(y);
    for (const share of this.#linked) share.choose();
  }

  lag(): number {
    let lag = 0;
    for (const share of this.#linked) lag = Math.max(lag, share.lag());
    for (let i = 0; i < this.baseDrives.length; i++)
      if (!this.baseDrives[i].idle) lag = Math.max(lag, this.baseDrives[i].lag(this.#driveShares[i].y));
    return lag;
  }

  project(y: Float64Array): number {
    for (let i = 0; i < this.baseDrives.length; i++)
      if (!this.baseDrives[i].idle)
        this.baseDrives[i].catchUp(this.#driveShares[i].y, NEGLIGIBLE * this.tolerance);
    for (const share of this.#linked) share.project(this.baseDrives.length > 0);
    let moved = 0;
    for (const share of this.#shares) moved = Math.max(moved, share.distanceFrom(y));
    // Beyond the integrator's error, it is the jolt of a kink in a drive.
    if (this.#driven && moved > 10 * this.tolerance)
      for (const share of this.#shares) y[this.size + WORK] += share.energyBeyond(y);
    for (const share of this.#shares) share.put(share.y, y);
    return moved;
  }
}
