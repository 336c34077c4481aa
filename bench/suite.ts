import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";

export interface Suite {
  readonly title: string;
  run(): Promise<Report>;
}

export interface Report {
  /** The keys of the first row head the columns. */
  readonly rows: readonly Readonly<Record<string, string>>[];
  /** The method, and how the figures stand against their targets. */
  readonly notes: readonly string[];
  /** Answers that are wrong or disagree. Any of them fails the run. */
  readonly errors: readonly string[];
}

export interface Timed<Value> {
  /** The median over the timed runs. */
  readonly milliseconds: number;
  readonly value: Value;
}

/** The library as it is shipped, with its workers. */
export function builtLibrary(): Promise<typeof import("../src/index.ts")> {
  return import("residua");
}

export async function timeWarm<Value>(
  work: () => Value | Promise<Value>,
  { warmUps, runs }: { readonly warmUps: number; readonly runs: number },
): Promise<Timed<Value>> {
  const timed: Timed<Value>[] = [];
  for (let run = -warmUps; run < runs; run++) {
    const start = performance.now();
    const value = await work();
    if (run >= 0) timed.push({ milliseconds: performance.now() - start, value });
  }
  return timed.sort((a, b) => a.milliseconds - b.milliseconds)[runs >> 1];
}

/** The milliseconds that loading a library, and then one call, take in a new process. */
export function timeCold(
  name: "fit" | "fitBatch",
  options: object,
  library: string = "residua",
): { loading: number; call: number } {
  const script = `
    import { readFileSync } from "node:fs";
    import { deserialize } from "node:v8";
    const options = deserialize(readFileSync(0));
    const began = performance.now();
    const library = await import(${JSON.stringify(library)});
    const loaded = performance.now();
    await library.${name}(options);
    const call = performance.now() - loaded;
    process.stdout.write(JSON.stringify({ loading: loaded - began, call }));`;
  const launch = { input: serialize(options), timeout: 60_000 };
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], launch).toString());
}

type Timing = { readonly milliseconds: number };

/**
 * Takes two timings in turn, and gives the pair whose ratio is the median. A shared machine's speed drifts by half
 * within a minute, so timings that lie apart do not compare.
 */
export async function inTurns<First extends Timing, Second extends Timing>(
  first: () => First | Promise<First>,
  second: () => Second | Promise<Second>,
  turns: number,
): Promise<[First, Second]> {
  const pairs: [First, Second][] = [];
  for (let turn = 0; turn < turns; turn++) pairs.push([await first(), await second()]);
  const ratio = ([one, other]: [First, Second]): number => other.milliseconds / one.milliseconds;
  return pairs.sort((a, b) => ratio(a) - ratio(b))[turns >> 1];
}

/** The JSON that a peer's script prints, given `request` as its argument and `input` on standard input. */
export function runPython<Answer>(script: URL, request: unknown, input?: Uint8Array): Answer {
  // These two would hold OpenBLAS to kernels slower than the processor's best.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const python = process.env.RESIDUA_PYTHON ?? "python3";
  const { status, stdout, stderr, error } = spawnSync(
    python,
    [fileURLToPath(script), JSON.stringify(request)],
    {
      env,
      input,
    },
  );
  if (status === 0) return JSON.parse(stdout.toString());
  const cause = stderr?.toString().trim() || error?.message;
  throw new Error(`The peer needs Python 3 with NumPy and SciPy (RESIDUA_PYTHON chooses which).\n${cause}`);
}

export function markdownTable(rows: Report["rows"]): string {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => headings.map((key) => row[key]))];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
