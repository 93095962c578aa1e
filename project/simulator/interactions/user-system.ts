/** States of the user's own, such as a motor's current, which are integrated with the bodies. */
import { checkNumber, checkOptions, checkString } from '../../checks/arguments.js';
import { fail, show } from '../../checks/error.js';
import { Law, type OwnStates } from '../../engine/coupling/law.js';
import type { Site } from '../../engine/coupling/site.js';
import { type LinkLoad, PRESENT, type View } from '../../engine/dynamics/attachment.js';
import { INTEGRATOR_MEMORY } from '../../engine/dynamics/integrator.js';
import type { Body } from '../body.js';
import type { BodyRegistry } from '../body-registry.js';
import type { Shared } from '../context.js';
import { Joint } from '../joint.js';
import type { JointState } from '../joint-state.js';
import type { Link } from '../link.js';
import type { BodyState } from '../state.js';
import { ForceLaw, type LawResult } from './force-laws.js';
import { JointTarget, LawTargets, LinkTarget } from './law-targets.js';

/** Numbers by name. */
export type NamedValues<Name extends string = string> = Readonly<Record<Name, number>>;

/** What a system can read and push. A body stands for its base link. */
export type SystemTarget = Joint | Body | Link;

/** The state of each target, in order. */
export type TargetStates<On extends readonly SystemTarget[]> = {
  readonly [K in keyof On]: On[K] extends Joint ? JointState : BodyState;
};

/** Its functions are called many times within a step, so they must depend on nothing but their arguments. */
export interface UserSystemOptions<
  State extends string,
  Input extends string,
  On extends readonly SystemTarget[],
> {
  /** Its name in `linearize`, as in `'motor.current'`. Default `'system'`. */
  readonly name?: string;
  /** The name and the initial value of each state. Leave it out for a force law that has only `inputs`. */
  readonly states?: NamedValues<State>;
  /** The name and the initial value of each input. Default: none. */
  readonly inputs?: NamedValues<Input>;
  /** The joints, bodies and links that it reads or pushes. Default: none. */
  readonly on?: On;
  /** The rate of each state, from the states, the inputs, the state of each of `on`, and the time [s]. Needed if there are states. */
  readonly rates?: (
    states: NamedValues<State>,
    inputs: NamedValues<Input>,
    on: TargetStates<On>,
    time: number,
  ) => NamedValues<NoInference<State>>;
  /** For each of `on`: a joint's torque or force [N·m or N], or for a link what a force law returns. Default: nothing is pushed. */
  readonly loads?: (
    states: NamedValues<State>,
    inputs: NamedValues<Input>,
    on: TargetStates<On>,
    time: number,
  ) => readonly (number | LawResult)[];
}

/** The same names, which the compiler is not to add to from here. */
type NoInference<T> = [T][T extends unknown ? 0 : never];

type Options = UserSystemOptions<string, string, SystemTarget[]>;

/** Gives some of an array's numbers their names. */
class Names {
  readonly all: readonly string[];
  readonly #at: number;
  readonly #blank: NamedValues;
  /** The last result, and its numbers. */
  #last: NamedValues | undefined;
  readonly #numbers: Float64Array;

  /** They start at the index `at`. */
  constructor(all: readonly string[], at: number) {
    this.all = all;
    this.#at = at;
    this.#numbers = new Float64Array(all.length);
    this.#blank = Object.fromEntries(all.map((name) => [name, Number.NaN]));
  }

  read(values: Float64Array): NamedValues {
    const { all } = this;
    const last = this.#last;
    let same = last !== undefined;
    for (let i = 0; same && i < all.length; i++) same = Object.is(this.#numbers[i], values[this.#at + i]);
    if (same) return last as NamedValues;
    const named = { ...this.#blank };
    for (let i = 0; i < all.length; i++) named[all[i]] = this.#numbers[i] = values[this.#at + i];
    this.#last = Object.freeze(named);
    return named;
  }
}

class SystemLaw extends Law {
  readonly #targets: LawTargets;
  readonly #states: Names;
  readonly #inputs: Names;
  readonly #functions: Pick<Options, 'rates' | 'loads'>;

  constructor(
    id: number,
    targets: LawTargets,
    own: OwnStates,
    [states, inputs]: readonly Names[],
    functions: Pick<Options, 'rates' | 'loads'>,
  ) {
    super(id, targets.anchors, own);
    this.#targets = targets;
    this.#states = states;
    this.#inputs = inputs;
    this.#functions = functions;
  }

  exert(sites: readonly Site[], time: number, trial: boolean): void {
    const call = 'addSystem';
    const own = this.own as OwnStates;
    const { rates, loads } = this.#functions;
    const { all } = this.#states;
    const x = this.#states.read(trial ? own.trial : own.values);
    const u = this.#inputs.read(own.values);
    if (rates !== undefined) {
      const found = checkOptions(
        call,
        rates(x, u, this.#targets.read(sites) as never, time) ??
          fail(call, 'rates must return the rate of each state. In an arrow function, write ({ … }).'),
        all,
      );
      for (let i = 0; i < all.length; i++) {
        const rate = found[all[i]];
        own.rates[i] = Number.isFinite(rate)
          ? (rate as number)
          : checkNumber(call, `the rate of ${all[i]}`, rate);
      }
    }
    if (loads !== undefined) this.#targets.push(sites, loads(x, u, this.#targets.read(sites) as never, time));
  }

  override loads(time: number, view: View): LinkLoad[] {
    const loads = super.loads(time, view);
    return this.#functions.loads === undefined ? [] : loads;
  }
}

function checkValues(call: string, what: string, given: unknown): [string, number][] {
  if (typeof given !== 'object' || given === null || Array.isArray(given) || given instanceof Promise)
    fail(call, `${what} must give a number for each name, such as { current: 0 }, but is ${show(given)}.`);
  return Object.entries(given).map(([name, value]) => [name, checkNumber(call, `${what}.${name}`, value)]);
}

/** What `simulator.addSystem` made. */
export class UserSystem<State extends string = string, Input extends string = string> {
  /** As it was given. */
  readonly name: string;
  /** @internal */
  readonly stateNames: readonly string[];
  /** @internal */
  readonly inputNames: readonly string[];
  readonly #shared: Shared;
  readonly #own: OwnStates;
  /** Of its states, and of its inputs. */
  readonly #names: readonly Names[];
  readonly #handle: ForceLaw;

  /** @internal */
  constructor(registry: BodyRegistry, given: unknown) {
    const call = 'addSystem';
    const options = checkOptions(call, given as Options, [
      'name',
      'states',
      'inputs',
      'on',
      'rates',
      'loads',
    ]);
    const { name = 'system', on = [], rates, loads } = options;
    this.name = checkString(call, 'name', name);
    const [states, inputs] = [
      checkValues(call, 'states', options.states ?? {}),
      checkValues(call, 'inputs', options.inputs ?? {}),
    ];
    if (states.length === 0 && inputs.length === 0)
      fail(call, 'it has no states and no inputs. For a force that needs neither, use addForceLaw.');
    if (states.length === 0 && loads === undefined)
      fail(call, 'it has no states and no loads, so its inputs would do nothing.');
    if ((states.length > 0 || rates !== undefined) && typeof rates !== 'function')
      fail(call, `rates must be a function, but is ${show(rates)}.`);
    if (loads !== undefined && typeof loads !== 'function')
      fail(call, `loads must be a function, but is ${show(loads)}.`);
    if (!Array.isArray(on)) fail(call, `on must be a list of joints, bodies and links, but is ${show(on)}.`);
    const targets = on.map((each) =>
      each instanceof Joint ? new JointTarget(registry, call, each) : LinkTarget.of(registry, call, each),
    );
    this.stateNames = states.map(([each]) => each);
    this.inputNames = inputs.map(([each]) => each);
    const count = states.length;
    const values = new Float64Array(count + inputs.length + INTEGRATOR_MEMORY);
    values.set([...states, ...inputs].map(([, value]) => value));
    const own = {
      count,
      values,
      checkpoint: values.slice(),
      initial: values.slice(),
      trial: new Float64Array(count),
      rates: new Float64Array(count),
    };
    this.#names = [new Names(this.stateNames, 0), new Names(this.inputNames, count)];
    const law = new SystemLaw(registry.world.newId(), new LawTargets(call, targets), own, this.#names, {
      rates,
      loads,
    });
    // A function that cannot work fails here, and not in the middle of a step.
    law.loads(registry.world.time, PRESENT);
    this.#shared = registry.shared;
    this.#own = own;
    registry.shared.systems.set(law, this);
    this.#handle = new ForceLaw(registry.shared, law);
  }

  /** Its states now. The value never changes: read it again after a step. */
  get state(): NamedValues<State> {
    return this.#names[0].read(this.#own.values);
  }

  /** Its inputs now. */
  get inputs(): NamedValues<Input> {
    return this.#names[1].read(this.#own.values);
  }

  #write(
    call: string,
    names: readonly string[],
    at: number,
    given: Partial<NamedValues>,
    targets: readonly Float64Array[],
  ): void {
    this.#shared.ensureRunning(call);
    if (given === undefined) fail(call, `expected values by name, such as { ${names[0] ?? 'name'}: 1 }.`);
    const options = checkOptions(call, given, names);
    const changes = names.flatMap((name, i) =>
      options[name] === undefined ? [] : [[at + i, checkNumber(call, name, options[name])]],
    );
    for (const target of targets) for (const [place, value] of changes) target[place] = value;
  }

  /**
   * Sets inputs. Each is held through every step until it is set again, as a digital controller's output is.
   *
   * @example motor.setInputs({ voltage: 12 })
   */
  setInputs(inputs: Partial<NamedValues<Input>>): void {
    this.#write('system.setInputs', this.inputNames, this.#own.count, inputs, [this.#own.values]);
  }

  /** Sets states now. What is left out keeps its value. */
  setState(state: Partial<NamedValues<State>>): void {
    this.#write('system.setState', this.stateNames, 0, state, [this.#own.values]);
  }

  /** Sets the states that `reset()` goes back to, and sets them now too. */
  setInitialState(state: Partial<NamedValues<State>>): void {
    this.#write('system.setInitialState', this.stateNames, 0, state, [this.#own.values, this.#own.initial]);
  }

  /** Whether it acts: false once it, or one of its bodies, has been removed. */
  get active(): boolean {
    return this.#handle.active;
  }

  /** Ends it. Calling it again does nothing. */
  remove(): void {
    this.#shared.ensureRunning('system.remove');
    this.#handle.remove();
  }
}
