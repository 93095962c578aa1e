/**
 * Steps multibodies that constrain each other.
 *
 * A step is cut into substeps, at each impact and wherever the motion is fast. In a substep every multibody is
 * integrated with the last constraint forces held, and the forces are then corrected so that the constraints hold
 * at its end. Steady contact therefore costs little of the integrator's accuracy. Connections are no part of this: they
 * are inside the equations that are integrated, and inside the response to each correction.
 */

import type { CoupledSystem } from '../coupling/coupled-system.js';
import type { Linkage } from '../coupling/linkage.js';
import { addMultipliers, type Multipliers, smallestMultipliers } from '../coupling/multipliers.js';
import { PRESENT } from '../dynamics/attachment.js';
import { addGeneralizedForce, potentialEnergy } from '../dynamics/measures.js';
import { Divergence, type Multibody } from '../dynamics/multibody.js';
import { DISSIPATED, WORK } from '../dynamics/ode-system.js';
import { Cables, CableTension } from './cable-tension.js';
import { type Constraint, HOLD, SLOW, TOUCH } from './constraint.js';
import { ConstraintTracker } from './constraint-tracker.js';
import { applyCorrection, closeConstraints, correctForces, onJointsOnly, type Substep } from './forces.js';
import { resolveImpact } from './impact.js';
import { isMotor, type JointRow } from './joint-rows.js';
import { isFarFromSettled, isUnsettled, project } from './position-correction.js';
import type { Rows } from './rows.js';
import type { StepConstraints } from './step-constraints.js';
import { SubstepControl } from './substep-control.js';

/** Corrections to the rates that count as none, and as that of steady contact [m/s or rad/s]. */
const NO_CORRECTION = 1e-7;
const STEADY_CORRECTION = 1e-6;
/** After a correction that moves things less than this [m or rad], the contacts need not be sought again. */
const SMALL_SHIFT = 1e-4;
/**
 * Forces are held for this many of the integrator's own steps, unless they are steady. Holding them is by far the larger
 * error, so the integrator then takes that span in one.
 */
const HELD_STEPS = 1.5;

const NO_ROWS: readonly JointRow[] = [];

const holdsNoLoad = (constraint: Constraint): boolean =>
  constraint instanceof CableTension || !constraint.closed;
const isPushed = ({ equations: { applied } }: Multibody): boolean =>
  applied.onJoints || applied.onNodes || applied.central;
const isStruck = (constraint: Constraint): boolean => constraint.struck;

/** Whether some constraints are loaded, and holding their loads has needed next to no correction. */
function isSteady(constraints: readonly Constraint[]): boolean {
  let any = false;
  for (let i = 0; i < constraints.length; i++) {
    const { load, steady } = constraints[i];
    if (load !== 0 && !steady) return false;
    any ||= load !== 0;
  }
  return any;
}

export class Island {
  readonly multibodies: Multibody[] = [];
  readonly tracker = new ConstraintTracker();
  readonly jointRows: JointRow[] = [];

  /** Whether anything has acted in this step that is not inside the equations of motion. */
  acted = false;
  /** What the connections have carried of this step's impacts [N·s or N·m·s]. */
  impulses: Multipliers | undefined;
  /** The deepest overlap that has been reduced [m], and whether there is one that nothing can reduce. */
  overlap = 0;
  jammed = false;
  /** What is integrated on its own, and what together. */
  readonly #alone: Multibody[] = [];
  readonly #systems: CoupledSystem[] = [];
  readonly #linkages: Linkage[] = [];
  /** Present if it is `driven`, or a connection can carry an impact. */
  #impulse: Float64Array | undefined;
  /** Whether a drive or a kinematic body can do work. */
  driven = false;
  readonly #rows: Rows;
  readonly #dt: number;
  #dofCount = 0;
  readonly #control: SubstepControl;
  /** The try at hand. */
  readonly #try: Substep = {
    multibodies: this.multibodies,
    jointRows: this.jointRows,
    dofCount: 0,
    start: [],
    end: [],
    span: 0.5,
    trust: 0.5,
    impulse: undefined,
  };
  /** How far the last correction moved anything [m or rad]. */
  #shift = 0;
  /** How much longer than its own the integrator's steps may be in this substep. */
  #stretch = 1;

  constructor(rows: Rows, dt: number) {
    this.#rows = rows;
    this.#dt = dt;
    this.#control = new SubstepControl(this.tracker.sources, dt);
  }

  #place(multibody: Multibody): void {
    this.#dofCount += multibody.tree.dofCount;
    this.multibodies.push(multibody);
    this.driven ||= multibody.equations.solver.driven > 0;
  }

  /** Adds a multibody that is in no system. */
  add(multibody: Multibody): void {
    this.#place(multibody);
    this.#alone.push(multibody);
  }

  addSystem(system: CoupledSystem): void {
    this.#systems.push(system);
    for (const multibody of system.multibodies) if (multibody.block === undefined) this.#place(multibody);
    for (const linkage of system.linkages) {
      for (const multibody of linkage.multibodies) this.#place(multibody);
      this.#linkages.push(linkage);
      this.driven ||= linkage.driven;
      if (linkage.loops.cableRows.length > 0) this.tracker.add(new Cables(linkage));
    }
  }

  /** Advances by one step from `time` [s], from the constraints `before` to those `after`. With `undisturbed`, nothing has been moved by hand since the last step. */
  step(time: number, undisturbed: boolean, before: StepConstraints, after: StepConstraints): void {
    const { tracker, multibodies } = this;
    for (let i = 0, offset = 0; i < multibodies.length; offset += multibodies[i++].tree.dofCount)
      multibodies[i].offset = offset;
    this.acted = this.jammed = false;
    this.impulses = undefined;
    this.overlap = 0;
    if (this.driven || this.#linkages.length > 0) this.#impulse ??= new Float64Array(this.#dofCount);
    this.#try.dofCount = this.#dofCount;
    this.#try.impulse = this.driven ? this.#impulse : undefined;
    tracker.begin(before, after, undisturbed);
    if (this.#constraints.some(isStruck)) this.#resolveImpact();
    for (let left = this.#dt, count = 0; left > 0; count++) {
      const span = this.#substep(time + (this.#dt - left), left, count);
      left = span < left ? left - span : 0;
      if (left === 0 && !this.#constraints.some(isUnsettled)) break;
      tracker.refresh(this.#shift < SMALL_SHIFT);
      if (this.#constraints.some(isStruck)) this.#resolveImpact();
      if (this.#constraints.some(left === 0 ? isUnsettled : isFarFromSettled))
        this.#settle(time + (this.#dt - left), span);
    }
    tracker.end();
  }

  /** Brings its linkages back onto their constraints, after it has been moved. */
  reclose(): void {
    for (let i = 0; i < this.#linkages.length; i++) this.#linkages[i].projectPresent();
  }

  get #constraints(): readonly Constraint[] {
    return this.tracker.now.all;
  }

  /** Takes out the overlap left by a substep of `span` that ended at `time`. */
  #settle(time: number, span: number): void {
    const rows = this.#rows;
    const { multibodies } = this;
    const constraints = this.#constraints;
    for (let i = 0; i < constraints.length; i++) this.overlap = Math.max(this.overlap, -constraints[i].gap);
    rows.begin(multibodies, this.#dofCount, 0);
    project(rows, constraints, onJointsOnly(constraints) ? NO_ROWS : this.jointRows, span, this.#dt);
    this.#chargeLoads(time, rows.rates, 1);
    // What rides on a kinematic body whose velocity changes at each step is a little late, and this is how it catches up.
    const carried = this.driven && this.overlap < 10 * HOLD;
    for (let i = 0; i < multibodies.length; i++) {
      const multibody = multibodies[i];
      const before = carried ? potentialEnergy(multibody) : 0;
      multibody.displace(rows.rates, multibody.offset);
      if (carried) multibody.state[multibody.equations.size + WORK] += potentialEnergy(multibody) - before;
    }
    this.#enforceImmovable();
    this.reclose();
  }

  #resolveImpact(): void {
    const rows = this.#rows;
    const { multibodies } = this;
    const { state, equations } = multibodies[0];
    const touching = this.#constraints.filter((constraint) => constraint.closed || constraint.gap < TOUCH);
    this.acted = true;
    rows.begin(multibodies, this.#dofCount, 0);
    rows.change.set(rows.rates);
    state[equations.size + DISSIPATED] += resolveImpact(rows, touching, this.#dt);
    for (let i = 0; i < this.#dofCount; i++) rows.change[i] = rows.rates[i] - rows.change[i];
    const impulse = this.#impulse?.fill(0);
    if (impulse !== undefined) {
      rows.addImpulses(impulse, 1);
      if (this.driven) state[equations.size + WORK] += rows.driveWork(impulse);
      for (const linkage of this.#linkages) this.#noteImpulses(linkage, impulse, touching);
    }
    for (const multibody of multibodies) multibody.addRates(rows.change, multibody.offset);
    this.#enforceImmovable();
    this.tracker.refresh();
  }

  /** Notes what a linkage's connections carried of an impact's generalised `impulse`, whose share of that it uses up. */
  #noteImpulses(linkage: Linkage, impulse: Float64Array, touching: readonly Constraint[]): void {
    const { loops, multibodies } = linkage;
    for (const { equations, offset } of multibodies) equations.solver.solve(impulse, offset);
    linkage.constrain(impulse, multibodies[0].offset);
    const carried = new Map(smallestMultipliers(loops, (row) => loops.factor.values[row.position]));
    for (const constraint of touching)
      if (constraint instanceof CableTension && carried.has(constraint.cable))
        carried.set(constraint.cable, [constraint.row?.impulse ?? 0]);
    this.impulses = addMultipliers(this.impulses ?? new Map(), carried);
  }

  /** Deals with the violated constraints that no impulse can mend. */
  #enforceImmovable(): void {
    for (let i = 0; i < this.#constraints.length; i++) {
      const constraint = this.#constraints[i];
      const { gap, row } = constraint;
      if (gap >= 0 || row === undefined || row.inverseMass !== 0) continue;
      if (!row.blocked) constraint.enforce();
      else if (gap < -10 * HOLD && constraint.struck) this.jammed = true;
    }
  }

  /** The longest even share of the time `left` over which held forces and found constraints stay true. */
  #smoothSpan(left: number): number {
    let longest = Infinity;
    const { multibodies } = this;
    const { sources } = this.tracker;
    for (let i = 0; i < sources.length; i++) longest = Math.min(longest, sources[i].longestSubstep);
    const holding = this.jointRows.length > 0 || !this.#constraints.every(holdsNoLoad);
    const changing = holding && !isSteady(this.#constraints);
    this.#stretch =
      changing && !(onJointsOnly(this.#constraints) && this.jointRows.some(isMotor)) ? HELD_STEPS : 1;
    for (let i = 0; changing && i < multibodies.length; i++)
      longest = Math.min(longest, HELD_STEPS * multibodies[i].naturalStep);
    return longest >= left ? left : left / Math.ceil(left / Math.max(longest, this.#dt / 200));
  }

  /** Takes the step's `count`th substep, from `time` and within the time `left`. Returns its span [s]. */
  #substep(time: number, left: number, count: number): number {
    const { multibodies, tracker } = this;
    const start = this.#constraints;
    const control = this.#control;
    const substep = this.#try;
    control.begin(start, count, left, this.#smoothSpan(left));
    substep.start = start;
    for (let i = 0; i < multibodies.length; i++) multibodies[i].mark();
    for (let i = 0; i < this.#systems.length; i++) this.#systems[i].mark();
    for (; ; control.next()) {
      const { span, trust } = control;
      const end = this.#integrate(start, time, span) ? tracker.find() : undefined;
      if (end !== undefined && !control.shorten(end.all)) {
        substep.end = end.all;
        substep.span = span;
        substep.trust = trust;
        if (this.#correct(substep, control, time)) {
          tracker.accept(end);
          return span;
        }
      }
      for (let i = 0; i < multibodies.length; i++) multibodies[i].backToMark();
      for (let i = 0; i < this.#systems.length; i++) this.#systems[i].backToMark();
    }
  }

  /** Corrects the forces that were held through a try from `time`. Returns false, with the forces to hold instead, if it must be done again. */
  #correct(substep: Substep, control: SubstepControl, time: number): boolean {
    const { start, end } = substep;
    this.#shift = 0;
    if (!closeConstraints(substep)) return true;
    const correction = correctForces(this.#rows, substep);
    // Taut cables alone leave nothing to correct.
    if (
      correction < NO_CORRECTION &&
      substep.jointRows.length === 0 &&
      start.every(holdsNoLoad) &&
      end.every(holdsNoLoad)
    )
      return true;
    this.acted = true;
    this.#shift = (correction * substep.span) / 2;
    const verdict = control.judge(substep, correction, this.#rows.failed);
    if (verdict === 'keep') {
      // The correction also moves things, by half of itself times the span.
      if (correction > SLOW) this.#chargeLoads(time + substep.span, this.#rows.change, substep.span / 2);
      applyCorrection(this.#rows, substep);
      for (let i = 0; i < end.length; i++)
        end[i].steady = correction < STEADY_CORRECTION && !control.repeated;
      this.reclose();
    } else if (verdict !== 'locate') for (let i = 0; i < start.length; i++) start[i].release();
    if (verdict === 'repeat') for (let i = 0; i < end.length; i++) end[i].predecessor?.retry(end[i]);
    return verdict === 'keep';
  }

  /** Enters the work that applied loads and force laws do at `time` along `factor` × `shift`, which the integrator never sees. */
  #chargeLoads(time: number, shift: Float64Array, factor: number): void {
    if (this.#systems.length === 0 && !this.multibodies.some(isPushed)) return;
    const force = new Float64Array(this.#dofCount);
    for (const multibody of this.multibodies)
      addGeneralizedForce(multibody, multibody.equations.applied, force, multibody.offset);
    for (const law of this.#systems.flatMap(({ laws }) => laws))
      for (const { part, point, force: push, couple } of law.account === undefined
        ? law.loads(time, PRESENT)
        : [])
        part.multibody.kinematics.project(part.node, point, push, couple, 1, force, part.multibody.offset);
    const { state, equations } = this.multibodies[0];
    for (let i = 0; i < force.length; i++) state[equations.size + WORK] += factor * force[i] * shift[i];
  }

  /** Returns false if the held loads made a very light link blow up. They are then dropped, for another try. */
  #integrate(start: readonly Constraint[], time: number, span: number): boolean {
    const { multibodies, jointRows } = this;
    try {
      for (let i = 0; i < start.length; i++) if (start[i].load !== 0) start[i].hold(span);
      for (let i = 0; i < jointRows.length; i++) jointRows[i].hold();
      for (let i = 0; i < this.#alone.length; i++) this.#alone[i].advance(span, this.#stretch);
      for (let i = 0; i < this.#systems.length; i++) this.#systems[i].advance(span, time);
      return true;
    } catch (error) {
      if (!(error instanceof Divergence) || [...start, ...this.jointRows].every(({ load }) => load === 0))
        throw error;
      for (const constraint of start) constraint.release();
      for (const jointRow of this.jointRows) jointRow.load = 0;
      return false;
    } finally {
      for (let i = 0; i < multibodies.length; i++) {
        multibodies[i].equations.held.clear();
        multibodies[i].equations.ramp.clear();
      }
    }
  }
}
