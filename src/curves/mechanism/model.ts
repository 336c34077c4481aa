import { memoized } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import type { Resolver } from "../../formula/build.ts";
import { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import type { Token } from "../../formula/tokens.ts";
import type { Parameter, Parameters } from "../../parameters/parameters.ts";
import { responseOf } from "../calculus/response.ts";
import type { DatasetModel } from "../kinds/kind.ts";
import { bindGraph } from "../problem/kernel.ts";
import type { Built } from "./build.ts";
import { Mechanism } from "./mechanism.ts";
import { type Experiment, MechanismPredictor } from "./predictor.ts";
import type { SharedWork } from "./submodel.ts";

/**
 * The model of any text that builds into a graph with submodels. `tokens` give the order of its parameters, and those
 * that are `positive` are kept at or above zero.
 */
export function mechanismModel(
  build: (graph: Graph, parameter: Resolver) => Built,
  tokens: readonly Token[],
  positive: readonly string[] = [],
): DatasetModel {
  const graph = new Graph();
  const found = new Set<string>();
  const { result, named, species, submodels } = build(graph, (name) => {
    if (name === "y") throw new InputError("formula", 'The fitted value "y" is used in its own model.');
    if (name.includes("@"))
      throw new InputError("formula", `"${name}" names another dataset. Use a tie for that.`);
    found.add(name);
    return graph.parameter(name);
  });
  const names = [...new Set([...tokens.map(({ text }) => text).filter((name) => found.has(name)), ...found])];
  const ofFit = memoized((_: Parameters) => ({
    experiments: new Map<string, Experiment>(),
    workOf: memoized((_: Mechanism) => new Map<string, SharedWork>()),
  }));

  function begin(parameters: Parameters, index: number): Experiment {
    const [mechanism, slots] = bindGraph(model, parameters, index, (binder, local) => {
      const nodes = new Map(names.map((name) => [name, binder.node(local.get(name) as Parameter)]));
      return new Mechanism(
        build(binder.graph, (name) => nodes.get(name) as Node),
        binder,
      );
    });
    const work = ofFit(parameters).workOf(mechanism);
    const key = mechanism.innerSlots
      .map((slot) => (slots[slot].index < 0 ? slots[slot].value : slots[slot].name))
      .join();
    if (!work.has(key)) work.set(key, { datasets: [], kept: new Map() });
    return { mechanism, slots, observed: [], shared: work.get(key) as SharedWork };
  }

  const model: DatasetModel = {
    names,
    species,
    usesResponse: submodels.some(({ usesResponse }) => usesResponse),
    bounds: new Map(positive.filter((name) => found.has(name)).map((name) => [name, [0, Infinity]])),
    outputs:
      result === undefined
        ? { names: [...named.keys()], sole: species.length === 1 ? species[0] : undefined }
        : undefined,
    bind(parameters, index, { dataset, rows, output }) {
      if (model.usesResponse) responseOf(dataset);
      const { experiments } = ofFit(parameters);
      const key = parameters.locals[index].parameters.map(({ name }) => name).join();
      const experiment = experiments.get(key) ?? begin(parameters, index);
      const { built } = experiment.mechanism;
      const node = built.result ?? (built.named.get(output as string) as Node);
      experiments.set(key, experiment);
      experiment.observed.push({ output: node, rows });
      experiment.shared.datasets.push(dataset);
      return new MechanismPredictor(experiment, experiment.slots, node, dataset);
    },
  };
  return model;
}
