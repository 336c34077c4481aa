import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { CurveResult } from "../../src/curves/result.ts";
import { AGREEMENT, disagreement } from "../problems.ts";
import { type Report, runPython, type Suite } from "../suite.ts";

/** The full size takes minutes and 2 GB of disk, so it runs only when this suite is named. */
const POINTS = Number(process.env.RESIDUA_POINTS ?? (process.argv.includes("huge-file") ? 100e6 : 20e6));
const MOST_BYTES = 1e9;
/** Makes the child write its peak resident size, in kB, as it ends. Workers are threads, so it includes theirs. */
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function measure(path: string): Report {
  const expected = runPython<number[]>(new URL("./huge-file.py", import.meta.url), { path, points: POINTS });
  const cli = resolve(process.env.RESIDUA_DIST ?? "dist", "lib", "cli.js");
  const command = ["fit", path, "--model", "a*exp(-x/tau) + c", "--memory", "512MB", "--json"];
  const began = performance.now();
  const child = spawnSync(process.execPath, ["--import", REPORT_PEAK, cli, ...command], { encoding: "utf8" });
  const seconds = (performance.now() - began) / 1000;
  if (child.status !== 0) throw new Error(`The fit failed: ${child.stderr}`);
  const { parameters, statistics, execution }: CurveResult = JSON.parse(child.stdout);
  const peak = 1024 * Number(child.stderr.match(/(?<=peak )\d+/g)?.at(-1));
  const estimates = Object.values(parameters);
  const found = [...estimates.map(({ value }) => value), ...estimates.map(({ stderr }) => stderr ?? NaN)];
  const worst = disagreement(found, expected);
  const verdict =
    peak >= MOST_BYTES
      ? "**missed**"
      : POINTS >= 100e6
        ? "met"
        : "not tested: name this suite to run it at full size";
  return {
    rows: [
      {
        Points: statistics.points.toLocaleString("en"),
        "File (MB)": (statSync(path).size / 1e6).toFixed(0),
        Passes: String(1 + execution.evaluations),
        "Time (s)": seconds.toFixed(1),
        "Peak memory (MB)": (peak / 1e6).toFixed(0),
      },
    ],
    notes: [
      `The target of 100 million points in under 1 GB is ${verdict}.`,
      `One cold run of the command line, without starting values. Values and errors agree with NumPy's to ${worst.toExponential(1)}.`,
    ],
    errors: worst <= AGREEMENT && statistics.points === POINTS ? [] : ["The answer differs from NumPy's."],
  };
}

async function run(): Promise<Report> {
  const folder = mkdtempSync(join(tmpdir(), "residua-bench-"));
  try {
    return measure(join(folder, "huge.csv"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default { title: "A CSV file fitted with a budget of 512 MB", run } satisfies Suite;
