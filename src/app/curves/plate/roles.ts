import { brief } from "../../../base/words.ts";
import type { WellMark, WellRole } from "../../../formats/plate/plate.ts";

export const ROLE_TITLES: Readonly<Record<WellRole, string>> = {
  standard: "Standards",
  unknown: "Unknowns",
  series: "Dilution series",
  blank: "Blank",
  low: "0% control",
  high: "100% control",
};

/** As short as a well is narrow. */
export function tagOf({ role, name = "", amount }: WellMark): string {
  if (role === "standard" || role === "series") return amount === undefined ? "?" : brief(amount, 3);
  return { unknown: name.replace(/^Sample /, "#"), blank: "Blank", low: "0%", high: "100%" }[role];
}

export function describeMark({ role, name, amount }: WellMark, unit: string = ""): string {
  const concentration = amount === undefined ? "no concentration" : `${brief(amount)} ${unit}`.trim();
  if (role === "standard") return `standard, ${concentration}`;
  if (role === "series") return `${name}, ${concentration}`;
  if (role !== "unknown") return ROLE_TITLES[role].toLowerCase();
  return amount === undefined || amount === 1 ? `${name}` : `${name}, diluted 1:${brief(amount)}`;
}
