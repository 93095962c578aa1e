/**
 * All the bodies, and the stages of a step:
 *
 * 1. Kinematic bases get their motion, and linkages that have been disturbed are brought back onto their constraints.
 * 2. The broad phase finds what can meet, which sorts the bodies into islands.
 * 3. A body or a coupled system on its own is integrated. An island is stepped by the joint-space solver.
 * 4. A pile of many bodies is corrected for its contacts. If something was knocked out of its expected space and into
 *    another's, the step is done again.
 * 5. Rapier steps the largest piles.
 * 6. The energy ledger takes in what the step has summed.
 */

import { norm, scale, type Vec3, vectorAt } from '../math/vector.js';
import type { ModelDescription } from '../model/description.js';
import { BodyRecord } from './body-record.js';
import { type Collider, collidersOf } from './collision/collider.js';
import { ANY_PAIR, type ContactLoad, type PairTest } from './collision/contact-load.js';
import { CollisionFilter } from './collision/filter.js';
import { RapierQueries } from './collision/rapier-queries.js';
import { allowSelfCollision } from './collision/self-collision.js';
import { HingeAngles } from './connections/hinge-angles.js';
import type { JointDrive } from './connections/joint-drive.js';
import type { Constraint } from './constraints/constraint.js';
import { Contact } from './constraints/contact.js';
import type { Island } from './constraints/island.js';
import type { Motor } from './constraints/joint-rows.js';
import { Rows } from './constraints/rows.js';
import { StepConstraints } from './constraints/step-constraints.js';
import { BaseDrive } from './coupling/base-drive.js';
import type { Equality } from './coupling/equality.js';
import type { Law } from './coupling/law.js';
import { addMultipliers, type Multipliers } from './coupling/multipliers.js';
import { Multibody } from './dynamics/multibody.js';
import type { JointSlot } from './dynamics/tree.js';
import { EnergyLedger, type LedgerEntries } from './energy-ledger.js';
import { canStayInRapier, IslandBuilder } from './island-builder.js';
import type { Trajectory } from './kinematic-path.js';
import type { Notice } from './notice.js';
import type { ContactTable } from './pile/contact-table.js';
import { Pile } from './pile/pile.js';
import { type RapierSnapshot, RapierWorld } from './rapier/rapier-world.js';
import { ResettableMap, type SavedMap } from './resettable-map.js';
import { StepCache } from './step-cache.js';
import { placeDrives, StepStart } from './step-start.js';
import { WATCH_STEPS, Watchdog } from './watchdog.js';

/** A step is done again for each body that a blow is passed on to across a gap, up to this many times. */
const MAX_ATTEMPTS = 24;
/** While all that moves is in Rapier, a sorting could only let a body out, so it is done once in this many steps. */
const RAPIER_STEPS = 8;
const NO_PAIRS: readonly Collider[] = [];
const NO_IMPULSES: Multipliers = new Map();

/** Everything that decides how the world goes on, apart from its bodies' own states. */
export interface WorldState {
  readonly stepNum: number;
  readonly gravity: Vec3;
  readonly bodies: readonly BodyRecord[];
  readonly filter: CollisionFilter;
  readonly connections: SavedMap<Equality, true>;
  readonly laws: SavedMap<Law, true>;
  readonly motors: SavedMap<JointSlot, Motor>;
  readonly drives: SavedMap<JointSlot, JointDrive>;
  /** The values of each law that has states of its own. */
  readonly ownStates: ReadonlyMap<Law, Float64Array>;
  readonly hingeAngles: ReturnType<HingeAngles['save']>;
  readonly ledger: Readonly<LedgerEntries>;
  readonly impulses: Multipliers;
  readonly trajectories: SavedMap<BodyRecord, Trajectory>;
  readonly constraints: StepConstraints;
  readonly pile: ContactTable | undefined;
  readonly rapier: RapierSnapshot | undefined;
  readonly allInRapier: boolean;
}

export class World {
  readonly dt: number;
  readonly rapierQueries = new RapierQueries();
  stepNum = 0;
  /** Whether `dispose` has taken the forces of the last step's contacts with it. */
  contactsLost = false;
  readonly connections = new ResettableMap<Equality, true>();
  readonly laws = new ResettableMap<Law, true>();
  readonly motors = new ResettableMap<JointSlot, Motor>();
  readonly drives = new ResettableMap<JointSlot, JointDrive>();
  readonly ledger = new EnergyLedger(() => this.cache);
  readonly hingeAngles = new HingeAngles();
  /** What the connections carried of the last step's impacts [N·s or N·m·s]. */
  impulses = NO_IMPULSES;
  /** For the user. Whoever tells them takes them out. */
  readonly notices: Notice[] = [];
  readonly #watchdog = new Watchdog();
  readonly #tolerance: number;
  /** The kinematic bodies. */
  readonly trajectories = new ResettableMap<BodyRecord, Trajectory>();
  #gravity: Vec3;
  #filter = new CollisionFilter();
  #bodies: readonly BodyRecord[] = [];
  #cache: StepCache | undefined;
  #cacheVersion = -1;

  /** Those of the last step, and storage for those of the next. */
  #constraints = new StepConstraints();
  #spare = new StepConstraints();
  readonly #islandBuilder: IslandBuilder;
  #pile: Pile | undefined;
  #rapier: RapierWorld | undefined;
  /** Whether Rapier stepped every moving body in the last step. */
  #allInRapier = false;
  readonly #rows = new Rows();
  #nextId = 0;
  #nextCollider = 0;

  constructor(dt: number, gravity: Vec3, tolerance: number) {
    this.#tolerance = tolerance;
    this.dt = dt;
    this.#gravity = gravity;
    this.#islandBuilder = new IslandBuilder(dt, this.#rows, this.rapierQueries);
  }

  get time(): number {
    return this.stepNum * this.dt;
  }

  get gravity(): Vec3 {
    return this.#gravity;
  }

  set gravity(gravity: Vec3) {
    this.#gravity = gravity;
    for (const { multibody } of this.#bodies) multibody.equations.gravity = gravity;
  }

  get filter(): CollisionFilter {
    return this.#filter;
  }

  set filter(filter: CollisionFilter) {
    this.#filter = filter;
    this.#cache = undefined;
  }

  get bodies(): readonly BodyRecord[] {
    return this.#bodies;
  }

  get cache(): StepCache {
    const version =
      this.connections.version + this.laws.version + this.trajectories.version + this.drives.version;
    if (this.#cache === undefined || this.#cacheVersion !== version) {
      this.#cache = this.#newCache();
      this.#cacheVersion = version;
    }
    return this.#cache;
  }

  #newCache(): StepCache {
    return new StepCache(this.#bodies, {
      equalities: [
        ...this.connections.keys(),
        ...this.drives.keys().flatMap((slot) => this.drives.get(slot) ?? []),
      ],
      laws: this.laws.keys(),
      baseDrives: this.#bodies.flatMap((record) => {
        const { poseAt, startStep = 0 } = this.trajectories.get(record) ?? {};
        return poseAt ? [new BaseDrive(record.multibody, poseAt, startStep * this.dt)] : [];
      }),
      filter: this.#filter,
      tolerance: this.#tolerance,
    });
  }

  /** Makes a body kinematic, or with `undefined` dynamic. */
  setTrajectory(record: BodyRecord, trajectory: Trajectory | undefined): void {
    this.trajectories.set(record, trajectory, this.stepNum);
    this.#lockKinematicBases();
  }

  #lockKinematicBases(): void {
    for (const record of this.#bodies) {
      const kinematic = this.trajectories.get(record) !== undefined;
      record.multibody.equations.solver.driven = kinematic ? 6 : 0;
      if (!kinematic) record.baseMotion = undefined;
    }
  }

  /** A number that no other body, connection or force law has. */
  newId(): number {
    return this.#nextId++;
  }

  /** Makes a body, which takes no part until it is added. */
  create(model: ModelDescription, free: boolean, trigger: boolean): BodyRecord {
    const multibody = new Multibody(this.newId(), model, free);
    const record = new BodyRecord(multibody, collidersOf(multibody, this.#nextCollider, trigger), trigger);
    this.#nextCollider += record.colliders.length;
    return record;
  }

  add(record: BodyRecord, selfCollision: boolean, kinematic: boolean): void {
    if (selfCollision) allowSelfCollision(record.colliders, this.rapierQueries);
    record.multibody.equations.gravity = this.#gravity;
    record.multibody.equations.tolerance = this.#tolerance;
    this.#bodies = [...this.#bodies, record];
    if (kinematic) {
      this.trajectories.set(record, { startStep: 0 }, 0);
      this.#lockKinematicBases();
    }
    this.#cache = undefined;
  }

  remove(record: BodyRecord): void {
    this.#bodies = this.#bodies.filter((other) => other !== record);
    this.#rapier?.remove(record);
    this.trajectories.set(record, undefined, 0);
    for (const slot of record.multibody.tree.joints)
      for (const map of [this.motors, this.drives]) map.set(slot, undefined, 0);
    this.#cache = undefined;
  }

  save(): WorldState {
    this.#constraints.kept = true;
    return {
      stepNum: this.stepNum,
      gravity: this.#gravity,
      bodies: this.#bodies,
      filter: this.#filter,
      connections: this.connections.save(),
      laws: this.laws.save(),
      motors: this.motors.save(),
      drives: this.drives.save(),
      ownStates: new Map(this.laws.keys().flatMap((law) => (law.own ? [[law, law.own.values.slice()]] : []))),
      hingeAngles: this.hingeAngles.save(),
      ledger: { ...this.ledger.entries },
      impulses: this.impulses,
      trajectories: this.trajectories.save(),
      constraints: this.#constraints,
      pile: this.#pile?.contacts.copy(),
      rapier: this.#rapier?.snapshot(),
      allInRapier: this.#allInRapier,
    };
  }

  restore(memory: WorldState): void {
    this.#forgetContacts();
    this.stepNum = memory.stepNum;
    this.#bodies = memory.bodies;
    this.gravity = memory.gravity;
    this.filter = memory.filter;
    this.connections.restore(memory.connections);
    this.laws.restore(memory.laws);
    this.motors.restore(memory.motors);
    this.drives.restore(memory.drives);
    for (const [law, values] of memory.ownStates) law.own?.values.set(values);
    this.hingeAngles.restore(memory.hingeAngles);
    this.ledger.entries = { ...memory.ledger };
    this.impulses = memory.impulses;
    this.trajectories.restore(memory.trajectories);
    this.#lockKinematicBases();
    this.#constraints = memory.constraints;
    if (memory.pile !== undefined) this.#ownPile.contacts = memory.pile.copy();
    this.#rapier = memory.rapier && new RapierWorld(this.dt, memory.rapier);
    this.#allInRapier = memory.allInRapier;
  }

  /** Back to time 0, with no contact remembered. The bodies' states are the caller's to reset. */
  reset(): void {
    this.#forgetContacts();
    for (const settings of [this.connections, this.laws, this.motors, this.drives, this.trajectories])
      settings.reset(this.stepNum);
    for (const record of this.trajectories.keys())
      this.trajectories.set(record, { ...this.trajectories.get(record), startStep: 0 }, 0);
    this.#lockKinematicBases();
    this.stepNum = 0;
    for (const { own } of this.laws.keys()) own?.values.set(own.initial);
    this.hingeAngles.reset();
    this.ledger.reset();
    placeDrives(this.cache);
  }

  #forgetContacts(): void {
    this.impulses = NO_IMPULSES;
    this.#watchdog.reset();
    this.#forgetConstraints();
    this.#pile = undefined;
    this.#rapier?.dispose();
    this.#rapier = undefined;
    this.#allInRapier = false;
  }

  #forgetConstraints(): void {
    if (!this.#constraints.empty) this.#constraints = new StepConstraints();
  }

  /** Frees what Rapier holds. */
  dispose(): void {
    this.contactsLost = this.#rapier !== undefined;
    this.#rapier?.dispose();
    this.#rapier = undefined;
    this.rapierQueries.dispose();
  }

  /** Advances by `dt` and clears the applied loads. If it throws, nothing has moved. */
  step(): void {
    const { cache, ledger } = this;
    const bodies = this.#bodies;
    let undisturbed = true;
    for (let i = 0; i < bodies.length; i++) undisturbed &&= bodies[i].stepped;
    const start = StepStart.isNeeded(this, undisturbed) ? new StepStart(this) : undefined;
    let begun = false;
    try {
      const impulses = start?.prepare(undisturbed) ?? NO_IMPULSES;
      this.#checkpoint(cache);
      begun = true;
      this.#advance(cache, undisturbed, impulses);
    } catch (error) {
      if (begun) rewind(cache);
      start?.undo();
      for (const { multibody } of bodies) multibody.equations.retireLoads();
      throw error;
    }
    this.stepNum++;
    start?.finish();
    for (let i = 0; i < bodies.length; i++) {
      const record = bodies[i];
      record.stepped = true;
      record.baseRatesSet = record.jointRatesSet = false;
      record.multibody.equations.retireLoads();
      ledger.collect(record.multibody);
    }
    if (cache.equalities.length > 0) this.hingeAngles.follow(cache.equalities, this.dt);
    if (this.stepNum % WATCH_STEPS === 0) this.#watchdog.look(cache, ledger, this.notices);
  }

  #checkpoint({ moving, ownStates }: StepCache): void {
    for (let index = 0; index < moving.length; index++) {
      const record = moving[index];
      const {
        checkpoint,
        multibody: { state },
      } = record;
      for (let i = 0; i < state.length; i++) checkpoint[i] = state[i];
      record.updateJointConstraints(this.dt, this.motors);
    }
    for (let i = 0; i < ownStates.length; i++) ownStates[i].checkpoint.set(ownStates[i].values);
  }

  #advance(cache: StepCache, undisturbed: boolean, impulses: Multipliers): void {
    const { moving, broadPhase, systems } = cache;
    const { dt, time } = this;
    if (cache.impactFree && moving.every(isUnconstrained)) {
      const { solitary } = cache;
      for (let i = 0; i < solitary.length; i++) solitary[i].multibody.advance(dt);
      for (let i = 0; i < systems.length; i++) systems[i].advance(dt, time);
      for (let i = 0; i < moving.length; i++) moving[i].constrained = false;
      if (this.#pile !== undefined || this.#rapier !== undefined) this.#forgetContacts();
      this.#forgetConstraints();
      this.impulses = impulses;
      return;
    }
    if (this.#allInRapier && this.stepNum % RAPIER_STEPS !== 0 && canStayInRapier(cache, dt)) {
      this.#stepRapier(moving);
      return;
    }
    broadPhase?.predict(dt, norm(this.#gravity));
    let pairs = broadPhase?.pairs() ?? NO_PAIRS;
    if (cache.hasThinShapes) this.#noteThinShapes(pairs);

    for (let attempt = 1; ; attempt++) {
      const { alone, islands, pile, inRapier } = this.#islandBuilder.sort(cache, pairs);
      const constraints = this.#spare.begin();
      if (pile !== undefined) this.#ownPile.begin(pile, cache);
      for (let i = 0; i < alone.length; i++) {
        const { multibody } = alone[i];
        const system = cache.systemOf(multibody);
        if (system === undefined) multibody.advance(dt);
        else system.advance(dt, time);
      }
      for (const system of systems) if (system.multibodies.length === 0) system.advance(dt, time);
      for (const island of islands) island.step(time, undisturbed, this.#constraints, constraints);

      if (pile !== undefined) this.#ownPile.correct(cache, this.#gravity);

      // Rapier's bodies have not moved yet, so they are still within their boxes.
      if (attempt < MAX_ATTEMPTS && inRapier.length < moving.length && broadPhase?.widen(this.#isInPile)) {
        const known = pairs.length;
        pairs = broadPhase.pairs();
        if (pairs.length > known) {
          rewind(cache);
          continue;
        }
      }
      constraints.end();
      this.#spare = this.#constraints.kept ? new StepConstraints() : this.#constraints;
      this.#constraints = constraints;
      this.impulses = impulses;
      for (const island of islands) this.#hear(island);
      this.#hearPile(pile !== undefined);
      this.#stepRapier(inRapier);
      this.#allInRapier = inRapier.length === moving.length;
      for (const record of moving)
        record.constrained =
          record.inPile || record.inRapier || record.touchesPile || (record.island?.acted ?? false);
      return;
    }
  }

  /** Nothing tells which side of a mesh's triangle, or of a disc, a shape with no thickness came from. */
  #noteThinShapes(pairs: readonly Collider[]): void {
    for (const [i, { flat, multibody }] of pairs.entries())
      if (flat && (pairs[i ^ 1].shape.kind === 'triangleMesh' || isStackable(pairs[i], pairs[i ^ 1])))
        this.notices.push({ kind: 'thin', multibody });
  }

  /** Takes in what an island has found in its step. */
  #hear({ acted, impulses, jammed, overlap, multibodies }: Island): void {
    const watchdog = this.#watchdog;
    if (impulses !== undefined) this.impulses = addMultipliers(this.impulses, impulses);
    if (jammed)
      this.notices.push({
        kind: 'jammed',
        multibody: multibodies.find(({ block }) => block) ?? multibodies[0],
      });
    watchdog.sawContact ||= acted;
    if (overlap > (watchdog.lifted?.depth ?? 0)) watchdog.lifted = { multibodies, depth: overlap };
  }

  get #ownPile(): Pile {
    this.#pile ??= new Pile(this.dt, this.#rows, this.rapierQueries);
    return this.#pile;
  }

  readonly #isInPile = ({ multibody }: Collider): boolean => this.cache.owner(multibody).inPile;

  /** Takes in what the pile has found, if it has been `stepped`. */
  #hearPile(stepped: boolean): void {
    const pile = this.#pile;
    if (pile === undefined) return;
    if (!stepped) {
      pile.contacts.count = 0;
      return;
    }
    const watchdog = this.#watchdog;
    const { work, dissipated, overlap, overlapping } = pile;
    pile.accept();
    this.ledger.entries.work += work;
    this.ledger.entries.dissipated += dissipated;
    watchdog.sawPile = true;
    if (overlapping !== undefined && overlap > (watchdog.lifted?.depth ?? 0))
      watchdog.lifted = { multibodies: [overlapping.multibody], depth: overlap };
  }

  #stepRapier(records: readonly BodyRecord[]): void {
    if (records.length === 0 && this.#rapier === undefined) return;
    const surroundings = {
      staticBodies: this.cache.staticBodies,
      filter: this.#filter,
      gravity: this.#gravity,
    };
    const rapier = this.#rapier ?? new RapierWorld(this.dt);
    this.#rapier = rapier;
    this.#watchdog.sawPile ||= records.length > 0;
    this.ledger.rapierStep(records, this.dt, () => rapier.step(records, surroundings));
  }

  /** The contacts, joint limits and cables as the last step left them. */
  get constraints(): Constraint[] {
    return this.#constraints.all;
  }

  #undisturbed({ multibody }: { multibody: Multibody }): boolean {
    return this.cache.has(multibody) && this.cache.owner(multibody).stepped;
  }

  /**
   * The `wanted` contacts that pushed in the last step, with their mean loads. Those of bodies moved by hand since are
   * left out. Without `exact`, Rapier's are found sooner, and lack their friction.
   */
  contactLoads(wanted: PairTest = ANY_PAIR, exact = true): ContactLoad[] {
    return [...this.constraints, ...this.#constraints.parted.items]
      .filter((constraint): constraint is Contact => constraint instanceof Contact && constraint.pushed)
      .map(
        ({ surfaces: { a, b }, point, normal, gap, impulse, angularImpulse }): ContactLoad => ({
          a,
          b,
          point: vectorAt(point, 0),
          normal: vectorAt(normal, 0),
          gap,
          force: scale(impulse, 1 / this.dt),
          couple: scale(angularImpulse, 1 / this.dt),
        }),
      )
      .concat(this.#pile?.contacts.loads(wanted, this.dt) ?? [], this.#rapier?.contacts(wanted, exact) ?? [])
      .filter(({ a, b }) => wanted(a, b) && this.#undisturbed(a) && this.#undisturbed(b));
  }
}

const isUnconstrained = ({ limits, jointRows }: BodyRecord): boolean =>
  limits === undefined && jointRows.length === 0;

/** Whether a disc could come to lie on another body's. */
const isStackable = (disc: Collider, other: Collider): boolean =>
  other.flat && disc.multibody !== other.multibody;

function rewind({ moving, ownStates }: StepCache): void {
  for (const { checkpoint, multibody } of moving) multibody.load(checkpoint);
  for (const own of ownStates) own.values.set(own.checkpoint);
}
