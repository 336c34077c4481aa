import { Cache } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { resolveInput } from "../../formula/build.ts";
import { buildNumber } from "../../formula/number.ts";
import { readInputs } from "../../formula/pasted/inputs.ts";
import { parseModel } from "../../formula/pasted/model.ts";
import { tokenise } from "../../formula/tokens.ts";
import { boundNames, Calculus, callsIn } from "../calculus/forms.ts";
import { mechanismModel } from "../mechanism/model.ts";
import type { DatasetModel, ModelKind } from "./kind.ts";

const models = new Cache<DatasetModel | null>(32);

export const mentionsCalculus = (text: string): boolean => /\b(?:root|integral|convolve)\s*\(/.test(text);

/** A formula that calls root, integral or convolve. */
export const readCalculus: ModelKind = ({ model, inputCount, xName, hasSetting }) => {
  const texts = typeof model === "function" ? [] : [model].flat();
  const text = texts.find(mentionsCalculus);
  if (text === undefined) return undefined;
  const kept = [xName ?? "X", "X"].filter((name) => name !== "x" && text.includes(name) && hasSetting(name));
  const read = models.get(JSON.stringify([inputCount, xName, kept, text]), () => {
    const written = parseModel(text);
    if (callsIn(written.formula).length === 0) return null;
    const columns = {
      count: inputCount,
      heading: xName,
      isParameter: (name: string): boolean => kept.includes(name),
    };
    const { formula, inputs } = readInputs(written, columns);
    const lines = [...formula.definitions.map(({ value }) => value), formula.result];
    const found = mechanismModel((graph, parameter) => {
      const calculus = new Calculus(graph, text, lines, inputCount);
      const result = buildNumber(
        graph,
        formula,
        (name) =>
          resolveInput(graph, inputs.get(name) ?? name, inputCount) ??
          calculus.variable(name) ??
          parameter(name),
        calculus.forms,
      );
      calculus.checkBound(result, formula.result);
      return { submodels: calculus.submodels, result, named: new Map(), species: [], firstValues: new Map() };
    }, tokenise(text));
    return Object.assign(found, {
      typeset: {
        formula,
        inputs,
        bound: boundNames(formula).filter((name) => name !== "x" && !inputs.has(name)),
      },
    });
  });
  if (read === null || texts.length === 1) return read ?? undefined;
  throw new InputError(
    "formula",
    "A root, an integral or a convolution cannot be one of several components. Write the sum as one formula.",
  );
};
