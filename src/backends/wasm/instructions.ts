/**
 * WebAssembly instructions in folded form: each takes the code of its operands and checks what that leaves on
 * the stack. An expression runs wherever it is used, so bind one that is used twice with `Body.local`.
 */
import { type Bytes, bytes, float, signed, unsigned, type ValueType } from "./encoding.ts";
import { bitsOf, constantAddress } from "./memory.ts";

export type StackType = ValueType | "void";

/** Code that leaves one value of `type` on the stack, or none. */
export interface Code<Type extends StackType = StackType> {
  readonly type: Type;
  readonly bytes: Bytes;
}

/** A number stands for a constant, in both lanes of a vector; a bigint for the bits of each lane. */
export type Operand<Type extends ValueType> = Code<Type> | number | (Type extends "v128" ? bigint : never);
export type Integer = Operand<"i32">;
export type Vector = Operand<"v128">;

const simd = (opcode: number): Bytes => bytes(0xfd) + unsigned(opcode);

function constant(type: ValueType, value: number | bigint): Bytes {
  if (type === "i32") return bytes(0x41) + signed(Number(value) | 0);
  if (type === "f64") return bytes(0x44) + float(Number(value));
  // V8 builds a v128.const from two integer registers at every use; a load is cheaper.
  return v128.load(0, constantAddress(typeof value === "bigint" ? value : bitsOf(value))).bytes;
}

/** The bytes that put `operand` on the stack, which must then hold a `type`. */
export function push(type: ValueType, operand: Code | number | bigint): Bytes {
  if (typeof operand !== "object") return constant(type, operand);
  if (operand.type !== type) throw new TypeError(`Expected ${type} on the stack, found ${operand.type}`);
  return operand.bytes;
}

export type Operator<Inputs extends readonly ValueType[], Result extends StackType> = (
  ...operands: { [Position in keyof Inputs]: Operand<Inputs[Position]> }
) => Code<Result>;

export function operator<const Inputs extends readonly ValueType[], Result extends StackType>(
  inputs: Inputs,
  type: Result,
  opcode: Bytes,
): Operator<Inputs, Result> {
  return (...operands): Code<Result> => {
    if (operands.length !== inputs.length) {
      throw new TypeError(`Expected ${inputs.length} operands on the stack, found ${operands.length}`);
    }
    let pushed = "";
    for (let position = 0; position < inputs.length; position++)
      pushed += push(inputs[position], operands[position]);
    return { type, bytes: pushed + opcode };
  };
}

const unary = <Type extends ValueType>(type: Type, opcode: Bytes): Operator<readonly [Type], Type> =>
  operator([type], type, opcode);
const binary = <Type extends ValueType>(type: Type, opcode: Bytes): Operator<readonly [Type, Type], Type> =>
  operator([type, type], type, opcode);

/** What follows the opcode of a load or store: no promise of alignment, and the offset. */
const placeAt = (offset: number): Bytes => bytes(0) + unsigned(offset);

/** `offset` is a constant number of bytes, not negative. */
type Load<Type extends ValueType> = (address: Integer, offset?: number) => Code<Type>;
type Store<Type extends ValueType> = (address: Integer, offset: number, value: Operand<Type>) => Code<"void">;

function load<Type extends ValueType>(type: Type, opcode: Bytes): Load<Type> {
  return (address, offset = 0): Code<Type> => ({
    type,
    bytes: push("i32", address) + opcode + placeAt(offset),
  });
}

function store<Type extends ValueType>(type: Type, opcode: Bytes): Store<Type> {
  return (address, offset, value): Code<"void"> => ({
    type: "void",
    bytes: push("i32", address) + push(type, value) + opcode + placeAt(offset),
  });
}

/** Comparisons are unsigned, as addresses are. */
export const i32 = {
  load: load("i32", bytes(0x28)),
  store: store("i32", bytes(0x36)),
  eq: binary("i32", bytes(0x46)),
  ne: binary("i32", bytes(0x47)),
  lt: binary("i32", bytes(0x49)),
  le: binary("i32", bytes(0x4d)),
  add: binary("i32", bytes(0x6a)),
  sub: binary("i32", bytes(0x6b)),
  mul: binary("i32", bytes(0x6c)),
  and: binary("i32", bytes(0x71)),
  or: binary("i32", bytes(0x72)),
  shiftRight: binary("i32", bytes(0x76)),
};

export const f64 = {
  load: load("f64", bytes(0x2b)),
  store: store("f64", bytes(0x39)),
  eq: operator(["f64", "f64"], "i32", bytes(0x61)),
  ne: operator(["f64", "f64"], "i32", bytes(0x62)),
  lt: operator(["f64", "f64"], "i32", bytes(0x63)),
  le: operator(["f64", "f64"], "i32", bytes(0x65)),
  abs: unary("f64", bytes(0x99)),
  neg: unary("f64", bytes(0x9a)),
  sqrt: unary("f64", bytes(0x9f)),
  add: binary("f64", bytes(0xa0)),
  sub: binary("f64", bytes(0xa1)),
  mul: binary("f64", bytes(0xa2)),
  div: binary("f64", bytes(0xa3)),
  min: binary("f64", bytes(0xa4)),
  max: binary("f64", bytes(0xa5)),
  fromInteger: operator(["i32"], "f64", bytes(0xb8)),
};

export const v128 = {
  load: load("v128", simd(0x00)),
  store: store("v128", simd(0x0b)),
  not: unary("v128", simd(0x4d)),
  and: binary("v128", simd(0x4e)),
  /** a & ~b */
  andNot: binary("v128", simd(0x4f)),
  or: binary("v128", simd(0x50)),
  xor: binary("v128", simd(0x51)),
  /** (whereSet, whereClear, mask) */
  select: operator(["v128", "v128", "v128"], "v128", simd(0x52)),
  anyTrue: operator(["v128"], "i32", simd(0x53)),
};

export const i64x2 = {
  /** The sign bits of the lanes, as bits 0 and 1. */
  signs: operator(["v128"], "i32", simd(0xc4)),
  /** The low 32 bits of the low lane, and of the high lane. */
  lowWord: operator(["v128"], "i32", simd(0x1b) + bytes(0)),
  highWord: operator(["v128"], "i32", simd(0x1b) + bytes(2)),
  shiftLeft: operator(["v128", "i32"], "v128", simd(0xcb)),
  shiftRight: operator(["v128", "i32"], "v128", simd(0xcd)),
  add: binary("v128", simd(0xce)),
  sub: binary("v128", simd(0xd1)),
};

/** Comparisons give a mask of all ones or all zeros in each lane. */
export const f64x2 = {
  loadSplat: load("v128", simd(0x0a)),
  splat: operator(["f64"], "v128", simd(0x14)),
  low: operator(["v128"], "f64", simd(0x21) + bytes(0)),
  high: operator(["v128"], "f64", simd(0x21) + bytes(1)),
  eq: binary("v128", simd(0x47)),
  ne: binary("v128", simd(0x48)),
  lt: binary("v128", simd(0x49)),
  le: binary("v128", simd(0x4b)),
  floor: unary("v128", simd(0x75)),
  abs: unary("v128", simd(0xec)),
  neg: unary("v128", simd(0xed)),
  sqrt: unary("v128", simd(0xef)),
  add: binary("v128", simd(0xf0)),
  sub: binary("v128", simd(0xf1)),
  mul: binary("v128", simd(0xf2)),
  div: binary("v128", simd(0xf3)),
  min: binary("v128", simd(0xf4)),
  max: binary("v128", simd(0xf5)),
  /** b < a ? b : a, in one machine instruction. A NaN in `a` survives. */
  pseudoMin: binary("v128", simd(0xf6)),
  /** a < b ? b : a */
  pseudoMax: binary("v128", simd(0xf7)),
};

/** A vector of the 8 bytes at `low + offset` and those at `high + offset`. */
export function gather(low: Integer, high: Integer, offset: number = 0): Code<"v128"> {
  const lowLane = load("v128", simd(0x5d))(low, offset);
  return { type: "v128", bytes: push("i32", high) + lowLane.bytes + simd(0x57) + placeAt(offset) + bytes(1) };
}

/** `lanes` is read twice, so it should be a local. */
export const addLanes = (lanes: Code<"v128">): Code<"f64"> => f64.add(f64x2.low(lanes), f64x2.high(lanes));
