/** The rows of all the equalities among some multibodies, and which of them are independent. */
import { norm, vectorAt } from '../../math/vector.js';
import type { Attachment } from '../dynamics/attachment.js';
import { addRates, displace, readRates } from '../dynamics/generalized.js';
import type { Multibody } from '../dynamics/multibody.js';
import { SLIDE } from '../dynamics/tree.js';
import { type Equality, type EqualityBlock, EqualityRow, multibodiesOf, type RowLayout } from './equality.js';
import { MovingFrame } from './moving-frame.js';
import { RigidBody } from './rigid-body.js';
import { RowFactor } from './row-factor.js';

/** For each multibody of a linkage, its positions and velocities: the present ones, or a trial. */
export type States = readonly Float64Array[];

// A row's independence σ is how far it is from the span of the rows before it, with lengths in units of the linkage's
// size. It falls to zero at a singular position, about as the angle from there.

/** Below this, σ may come from a file that writes π as 3.14. Such a row counts only if the rank calls for it. */
export const CLEARLY_INDEPENDENT = 5e-3;
/** Below this, rounding error in c, which reaches the accelerations as 1/σ³, does more harm than leaving the row out. */
const BARELY_INDEPENDENT = 1e-4;
/** Positions are corrected only along rows above this. A correction can halve σ, and must not lose the row by that. */
const FIRMLY_INDEPENDENT = 4 * BARELY_INDEPENDENT;
/** Gears and drives have no geometry to round, and a high ratio makes σ small. */
const JOINTS_INDEPENDENT = 1e-6;
/** The best rows are taken first, in these classes. Within one they keep their order, and so their sparsity. */
export const CLASSES = [0.3, 0.1, 0.02, CLEARLY_INDEPENDENT];
/** A pivot below this share of its diagonal entry is rounding error. */
export const ROUNDING = 1e-14;

export class LoopEquations {
  readonly multibodies: readonly Multibody[];
  /** Where each one's degrees of freedom start. */
  readonly offsets: readonly number[];
  readonly dofCount: number;
  readonly blocks: readonly EqualityBlock[];
  readonly rows: readonly EqualityRow[];
  /** The same rows by kind: two-sided between frames, on joints' coordinates, and one-sided. */
  readonly frameRows: readonly EqualityRow[];
  readonly jointRows: readonly EqualityRow[];
  readonly cableRows: readonly EqualityRow[];
  /** Its longest lever [m]. */
  readonly size: number;
  /** A geometric inverse metric: 1 for a rotation, size² for a slide, and 0 for what no force moves. */
  readonly weights: Float64Array;
  readonly factor: RowFactor;
  /** How many `frameRows` are independent away from singular positions. */
  rank = 0;
  /** After `select`: the independent rows, of which the first `firmCount` can correct positions. */
  readonly selected: EqualityRow[] = [];
  firmCount = 0;
  /** About the least σ among the `frameRows` that the rank calls for. */
  weakest = 1;

  constructor(multibodies: readonly Multibody[], equalities: readonly Equality[]) {
    let dofCount = 0;
    this.multibodies = multibodies;
    this.offsets = multibodies.map(({ tree }) => {
      dofCount += tree.dofCount;
      return dofCount - tree.dofCount;
    });
    this.dofCount = dofCount;
    this.size = equalities.reduce((most, equality) => Math.max(most, longestLever(equality)), 1e-3);
    this.weights = Float64Array.from(multibodies.flatMap((multibody) => weightsOf(multibody, this.size)));

    const offsetOf = new Map(multibodies.map((multibody, i) => [multibody, this.offsets[i]]));
    this.blocks = equalities.map((equality) => this.#blockOf(equality, offsetOf));
    this.rows = this.blocks.flatMap(({ rows }) => rows);
    this.jointRows = this.blocks.flatMap(({ equality, rows }) => (equality.joints.length > 0 ? rows : []));
    this.cableRows = this.rows.filter((row) => row.oneSided);
    this.frameRows = this.blocks.flatMap(({ equality, rows }) =>
      equality.joints.length > 0 || equality.oneSided ? [] : rows,
    );
    const rowsOn = new Map(multibodies.map((multibody): [Multibody, EqualityRow[]] => [multibody, []]));
    for (const row of this.rows)
      for (const multibody of row.layout.multibodies) rowsOn.get(multibody)?.push(row);
    for (const { rows } of this.blocks) {
      const { layout } = rows[0];
      layout.neighbours.push(
        ...new Set(layout.multibodies.flatMap((multibody) => rowsOn.get(multibody) ?? [])),
      );
    }
    this.factor = new RowFactor(this.rows.length, dofCount);
  }

  #blockOf(equality: Equality, offsetOf: ReadonlyMap<Multibody, number>): EqualityBlock {
    const multibodies = multibodiesOf(equality);
    const places = Int32Array.from(
      multibodies.flatMap((multibody) =>
        multibody.tree.dofParent.map((_, dof) => (offsetOf.get(multibody) as number) + dof),
      ),
    );
    const columnOf = (multibody: Multibody | undefined): number =>
      places.indexOf(multibody === undefined ? -1 : (offsetOf.get(multibody) ?? -1));
    const layout: RowLayout = { multibodies, rigid: multibodies.map(RigidBody.of), places, neighbours: [] };
    return {
      equality,
      rows: equality.angular.map(
        (angular) => new EqualityRow(layout, angular ? 1 : this.size, equality.oneSided),
      ),
      frames: equality.attachments.map(
        (attachment) => new MovingFrame(attachment, columnOf(attachment.part?.multibody)),
      ),
      jointColumns: equality.joints.map(({ multibody, slot }) => columnOf(multibody) + slot.firstDof),
    };
  }

  /** Call before the rows are written at a new time [s], or after anything has been moved by hand. */
  setTime(time: number): void {
    for (const { equality } of this.blocks) equality.setTime?.(time);
  }

  /** Catches up with the fixed bodies, and gives the kinematics over to trial states. */
  leavePresent(): void {
    for (const { frames } of this.blocks) for (const frame of frames) frame.placeIfFixed();
    for (const multibody of this.multibodies) multibody.leavePresent();
  }

  /** Writes the rows for the kinematics last computed. A bias is right only if the Newton–Euler pass is as recent. */
  write(): void {
    for (const { jacobian } of this.rows) for (let i = 0; i < jacobian.length; i++) jacobian[i] = 0;
    for (const block of this.blocks) {
      for (const frame of block.frames) frame.update();
      block.equality.write(block);
    }
  }

  /** Writes the rows for `states`, apart from their biases. */
  writeAt(states: States): void {
    for (let i = 0; i < states.length; i++) this.multibodies[i].equations.kinematics.update(states[i]);
    this.write();
  }

  /**
   * Chooses independent rows among those last written. It goes by geometry alone, so that light and heavy links do not
   * change the rank. Off the constraints, redundant rows seem independent, so only a `closed` pose may raise the rank.
   */
  select(closed: boolean): void {
    const { factor, frameRows, selected } = this;
    factor.clear();
    for (const row of this.rows) row.independence = row.respondByWeights(this.weights) / row.scale ** 2;
    for (const least of CLASSES) this.#take(frameRows, least, closed ? frameRows.length : this.rank);
    if (factor.count > this.rank) this.rank = factor.count;
    this.#take(frameRows, FIRMLY_INDEPENDENT, this.rank);
    const missing = this.rank - factor.count;
    this.weakest =
      missing > 0 ? 0 : factor.count > 0 ? Math.sqrt(factor.rows[factor.count - 1].independence) : 1;
    this.#take(this.jointRows, JOINTS_INDEPENDENT, this.rows.length);
    this.#take(this.cableRows, CLEARLY_INDEPENDENT, this.rows.length);
    this.firmCount = factor.count;
    this.#take(frameRows, BARELY_INDEPENDENT, factor.count + missing);
    if (selected.length > factor.count) selected.length = factor.count;
    for (let p = 0; p < factor.count; p++) selected[p] = factor.rows[p];
  }

  /** Takes in those of `rows` whose independence is above `least`, until the factors have `most`. */
  #take(rows: readonly EqualityRow[], least: number, most: number): void {
    const { factor } = this;
    for (let i = 0; i < rows.length && factor.count < most; i++) {
      const row = rows[i];
      if (
        row.position >= 0 ||
        !(row.independence > least * least) ||
        (row.oneSided && (!row.taut || row.released))
      )
        continue;
      row.independence = factor.add(row, (least * row.scale) ** 2, ROUNDING, 0) / row.scale ** 2;
    }
  }

  /** The largest |c|, in units of each row's scale, among the first `count` selected rows. */
  largestError(count: number): number {
    let largest = 0;
    for (let p = 0; p < count; p++)
      largest = Math.max(largest, Math.abs(this.selected[p].error) / this.selected[p].scale);
    return largest;
  }

  /** The size of c, in the same units, that the rounding of these positions can explain. */
  roundingError(states: States): number {
    let largest = 1;
    for (let i = 0; i < states.length; i++) {
      const { tree, equations } = this.multibodies[i];
      for (let k = tree.free ? 7 : 0; k < tree.positionCount; k++)
        largest = Math.max(largest, Math.abs(states[i][k]));
      for (let k = 0; k < 3; k++)
        largest = Math.max(largest, Math.abs(equations.kinematics.base[k]) / this.size);
    }
    return 4 * Number.EPSILON * largest;
  }

  readRates(states: States, out: Float64Array): void {
    for (let i = 0; i < states.length; i++)
      readRates(this.multibodies[i].tree, states[i], out, this.offsets[i]);
  }

  addRates(states: States, change: Float64Array): void {
    for (let i = 0; i < states.length; i++)
      addRates(this.multibodies[i].tree, states[i], change, this.offsets[i]);
  }

  displace(states: States, change: Float64Array, factor = 1): void {
    for (let i = 0; i < states.length; i++)
      displace(this.multibodies[i].tree, states[i], change, this.offsets[i], factor);
  }
}

/** The geometric weight of each degree of freedom, in a mechanism of this `size` [m]. */
export function weightsOf({ tree, equations }: Multibody, size: number): number[] {
  const weights = tree.dofParent.map((): number => 1);
  for (const [node, kind] of tree.kind.entries())
    if (kind === SLIDE) weights[tree.firstDof[node]] = size * size;
  if (tree.free) weights.fill(size * size, 3, 6);
  // A free body with no mass at all stays where it is put.
  if (equations.solver.driven > 0 || (tree.free && equations.inertia.total === 0)) weights.fill(0, 0, 6);
  return weights;
}

/** The nodes from an attachment's own down to the base. */
export function nodesUnder({ part, moves }: Attachment): number[] {
  if (part === undefined || !moves) return [];
  const { parent, free } = part.multibody.tree;
  const nodes: number[] = [];
  for (let node = part.node; node >= (free ? 0 : 1); node = parent[node]) nodes.push(node);
  return nodes;
}

/** The longest link [m] round an equality's loop. It does not depend on the pose, so that a restored run repeats. */
function longestLever({ attachments, length }: Equality): number {
  let longest = length;
  for (const attachment of attachments) {
    const { part, local } = attachment;
    if (part === undefined) continue;
    const carriesAll = (node: number): boolean =>
      attachments.every(
        (other) => other.part?.multibody === part.multibody && nodesUnder(other).includes(node),
      );
    let lever = norm(local.position);
    for (const node of nodesUnder(attachment)) {
      if (carriesAll(node)) break;
      longest = Math.max(longest, lever);
      lever = norm(vectorAt(part.multibody.tree.placement, 12 * node + 9));
    }
  }
  return longest;
}
