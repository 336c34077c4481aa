import { extent } from "../../numerics/vector.ts";
import type { BoundFormula } from "../problem/predictor.ts";
import type { Problem } from "../problem/problem.ts";
import { type Branch, Chooser } from "./chooser.ts";
import { type Symmetry, symmetriesOf } from "./symmetries.ts";

export function keepsPenalties(
  { penalties }: Problem,
  from: readonly number[],
  to: readonly number[],
): boolean {
  const [before, after] = [from, to].map((point) =>
    penalties.reduce((sum, penalty) => sum + penalty.value(point) ** 2, 0),
  );
  return Math.abs(after - before) <= 1e-12 * before;
}

/** Applies symmetries to a whole problem. One that moves a shared parameter must hold in every dataset that has it. */
export class Relabelling {
  private readonly problem: Problem;
  private readonly given: readonly number[];
  private readonly chooser: Chooser;
  private point: readonly number[];
  /** For each series, what it has turned down together with others in this round. */
  private refused: Set<Symmetry>[] = [];
  /** For each column, the series that depend on it. */
  private users?: number[][];
  private ranges?: Map<number, [number, number]>;
  /** Of the series that was looked at last. The next most likely has the same model. */
  private latest?: { readonly formula: BoundFormula; readonly symmetries: readonly Symmetry[] };

  constructor(problem: Problem, point: readonly number[], branch?: Branch) {
    this.problem = problem;
    this.given = point;
    this.point = point;
    this.chooser = new Chooser(problem.bounds, (column, input) => this.rangeOf(column, input), branch);
  }

  /** The natural point: the given array, if nothing is to change. */
  run(): readonly number[] {
    for (let round = 0, again = true; again; round++) {
      again = false;
      this.refused = [];
      for (let index = 0; index < this.problem.series.length; index++)
        if (this.improve(index, round)) again = true;
    }
    return this.point;
  }

  /** Turns the chooser to a series, and gives its symmetries. */
  private select(index: number): readonly Symmetry[] {
    const { predictor, rows } = this.problem.series[index];
    const { formula } = predictor;
    if (formula === undefined) return [];
    if (this.latest?.formula.kernel !== formula.kernel)
      this.latest = { formula, symmetries: symmetriesOf(formula, this.point, rows.x) };
    const { symmetries } = this.latest;
    if (symmetries.length > 0) this.chooser.select(formula.slots, this.point);
    return symmetries;
  }

  /** Terms are in order after as many rounds as there are symmetries. Starts that contradict each other end there. */
  private improve(index: number, round: number): boolean {
    const symmetries = this.select(index);
    let hasMoved = false;
    if (round > symmetries.length) return false;
    for (const symmetry of symmetries) {
      if (!(this.chooser.vote(symmetry) > 0) || this.refused[index]?.has(symmetry)) continue;
      const changes = this.agreeOn(index, symmetry);
      if (changes !== undefined && this.adopt(changes)) hasMoved = true;
      this.select(index);
    }
    return hasMoved;
  }

  /** The new values by column, if all the datasets that are drawn in can follow and their votes are in favour. */
  private agreeOn(first: number, proposed: Symmetry): Map<number, number> | undefined {
    const { chooser, point } = this;
    const agreed = new Map<number, number>();
    const involved = new Set([first]);
    const chosen = new Map<number, Symmetry>();
    let votes = 0;
    for (const index of involved) {
      const symmetries = this.select(index);
      const isAgreed = (value: number, slot: number): boolean =>
        (agreed.get(chooser.slots[slot].index) ?? value) === value;
      const symmetry = (symmetries.includes(proposed) || index === first ? [proposed] : symmetries).find(
        (candidate) => chooser.imageBy(candidate)?.every(isAgreed),
      );
      if (symmetry === undefined) break;
      for (const [slot, value] of (chooser.imageBy(symmetry) as number[]).entries()) {
        const column = chooser.slots[slot].index;
        if (column < 0 || agreed.has(column)) continue;
        agreed.set(column, value);
        if (value !== point[column]) for (const user of this.usersOf(column)) involved.add(user);
      }
      // The earlier dataset breaks a tie.
      votes += chooser.vote(symmetry) * (1 + 1e-3 / (index + 1) ** 2);
      chosen.set(index, symmetry);
    }
    if (chosen.size === involved.size && votes > 0) return agreed;
    for (const [index, symmetry] of chosen)
      this.refused[index] = (this.refused[index] ?? new Set()).add(symmetry);
    return undefined;
  }

  private adopt(changes: ReadonlyMap<number, number>): boolean {
    const { problem, point } = this;
    const hasPenalties = problem.penalties.length > 0;
    const next = point === this.given || hasPenalties ? point.slice() : (point as number[]);
    for (const [column, value] of changes) next[column] = value;
    if (hasPenalties && !keepsPenalties(problem, point, next)) return false;
    this.point = next;
    return true;
  }

  private usersOf(column: number): readonly number[] {
    if (this.users === undefined) {
      this.users = this.point.map(() => []);
      for (const [index, { predictor }] of this.problem.series.entries())
        for (const used of predictor.columns) this.users[used].push(index);
    }
    return this.users[column];
  }

  private rangeOf(column: number, input: number): [number, number] {
    this.ranges ??= new Map();
    const range =
      this.ranges.get(column) ??
      extent(this.usersOf(column).flatMap((index) => extent(this.problem.series[index].rows.x[input] ?? [])));
    this.ranges.set(column, range);
    return range;
  }
}
