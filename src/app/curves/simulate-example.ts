import { isComplexText } from "../../curves/kinds/index.ts";
import { simulateDatasets } from "../../curves/simulate.ts";
import type { Column } from "../../formats/table.ts";
import { type CurveDocument, DATASET_DEFAULTS, EMPTY_DOCUMENT } from "../../session/document.ts";
import type { Example } from "./examples.ts";

const PARTS = ["real", "imaginary"] as const;

export function simulateExample(example: Example): CurveDocument {
  const { model, noise, knownSigma = false, logX = false } = example;
  const { name, unit, from, to, points } = example.x;
  const x = Array.from({ length: points }, (_, row) =>
    logX ? from * (to / from) ** (row / (points - 1)) : from + ((to - from) * row) / (points - 1),
  );
  const headings = [example.y, ...(example.moreY ?? [])];
  const response = example.response && Float64Array.from(x, example.response);
  const isComplex = isComplexText(model, true);
  const measured = simulateDatasets({
    model,
    x,
    datasets: headings.map(({ name }, at) => ({ yName: name, part: isComplex ? PARTS[at] : undefined })),
    response,
    parameters: example.truth,
    noise: noise === "poisson" ? { kind: noise } : { kind: "gaussian", sigma: noise },
    seed: 1,
  });
  const columns: Column[] = [
    { name, unit, kind: "number", values: Float64Array.from(x) },
    ...headings.map((heading, at): Column => ({ ...heading, kind: "number", values: measured[at] })),
  ];
  if (response) columns.push({ name: "Response", kind: "number", values: response });
  if (knownSigma && noise !== "poisson")
    columns.push({ name: "Sigma", kind: "number", values: new Float64Array(points).fill(noise) });
  const lines = Int32Array.from(x, (_, row) => row + 1);
  const title = `${example.title} (simulated)`;
  return {
    ...EMPTY_DOCUMENT,
    tables: [{ name: title, columns, rowCount: points, lines, warnings: [] }],
    datasets: headings.map(({ name }, at) => ({
      ...DATASET_DEFAULTS,
      id: `${at + 1}`,
      name: headings.length > 1 ? name : title,
      table: 0,
      x: [0],
      y: at + 1,
      ...(isComplex && { complex: { part: PARTS[at], form: "parts" as const } }),
      sigma: knownSigma ? columns.length - 1 : null,
      ...(response && { response: headings.length + 1 }),
    })),
    model,
    parameters: Object.fromEntries([
      ...Object.entries(example.start).map(([parameter, start]) => [parameter, { start }]),
      ...(example.fixed ?? []).map((parameter) => [
        parameter,
        { start: example.truth[parameter], fixed: true },
      ]),
    ]),
    options: { absoluteSigma: knownSigma, ...(noise === "poisson" && { loss: noise }) },
    view: { ...EMPTY_DOCUMENT.view, logX, logY: noise === "poisson" },
  };
}
