import { describe, expect, test } from "vitest";
import { hasReference, referenceJson } from "../support/reference.ts";
import { checkCase } from "./cases.ts";

const cases = referenceJson("mechanisms/cases.json").filter(({ args }) =>
  args.some((word) => /root\(|integral\(|convolve\(|--sigma-x/.test(word)),
);

describe.skipIf(!hasReference)("roots, integrals, convolutions and errors in x, without starts", () => {
  test("are all there", () => expect(cases.length).toBeGreaterThanOrEqual(7));
  test.each(cases)("$name", (entry) => checkCase("mechanisms", entry), 60_000);
});
