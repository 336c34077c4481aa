import { clamp } from "../../numerics/vector.ts";
import type { Parameter } from "../../parameters/parameters.ts";
import type { Bounds } from "../../solve/evaluator.ts";
import { assignedValue, substitute } from "./substitution.ts";
import type { Cycle, Symmetry } from "./symmetries.ts";

/** A fit that takes the place of the user's starts. Nearness to it is measured in its standard errors. */
export interface Branch {
  readonly point: readonly number[];
  readonly errors: readonly number[];
}

/** The range of an input column over the data to which a free parameter is fitted. */
type RangeOf = (column: number, input: number) => readonly [number, number];

/** Where datasets share parameters their votes are added, and one start outweighs any number of conventions. */
const BY_START = 1e7;

/** Chooses among the equivalent values of a dataset's parameters. It serves one dataset after another. */
export class Chooser {
  slots: readonly Parameter[] = [];
  private readonly values: number[] = [];
  /** NaN where there is none. */
  private readonly starts: number[] = [];
  private readonly bounds: Bounds;
  private readonly rangeOf: RangeOf;
  private readonly branch?: Branch;

  constructor(bounds: Bounds, rangeOf: RangeOf, branch?: Branch) {
    this.bounds = bounds;
    this.rangeOf = rangeOf;
    this.branch = branch;
  }

  select(slots: readonly Parameter[], point: readonly number[]): void {
    const { values, starts, branch } = this;
    this.slots = slots;
    if (values.length > slots.length) values.length = slots.length;
    for (let slot = 0; slot < slots.length; slot++) {
      const { index, value = NaN } = slots[slot];
      values[slot] = index < 0 ? value : point[index];
      starts[slot] = index < 0 ? NaN : branch ? branch.point[index] : value;
    }
  }

  /** Positive if the symmetry leads to more natural values, and negative if to less natural ones. */
  vote(symmetry: Symmetry): number {
    const { pairs, signs, order, halfTurn, cycles } = symmetry;
    const { starts, values } = this;
    if (pairs.length > 0) {
      const byStarts = this.voteOnExchange(pairs);
      if (byStarts !== 0) return BY_START * byStarts;
    } else if (order !== undefined) {
      const { assignment } = order;
      const started = assignedValue(assignment, starts) - starts[assignment.slot];
      if (started)
        return -BY_START * Math.sign(started * (assignedValue(assignment, values) - values[assignment.slot]));
    }
    for (const slot of signs) if (starts[slot]) return -BY_START * Math.sign(starts[slot] * values[slot]);
    if (symmetry.isWanted) return symmetry.isWanted(values) ? 1 : -1;
    if (order !== undefined)
      return order.sense * Math.sign(assignedValue(order.assignment, values) - values[order.assignment.slot]);
    if (signs.length > 0) return -Math.sign(values[signs[0]]);
    const [cycle] = halfTurn ? [halfTurn] : cycles;
    const period = cycle.period(values);
    const turns = Math.abs(values[cycle.slot] - this.goalOf(cycle, period)) / period;
    return Math.sign(turns - (halfTurn ? 0.25 : 0.5));
  }

  /** The values after the symmetry. Undefined if they are the same, or would leave a bound or a fixed value. */
  imageBy({ assignments, halfTurn, slots, cycles }: Symmetry): number[] | undefined {
    const { values, bounds } = this;
    const image = substitute(assignments, values);
    if (halfTurn) image[halfTurn.slot] += halfTurn.period(image) / 2;
    for (const cycle of cycles) image[cycle.slot] = this.wrap(cycle, image);
    const isAllowed = slots.every((slot) => {
      const { index } = this.slots[slot];
      if (index < 0) return image[slot] === values[slot];
      return image[slot] >= bounds.lower[index] && image[slot] <= bounds.upper[index];
    });
    return isAllowed && slots.some((slot) => image[slot] !== values[slot]) ? image : undefined;
  }

  /** The natural values of a dataset that shares no parameter, or undefined if they are natural already. */
  settle(symmetries: readonly Symmetry[]): readonly number[] | undefined {
    let moves = 0;
    for (let round = 0, before = -1; moves > before && round <= symmetries.length; round++) {
      before = moves;
      for (const symmetry of symmetries) {
        const image = this.vote(symmetry) > 0 ? this.imageBy(symmetry) : undefined;
        if (image === undefined) continue;
        for (const slot of symmetry.slots) this.values[slot] = image[slot];
        moves++;
      }
    }
    return moves > 0 ? this.values : undefined;
  }

  /** Terms trade places only when every start says that they are crossed, so that no start's choice is undone. */
  private voteOnExchange(pairs: Symmetry["pairs"]): number {
    const { starts, values, slots } = this;
    const errors = this.branch?.errors;
    let total = 0;
    for (const [a, b] of pairs) {
      // How much nearer the exchange brings the pair to its starts, in squared distance.
      const gain =
        ((values[a] - starts[a]) ** 2 - (values[b] - starts[a]) ** 2 || 0) +
        ((values[b] - starts[b]) ** 2 - (values[a] - starts[b]) ** 2 || 0);
      if (errors === undefined && gain < 0) return -1;
      total += errors ? gain / (errors[slots[a].index] ** 2 + errors[slots[b].index] ** 2) || 0 : gain;
    }
    return Math.sign(total);
  }

  /** The equivalent value nearest the goal that is within the bounds, if any is. */
  private wrap(cycle: Cycle, values: readonly number[]): number {
    const { slot } = cycle;
    const { index } = this.slots[slot];
    const { lower, upper } = this.bounds;
    const period = cycle.period(values);
    const turnsTo = (target: number): number => (target - values[slot]) / period;
    const nearest = Math.round(turnsTo(this.goalOf(cycle, period)));
    return (
      values[slot] +
      period * clamp(nearest, Math.ceil(turnsTo(lower[index])), Math.floor(turnsTo(upper[index])))
    );
  }

  private goalOf({ slot, shift, place }: Cycle, period: number): number {
    const { starts, slots } = this;
    if (!Number.isNaN(starts[slot])) return starts[slot];
    if (shift === undefined) return 0;
    const [least, most] = this.rangeOf(slots[slot].index, shift.input);
    const middle = (shift.sign * (least + most)) / 2 + shift.offset;
    if (place === "middle") return middle;
    const reach = Math.max(0, (most - least - (place === "zero" ? 0 : period)) / 2);
    return clamp(0, middle - reach, middle + reach);
  }
}
