import { mapRows } from "../../backends/wasm/map-rows.ts";
import { Cache } from "../../base/cache.ts";
import { InputError } from "../../base/errors.ts";
import { Graph } from "../../formula/graph.ts";
import { buildNumber } from "../../formula/number.ts";
import { parse } from "../../formula/parser.ts";
import { compile } from "../../formula/program.ts";
import type { Values } from "./declaration.ts";

/** Stands in for a formula in the library: of a distance, of a time from refocusing, or of an angle. */
export type DeerFunction = (at: number, parameters: Values) => number;

/** A model's name, a formula or a function. */
export type ModelSource = string | DeerFunction;

/** A typed formula of one variable. Its other names are parameters. */
export interface TypedFormula {
  readonly parameters: readonly string[];
  readonly usesVariable: boolean;
  evaluate(at: Float64Array, values: Values): Float64Array;
}

const formulas = new Cache<TypedFormula>(32);

/** `spellings` are the names of the variable, and `owner` says in an error which formula is meant. */
export function formulaOf(source: string, spellings: readonly string[], owner: string): TypedFormula {
  return formulas.get(`${spellings} ${source}`, () => {
    const graph = new Graph();
    const parameters: string[] = [];
    let usesVariable = false;
    try {
      const root = buildNumber(graph, parse(source), (name) => {
        if (!spellings.includes(name)) return graph.parameter(parameters[parameters.push(name) - 1]);
        usesVariable = true;
        return graph.input("variable");
      });
      const program = compile([root], parameters, ["variable"]);
      return {
        parameters,
        usesVariable,
        evaluate: (at, values) =>
          mapRows(
            program,
            parameters.map((name) => values[name]),
            [at],
            at.length,
          )[0],
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.code, `In ${owner}: ${error.message}`, error.place);
    }
  });
}
