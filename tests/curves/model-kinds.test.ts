import { beforeAll, expect, test } from "vitest";
import { fitCurves } from "../../src/curves/fit.ts";
import { MODEL_KINDS } from "../../src/curves/kinds/index.ts";
import { Random } from "../../src/numerics/random.ts";

const solves = [];

/** Two stocks, stepped day by day: the first drains into the second. Each dataset sees one, times its own gain. */
function readStocks({ model }) {
  if (model !== "two stocks") return undefined;
  let latest = null;
  const solve = (rate) => {
    if (latest?.rate === rate) return latest;
    solves.push(rate);
    const [first, slope] = [[1], [0]];
    for (let day = 0; day < 60; day++) {
      slope.push(slope[day] * (1 - rate) - first[day]);
      first.push(first[day] * (1 - rate));
    }
    latest = { rate, values: [first, first.map((v) => 1 - v)], slopes: [slope, slope.map((v) => -v)] };
    return latest;
  };
  const bind = (parameters, dataset) => {
    const columns = ["rate", "gain"].map((name) => parameters.locals[dataset].get(name).index);
    const slopes = (point, [days], wanted = [0, 1]) => {
      const solved = solve(point[columns[0]]);
      const at = (table, gain) => days.map((day) => gain * table[dataset][Math.round(day)]);
      const gain = point[columns[1]];
      const all = [at(solved.slopes, gain), at(solved.values, 1)];
      return [at(solved.values, gain), ...wanted.map((position) => all[position])];
    };
    return { columns, slopes, values: (point, x) => slopes(point, x, [])[0], isLinear: (at) => at === 1 };
  };
  return { names: ["rate", "gain"], bounds: new Map([["rate", [0, 1]]]), bind };
}

beforeAll(() => void MODEL_KINDS.unshift(readStocks));

const days = Float64Array.from({ length: 60 }, (_, day) => day);
const random = new Random(3);
const measured = [(day) => 4e6 * 0.92 ** day, (day) => -3e6 * (1 - 0.92 ** day)].map((curve) =>
  days.map((day) => curve(day) + 2e4 * random.normal()),
);
const fitWith = (models, settings) =>
  fitCurves({
    version: 1,
    kind: "curve",
    share: ["rate"],
    datasets: measured.map((y, index) => ({ model: models[index], x: [days], y })),
    ...settings,
  });
const STEPPED = ["two stocks", "two stocks"];
const CLOSED = ["gain*(1 - rate)^x", "gain*(1 - (1 - rate)^x)"];

test.each([{}, { noise: "constant" }, { loss: "huber", lossScale: 3e4 }])(
  "a new kind of model gets the search, errors, profiles and bands of its closed form, with %j",
  async (more) => {
    const settings = { profile: ["rate"], plots: { points: 60, range: [0, 59] }, ...more };
    const [found, expected] = [await fitWith(STEPPED, settings), await fitWith(CLOSED, settings)];
    expect(found.verdict.code).toBe("good");
    for (const name of ["rate", "gain@1", "gain@2"]) {
      expect(found.parameters[name].value / expected.parameters[name].value).toBeCloseTo(1, 6);
      expect(found.parameters[name].stderr / expected.parameters[name].stderr).toBeCloseTo(1, 4);
    }
    expect(found.parameters.rate.profile.ci[0]).toBeCloseTo(expected.parameters.rate.profile.ci[0], 5);
    const bandOf = ({ plots }) => plots[1].curve.confidence.upper[30];
    expect(bandOf(found) / bandOf(expected)).toBeCloseTo(1, 6);
  },
);

test("datasets with one model share its work", async () => {
  solves.length = 0;
  const { execution } = await fitWith(STEPPED, { start: { rate: 0.1, "gain@1": 4e6, "gain@2": -3e6 } });
  expect(solves.length).toBeLessThan(2 * execution.evaluations);
  expect(solves.filter((rate, at) => rate === solves[at - 1])).toEqual([]);
});
