import { tokenise } from "../../formula/tokens.ts";
import type { CurveJob } from "../job.ts";
import { NOISE_LAWS } from "../noise/kinds.ts";

/** The names that a job's settings treat as parameters. */
export function namesWithSettings({
  start,
  fix,
  bounds,
  tie,
  link,
  share,
  derive,
  penalties,
  priors,
}: CurveJob): Set<string> {
  const formulas = [...Object.values(tie ?? {}), ...Object.values(derive ?? {}), ...(penalties ?? [])];
  const keys = [
    ...[start, fix, bounds, tie, derive, priors].flatMap((setting) => Object.keys(setting ?? {})),
    ...Object.values(link ?? {}).flat(),
    ...(share ?? []),
    ...formulas.flatMap((source) => tokenise(source).map(({ text }) => text)),
  ];
  return new Set(keys.map((key) => key.split("@")[0]));
}

/** The names that have a start, a fixed value, a tie or a link in one dataset. */
export function namesWithValues({ start, fix, tie, link = {}, noise }: CurveJob, dataset: number): string[] {
  const isOfNoise = (key: string): boolean =>
    noise !== undefined && NOISE_LAWS[noise].parameters.some(({ name }) => name === key.split("@")[0]);
  const keys = [...Object.keys({ ...start, ...fix, ...tie }), ...Object.values(link).flat()].filter(
    (key) => !isOfNoise(key),
  );
  const own = keys.filter((key) =>
    key.includes("@") ? key.endsWith(`@${dataset + 1}`) : !Object.hasOwn(link, key),
  );
  return [...new Set(own.map((key) => key.split("@")[0]))];
}
