/** How each operation runs: as a few instructions in a formula's own loop, or as a sweep over a block of rows. */

import type { OperationName } from "../../formula/node.ts";
import { OPERATIONS } from "../../formula/operations.ts";
import { Assembler, type Body, type Callable } from "./assembler.ts";
import * as elementary from "./elementary.ts";
import { type Code, f64x2, i32, i64x2, v128 } from "./instructions.ts";
import { heap } from "./memory.ts";
import * as angles from "./special/angles.ts";
import * as bessel from "./special/bessel.ts";
import * as errorFunction from "./special/error-function.ts";
import { exp1, expi } from "./special/exponential-integral.ts";
import * as gamma from "./special/gamma.ts";
import { lambertW } from "./special/lambert.ts";

type Lanes = Code<"v128">;

export type Inline = (...args: Lanes[]) => Lanes;

/** A function of (…result addresses, …argument addresses, bytes). No result may overlap an argument. */
export interface Sweep {
  /** The operations of the same arguments that it computes together. */
  readonly results: readonly OperationName[];
  readonly compiled: () => Callable;
}

type Approximate = (body: Body, ...args: Lanes[]) => elementary.Approximation;

/** Applies the definition of `op` to the lanes that hold NaN. */
function onHost(op: OperationName): Callable {
  const { real, arity } = OPERATIONS[op];
  return (target, ...rest): void => {
    const numbers = heap();
    const [result, count] = [target >>> 3, rest[arity] >>> 3];
    const [a, b, c] = [rest[0] >>> 3, rest[Math.min(1, arity - 1)] >>> 3, rest[arity - 1] >>> 3];
    for (let i = 0; i < count; i++) {
      if (Number.isNaN(numbers[result + i])) {
        numbers[result + i] = real(numbers[a + i], numbers[b + i], numbers[c + i]);
      }
    }
  };
}

export const integers = (count: number): "i32"[] => new Array(count).fill("i32");

/**
 * Lanes outside the approximation's range are marked NaN and left to the host after the loop: a call inside it
 * would spill the registers. A lane's value thus never depends on its neighbours.
 */
function compileSweep(results: readonly OperationName[], approximate: Approximate): Callable {
  const { arity } = OPERATIONS[results[0]];
  const assembler = new Assembler();
  const repairs = results.map((op) => assembler.import(integers(arity + 2), "void", onHost(op)));
  assembler.define("sweep", integers(results.length + arity + 1), "void", (body, parameters) => {
    const targets = parameters.slice(0, results.length);
    const sources = parameters.slice(results.length, -1);
    const bytes = parameters[parameters.length - 1];
    const missing = body.variable("v128", 0);
    body.loop(0, bytes, 16, (offset) => {
      const args = sources.map((source) => body.local(v128.load(i32.add(source, offset))));
      const { values, valid } = approximate(body, ...args);
      const invalid = valid && body.local(v128.not(valid));
      if (invalid) body.set(missing, v128.or(missing, invalid));
      values.forEach((value, at) => {
        body.run(v128.store(i32.add(targets[at], offset), 0, invalid ? v128.or(value, invalid) : value));
      });
    });
    body.when(i64x2.signs(missing), () => {
      for (const [at, repair] of repairs.entries()) body.run(repair(targets[at], ...sources, bytes));
    });
  });
  return assembler.instantiate<{ sweep: Callable }>().sweep;
}

/** Compiled on first use and shared by all formulas, so the engine optimises it once. */
function sweep(results: readonly OperationName[], approximate: Approximate): Sweep {
  let compiled: Callable | undefined;
  return { results, compiled: (): Callable => (compiled ??= compileSweep(results, approximate)) };
}

const { eq, lt, le, mul } = f64x2;
const sinCos = sweep(["sin", "cos"], elementary.sinCos);
const faddeeva = sweep(["faddeevaRe", "faddeevaIm"], errorFunction.faddeeva);
const besselJ = sweep(["besselj0", "besselj1"], bessel.besselJ);
const besselI = sweep(["besseli0", "besseli1"], bessel.besselI);
const besselK = sweep(["besselk0", "besselk1"], bessel.besselK);

const ROUTINES: Readonly<Record<OperationName, Inline | Sweep>> = {
  add: f64x2.add,
  sub: f64x2.sub,
  mul,
  div: f64x2.div,
  neg: f64x2.neg,
  abs: f64x2.abs,
  floor: f64x2.floor,
  min: f64x2.min,
  max: f64x2.max,
  sqrt: f64x2.sqrt,
  sign: (a) => v128.select(v128.or(v128.and(a, -0), 1), a, lt(0, f64x2.abs(a))),
  lt: (a, b) => v128.and(lt(a, b), 1),
  le: (a, b) => v128.and(le(a, b), 1),
  eq: (a, b) => v128.and(eq(a, b), 1),
  where: (test, a, b) => v128.select(b, a, eq(test, 0)),
  chain: (a, b) => v128.andNot(mul(a, b), v128.or(eq(a, 0), eq(b, 0))),
  exp: sweep(["exp"], elementary.exp),
  expm1: sweep(["expm1"], elementary.expm1),
  log: sweep(["log"], elementary.log),
  log1p: sweep(["log1p"], elementary.log1p),
  pow: sweep(["pow"], elementary.pow),
  tanh: sweep(["tanh"], elementary.tanh),
  sigmoid: sweep(["sigmoid"], elementary.sigmoid),
  sin: sinCos,
  cos: sinCos,
  tan: sweep(["tan"], elementary.tan),
  asin: sweep(["asin"], angles.asin),
  acos: sweep(["acos"], angles.acos),
  atan: sweep(["atan"], angles.atan),
  atan2: sweep(["atan2"], angles.atan2),
  erf: sweep(["erf"], errorFunction.erf),
  erfc: sweep(["erfc"], errorFunction.erfc),
  erfcx: sweep(["erfcx"], errorFunction.erfcx),
  faddeevaRe: faddeeva,
  faddeevaIm: faddeeva,
  gamma: sweep(["gamma"], gamma.gamma),
  lgamma: sweep(["lgamma"], gamma.logGamma),
  digamma: sweep(["digamma"], gamma.digamma),
  lambertw: sweep(["lambertw"], lambertW),
  besselj0: besselJ,
  besselj1: besselJ,
  besseli0: besselI,
  besseli1: besselI,
  besselk0: besselK,
  besselk1: besselK,
  expi: sweep(["expi"], expi),
  exp1: sweep(["exp1"], exp1),
};

export const routineOf = (op: OperationName): Inline | Sweep => ROUTINES[op];
