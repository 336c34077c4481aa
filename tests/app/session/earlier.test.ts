import { expect, test } from "vitest";
import { MOST_STATES, withinBudget } from "../../../src/app/session/earlier.ts";

const state = (saved, megabytes = {}) => ({
  saved,
  description: "",
  manifest: "{}",
  arrays: new Map(Object.entries(megabytes).map(([name, size]) => [name, size * 1e6])),
});

test("hours of edits push out neither yesterday's state nor the one just before", () => {
  const DAY = 86_400_000;
  let [kept, last] = [[], state(0)];
  for (let edit = 0; edit < 3000; edit++) {
    const next = state(DAY + 4000 * edit);
    kept = withinBudget([...kept, last], next);
    expect([kept[0].saved, kept.at(-1)]).toEqual([0, last]);
    last = next;
  }
  expect(kept).toHaveLength(MOST_STATES);
  const minutesAgo = kept.map(({ saved }) => (last.saved - saved) / 60_000);
  for (const age of [1, 10, 100]) expect(minutesAgo.some((ago) => ago > age / 2 && ago < 2 * age)).toBe(true);
});

test("only data that the present state lacks count against the budget, and once", () => {
  const states = [state(1, { big: 900, old: 30 }), state(2, { big: 900, old: 30 })];
  expect(withinBudget(states, state(3, { big: 900 }))).toEqual(states);
  expect(withinBudget([...states, state(3, { other: 30 })], state(1e6, { big: 900 }))).toHaveLength(1);
});

test("a state that is too large by itself costs no other its place", () => {
  const small = state(1, { small: 1 });
  expect(withinBudget([small, state(2, { huge: 51 })], state(1e9))).toEqual([small]);
});
