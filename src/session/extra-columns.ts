import type { DatasetChoice } from "./document.ts";

/** The columns that most datasets do without. */
const KEYS = ["sigmaX", "response"] as const;

type Extras = Pick<DatasetChoice, (typeof KEYS)[number]>;

export const extraColumnsOf = (choice: Extras): number[] => KEYS.flatMap((key) => choice[key] ?? []);

/** The choice with those of `source` in their new places, where −1 is a column that is gone. */
export function withExtraColumns<Choice extends object>(
  choice: Choice,
  source: Extras,
  move: (column: number, key: keyof Extras) => number,
): Choice & Extras {
  const moved: Record<string, unknown> = { ...(choice as Record<string, unknown>) };
  for (const key of KEYS) {
    const column = source[key] === undefined ? -1 : move(source[key], key);
    if (column < 0) delete moved[key];
    else moved[key] = column;
  }
  return moved as Choice & Extras;
}
