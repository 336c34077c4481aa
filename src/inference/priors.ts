import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";

/** A density for one parameter, written as a residual r with r² = −2 ln p plus a constant, which a solver can take. */
export interface Prior {
  /** As the user would write it. */
  readonly text: string;
  readonly lower: number;
  readonly upper: number;
  /** A typical value, where the prior favours one. */
  readonly centre?: number;
  /** None for a uniform prior, which is only bounds. */
  readonly residual?: { value(at: number): number; slope(at: number): number };
  /** How many standard deviations a value is from the centre, where the tails are thin enough to be contradicted. */
  surprise?(at: number): number;
}

interface Family {
  readonly arguments: string;
  /** What is wrong with the arguments, if anything. */
  fault(first: number, second: number): string | false;
  make(first: number, second: number): Partial<Prior>;
}

const needsWidth = (_: number, width: number): string | false =>
  !(width > 0) && "its second number must be above 0";
const needsOrder = (low: number, high: number): string | false =>
  !(low < high) && "its first number must be below its second";

/** The density 1/v has a slope but no peak. So large a constant under the root leaves it next to no curvature. */
const LOGUNIFORM_OFFSET = 25;

const FAMILIES: Readonly<Record<string, Family>> = {
  normal: {
    arguments: "mean, sd",
    fault: needsWidth,
    make: (mean, sd) => ({
      centre: mean,
      residual: { value: (at) => (at - mean) / sd, slope: () => 1 / sd },
      surprise: (at) => (at - mean) / sd,
    }),
  },
  lognormal: {
    arguments: "mean of ln, sd of ln",
    fault: needsWidth,
    make: (mean, sd) => ({
      lower: 0,
      centre: Math.exp(mean),
      // The factor 1/v of the density moves its peak down by sd² in the logarithm.
      residual: { value: (at) => (Math.log(at) - mean) / sd + sd, slope: (at) => 1 / (sd * at) },
      surprise: (at) => (Math.log(at) - mean) / sd,
    }),
  },
  cauchy: {
    arguments: "centre, scale",
    fault: needsWidth,
    make(centre, scale) {
      const root = (z: number): number => Math.sign(z) * Math.sqrt(2 * Math.log1p(z * z));
      const slope = (z: number): number =>
        Math.abs(z) < 1e-8 ? Math.SQRT2 : (2 * z) / (1 + z * z) / root(z);
      return {
        centre,
        residual: {
          value: (at) => root((at - centre) / scale),
          slope: (at) => slope((at - centre) / scale) / scale,
        },
      };
    },
  },
  uniform: { arguments: "low, high", fault: needsOrder, make: (lower, upper) => ({ lower, upper }) },
  loguniform: {
    arguments: "low, high",
    fault: (low, high) => (low > 0 ? needsOrder(low, high) : "its first number must be above 0"),
    make(lower, upper) {
      const value = (at: number): number => Math.sqrt(LOGUNIFORM_OFFSET + 2 * Math.log(at / lower));
      return { lower, upper, residual: { value, slope: (at) => 1 / (at * value(at)) } };
    },
  },
};

export const PRIOR_FORMS: readonly string[] = Object.entries(FAMILIES).map(
  ([name, family]) => `${name}(${family.arguments})`,
);

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const MOST_CHARACTERS = 200;

/** Reads `normal(2.5, 0.1)` and the like. `parameter` is for the error. */
export function readPrior(source: string, parameter: string): Prior {
  const refusal = (complaint: string): InputError =>
    new InputError("invalid", `The prior of ${parameter} ${complaint}`, { parameter });
  if (source.length > MOST_CHARACTERS) throw refusal(`is over the limit of ${MOST_CHARACTERS} characters.`);
  const [, word, inside] = /^(\w+)\s*\((.*)\)$/s.exec(source.trim().replaceAll("−", "-")) ?? [];
  const name = word?.toLowerCase();
  if (name === undefined || !Object.hasOwn(FAMILIES, name)) {
    const advice =
      didYouMean(name ?? source, Object.keys(FAMILIES)) || ` Write one of ${PRIOR_FORMS.join(", ")}.`;
    throw refusal(`cannot be "${source}".${advice}`);
  }
  const family = FAMILIES[name];
  const numbers = inside.split(",").map((part) => (NUMBER.test(part.trim()) ? Number(part) : NaN));
  if (numbers.length !== 2 || !numbers.every(Number.isFinite))
    throw refusal(`needs two numbers: ${name}(${family.arguments}).`);
  const [first, second] = numbers;
  const fault = family.fault(first, second);
  if (fault) throw refusal(`is ${name}(${family.arguments}), so ${fault}.`);
  const text = `${name}(${first}, ${second})`;
  return { text, lower: -Infinity, upper: Infinity, ...family.make(first, second) };
}
