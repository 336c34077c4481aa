/** The other fitters. Each gets the same data and start as Residua, and an analytic Jacobian. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { AGREEMENT, asBytes, type Data, disagreement, PEAK_START, peakAt } from "../problems.ts";
import { runPython, timeWarm } from "../suite.ts";

export interface Answer {
  readonly milliseconds: number;
  /** The parameters in the order of the start, and then their errors if the fitter gives any. */
  readonly values: readonly number[];
}

export const scipy = (script: string, request: object, columns: readonly Float64Array[]): Answer =>
  runPython(new URL(`./${script}.py`, import.meta.url), request, asBytes(columns));

type Ceres = (model: "peak" | "decay", data: Data, start: object, runs: number) => Answer;

/** Undefined where there is no C++ compiler, or it finds no Ceres. */
export function compileCeres(): Ceres | undefined {
  const compiler = process.env.CXX ?? "c++";
  const flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3"];
  const probe = { input: "#include <ceres/tiny_solver.h>" };
  if (spawnSync(compiler, [...flags, "-xc++", "-M", "-"], probe).status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "residua-ceres-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const program = join(folder, "ceres");
  execFileSync(compiler, [...flags, fileURLToPath(new URL("./ceres.cc", import.meta.url)), "-o", program]);
  return (model, { x, y }, start, runs) => {
    const request = [model, x.length, runs, ...Object.values(start)].map(String);
    return JSON.parse(execFileSync(program, request, { input: asBytes([x, y]) }).toString());
  };
}

function peakSlopes([height, centre, width]: number[]): (x: number) => number[] {
  return (x) => {
    const z = (x - centre) / width;
    const bell = Math.exp(-0.5 * z * z);
    const byCentre = (height * bell * z) / width;
    return [bell, byCentre, byCentre * z, x, 1];
  };
}

/** It has no test of convergence, so it is given the fewest iterations with which it reaches `expected`. */
export async function mlLevenbergMarquardt(data: Data, expected: readonly number[]): Promise<Answer> {
  const options = {
    initialValues: Object.values(PEAK_START),
    jacobianFunction: peakSlopes,
    errorTolerance: 0,
  };
  for (let maxIterations = 4; ; maxIterations++) {
    const { milliseconds, value } = await timeWarm(
      () => levenbergMarquardt(data, peakAt, { ...options, maxIterations }).parameterValues,
      { warmUps: 10, runs: 21 },
    );
    if (disagreement(expected, value) <= AGREEMENT || maxIterations === 12)
      return { milliseconds, values: value };
  }
}
