import { brief } from "../../base/words.ts";
import type { Graph } from "../../formula/graph.ts";
import type { Node } from "../../formula/node.ts";
import { joined } from "../../numerics/matrix.ts";
import { transientZeros } from "../../numerics/slab.ts";
import { areEqual, lowerBound } from "../../numerics/vector.ts";
import { termsOf } from "../../solve/model-structure.ts";
import { toDoubles } from "../problem/rows.ts";
import type { Magnitudes } from "./magnitudes.ts";
import { type Equations, nodesOf, OdePrograms } from "./ode-programs.ts";
import {
  addSlopes,
  constantColumn,
  type Dual,
  type Frame,
  type SharedWork,
  type Submodel,
} from "./submodel.ts";
import { type Request, solveTrajectory, type Trajectory } from "./trajectory.ts";

/** Beyond so many times in all the data, a small sample of them gets a solve of its own. */
const MANY_TIMES = 5000;

/** The times of a solve, and the place among them of each row of one x column. A row without a time has −1. */
interface Grid {
  readonly times: Float64Array;
  readonly places: Int32Array;
}

/** What the datasets of one experiment, or the wavelengths of one spectrum, have in common. */
interface Memory {
  /** Those of all their rows. One solve for these serves them all. */
  readonly times: Float64Array;
  readonly grids: WeakMap<Float64Array, Grid>;
  /** The states that have been asked for. */
  readonly kept: number[];
  latest?: {
    readonly request: Request;
    readonly trajectory: Trajectory;
    readonly columns: WeakMap<Float64Array, Dual[]>;
  };
}

/** The solution of differential equations. Before time 0 the states have the values that they start with. */
export class Dynamics implements Submodel {
  readonly outputs: readonly Node[];
  readonly uses: readonly Node[];
  readonly affineParts: readonly Node[];
  /** Far below the tolerance, because the error changes smoothly with the parameters. */
  readonly epsilon: number = 1e-10;
  readonly isCausal: boolean = true;
  private readonly equations: Equations;
  private programs?: OdePrograms;

  constructor(graph: Graph, equations: Equations) {
    const { rates, firstValues, jumps } = equations;
    this.equations = equations;
    this.outputs = equations.states;
    this.uses = nodesOf(equations);
    // Nothing is affine in the time of a jump.
    this.affineParts = [
      ...rates,
      ...firstValues,
      ...jumps.flatMap(({ value, times }) => [
        value,
        ...times.flat().map((time) => graph.apply("floor", time)),
      ]),
    ];
  }

  compute(wanted: readonly Node[], frame: Frame): Dual[] {
    const { time, rates } = this.equations;
    const times = frame.inputs.get(time) as Dual;
    const states = this.solve(wanted, frame);
    if (times.slopes.size === 0) return states;
    // The times themselves move with the parameters, as the nodes of an integral do.
    const held = { ...frame, inputs: new Map([[time, constantColumn(times.value)]]) };
    const all = this.solve(this.outputs, held).map(
      ({ value }, at) => [this.outputs[at], constantColumn(value)] as const,
    );
    const own = wanted.map((state) => rates[this.outputs.indexOf(state)]);
    const speeds = frame.mechanism.evaluate(own, {
      ...held,
      varied: [],
      inputs: new Map([...held.inputs, ...all]),
    });
    return states.map(({ value, slopes: given }, at) => {
      const slopes = new Map([...given].map(([slot, slope]) => [slot, slope.slice()]));
      addSlopes(
        slopes,
        speeds[at].value.map((speed, row) => (times.value[row] < 0 ? 0 : speed)),
        times,
      );
      return { value, slopes };
    });
  }

  private solve(wanted: readonly Node[], frame: Frame): Dual[] {
    const { mechanism, parameters } = frame;
    this.programs ??= new OdePrograms(this.equations, mechanism);
    const { own } = this.programs;
    const memory = this.memoryOf(frame.shared);
    const x = (frame.inputs.get(this.equations.time) as Dual).value;
    const { times, places } = gridOf(memory, x);
    const states = wanted.map((node) => this.outputs.indexOf(node));
    const varied = own.map((slot) =>
      frame.varied.includes(slot) ? parameters[mechanism.slots.indexOf(slot)] : undefined,
    );
    const isVaried = varied.some((value) => value !== undefined);
    const isSolved = ({ request }: NonNullable<Memory["latest"]>): boolean =>
      mechanism.innerSlots.every((slot) => request.parameters[slot] === parameters[slot]) &&
      varied.every((value, at) => value === undefined || request.varied[at] !== undefined) &&
      states.every((state) => request.kept.includes(state)) &&
      (request.times === times || areEqual(request.times, times));
    if (memory.latest === undefined || !isSolved(memory.latest)) {
      if (isVaried) memory.kept.push(...states.filter((state) => !memory.kept.includes(state)));
      const request = {
        times,
        parameters,
        varied,
        kept: isVaried ? [...memory.kept] : [...this.outputs.keys()],
      };
      memory.latest = {
        request,
        trajectory: solveTrajectory(this.programs, request),
        columns: new WeakMap(),
      };
    }
    const { request, trajectory, columns } = memory.latest;
    if (trajectory.breakdown)
      frame.onFault?.(`${trajectory.breakdown.cause} at t = ${brief(trajectory.breakdown.time)}`);
    const known = columns.get(x) ?? [];
    columns.set(x, known);
    return states.map((state) => {
      if (!isVaried)
        return constantColumn(known[state]?.value ?? gathered(trajectory, request.kept, state, 0, places));
      if (known[state] !== undefined) return known[state];
      const slopes = new Map<Node, Float64Array>();
      for (let at = 0; at < own.length; at++)
        if (request.varied[at] !== undefined)
          slopes.set(
            own[at],
            gathered(trajectory, request.kept, state, trajectory.columns[at] as number, places),
          );
      known[state] = { value: gathered(trajectory, request.kept, state, 0, places), slopes };
      return known[state];
    });
  }

  /** Each term of a rate changes its state within the time of some row. */
  relate(magnitudes: Magnitudes): void {
    const { states, rates, firstValues, jumps, time } = this.equations;
    for (const [at, state] of states.entries()) {
      for (const { node } of termsOf(rates[at])) magnitudes.alike([node, time], [state]);
      magnitudes.alike([firstValues[at]], [state]);
    }
    for (const { state, amount, times } of jumps) {
      magnitudes.alike([amount], [states[state]]);
      for (const when of times.flat()) magnitudes.alike([when], [time]);
    }
  }

  private memoryOf({ kept, datasets }: SharedWork): Memory {
    if (!kept.has(this)) {
      const columns = [...new Set(datasets.map(({ x }) => x[0]))].map((column) => toDoubles(column, "x"));
      kept.set(this, { times: distinct(joined(columns)), grids: new WeakMap(), kept: [] });
    }
    return kept.get(this) as Memory;
  }
}

function distinct(values: Float64Array): Float64Array {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted.filter((value, at) => value !== sorted[at - 1]);
}

function gridOf({ times: all, grids }: Memory, x: Float64Array): Grid {
  const known = grids.get(x);
  if (known !== undefined) return known;
  const own = distinct(x);
  const isSmallSample = all.length > MANY_TIMES && 4 * own.length < all.length;
  const isAmongAll = !isSmallSample && own.every((time) => all[lowerBound(all, time)] === time);
  // The search fits the first rows by themselves, and need not wait for the last.
  const times = isAmongAll
    ? all.subarray(0, 2 * own.length > all.length ? undefined : lowerBound(all, own[own.length - 1]) + 1)
    : own;
  const grid = {
    times,
    places: Int32Array.from(x, (time) => (Number.isFinite(time) ? lowerBound(times, time) : -1)),
  };
  grids.set(x, grid);
  return grid;
}

function gathered(
  { rows, width }: Trajectory,
  kept: readonly number[],
  state: number,
  k: number,
  places: Int32Array,
): Float64Array {
  const [first, pitch] = [kept.indexOf(state) * width + k, kept.length * width];
  const column = transientZeros(places.length);
  for (let row = 0; row < places.length; row++)
    column[row] = places[row] < 0 ? NaN : rows[first + places[row] * pitch];
  return column;
}
