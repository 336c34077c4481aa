import { memoized } from "../../base/cache.ts";
import type { Node } from "../../formula/node.ts";
import { extent } from "../../numerics/vector.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { DataScales } from "../../solve/data-scales.ts";
import { ModelStructure, type SignedTerm } from "../../solve/model-structure.ts";
import { type Sampling, samplingOf } from "../../solve/sampling.ts";
import type { Candidate } from "../../solve/separation.ts";
import { Subexpression } from "../../solve/subexpression.ts";
import type { Kernel } from "../problem/kernel.ts";
import { linearMask } from "../problem/linear.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import type { Problem, Series } from "../problem/problem.ts";
import { sortRows, weightedResiduals } from "../problem/sample.ts";
import { type Band, FREQUENCY_BANDS } from "./policy.ts";
import { AngleProbe } from "./wave.ts";

/** By kernel, and then by which of its slots are linear. */
const structuresOf = memoized((_: Kernel) => new Map<string, ModelStructure>());

/** The structure of a series' formula. A model that is no formula, or draws its own starts, has none. */
export function structureOf({ predictor }: Series, linear: readonly boolean[]): ModelStructure | undefined {
  const { formula, columns } = predictor;
  if (formula === undefined || predictor.draw !== undefined) return undefined;
  const { kernel } = formula;
  const known = structuresOf(kernel);
  const key = `${columns.map((column) => linear[column])}`;
  const nodes = (isLinear: boolean): Node[] =>
    kernel.free.filter((_, k) => linear[columns[k]] === isLinear).map((slot) => kernel.slots[slot]);
  if (!known.has(key)) known.set(key, new ModelStructure(kernel.root, nodes(true), nodes(false)));
  return known.get(key);
}

/** Whether the problem is one dataset, with a wave to fit and rows that are not on a grid along one input. */
export function hasUnevenWave(problem: Problem): boolean {
  const [series, other] = problem.series;
  if (other || !structureOf(series, linearMask(problem))?.angles.length) return false;
  return series.rows.x.length > 1 || !samplingOf(sortRows(series.rows).x[0], 0).isGrid;
}

export interface BoundShift {
  readonly expression: Subexpression;
  /** The sought parameters that move its zero. */
  readonly columns: readonly number[];
}

interface Component {
  readonly all: readonly number[];
  /** Without those that it shares with others, which neither contain it nor lie within it. */
  readonly own: readonly number[];
}

/** A formula's structure, bound to the parameters and rows of one series. A global fit uses little of it, so it is lazy. */
export class SeriesModel {
  readonly series: Series;
  readonly structure: ModelStructure;
  /** Its parameters that the search varies. */
  readonly sought: readonly number[];
  private readonly fullCount: number;
  private readonly expressions = new Map<object, Subexpression>();
  private readonly scalesOfFits = new WeakMap<Candidate, DataScales>();
  private readonly known: {
    scales?: DataScales;
    sampling?: Sampling;
    probes?: AngleProbe[];
    shifts?: BoundShift[];
    components?: Component[];
  } = {};

  /** The series' rows are sorted, and may be a sample of `fullCount`. */
  constructor(series: Series, structure: ModelStructure, isSought: readonly boolean[], fullCount: number) {
    this.series = series;
    this.structure = structure;
    this.sought = series.predictor.columns.filter((column) => isSought[column]);
    this.fullCount = fullCount;
  }

  get probes(): readonly AngleProbe[] {
    const { count } = this.series.rows;
    this.known.probes ??= this.structure.angles.map(
      (angle) => new AngleProbe(angle, this.expression(angle), this.sought, count),
    );
    return this.known.probes;
  }

  get shifts(): readonly BoundShift[] {
    this.known.shifts ??= this.structure.shifts
      .map((shift) => ({ expression: this.expression(shift), columns: this.soughtAmong(shift.parameters) }))
      .filter(({ columns }) => columns.length > 0);
    return this.known.shifts;
  }

  get components(): readonly Component[] {
    if (this.known.components) return this.known.components;
    const sets = this.structure.components
      .map((nodes) => this.soughtAmong(nodes))
      .filter((set) => set.length > 0);
    const contains = (a: number[], b: number[]): boolean => b.every((column) => a.includes(column));
    this.known.components = sets.map((all) => {
      const others = sets.filter((other) => !contains(other, all) && !contains(all, other));
      return { all, own: all.filter((column) => !others.some((other) => other.includes(column))) };
    });
    return this.known.components;
  }

  /** The row where the curve is farthest from its mean. */
  crestRow(point: readonly number[]): number {
    const values = this.series.predictor.values(point, this.series.rows.x);
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const [low, high] = extent(values);
    return Math.max(0, values.indexOf(high - mean > mean - low ? high : low));
  }

  parameterOf(node: Node): Parameter {
    const { slots, kernel } = this.series.predictor.formula as BoundFormula;
    return slots[kernel.slots.indexOf(node)];
  }

  private soughtAmong(parameters: readonly Node[]): number[] {
    return parameters
      .map((node) => this.parameterOf(node).index)
      .filter((column) => this.sought.includes(column));
  }

  /** One of the structure's sums, or an angle in turns. */
  expression(part: { terms: readonly SignedTerm[] } | { node: Node; period: number }): Subexpression {
    let expression = this.expressions.get(part);
    if (expression === undefined) {
      const terms = "terms" in part ? part.terms : [{ node: part.node, sign: 1 / part.period }];
      expression = new Subexpression(terms, this.series.rows.x, (node) => this.parameterOf(node));
      this.expressions.set(part, expression);
    }
    return expression;
  }

  /** The scales of what a fit leaves unexplained or, without one, of the data. */
  scales(fit?: Candidate): DataScales {
    const known = fit ? this.scalesOfFits.get(fit) : this.known.scales;
    if (known) return known;
    const residuals = fit && weightedResiduals(this.series, fit.point);
    const scales = new DataScales(this.series.rows, () => this.mostCycles("narrow"), residuals);
    if (fit) this.scalesOfFits.set(fit, scales);
    else this.known.scales = scales;
    return scales;
  }

  /** The most cycles over the range of the data that a wave is sought with. */
  mostCycles(band: Band): number {
    const { x, count } = this.series.rows;
    const { perRow, least, most, mostOnGrid } = FREQUENCY_BANDS[band];
    if (x.length > 1) return this.fullCount ** (1 / x.length);
    const { nyquist, isGrid } = this.sampling;
    if (isGrid) return Math.min(nyquist, mostOnGrid);
    return Math.min(Math.max(nyquist, least, perRow * count), most);
  }

  get sampling(): Sampling {
    if (this.known.sampling) return this.known.sampling;
    const { x, count } = this.series.rows;
    const { most } = FREQUENCY_BANDS.wide;
    const leastNyquist = count < this.fullCount ? this.fullCount / 2 : 0;
    // Rows so many that their mean spacing already covers the widest band may as well be even.
    const found = leastNyquist > most ? { nyquist: 0, isGrid: true, aliases: [] } : samplingOf(x[0], most);
    this.known.sampling = { ...found, nyquist: Math.max(found.nyquist, leastNyquist) };
    return this.known.sampling;
  }

  /** The most turns that any of its angles makes over the data. */
  cycles(point: readonly number[]): number {
    return Math.max(0, ...this.probes.map((probe) => probe.span(point)));
  }

  get freedom(): number {
    return this.series.rows.count - this.series.predictor.columns.length;
  }

  /** The chance that some wave of up to so many cycles would fit pure noise as well as a fit does the data. */
  falseAlarm({ cost }: Candidate, cycles: number): number {
    return TRIALS_A_CYCLE * cycles * (cost / this.scales().power) ** (this.freedom / 2);
  }
}

/** The independent frequencies in one cycle over the range, for a line that is fitted and not only sampled. */
const TRIALS_A_CYCLE = 3;
