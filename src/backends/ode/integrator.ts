import { Cache } from "../../base/cache.ts";
import { interpretAll } from "../../formula/interpreter.ts";
import { allocate, heap, release, words } from "../wasm/memory.ts";
import { compileStepping, ENDINGS, STIFF_STEP_COST, type Stepping } from "./stepping.ts";
import { Breakdown, type OdeSystem, type Propagator, type Recording } from "./system.ts";
import { setTolerances } from "./tolerance.ts";

/** In one solve, not counting those that end on a time of the data. */
export const MOST_STEPS = 100_000;
/** A system with inputs in time takes at least so many steps, and ends one at each time, so that it sees a pulse. */
const LEAST_DRIVEN_STEPS = 64;
/** As a share of the way to the first time. The error soon corrects it. */
const FIRST_STEP = 1e-3;

const compiled = new Cache<Stepping>(16);

export interface IntegratorSettings {
  /** The values of the parameters that have sensitivities. Without them only the states are followed. */
  readonly varied?: readonly number[];
  /** Its rates or modes change with time in a way that a long step might miss. */
  readonly isDriven: boolean;
  readonly end: number;
}

/** One solve by the adaptive methods. It holds WebAssembly memory until it is disposed of. */
export class Integrator implements Propagator {
  readonly width: number;
  private readonly system: OdeSystem;
  private readonly stepping: Stepping;
  private readonly base: number;
  private recording?: { readonly times: number; readonly rows: number };

  constructor(system: OdeSystem, { varied, isDriven, end }: IntegratorSettings) {
    const hasSlopes = varied !== undefined;
    const { program, sensitivities, forcing } = system;
    const key = `${hasSlopes && `${sensitivities} ${forcing.map(({ row, column }) => [row, column])}`} ${program.key}`;
    this.system = system;
    this.stepping = compiled.get(key, () => compileStepping(system, hasSlopes));
    const { space } = this.stepping;
    this.width = space.width;
    this.base = allocate(space.bytes);
    heap().fill(0, this.base / 8, (this.base + space.kept) / 8);
    setTolerances(space, this.base, varied?.map(Math.abs) ?? []);
    this.set("longestStep", isDriven ? end / LEAST_DRIVEN_STEPS : end);
    this.set("stopsAtTimes", Number(isDriven));
  }

  dispose(): void {
    release(this.base);
    if (this.recording) release(this.recording.times);
  }

  advance(
    solution: Float64Array,
    parameters: Float64Array,
    from: number,
    to: number,
    record: Recording,
  ): number {
    const { base, system } = this;
    const { space, advance } = this.stepping;
    const { times, rows } = this.recording ?? this.load(record);
    const perTime = record.kept.length * space.width;
    const first = record.next;
    heap().set(interpretAll(system.program, parameters), (base + space.constants) / 8);
    heap().set(parameters.subarray(parameters.length - system.modes.length), (base + space.modes) / 8);
    heap().set(solution, (base + space.current) / 8);
    this.set("time", from);
    this.set("end", to);
    this.set("step", FIRST_STEP * ((first < record.end ? record.times[first] : to) - from));
    words()[(base + space.header.nextTime) / 4] = times + 8 * first;
    words()[(base + space.header.lastTime) / 4] = times + 8 * record.end;
    words()[(base + space.header.target) / 4] = rows + 8 * first * perTime;

    const ending = advance(base);
    const reached = heap()[(base + space.header.time) / 8];
    record.next = (words()[(base + space.header.nextTime) / 4] - times) / 8;
    record.rows.set(
      heap().subarray(rows / 8 + first * perTime, rows / 8 + record.next * perTime),
      first * perTime,
    );
    solution.set(
      heap().subarray((base + space.current) / 8, (base + space.current + space.solutionBytes) / 8),
    );
    if (ending === ENDINGS.stuck)
      throw new Breakdown("the solution blows up or leaves the domain of its equations", reached);
    if (ending === ENDINGS.tooManySteps)
      throw new Breakdown(
        `the solve takes more than the limit of ${MOST_STEPS.toLocaleString("en")} steps`,
        reached,
      );
    return reached;
  }

  private set(
    name: "time" | "end" | "step" | "longestStep" | "stepsLeft" | "stopsAtTimes",
    value: number,
  ): void {
    heap()[(this.base + this.stepping.space.header[name]) / 8] = value;
  }

  private load({ times, rows, kept }: Recording): { times: number; rows: number } {
    const { base } = this;
    const { space } = this.stepping;
    const address = allocate(times.byteLength + rows.byteLength);
    heap().set(times, address / 8);
    for (const [at, state] of kept.entries()) words()[(base + space.kept) / 4 + at] = state * space.rowBytes;
    words()[(base + space.header.keptEnd) / 4] = base + space.kept + 4 * kept.length;
    this.set("stepsLeft", MOST_STEPS + STIFF_STEP_COST * times.length);
    this.recording = { times: address, rows: address + times.byteLength };
    return this.recording;
  }
}
