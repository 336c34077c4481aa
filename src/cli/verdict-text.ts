import type { Remedy, Verdict } from "../curves/verdict/verdict.ts";

const HEADLINES = { good: "Good.", doubtful: "DOUBTFUL.", failed: "FAILED." } as const;

function flagsOf({ noise, loss, lossScale, profile, priors = {} }: Remedy["settings"]): string[] {
  return [
    ...(noise ? [`--noise ${noise}`] : []),
    ...(loss ? [`--loss ${loss}`] : []),
    ...(lossScale ? [`--loss-scale ${lossScale}`] : []),
    ...Object.entries(priors).map(([name, prior]) => `--prior "${name}=${prior}"`),
    ...(profile ? ["--profile"] : []),
  ];
}

/** Which of the flags that a remedy can take away were given. */
export interface Given {
  readonly absoluteSigma: boolean;
  readonly weighting: boolean;
}

function remedyText({ label, settings }: Remedy, given: Given): string {
  const dropped = [
    ...(given.absoluteSigma && settings.absoluteSigma === false ? ["--absolute-sigma"] : []),
    ...(settings.penalties ? ["--penalty"] : []),
    ...(given.weighting && settings.weighting ? ["--weighting"] : []),
  ];
  const changes = [flagsOf(settings).join(" "), dropped.length > 0 ? `without ${dropped.join(" and ")}` : ""];
  return `${label}: ${changes.filter(Boolean).join(", ")}`;
}

export function verdictRows({ code, message, remedy }: Verdict, given: Given): string[][] {
  return [
    ["Verdict", `${HEADLINES[code]} ${message}`],
    ...(remedy ? [["Remedy", remedyText(remedy, given)]] : []),
  ];
}
