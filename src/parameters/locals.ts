import type { Parameter } from "./parameter.ts";

/** One dataset's parameters, by the names in its model. Datasets with the same model have `positions` in common. */
export class Locals {
  /** In the order of the names. */
  readonly parameters: readonly Parameter[];
  private readonly positions: ReadonlyMap<string, number>;

  constructor(positions: ReadonlyMap<string, number>, parameters: readonly Parameter[]) {
    this.positions = positions;
    this.parameters = parameters;
  }

  get(name: string): Parameter | undefined {
    const position = this.positions.get(name);
    return position === undefined ? undefined : this.parameters[position];
  }

  has(name: string): boolean {
    return this.positions.has(name);
  }

  keys(): Iterable<string> {
    return this.positions.keys();
  }

  *[Symbol.iterator](): Generator<[string, Parameter]> {
    for (const [name, position] of this.positions) yield [name, this.parameters[position]];
  }

  /** From each name to its parameter's name in the result. */
  resultNames(): Record<string, string> {
    const names: Record<string, string> = {};
    let position = 0;
    for (const name of this.positions.keys()) names[name] = this.parameters[position++].name;
    return names;
  }

  /** The same names for other parameters. */
  map(change: (parameter: Parameter) => Parameter): Locals {
    return new Locals(this.positions, this.parameters.map(change));
  }
}
