import { describe, expect, test } from "vitest";
import { hasReference, referenceJson } from "../support/reference.ts";
import { checkCase } from "./cases.ts";

const systems = referenceJson("mechanisms/cases.json").filter(({ args }) =>
  args.some((word) => /'|->|<=>/.test(word)),
);

describe.skipIf(!hasReference)("published and simulated systems, without starts", () => {
  test("are all there", () => expect(systems.length).toBeGreaterThanOrEqual(12));
  test.each(systems)("$name", (entry) => checkCase("mechanisms", entry));
});
