import { type Definition, type Expression, type Link, Writer } from "../syntax.ts";
import { formulaError } from "../tokens.ts";
import type { Species, System } from "./syntax.ts";

/** The differential equation of each state: those that are written, and those that the reactions give by mass action. */
export function rateEquations({ source, derivatives, reactions }: System): Definition[] {
  const terms = new Map<string, { first: Species; links: Link[] }>();
  for (const reaction of reactions) {
    if (reaction.arrow === "<=>") continue;
    const { left, right, constants, start, end } = reaction;
    const w = new Writer(reaction);
    for (const first of [...left, ...right])
      if (!terms.has(first.name)) terms.set(first.name, { first, links: [] });
    for (const [way, constant] of constants.entries()) {
      const [used, made] = way === 0 ? [left, right] : [right, left];
      const factors = [
        constant,
        ...used.map(({ name, count }) => (count === 1 ? w.name(name) : w.power(w.name(name), count))),
      ];
      for (const name of new Set([...used, ...made].map((species) => species.name))) {
        const change = countOf(made, name) - countOf(used, name);
        const size = Math.abs(change) === 1 ? [] : [w.of(Math.abs(change))];
        const operand = [...size, ...factors].reduce((product, factor) => w.join(product, "*", factor));
        if (change !== 0)
          terms.get(name)?.links.push({ operator: change > 0 ? "+" : "-", operand, start, end });
      }
    }
  }
  for (const [at, written] of derivatives.entries()) {
    const { name } = written;
    if (terms.has(name))
      throw formulaError(
        source,
        written,
        `${name} is in a reaction, and has an equation of its own`,
        ` Write its other terms as reactions too, such as 0 -> ${name}, inflow.`,
      );
    if (derivatives.findIndex((other) => other.name === name) < at)
      throw formulaError(source, written, `A second equation for ${name}`);
  }
  const implied = [...terms.values()].map(({ first, links }) => ({ ...first, value: sumOf(first, links) }));
  return [...derivatives, ...implied].sort((a, b) => a.start - b.start);
}

export const countOf = (side: readonly Species[], name: string): number =>
  side.reduce((sum, species) => sum + (species.name === name ? species.count : 0), 0);

function sumOf(species: Species, [lead, ...links]: readonly Link[]): Expression {
  const w = new Writer(species);
  if (lead === undefined) return w.of(0);
  const first = lead.operator === "-" ? w.negate(lead.operand) : lead.operand;
  return links.length === 0 ? first : { type: "chain", first, links, start: species.start, end: species.end };
}
