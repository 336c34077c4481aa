import { Exponential } from "../../backends/ode/exponential.ts";
import { Integrator } from "../../backends/ode/integrator.ts";
import { Breakdown, type Propagator, type Recording, recordAt } from "../../backends/ode/system.ts";
import { InputError } from "../../base/errors.ts";
import { interpret } from "../../formula/interpreter.ts";
import type { Node } from "../../formula/node.ts";
import { transientZeros } from "../../numerics/slab.ts";
import type { OdePrograms, StateJump, Tangent } from "./ode-programs.ts";

/** Of jumps, and of switches, in one solve. */
const MOST_EVENTS = 10_000;
/** So many switches in a row within this share of the time are a state that slides along its threshold. */
const CHATTER = { switches: 40, share: 1e-9 };
/** The closed form costs states² for each time and column, and beyond these the integrator is faster. */
const CLOSED_FORM = { states: 12, work: 3e5 };
/** 400 MB. */
const MOST_RECORDED = 5e7;

export interface Request {
  /** In ascending order, each once. */
  readonly times: Float64Array;
  readonly kept: readonly number[];
  /** The values of all slots, and for each of the equations' own its value if its sensitivity is wanted. */
  readonly parameters: Float64Array;
  readonly varied: readonly (number | undefined)[];
}

/** The kept states at each time. They are NaN from where the solve broke down. */
export interface Trajectory {
  readonly rows: Float64Array;
  readonly width: number;
  /** The column of each of the equations' own parameters, if it has one. */
  readonly columns: readonly (number | undefined)[];
  readonly breakdown?: Breakdown;
}

export function solveTrajectory(programs: OdePrograms, request: Request): Trajectory {
  const { times, kept, parameters, varied } = request;
  const { states } = programs.system;
  const end = Math.max(0, times[times.length - 1] ?? 0);
  let width = 1;
  let columns = varied.map((value) => (value === undefined ? undefined : width++));
  const hasClosedForm =
    programs.isLinear &&
    states <= CLOSED_FORM.states &&
    times.length * states ** 2 * (varied.length + 1) <= CLOSED_FORM.work;
  if (hasClosedForm) {
    const usualGap = end - Math.max(0, times[times.length - 2] ?? 0) || 1;
    return follow(new Exponential(programs.coefficients(parameters, columns), states, width, usualGap));
  }
  // The integrator has code for all the sensitivities or for none.
  if (width > 1) columns = varied.map((_, position) => position + 1);
  const integrator = new Integrator(programs.system, {
    varied: width > 1 ? varied.map((value) => value ?? 1) : undefined,
    isDriven: programs.isDriven,
    end,
  });
  try {
    return follow(integrator);
  } finally {
    integrator.dispose();
  }

  function follow(propagator: Propagator): Trajectory {
    const size = times.length * kept.length * propagator.width;
    if (size > MOST_RECORDED)
      throw new InputError(
        "limit",
        "The times, the observed states and the parameters multiply to more than the limit of 50 million.",
      );
    const record = { times, kept, next: 0, end: 0, rows: transientZeros(size).fill(NaN) };
    const trajectory = { rows: record.rows, width: propagator.width, columns };
    try {
      new Solve(programs, propagator, parameters, columns, record).run(end);
      return trajectory;
    } catch (breakdown) {
      if (breakdown instanceof Breakdown) return { ...trajectory, breakdown };
      throw breakdown;
    }
  }
}

interface Event {
  readonly jump: StateJump;
  readonly time: number;
  /** The derivative of its time, in each column. */
  readonly delay: Float64Array;
}

/**
 * Takes a solution through its jumps and switches. An event that a parameter delays by τ′ adds (f⁻ − f⁺)·τ′ to the
 * sensitivities, where f⁻ and f⁺ are the rates before and after it (Galán, Feehery and Barton 1999).
 */
class Solve {
  private readonly programs: OdePrograms;
  private readonly propagator: Propagator;
  /** The slots, and then the modes. */
  private readonly parameters: Float64Array;
  private readonly columns: readonly (number | undefined)[];
  private readonly record: Recording;
  private readonly width: number;
  private readonly solution: Float64Array;
  private time = 0;
  private switches = 0;

  constructor(
    programs: OdePrograms,
    propagator: Propagator,
    slots: Float64Array,
    columns: Solve["columns"],
    record: Recording,
  ) {
    [this.programs, this.propagator, this.columns, this.record] = [programs, propagator, columns, record];
    this.width = propagator.width;
    this.solution = transientZeros(programs.system.states * this.width);
    this.parameters = new Float64Array(slots.length + programs.modes.length);
    this.parameters.set(slots);
  }

  run(end: number): void {
    const { solution, width, record } = this;
    const atStart = this.inputs();
    for (const [state, node] of this.programs.equations.firstValues.entries())
      solution.set(this.rowOf(this.programs.tangent(node, this.parameters, atStart)), state * width);
    this.settleModes();
    for (const event of this.events(end)) {
      this.advanceTo(event.time, (time) => time < event.time);
      this.jump(event);
    }
    this.advanceTo(end, () => true);
    while (record.next < record.times.length) recordAt(record, solution, width);
  }

  private advanceTo(end: number, isWanted: (time: number) => boolean): void {
    const { record, solution, width } = this;
    while (record.end < record.times.length && isWanted(record.times[record.end])) record.end++;
    for (let rapid = 0; ; ) {
      while (record.next < record.end && record.times[record.next] <= this.time)
        recordAt(record, solution, width);
      if (this.time >= end) return;
      const from = this.time;
      this.time = this.propagator.advance(solution, this.parameters, from, end, record);
      if (this.programs.modes.length === 0) continue;
      this.switchModes();
      rapid = this.time - from < CHATTER.share * end ? rapid + 1 : 0;
      if (rapid > CHATTER.switches)
        throw new Breakdown("a condition switches back and forth without end", this.time);
      if (++this.switches > 2 * MOST_EVENTS)
        throw new Breakdown("the conditions switch more than the limit of 20,000 times", this.time);
    }
  }

  private inputs(): number[] {
    const inputs = [this.time];
    for (let at = 0; at < this.solution.length; at += this.width) inputs.push(this.solution[at]);
    return inputs;
  }

  private tangent(node: Node): Tangent {
    return this.programs.tangent(node, this.parameters, this.inputs());
  }

  /** An expression's value and its sensitivities, laid out as a state's. */
  private rowOf({ value, inStates, inParameters }: Tangent): Float64Array {
    const { width, solution, columns } = this;
    const row = new Float64Array(width);
    for (const [position, slope] of inParameters) row[columns[position] ?? 0] = slope;
    for (const [state, slope] of inStates)
      for (let k = 1; k < width; k++) row[k] += slope * solution[state * width + k];
    row[0] = value;
    return row;
  }

  /** The rates, and further on what the modes ought to be. */
  private outputs(): number[] {
    return interpret(this.programs.system.program, this.parameters, this.inputs());
  }

  /** The first mode that no longer holds, or −1. */
  private staleMode(outputs: readonly number[]): number {
    const { modes } = this.programs.system;
    const first = this.parameters.length - modes.length;
    return modes.findIndex((output, mode) => outputs[output] !== this.parameters[first + mode]);
  }

  /** A mode may depend on earlier ones, so there is a round for each level. */
  private settleModes(): void {
    const { modes } = this.programs.system;
    for (let round = 0; round < modes.length; round++) {
      const outputs = this.outputs();
      if (this.staleMode(outputs) < 0) return;
      this.parameters.set(
        modes.map((output) => outputs[output]),
        this.parameters.length - modes.length,
      );
    }
  }

  /** Moves the sensitivities along the flow, forwards or backwards by the delay. */
  private drift(delay: Float64Array, sign: number): void {
    if (delay.every((slope) => slope === 0)) return;
    const { solution, width } = this;
    const rates = this.outputs();
    for (let state = 0; state < this.programs.system.states; state++)
      for (let k = 1; k < width; k++) solution[state * width + k] += sign * rates[state] * delay[k];
  }

  private switchModes(): void {
    const rates = this.outputs();
    const stale = this.staleMode(rates);
    if (stale < 0) return;
    const guard = this.tangent(this.programs.modes[stale].guard);
    const speed = guard.inStates.reduce((sum, [state, slope]) => sum + slope * rates[state], guard.inTime);
    const delay = this.rowOf(guard).map((slope, k) =>
      k > 0 && Number.isFinite(slope / speed) ? -slope / speed : 0,
    );
    this.drift(delay, 1);
    this.settleModes();
    this.drift(delay, -1);
  }

  private jump({ jump, delay }: Event): void {
    this.drift(delay, 1);
    const value = this.tangent(jump.value);
    this.solution.set(
      this.rowOf(value).map((entry, k) => entry + value.inTime * delay[k] || entry),
      jump.state * this.width,
    );
    this.settleModes();
    this.drift(delay, -1);
  }

  /** The jumps up to `end`, in order. One before time 0 takes place then. */
  private events(end: number): Event[] {
    const events: Event[] = [];
    for (const jump of this.programs.equations.jumps) {
      for (const run of jump.times) {
        const [first, last = first, step] = run.map((node) => this.rowOf(this.tangent(node)));
        const repeats = step
          ? Math.floor((Math.min(last[0], end) - first[0]) / step[0] + 1e-9)
          : 0 * first[0];
        if (!(events.length + repeats < MOST_EVENTS))
          throw new Breakdown("the times of the jumps are not finite, or more than the limit of 10,000", 0);
        for (let repeat = 0; repeat <= repeats; repeat++) {
          const delay = first.map((entry, k) => entry + repeat * (step?.[k] ?? 0));
          // A dose at 3 × 0.1 comes before a reading at 0.3, as one at 0.3 would.
          const time = repeat === 0 ? delay[0] : Number(delay[0].toPrecision(15));
          delay.fill(0, 0, time < 0 ? undefined : 1);
          if (time <= end) events.push({ jump, time: Math.max(time, 0), delay });
        }
      }
    }
    return events.sort((a, b) => a.time - b.time);
  }
}
