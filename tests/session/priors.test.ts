import { expect, test } from "vitest";
import { EMPTY_DOCUMENT } from "../../src/session/document.ts";
import { curveDocument } from "../../src/session/file/schema/curves.ts";

test("priors, the number of draws and a contour are kept in a session", () => {
  const analysis = { ...EMPTY_DOCUMENT.analysis, sample: 2000, contour: ["a", "k"] };
  const document = { ...EMPTY_DOCUMENT, analysis, parameters: { k: { prior: "lognormal(0, 1)" } } };
  expect(curveDocument.parse(document)).toEqual(document);
});
