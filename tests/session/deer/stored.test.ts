import { expect, test } from "vitest";
import { readSession, writeSession } from "../../../src/session/file/archive.ts";
import { sampleSession } from "../file/sample.ts";

test.each([[[2, 6, 0.1]], [[2, 6, 40, "log"]], [[2, 2.5, 3, 4, 6]]])(
  "the distances %j are stored",
  async (r) => {
    const session = structuredClone(await sampleSession());
    session.deer.document.composition.settings.r = r;
    const { deer } = await readSession(await writeSession(session), "s.residua");
    expect(deer.document.composition.settings.r).toEqual(r);
  },
);
