import type { DeerResult } from "../../../deer/result.ts";
import type { Composition } from "../../../session/deer/document.ts";
import type { DeerLayout } from "../../../session/deer/parameters.ts";
import { entryOf } from "../../../session/parameter-settings.ts";
import type { ParameterRow } from "../../parameters/model.ts";
import { tableRows } from "../../parameters/rows.ts";

/** What the engine reports beside the model's parameters, each with words in the place of a formula. */
function reported({ parameters, states }: DeerResult): Composition["derived"] {
  const keys = Object.keys(parameters);
  const shares = keys.filter((name) => /^share\d(_[A-H])?$/.test(name));
  const lastState = "ABCDEFGH"[(states?.length ?? 1) - 1];
  const remainders = keys
    .map((key) => key.split("@")[0])
    .filter((name) => /^fraction_[C-H]$/.test(name) && name.endsWith(lastState));
  return [
    ...remainders.map((name) => ({ name, formula: "the rest of the fractions" })),
    ...shares.map((name) => ({ name, formula: "the component's share of the area" })),
    { name: "scale", formula: "the size of the signal" },
  ];
}

export function parameterRows(
  { members, derived }: Composition,
  layout: DeerLayout,
  result: DeerResult | undefined,
  error: unknown,
): ParameterRow[] {
  const isSimulated = members[0]?.trace === null;
  return tableRows({
    layout,
    derived: result ? [...reported(result), ...derived] : derived,
    datasetCount: members.length,
    isGlobal: members.length > 1,
    hasOneValue: (name) => entryOf(result?.parameters, name) !== undefined,
    cellOf: (name, column) => {
      const keys = [entryOf(result?.traces[column]?.parameters, name) ?? name, `${name}@${column + 1}`];
      const own = layout.declared[column].get(name);
      return {
        defaults: own && { lower: own.lower, upper: own.upper, start: isSimulated ? own.value : undefined },
        estimate: keys.map((key) => entryOf(result?.parameters, key)).find(Boolean),
        converged: result?.status !== "not-converged",
      };
    },
    unitOf: (name) => layout.declared.find((own) => own.has(name))?.get(name)?.unit,
    error,
  });
}
