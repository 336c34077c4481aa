import { InputError } from "../../base/errors.ts";
import { tokenise } from "../../formula/tokens.ts";
import type { CurveJob } from "../job.ts";

const plainName = (key: string): string => key.split("@")[0];

function namesIn(source: string): string[] {
  const tokens = tokenise(source);
  return tokens.flatMap(({ type, text }, at) =>
    type === "name" && tokens[at + 1]?.text !== "(" ? [plainName(text)] : [],
  );
}

/** The noise's own names, with the groups, new parameters and derived quantities that come from them. */
function namesOfNoise(
  job: CurveJob,
  own: readonly string[],
  isInCurve: (name: string) => boolean,
): Set<string> {
  const names = new Set(own);
  const curveGroups = new Set<string>();
  for (const [group, members] of Object.entries(job.link ?? {})) {
    const ofNoise = members.filter((member) => own.includes(plainName(member)));
    if (ofNoise.length > 0 && ofNoise.length < members.length) {
      const message = `The group ${group} joins a parameter of the noise to one of the curve. Tie the noise's instead.`;
      throw new InputError("invalid", message, { parameter: group });
    }
    (ofNoise.length > 0 ? names : curveGroups).add(group);
  }
  const ties = Object.entries(job.tie ?? {});
  const usedBy = (ofNoise: boolean): string[] =>
    ties.flatMap(([key, source]) => (names.has(plainName(key)) === ofNoise ? namesIn(source) : []));
  const inCurveTies = usedBy(false);
  const tiedToNoise = inCurveTies.find((name) => names.has(name));
  if (tiedToNoise !== undefined) {
    const message = `A parameter of the curve cannot be tied to ${tiedToNoise}, which belongs to the noise.`;
    throw new InputError("invalid", message, { parameter: tiedToNoise });
  }
  const derived = Object.entries(job.derive ?? {});
  const isKnown = (name: string): boolean =>
    isInCurve(name) ||
    curveGroups.has(name) ||
    inCurveTies.includes(name) ||
    derived.some(([quantity]) => quantity === name);
  for (const name of usedBy(true)) if (!isKnown(name)) names.add(name);
  for (let size = 0; size < names.size; ) {
    size = names.size;
    for (const [name, source] of derived)
      if (namesIn(source).some((used) => names.has(used))) names.add(name);
  }
  return names;
}

/** The job without what it says of the noise's parameters, and the penalties that were on those. */
export function withoutNoise(
  job: CurveJob,
  own: readonly string[],
  isInCurve: (name: string) => boolean,
): { curveJob: CurveJob; penalties: string[] } {
  const names = namesOfNoise(job, own, isInCurve);
  const keep = <Value>(setting: Readonly<Record<string, Value>> = {}): Record<string, Value> =>
    Object.fromEntries(Object.entries(setting).filter(([key]) => !names.has(plainName(key))));
  const isOnNoise = (source: string): boolean => namesIn(source).some((name) => names.has(name));
  const { penalties = [] } = job;
  const curveJob = {
    ...job,
    start: keep(job.start),
    fix: keep(job.fix),
    bounds: keep(job.bounds),
    tie: keep(job.tie),
    priors: job.priors && keep(job.priors),
    link: keep(job.link),
    derive: keep(job.derive),
    share: job.share?.filter((name) => !names.has(name)),
    penalties: penalties.filter((source) => !isOnNoise(source)),
  };
  return { curveJob, penalties: penalties.filter(isOnNoise) };
}
