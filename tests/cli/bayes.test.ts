import { describe, test } from "vitest";
import { hasReference, referenceJson } from "../support/reference.ts";
import { checkCase } from "./cases.ts";

describe.skipIf(!hasReference)("the posteriors of posteriordb", () => {
  test.each(referenceJson("bayes/cases.json"))("$name", (entry) => checkCase("bayes", entry), 180_000);
});
