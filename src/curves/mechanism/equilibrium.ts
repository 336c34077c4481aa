import { didYouMean } from "../../base/suggest.ts";
import { listed } from "../../base/words.ts";
import type { Node } from "../../formula/node.ts";
import type { Expression } from "../../formula/syntax.ts";
import { countOf } from "../../formula/system/rate-equations.ts";
import type { Reaction, System } from "../../formula/system/syntax.ts";
import { formulaError } from "../../formula/tokens.ts";
import { factorSquare } from "../../numerics/linear-system.ts";
import { sumOf } from "../../numerics/vector.ts";
import type { Magnitudes } from "./magnitudes.ts";
import { MassBalance, type Speciation } from "./mass-balance.ts";
import { addSlopes, type Dual, type Frame, type Submodel } from "./submodel.ts";

/** Stands for a constant of zero, at which binding is complete. */
const LEAST_CONSTANT = 1e-60;

/** The exponent of each species in a dissociation constant. Its numerator is the side with more molecules, or else the left. */
function exponentsOf({ left, right }: Reaction, names: readonly string[]): number[] {
  const exponents = names.map((name) => countOf(left, name) - countOf(right, name));
  return sumOf(exponents) < 0 ? exponents.map((exponent) => -exponent) : exponents;
}

export function equilibriumOf(
  system: System,
  species: ReadonlyMap<string, Node>,
  build: (value: Expression) => Node,
): Submodel {
  const { source, reactions, totals } = system;
  const names = [...species.keys()];
  for (const [at, total] of totals.entries()) {
    if (!species.has(total.name))
      throw formulaError(source, total, `${total.name} is in no equilibrium`, didYouMean(total.name, names));
    if (totals.findIndex(({ name }) => name === total.name) < at)
      throw formulaError(source, total, `A second total of ${total.name}`);
  }
  const exponents = reactions.map((reaction) => exponentsOf(reaction, names));
  const components = totals.map(({ name }) => names.indexOf(name));
  // ln K = exponents × ln c, and each component is itself. Together they give every ln c.
  const rows = [...components.map((own) => names.map((_, s) => Number(s === own))), ...exponents];
  const solve =
    rows.length === names.length
      ? factorSquare(Float64Array.from(rows.flat()), rows.length, 1e-9)
      : undefined;
  if (solve === undefined || totals.length === 0) throw undetermined(system, names);
  const inverse = rows.map((_, at) => {
    const column = Float64Array.from(rows, (_, row) => Number(row === at));
    solve(column);
    return column.map((entry) => (Math.abs(entry) < 1e-9 ? 0 : entry));
  });
  const rowsOf = (columns: readonly Float64Array[]): number[][] =>
    names.map((_, s) => columns.map((column) => column[s]));
  const speciation = {
    composition: rowsOf(inverse.slice(0, totals.length)),
    formation: rowsOf(inverse.slice(totals.length)),
  };
  const uses = [
    ...totals.map(({ value }) => build(value)),
    ...reactions.map(({ constants }) => build(constants[0])),
  ];
  return new Equilibrium([...species.values()], uses, speciation, exponents.map(sumOf));
}

function undetermined({ source, reactions, totals }: System, names: readonly string[]): Error {
  const complexes = reactions.flatMap((reaction) => {
    const exponents = exponentsOf(reaction, names);
    return names.filter((_, s) => exponents[s] < 0);
  });
  const bare = names.filter(
    (name) => !complexes.includes(name) && !totals.some((total) => total.name === name),
  );
  const [first] = reactions
    .flatMap(({ left, right }) => [...left, ...right])
    .filter(({ name }) => bare.includes(name));
  if (first !== undefined)
    return formulaError(
      source,
      first,
      `The total of ${listed(bare)} is missing`,
      ` Add a line such as total(${first.name}) = x.`,
    );
  const bound = totals.find(({ name }) => complexes.includes(name));
  if (bound !== undefined)
    return formulaError(
      source,
      bound,
      `${bound.name} is made of other species and has no total of its own`,
      " Give the totals of its parts.",
    );
  const advice =
    " Each complex takes one equilibrium. The constant that closes a cycle follows from the others, so leave it out.";
  return formulaError(source, reactions[reactions.length - 1], "The equilibria are not independent", advice);
}

/** Coupled equilibria, solved row by row. Its derivatives follow from the mass balance, which holds for any parameters. */
class Equilibrium implements Submodel {
  readonly outputs: readonly Node[];
  /** The totals, and then the constants. */
  readonly uses: readonly Node[];
  readonly epsilon: number = 1e-14;
  private readonly speciation: Speciation;
  /** The power of a concentration that is the unit of each constant. */
  private readonly orders: readonly number[];
  private readonly totalCount: number;

  constructor(
    outputs: readonly Node[],
    uses: readonly Node[],
    speciation: Speciation,
    orders: readonly number[],
  ) {
    [this.outputs, this.uses, this.speciation, this.orders] = [outputs, uses, speciation, orders];
    this.totalCount = uses.length - orders.length;
  }

  compute(wanted: readonly Node[], frame: Frame): Dual[] {
    const { totalCount } = this;
    const given = frame.mechanism.evaluate(this.uses, frame);
    const species = wanted.map((node) => this.outputs.indexOf(node));
    const active = [...given.keys()].filter((at) => given[at].slopes.size > 0);
    const blank = (): Float64Array[] => species.map(() => new Float64Array(frame.count).fill(NaN));
    const [values, partials] = [blank(), active.map(blank)];
    const balance = new MassBalance(this.speciation);
    for (let row = 0; row < frame.count; row++) {
      const numbers = given.map(({ value }, at) =>
        at >= totalCount && value[row] === 0 ? LEAST_CONSTANT : value[row],
      );
      const logConstants = numbers.slice(totalCount).map(Math.log);
      if (
        !Number.isFinite(sumOf(numbers) + sumOf(logConstants)) ||
        !balance.solve(numbers.slice(0, totalCount), logConstants)
      ) {
        frame.onFault?.(
          numbers.some((number) => number < 0)
            ? "a total or a dissociation constant is negative"
            : "the equilibria have no solution",
        );
        continue;
      }
      for (const [at, s] of species.entries()) values[at][row] = balance.concentrations[s];
      for (const [position, argument] of active.entries()) {
        const slopes = balance.slopesBy(argument);
        for (const [at, s] of species.entries())
          partials[position][at][row] = slopes[s] / (argument < totalCount ? 1 : numbers[argument]);
      }
    }
    return values.map((value, at) => {
      const slopes = new Map<Node, Float64Array>();
      for (const [position, argument] of active.entries())
        addSlopes(slopes, partials[position][at], given[argument]);
      return { value, slopes };
    });
  }

  /** A species is like the totals that it is made of. A constant shows only if it is like the concentrations titrated. */
  relate(magnitudes: Magnitudes): void {
    const totals = this.uses.slice(0, this.totalCount);
    for (const [s, counts] of this.speciation.composition.entries())
      for (const [j, total] of totals.entries())
        if (counts[j] !== 0) magnitudes.alike([this.outputs[s]], [total], "loosely");
    const titrated = totals.filter((total) => magnitudes.varies(total));
    for (const [at, order] of this.orders.entries())
      for (const total of titrated.length > 0 ? titrated : totals)
        magnitudes.alike([this.uses[this.totalCount + at]], new Array(Math.round(order)).fill(total));
  }
}
