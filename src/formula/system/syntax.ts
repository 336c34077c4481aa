import type { Definition, Expression } from "../syntax.ts";
import type { Span } from "../tokens.ts";

export interface Named extends Span {
  readonly name: string;
}

/** `2 A` */
export interface Species extends Named {
  readonly count: number;
}

/** `<=>` is an equilibrium, with one constant. `<->` has a rate constant for each way. */
export interface Reaction extends Span {
  readonly arrow: "->" | "<->" | "<=>";
  readonly left: readonly Species[];
  readonly right: readonly Species[];
  readonly constants: readonly Expression[];
}

/** One time, or `first:last:step`. */
export type Times = readonly [Expression] | readonly [Expression, Expression, Expression];

/** `A(12) = 5` or `A(0:72:12) += dose`. */
export interface Jump extends Definition {
  readonly times: readonly Times[];
  readonly adds: boolean;
}

/** A model of differential equations, reactions or equilibria. Its lines may come in any order. */
export interface System {
  readonly source: string;
  readonly definitions: readonly Definition[];
  /** Named by their states. `u'' = …` gives those of `u` and of `u'`. */
  readonly derivatives: readonly Definition[];
  readonly reactions: readonly Reaction[];
  readonly firstValues: readonly Definition[];
  readonly jumps: readonly Jump[];
  readonly totals: readonly Definition[];
  /** What is measured, if a line says so. */
  readonly result?: Expression;
}
