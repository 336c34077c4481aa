/** What the user set for one parameter. Null is a blank. */
export interface ParameterSettings {
  readonly start: number | null;
  readonly fixed: boolean;
  readonly lower: number | null;
  readonly upper: number | null;
  /** A formula of other parameters that gives this one. It overrides the four above. */
  readonly tie: string | null;
  /** The group whose one value this parameter takes. The settings under the group's name then apply. */
  readonly link: string | null;
  /** Such as `normal(2.5, 0.1)`. Only curve fits take one. */
  readonly prior: string | null;
}

export type SettingsByName = Readonly<Record<string, Partial<ParameterSettings>>>;

export const UNSET: ParameterSettings = {
  start: null,
  fixed: false,
  lower: null,
  upper: null,
  tie: null,
  link: null,
  prior: null,
};

/** Users choose the names, and "constructor" is a fair one. */
export function entryOf<Value>(
  record: Readonly<Record<string, Value>> | undefined,
  name: string,
): Value | undefined {
  return record !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
}

export function settingsOf(settings: SettingsByName, name: string): ParameterSettings {
  return { ...UNSET, ...entryOf(settings, name) };
}

export function withSettings(
  settings: SettingsByName,
  name: string,
  change: Partial<ParameterSettings>,
): SettingsByName {
  return { ...settings, [name]: { ...entryOf(settings, name), ...change } };
}
