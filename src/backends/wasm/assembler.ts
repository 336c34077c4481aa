/** Functions and modules, built from the instructions of `instructions.ts`. */
import { InputError } from "../../base/errors.ts";
import {
  type Bytes,
  bytes,
  list,
  sized,
  TYPE_CODES,
  toBinary,
  unsigned,
  type ValueType,
} from "./encoding.ts";
import {
  type Code,
  type Integer,
  i32,
  type Operand,
  type Operator,
  operator,
  push,
  type StackType,
} from "./instructions.ts";
import { bitsOf, memory } from "./memory.ts";

export interface Local<Type extends ValueType> extends Code<Type> {
  readonly index: number;
}

const [LOOP, IF, ELSE, END, BRANCH_IF, CALL, GET, SET] = bytes(
  0x03,
  0x04,
  0x05,
  0x0b,
  0x0d,
  0x10,
  0x20,
  0x21,
);
const NO_RESULT = bytes(0x40);
const HEADER = bytes(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
/** The kinds of import and export. */
const [FUNCTION, MEMORY] = bytes(0, 2);

const localAt = <Type extends ValueType>(type: Type, index: number): Local<Type> => ({
  type,
  index,
  bytes: GET + unsigned(index),
});

/** The statements of one function. Each leaves the stack empty. */
export class Body {
  private readonly parameterCount: number;
  /** The declarations of the variables, and their number with the parameters. */
  private locals: Bytes = "";
  private count: number;
  private readonly constants = new Map<bigint, Local<"v128">>();
  private code: Bytes = "";

  constructor(parameterCount: number) {
    this.parameterCount = parameterCount;
    this.count = parameterCount;
  }

  /** Adds a store, or a call without a result. */
  run(statement: Code<"void">): void {
    if (statement.type !== "void") throw new TypeError(`A statement leaves ${statement.type} on the stack`);
    this.code += statement.bytes;
  }

  /** A new variable, set to `value` at this point. */
  variable<Type extends ValueType>(type: Type, value: Operand<Type>): Local<Type> {
    const local = this.declare(type);
    this.set(local, value);
    return local;
  }

  /** A vector constant that is loaded on entry to the function, not in each turn of a loop. */
  constant(value: number): Local<"v128"> {
    const bits = bitsOf(value);
    const local = this.constants.get(bits) ?? this.declare("v128");
    this.constants.set(bits, local);
    return local;
  }

  /** Evaluates `value` once, here. */
  local<Type extends ValueType>(value: Code<Type>): Local<Type> {
    return this.variable(value.type, value);
  }

  set<Type extends ValueType>(local: Local<Type>, value: Operand<Type>): void {
    this.code += push(local.type, value) + SET + unsigned(local.index);
  }

  advance(local: Local<"i32">, step: Integer): void {
    this.set(local, i32.add(local, step));
  }

  when(condition: Integer, then: () => void, otherwise?: () => void): void {
    this.code += push("i32", condition) + IF + NO_RESULT;
    then();
    if (otherwise !== undefined) {
      this.code += ELSE;
      otherwise();
    }
    this.code += END;
  }

  /** `while (condition) each()` */
  repeatWhile(condition: Integer, each: () => void): void {
    this.when(condition, () => {
      this.code += LOOP + NO_RESULT;
      each();
      this.code += push("i32", condition) + BRANCH_IF + unsigned(0) + END;
    });
  }

  /** `for (index = start; index < end; index += step) each(index)` */
  loop(start: Integer, end: Integer, step: Integer, each: (index: Local<"i32">) => void): void {
    const index = this.variable("i32", start);
    const limit = this.variable("i32", end);
    this.repeatWhile(i32.lt(index, limit), () => {
      each(index);
      this.advance(index, step);
    });
  }

  encode(result: Bytes): Bytes {
    const entry = [...this.constants].map(([bits, { index }]) => push("v128", bits) + SET + unsigned(index));
    return sized(
      unsigned(this.count - this.parameterCount) + this.locals + entry.join("") + this.code + result + END,
    );
  }

  private declare<Type extends ValueType>(type: Type): Local<Type> {
    this.locals += unsigned(1) + TYPE_CODES[type];
    return localAt(type, this.count++);
  }
}

type Locals<Inputs extends readonly ValueType[]> = { [Position in keyof Inputs]: Local<Inputs[Position]> };

/** A function as JavaScript sees it. */
export type Callable = (...args: number[]) => unknown;

const section = (id: number, items: readonly Bytes[]): Bytes => bytes(id) + sized(list(items));

/** Chromium compiles at most 8 MB synchronously on a page's own thread; workers have no such limit. */
function compileModule(binary: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(binary);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const size = binary.length.toLocaleString("en");
    throw new InputError("limit", `The formula's ${size} bytes of code are over a limit: ${error.message}`);
  }
}

/** A module over this thread's memory. `import` and `define` return the instruction that calls the function. */
export class Assembler {
  private readonly signatures: Bytes[] = [];
  private readonly imports: { readonly signature: number; readonly callee: Callable }[] = [];
  private readonly functions: { readonly signature: number; readonly code: Bytes }[] = [];
  private readonly exports: Bytes[] = [];

  /** Imports are numbered first, so they all come before the first `define`. */
  import<const Inputs extends readonly ValueType[], Result extends StackType>(
    inputs: Inputs,
    result: Result,
    callee: Callable,
  ): Operator<Inputs, Result> {
    if (this.functions.length > 0) throw new Error("Import functions before defining any");
    this.imports.push({ signature: this.signature(inputs, result), callee });
    return operator(inputs, result, CALL + unsigned(this.imports.length - 1));
  }

  /** `write` fills the body and returns the result, if there is one. A function with a name is exported. */
  define<const Inputs extends readonly ValueType[], Result extends StackType>(
    name: string | undefined,
    inputs: Inputs,
    result: Result,
    write: (body: Body, parameters: Locals<Inputs>) => Result extends "void" ? void : Code<Result>,
  ): Operator<Inputs, Result> {
    const body = new Body(inputs.length);
    const value = write(body, inputs.map(localAt) as Locals<Inputs>);
    const code = body.encode(result === "void" ? "" : push(result, value as Code));
    const index = unsigned(this.imports.length + this.functions.length);
    this.functions.push({ signature: this.signature(inputs, result), code });
    if (name !== undefined) this.exports.push(sized(name) + FUNCTION + index);
    return operator(inputs, result, CALL + index);
  }

  instantiate<Exports>(): Exports {
    const imports = this.imports.map(
      ({ signature }, at) => sized("f") + sized(`${at}`) + FUNCTION + unsigned(signature),
    );
    const ownMemory = sized("m") + sized("memory") + MEMORY + bytes(0, 1);
    const declarations = this.functions.map(({ signature }) => unsigned(signature));
    const bodies = this.functions.map(({ code }) => code);
    const binary = toBinary(
      HEADER +
        section(1, this.signatures) +
        section(2, [ownMemory, ...imports]) +
        section(3, declarations) +
        section(7, this.exports) +
        section(10, bodies),
    );
    const callees = Object.fromEntries(this.imports.map(({ callee }, at) => [at, callee]));
    const module = compileModule(binary);
    return new WebAssembly.Instance(module, { m: { memory }, f: callees }).exports as Exports;
  }

  private signature(inputs: readonly ValueType[], result: StackType): number {
    const results = result === "void" ? [] : [TYPE_CODES[result]];
    const signature = bytes(0x60) + list(inputs.map((type) => TYPE_CODES[type])) + list(results);
    if (!this.signatures.includes(signature)) this.signatures.push(signature);
    return this.signatures.indexOf(signature);
  }
}
