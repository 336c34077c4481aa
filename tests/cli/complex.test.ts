import { describe, expect, test } from "vitest";
import { hasReference, referenceJson } from "../support/reference.ts";
import { checkCase } from "./cases.ts";

const spectra = referenceJson("mechanisms/cases.json").filter(({ args }) => args.includes("--y-imag"));

describe.skipIf(!hasReference)("measured and simulated spectra, without starts", () => {
  test("are all there", () => expect(spectra.length).toBeGreaterThanOrEqual(6));
  test.each(spectra)("$name", (entry) => checkCase("mechanisms", entry));
});
