import { InputError } from "../../base/errors.ts";
import { namesInFormula } from "../../parameters/expressions.ts";
import type { CatalogueEntry } from "../catalogue/entry.ts";
import type { DatasetModel } from "./kind.ts";

/** The model of a catalogue entry's text, with what the entry declares beside it. */
export function withEntry(model: DatasetModel, entry: CatalogueEntry): DatasetModel {
  const declared = Object.entries(entry.parameters);
  return {
    ...model,
    entry,
    bounds: new Map(declared.flatMap(([name, { bounds }]) => (bounds ? [[name, bounds]] : []))),
    derived: Object.entries(entry.derived ?? {}).map(([name, { formula }]) => ({
      name,
      formula,
      uses: namesInFormula(formula),
    })),
    bind(parameters, index, measured) {
      for (const [name, { isGiven, meaning }] of declared) {
        const parameter = parameters.locals[index].get(name);
        if (isGiven && parameter?.role === "free")
          throw new InputError("no-value", `Fix ${parameter.name} at its value. It is the ${meaning}.`, {
            parameter: parameter.name,
          });
      }
      return model.bind(parameters, index, measured);
    },
  };
}
