/**
 * Writes WebAssembly (WebAssembly Core Specification 2.0, chapter 5), for the few loops that need its speed. An instruction
 * is a function from its operands to its code, so code reads as nested calls: `i32.add(x, 1)`.
 */

/** Bytes, in any nesting. */
export type Code = readonly (number | Code)[];
/** A number stands for a 32-bit integer constant. */
type Operand = Code | number;

export const [I32, F32, F64, V128] = [0x7f, 0x7d, 0x7c, 0x7b];
const [END, NO_RESULT] = [0x0b, 0x40];

/** An unsigned integer in LEB128. */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) + 128, ...signed(value >> 7)];
}

const flatten = (code: Code): number[] => (code as unknown[]).flat(Infinity) as number[];
const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const name = (text: string): number[] => sized([...new TextEncoder().encode(text)]);
const list = (items: readonly (readonly number[])[]): number[] => unsigned(items.length).concat(...items);

export interface WasmFunction {
  readonly parameters: readonly number[];
  /** Runs of locals, each a count and a type. */
  readonly locals: readonly (readonly [count: number, type: number])[];
  readonly code: readonly number[];
}

/** Compiles functions that return nothing and work on `memory`. */
export function instantiate<Name extends string>(
  functions: Record<Name, WasmFunction>,
  memory: WebAssembly.Memory,
): Record<Name, (...args: number[]) => void> {
  const all: [string, WasmFunction][] = Object.entries(functions);
  const body = ({ locals, code }: WasmFunction): number[] =>
    sized(list(locals.map(([count, type]) => [...unsigned(count), type])).concat(code, END));
  const sections: [id: number, content: number[]][] = [
    [1, list(all.map(([, { parameters }]) => [0x60, ...sized(parameters), 0]))], // their types
    [2, [1, ...name('host'), ...name('memory'), 2, 0, 1]], // one import: a memory
    [3, list(all.map((_, i) => unsigned(i)))], // each function has its own type
    [7, list(all.map(([text], i) => [...name(text), 0, ...unsigned(i)]))], // and is exported
    [10, list(all.map(([, each]) => body(each)))],
  ];
  const bytes = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    ...sections.map(([id, content]) => [id].concat(sized(content))),
  );
  const module = new WebAssembly.Module(Uint8Array.from(bytes));
  return new WebAssembly.Instance(module, { host: { memory } }).exports as never;
}

const codeOf = (operand: Operand): Code =>
  typeof operand === 'number' ? [0x41, signed(operand | 0)] : operand;

/** As code it gives its value. */
export type Variable = Code & { set(value: Operand): Code };

/** `write` gets the parameters, and a way to make locals. */
export function define(
  parameters: readonly number[],
  write: (given: Variable[], local: (type: number) => Variable) => Code,
): WasmFunction {
  const types: number[] = [];
  const local = (type: number): Variable => {
    const index = unsigned(types.push(type) - 1);
    return Object.assign([0x20, index], { set: (value: Operand) => [codeOf(value), 0x21, index] });
  };
  const code = flatten(write(parameters.map(local), local));
  return { parameters, locals: types.slice(parameters.length).map((type) => [1, type]), code };
}

export function when(condition: Code, then: Code, otherwise: Code = []): Code {
  return [condition, 0x04, NO_RESULT, then, 0x05, otherwise, END];
}

/** Runs `body` once, and again for as long as `condition` holds. */
export function repeat(body: Code, condition: Code): Code {
  return [0x03, NO_RESULT, body, condition, 0x0d, 0, END];
}

const plain =
  (...opcode: Code) =>
  (...operands: Operand[]): Code => [operands.map(codeOf), opcode];
const simd = (opcode: number) => plain(0xfd, unsigned(opcode));
/** These take an address, a constant to add to it, and any other operand. */
const access =
  (...opcode: Code) =>
  (address: Operand, offset: number, ...rest: Operand[]): Code => [
    [address, ...rest].map(codeOf),
    opcode,
    0,
    unsigned(offset),
  ];
/** These take a lane's number first. */
const laneAccess =
  (opcode: number) =>
  (lane: number, address: Operand, offset: number, vector: Code): Code => [
    access(0xfd, opcode)(address, offset, vector),
    lane,
  ];
const constant = (values: ArrayBufferView): Code => [0xfd, 12, [...new Uint8Array(values.buffer)]];
/** As many as fill a vector, with `values` over and over. */
const lanes = (length: number, values: number[]): number[] =>
  Array.from({ length }, (_, i) => values[i % values.length]);

/** Integers are signed, unless a name ends in U. `select` gives the first operand if the third is not 0. */
export const i32 = {
  load: access(0x28),
  load8U: access(0x2d),
  store: access(0x36),
  select: plain(0x1b),
  lt: plain(0x48),
  add: plain(0x6a),
  sub: plain(0x6b),
  mul: plain(0x6c),
  and: plain(0x71),
  or: plain(0x72),
  shl: plain(0x74),
  shr: plain(0x75),
  truncate: plain(0xfc, 0),
};

export const f32 = { mul: plain(0x94), convert: plain(0xb2) };

export const v128 = {
  load: access(0xfd, 0),
  load32Splat: access(0xfd, 9),
  load64: access(0xfd, 93),
  store: access(0xfd, 11),
  load8Lane: laneAccess(84),
  load64Lane: laneAccess(87),
  store32Lane: laneAccess(90),
  not: simd(77),
  and: simd(78),
  /** The bits of the first operand that the second lacks. */
  andNot: simd(79),
  or: simd(80),
  xor: simd(81),
  /** The bits of the first operand where the third has ones, and elsewhere those of the second. */
  select: simd(82),
  anyTrue: simd(83),
  /** `bytes` number those of `a` and then of `b`. */
  shuffle: (a: Code, b: Code, bytes: readonly number[]): Code => [a, b, 0xfd, 13, bytes],
};

export const i8x16 = { narrowU: simd(102) };

export const i16x8 = {
  of: (...values: number[]): Code => constant(Int16Array.from(lanes(8, values))),
  narrow: simd(133),
  shrU: simd(141),
  add: simd(142),
  sub: simd(145),
  mul: simd(149),
};

export const i32x4 = {
  of: (...values: number[]): Code => constant(Int32Array.from(lanes(4, values))),
  splat: simd(17),
  lane: (lane: number, vector: Code): Code => [vector, 0xfd, 27, lane],
  /** `chosen` number the lanes of `a` and then of `b`. */
  shuffle: (a: Code, b: Code, chosen: readonly number[]): Code =>
    v128.shuffle(
      a,
      b,
      chosen.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte)),
    ),
  /** Sets `columns` to the lanes of the four `rows`, which it overwrites. */
  transpose: (rows: readonly Variable[], columns: readonly Variable[]): Code => [
    columns.map((each, k) =>
      each.set(i32x4.shuffle(rows[k & 2], rows[(k & 2) + 1], k & 1 ? [2, 6, 3, 7] : [0, 4, 1, 5])),
    ),
    rows.map((each, k) =>
      each.set(i32x4.shuffle(columns[k >> 1], columns[(k >> 1) + 2], k & 1 ? [2, 3, 6, 7] : [0, 1, 4, 5])),
    ),
    columns.map((each, k) => each.set(rows[k])),
  ],
  eq: simd(55),
  lt: simd(57),
  /** A bit for each lane that is negative. */
  bitmask: simd(164),
  shl: simd(171),
  shr: simd(172),
  shrU: simd(173),
  add: simd(174),
  sub: simd(177),
  mul: simd(181),
  min: simd(182),
  max: simd(184),
  /** Multiplies 16-bit lanes, and adds each two products. */
  dot: simd(186),
  truncate: simd(248),
};

export const f32x4 = {
  of: (...values: number[]): Code => constant(Float32Array.from(lanes(4, values))),
  splat: simd(19),
  lt: simd(67),
  le: simd(69),
  abs: simd(224),
  sqrt: simd(227),
  add: simd(228),
  sub: simd(229),
  mul: simd(230),
  div: simd(231),
  /** These two give their first operand if the second is NaN. */
  min: simd(234),
  max: simd(235),
  convert: simd(250),
};
