import { mapRows } from "../../backends/wasm/map-rows.ts";
import { culprit } from "../../formula/culprit.ts";
import { type Binder, slotValues } from "../../parameters/expressions.ts";
import type { Locals } from "../../parameters/locals.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { type Circuit, isPlainSeries } from "../complex/circuit.ts";
import { drawCircuit, spectrumOf } from "../complex/circuit-starts.ts";
import { hertzOf } from "../complex/data.ts";
import { type Model, partOfModel, readModel } from "../model.ts";
import { bindGraph, Kernel } from "../problem/kernel.ts";
import type { BoundFormula, Columns, Predictor } from "../problem/predictor.ts";
import type { Rows } from "../problem/rows.ts";
import type { Measured, ModelKind } from "./kind.ts";

/** A formula, a catalogue name, a circuit, or a sum of those. */
export const readFormula: ModelKind = ({ model, inputCount, xName, isReal, hasSetting }) => {
  if (typeof model === "function") return undefined;
  const asFormula = (text: string): string => (isReal && isPlainSeries(text) ? `(${text})` : text);
  const text = typeof model === "string" ? asFormula(model) : model.map(asFormula);
  const written = readModel(text, inputCount, xName, hasSetting);
  return {
    names: written.parameters,
    bounds: defaultBounds(written),
    derived: written.derived,
    written,
    bind(parameters, index, measured) {
      const { part } = measured.dataset;
      const bound = part ? partOfModel(written, part, hertzOf(measured.dataset)) : written;
      const makeKernel = (binder: Binder, local: Locals): Kernel => new Kernel(bound, binder, local);
      const [kernel, slots] = bindGraph(bound, parameters, index, makeKernel);
      const circuit = written.components.length === 1 ? written.components[0].circuit : undefined;
      const free = kernel.free.map((slot) => slots[slot]);
      const draw = circuit && circuitDraws(circuit, measured, parameters.locals[index], free);
      return new FormulaPredictor(bound, kernel, slots, draw);
    },
  };
};

function circuitDraws(
  circuit: Circuit,
  { dataset, rows }: Measured,
  local: Locals,
  free: readonly Parameter[],
): Predictor["draw"] {
  const spectrum = spectrumOf(dataset, rows);
  const names = free.map((parameter) => [...local].find(([, own]) => own === parameter)?.[0] ?? "");
  return (_, random) => {
    const values = drawCircuit(circuit, spectrum, random);
    return names.map((name) => values.get(name));
  };
}

function defaultBounds({ components }: Model): Map<string, readonly [number, number]> {
  const bounds = new Map<string, readonly [number, number]>();
  for (const { entry, names } of components) {
    for (const [name, declared] of Object.entries(entry?.parameters ?? {})) {
      if (declared.bounds) bounds.set(names.get(name) as string, declared.bounds);
    }
  }
  return bounds;
}

class FormulaPredictor implements Predictor, BoundFormula {
  readonly columns: readonly number[];
  readonly formula: BoundFormula = this;
  readonly model: Model;
  readonly kernel: Kernel;
  readonly slots: readonly Parameter[];
  readonly draw: Predictor["draw"];

  constructor(model: Model, kernel: Kernel, slots: readonly Parameter[], draw?: Predictor["draw"]) {
    this.draw = draw;
    this.model = model;
    this.kernel = kernel;
    this.slots = slots;
    this.columns = kernel.free.map((slot) => slots[slot].index);
  }

  values(point: readonly number[], x: Columns): Float64Array {
    return this.map("value", point, x)[0];
  }

  slopes(point: readonly number[], x: Columns, wanted?: readonly number[]): Float64Array[] {
    const all = this.map("slopes", point, x);
    return wanted ? [all[0], ...wanted.map((position) => all[position + 1])] : all;
  }

  isLinear(position: number): boolean {
    return this.kernel.linear.has(this.kernel.free[position]);
  }

  *starts({ x, y }: Rows): Generator<[string, number]> {
    const { components } = this.model;
    for (const [position, { entry, names }] of components.entries()) {
      // A rule reads the strongest feature, so a second component of the same kind is left to the search.
      if (entry === undefined || components.findIndex((other) => other.entry === entry) < position) continue;
      for (const [name, value] of Object.entries(entry.rule.read({ x: x[0], y })))
        yield [names.get(name) as string, value];
    }
  }

  parts(point: readonly number[], x: Columns): { label: string; y: Float64Array }[] {
    const values = this.map("parts", point, x);
    return this.kernel.parts.map(({ label }, index) => ({ label, y: values[index + 1] }));
  }

  explain(point: readonly number[], row: readonly number[]): string {
    return `it computes ${culprit(this.kernel.program("value"), slotValues(this.slots, point), row)}`;
  }

  renumbered(renumber: (parameter: Parameter) => Parameter): Predictor {
    return new FormulaPredictor(this.model, this.kernel, this.slots.map(renumber), this.draw);
  }

  private map(kind: "value" | "parts" | "slopes", point: readonly number[], x: Columns): Float64Array[] {
    return mapRows(this.kernel.program(kind), slotValues(this.slots, point), x, x[0].length);
  }
}
