import { Cache } from "../../base/cache.ts";
import { parseSystem } from "../../formula/system/parse.ts";
import { isSystem, systemTokens } from "../../formula/system/tokens.ts";
import { buildSystem } from "../mechanism/build.ts";
import { mechanismModel } from "../mechanism/model.ts";
import type { DatasetModel, ModelKind } from "./kind.ts";

const models = new Cache<DatasetModel>(32);

/** Differential equations, reactions or equilibria. */
export const readSystem: ModelKind = ({ model, inputCount }) => {
  if (typeof model !== "string" || !isSystem(model)) return undefined;
  return models.get(`${inputCount} ${model}`, () => {
    const system = parseSystem(model);
    const constants = system.reactions.flatMap((reaction) => reaction.constants);
    return mechanismModel(
      (graph, parameter) => buildSystem(graph, system, inputCount, parameter),
      systemTokens(model),
      constants.flatMap((constant) => (constant.type === "name" ? constant.name : [])),
    );
  });
};
