import { InputError } from "../base/errors.ts";
import { tokenise } from "../formula/tokens.ts";
import { pairUp } from "./complex/data.ts";
import type { CurveJob, Dataset } from "./job.ts";
import { haveSameModel } from "./kinds/index.ts";
import { checkInput } from "./no-input.ts";
import { buildProblem } from "./problem/problem.ts";

const KEYED = ["start", "fix", "bounds", "tie", "priors"] as const;
const NO_ROWS = new Float64Array(0);

/**
 * One job for each dataset, with the settings that concern it. Faults that all of them would share, such as a
 * bad formula or an unknown name, are thrown here, once.
 */
export function splitJob(job: CurveJob): CurveJob[] {
  if (job.datasets.every(({ part }) => part === undefined)) return splitDatasets(job);
  // The two parts of a spectrum stay together.
  const byFirst = new Map<number, Dataset[]>();
  for (const [index, first] of pairUp(job.datasets).entries())
    byFirst.set(first, [...(byFirst.get(first) ?? []), job.datasets[index]]);
  const spectra = [...byFirst.values()];
  const jobs = splitDatasets({ ...job, datasets: spectra.map(([first]) => first) });
  return jobs.map((one, index) => ({ ...one, datasets: spectra[index] }));
}

function splitDatasets(job: CurveJob): CurveJob[] {
  const { share, link = {}, datasets, ...settings } = job;
  const formulas = [
    ...Object.values(job.tie ?? {}),
    ...Object.values(job.derive ?? {}),
    ...(job.penalties ?? []),
  ];
  const crossing = formulas.find((source) =>
    tokenise(source).some(({ type, text }) => type === "name" && text.includes("@")),
  );
  if (crossing !== undefined) {
    throw new InputError(
      "invalid",
      `"${crossing}" refers to another dataset, but the datasets are fitted one by one.`,
      { source: crossing },
    );
  }
  const isUniform =
    Object.keys(link).length === 0 &&
    KEYED.every((setting) => Object.keys(job[setting] ?? {}).every((key) => !key.includes("@"))) &&
    datasets.every((dataset) => haveSameModel(dataset, datasets[0]));
  const skeleton = (isUniform ? datasets.slice(0, 1) : datasets).map(
    ({ name, model, x, xName, yName, groupName, part }, experiment) => ({
      name,
      model,
      xName,
      yName,
      groupName,
      part,
      experiment,
      x: x.map(() => NO_ROWS),
      y: NO_ROWS,
    }),
  );
  const problem = buildProblem({ ...settings, link, datasets: skeleton }, []);
  if (isUniform) {
    checkInput(problem);
    return datasets.map((dataset) => ({ ...settings, datasets: [dataset] }));
  }
  const { parameters } = problem.noise ?? problem;

  const everyName = new Set([
    ...parameters.locals.flatMap((local) => [...local.keys()]),
    ...Object.keys(link),
  ]);
  return datasets.map((dataset, index) => {
    const own = (key: string): string => key.replace(new RegExp(`@${index + 1}$`), "");
    const isLocal = (name: string): boolean => parameters.locals[index].has(name);
    const groups = Object.entries(link)
      .map(([group, members]): [string, string[]] => [group, members.map(own).filter(isLocal)])
      .filter(([, members]) => members.length > 0);
    const applies = (name: string): boolean =>
      isLocal(name) ||
      groups.some(([group]) => group === name) ||
      !(everyName.has(name) || name.includes("@"));
    const usable = (source: string): boolean =>
      tokenise(source).every(({ type, text }) => type !== "name" || applies(text));
    const narrowed = KEYED.map((setting) => {
      // Keys with the dataset's number come last, so that they win.
      const entries = Object.entries(job[setting] ?? {}).sort(
        ([a], [b]) => Number(a.includes("@")) - Number(b.includes("@")),
      );
      return [
        setting,
        Object.fromEntries(
          entries.map(([key, value]) => [own(key), value]).filter(([name]) => applies(name)),
        ),
      ];
    });
    return {
      ...settings,
      ...Object.fromEntries(narrowed),
      link: Object.fromEntries(groups),
      derive: Object.fromEntries(Object.entries(job.derive ?? {}).filter(([, source]) => usable(source))),
      penalties: job.penalties?.filter(usable),
      profile: Array.isArray(job.profile) ? job.profile.map(own).filter(applies) : job.profile,
      datasets: [dataset],
    };
  });
}
