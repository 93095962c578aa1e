/**
 * The constraints of one island as rows of a complementarity problem in joint space.
 *
 * A row has a Jacobian J and its response W = M⁻¹·Jᵀ. An impulse p on it changes the island's rates by W·p.
 * Within a linkage, W also has the reaction of its connections, so that those need no rows here.
 * The solver seeks impulses within their bounds such that J·rates meets the target wherever p is not at one.
 */
import { type Vec3, ZERO } from '../../math/vector.js';
import type { Multibody } from '../dynamics/multibody.js';

/** `Rows.open` gives its numbers their values. They start as fractions so that they are stored as doubles from the first. */
export class Row {
  /** Where J starts in `Rows.data`; W follows it. Each covers the first multibody, or its whole linkage, then the second. */
  start = 0;
  firstOffset = 0;
  firstLength = 0;
  secondOffset = 0;
  secondLength = 0;
  first: Multibody | undefined = undefined;
  second: Multibody | undefined = undefined;
  /** If J has only one entry, its place; otherwise −1. */
  only = -1;
  /** If it acts between a node of the first and what is fixed, that node, and otherwise −1. Its unit impulse is then this force at a world point, and this couple. */
  node = -1;
  point: Vec3 = ZERO;
  force: Vec3 = ZERO;
  couple: Vec3 = ZERO;
  /** J·W: the change of speed for a unit impulse. 0 when nothing can move this way, and −1 until W is known. */
  inverseMass = 0.5;
  /** Whether it is a connection or a drive that leaves nothing free to move this way. */
  blocked = false;
  target = 0.5;
  impulse = 0.5;
  lower = 0.5;
  upper = 0.5;
  /** For friction: the impulse is at most `coefficient` times that of the `normal` row. */
  normal: Row | undefined = undefined;
  coefficient = 0.5;
  /** Whether this row and the next share that bound, as the two axes of a disc. */
  paired = false;
  /** Whether it is a contact of two shapes that press on each other, so that it should share their load if it can. */
  shares = false;
  /** The solver's last change to the impulse, and its search direction. */
  change = 0.5;
  direction = 0.5;
}

/** What connections leave of a response, below this share, is rounding error. */
const BLOCKED = 1e-11;

/** The first of the multibodies that move with this one, and the number of their degrees of freedom. */
const headOf = (multibody: Multibody): Multibody => multibody.block?.multibodies[0] ?? multibody;
const widthOf = ({ block, tree }: Multibody): number => block?.dofCount ?? tree.dofCount;

export class Rows {
  data: Float64Array = new Float64Array(1024);
  /** The rate of every degree of freedom of the island. */
  rates: Float64Array = new Float64Array(0);
  /** Working space of the same size. */
  change: Float64Array = new Float64Array(0);
  count = 0;
  /** The first `count` are in use; the rest wait to be used again. */
  readonly all: Row[] = [];
  multibodies: readonly Multibody[] = [];
  /** Whether the last solve could tell which rows hold. If not, redundant ones have shared their load anew. */
  guessed = true;
  /** Whether it left much of its error. */
  failed = false;
  #used = 0;
  #implicit = 0;
  /** A `rates` and a `change` for each size of island met so far. */
  readonly #vectors: [Float64Array, Float64Array][] = [];

  /** Starts afresh from the multibodies' present rates. With `implicit` > 0, responses allow for joint damping over that time. */
  begin(multibodies: readonly Multibody[], dofCount: number, implicit: number): void {
    this.count = 0;
    this.guessed = true;
    this.failed = false;
    this.multibodies = multibodies;
    this.#implicit = implicit;
    this.#used = 0;
    this.#vectors[dofCount] ??= [new Float64Array(dofCount), new Float64Array(dofCount)];
    this.rates = this.#vectors[dofCount][0];
    this.change = this.#vectors[dofCount][1];
    for (let i = 0; i < multibodies.length; i++) {
      const multibody = multibodies[i];
      multibody.updateInertia();
      multibody.equations.factor(this.dampingTime(multibody));
      multibody.readRates(this.rates, multibody.offset);
    }
    for (let i = 0; i < multibodies.length; i++)
      if (headOf(multibodies[i]) === multibodies[i]) multibodies[i].block?.factor();
  }

  /** Replaces an impulse on every degree of freedom of the island with the change of rates that it causes. */
  solve(x: Float64Array): void {
    const { multibodies } = this;
    for (let i = 0; i < multibodies.length; i++)
      multibodies[i].equations.solver.solve(x, multibodies[i].offset);
    for (let i = 0; i < multibodies.length; i++)
      if (headOf(multibodies[i]) === multibodies[i])
        multibodies[i].block?.constrain(x, multibodies[i].offset);
  }

  /** The time t [s] for which M + t × damping gives the multibody's response to a steady force. */
  dampingTime(multibody: Multibody): number {
    return multibody.stiff ? this.#implicit : this.#implicit / 2;
  }

  /** A new one-sided row with J = 0, on one or two multibodies. */
  open(one: Multibody, other: Multibody | undefined): Row {
    const first = headOf(one);
    const second = other === undefined || headOf(other) === first ? undefined : headOf(other);
    if (this.count === this.all.length) this.all.push(new Row());
    const row = this.all[this.count++];
    row.start = this.#used;
    row.firstOffset = first.offset;
    row.firstLength = widthOf(first);
    row.secondOffset = second?.offset ?? 0;
    row.secondLength = second === undefined ? 0 : widthOf(second);
    row.first = first;
    row.second = second;
    row.inverseMass = row.node = row.only = -1;
    row.change = row.direction = row.target = row.impulse = row.lower = row.coefficient = 0;
    row.upper = Infinity;
    row.normal = undefined;
    row.paired = row.blocked = row.shares = false;
    this.#used += 2 * (row.firstLength + row.secondLength);
    if (this.#used > this.data.length) {
      const grown = new Float64Array(2 * this.#used);
      grown.set(this.data);
      this.data = grown;
    }
    const { data } = this;
    const end = row.start + row.firstLength + row.secondLength;
    // A call of `fill` costs as much as about thirty stores.
    if (end - row.start > 30) data.fill(0, row.start, end);
    else for (let i = row.start; i < end; i++) data[i] = 0;
    return row;
  }

  /** Works out W, if that has not been done, and returns the row's response. */
  respond(row: Row): number {
    if (row.inverseMass >= 0) return row.inverseMass;
    const { data } = this;
    const { first, second } = row;
    const length = row.firstLength + row.secondLength;
    const w = row.start + length;
    for (let i = 0; i < length; i++) data[w + i] = data[row.start + i];
    if (first !== undefined) this.#solveAlone(first, w);
    if (second !== undefined) this.#solveAlone(second, w + row.firstLength);
    let response = 0;
    let size = 0;
    for (let i = 0; i < length; i++) {
      response += data[row.start + i] * data[w + i];
      if (data[w + i] !== 0) size += data[row.start + i] ** 2;
    }
    if (first?.block !== undefined || second?.block !== undefined) {
      const alone = response;
      first?.block?.constrain(data, w);
      second?.block?.constrain(data, w + row.firstLength);
      response = 0;
      for (let i = 0; i < length; i++) response += data[row.start + i] * data[w + i];
      row.blocked = size > 1e-14 && response < BLOCKED * alone;
      if (row.blocked) data.fill(0, w, w + length);
    }
    // A lever of a tenth of a micron is rounding error.
    row.inverseMass = size > 1e-14 && response > 0 && !row.blocked ? response : 0;
    return row.inverseMass;
  }

  #solveAlone(head: Multibody, at: number): void {
    if (head.block === undefined) head.equations.solver.solve(this.data, at);
    else
      for (const { equations, offset } of head.block.multibodies)
        equations.solver.solve(this.data, at + offset - head.offset);
  }

  /** Where in `data` a row's J has the degrees of freedom of one of its multibodies. */
  columns(row: Row, { offset }: Multibody): number {
    const inFirst = offset >= row.firstOffset && offset < row.firstOffset + row.firstLength;
    return row.start + (inFirst ? offset - row.firstOffset : row.firstLength + offset - row.secondOffset);
  }

  /** A row on one degree of freedom, with J = `sign`. */
  onDof(multibody: Multibody, dof: number, sign: number): Row {
    const row = this.open(multibody, undefined);
    row.only = this.columns(row, multibody) - row.start + dof;
    this.data[row.start + row.only] = sign;
    return row;
  }

  /** J·vector */
  speed(row: Row, vector: Float64Array): number {
    const { data } = this;
    const { start, firstOffset, firstLength, secondOffset, secondLength } = row;
    let sum = 0;
    for (let i = 0; i < firstLength; i++) sum += data[start + i] * vector[firstOffset + i];
    for (let i = 0; i < secondLength; i++) sum += data[start + firstLength + i] * vector[secondOffset + i];
    return sum;
  }

  /** out += `sign` × Jᵀ·impulse, over all the rows. */
  addImpulses(out: Float64Array, sign: number): void {
    const { data } = this;
    for (let r = 0; r < this.count; r++) {
      const { start, firstOffset, firstLength, secondOffset, secondLength, impulse } = this.all[r];
      for (let i = 0; i < firstLength; i++) out[firstOffset + i] += sign * impulse * data[start + i];
      for (let i = 0; i < secondLength; i++)
        out[secondOffset + i] += sign * impulse * data[start + firstLength + i];
    }
  }

  /**
   * The work [J] of kinematic bases and drives while the generalised `impulse` brought about `change`: their reaction is
   * M·change − impulse, and it acts at the mean rates.
   */
  driveWork(impulse: Float64Array): number {
    const { rates, change } = this;
    let work = 0;
    for (const { equations, offset, tree } of this.multibodies) {
      const momentum = equations.timesMass(change.subarray(offset));
      for (let dof = 0, i = offset; dof < tree.dofCount; dof++, i++)
        work += (momentum[dof] - impulse[i]) * (rates[i] - change[i] / 2);
    }
    return work;
  }

  /** J·W, of one row's J and another's W on the same multibodies. */
  crossResponse(row: Row, other: Row): number {
    const { data } = this;
    const length = row.firstLength + row.secondLength;
    let sum = 0;
    for (let i = 0; i < length; i++) sum += data[row.start + i] * data[other.start + length + i];
    return sum;
  }

  /** Moves the first `count` impulses on by `momentum` × their search direction, and adds `keep` × their last change to that. */
  extrapolate(count: number, momentum: number, keep: number): void {
    for (let i = 0; i < count; i++) {
      const row = this.all[i];
      const extra = momentum === 0 ? 0 : momentum * row.direction;
      row.impulse += extra;
      row.direction = extra + keep * row.change;
    }
  }

  /** rates += W·impulse */
  push(row: Row, impulse: number, rates: Float64Array): void {
    const { data } = this;
    const { firstOffset, firstLength, secondOffset, secondLength } = row;
    const w = row.start + firstLength + secondLength;
    for (let i = 0; i < firstLength; i++) rates[firstOffset + i] += impulse * data[w + i];
    for (let i = 0; i < secondLength; i++) rates[secondOffset + i] += impulse * data[w + firstLength + i];
  }
}
