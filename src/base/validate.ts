import type { ZodMiniObject, ZodMiniType } from "zod/mini";
import english from "zod/v4/locales/en.js";
import { InputError } from "./errors.ts";
import { isPlainObject } from "./objects.ts";

/** `jitless`: zod would otherwise try `new Function`, which a strict Content Security Policy reports. */
const PARSING = { jitless: true, error: english().localeError };

/** Throws an `InputError` that names the first setting that does not fit the schema. */
export function validate<Output>(
  schema: ZodMiniType<Output>,
  value: unknown,
  what: string = "setting",
): Output {
  const parsed = schema.safeParse(value, PARSING);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const path = issue.path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  const cause = issue.message
    .replace(/^Invalid (input|option): /, "")
    .replace(/^./, (first) => first.toLowerCase());
  const where = path === "" ? `Bad ${what}s` : `Bad ${what} ${path.replace(/^\./, "")}`;
  throw new InputError("invalid", `${where}: ${cause}.`);
}

/**
 * A quick test that passes only what `schema` passes. It looks at the settings that are there, where zod visits
 * every one that could be, which takes a quarter of a small fit's time. `inner` replaces the tests of some keys.
 */
export function quickTest(
  schema: ZodMiniObject,
  inner: Readonly<Record<string, (value: unknown) => boolean>> = {},
): (value: unknown) => boolean {
  const fields = new Map(Object.entries(schema.shape as Record<string, ZodMiniType>));
  const passes = (key: string, value: unknown): boolean =>
    fields.get(key)?.safeParse(value, PARSING).success ?? false;
  const required = [...fields.keys()].filter((key) => !passes(key, undefined));
  return (settings) => {
    if (!isPlainObject(settings)) return false;
    for (const key in settings) {
      const value = settings[key];
      if (!fields.has(key)) return false;
      if (value !== undefined && !(inner[key]?.(value) ?? passes(key, value))) return false;
    }
    return required.every((key) => settings[key] !== undefined);
  };
}
