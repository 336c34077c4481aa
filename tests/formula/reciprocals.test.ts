import { expect, test } from "vitest";
import { Graph } from "../../src/formula/graph.ts";
import { withReciprocals } from "../../src/formula/reciprocals.ts";

const g = new Graph();
const [x, p] = [g.input("x"), g.parameter("p")];
const quotient = g.div(x, p);

test("a quotient by a parameter becomes a product inside an exponential", () => {
  expect(withReciprocals(g, [g.apply("exp", g.neg(quotient))])).toEqual([
    g.apply("exp", g.neg(g.mul(x, g.div(1, p)))),
  ]);
});

test.each([
  ["a step", g.apply("floor", quotient)],
  ["a comparison", g.apply("lt", g.sub(quotient, 1), 0)],
  ["a root", g.apply("sqrt", g.sub(1, quotient))],
  ["a pole", g.div(1, g.sub(1, quotient))],
  ["a divisor that varies", g.div(p, x)],
])("it stays exact for %s, and so does every other use of it", (_, output) => {
  const outputs = output.args.includes(x) ? [output] : [output, g.apply("exp", quotient)];
  expect(withReciprocals(g, outputs)).toEqual(outputs);
});
