import type { DeerAnalysis } from "../../deer/automatic/analysis.ts";
import type { DeerSettings } from "../../deer/job.ts";
import { DEFAULT_GRID } from "../../deer/model/grid.ts";
import { type SettingsByName, withSettings } from "../parameter-settings.ts";
import { type Composition, EMPTY_COMPOSITION, type ModelSettings } from "./document.ts";

/** Where a composition begins: with what an automatic analysis decided, or with nothing. */

export interface Origin {
  readonly trace: string;
  /** Undefined where the analysis failed or was cancelled. */
  readonly analysis: Pick<DeerAnalysis, "settings" | "traceSettings"> | undefined;
}

export const SIMULATED_COMPOSITION: Composition = {
  ...EMPTY_COMPOSITION,
  settings: { distribution: "gauss" },
  members: [
    {
      trace: null,
      settings: { experiment: { name: "4pdeer", delays: [0.4, 4] }, tmin: 0.1 },
      parameters: {},
    },
  ],
};

function tableOf({ start = {}, fix = {}, bounds = {}, tie = {} }: DeerSettings = {}): SettingsByName {
  const changes = [
    ...Object.entries(start).map(([name, value]) => [name, { start: value }] as const),
    ...Object.entries(fix).map(([name, value]) => [name, { start: value, fixed: true }] as const),
    ...Object.entries(bounds).map(([name, [lower, upper]]) => [name, { lower, upper }] as const),
    ...Object.entries(tie).map(([name, formula]) => [name, { tie: formula }] as const),
  ];
  return changes.reduce<SettingsByName>((table, [name, change]) => withSettings(table, name, change), {});
}

function modelSettingsOf(settings: DeerSettings = {}): ModelSettings {
  const { start, fix, bounds, tie, share, link, derive, plots, ...model } = settings;
  return model;
}

/** One trace, with every decision filled in. */
export function composeOne({ trace, analysis }: Origin): Composition {
  const { background = analysis?.settings.background, ...settings } = analysis?.traceSettings ?? {};
  return {
    ...EMPTY_COMPOSITION,
    members: [{ trace, settings, parameters: {} }],
    settings: { ...modelSettingsOf(analysis?.settings), background },
    parameters: tableOf(analysis?.settings),
  };
}

/**
 * One distribution for all, on a grid that covers every trace's. Each trace keeps its preparation, pathways and
 * background. α and the weights of penalties belong to a single trace's noise, so α is chosen afresh and
 * the penalties are left off.
 */
export function composeGlobal(origins: readonly Origin[]): Composition {
  const singles = origins.map(composeOne);
  const grids = singles.map(({ settings }) => settings.r ?? DEFAULT_GRID);
  const ends = (end: 0 | 1 | 2): number[] => grids.map((grid) => grid[end]);
  const { regparam, penalties, bootstrap, ...common } = singles[0].settings;
  const { background } = common;
  return {
    ...EMPTY_COMPOSITION,
    members: singles.map(({ members: [member], parameters, settings }) => ({
      ...member,
      parameters,
      settings: {
        ...member.settings,
        background: settings.background === background ? undefined : (settings.background ?? "hom3d"),
      },
    })),
    settings: {
      ...common,
      r: [Math.min(...ends(0)), Math.max(...ends(1)), Math.max(...ends(2))],
      regparam: "bic",
    },
  };
}
