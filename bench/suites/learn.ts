import { fileURLToPath } from "node:url";
import { chromium, type Page } from "playwright";
import { build, type Rolldown } from "vite";
import { findChromium, QUIET_FLAGS } from "../../scripts/chromium.js";
import { departures, referenceJob } from "../../tests/learn/support.ts";
import { hasReference, referenceJson } from "../../tests/support/reference.ts";
import { type StepTime, timeStep } from "../learn-step.ts";
import { builtLibrary, type Report, type Suite, timeWarm } from "../suite.ts";

declare const learn: typeof import("../learn-page.ts");

const ROWS = 100_000;
const STEPS = 5;
/** An emulated GPU takes minutes over all the rows, so it gets them only when this suite is named. */
const [SOFTWARE_ROWS, SOFTWARE_STEPS] = process.argv.includes("learn") ? [ROWS, 1] : [1000, STEPS];

const noted = (note: string): Report => ({ rows: [], notes: [note], errors: [] });

async function timeRing(): Promise<Report> {
  if (!hasReference) return noted("ring is skipped: set RESIDUA_REFERENCE to the reference folder.");
  const { run } = await builtLibrary();
  const ring = referenceJson("learning/cases.json").find(({ file }: { file: string }) => file === "ring.csv");
  const job = referenceJob(ring);
  const { milliseconds, value } = await timeWarm(() => run(job), { warmUps: 5, runs: 15 });
  const Work = `ring, ${ring.steps} steps`;
  return {
    rows: [{ Work, "Run by": "WebAssembly, Node.js", Time: `${milliseconds.toFixed(1)} ms` }],
    notes: ["ring: the whole job, the median of 15 after 5 warm-ups."],
    errors: departures(ring, value).map((departure: string) => `ring: ${departure}.`),
  };
}

/** `expected` is a run on the CPU with the same rows and steps. */
function stepReport(label: string, { milliseconds, rows, result }: StepTime, expected: StepTime): Report {
  const { objective, parameterCount } = result.statistics;
  const Work = `one step, ${parameterCount.toLocaleString("en")} parameters, ${rows.toLocaleString("en")} rows`;
  const ratio = objective / expected.result.statistics.objective;
  return {
    rows: [{ Work, "Run by": label, Time: `${milliseconds.toFixed(0)} ms` }],
    notes: [],
    errors: Math.abs(ratio - 1) < 1e-3 ? [] : [`${label}: the objective is ${ratio} times the CPU's.`],
  };
}

async function openEngine(page: Page): Promise<void> {
  const entry = fileURLToPath(new URL("../learn-page.ts", import.meta.url));
  const [{ output }] = (await build({
    configFile: false,
    publicDir: false,
    logLevel: "error",
    build: { write: false, lib: { entry, formats: ["iife"], name: "learn" } },
  })) as Rolldown.RolldownOutput[];
  // WebGPU needs a secure origin. The request is answered here, and reaches no server.
  await page.route("**/*", (route) =>
    route.fulfill({ contentType: "text/html", body: "<title>Engine</title>" }),
  );
  await page.goto("http://localhost/");
  await page.addScriptTag({ content: output[0].code });
}

async function timeInPage(page: Page, inNode: StepTime): Promise<Report[]> {
  const time = (...args: Parameters<typeof learn.time>): Promise<StepTime> =>
    page.evaluate((args) => learn.time(...args), args);
  await openEngine(page);
  const single = stepReport("WebAssembly, Chromium, 1 thread", await time("cpu", ROWS, STEPS), inNode);
  const adapter = await page.evaluate(() => learn.adapter());
  if (adapter === undefined) return [single, noted("WebGPU is skipped: Chromium has no adapter.")];
  const [rows, steps] = adapter.software ? [SOFTWARE_ROWS, SOFTWARE_STEPS] : [ROWS, STEPS];
  const gpu = await time("webgpu", rows, steps);
  const { gpuSteps, reason } = gpu.result.execution;
  if (gpuSteps <= steps) return [single, { rows: [], notes: [], errors: [`WebGPU gave up: ${reason}`] }];
  if (!adapter.software) return [single, stepReport(`WebGPU, ${adapter.description}`, gpu, inNode)];
  const label = `WebGPU emulated by ${adapter.description}, which says nothing of a real GPU`;
  return [single, stepReport(label, gpu, await time("cpu", rows, steps))];
}

async function timeSteps(): Promise<Report[]> {
  const { run } = await builtLibrary();
  const inNode = await timeStep("cpu", ROWS, STEPS, run);
  const reports = [
    stepReport(`WebAssembly, Node.js, ${inNode.result.execution.threads} threads`, inNode, inNode),
    noted(
      `A step: full-batch Adam on two tanh layers; the mean of ${STEPS} (${SOFTWARE_STEPS} on an emulated GPU), after a warm-up, less a run's fixed cost.`,
    ),
  ];
  const executablePath = findChromium();
  if (executablePath === undefined)
    return [...reports, noted("Chromium was not found, so WebGPU is skipped.")];
  const browser = await chromium.launch({ executablePath, args: [...QUIET_FLAGS, "--enable-unsafe-webgpu"] });
  try {
    return [...reports, ...(await timeInPage(await browser.newPage(), inNode))];
  } finally {
    await browser.close();
  }
}

const suite: Suite = {
  title: "A small training run, and a large step on each back end",
  async run(): Promise<Report> {
    const reports = [await timeRing(), ...(await timeSteps())];
    return {
      rows: reports.flatMap(({ rows }) => rows),
      notes: reports.flatMap(({ notes }) => notes),
      errors: reports.flatMap(({ errors }) => errors),
    };
  },
};

export default suite;
