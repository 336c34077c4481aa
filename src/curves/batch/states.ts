import { stateLayout } from "../../backends/batch/batch.ts";
import { chiSquareTail, studentFactor } from "../../numerics/distributions.ts";
import type { Quantity } from "../../parameters/expressions.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import { linearMask } from "../problem/linear.ts";
import type { Problem } from "../problem/problem.ts";
import {
  isChiSquareTooLarge,
  isChiSquareTooSmall,
  isExactFit,
  LEAST_R_SQUARED,
  MOST_RELATIVE_ERROR,
  searchCorrelation,
} from "../report/thresholds.ts";
import { suspectNames } from "../suspect-names.ts";
import { featuresOf } from "../verdict/features.ts";
import { SCALED_ERRORS } from "../verdict/remedies.ts";
import { describeScatter, NO_SIGMAS, SIGMAS_SAY } from "../verdict/scales.ts";
import { CLEARLY_SIGNIFICANT } from "../verdict/significance.ts";
import { type Finding, toWarning, verdictOf } from "../verdict/verdict.ts";
import type { Misfit } from "./misfits.ts";
import { BatchResiduals, type BatchRows } from "./residuals.ts";
import type { Columns } from "./table.ts";

/** The normal equations lose the digits of a pivot's share of its diagonal. Past this the general solver's QR is needed. */
const LEAST_PIVOT = 1e-8;

function checkChiSquare(chiSquare: number, dof: number): Finding | undefined {
  const chance = chiSquareTail(chiSquare, dof);
  const tooLarge = isChiSquareTooLarge(chance);
  if (!tooLarge && !isChiSquareTooSmall(chance)) return undefined;
  return { ...describeScatter(tooLarge, chiSquare / dof, SIGMAS_SAY), remedy: SCALED_ERRORS };
}

export interface Leftovers {
  /** The datasets that the batch solver cannot vouch for, whose entries `writeAttempt` must replace. */
  readonly doubtful: number[];
  readonly misfits: Misfit[];
}

/** A parameter, and its columns of results. */
interface Target {
  readonly parameter: Parameter;
  readonly quantity: Quantity | undefined;
  /** Among the solver's parameters, or −1. */
  readonly position: number;
  readonly isNonlinear: boolean;
  readonly isAmplitude: boolean;
  readonly value: Float64Array;
  readonly stderr: Float64Array;
}

/**
 * Turns the batch solver's states into columns of results. It decides nothing by rules of its own: a dataset on
 * which a single fit would fail, or run a check that needs more passes, is left to a single fit.
 */
export class StateReader {
  private readonly problem: Problem;
  private readonly columns: Columns;
  private readonly targets: readonly Target[];
  private readonly order: readonly number[];
  private readonly layout: ReturnType<typeof stateLayout>;
  /** LDLᵀ of JᵀJ: D on the diagonal and Lᵀ above it. */
  private readonly factor: Float64Array;
  private readonly work: Float64Array;
  private readonly point: number[];
  private readonly firstTold = new Map<string, number>();

  constructor(problem: Problem, columns: Columns) {
    this.problem = problem;
    this.columns = columns;
    this.order = problem.series[0].predictor.columns;
    this.layout = stateLayout(this.order.length);
    this.factor = new Float64Array(this.order.length ** 2);
    this.work = new Float64Array(this.order.length);
    this.point = this.order.map(() => 0);
    const linear = linearMask(problem);
    const amplitudes = featuresOf(problem.series[0].predictor).map(({ amplitude }) => this.order[amplitude]);
    this.targets = problem.parameters.all.map((parameter) => ({
      parameter,
      quantity: problem.computed.get(parameter),
      position: this.order.indexOf(parameter.index),
      isNonlinear: parameter.index >= 0 && !linear[parameter.index],
      isAmplitude: amplitudes.includes(parameter.index),
      value: columns.parameters[parameter.name].value,
      stderr: columns.parameters[parameter.name].stderr,
    }));
  }

  read(states: Float64Array, data: BatchRows): Leftovers {
    const { layout, order, point, columns } = this;
    const { level = 0.95, absoluteSigma } = this.problem.job;
    const count = states.length / layout.size;
    const rows = data.y.length / count;
    const mayBeFlat = order.length > 2 && this.targets.some(({ isNonlinear }) => isNonlinear);
    const checks = new BatchResiduals(data, rows, order.length);
    const ofAll = [...suspectNames(this.problem), ...(absoluteSigma && !data.isWeighted ? [NO_SIGMAS] : [])];
    const factors: number[] = [];
    const doubtful: number[] = [];
    const misfits: Misfit[] = [];
    for (let dataset = 0, state = 0; dataset < count; dataset++, state += layout.size) {
      const cost = states[state + layout.gram + layout.gramSize - 1];
      const rss = Math.max(0, cost - states[state + layout.gain]);
      checks.select(dataset);
      const { sums, totalSquares: squares } = checks;
      const dof = sums.count - order.length;
      const isSolved = states[state + layout.done] !== 0 && dof >= 1;
      const explainsData = rss <= (1 - LEAST_R_SQUARED) * squares;
      if (!isSolved || !explainsData || !this.factorise(states, state + layout.gram)) {
        doubtful.push(dataset);
        continue;
      }
      for (let i = 0; i < order.length; i++) point[order[i]] = states[state + layout.trial + i];
      const variance = absoluteSigma ? 1 : rss / dof;
      const isNearlyFlat = mayBeFlat && squares - rss < CLEARLY_SIGNIFICANT ** 2 * variance;
      const isWellDetermined = this.writeEstimates(dataset, variance);
      const isExact = isExactFit(rss, squares);
      const findings = isExact ? [] : checks.findings();
      const scatter = absoluteSigma && data.isWeighted ? checkChiSquare(rss, dof) : undefined;
      if (scatter) findings.unshift(scatter);
      const isStructured = !isExact && sums.products > sums.squares * searchCorrelation(sums.count);
      // Only a search may clear a fit with a pattern in its residuals.
      if (isNearlyFlat || !isWellDetermined || (isStructured && findings.length === 0))
        doubtful.push(dataset);
      else if (findings.length + ofAll.length > 0) {
        this.tell(dataset, ofAll.concat(findings));
        if (isStructured) misfits.push({ dataset, rss, share: sums.products / squares });
      }
      factors[dof] ??= studentFactor(level, absoluteSigma ? Infinity : dof);
      columns.factor[dataset] = factors[dof];
      columns.rss[dataset] = rss;
      columns.dof[dataset] = dof;
      columns.rSquared[dataset] = 1 - rss / squares;
    }
    return { doubtful, misfits };
  }

  /** Messages give two digits, so many datasets have the same ones and can share their warnings and verdict. */
  private tell(dataset: number, findings: readonly Finding[]): void {
    const key = findings.reduce((text, { message }) => text + message, "");
    const twin = this.firstTold.get(key);
    const { messages, doubts } = this.columns;
    if (twin === undefined) this.firstTold.set(key, dataset);
    messages[dataset] = twin === undefined ? findings.map(toWarning) : messages[twin];
    doubts[dataset] = twin === undefined ? verdictOf(true, findings) : doubts[twin];
  }

  /** Writes the values at `point` and their errors. False if any is so rough that a single fit would look closer. */
  private writeEstimates(dataset: number, variance: number): boolean {
    const { targets, point, work } = this;
    let isWellDetermined = true;
    for (let at = 0; at < targets.length; at++) {
      const { parameter, quantity, position, isNonlinear, isAmplitude, value, stderr } = targets[at];
      if (position >= 0) {
        value[dataset] = point[parameter.index];
        for (let i = position; i < work.length; i++) work[i] = i === position ? 1 : 0;
      } else if (quantity === undefined) {
        value[dataset] = parameter.value as number;
        continue;
      } else {
        value[dataset] = this.linearise(quantity);
        if (quantity.columns.length === 0) continue;
      }
      const size = Math.abs(value[dataset]);
      const error = Math.sqrt(variance * this.inverseQuadratic(Math.max(0, position)));
      stderr[dataset] = error;
      const isRough = isNonlinear && error > MOST_RELATIVE_ERROR * size;
      const isWeak = isAmplitude && size < CLEARLY_SIGNIFICANT * error;
      if (isRough || isWeak || !Number.isFinite(size + error)) isWellDetermined = false;
    }
    return isWellDetermined;
  }

  /** The value of a computed quantity at `point`. Its gradient goes to `work`. */
  private linearise(quantity: Quantity): number {
    const row = quantity.row(this.point);
    for (const [i, column] of this.order.entries()) this.work[i] = row[quantity.columns.indexOf(column)] ?? 0;
    return row[row.length - 1];
  }

  private factorise(states: Float64Array, gram: number): boolean {
    const { factor } = this;
    const size = this.order.length;
    for (let i = 0, at = gram; i < size; i++, at++) {
      const diagonal = states[at];
      for (let j = i; j < size; j++) {
        let entry = states[at++];
        for (let k = 0; k < i; k++)
          entry -= factor[k * size + i] * factor[k * size + j] * factor[k * size + k];
        factor[i * size + j] = j === i ? entry : entry / factor[i * size + i];
      }
      if (!(factor[i * size + i] > LEAST_PIVOT * diagonal)) return false;
    }
    return true;
  }

  /** gᵀ(JᵀJ)⁻¹g for the g in `work`, whose entries before `first` count as zeros. */
  private inverseQuadratic(first: number): number {
    const { factor, work } = this;
    const size = work.length;
    let sum = 0;
    for (let i = first; i < size; i++) {
      for (let k = first; k < i; k++) work[i] -= factor[k * size + i] * work[k];
      sum += (work[i] * work[i]) / factor[i * size + i];
    }
    return sum;
  }
}
