import { expect, test } from "vitest";
import { flagName } from "../../src/cli/curve-flags.ts";
import { namesOn, SETTINGS } from "../../src/curves/settings.ts";
import * as library from "../../src/index.ts";
import { residua } from "../cli/harness.ts";

const x = [0, 1, 2, 3, 4, 5, 6, 7];
const DECAY = { model: "a*exp(-x/tau)", x, y: [5.02, 3.01, 1.86, 1.1, 0.69, 0.4, 0.31, 0.1] };
const declared = (field) => Object.entries(SETTINGS).filter(([, setting]) => field in setting);

test.each(declared("default"))("the declared default of %s is the engine's", async (name, setting) => {
  // The bootstrap uses the seed, and a robust loss its scale.
  const options = { ...DECAY, bootstrap: 20, loss: name === "lossScale" ? "cauchy" : undefined };
  const { parameters } = await library.fit({ ...options, [name]: setting.default });
  expect(parameters).toEqual((await library.fit(options)).parameters);
});

test.each(declared("limits"))("%s is refused beyond its limits", async (name, { limits }) => {
  const beyond = { gt: 0, gte: -1, lt: 0, lte: 1 };
  for (const [side, limit] of Object.entries(limits))
    await expect(library.fit({ ...DECAY, [name]: limit + beyond[side] })).rejects.toThrow(
      `Bad setting ${name}: too`,
    );
});

test("the rank command has a flag for each setting of a ranking, but the level", async () => {
  const { out } = await residua(["rank", "--help"]);
  const offered = Object.keys(SETTINGS).filter((name) => out.includes(`  ${flagName(name)} `));
  expect(offered).toEqual(namesOn("rank").filter((name) => name !== "level"));
});

test("a session saves these settings (one more changes the format: see MIGRATIONS)", () => {
  const saved =
    "absoluteSigma backend ftol gtol level loss lossScale maxEvaluations method noise seed starts xtol";
  expect(namesOn("session").toSorted()).toEqual(saved.split(" "));
});
