import { expect, test } from "vitest";
import { toCurveJob } from "../../src/curves/options.ts";
import { fitTableBatch } from "../../src/formats/table-batch.ts";
import { DECAY, expectClose, linspace, runFit, sample } from "../curves/support.ts";

const X = linspace(0, 10, 20);
const decay = (index) => sample(DECAY, X, { a: 3, tau: 1 + (index % 3), c: 0.5 }, 0.02, index + 1).y;
const numbers = (name, values) => ({ name, kind: "number", values: Float64Array.from(values) });
const linesOf = async ({ csv }) =>
  (await csv.text())
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test.each([6, 600])("%i groups with their rows interleaved get the answers of single fits", async (count) => {
  const ys = Array.from({ length: count }, (_, group) => decay(group));
  ys[4].fill(NaN);
  const rows = [...X.keys()].flatMap((row) => ys.map((y, group) => [group, X[row], y[row]]));
  const [groups, x, y] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  // Row 3 of group 1.
  const job = toCurveJob({
    model: DECAY,
    x,
    y,
    exclude: [3 * count + 1],
    derive: { rate: "1/tau" },
    plots: {},
  });
  const summary = await fitTableBatch({ job, parts: { groups: numbers("cell", groups) } });
  expect([summary.count, summary.converged, summary.remarks[0].name]).toEqual([count, count - 1, "cell = 4"]);
  expectClose(summary.parameters[1].median, 2, 0.02);

  const [header, ...lines] = await linesOf(summary);
  const cell = (group, name) => lines[group][header.indexOf(name)];
  expect([cell(4, "cell"), cell(4, "status"), cell(4, "tau")]).toEqual(["4", "error", ""]);
  const { parameters } = await runFit({
    model: DECAY,
    x: X,
    y: ys[1],
    exclude: [3],
    derive: { rate: "1/tau" },
  });
  expectClose(Number(cell(1, "rate")), parameters.rate.value);
  expectClose(Number(cell(1, "tau_stderr")), parameters.tau.stderr, 1e-5);
  expectClose(Number(cell(1, "tau_upper")), parameters.tau.ci[1]);
  expect([cell(0, "dof"), cell(1, "dof")]).toEqual(["17", "16"]);
});

test("columns are fitted in turn, and their names stay text in the CSV", async () => {
  const columns = [numbers("=1+1", decay(0)), numbers("B", decay(2))];
  const job = toCurveJob({ model: DECAY, x: X, y: columns[0].values });
  const [header, first, second] = await linesOf(await fitTableBatch({ job, parts: { columns } }));
  expect([header[0], first[0], second[0]]).toEqual(["column", `"'=1+1"`, "B"]);
  expectClose(Number(second[header.indexOf("tau")]), 3, 0.05);
});
