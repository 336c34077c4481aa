/**
 * These schemas check shapes and not ranges: a session may be saved with a level of 5 half typed, and must open
 * again. The jobs' own schemas judge the values.
 */
import * as z from "zod/mini";
import type { Warning } from "../../../base/errors.ts";
import { isPlainObject } from "../../../base/objects.ts";
import {
  COMMON_SETTINGS,
  mapSettings,
  type Setting,
  type Settings,
  type ValuesOn,
} from "../../../base/settings.ts";
import type { ParameterSettings } from "../../parameter-settings.ts";

export type Schema<Value> = z.ZodMiniType<Value>;

type Fields<Type> = { readonly [Key in keyof Required<Type>]: Schema<Type[Key]> };
type Accepting<Type, Shape extends Fields<Type>> = {
  readonly [Key in keyof Shape]: Key extends keyof Type
    ? [Type[Key]] extends [z.output<Shape[Key]>]
      ? unknown
      : "This schema refuses values of the type"
    : "The type has no such field";
};

/**
 * An object's schema that compiles only while each field of `Type` has a schema of just its values. So whoever
 * changes a document's type is led here, and to the format's version.
 */
export function objectOf<Type>(): <Shape extends Fields<Type>>(
  shape: Shape & Accepting<Type, Shape>,
) => Schema<Type> {
  return (shape: unknown): Schema<Type> => z.object(shape as z.core.$ZodShape) as unknown as Schema<Type>;
}

const isNumber = (value: unknown): boolean => typeof value === "number";
const isIndex = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

/** For lists that may be long: one pass, and one complaint. */
function plainList<Item>(test: (item: unknown) => boolean, what: string): Schema<readonly Item[]> {
  return z.custom((value) => Array.isArray(value) && value.every(test), `expected a list of ${what}`);
}

export const { optional, nullable } = z;
export const text = z.string();
export const flag = z.boolean();
/** NaN and the infinities too. */
export const number = z.custom<number>(isNumber, "expected a number");
export const index = z.custom<number>(isIndex, "expected a whole number from 0");
export const numbers = plainList<number>(isNumber, "numbers");
export const indices = plainList<number>(isIndex, "whole numbers from 0");
export const texts = plainList<string>((item) => typeof item === "string", "texts");
export const doubles = z.custom<Float64Array>(
  (value) => value instanceof Float64Array,
  "expected an f64 array",
);
export const integers = z.custom<Int32Array>((value) => value instanceof Int32Array, "expected an i32 array");
export const someNumber = optional(number);
export const someFlag = optional(flag);
export const someText = optional(text);
export const numberOrNull = nullable(number);
export const pair: Schema<readonly [number, number]> = z.tuple([number, number]);
export const openPair: Schema<readonly [number | null, number | null]> = z.tuple([
  numberOrNull,
  numberOrNull,
]);
export const status = z.enum(["converged", "not-converged"]);

export function listOf<Item>(item: Schema<Item>): Schema<readonly Item[]> {
  return z.array(item);
}

/** By names that users choose. `z.record` would drop one called "__proto__". */
export function byName<Value>(value: Schema<Value>): Schema<Readonly<Record<string, Value>>> {
  const toMap = z.transform((input: object) => new Map(Object.entries(input)));
  const checked = z.pipe(
    z.pipe(z.custom<object>(isPlainObject, "expected an object"), toMap),
    z.map(text, value),
  );
  return z.pipe(
    checked,
    z.transform((map) => Object.fromEntries(map)),
  );
}

/** A rule among fields, without which the app would read past the end of something. */
export function where<Value>(
  schema: Schema<Value>,
  rule: (value: Value) => boolean,
  message: string,
): Schema<Value> {
  return z.pipe(
    schema,
    z.custom<Value>((value) => rule(value as Value), message),
  );
}

export function haveDistinctIds(items: readonly { readonly id: string }[]): boolean {
  return new Set(items.map(({ id }) => id)).size === items.length;
}

export const warnings = listOf(objectOf<Warning>()({ code: text, message: text }));
export const derived = listOf(objectOf<{ name: string; formula: string }>()({ name: text, formula: text }));

export const settingsByName = byName(
  objectOf<Partial<ParameterSettings>>()({
    start: optional(numberOrNull),
    fixed: someFlag,
    lower: optional(numberOrNull),
    upper: optional(numberOrNull),
    tie: optional(nullable(text)),
    link: optional(nullable(text)),
    prior: optional(nullable(text)),
  }),
);

function savedSetting({ type }: Setting): Schema<unknown> {
  if (typeof type !== "string") return optional(z.enum(type));
  if (type === "scale") return optional(z.union([number, z.literal("auto")], 'expected a number or "auto"'));
  return type === "boolean" ? someFlag : someNumber;
}

export const savedSettings = <All extends Settings>(settings: All): Fields<ValuesOn<All, "session">> =>
  mapSettings(settings, savedSetting, "session") as Fields<ValuesOn<All, "session">>;

export const SOLVER_FIELDS = savedSettings(COMMON_SETTINGS);
export const { backend } = SOLVER_FIELDS;
