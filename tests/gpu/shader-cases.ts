// Runs every shader on whichever WebGPU the platform has, and gives what came out as JSON can hold it.
import { mapRows } from "../../e2e/harness/map-rows.ts";
import { createGpuRowSummer } from "../../src/backends/tensor/gpu.ts";
import { runDescents } from "../../src/backends/webgpu/descents.ts";
import { acquireGpu } from "../../src/backends/webgpu/device.ts";
import { kernelOnGpu } from "../../src/backends/webgpu/dipolar.ts";
import { createGpuReducer } from "../../src/backends/webgpu/reducer.ts";
import { buildModel } from "../../src/learn/model.ts";

const doubles = (list) => Float64Array.from(list);
/** JSON has no infinities. */
const texts = (values) => Array.from(values, String);

export async function runCases({ operations, terms, descents, tensor, phases }) {
  const gpu = await acquireGpu();
  const values = await mapRows(operations.programs, operations.rows);

  const start = doubles(terms.flatMap(({ parameters }) => parameters));
  const resident = terms.map((term) => ({ ...term, columns: term.columns.map(doubles) }));
  const { costs, factors } = await (await createGpuReducer(gpu, resident, start)).reduce(start);

  const ends = await runDescents(gpu, {
    ...descents,
    parameters: doubles(descents.parameters),
    columns: descents.columns.map(doubles),
    starts: doubles(descents.starts),
  });

  const fn = buildModel({ formula: tensor.formula, featureCount: tensor.columns.length });
  const summer = await createGpuRowSummer(gpu, fn, tensor.columns.map(doubles));
  const { sum, gradient } = await summer.sum(doubles(tensor.parameters), true);

  const [kernel] = await kernelOnGpu(gpu, [{ phases: doubles(phases), detuning: 0 }]);
  return {
    operations: values.map(texts),
    reduced: { costs, factors: [...factors] },
    ends: { points: [...ends.points], converged: [...ends.converged] },
    tensor: { sum, gradient: [...gradient] },
    kernel: [...kernel],
  };
}
