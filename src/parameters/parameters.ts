import { Cache } from "../base/cache.ts";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { listed } from "../base/words.ts";
import type { ParameterSettings } from "./job.ts";
import { Locals } from "./locals.ts";
import type { Parameter } from "./parameter.ts";

export type { Parameter };

/** What a dataset's model declares. */
export interface Declaration {
  /** Without repeats. */
  readonly names: readonly string[];
  readonly bounds?: ReadonlyMap<string, readonly [number, number]>;
  readonly derived?: readonly DeclaredQuantity[];
  /** Counted from 0, in all declarations or in none. The datasets of one have the same parameters, under its number. */
  readonly experiment?: number;
  /** The names that stay each dataset's own even so, as those of its noise do. */
  readonly ofDataset?: readonly string[];
}

export interface DeclaredQuantity {
  readonly name: string;
  readonly formula: string;
  /** The model's name for each of the formula's, in the order that they first appear. */
  readonly uses: readonly string[];
}

const QUALIFIED = /^(.*)@(\d+)$/;

const isOfExperiment = ({ experiment, ofDataset }: Declaration, name: string): boolean =>
  experiment !== undefined && !ofDataset?.includes(name);

const keyLists = new Cache<string[]>(64);

/** `a@1`, `a@2`, … as far as they have been made. Thousands of new keys would take a tenth of each global fit's time. */
const keysOf = (name: string): string[] => keyLists.get(name, () => []);

/** The parameters of all datasets, once sharing and links have merged some of them. */
export class Parameters {
  /** In the order of the result. */
  readonly all: Parameter[] = [];
  /** For each dataset, from the names in its model. */
  readonly locals: readonly Locals[];
  /** Those that cannot be found through `locals`, or only with a dataset in mind. */
  private readonly byName = new Map<string, Parameter>();

  private readonly declarations: readonly Declaration[];
  /** The first dataset of each experiment, if there are any. */
  private readonly leaders: number[] = [];

  constructor(declarations: readonly Declaration[], { share = [], link = {} }: ParameterSettings) {
    this.declarations = declarations;
    declarations.forEach(({ experiment }, dataset) => {
      if (experiment !== undefined) this.leaders[experiment] ??= dataset;
    });
    const groups = groupsOf(declarations, share, link);
    const isAlone = declarations.length === 1;
    let positions = new Map<string, number>();
    let known: { name: string; joined?: readonly (string | undefined)[]; keys: string[] }[] = [];
    this.locals = declarations.map(({ names }, dataset) => {
      if (dataset === 0 || names !== declarations[dataset - 1].names) {
        positions = new Map();
        for (const name of names) positions.set(name, positions.size);
        known = names.map((name) => ({
          name,
          joined: groups.get(name),
          keys: isAlone ? [] : keysOf(name),
        }));
      }
      const parameters = known.map(({ name, joined, keys }) => {
        const group = joined?.[dataset];
        if (group !== undefined) return this.byName.get(group) ?? this.add(group, isAlone ? 0 : undefined);
        if (isAlone) return this.add(name, 0);
        if (isOfExperiment(declarations[dataset], name)) {
          const key = this.qualify(name, dataset);
          return this.byName.get(key) ?? this.add(key, this.leaders.length > 1 ? dataset : undefined);
        }
        keys[dataset] ??= `${name}@${dataset + 1}`;
        return this.append(keys[dataset], dataset);
      });
      return new Locals(positions, parameters);
    });
  }

  qualify(name: string, dataset: number): string {
    const { experiment = dataset } = this.declarations[dataset];
    return (this.leaders.length || this.declarations.length) === 1 ? name : `${name}@${experiment + 1}`;
  }

  /** One dataset for each set of parameters. */
  scopes(): readonly number[] {
    return this.leaders.length > 0 ? this.leaders : [...this.locals.keys()];
  }

  add(name: string, scope?: number): Parameter {
    const parameter = this.append(name, scope);
    this.byName.set(name, parameter);
    return parameter;
  }

  private append(name: string, scope?: number): Parameter {
    const parameter: Parameter = {
      name,
      role: "free",
      value: undefined,
      lower: -Infinity,
      upper: Infinity,
      scope,
      index: -1,
    };
    this.all.push(parameter);
    return parameter;
  }

  /** The one parameter that a name means in a formula that belongs to the dataset `scope`, or to none. */
  find(name: string, scope?: number): Parameter | undefined {
    const local = scope === undefined ? undefined : this.locals[scope].get(name);
    if (local !== undefined) return local;
    const [, plain, number] = (name.includes("@") && QUALIFIED.exec(name)) || [];
    if (plain !== undefined) {
      const position = Number(number) - 1;
      const dataset = isOfExperiment(this.declarations[0], plain) ? this.leaders[position] : position;
      return this.locals[dataset]?.get(plain) ?? this.byName.get(name);
    }
    return (
      this.byName.get(name) ?? (scope === undefined ? undefined : this.byName.get(this.qualify(name, scope)))
    );
  }

  /** Every parameter that a setting's key means: `a` is each dataset's `a`. */
  matching(key: string): Parameter[] {
    const named = this.find(key);
    const found = named === undefined ? [] : [named];
    if (key.includes("@")) return found;
    let groups: Set<Parameter> | undefined;
    for (let scope = 0; scope < this.locals.length; scope++) {
      const parameter = this.find(key, scope);
      if (parameter === undefined || parameter === named || groups?.has(parameter)) continue;
      // Only one that belongs to no single dataset can turn up again.
      if (parameter.scope === undefined || this.leaders.length > 0)
        groups = (groups ?? new Set<Parameter>()).add(parameter);
      found.push(parameter);
    }
    return found;
  }

  unknown(name: string, use: string, advice: string = ""): InputError {
    const names = [
      ...this.locals.flatMap((local) => [...local.keys()]),
      ...this.all.map((known) => known.name),
    ];
    return unknownParameter(name, use, names, advice);
  }
}

function unknownParameter(
  name: string,
  use: string,
  names: readonly string[],
  advice: string = "",
): InputError {
  const plain = [...new Set(names.filter((known) => !known.includes("@")))];
  const hint =
    didYouMean(name, names) || (plain.length > 0 ? ` The parameters are ${listed(plain, 12)}.` : "");
  return new InputError("unknown-parameter", `There is no parameter "${name}" ${use}.${hint}${advice}`, {
    parameter: name,
  });
}

/** For each name that is shared or linked, the group that it belongs to in each dataset. */
function groupsOf(
  declarations: readonly Declaration[],
  share: readonly string[],
  link: NonNullable<ParameterSettings["link"]>,
): Map<string, (string | undefined)[]> {
  const groups = new Map<string, (string | undefined)[]>();
  const entries = [...share.map((name): [string, string[]] => [name, [name]]), ...Object.entries(link)];
  for (const [group, keys] of entries) {
    checkName(group, "a shared parameter or a group");
    for (const key of keys) {
      const [, plain = key, number] = QUALIFIED.exec(key) ?? [];
      const position = Number(number) - 1;
      const candidates =
        number === undefined || isOfExperiment(declarations[0], plain)
          ? [...declarations.keys()].filter(
              (at) => number === undefined || declarations[at].experiment === position,
            )
          : [position];
      const members = candidates.filter((dataset) => declarations[dataset]?.names.includes(plain));
      if (members.length === 0)
        throw unknownParameter(
          key,
          "to share or link",
          declarations.flatMap(({ names }) => names),
        );
      const joined = groups.get(plain) ?? declarations.map(() => undefined);
      groups.set(plain, joined);
      for (const dataset of members) {
        if ((joined[dataset] ?? group) !== group)
          throw new InputError("invalid", `${key} is in two groups, ${joined[dataset]} and ${group}.`, {
            parameter: key,
          });
        joined[dataset] = group;
      }
    }
  }
  for (const [group] of entries) {
    if (
      declarations.length === 1 &&
      declarations[0].names.includes(group) &&
      groups.get(group)?.[0] !== group
    ) {
      throw new InputError("invalid", `The group ${group} has the name of a parameter outside it.`, {
        parameter: group,
      });
    }
  }
  return groups;
}

export function checkName(name: string, what: string): void {
  if (/^[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*$/u.test(name) && !["__proto__", "pi", "x"].includes(name)) return;
  throw new InputError(
    "invalid",
    `"${name}" cannot name ${what}. Use letters, digits and _, a letter first.`,
    { parameter: name },
  );
}
