import type { Path, Settings, ValuesOf, ValuesOn } from "../base/settings.ts";
import { COMMON_SETTINGS, mapSettings } from "../base/settings.ts";
import { LOSS_NAMES } from "../solve/losses.ts";
import { NOISE_KINDS } from "./noise/kinds.ts";

const OWN_SETTINGS = {
  loss: {
    type: LOSS_NAMES,
    default: "linear",
    paths: ["batch", "stream", "rank", "session"],
    flag: { group: "search", argument: "<name>", help: "linear is least squares" },
  },
  /** The size of residual at which a robust loss departs from least squares; 1 by default. "auto" follows the residuals. */
  lossScale: {
    type: "scale",
    default: 1,
    paths: ["batch", "stream", "rank", "session"],
    flag: { group: "search", argument: "<size|auto>", help: "of residual at which a robust loss sets in" },
  },
  /** Fits the size of the noise too: each dataset gets a parameter `noise`, and some kinds one more. */
  noise: {
    type: NOISE_KINDS,
    paths: ["stream", "rank", "session"],
    flag: { group: "search", argument: "<kind>", help: "fit the size of the noise too, for each dataset" },
  },
  /** The sigmas are true standard deviations, so errors are not scaled by the reduced chi-square. */
  absoluteSigma: {
    type: "boolean",
    paths: ["batch", "stream", "rank", "session"],
    flag: { group: "data", help: "do not scale the errors by the reduced chi-square" },
  },
  /** How many draws of the posterior to keep, of all chains together. */
  sample: {
    type: "integer",
    limits: { gte: 0, lte: 1_000_000 },
    paths: [],
    flag: { group: "uncertainty", argument: "<draws>", help: "sample the posterior, and keep so many draws" },
  },
  /** "auto" is Trust Region Reflective when there are bounds, and Levenberg-Marquardt otherwise. */
  method: {
    type: ["auto", "lm", "trf"],
    default: "auto",
    paths: ["stream", "session"],
    flag: { group: "solver", argument: "<name>", help: "auto is trf with bounds, else lm" },
    control: {
      label: "Method",
      titles: { auto: "Auto", lm: "Levenberg–Marquardt", trf: "Trust Region Reflective" },
    },
  },
} as const satisfies Settings;

/** Every scalar setting of a curve fit. */
export const SETTINGS: typeof OWN_SETTINGS & typeof COMMON_SETTINGS = { ...OWN_SETTINGS, ...COMMON_SETTINGS };

export type ScalarSettings = ValuesOf<typeof SETTINGS>;
export type SettingsOn<On extends Path> = ValuesOn<typeof SETTINGS, On>;

export const namesOn = <On extends Path>(path: On): (keyof SettingsOn<On>)[] =>
  Object.keys(pickSettings({}, path)) as (keyof SettingsOn<On>)[];

/** Those of `given` that a path supports, or without a path all. */
export const pickSettings = <On extends Path>(given: ScalarSettings, path?: On): SettingsOn<On> =>
  mapSettings(SETTINGS, (_, name) => given[name as keyof ScalarSettings], path) as SettingsOn<On>;
