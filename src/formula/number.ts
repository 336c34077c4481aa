import { build, type Resolver, type SpecialForms } from "./build.ts";
import type { Graph } from "./graph.ts";
import type { Node } from "./node.ts";
import { scalarise } from "./scalarise.ts";
import { describeShape, sizeOf } from "./shape.ts";
import { type Formula, partsOf } from "./syntax.ts";
import { formulaError } from "./tokens.ts";

/** The brackets of a*[1 - exp(-x)] make a vector of one. Those of `[0]` group nothing: it is a parameter in ROOT. */
const onlyGroups = (formula: Formula): boolean =>
  !partsOf(formula).some((part) => part.type === "list" && part.items[0].type === "number");

/** The scalarised node of a formula that must give one number. */
export function buildNumber(graph: Graph, formula: Formula, resolve: Resolver, forms?: SpecialForms): Node {
  const root = build(graph, formula, resolve, forms);
  if (root.shape.length === 0 || (sizeOf(root.shape) === 1 && onlyGroups(formula)))
    return scalarise(graph, root)[0];
  const advice = " With several x columns, write x1, x2, … for them.";
  throw formulaError(
    formula.source,
    formula.result,
    `The result is ${describeShape(root.shape)}, not a number,`,
    advice,
  );
}
