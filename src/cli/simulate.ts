import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { exampleOf, findEntry } from "../curves/catalogue/index.ts";
import type { Range } from "../curves/job.ts";
import { type Noise, simulateCurve } from "../curves/simulate.ts";
import { linspace } from "../numerics/vector.ts";
import { assignments, parseNumber, parseRange, wholeNumber } from "./arguments.ts";
import { jsonOption } from "./curve-flags.ts";
import type { Host } from "./host.ts";
import { printableJson } from "./terminal.ts";

interface SimulateFlags {
  readonly model: string;
  readonly set?: Readonly<Record<string, number>>;
  readonly range?: Range;
  readonly points: number;
  readonly log?: boolean;
  readonly noise?: Noise;
  readonly seed?: number;
  readonly json?: boolean;
}

/** The output is built as one string, and Node limits those to 512 MB. */
const MOST_POINTS = 5_000_000;

const parseNoise = (text: string): Noise =>
  text === "poisson" ? { kind: text } : { kind: "gaussian", sigma: parseNumber(text) };

export function addSimulateCommand(program: Command, host: Host): void {
  program
    .command("simulate")
    .description("Print data from a model as CSV. A catalogue model brings typical values and a range")
    .requiredOption("--model <formula|name>", 'such as "a*exp(-x/tau) + c"')
    .option("--set <a=1,b=2>", "the values of the parameters", assignments(parseNumber))
    .option("--range <low:high>", "of x", parseRange)
    .option("--points <count>", "how many rows", wholeNumber(2, MOST_POINTS), 100)
    .option("--log", "space x logarithmically")
    .option("--noise <sigma|poisson>", "a Gaussian standard deviation, or Poisson counts", parseNoise)
    .option("--seed <number>", "of the noise (default: 1)", wholeNumber(0))
    .addOption(jsonOption())
    .action((flags: SimulateFlags) => host.out(simulate(flags)));
}

function gridOf({ range, points, log }: SimulateFlags, typical: Float64Array | undefined): Float64Array {
  if (!range && !log && typical) return typical;
  const [low, high] = range ?? [typical?.[0], typical?.at(-1)];
  if (low === undefined || high === undefined)
    throw new InputError("usage", "Give the range of x: --range LOW:HIGH.");
  if (!log) return linspace(low, high, points);
  if (low <= 0) throw new InputError("usage", "--log needs a --range above 0.");
  return linspace(Math.log10(low), Math.log10(high), points).map((power) => 10 ** power);
}

function simulate(flags: SimulateFlags): string {
  const { model, noise, seed } = flags;
  const entry = findEntry(model);
  const example = entry && exampleOf(entry, flags.points);
  const x = gridOf(flags, example?.x);
  const parameters = { ...example?.values, ...flags.set };
  const y = simulateCurve({ model, x, parameters, noise, seed });
  if (flags.json) return `${printableJson({ parameters, x, y })}\n`;
  return `x,y\n${Array.from(x, (value, row) => `${value},${y[row]}\n`).join("")}`;
}
