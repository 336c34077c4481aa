import { expect, test } from "vitest";
import { isSystem } from "../../../src/formula/system/tokens.ts";
import { runFit } from "../support.ts";

const data = { x: [1, 2, 3, 4, 5, 6], y: [6, 4, 3, 2, 1.5, 1] };
const refusal = (model, more = {}) =>
  runFit({ ...data, model, yName: "A", ...more }).then(
    () => undefined,
    (error) => error,
  );

test.each([
  ["A' = -k*A; B(0) = 1", "B", /The state B has no equation/],
  ["A' = -k*A + B'", "B'", /The state B has no equation/],
  ["A -> B", "A -> B", /A constant is missing.*A -> B, k/],
  ["A <-> B, k", "A <-> B, k", /for each way/],
  ["A -> B -> C, k1, k2", "->", /a line of its own/],
  ["A*B -> C, k", "A*B", /Not a species/],
  ["A -> B, k; A' = 1", "A'", /has an equation of its own/],
  ["A' = 1; A' = 2", "A'", /A second equation for A/],
  ["A -> B, k; A(0) = 1 - B", "1 - B", /depends on B.*B\(0\)/],
  ["A' = -u; u = 2*v; v = u", "u", /u is defined by itself/],
  ["A -> B, k; A(0:12:72) += 1", "0:12:72", /first:last:step/],
  ["A + L <=> AL, K; total(A) = 1", "L", /The total of L is missing/],
  ["A + L <=> AL, K; total(A) = 1; total(L) = x; total(AL) = 1", "AL", /no total of its own/],
  ["A + L <=> AL, K; A + L <=> AL, K2; total(A) = 1; total(L) = x", "A + L <=> AL, K2", /not independent/],
  ["A + L <=> AL, K; AL -> 0, k", "A + L <=> AL, K", /among rate equations/],
])("%s is refused at its place", async (model, place, message) => {
  const error = await refusal(model);
  expect(error.message).toMatch(message);
  expect(model.slice(error.place.start, error.place.end)).toBe(place);
});

test("a column that matches no state is named, with the states and a way out", async () => {
  const { code, message } = await refusal("Drug -> Metabolite, k; Drug(0) = d", { yName: "Metabolit" });
  expect(code).toBe("unknown-output");
  expect(message).toMatch(/"Metabolit" matches no state.*"Metabolite".*y = Drug/);
});

test("a blow-up from the given start says when", async () => {
  expect((await refusal("A' = k*A^2; A(0) = 1", { start: { k: 0.4 } })).message).toMatch(
    /blows up.* at t = 2\.5/,
  );
});

test("more states than the limit are refused", async () => {
  const model = Array.from({ length: 300 }, (_, at) => `A${at} -> A${at + 1}, k`).join("\n");
  expect((await refusal(model)).message).toMatch(/301 states; the limit is 300/);
});

test.each([
  "def f(x, a) -> float:\n    return a*x",
  "x -> a*x + b",
  "a*x # A -> B, and A' = -k*A",
  "Y = A*X ; A -> B",
  "mu <- a*x",
  "dA/dt*x",
])("%j is no system", (text) => expect(isSystem(text)).toBe(false));
