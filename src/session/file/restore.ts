import { InputError } from "../../base/errors.ts";
import { validate } from "../../base/validate.ts";
import { damaged } from "./damage.ts";
import { FORMAT, VERSION } from "./pack.ts";
import { withRowByRowFormulas } from "./row-by-row.ts";
import { sessionSchema } from "./schema/session.ts";
import type { Session } from "./session.ts";
import { parseJson, type Stored, unpack } from "./unpack.ts";

export type Migration = (session: unknown) => unknown;

/**
 * Under each version, the step that turns it into the next. Its input has not been validated. After a release, any
 * change to what is stored needs the next `VERSION` in pack.ts, even for an optional field, which an older release
 * would otherwise drop; a step here; and `version-N.residua` and `version-N.link` in tests/fixtures/sessions,
 * written from `sampleSession` in tests/session/file/sample.ts. The older fixtures are never changed, and
 * `version-1.storage.json` there is what the first release left in a browser, as Playwright saves it. The schemas
 * stop compiling when the type of a document changes, and tests/curves/settings.test.ts fails for a new setting.
 */
export const MIGRATIONS: Readonly<Record<number, Migration>> = {
  // Otherwise version 2 only adds fields, each of which may be left out.
  1: withRowByRowFormulas,
};

export function migrate(session: unknown, from: number, to: number, steps: typeof MIGRATIONS): unknown {
  return from >= to ? session : migrate(steps[from](session), from + 1, to, steps);
}

function readManifest({ manifest, source }: Stored): { version: number; session: unknown } {
  const { format, version, session } = Object(parseJson(manifest, source, "its manifest"));
  if (format !== FORMAT) throw new InputError("not-a-session", `${source} is not a Residua fit session.`);
  if (!Number.isInteger(version) || version < 1) throw damaged(source, "it states no version");
  if (version <= VERSION) return { version, session };
  throw new InputError(
    "newer-session",
    `${source} comes from a newer Residua (format ${version}; this one reads up to ${VERSION}). Update Residua to open it. It has not been changed.`,
  );
}

/** The one way in, for files, links and the browser's store. Gives the whole session, or throws an InputError. */
export function restore(stored: Stored): Session {
  const { version, session } = readManifest(stored);
  const tree = unpack(session, stored);
  try {
    return validate(sessionSchema, migrate(tree, version, VERSION, MIGRATIONS), "field");
  } catch (error) {
    throw damaged(stored.source, (error as Error).message.replace(/^Bad /, "bad "));
  }
}
