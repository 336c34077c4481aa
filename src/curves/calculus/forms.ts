import { InputError } from "../../base/errors.ts";
import type { SpecialForms } from "../../formula/build.ts";
import { type Graph, reachable } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { scalarise } from "../../formula/scalarise.ts";
import { type Call, type Expression, type Formula, partsOf, rewrite, Writer } from "../../formula/syntax.ts";
import { formulaError, type Span, tokenise } from "../../formula/tokens.ts";
import type { Submodel } from "../mechanism/submodel.ts";
import { Convolution } from "./convolution.ts";
import { EarlierPulses } from "./earlier-pulses.ts";
import { Integral } from "./integral.ts";
import { type Ranged, Root } from "./root.ts";
import { Support } from "./support.ts";

/** Each level multiplies the work by a hundred or so. */
export const MOST_NESTED_FORMS = 3;
const INFINITY = /^(?:inf|infinity)$/i;

/** `root(1)` is an element of a list of parameters, as MATLAB writes it. */
export const isCalculus = (part: Expression): part is Call =>
  part.type === "call" &&
  ["root", "integral", "convolve"].includes(part.name) &&
  !(part.args.length === 1 && part.args[0].type === "number");

export const callsIn = (formula: Formula): Call[] => partsOf(formula).filter(isCalculus);

export const boundNames = (formula: Formula): string[] =>
  callsIn(formula).flatMap(({ name, args }) =>
    name !== "convolve" && args[1]?.type === "name" ? args[1].name : [],
  );

type Build = (argument: Expression) => Node;

interface Made {
  readonly call: Call;
  /** The inputs that it depends on and does not bind. */
  readonly inputs: ReadonlySet<Node>;
  readonly depth: number;
}

/**
 * Builds the calls of root, integral and convolve in one model. A name that any of them binds is one input wherever it
 * stands, so that earlier lines may use it, and the innermost call that binds it gives it its values.
 */
export class Calculus {
  readonly submodels: Submodel[] = [];
  private readonly graph: Graph;
  private readonly source: string;
  private readonly inputCount: number;
  private readonly names: ReadonlySet<string>;
  private readonly bound = new Map<Node, string>();
  private readonly made = new Map<Node, Made>();
  private readonly known = new Map<string, Node>();

  /** `lines` are all the expressions of the model. */
  constructor(graph: Graph, source: string, lines: readonly Expression[], inputCount: number) {
    [this.graph, this.source, this.inputCount] = [graph, source, inputCount];
    this.names = new Set(lines.flatMap((result) => boundNames({ source, definitions: [], result })));
  }

  /** The node of a name that some call binds. */
  variable(name: string): Node | undefined {
    if (!this.names.has(name)) return undefined;
    const node = this.graph.input(`bound ${name}`);
    this.bound.set(node, name);
    return node;
  }

  readonly forms: SpecialForms = (call, buildAny) => {
    if (!isCalculus(call)) return undefined;
    const build = (argument: Expression): Node => {
      const node = buildAny(argument);
      if (node.shape.length === 0) return scalarise(this.graph, node)[0];
      throw this.error(argument, `${call.name} takes numbers, not a vector,`);
    };
    return call.name === "convolve" ? this.convolve(call, build) : this.ranged(call, build);
  };

  /** A name that is bound elsewhere but has no value in this node. */
  unboundIn(node: Node): string | undefined {
    return [...this.inputsOf([node])].map((input) => this.bound.get(input)).find(Boolean);
  }

  checkBound(node: Node, span: Span): void {
    const name = this.unboundIn(node);
    if (name === undefined) return;
    const calls = [...this.made.values()].map(({ call }) => call);
    const isOutside = ({ start }: Span): boolean =>
      start >= span.start &&
      start < span.end &&
      !calls.some(({ args }) => start >= args[0].start && start < (args[1] ?? args[0]).end);
    const stray = tokenise(this.source).find((token) => token.text === name && isOutside(token));
    const advice = " It has a value only in that call's expression. Give a parameter another name.";
    throw this.error(stray ?? span, `${name} is used outside the root or integral that binds it`, advice);
  }

  /** Refuses the calls among some nodes, which are compiled in a way that has no place for them. */
  checkAbsent(nodes: readonly Node[], where: string, advice: string): void {
    const made = reachable(nodes)
      .map((node) => this.made.get(node))
      .find(Boolean);
    if (made) throw this.error(made.call, `${made.call.name} cannot be used in ${where}`, advice);
  }

  private error(span: Span, cause: string, advice: string = ""): InputError {
    return formulaError(this.source, span, cause, advice);
  }

  private inputsOf(nodes: readonly Node[]): Set<Node> {
    const inputs = reachable(nodes).filter(({ kind }) => kind === "input");
    return new Set(inputs.flatMap((input) => [...(this.made.get(input)?.inputs ?? [input])]));
  }

  /** The output of a new submodel or, as in the graph, of an equal one. */
  private add(
    call: Call,
    label: string,
    parts: readonly Node[],
    inputs: Iterable<Node>,
    make: (output: Node) => Submodel,
  ): Node {
    const key = `${label} ${parts.map(({ id }) => id)}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const inner = reachable(parts).flatMap((node) => this.made.get(node) ?? []);
    const depth = Math.max(1, ...inner.map((one) => one.depth + Number(one.call !== call)));
    if (depth > MOST_NESTED_FORMS)
      throw this.error(
        call,
        `More than the limit of ${MOST_NESTED_FORMS} roots, integrals or convolutions within one another`,
      );
    const output = this.graph.input(key);
    const submodel = make(output);
    this.submodels.push(submodel);
    this.known.set(key, output);
    for (const node of submodel.outputs) this.made.set(node, { call, inputs: new Set(inputs), depth });
    return output;
  }

  private ranged(call: Call, build: Build): Node {
    const { name: kind, args } = call;
    if (args.length !== 4)
      throw this.error(
        call,
        `${kind} takes 4 arguments but has ${args.length}`,
        ` Write ${kind}(expression, name, low, high).`,
      );
    const [written, named, ...ends] = args;
    const variable = named.type === "name" ? build(named) : undefined;
    const isColumn = variable?.kind === "input" && /^x\d+$/.test(variable.name);
    if (named.type !== "name" || variable === undefined || !(this.bound.has(variable) || isColumn))
      throw this.error(
        named,
        `The second argument of ${kind} must be a name without another meaning`,
        " Choose a new one, such as u.",
      );
    const expression = build(written);
    const [low, high] = ends.map((end) =>
      build(
        rewrite(end, (part) =>
          part.type === "name" && INFINITY.test(part.name) ? new Writer(part).of(Infinity) : undefined,
        ),
      ),
    );
    const inputs = this.inputsOf([expression]);
    if (
      kind === "root" &&
      !inputs.has(variable) &&
      [...inputs].every((input) => !isColumn || this.bound.has(input))
    )
      throw this.error(written, `The expression in root does not depend on ${named.name}`);
    inputs.delete(variable);
    for (const input of this.inputsOf([low, high])) inputs.add(input);
    return this.add(call, kind, [expression, variable, low, high], inputs, (tag) => {
      const form: Ranged = {
        expression,
        variable,
        tag,
        name: named.name,
        limits: [low, high],
        isConstant: inputs.size === 0,
      };
      return kind === "root" ? new Root(form) : new Integral(this.graph, form);
    });
  }

  private convolve(call: Call, build: Build): Node {
    const { graph } = this;
    const { args } = call;
    if (args.length < 1 || args.length > 3)
      throw this.error(
        call,
        `convolve takes 1 to 3 arguments but has ${args.length}`,
        " Write convolve(expression, shift).",
      );
    if (this.inputCount > 1)
      throw new InputError("inputs", `convolve takes one x column, but ${this.inputCount} are chosen.`);
    const nodes = args.map(build);
    for (const [at, node] of nodes.entries()) this.checkBound(node, args[at]);
    const [expression, second = graph.constant(0), period] = nodes;
    const time = graph.input("x1");
    if (period && this.inputsOf([period]).size > 0) throw this.error(args[2], "The period depends on x");
    const isFormula = this.inputsOf([second]).size > 0;
    if (isFormula && reachable([second]).some((node) => node.kind === "input" && node !== time))
      throw this.error(args[1], "A response that is not a plain formula of x");
    const delayed = (decay: Node, earlier?: Node): Node => {
      if (isFormula) return this.withFormula(call, decay, second, earlier);
      const shift = earlier ? graph.sub(second, earlier) : second;
      return this.add(
        call,
        "convolve",
        [decay, shift],
        [time],
        (output) => new Convolution(graph, { output, expression: decay, time, shift }),
      );
    };
    if (period === undefined) return delayed(expression);
    const rest = this.add(
      call,
      "pulses",
      [expression, period],
      [time],
      (output) => new EarlierPulses(graph, { output, expression, time, period }),
    );
    return graph.add(delayed(expression), delayed(graph.add(expression, rest), period));
  }

  /** The integral of decay(u)·response(x + earlier − u) over the lags u from 0 on, divided by the response's area. */
  private withFormula(call: Call, decay: Node, response: Node, earlier?: Node): Node {
    const { graph } = this;
    const [variable, outer] = [graph.input("x1"), graph.input("outer x")];
    const whole = (tag: Node): Ranged => ({
      expression: response,
      variable,
      tag,
      name: "x",
      isConstant: true,
      limits: [graph.constant(-Infinity), graph.constant(Infinity)],
    });
    const last = graph.input(`last ${response.id}`);
    const first = this.add(
      call,
      "first",
      [response],
      [],
      (tag) => new Support(graph, whole(tag), [tag, last]),
    );
    const now = earlier ? graph.add(outer, earlier) : outer;
    const expression = graph.mul(decay, substituted(graph, response, variable, graph.sub(now, variable)));
    const [low, high] = [last, first].map((end) => graph.apply("max", 0, graph.sub(now, end)));
    const sum = this.add(
      call,
      "overlap",
      [expression],
      [variable],
      (tag) =>
        new Integral(graph, {
          expression,
          variable,
          tag,
          outer,
          name: "x",
          limits: [low, high],
          isConstant: false,
        }),
    );
    const area = this.add(call, "area", [response], [], (tag) => new Integral(graph, whole(tag)));
    return graph.div(sum, area);
  }
}

function substituted(graph: Graph, root: Node, leaf: Node, replacement: Node): Node {
  const copies = new Map([[leaf, replacement]]);
  for (const node of reachable([root]))
    if (node.kind === "operation")
      copies.set(node, graph.apply(node.op, ...node.args.map((arg) => copies.get(arg) ?? arg)));
  return copies.get(root) ?? root;
}
