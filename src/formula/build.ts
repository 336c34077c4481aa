import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { imaginaryUnit, isComplex, realPart } from "./complex/parts.ts";
import { CONSTANTS, FUNCTIONS } from "./functions.ts";
import type { Graph } from "./graph.ts";
import type { Node } from "./node.ts";
import { withoutModule } from "./pasted/dialect.ts";
import { replacing, textOf, withRepairs } from "./repair.ts";
import { describeShape } from "./shape.ts";
import type { Call, Expression, Formula, Link, Operator, Subscript } from "./syntax.ts";
import { formulaError, type Span } from "./tokens.ts";

/** Gives the node for a name that the formula does not define. It may throw an `InputError`. */
export type Resolver = (name: string) => Node;

/** Gives the node of a call that is no ordinary function, or undefined. It builds what arguments it wants. */
export type SpecialForms = (call: Call, build: (argument: Expression) => Node) => Node | undefined;

const OPERATORS: Readonly<Record<Operator, (graph: Graph, a: Node, b: Node) => Node>> = {
  "+": (g, a, b) => g.add(a, b),
  "-": (g, a, b) => g.sub(a, b),
  "*": (g, a, b) => g.mul(a, b),
  "/": (g, a, b) => g.div(a, b),
  "@": (g, a, b) => g.matmul(a, b),
  "<": (g, a, b) => g.apply("lt", a, b),
  "<=": (g, a, b) => g.apply("le", a, b),
  ">": (g, a, b) => g.apply("lt", b, a),
  ">=": (g, a, b) => g.apply("le", b, a),
  "==": (g, a, b) => g.apply("eq", a, b),
  "!=": (g, a, b) => g.sub(1, g.apply("eq", a, b)),
};

/** Other tools apply these to all the rows, so on one number they would silently mean something else. */
const REDUCTIONS = ["sum", "mean", "norm"];

const isComparison = (operator: Operator): boolean => /[<>=]/.test(operator);

/** Adds a parsed formula to a graph. `resolve` is called for free names in the order they are written. */
export function build(graph: Graph, formula: Formula, resolve: Resolver, forms?: SpecialForms): Node {
  return new Builder(graph, formula, resolve, forms).run();
}

/** The node for `x`, `x1`, `x2`, … when there are `inputCount` input columns, or undefined for other names. */
export function resolveInput(graph: Graph, name: string, inputCount: number): Node | undefined {
  const column = (index: number): Node => graph.input(`x${index + 1}`);
  if (inputCount === 1) return name === "x" ? column(0) : undefined;
  if (name === "x") return graph.stack(Array.from({ length: inputCount }, (_, index) => column(index)));
  const number = /^x([1-9]\d*)$/.exec(name)?.[1];
  return Number(number) <= inputCount ? column(Number(number) - 1) : undefined;
}

/** The names of the graph inputs that `resolveInput` makes, in column order. */
export const inputNames = (inputCount: number): string[] =>
  Array.from({ length: inputCount }, (_, index) => `x${index + 1}`);

class Builder {
  private readonly graph: Graph;
  private readonly formula: Formula;
  private readonly resolve: Resolver;
  private readonly forms?: SpecialForms;
  private readonly values = new Map<string, Node>();

  constructor(graph: Graph, formula: Formula, resolve: Resolver, forms?: SpecialForms) {
    this.forms = forms;
    this.graph = graph;
    this.formula = formula;
    this.resolve = resolve;
  }

  run(): Node {
    for (const definition of this.formula.definitions) {
      const { name } = definition;
      const value = this.expression(definition.value);
      if (this.values.has(name) || CONSTANTS.has(name) || name === "x") {
        throw this.error(
          definition,
          `"${name}" already has a meaning and cannot be defined`,
          " Choose another name.",
        );
      }
      this.values.set(name, value);
    }
    const { result, mayBeComplex } = this.formula;
    return mayBeComplex ? this.expression(result) : this.real(result);
  }

  private real(expression: Expression): Node {
    const node = this.expression(expression);
    if (!isComplex(this.graph, node)) return node;
    const advice = " Take its real(), imag(), abs() or arg(). For a product with a parameter i, write 2*i.";
    throw this.error(expression, "An imaginary number in a value that must be real", advice);
  }

  /** Writing a complex value out finds what has no complex form, such as a comparison, while its place is known. */
  private checked(node: Node): Node {
    realPart(this.graph, node);
    return node;
  }

  private error(span: Span, cause: string, advice: string = ""): InputError {
    return formulaError(this.formula.source, span, cause, advice);
  }

  /** Gives a position to the errors of the graph and the resolver, which know none. */
  private at(span: Span, make: () => Node): Node {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof InputError) || error.place.source !== undefined) throw error;
      const [, cause, advice] = /^(.*?)\.( .*)?$/s.exec(error.message) ?? ["", error.message];
      throw this.error(span, cause, advice);
    }
  }

  private expression(expression: Expression): Node {
    const { graph } = this;
    return this.at(expression, () => {
      switch (expression.type) {
        case "number":
          return expression.isImaginary
            ? graph.mul(expression.value, imaginaryUnit(graph))
            : graph.constant(expression.value);
        case "name":
          return this.name(expression.name);
        case "negate":
          return graph.neg(this.expression(expression.operand));
        case "power":
          return graph.pow(this.expression(expression.base), this.expression(expression.exponent));
        case "chain":
          return this.chain(expression.first, expression.links);
        case "call":
          return this.forms?.(expression, (argument) => this.real(argument)) ?? this.call(expression);
        case "list":
          return graph.stack(expression.items.map((item) => this.expression(item)));
        case "index":
          return this.index(this.expression(expression.target), expression.subscripts);
      }
    });
  }

  private name(name: string): Node {
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return this.graph.constant(constant);
    if (name === "__proto__") throw new InputError("formula", `The name "${name}" is reserved.`);
    const node = this.values.get(name) ?? this.resolve(name);
    this.values.set(name, node);
    return node;
  }

  /** `a < x < b` means both comparisons, as in mathematics. */
  private chain(first: Expression, links: readonly Link[]): Node {
    const { graph } = this;
    let previous = this.expression(first);
    let result = isComparison(links[0].operator) ? graph.constant(1) : previous;
    for (const link of links) {
      const operand = this.expression(link.operand);
      const combine = OPERATORS[link.operator];
      result = this.at(link, () =>
        isComparison(link.operator)
          ? graph.mul(result, this.checked(combine(graph, previous, operand)))
          : combine(graph, result, operand),
      );
      previous = operand;
    }
    return result;
  }

  private call({ name, args, start, pastedAs }: Call): Node {
    const written = pastedAs ?? name;
    const span = { start, end: start + written.length };
    const builtin = FUNCTIONS.get(name);
    if (builtin === undefined) throw this.unknownFunction(name, span, args);
    if (args.length !== builtin.arity) {
      const count = builtin.arity === 1 ? "1 argument" : `${builtin.arity} arguments`;
      throw this.error(span, `${written} takes ${count} but has ${args.length}`);
    }
    const nodes = args.map((arg) => this.expression(arg));
    if (pastedAs !== undefined && REDUCTIONS.includes(name) && nodes[0].shape.length === 0) {
      const advice = " A formula sees one row at a time. Write the value of a whole column as a number.";
      throw this.error(span, `${written} of a single number`, advice);
    }
    return this.checked(builtin.build(this.graph, ...nodes));
  }

  private unknownFunction(name: string, span: Span, args: readonly Expression[]): InputError {
    const cause = `Unknown function "${name}"`;
    const guess = didYouMean(withoutModule(name), FUNCTIONS.keys());
    // Two letters are too few to be a misspelling of anything in particular.
    if ((guess !== "" && name.length > 2) || args.length !== 1 || name.includes("."))
      return this.error(span, cause, guess);
    const { source } = this.formula;
    const product = { ...replacing(source, span, `${textOf(source, span)}*`), label: `Write ${name}*(…)` };
    return withRepairs(
      this.error(span, cause, ` To multiply, write ${name}*(…).`),
      name.length <= 2 || args[0].type === "chain" ? [product] : [],
    );
  }

  private index(target: Node, subscripts: readonly Subscript[]): Node {
    // A single input column is a number, and still x[0].
    const source = target.kind === "input" && target.shape.length === 0 ? this.graph.stack([target]) : target;
    if (subscripts.length > source.shape.length) {
      throw new InputError("shape", `Too many indices for ${describeShape(source.shape)}.`);
    }
    let positions = [0];
    const shape: number[] = [];
    source.shape.forEach((length, axis) => {
      const subscript = subscripts[axis] ?? { type: "slice" };
      const picked = this.pick(subscript, length);
      if (subscript.type === "slice") shape.push(picked.length);
      positions = positions.flatMap((outer) => picked.map((inner) => outer * length + inner));
    });
    return this.graph.gather(source, positions, shape);
  }

  /** Indices count from 0, negative ones from the end, and a slice leaves out its end. */
  private pick(subscript: Subscript, length: number): number[] {
    if (subscript.type === "at") return [this.position(subscript.position, length, length - 1)];
    const from = subscript.from === undefined ? 0 : this.position(subscript.from, length, length);
    const to = subscript.to === undefined ? length : this.position(subscript.to, length, length);
    if (to <= from) throw new InputError("shape", "An empty slice.");
    return Array.from({ length: to - from }, (_, offset) => from + offset);
  }

  private position(expression: Expression, length: number, last: number): number {
    const node = this.expression(expression);
    if (node.kind !== "constant" || !Number.isInteger(node.value)) {
      throw this.error(expression, "An index that is not a whole number");
    }
    const position = node.value < 0 ? node.value + length : node.value;
    if (position >= 0 && position <= last) return position;
    throw this.error(expression, `Index ${node.value} is outside 0 to ${last}`);
  }
}
