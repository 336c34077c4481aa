import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { hasReference, referenceColumns } from "../../tests/support/reference.ts";
import { builtLibrary, type Report, runPython, type Suite, timeWarm } from "../suite.ts";

const TARGETS = { SciPy: 30, R: 10 };
/** Of a standard error. */
const SAME_ANSWER = 0.02;

/** Residua's relative tolerance is 1e-8, down to about 1e-12 of a state's greatest size. */
const TOLERANCES = { rtol: 1e-8, atol: 1e-12 };
const SYSTEMS = [
  {
    name: "gasoil",
    model: "y1' = -(a + c)*y1^2; y2' = a*y1^2 - b*y2; y1(0) = 1",
    outputs: ["y1", "y2"],
    start: { a: 1, c: 1, b: 1 },
    first: [1, 0],
    gains: [1, 1],
  },
  {
    name: "stiff",
    model: "A -> B, k1; 2 B -> B + C, k2; B + C -> A + C, k3; A(0) = 1; scaledB = 1e4*B",
    outputs: ["A", "scaledB"],
    start: { k1: 0.02, k2: 2e7, k3: 2e4 },
    first: [1, 0, 0],
    gains: [1, 1e4],
  },
];
const ENZYME = "E + S <-> ES, kon, koff; ES -> E + P, kcat; E(0) = 2; S(0) = 10";

interface Timed {
  readonly milliseconds: number;
  readonly values: readonly number[];
}

function dataOf(name: string, outputs: readonly string[]): { x: number[]; y: number[][] } {
  const columns = referenceColumns(`mechanisms/${name}.csv`);
  return { x: columns.t, y: outputs.map((output) => columns[output]) };
}

const datasetsOf = ({ x, y }: ReturnType<typeof dataOf>, outputs: readonly string[]) =>
  outputs.map((yName, at) => ({ x: Float64Array.from(x), y: Float64Array.from(y[at]), yName }));

/** Undefined without R and its two packages. */
function fitInR({
  name,
  start,
  x,
  y,
}: (typeof SYSTEMS)[number] & ReturnType<typeof dataOf>): Timed | undefined {
  const script = fileURLToPath(new URL("./systems.R", import.meta.url));
  const numbers = [TOLERANCES.rtol, TOLERANCES.atol, ...Object.values(start)].map(String);
  const input = x.map((time, row) => `${time} ${y[0][row]} ${y[1][row]}\n`).join("");
  const { status, stdout } = spawnSync("Rscript", [script, name, ...numbers], { input, encoding: "utf8" });
  if (status !== 0) return undefined;
  const [milliseconds, ...values] = stdout.trim().split(" ").map(Number);
  return { milliseconds, values };
}

async function enzymeNote(): Promise<string> {
  const library = await builtLibrary();
  const datasets = datasetsOf(dataOf("enzyme", ["ES", "P"]), ["ES", "P"]);
  const search = await timeWarm(() => library.fit({ model: ENZYME, datasets }), { warmUps: 1, runs: 5 });
  const x = Float64Array.from(
    { length: 400 },
    (_, row) => (row * datasets[0].x[datasets[0].x.length - 1]) / 399,
  );
  const parameters = { kon: 3, koff: 8, kcat: 3 };
  const draw = await timeWarm(async () => library.simulate({ model: ENZYME, x, parameters, yName: "P" }), {
    warmUps: 5,
    runs: 21,
  });
  return `The enzyme is found without starts in ${search.milliseconds.toFixed(0)} ms, and a curve of it is drawn in ${draw.milliseconds.toFixed(1)} ms.`;
}

async function run(): Promise<Report> {
  if (!hasReference)
    throw new Error("This suite needs the reference data: set RESIDUA_REFERENCE to its folder.");
  const library = await builtLibrary();
  const problems = SYSTEMS.map((system) => ({
    ...system,
    ...TOLERANCES,
    ...dataOf(system.name, system.outputs),
  }));
  const scipy = runPython<{ version: string; fits: Timed[] }>(
    new URL("./systems.py", import.meta.url),
    null,
    Buffer.from(JSON.stringify(problems)),
  );
  const rows: Record<string, string>[] = [];
  const errors: string[] = [];
  for (const [at, problem] of problems.entries()) {
    const { name, model, start } = problem;
    const datasets = datasetsOf(problem, problem.outputs);
    const own = await timeWarm(() => library.fit({ model, datasets, start, starts: 0 }), {
      warmUps: 200,
      runs: 101,
    });
    const row: Record<string, string> = { System: name, "Residua (ms)": own.milliseconds.toFixed(2) };
    for (const [peer, timed] of [
      ["SciPy", scipy.fits[at]],
      ["R", fitInR(problem)],
    ] as const) {
      const ratio = (timed?.milliseconds ?? NaN) / own.milliseconds;
      row[`${peer} (ms)`] = timed?.milliseconds.toFixed(1) ?? "not installed";
      row[`× ${peer} (target ${TARGETS[peer]})`] = timed
        ? `${ratio.toFixed(1)}, ${ratio >= TARGETS[peer] ? "met" : "**missed**"}`
        : "";
      const differs = Object.keys(start).some((key, k) => {
        const { value, stderr } = own.value.parameters[key];
        return timed !== undefined && !(Math.abs(value - timed.values[k]) <= SAME_ANSWER * (stderr ?? 0));
      });
      if (differs) errors.push(`${name}: ${peer} ends at ${timed?.values}, which is not Residua's answer.`);
    }
    rows.push(row);
  }
  const method =
    `All descend from the same start without a search, at a relative tolerance of ${TOLERANCES.rtol}, and must agree to ` +
    `${SAME_ANSWER} standard errors. The peers are SciPy ${scipy.version} (least_squares with odeint) and R (nls.lm with ` +
    "lsoda), with rates written in their own language. Times are warm medians, and Residua's include its checks.";
  return { rows, notes: [await enzymeNote(), method], errors };
}

export default { title: "Differential equations", run } satisfies Suite;
