/**
 * A small linkage's ẏ and its projection as compiled code, many times faster than the general algorithms. There is a
 * function for each choice of rows, and for each pattern of zeros among the numbers that can change.
 */
import type { Attachment } from '../dynamics/attachment.js';
import { isCompilable } from '../dynamics/codegen/compiled-dynamics.js';
import { read, reads, type Term } from '../dynamics/codegen/expression.js';
import { Allocator, compiled, doubles } from '../dynamics/codegen/memory.js';
import { NONE } from '../dynamics/codegen/spatial.js';
import { addRates, displace } from '../dynamics/generalized.js';
import { NO_LAW_LOADS } from '../dynamics/law-loads.js';
import { CompiledTrees } from './compiled-trees.js';
import type { Equality, EqualityRow, FrameTerms } from './equality.js';
import type { LawTerms } from './law-terms.js';
import { LINEAR, type Linkage } from './linkage.js';
import { LinkageExpressions, movingFrameTerms } from './linkage-expressions.js';
import type { MovingFrame } from './moving-frame.js';
import type { Share } from './share.js';

/** Bounds on the memory, and on the size of the code: each row's entries in J and in J·W. */
const MAX_DOFS = 360;
const MAX_ENTRIES = 4000;
/** There is a function for each choice among redundant rows, and for each set of taut cables. Large ones take long to make. */
const MAX_REDUNDANT_DOFS = 48;
const MAX_CABLES = 3;
/** The time is the first number in memory. */
const TIME = 0;

interface Functions {
  readonly derivative: () => void;
  readonly projection: () => void;
}

export class CompiledLinkage {
  readonly #linkage: Linkage;
  readonly #shares: readonly Share[];
  /** Where each one's state is in memory. */
  readonly #states: readonly number[];
  readonly #trees: CompiledTrees;
  readonly #laws: LawTerms | undefined;
  /** The frames that do not move, and where their axes and origins are kept. */
  readonly #fixed: readonly { attachment: Attachment; frame: MovingFrame; at: number }[];
  /** The numbers that change with time. */
  readonly #given: readonly { equality: Equality; values: Float64Array; at: number }[];
  readonly #resultAt: number;
  /** The functions at hand, the rows that they were made for, and the cables among those. */
  #functions: Functions | undefined;
  #rows: readonly EqualityRow[] = [];
  #cables: readonly EqualityRow[] = [];
  /** Those that it has had for this pattern of constants, by loads and rows. */
  readonly #known = new Map<string, Functions>();

  /**
   * `shares` are those of the linkage's multibodies. With `laws`, it evaluates those itself, and ignores the shares'
   * `lawLoads`. Undefined if only the general algorithms cover it.
   */
  static of(
    linkage: Linkage,
    shares: readonly Share[],
    laws: LawTerms | undefined,
  ): CompiledLinkage | undefined {
    const { blocks, rows, cableRows } = linkage.loops;
    const entries = rows.reduce(
      (sum, { layout }) => sum + layout.places.length + layout.neighbours.length,
      0,
    );
    const covered =
      blocks.every(({ equality }) => equality.formula !== undefined) &&
      shares.every(({ multibody }) => isCompilable(multibody.equations));
    if (!covered || linkage.dofCount > MAX_DOFS || entries > MAX_ENTRIES || cableRows.length > MAX_CABLES)
      return undefined;
    const made = new CompiledLinkage(linkage, shares, laws);
    const results = shares.reduce((sum, { out }) => sum + out.length, rows.length);
    return made.#resultAt + results <= doubles.length ? made : undefined;
  }

  private constructor(linkage: Linkage, shares: readonly Share[], laws: LawTerms | undefined) {
    const memory = new Allocator();
    const { blocks } = linkage.loops;
    memory.take(1);
    const states = shares.map(({ y }) => memory.take(y.length));
    this.#shares = shares;
    this.#states = states;
    this.#linkage = linkage;
    this.#given = blocks.flatMap(({ equality }) => {
      const values = equality.formula?.given;
      return values === undefined ? [] : [{ equality, values, at: memory.take(values.length) }];
    });
    const fixed = blocks.flatMap(({ equality, frames }) =>
      equality.attachments.flatMap((attachment, i) =>
        attachment.moves ? [] : [{ attachment, frame: frames[i] }],
      ),
    );
    const lawCount = laws?.constantCount ?? 0;
    this.#laws = laws;
    this.#trees = new CompiledTrees(
      shares.map(({ multibody, lawLoads }, i) => ({
        multibody,
        q: states[i],
        v: states[i] + multibody.tree.positionCount,
        lawLoads: laws ? NO_LAW_LOADS : lawLoads,
      })),
      lawCount + 12 * fixed.length,
      memory,
    );
    this.#fixed = fixed.map((each, i) => ({ ...each, at: this.#trees.ownAt + lawCount + 12 * i }));
    laws?.setNumbers(this.#trees);
    this.#resultAt = memory.used;
  }

  /** Makes it ready for a span under the present loads, if it covers the linkage's present properties. */
  prepare(): boolean {
    const shares = this.#shares;
    const trees = this.#trees;
    for (let i = 0; i < shares.length; i++)
      if (shares[i].multibody.equations.solver.standIn !== undefined) return false;
    for (const { frame, at } of this.#fixed) {
      for (let k = 0; k < 9; k++) trees.set(at + k, frame.axes[k]);
      for (let k = 0; k < 3; k++) trees.set(at + 9 + k, frame.position[k]);
    }
    this.#laws?.setSites(trees);
    trees.prepare();
    trees.keep();
    if (trees.newPattern) this.#known.clear();
    if (trees.newPattern || trees.newLoads) this.#functions = undefined;
    trees.newPattern = trees.newLoads = false;
    return true;
  }

  /** Takes up the rows that the linkage has selected. Returns false if it does not cover those, as when a taut cable is left out. */
  choose(): boolean {
    const { selected, rows, cableRows } = this.#linkage.loops;
    if (this.#linkage.dofCount > MAX_REDUNDANT_DOFS && selected.length < rows.length) return false;
    for (const { taut, position } of cableRows) if (taut && position < 0) return false;
    let same = this.#functions !== undefined && selected.length === this.#rows.length;
    for (let p = 0; same && p < selected.length; p++) same = this.#rows[p].position >= 0;
    if (same) return true;
    this.#rows = rows.filter(({ position }) => position >= 0);
    this.#cables = this.#rows.filter(({ oneSided }) => oneSided);
    const choice = `${this.#trees.variants} ${rows.map(({ position }) => +(position >= 0))}`;
    this.#functions = this.#known.get(choice) ?? this.#compile(choice);
    this.#known.set(choice, this.#functions);
    return true;
  }

  #compile(choice: string): Functions {
    const multibodies = this.#shares.map(({ multibody }) => multibody);
    const key = JSON.stringify([
      choice,
      this.#trees.key,
      this.#laws?.key(multibodies),
      this.#linkage.loops.blocks.map(({ equality: { formula, oneSided, attachments, joints } }) => [
        formula?.key,
        oneSided,
        attachments.map(
          ({ part, moves, local }) =>
            moves && part && [multibodies.indexOf(part.multibody), part.node, local],
        ),
        joints.map(({ multibody, slot }) => [multibodies.indexOf(multibody), slot.firstDof]),
      ]),
    ]);
    let made: LinkageExpressions | undefined;
    const [derivative, projection] = (['derivative', 'projection'] as const).map((name) =>
      compiled(`${name} ${key}`, this.#resultAt, () => {
        made ??= this.#expressions();
        return made[name]();
      }),
    );
    return { derivative, projection };
  }

  #expressions(): LinkageExpressions {
    const vector = (at: number): Term[] => this.#trees.constants(at, 3);
    const { gravity } = this.#trees;
    const bare = this.#trees.expressions(read(TIME), 0);
    const trees = this.#laws?.acting(this.#trees, bare) ?? bare;
    const frameOf = (attachment: Attachment): FrameTerms => {
      const tree = attachment.moves && attachment.part && trees.get(attachment.part.multibody);
      if (tree) return movingFrameTerms(attachment, tree, gravity);
      const { at } = this.#fixed.find((each) => each.attachment === attachment) as { at: number };
      return {
        axes: [0, 3, 6].map((k) => vector(at + k)),
        position: vector(at + 9),
        velocity: NONE,
        omega: NONE,
        acceleration: NONE,
        alpha: NONE,
      };
    };
    const terms = new Map(
      this.#linkage.loops.blocks.flatMap(({ equality, rows }) => {
        const positions = equality.joints.map(({ multibody, slot }) =>
          read(this.#states[this.#linkage.multibodies.indexOf(multibody)] + slot.firstPosition),
        );
        const { at = 0, values = [] } = this.#given.find((each) => each.equality === equality) ?? {};
        const frames = equality.attachments.map(frameOf);
        return (equality.formula?.rows(frames, positions, reads(at, values.length)) ?? []).map((row, i) => [
          rows[i],
          [equality, row] as const,
        ]);
      }),
    );
    return new LinkageExpressions(
      trees,
      this.#rows.flatMap((row) =>
        terms.has(row) ? [terms.get(row) as NonNullable<ReturnType<typeof terms.get>>] : [],
      ),
    );
  }

  /** Puts the trial state, and all that goes with it, in memory. */
  #writeTrial(): void {
    const shares = this.#shares;
    const given = this.#given;
    this.#trees.resume();
    for (let n = 0; n < shares.length; n++) {
      const { y } = shares[n];
      for (let i = 0, at = this.#states[n]; i < y.length; i++) doubles[at + i] = y[i];
    }
    for (let n = 0; n < given.length; n++) {
      const { values, at } = given[n];
      for (let i = 0; i < values.length; i++) doubles[at + i] = values[i];
    }
  }

  /** Writes each share's `out`, and each cable's multiplier. Returns false if a cable would have to push. */
  derivative(time: number): boolean {
    const shares = this.#shares;
    const cables = this.#cables;
    const { cableRows } = this.#linkage.loops;
    this.#writeTrial();
    doubles[TIME] = time;
    this.#functions?.derivative();
    let at = this.#resultAt;
    for (let n = 0; n < shares.length; n++) {
      const { out } = shares[n];
      for (let i = 0; i < out.length; i++) out[i] = doubles[at++];
    }
    for (let n = 0; n < cableRows.length; n++) cableRows[n].multiplier = 0;
    for (let n = 0; n < cables.length; n++) {
      if (doubles[at + n] < 0) return false;
      cables[n].multiplier = doubles[at + n];
    }
    return true;
  }

  /** Projects the trial state. Returns false if it is too far off for that. */
  project(): boolean {
    const { dofCount } = this.#linkage;
    const rows = this.#rows;
    this.#writeTrial();
    this.#functions?.projection();
    for (let p = 0; p < rows.length; p++)
      if (!(Math.abs(doubles[this.#resultAt + 2 * dofCount + p]) <= LINEAR * rows[p].scale)) return false;
    let at = this.#resultAt;
    for (const share of this.#shares) {
      const { tree } = share.multibody;
      addRates(tree, share.y, doubles, at + dofCount);
      displace(tree, share.y, doubles, at);
      at += tree.dofCount;
    }
    return true;
  }
}
