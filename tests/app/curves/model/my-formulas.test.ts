import { expect, test } from "vitest";
import { createFormulaStore, STORAGE_KEY } from "../../../../src/app/curves/model/my-formulas.ts";

const mine = { name: "Mine", components: ["a*x"] };
const storeOf = (items) => () => ({
  getItem: (key) => items.get(key) ?? null,
  setItem: (key, text) => items.set(key, text),
});

test("the first stored format is read", () => {
  const items = new Map([["residua.formulas.v1", '[{"name":"Mine","components":["a*x"]}]']]);
  expect(createFormulaStore(storeOf(items)).read()).toEqual({ formulas: [mine], problem: null });
});

test("damaged storage is reported, and saving does not destroy it", () => {
  const items = new Map([[STORAGE_KEY, "{broken"]]);
  const { formulas, problem } = createFormulaStore(storeOf(items)).change(() => [mine]);
  expect(formulas).toEqual([mine]);
  expect(problem).toContain("could not be read");
  expect(items.get(STORAGE_KEY)).toContain("{broken");
});

test("a blocked store keeps formulas for as long as the page, and says so", () => {
  const saved = createFormulaStore(() => {
    throw new Error("denied");
  });
  saved.change(() => [mine]);
  expect(saved.read()).toEqual({
    formulas: [mine],
    problem: expect.stringContaining("until this page is closed"),
  });
});
