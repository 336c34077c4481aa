import { inputNames } from "../../formula/build.ts";
import type { Node } from "../../formula/node.ts";
import type { Random } from "../../numerics/random.ts";
import { transientCopy, transientZeros } from "../../numerics/slab.ts";
import { slotValues } from "../../parameters/expressions.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import type { Dataset } from "../job.ts";
import type { Columns, Predictor } from "../problem/predictor.ts";
import type { Species } from "../result.ts";
import type { Mechanism } from "./mechanism.ts";
import { type Observed, StartDrawing } from "./starts.ts";
import { constantColumn, type Dual, type Frame, type SharedWork } from "./submodel.ts";

const MOST_DRAWN = 24;

/** The datasets that have one set of parameters. */
export interface Experiment {
  readonly mechanism: Mechanism;
  readonly slots: readonly Parameter[];
  readonly observed: Observed[];
  readonly shared: SharedWork;
  drawing?: StartDrawing;
}

export class MechanismPredictor implements Predictor {
  readonly columns: readonly number[];
  readonly epsilon: number;
  readonly isCausal: boolean;
  private readonly experiment: Experiment;
  private readonly slots: readonly Parameter[];
  private readonly output: Node;
  private readonly dataset: Dataset;
  private readonly inputs: readonly Node[];

  constructor(experiment: Experiment, slots: readonly Parameter[], output: Node, dataset: Dataset) {
    const { graph, built } = experiment.mechanism;
    [this.experiment, this.slots, this.output, this.dataset] = [experiment, slots, output, dataset];
    this.columns = slots.flatMap(({ index }) => (index < 0 ? [] : index));
    this.epsilon = Math.max(...built.submodels.map(({ epsilon }) => epsilon));
    this.isCausal = built.submodels.some(({ isCausal }) => isCausal);
    this.inputs = inputNames(dataset.x.length).map((name) => graph.input(name));
  }

  values(point: readonly number[], x: Columns): Float64Array {
    return this.evaluate([this.output], point, x, [])[0].value.slice();
  }

  slopes(point: readonly number[], x: Columns, wanted?: readonly number[]): Float64Array[] {
    const { free } = this.experiment.mechanism;
    const varied = wanted?.map((position) => free[position]) ?? free;
    const [{ value, slopes }] = this.evaluate([this.output], point, x, varied);
    const copyOf = (column?: Float64Array): Float64Array =>
      column ? transientCopy(column, 0, column.length) : transientZeros(value.length);
    return [value.slice(), ...varied.map((slot) => copyOf(slopes.get(slot)))];
  }

  isLinear(position: number): boolean {
    const { mechanism } = this.experiment;
    return mechanism.linearIn(this.output).has(mechanism.free[position]);
  }

  draw(draft: readonly (number | undefined)[], random: Random): (number | undefined)[] {
    const { experiment, slots } = this;
    const { mechanism } = experiment;
    const known = new Map<Node, number>();
    for (const [slot, { index, value }] of slots.entries()) {
      const given = index < 0 ? value : draft[index];
      if (given) known.set(mechanism.slots[slot], given);
    }
    experiment.drawing ??= new StartDrawing(mechanism, experiment.observed);
    const drawn = experiment.drawing.draw(known, random);
    return mechanism.free.map((slot) => drawn.get(slot));
  }

  species(point: readonly number[], x: Columns): Species[] | undefined {
    const { mechanism, observed, shared } = this.experiment;
    const { species, named, result } = mechanism.built;
    if (species.length === 0 || shared.datasets[0] !== this.dataset) return undefined;
    const nodes = species.slice(0, MOST_DRAWN).map((name) => named.get(name) as Node);
    return this.evaluate(nodes, point, x, []).map(({ value }, at) => ({
      label: species[at],
      y: value.slice(),
      isMeasured: result ? null : observed.some(({ output }) => output === nodes[at]),
    }));
  }

  explain(point: readonly number[], row: readonly number[]): string | undefined {
    let first: string | undefined;
    const onFault = (cause: string): void => {
      first ??= cause;
    };
    this.evaluate(
      [this.output],
      point,
      row.map((value) => Float64Array.of(value)),
      [],
      onFault,
    );
    return first;
  }

  renumbered(renumber: (parameter: Parameter) => Parameter): Predictor {
    return new MechanismPredictor(this.experiment, this.slots.map(renumber), this.output, this.dataset);
  }

  private evaluate(
    nodes: readonly Node[],
    point: readonly number[],
    x: Columns,
    varied: readonly Node[],
    onFault?: Frame["onFault"],
  ): Dual[] {
    const { mechanism, shared } = this.experiment;
    const inputs = new Map(this.inputs.map((input, column) => [input, constantColumn(x[column])]));
    const parameters = slotValues(this.slots, point);
    return mechanism.evaluate(nodes, {
      mechanism,
      count: x[0].length,
      inputs,
      parameters,
      varied,
      dataset: this.dataset,
      shared,
      onFault,
    });
  }
}
