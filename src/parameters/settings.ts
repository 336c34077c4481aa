import { InputError } from "../base/errors.ts";
import { addBuiltIns, checkRedundant } from "./built-ins.ts";
import { addDerived, addTieParameters } from "./expressions.ts";
import type { ParameterSettings } from "./job.ts";
import { type Declaration, type Parameter, Parameters } from "./parameters.ts";

/** The parameters of a fit, with their ties, fixed values, bounds and starts. No built-in takes a name in `reserved`. */
export function resolveParameters(
  declarations: readonly Declaration[],
  settings: ParameterSettings,
  reserved: ParameterSettings["derive"] = settings.derive,
): Parameters {
  const parameters = new Parameters(declarations, settings);
  addTieParameters(parameters, settings);
  addBuiltIns(parameters, declarations, reserved ?? {});
  const roleKeys = new Map<Parameter, string>();
  const claim = (parameter: Parameter, key: string, role: "tied" | "fixed"): boolean => {
    const earlier = roleKeys.get(parameter);
    // `c@2` is an exception to what `c` says, whichever is the tie.
    if (earlier?.includes("@") && !key.includes("@")) return false;
    if (earlier !== undefined && parameter.role !== role && earlier.includes("@") === key.includes("@")) {
      throw invalid(parameter, "is both tied and fixed. Choose one");
    }
    roleKeys.set(parameter, key);
    parameter.role = role;
    return true;
  };
  assign(parameters, settings.tie, "to tie", (parameter, formula, key) => {
    if (claim(parameter, key, "tied")) parameter.formula = formula;
  });
  assign(parameters, settings.fix, "to fix", (parameter, value, key) => {
    const rival = parameter.role === "fixed" && roleKeys.get(parameter)?.includes("@") === key.includes("@");
    if (rival && parameter.value !== value)
      throw invalid(parameter, `is fixed at both ${parameter.value} and ${value}`);
    if (claim(parameter, key, "fixed")) parameter.value = value;
  });
  assign(parameters, settings.start, "to start", (parameter, value) => {
    if (parameter.role === "free") parameter.value = value;
  });
  applyDefaultBounds(parameters, declarations);
  assign(parameters, settings.bounds, "to bound", (parameter, [lower, upper], key) => {
    if (parameter.role === "tied" && roleKeys.get(parameter) === key) {
      throw invalid(parameter, "is tied, so it cannot have bounds. Bound the parameters of its formula");
    }
    parameter.lower = lower ?? -Infinity;
    parameter.upper = upper ?? Infinity;
  });
  let index = 0;
  for (const parameter of parameters.all) {
    if (parameter.role !== "tied") checkBounds(parameter);
    if (parameter.role === "free") parameter.index = index++;
  }
  addDerived(parameters, settings.derive ?? {});
  return parameters;
}

function invalid({ name }: Parameter, complaint: string): InputError {
  return new InputError("invalid", `${name} ${complaint}.`, { parameter: name });
}

/** Plain keys first, so that a key with a dataset's number overrides them. */
function assign<Value>(
  parameters: Parameters,
  setting: Readonly<Record<string, Value>> | undefined,
  use: string,
  apply: (parameter: Parameter, value: Value, key: string) => void,
): void {
  if (setting === undefined) return;
  const builtIns: Parameter[] = [];
  for (const qualified of [false, true]) {
    for (const key of Object.keys(setting)) {
      if (key.includes("@") !== qualified) continue;
      const matching = parameters.matching(key);
      if (matching.length === 0) throw parameters.unknown(key, use);
      const settable = matching.filter(({ builtIn }) => builtIn === undefined);
      if (settable.length === 0) builtIns.push(matching[0]);
      for (const parameter of settable) apply(parameter, setting[key], key);
    }
  }
  if (builtIns.length === 0) return;
  const given = new Set(Object.keys(setting).flatMap((key) => parameters.matching(key)));
  for (const parameter of builtIns) checkRedundant(parameter, given, use);
}

/** A model's own bounds give way to a value that the user chose. */
function applyDefaultBounds(parameters: Parameters, declarations: readonly Declaration[]): void {
  declarations.forEach(({ bounds }, dataset) => {
    for (const [name, [lower, upper]] of bounds ?? []) {
      const parameter = parameters.locals[dataset].get(name) as Parameter;
      const { role, value = lower } = parameter;
      if (role === "free" && value >= lower && value <= upper) Object.assign(parameter, { lower, upper });
    }
  });
}

function checkBounds(parameter: Parameter): void {
  const { lower, upper, value, role } = parameter;
  if (lower > upper || lower === Infinity || upper === -Infinity) {
    throw invalid(parameter, `has a lower bound, ${lower}, that is not below its upper bound, ${upper}`);
  }
  if (value !== undefined && (value < lower || value > upper)) {
    const side = value < lower ? `below its lower bound, ${lower}` : `above its upper bound, ${upper}`;
    throw invalid(parameter, `${role === "fixed" ? "is fixed" : "starts"} at ${value}, ${side}`);
  }
  if (lower === upper) Object.assign(parameter, { role: "fixed", value: lower });
}
