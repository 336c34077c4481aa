import type { Shape } from "./shape.ts";

/** Operations with one form in f32, in single-forms.ts, for both WebGPU and ONNX. */
export const WITH_SINGLE_FORM = [
  "lambertw",
  "besselj0",
  "besselj1",
  "besseli0",
  "besseli1",
  "besselk0",
  "besselk1",
  "expi",
  "exp1",
] as const;

/** The names of all primitive operations. */
export type OperationName =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "neg"
  | "abs"
  | "sign"
  | "floor"
  | "min"
  | "max"
  | "lt"
  | "le"
  | "eq"
  | "where"
  | "chain"
  | "sqrt"
  | "exp"
  | "expm1"
  | "log"
  | "log1p"
  | "pow"
  | "sin"
  | "cos"
  | "tanh"
  | "sigmoid"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "atan2"
  | "erf"
  | "erfc"
  | "erfcx"
  | "gamma"
  | "lgamma"
  | "digamma"
  | (typeof WITH_SINGLE_FORM)[number]
  | "faddeevaRe"
  | "faddeevaIm";

export type Form =
  | { readonly kind: "constant"; readonly value: number }
  /** One value for all rows. */
  | { readonly kind: "parameter"; readonly name: string }
  /** One value for each row. */
  | { readonly kind: "input"; readonly name: string }
  /** Elementwise, with NumPy's broadcasting. */
  | { readonly kind: "operation"; readonly op: OperationName }
  /** Numbers into a vector, or vectors into the rows of a matrix. */
  | { readonly kind: "stack" }
  /** The elements at these row-major positions: indexing, slicing and transposing. */
  | { readonly kind: "gather"; readonly positions: readonly number[] }
  | { readonly kind: "matmul" }
  | { readonly kind: "sum" };

/** Arguments have lower ids than their users, so order by id is an order of evaluation. */
export type Node = Form & { readonly id: number; readonly shape: Shape; readonly args: readonly Node[] };
export type Operand = Node | number;

/** What a derivative rule may build with. `Graph` is one. */
export type Builder = Readonly<
  Record<"add" | "sub" | "mul" | "div" | "pow" | "chain", (a: Operand, b: Operand) => Node>
> & {
  apply(op: OperationName, ...operands: Operand[]): Node;
  neg(a: Operand): Node;
  where(test: Operand, a: Operand, b: Operand): Node;
};
