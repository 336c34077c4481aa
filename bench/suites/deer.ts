import { availableParallelism } from "node:os";
import { departures, overlapWith, referenceJob } from "../../tests/support/deer-fits.ts";
import { hasReference, referenceJson } from "../../tests/support/reference.ts";
import { builtLibrary, type Report, type Suite, timeWarm } from "../suite.ts";

const BOOTSTRAP = { samples: 1000, r: [2.5, 5, 0.025] } as const;

type Case = Parameters<typeof referenceJob>[0] & {
  readonly name: string;
};

async function timeFits(cases: readonly Case[]): Promise<Report> {
  const { run } = await builtLibrary();
  const [rows, errors]: [Record<string, string>[], string[]] = [[], []];
  for (const fit of cases) {
    const job = referenceJob(fit);
    const { milliseconds, value } = await timeWarm(() => run(job), { warmUps: 2, runs: 5 });
    const overlap = overlapWith(fit, value);
    const target = fit.name === "compactness" ? 0.93 : 0.97;
    errors.push(...departures(fit, value).map((departure) => `${fit.name}: ${departure}.`));
    // DeerLab's answer to this case is not a minimum, so tests/deer/reference.test.ts compares the costs.
    if (overlap < target && fit.name !== "three-pathways")
      errors.push(`${fit.name}: the overlap of ${overlap.toFixed(3)} does NOT meet its target of ${target}.`);
    rows.push({
      Fit: fit.name,
      Residua: `${milliseconds.toFixed(0)} ms`,
      "Overlap of P(r)": overlap.toFixed(3),
    });
  }
  return {
    rows,
    errors,
    notes: ["Fits: one thread, with errors; the median of 5 after 2 warm-ups."],
  };
}

async function timeBootstrap(fit: Case): Promise<Report> {
  const { run } = await builtLibrary();
  const { samples, r } = BOOTSTRAP;
  const job = { ...referenceJob(fit), r };
  const analytic = await run(job);
  await run({ ...job, bootstrap: 50 });
  const { milliseconds, value } = await timeWarm(() => run({ ...job, bootstrap: samples }), {
    warmUps: 0,
    runs: 1,
  });
  const errors = ["mod", "reftime", "conc"].flatMap((name) => {
    const ratio = Number(value.parameters[name].stderr) / Number(analytic.parameters[name].stderr);
    return ratio > 0.4 && ratio < 2.5
      ? []
      : [`The bootstrap's error of ${name} is ${ratio} times the covariance's.`];
  });
  const failed = value.bootstrap?.failed ?? samples;
  if (failed > 0.02 * samples) errors.push(`${failed} bootstrap samples did not converge.`);
  const each = milliseconds / samples;
  const row = {
    Fit: "bootstrap, a sample",
    Residua: `${each.toFixed(1)} ms`,
    "Overlap of P(r)": "",
  };
  const method = `${samples} samples with ${value.distribution.r.length} distances, on ${value.execution.threads} of ${availableParallelism()} cores`;
  return {
    rows: [row],
    notes: [`Bootstrap: ${method}; ${failed} did not converge.`],
    errors,
  };
}

const suite: Suite = {
  title: "DEER fits, and their overlap with DeerLab's answers",
  async run(): Promise<Report> {
    if (!hasReference)
      return { rows: [{ Skipped: "Set RESIDUA_REFERENCE to the reference folder." }], notes: [], errors: [] };
    const cases: Case[] = referenceJson("deer/fits.json");
    const reports = [
      await timeFits(cases),
      await timeBootstrap(cases.find(({ name }) => name === "tikhonov") as Case),
    ];
    return {
      rows: reports.flatMap(({ rows }) => rows),
      notes: reports.flatMap(({ notes }) => notes),
      errors: reports.flatMap(({ errors }) => errors),
    };
  },
};

export default suite;
