export interface Parameter {
  /** As in the result: `tau`, `a@2`, or the name of a linked group. */
  readonly name: string;
  role: "free" | "fixed" | "tied" | "derived";
  /** The start or the fixed value. */
  value?: number;
  lower: number;
  upper: number;
  /** Of a tied or derived one. */
  formula?: string;
  /** The dataset whose parameters the plain names in `formula` mean. */
  readonly scope?: number;
  /** The position among the free parameters, or −1. */
  index: number;
  /** Of a derived one that its model reports unasked. It stands in place of `formula`. */
  builtIn?: BuiltIn;
}

export interface BuiltIn {
  readonly formula: string;
  /** What the formula's names stand for, in the order that they first appear. */
  readonly values: readonly Parameter[];
}
