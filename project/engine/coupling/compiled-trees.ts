/**
 * Several trees in the memory of compiled code: their states, properties and loads. Numbers that are 0 or ±1 are built
 * into the code, which lets whole terms drop out, so there is a function for each pattern of those.
 */
import { type Inputs, type TreeExpressions, treeExpressions } from '../dynamics/codegen/derivative.js';
import { read, type Term } from '../dynamics/codegen/expression.js';
import { LoadInputs } from '../dynamics/codegen/load-inputs.js';
import { type Allocator, doubles, Tenant } from '../dynamics/codegen/memory.js';
import { propertiesOf, propertyCount, shapeOf } from '../dynamics/codegen/property-inputs.js';
import type { LawLoads } from '../dynamics/law-loads.js';
import type { Multibody } from '../dynamics/multibody.js';

/** A tree, where its positions and velocities are in memory, and the loads of laws that are evaluated outside the code. */
export interface Resident {
  readonly multibody: Multibody;
  readonly q: number;
  readonly v: number;
  readonly lawLoads: LawLoads;
}

interface Place extends Inputs {
  readonly multibody: Multibody;
  /** Of a fixed base's origin, which its quaternion follows. */
  readonly origin: number;
  readonly loads: LoadInputs;
  /** That of its loads in this span. */
  variant: number;
  /** The properties that are among the constants. */
  nodes: unknown;
}

const isPlain = (value: number): boolean => value === 0 || Math.abs(value) === 1;

export class CompiledTrees {
  /** Where the owner's own constants start. */
  readonly ownAt: number;
  /** Whether the numbers that are built in have changed, and whether the kinds of load have. The owner clears these. */
  newPattern = true;
  newLoads = true;
  readonly #places: readonly Place[];
  /** The numbers that can change only between spans: gravity, each tree's pose and properties, and the owner's. */
  readonly #constants: Float64Array;
  readonly #constantsAt: number;
  readonly #tenant = new Tenant();
  #unwritten = true;

  /** The owner has `ownCount` constants. */
  constructor(residents: readonly Resident[], ownCount: number, memory: Allocator) {
    this.#constantsAt = memory.take(3);
    const origins = residents.map(({ multibody }) => memory.take(7 + propertyCount(multibody.tree)));
    this.ownAt = memory.take(ownCount);
    this.#constants = new Float64Array(memory.used - this.#constantsAt);
    this.#places = residents.map(({ multibody, q, v, lawLoads }, i) => ({
      multibody,
      q,
      v,
      origin: origins[i],
      properties: origins[i] + 7,
      loads: new LoadInputs(multibody.equations, multibody.solidNodes, lawLoads, memory),
      variant: 0,
      nodes: undefined,
    }));
  }

  /** Sets the constant at a place in memory. */
  set(at: number, value: number): void {
    const old = this.#constants[at - this.#constantsAt];
    if (old === value) return;
    this.#constants[at - this.#constantsAt] = value;
    this.#unwritten = true;
    this.newPattern ||= isPlain(old) || isPlain(value);
  }

  /** Call before each span, once the owner's constants are set. */
  prepare(): void {
    const places = this.#places;
    const { gravity } = places[0].multibody.equations;
    for (let k = 0; k < 3; k++) this.set(this.#constantsAt + k, gravity[k]);
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      const { tree, equations, state, baseAt } = place.multibody;
      if (!tree.free) for (let k = 0; k < 7; k++) this.set(place.origin + k, state[baseAt + k]);
      if (equations.inertia.nodes === place.nodes) continue;
      place.nodes = equations.inertia.nodes;
      for (const [k, value] of propertiesOf(equations).entries()) this.set(place.properties + k, value);
    }
    if (this.#tenant.claim() || this.#unwritten) doubles.set(this.#constants, this.#constantsAt);
    this.#unwritten = false;
    for (let i = 0; i < places.length; i++) {
      const variant = places[i].loads.write();
      this.newLoads ||= variant !== places[i].variant;
      places[i].variant = variant;
    }
  }

  /** Call after `prepare` if other code may use the memory during the span, and then `resume` before each evaluation. */
  keep(): void {
    this.#tenant.keep(this.#places[this.#places.length - 1].loads.end);
  }

  resume(): void {
    const places = this.#places;
    this.#tenant.resume();
    for (let i = 0; i < places.length; i++) places[i].loads.writeTrial();
  }

  /** Tells apart the kinds of load. */
  get variants(): string {
    return this.#places.map(({ variant }) => variant).join();
  }

  /** Tells apart any two whose `expressions` or `constants` differ. */
  get key(): string {
    return JSON.stringify([
      Array.from(this.#constants, (value) => (isPlain(value) ? value : 2)).join(''),
      this.#places.map(({ multibody, loads, variant }) => [shapeOf(multibody.tree), loads.key(variant)]),
    ]);
  }

  /** So many of them, from a place in memory on. */
  constants(at: number, count: number): Term[] {
    return Array.from({ length: count }, (_, k) => {
      const value = this.#constants[at + k - this.#constantsAt];
      return isPlain(value) ? value + 0 : read(at + k);
    });
  }

  get gravity(): Term[] {
    return this.constants(this.#constantsAt, 3);
  }

  /** `time` and `implicit` are as for `OdeSystem.accelerations`. */
  expressions(time: Term, implicit: Term): Map<Multibody, TreeExpressions> {
    return new Map(
      this.#places.map((at) => {
        const { multibody, origin, loads, variant } = at;
        const setting = {
          constant: (index: number): Term => this.constants(index, 1)[0],
          gravity: this.gravity,
          mount: this.constants(origin + 3, 4),
          origin: this.constants(origin, 3),
        };
        return [
          multibody,
          treeExpressions(multibody.tree, at, setting, loads.terms(variant, time), implicit),
        ];
      }),
    );
  }
}
