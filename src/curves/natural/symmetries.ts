import { Cache, memoized } from "../../base/cache.ts";
import { inputNames } from "../../formula/build.ts";
import { interpret } from "../../formula/interpreter.ts";
import { compile } from "../../formula/program.ts";
import { slotName, slotValues } from "../../parameters/expressions.ts";
import type { Circuit } from "../complex/circuit.ts";
import { twinsOf } from "../complex/circuit-order.ts";
import type { Kernel } from "../problem/kernel.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import { levelOf, speedOf } from "./names.ts";
import { signSymmetries } from "./parity.ts";
import { Probe } from "./probe.ts";
import { type LikeTerms, Roles } from "./structure.ts";
import { type Assignment, exchange, negation, sourceOf } from "./substitution.ts";

/** A phase or a shift, in which the model repeats. */
export interface Cycle {
  readonly slot: number;
  readonly period: (values: readonly number[]) => number;
  /** For a shift: the value `sign`·x + `offset` puts it at x, in this input column. */
  readonly shift?: { readonly input: number; readonly sign: number; readonly offset: number };
  /**
   * Where among the data a shift belongs. Their middle is best determined when the period is fitted. Otherwise all
   * cycles are alike, and the one nearest zero is taken, or for a plain angle the value nearest zero.
   */
  readonly place: "middle" | "first cycle" | "zero";
}

/** A change of the parameters that keeps the curve, and what decides whether it is wanted. */
export interface Symmetry {
  readonly assignments: readonly Assignment[];
  /** Goes on by half of this period as well. */
  readonly halfTurn?: Cycle;
  /** The slots that it changes, and the cycles among them, which are then brought to their place. */
  readonly slots: readonly number[];
  readonly cycles: readonly Cycle[];
  /** Like parameters that trade places. */
  readonly pairs: readonly (readonly [number, number])[];
  /** Negated slots whose starts choose the sign. Without starts the first is to be positive. */
  readonly signs: readonly number[];
  /** A slot that is to be the greater (1) or the lesser (−1) of its two values. It goes before `signs`. */
  readonly order?: { readonly assignment: Assignment; readonly sense: number };
  /** Takes the place of `order`, where no one slot tells. */
  readonly isWanted?: (values: readonly number[]) => boolean;
}

/** Beyond these the search for symmetries would take longer than many a fit. */
const MOST_SLOTS = 100;
const MOST_INSTRUCTIONS = 3000;
/** Parameters whose exchange may make up for half a turn, as the axes of an ellipse do, are sought among so few. */
const MOST_EXCHANGED = 8;

const byKernel = new WeakMap<Kernel, readonly Symmetry[]>();
/** A model with ties gets a new kernel for each dataset. */
const byProgram = new Cache<{ found?: readonly Symmetry[] }>(64);

const exchangesOf = memoized((_: Circuit) => new Cache<readonly Symmetry[]>(16));

/** The symmetries of a model, in the order in which to apply them. `point` and `x` are those of some fit of it. */
export function symmetriesOf(
  { kernel, slots, model }: BoundFormula,
  point: readonly number[],
  x: readonly Float64Array[],
): readonly Symmetry[] {
  const known = byKernel.get(kernel);
  if (known !== undefined) return known;
  const [{ circuit }, other] = model.components;
  if (circuit && !other) return exchangesIn(circuit, slots);
  const isTractable =
    slots.length <= MOST_SLOTS && kernel.program("value").instructions.length <= MOST_INSTRUCTIONS;
  if (!isTractable || kernel.linear.size === kernel.free.length) {
    byKernel.set(kernel, []);
    return [];
  }
  const names = slots.map(({ name }) => name.split("@")[0]);
  const entry = byProgram.get(`${names} ${kernel.free} ${kernel.program("value").key}`, () => ({}));
  if (entry.found === undefined) {
    const generic = Probe.generic(kernel);
    const probe = generic.isTelling ? generic : Probe.near(kernel, [...slotValues(slots, point)], x);
    const found = new Discovery(kernel, names, probe).symmetries();
    if (!probe.isTelling) return found;
    entry.found = found;
  }
  byKernel.set(kernel, entry.found);
  return entry.found;
}

/** A circuit's symmetries are known. Those that would move a tied or linked parameter are left out. */
function exchangesIn(circuit: Circuit, bound: BoundFormula["slots"]): readonly Symmetry[] {
  const names = bound.map(({ name }) => name.split("@")[0]);
  return exchangesOf(circuit).get(`${names}`, () =>
    twinsOf(circuit).flatMap((twins) => {
      const pairs = twins.pairs.map(([a, b]) => [names.indexOf(a), names.indexOf(b)] as const);
      const slots = pairs.flat();
      if (slots.includes(-1)) return [];
      const isWanted = (values: readonly number[]): boolean =>
        twins.areReversed((name) => values[names.indexOf(name)]);
      return { assignments: pairs.flatMap(exchange), slots, pairs, cycles: [], signs: [], isWanted };
    }),
  );
}

type Candidate = Pick<Symmetry, "assignments" | "halfTurn" | "signs" | "order">;

/** Reads candidates off the graph, and keeps those that the probe confirms. */
class Discovery {
  private readonly kernel: Kernel;
  private readonly names: readonly string[];
  private readonly probe: Probe;
  private readonly roles: Roles;
  private readonly nonlinear: readonly number[];
  private readonly cycles: readonly Cycle[];

  constructor(kernel: Kernel, names: readonly string[], probe: Probe) {
    this.kernel = kernel;
    this.names = names;
    this.probe = probe;
    this.roles = new Roles(kernel);
    this.nonlinear = kernel.free.filter((slot) => !kernel.linear.has(slot));
    this.cycles = this.nonlinear.flatMap((slot) => this.cycleOf(slot) ?? []);
  }

  symmetries(): Symmetry[] {
    const halfTurns = this.cycles.flatMap((cycle) => this.halfTurnOf(cycle) ?? []);
    const reflections = this.reflections(halfTurns.flatMap(({ signs }) => signs));
    const wraps = this.cycles.map((cycle) => ({
      assignments: [],
      slots: [cycle.slot],
      cycles: [cycle],
      pairs: [],
      signs: [],
    }));
    const exchanges = [...this.roles.likeTerms()].flatMap((terms) => this.exchangeOf(terms) ?? []);
    const described = (candidate: Candidate): Symmetry => this.describe(candidate);
    return [...reflections.map(described), ...wraps, ...[...halfTurns, ...exchanges].map(described)];
  }

  private describe(candidate: Candidate): Symmetry {
    const { assignments, halfTurn } = candidate;
    const slots = [...assignments.map(({ slot }) => slot), ...(halfTurn ? [halfTurn.slot] : [])];
    const exchangesShapes = assignments.some(
      (assignment) => !this.kernel.linear.has(assignment.slot) && sourceOf(assignment, 1) !== undefined,
    );
    const pairs = assignments.flatMap((assignment): [number, number][] => {
      const source = sourceOf(assignment, 1) ?? -1;
      const isPair = exchangesShapes && source > assignment.slot && !this.isCyclic(source);
      return isPair ? [[assignment.slot, source]] : [];
    });
    return { ...candidate, slots, pairs, cycles: this.cycles.filter(({ slot }) => slots.includes(slot)) };
  }

  private isCyclic(slot: number): boolean {
    return this.cycles.some((cycle) => cycle.slot === slot);
  }

  /** A square halves the period, so halves are tried first. Of several harmonics only the lowest passes. */
  private cycleOf(slot: number): Cycle | undefined {
    const { kernel, roles } = this;
    const slotNames = kernel.slots.map((_, index) => slotName(index));
    for (const share of [0.5, 1]) {
      for (const { period: whole, slope } of roles.periodsOf(slot)) {
        const program = compile([slope], slotNames, []);
        const period = (values: readonly number[]): number =>
          (share * whole) / Math.abs(slope.kind === "constant" ? slope.value : interpret(program, values)[0]);
        if (this.probe.complete([], advance(slot, period, 1))?.length !== 0) continue;
        const isFitted = program.instructions.some(
          (step) => step.kind === "parameter" && kernel.free.includes(step.index),
        );
        const isAngle = slope.kind === "constant" && Math.abs(slope.value) === 1 && whole > 1;
        const shift = roles.shifts.get(slot);
        const inputs = inputNames(kernel.program("value").inputCount);
        return {
          slot,
          period,
          shift: shift && { ...shift, input: inputs.indexOf(shift.input) },
          place: isFitted ? "middle" : isAngle ? "zero" : "first cycle",
        };
      }
    }
    return undefined;
  }

  private halfTurnOf(cycle: Cycle): Candidate | undefined {
    const others = this.nonlinear.filter((slot) => slot !== cycle.slot);
    const pairs = others.length > MOST_EXCHANGED ? [] : pairsOf(others);
    for (const companion of [[], ...pairs.map(exchange)]) {
      const assignments = this.probe.complete(companion, advance(cycle.slot, cycle.period, 0.5));
      if (assignments) return { assignments, halfTurn: cycle, signs: negatedBy(assignments) };
    }
    return undefined;
  }

  /** Changes of sign. The signs of the `taken` slots are for half turns to choose. */
  private reflections(taken: readonly number[]): Candidate[] {
    const { kernel, roles } = this;
    const isFree = (slot: number): boolean => kernel.free.includes(slot);
    // Fixed slots lead, so that they are in as few sets as can be. Then widths and frequencies have the first say.
    const rank = (slot: number): number => {
      if (!isFree(slot)) return 0;
      if (this.isCyclic(slot)) return 4;
      return kernel.linear.has(slot) || taken.includes(slot) ? 3 : roles.summands.has(slot) ? 2 : 1;
    };
    const ranked = [...kernel.slots.keys()].sort((a, b) => rank(a) - rank(b));
    const sets = signSymmetries(
      roles.nodes,
      ranked.map((slot) => kernel.slots[slot]),
    ).map((set) => set.map((node) => kernel.slots.indexOf(node)));
    const shapesOf = (set: readonly number[]): number[] => set.filter((slot) => [1, 2].includes(rank(slot)));

    // Parity misses what takes algebra, such as a logistic step turned round with its plateaus exchanged.
    const singles = this.nonlinear
      .filter((slot) => !taken.includes(slot) && !roles.isOnlyShift(slot))
      .filter(
        (slot) =>
          !sets.some((set) => set.every(isFree) && `${set.filter((s) => rank(s) !== 3)}` === `${slot}`),
      )
      .flatMap((slot) => {
        const assignments = this.probe.complete([negation(slot)]);
        return assignments ? [{ assignments, signs: [slot], order: this.plateauOf(assignments) }] : [];
      });
    const isSingle = (slot: number): boolean => singles.some(({ signs }) => signs[0] === slot);
    const joint = sets.flatMap((set) => {
      const shapes = shapesOf(set);
      const choosers =
        shapes.length > 0 ? shapes : set.filter((slot) => isFree(slot) && !taken.includes(slot));
      const signs = choosers.filter((slot) => !isSingle(slot));
      return signs.length > 0 ? [{ assignments: set.map(negation), signs }] : [];
    });
    return [...joint, ...singles];
  }

  private plateauOf(assignments: readonly Assignment[]): Symmetry["order"] {
    return assignments
      .map((assignment) => ({ assignment, sense: levelOf(this.names[assignment.slot]) }))
      .find(({ assignment, sense }) => sense !== 0 && this.kernel.linear.has(assignment.slot));
  }

  /** Like terms go by their place along x, else their frequency, else their first parameter, from low to high. */
  private exchangeOf({ shapes, sizes }: LikeTerms): Candidate | undefined {
    const { kernel, roles, names } = this;
    const keys = shapes.filter((pair) => pair.every((slot) => this.nonlinear.includes(slot)));
    const assignments =
      keys.length > 0 ? this.probe.complete([...shapes, ...sizes].flatMap(exchange)) : undefined;
    if (assignments === undefined) return undefined;
    const key =
      keys.find(([slot]) => roles.oscillating.has(slot) && !this.isCyclic(slot)) ??
      keys.find(([slot]) => roles.shifts.has(slot)) ??
      keys.find(([slot]) => roles.summands.has(slot)) ??
      keys[0];
    const [first, second] = key.toSorted((a, b) => a - b);
    const [assignment] = exchange([first, second]);
    const faster = Math.sign(speedOf(names[first]) - speedOf(names[second]));
    const signs = negatedBy(assignments).filter((slot) => kernel.linear.has(slot));
    if (faster !== 0)
      return {
        assignments,
        signs: [],
        order: { assignment, sense: roles.divisors.has(first) ? -faster : faster },
      };
    // In a difference, such as a rise and a decay, the order is the one that makes the amplitude positive.
    return { assignments, signs, order: signs.length > 0 ? undefined : { assignment, sense: -1 } };
  }
}

const advance =
  (slot: number, period: Cycle["period"], turns: number) =>
  (values: number[]): number[] =>
    values.with(slot, values[slot] + turns * period(values));

const negatedBy = (assignments: readonly Assignment[]): number[] =>
  assignments.filter((assignment) => sourceOf(assignment, -1) === assignment.slot).map(({ slot }) => slot);

const pairsOf = (slots: readonly number[]): [number, number][] =>
  slots.flatMap((first, position) =>
    slots.slice(position + 1).map((second): [number, number] => [first, second]),
  );
