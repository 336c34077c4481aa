/** The functions of other tools, by their names in lower case, in terms of Residua's. */

import { FUNCTIONS } from "../functions.ts";
import type { Expression, Writer } from "../syntax.ts";
import { withoutModule } from "./dialect.ts";

const SPELLINGS: Readonly<Record<string, string>> = {
  abs: "fabs absolute",
  real: "re",
  imag: "im",
  arg: "angle",
  conj: "conjugate",
  sign: "sgn signum",
  ceil: "ceiling",
  mod: "remainder",
  min: "pmin fmin",
  max: "pmax fmax",
  where: "if ifelse if_else iif",
  and: "logical_and",
  or: "logical_or",
  not: "logical_not",
  clip: "clamp",
  asinh: "arcsinh",
  acosh: "arccosh",
  atanh: "arctanh",
  lgamma: "gammaln loggamma",
  sigmoid: "expit",
  voigt: "voigt_profile",
  lambertw: "lambertw0 lambert_w0 lambert_w productlog",
  besselj0: "j0 besj0",
  besselj1: "j1 besj1",
  besseli0: "i0 besi0",
  besseli1: "i1 besi1",
  besselk0: "k0 besk0",
  besselk1: "k1 besk1",
  expi: "ei expint_ei",
  exp1: "e1 expint expint_e1",
};

export const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries(SPELLINGS).flatMap(([name, others]) => others.split(" ").map((other) => [other, name])),
);

/** Writes a call with as many arguments as it declares after the writer. */
export type Form = (w: Writer, ...args: Expression[]) => Expression;

const inRadians = (w: Writer, degrees: Expression): Expression =>
  w.join(w.join(degrees, "*", w.name("pi")), "/", 180);
const reciprocal = (name: string): Form[] => [(w, a) => w.join(1, "/", w.call(name, a))];
const ofDegrees = (name: string): Form[] => [(w, a) => w.call(name, inRadians(w, a))];
const standardised = (w: Writer, a: Expression, mean: Expression, deviation: Expression): Expression =>
  w.join(w.join(a, "-", mean), "/", deviation);

function normalCumulative(w: Writer, z: Expression): Expression {
  return w.join(w.call("erfc", w.join(w.negate(z), "/", w.call("sqrt", 2))), "/", 2);
}

function normalDensity(w: Writer, z: Expression): Expression {
  const bell = w.call("exp", w.join(w.negate(w.power(z, 2)), "/", 2));
  return w.join(bell, "/", w.call("sqrt", w.join(2, "*", w.name("pi"))));
}

const cumulative: Form = (w, a, mean, deviation) => normalCumulative(w, standardised(w, a, mean, deviation));
const density: Form = (w, a, mean, deviation) =>
  w.join(normalDensity(w, standardised(w, a, mean, deviation)), "/", deviation);

/** Excel's last argument chooses between the two. */
const eitherNormal: Form = (w, a, mean, deviation, flag) => {
  const [sum, bell] = [cumulative(w, a, mean, deviation), density(w, a, mean, deviation)];
  const written = flag.type === "name" ? flag.name.toLowerCase() : flag.type === "number" && `${flag.value}`;
  if (written === "true" || written === "1") return sum;
  return written === "false" || written === "0" ? bell : w.call("where", flag, sum, bell);
};

const heaviside = (w: Writer, a: Expression, atZero: Expression | number): Expression =>
  w.call("where", w.join(a, "==", 0), atZero, w.call("step", a));

const isNone = (limit: Expression): boolean => limit.type === "name" && limit.name === "None";

const FORMS_BY_NAMES: Readonly<Record<string, readonly Form[]>> = {
  pi: [(w) => w.name("pi")],
  "power float_power": [(w, a, b) => w.power(a, b)],
  "square sqr": [(w, a) => w.power(a, 2)],
  exp2: [(w, a) => w.power(2, a)],
  exp10: [(w, a) => w.power(10, a)],
  log: [(w, a, base) => w.join(w.call("ln", a), "/", w.call("ln", base))],
  logit: [(w, a) => w.call("ln", w.join(a, "/", w.join(1, "-", a)))],
  plogis: [
    (w, a) => w.call("sigmoid", a),
    (w, a, mid, scale) => w.call("sigmoid", standardised(w, a, mid, scale)),
  ],
  cot: reciprocal("tan"),
  sec: reciprocal("cos"),
  csc: reciprocal("sin"),
  csch: reciprocal("sinh"),
  "radians deg2rad": [inRadians],
  "degrees rad2deg": [(w, a) => w.join(w.join(a, "*", 180), "/", w.name("pi"))],
  sind: ofDegrees("sin"),
  cosd: ofDegrees("cos"),
  tand: ofDegrees("tan"),
  "trunc fix": [(w, a) => w.join(w.call("sign", a), "*", w.call("floor", w.call("abs", a)))],
  heaviside: [(w, a) => heaviside(w, a, 0.5), (w, a, atZero) => heaviside(w, a, atZero)],
  "pnorm normcdf ndtr norm.cdf normsdist": [normalCumulative, cumulative],
  "dnorm normpdf norm.pdf": [normalDensity, density],
  "norm.dist normdist": [eitherNormal],
  ones_like: [(w, _) => w.of(1)],
  zeros_like: [(w, _) => w.of(0)],
  clip: [
    (w, a, low, high) => {
      if (isNone(low)) return w.call("min", a, high);
      return isNone(high) ? w.call("max", a, low) : w.call("clip", a, low, high);
    },
  ],
  "asarray array float double": [(_, a) => a],
};

export const FORMS: ReadonlyMap<string, readonly Form[]> = new Map(
  Object.entries(FORMS_BY_NAMES).flatMap(([names, forms]) => names.split(" ").map((name) => [name, forms])),
);

/** Functions that take an order or a branch as a further argument, and Residua's for the orders 0 and 1. */
const ORDERS_BY_NAMES: Readonly<Record<string, readonly (string | undefined)[]>> = {
  "besselj jv jn besjn": ["besselj0", "besselj1"],
  "besseli iv besin": ["besseli0", "besseli1"],
  "besselk kv kn": ["besselk0", "besselk1"],
  "expint expn": [undefined, "exp1"],
  lambertw: ["lambertw"],
};

export const ORDERS: ReadonlyMap<string, readonly (string | undefined)[]> = new Map(
  Object.entries(ORDERS_BY_NAMES).flatMap(([names, orders]) =>
    names.split(" ").map((name) => [name, orders]),
  ),
);

export const keyOf = (written: string): string => withoutModule(written).normalize("NFKC").toLowerCase();

export function isFunctionName(written: string): boolean {
  const key = keyOf(written);
  return FUNCTIONS.has(key) || SYNONYMS.has(key) || FORMS.has(key) || ORDERS.has(key);
}
