import { expect, test } from "vitest";
import { EXAMPLES } from "../../../src/app/curves/examples.ts";
import { MECHANISM_EXAMPLES } from "../../../src/app/curves/mechanism-examples.ts";
import { planFit } from "../../../src/app/curves/plan.ts";
import { simulateExample } from "../../../src/app/curves/simulate-example.ts";
import { CARDS as DEER_CARDS } from "../../../src/app/deer/example-cards.ts";
import { CARDS as LEARN_CARDS } from "../../../src/app/learn/example-cards.ts";
import { fitCurves } from "../../../src/curves/fit.ts";

test.each([...EXAMPLES, ...MECHANISM_EXAMPLES])(
  "$title fits to its simulated truth without a warning",
  async (example) => {
    const result = await fitCurves(planFit(simulateExample(example)).request.job);
    expect(result.status).toBe("converged");
    expect(result.warnings).toEqual([]);
    expect(Object.keys(result.parameters)).toEqual(expect.arrayContaining(Object.keys(example.truth)));
    for (const [name, truth] of Object.entries(example.truth)) {
      if (example.fixed?.includes(name)) continue;
      const { value, stderr } = result.parameters[name];
      expect(Math.abs(value - truth), name).toBeLessThan(4 * stderr);
      expect(stderr, name).toBeLessThan(0.2 * Math.abs(truth));
    }
  },
);

test("twelve or more examples cover six fields, each with its own title and two sentences", () => {
  const cards = [
    ...EXAMPLES,
    ...MECHANISM_EXAMPLES,
    ...Object.values(DEER_CARDS),
    ...Object.values(LEARN_CARDS),
  ];
  expect(cards.length).toBeGreaterThanOrEqual(12);
  expect(new Set(cards.map(({ title }) => title)).size).toBe(cards.length);
  expect(new Set(cards.map(({ field }) => field)).size).toBe(6);
  for (const { title, about } of cards) expect(about.match(/\.( |$)/g), title).toHaveLength(2);
});
