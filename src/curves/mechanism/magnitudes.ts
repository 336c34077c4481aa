import { reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { factorSquare } from "../../numerics/linear-system.ts";
import type { Random } from "../../numerics/random.ts";

/** The logarithm of a size, as a sum of those of the leaves. Null is the constant term. */
type Form = ReadonlyMap<Node | null, number>;

export type Strictness = keyof typeof STRICTNESS;

/** How much a relation counts, and the deviation in natural logarithms with which it is drawn. */
const STRICTNESS = {
  measured: { weight: 10, spread: 0.3 },
  closely: { weight: 1, spread: 0.8 },
  loosely: { weight: 0.2, spread: 1.5 },
} as const;
/** With nothing else to go by, the outputs of submodels are alike and parameters are near 1. */
const DEFAULT_WEIGHTS = { alike: 1e-2, nearOne: 1e-6 };

interface Relation {
  /** Should be zero. */
  readonly form: Form;
  readonly strictness: Strictness;
}

const ONE: Form = new Map();

function combined(...terms: readonly (readonly [number, Form])[]): Form {
  const sum = new Map<Node | null, number>();
  for (const [factor, form] of terms)
    for (const [leaf, power] of form) sum.set(leaf, (sum.get(leaf) ?? 0) + factor * power);
  for (const [leaf, power] of sum) if (Math.abs(power) < 1e-9) sum.delete(leaf);
  return sum;
}

/**
 * Draws starts by dimensional analysis. The terms of a sum are of a like size, the argument of a function is near 1,
 * and a measured quantity is like its data. In logarithms those are linear equations for the sizes of parameters and
 * species. Each draw disturbs them, gives x the value of some row, and solves them by least squares.
 */
export class Magnitudes {
  private readonly columns: readonly Node[];
  private readonly relations: Relation[] = [];
  private readonly forms = new Map<Node, Form | undefined>();

  /** `columns` are the inputs that hold x. */
  constructor(columns: readonly Node[]) {
    this.columns = columns;
  }

  /** The product of the nodes on one side is like that of the other. A side that is zero says nothing. */
  alike(left: readonly Node[], right: readonly Node[], strictness: Strictness = "closely"): void {
    const terms = [...left, ...right].map(
      (node, at) => [at < left.length ? 1 : -1, this.formOf(node)] as const,
    );
    if (terms.every((term): term is [1 | -1, Form] => term[1] !== undefined))
      this.relations.push({ form: combined(...terms), strictness });
  }

  /** Takes in the relations within an expression. */
  include(node: Node): void {
    this.formOf(node);
  }

  measured(node: Node, size: number): void {
    const form = this.formOf(node);
    if (form !== undefined && size > 0)
      this.relations.push({
        form: combined([1, form], [-Math.log(size), new Map([[null, 1]])]),
        strictness: "measured",
      });
  }

  varies(node: Node): boolean {
    return reachable([node]).some((leaf) => this.columns.includes(leaf));
  }

  /** The sizes of the leaves that are not `known`. `sizeOfX` draws one for an x column. */
  draw(
    known: ReadonlyMap<Node, number>,
    sizeOfX: (column: number) => number,
    random: Random,
  ): Map<Node, number> {
    const isUnknown = (leaf: Node | null): leaf is Node =>
      leaf !== null && !known.has(leaf) && !this.columns.includes(leaf);
    const unknowns = [...new Set(this.relations.flatMap(({ form }) => [...form.keys()].filter(isUnknown)))];
    const places = new Map(unknowns.map((leaf, at) => [leaf, at]));
    // The last unknown is the usual size of the submodels' outputs.
    const size = unknowns.length + 1;
    const [matrix, logs] = [new Float64Array(size * size), new Float64Array(size)];
    const demand = (terms: readonly (readonly [number, number])[], target: number, weight: number): void => {
      for (const [i, a] of terms) {
        logs[i] += weight * a * target;
        for (const [j, b] of terms) matrix[i * size + j] += weight * a * b;
      }
    };
    // A rate constant that is in two equations has one time scale in both.
    const draws = new Map<string, { x: number[]; normal: number }>();
    for (const [at, { form, strictness }] of this.relations.entries()) {
      const leaves = [...form.keys()].filter(isUnknown);
      const key =
        leaves
          .flatMap(({ kind, id }) => (kind === "parameter" ? id : []))
          .sort()
          .join() || `relation ${at}`;
      const drawn = draws.get(key) ?? {
        x: this.columns.map((_, column) => sizeOfX(column)),
        normal: random.normal(),
      };
      draws.set(key, drawn);
      const { weight, spread } = STRICTNESS[strictness];
      let target = spread * drawn.normal;
      for (const [leaf, power] of form) {
        if (isUnknown(leaf)) continue;
        target -=
          leaf === null
            ? power
            : power * Math.log(Math.abs(known.get(leaf) ?? drawn.x[this.columns.indexOf(leaf)]));
      }
      if (Number.isFinite(target))
        demand(
          leaves.map((leaf) => [places.get(leaf) as number, form.get(leaf) as number]),
          target,
          weight,
        );
    }
    for (let at = 0; at < size; at++) {
      if (unknowns[at]?.kind === "input")
        demand(
          [
            [at, 1],
            [size - 1, -1],
          ],
          random.normal(),
          DEFAULT_WEIGHTS.alike,
        );
      demand([[at, 1]], 0, DEFAULT_WEIGHTS.nearOne);
    }
    factorSquare(matrix, size)?.(logs);
    return new Map(unknowns.map((leaf, at) => [leaf, Math.exp(logs[at])]));
  }

  private formOf(root: Node): Form | undefined {
    for (const node of reachable([root])) if (!this.forms.has(node)) this.forms.set(node, this.derive(node));
    return this.forms.get(root);
  }

  private derive(node: Node): Form | undefined {
    if (node.kind === "constant")
      return node.value === 0 || !Number.isFinite(node.value)
        ? undefined
        : new Map([[null, Math.log(Math.abs(node.value))]]);
    if (node.kind !== "operation") return new Map([[node, 1]]);
    const [a, b, c] = node.args.map((arg) => this.forms.get(arg));
    const [, exponent] = node.args;
    switch (node.op) {
      case "neg":
      case "abs":
        return a;
      case "mul":
      case "div":
        return a && b && combined([1, a], [node.op === "mul" ? 1 : -1, b]);
      case "sqrt":
        return a && combined([0.5, a]);
      case "pow":
        if (exponent.kind === "constant") return a && combined([exponent.value, a]);
        this.equate(b, ONE, "closely");
        return node.args[0].kind === "constant" ? ONE : a;
      case "add":
      case "sub":
      case "min":
      case "max":
        return this.equate(a, b, "loosely");
      case "where":
        return this.equate(b, c, "loosely");
      case "lt":
      case "le":
      case "eq":
        this.equate(a, b, "closely");
        return ONE;
      case "sign":
        return ONE;
      case "log":
        // Its argument may have any size: a pH is made of nanomolar.
        return ONE;
      default:
        for (const argument of [a, b]) this.equate(argument, ONE, "closely");
        return ONE;
    }
  }

  /** Gives the size of either. */
  private equate(a: Form | undefined, b: Form | undefined, strictness: Strictness): Form | undefined {
    if (a === undefined || b === undefined) return a ?? b;
    this.relations.push({ form: combined([1, a], [-1, b]), strictness });
    return combined([0.5, a], [0.5, b]);
  }
}
