/** Times a device on the passes of a real fit: a Gaussian on a baseline. */
import { gradient } from "../../formula/derivative.ts";
import { Graph } from "../../formula/graph.ts";
import { compile, type Program } from "../../formula/program.ts";
import { median } from "../../numerics/vector.ts";
import type { Reducer, Term } from "../reducer.ts";
import { createWasmReducer } from "../wasm/reducer.ts";
import type { Gpu } from "./device.ts";
import { kernelFor } from "./kernel.ts";
import { createGpuReducer } from "./reducer.ts";
import { pipelineFor } from "./runner.ts";
import { rowOperations } from "./work.ts";

const POINT = Float64Array.of(2, 0.5, 0.2, 1);
const REPEATS = 3;
/** Browsers round their clocks to about this many milliseconds. */
const LEAST_TIME = 0.1;

function gaussianTerm(): Program {
  const g = new Graph();
  const names = ["height", "centre", "width", "base"];
  const parameters = names.map((name) => g.parameter(name));
  const [height, centre, width, base] = parameters;
  const offset = g.div(g.sub(g.input("x"), centre), width);
  const model = g.add(g.mul(height, g.apply("exp", g.neg(g.mul(offset, offset)))), base);
  const residual = g.sub(model, g.input("y"));
  return compile([...gradient(g, model, parameters, 1), residual, g.mul(residual, residual)], names, [
    "x",
    "y",
  ]);
}

async function timed<Result>(work: () => Result | Promise<Result>): Promise<[number, Result]> {
  const began = performance.now();
  const result = await work();
  return [Math.max(LEAST_TIME, performance.now() - began), result];
}

/** The median, after one pass to warm up. Releases the reducer. */
async function passTime(reducer: Reducer): Promise<number> {
  try {
    const times = [];
    for (let pass = 0; pass <= REPEATS; pass++) times.push((await timed(() => reducer.reduce(POINT)))[0]);
    return median(Float64Array.from(times.slice(1)));
  } finally {
    reducer.dispose();
  }
}

/** The fields of a `Calibration`. */
export async function measure(gpu: Gpu, rows: number = 2 ** 21) {
  const program = gaussianTerm();
  const x = new Float64Array(rows).map((_, row) => row / rows);
  const termOf = (count: number): Term[] => {
    const column = x.subarray(0, count);
    return [{ program, columns: [column, column], rows: count }];
  };
  const [compileMilliseconds] = await timed(() => pipelineFor(gpu.device, kernelFor(program)));
  const roundTripMilliseconds = await passTime(await createGpuReducer(gpu, termOf(64), POINT));
  const [creation, large] = await timed(() => createGpuReducer(gpu, termOf(rows), POINT));
  // A long round trip hides the work. What it may hide is not counted on.
  const busy = Math.max(
    (await passTime(large)) - roundTripMilliseconds,
    roundTripMilliseconds / 20,
    LEAST_TIME,
  );
  const cpuRows = Math.ceil(rows / 4);
  return {
    gpuThroughput: (rows * rowOperations(program)) / busy,
    cpuThroughput: (cpuRows * rowOperations(program)) / (await passTime(createWasmReducer(termOf(cpuRows)))),
    uploadThroughput: (2 * rows) / Math.max(creation - roundTripMilliseconds, creation / 10),
    compileMilliseconds,
    roundTripMilliseconds,
  };
}
