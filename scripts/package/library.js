import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { root } from "../commands.js";
import { outputOf, tool, writeFiles } from "./project.js";
import { assertNear } from "./subcommands.js";

/** A user's TypeScript. The fit is large enough for the workers, and the misuses fail only if the types are real. */
const PROGRAM = `import { type CurveResult, fit, fitDeer, fitEach, InputError, models, rank, simulate, train } from "residua";

const x = Float64Array.from({ length: 2e6 }, (_, row) => row / 2e6);
const y = x.map((value, row) => 2 * value + 1 + 1e-6 * Math.sin(row));
const curve: CurveResult = await fit({ model: "a*x + b", x, y, start: { a: 1, b: 0 } });

const t = Array.from({ length: 150 }, (_, point) => 0.1 + 0.016 * point);
const model = { t, experiment: { name: "4pdeer", delays: [0.3, 2.4] }, distribution: "gauss" } as const;
const parameters = { mean: 3.4, std: 0.25, mod: 0.3, conc: 80 };
const real = await simulate({ ...model, parameters, noise: { kind: "gaussian", sigma: 0.002 } });
const deer = await fitDeer({ ...model, real, r: [2, 5, 0.05] });

const learned = await train({ model: "linear", x: [[0], [1], [2], [3]], y: [1, 3, 5, 7] });

export async function otherTypes(): Promise<(number | undefined)[]> {
  const y: Float64Array = await simulate({ model: models()[0].name, x: [1], parameters: {} });
  // @ts-expect-error
  (await fitEach({ model: "line", datasets: [{ x: [1], y }] }))[0].parameters;
  return [(await rank({ x: [1], y, loss: "l1" })).ranked[0].weight, new InputError("code", "text").place.line];
}

export function misuses(): string[] {
  // @ts-expect-error
  void fit({ model: 1, x, y });
  return [
    // @ts-expect-error
    curve.parameters.a.value,
    // @ts-expect-error
    deer.regparam,
    // @ts-expect-error
    learned.statistics.score,
  ];
}

console.log(JSON.stringify({
  slope: curve.parameters.a.value,
  threads: curve.execution.threads,
  distance: deer.parameters.mean.value,
  score: learned.statistics.score,
}));
`;

/** @param {string} printed What PROGRAM printed. @param {number} cores */
export function checkPrinted(printed, cores) {
  const { slope, threads, distance, score } = JSON.parse(printed);
  assertNear(slope, 2);
  assertNear(distance, 3.4);
  assertNear(score, 1);
  assert(threads >= Math.min(cores, 2), "The fit did not use a worker.");
}

/** @param {string} project @param {object} options */
export async function compile(project, options) {
  const compilerOptions = { target: "es2022", strict: true, skipDefaultLibCheck: true, ...options };
  writeFiles(project, { "main.ts": PROGRAM, "tsconfig.json": { compilerOptions, files: ["main.ts"] } });
  await outputOf(project, tool("tsc"), []);
}

/** It also shows that the process exits when the work is done. @param {string} project @returns {Promise<void>} */
export async function checkNodeProject(project) {
  // Node's own types and no DOM, as in a project for Node alone.
  const types = { lib: ["es2022"], types: ["node"], typeRoots: [join(root, "node_modules", "@types")] };
  await compile(project, { module: "nodenext", outDir: "compiled", ...types });
  checkPrinted(await outputOf(project, process.execPath, ["compiled/main.js"]), availableParallelism());
}
