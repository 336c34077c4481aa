import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { readModel } from "../../src/curves/model.ts";
import { simulateCurve } from "../../src/curves/simulate.ts";
import { parse } from "../../src/formula/parser.ts";

const X = [0.25, 0.9, 1, 2.6];

/** The values of a model whose parameters, in the order that they are written, are 1.3, 0.7, 1.9, … */
function valuesOf(model, x = [X]) {
  const { parameters } = readModel(model, x.length, "t");
  const values = parameters.map((name, at) => [name, [1.3, 0.7, 1.9, 0.4, 2.3][at]]);
  return simulateCurve({ model, x, xName: "t", parameters: Object.fromEntries(values) });
}

function expectSame(pasted, plain, x) {
  const [found, expected] = [valuesOf(pasted, x), valuesOf(plain, x)];
  for (const [row, value] of found.entries()) expect(value).toBeCloseTo(expected[row], 12);
}

function errorOf(model, count = 1) {
  try {
    readModel(model, count, "t");
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error(`${model} was accepted`);
}

const DECAY = "a*exp(-x/b) + c";

const PASTED = {
  Python: [
    ["a*np.exp(-x/tau) + c", DECAY],
    ["lambda z, a, tau, c: a*math.exp(-z/tau) + c", DECAY],
    ["model = lambda t, *p: p[0]*numpy.exp(-t/p[1]) + p[2]", DECAY],
    ["def f(x, a, b, c): return a*np.exp(-x/b) + c", DECAY],
    [
      'import numpy as np\n\ndef decay(u, a, tau=2.0, c=0):\n    """A decay; (in s)."""\n    y = a*np.exp(-u/tau)  # fast\n    y += c\n    return y\n',
      DECAY,
    ],
    [
      "def f(time: np.ndarray, a: float, b: tuple[int, int], c) -> np.ndarray:\n  time = np.asarray(time)\n  return (a*np.exp(-time/b)\n    + c)",
      DECAY,
    ],
    ["def model(params, s):\n    a, tau, c = params\n    return a*np.exp(-s/tau) + \\\n        c", DECAY],
    ["def planck(nu, a, b):\n    x = nu/a\n    return b*x**3/np.expm1(x)", "(x/a)^3*b/expm1(x/a)"],
    ["def f(x, x0, w):\n    x = x - x0\n    w = abs(w)\n    return -x/w", "-(x - a)/b"],
    [
      "@np.vectorize\ndef f(x, a, b):\n  if x < 0.5:\n    return a\n  elif x < 2: return -a\n  else:\n    return b*x",
      "u = a; where(x < 0.5, u, where(x < 2, -u, b*x))",
    ],
    ["def f(x, a):\r\n  if x < 1:  # early\r\n    return 0\r\n  return a*x\r\n", "a*x*(x >= 1)"],
    [
      "def f(self, params, s):\n  a = params['a'].value\n  return a*np.exp(-s/params[\"b\"]) + c*np.ones_like(s)",
      DECAY,
    ],
    ["np.clip(x - a, 0, None) + np.clip(x, None, b)", "max(x - a, 0) + min(x, b)"],
    ["'a*exp(-x/b) + c'", DECAY],
    ["a*np.e**(-x/tau) + c", DECAY],
    ["a*np.power(2, -x/half)", "a*2^(-x/b)"],
    ["A*np.sin(2*np.pi*f*t + phi)", "a*sin(2*pi*b*x + c)"],
    ["a*scipy.special.erf((x - m)/(s*np.sqrt(2)))", "a*erf((x - b)/(c*sqrt(2)))"],
    ["a*special.expit(k*x) + sp.special.gammaln(x)", "a*sigmoid(b*x) + lgamma(x)"],
    ["np.where((x > 0.5) & (x < 2), a, b)", "where(0.5 < x < 2, a, b)"],
    ["np.where(~(x > 0.5) | (x > 2), a, b)", "where((x <= 0.5) + (x > 2), a, b)"],
    ["a*x if x < 1 and not x < 0.5 else b", "u = a*x; where(0.5 <= x < 1, u, b)"],
    ["a*np.heaviside(x - 1, 0.25)", "a*((x > 1) + (x == 1)/4)"],
    ["a*np.sinc(x/w)", "a*sinc(pi*x/b)"],
    ["np.abs(a*x % b)", "mod(a*x, b)"],
    ["a*np.log(x) + math.log(x, 2) + np.log10(x)", "a*log(x) + log2(x) + log10(x)"],
    ["a*stats.norm.pdf(x, mu, s)", "a*exp(-((x - b)/c)^2/2)/(c*sqrt(2*pi))"],
    ["a*special.voigt_profile(x - m, s, g)", "a*voigt(x - b, c, d)"],
    ["K*lambertw(s*np.exp(-x)).real", "a*lambertw(b*exp(-x))"],
    ["a*(2*special.j1(k*x)/(k*x))**2 + special.kv(0, x)", "a*(2*besselj1(b*x)/(b*x))^2 + besselk0(x)"],
    ["a*np.square(np.maximum(x - b, 0)) + np.cos(np.deg2rad(x))", "a*max(x - b, 0)^2 + cos(x*pi/180)"],
  ],
  R: [
    ["signal ~ a*exp(-t/tau) + c", DECAY],
    ["~ a*exp(-t/tau) + c", DECAY],
    ["form <- y ~ y.max*exp(-t/t.half) +\n  base.line", DECAY],
    ["function(u, a, b, c) a*exp(-u/b) + c", DECAY],
    ["f <- function(u, a, b, c) {\n  v <- a*exp(-u/b)\n  return(v + c)\n}", DECAY],
    ["f <- function(u, a, b) {\n  v <- u/a\n  -b*v\n}", "-(x/a)*b"],
    ["\\(u, p) p[1]*exp(-u/p[2]) + p[3]", DECAY],
    ["u<-a*exp(-x/b); mu <- u + c", DECAY],
    ["y<-a*exp(-x/b)+c", DECAY],
    ["y ~ ifelse(t < a, b, b + c*(t - a))", "where(x < a, b, b + c*(x - a))"],
    ["function(x, a, b) if (x < 1) -a else if (x < 2) {b} else 0", "where(x < 1, -a, where(x < 2, b, 0))"],
    ["y ~ a*I(t^2) + b*pmax(t, 1, 0.5)", "a*x^2 + b*max(x, 1)"],
    ["function(parms, u) parms$a*exp(-u/parms[['tau']]) + c", DECAY],
    ["d$y ~ p[[1]]*d$t", "a*x"],
    ["a*x %% 0.7", "a*mod(x, 0.7)"],
    ["a*stats::pnorm(x, m, s)", "a*(1 + erf((x - b)/c/sqrt(2)))/2"],
    [
      "a*log(x, base = 10) + besselJ(b*x, nu = 0) + besselI(x, 1)",
      "a*log10(x) + besselj0(b*x) + besseli1(x)",
    ],
    ["y ~ top*plogis(t, mid, s)", "a*sigmoid((x - b)/c)"],
  ],
  MATLAB: [
    ["a.*exp(-x./tau) + c", DECAY],
    ["y = a.*x % a line", "a*x"],
    ["@(p,x) p(1)*exp(-x/p(2)) + p(3)", DECAY],
    ["fun = @(x,xdata) x(1)*exp(-xdata/x(2)) + x(3); % for lsqcurvefit", DECAY],
    ["@(a,b,c,t) a*exp(-t/b) + ...\n c", DECAY],
    ["@(u,beta) beta(1)*exp(-u/beta(2)) + beta(3)", DECAY],
    ["function y = decay(b, s)\n% A decay\ny = b(1)*exp(-s/b(2)) + b(3); % the model\nend", DECAY],
    ["function [y] = f(b, s)\ny = b(1)*s;\nspare = 3;\nend", "a*x"],
    ["b(1).*x.^2 + 2.*x + 1./x", "a*x^2 + 2*x + 1/x"],
    ["a.*(x ~= 1) + b.*heaviside(x - 1)", "a*(x != 1) + b*((x > 1) + (x == 1)/2)"],
    [
      "a*besselj(1, x) + b*expint(x) + lambertw(0, x) + sind(x)",
      "a*besselj1(x) + b*exp1(x) + lambertw(x) + sin(x*pi/180)",
    ],
  ],
  Excel: [
    ["=a*EXP(-x/tau)+c", DECAY],
    ["=$B$1*EXP(-x/$B$2)+B$3", DECAY],
    ["=SUM(a,b*x,IF(x>1,TRUE,FALSE))", "a + b*x + (x > 1)"],
    ["=a*SIN(2*PI()*x/T)", "a*sin(2*pi*x/b)"],
    ["=IF(x<a;b;POWER(x;0,5))", "where(x < a, b, sqrt(x))"],
    ["=IF(OR(x=1,AND(x>2,x<>3)),a,b)", "where((x == 1) + (x > 2), a, b)"],
    ["=a*LN(x)+b*LOG10(x)+LOG(x,2)", "a*log(x) + b*log10(x) + log2(x)"],
    ["=a*EXP(-((x-m)^2))-x^2+(-x^3)", "a*exp(-(x - b)^2) - x^2 - x^3"],
    ["=a*NORM.DIST(x,m,s,FALSE)", "a*exp(-((x - b)/c)^2/2)/(c*sqrt(2*pi))"],
    ["=a*BESSELK(x,1)+MAX(0,x-b,SQRT(x))", "a*besselk1(x) + max(x - b, sqrt(x))"],
  ],
  Prism: [
    ["Y=A*exp(-X/K)+C", DECAY],
    ["Y=Bottom + (Top-Bottom)/(1+10^((LogEC50-X)*HillSlope))", "a + (b - a)/(1 + 10^((c - x)*d))"],
    [
      "; One phase (don't log X)\nSpan=A*exp(-X/Tau) ; the part that decays\nY=Span+Plateau ; Y is the signal",
      DECAY,
    ],
    ["Y=A*X ; slope", "a*x"],
    ["y=A*X ;slope", "a*x"],
    ["Y=A*X+B ; A=slope", "a*x + b"],
    ["K=1/Tau; Y=A*exp(-K*X) ; one phase", "k = 1/a; b*exp(-k*x)"],
    ["Y=IF(X<X0 AND X>0.5, Y0, sqr(X)*ln(X))", "where((x < a)*(x > 0.5), b, x^2*log(x))"],
    ["Y=A*[1-exp[-K*X]]", "a*(1 - exp(-b*x))"],
    ["Y=A/{1+X}", "a/(1 + x)"],
  ],
  gnuplot: [
    ["f(x) = a*exp(-x/tau) + c", DECAY],
    ["f(u) = u < 1 ? a : u < 2 && u != 1.5 ? b : c*u**2", "where(x < 1, a, where(x < 2, b, c*x^2))"],
    [
      "g(u, w) = exp(-(u/w)**2)\nf(x) = a*g(x, w1) + b*g(x - 1, w2)",
      "a*exp(-(x/b)^2) + c*exp(-((x - 1)/d)^2)",
    ],
    ["f(x) = a*besj0(k*x)*sgn(x - 1) + !(x > 1 || x < 0.5)", "a*besselj0(b*x)*sign(x - 1) + (0.5 <= x <= 1)"],
  ],
  JavaScript: [
    ["(u, a, b, c) => a*Math.exp(-u/b) + c", DECAY],
    ["function f(u, a) {\n  // a wave\n  const v = Math.PI*u;\n  return a*Math.sin(v);\n}", "a*sin(pi*x)"],
  ],
  print: [
    ["y(t) = A·exp(−t/τ) + C", DECAY],
    ["I(q; a, b) = a × q⁻⁴ + b\u200b", "a*x^-4 + b"],
    ["2a*exp(-0.5x/tau)", "2*a*exp(-0.5*x/b)"],
    ["3x^2 - 2(x + a) + (x - 1)(x + 1) + 2 pi*x", "3*x^2 - 2*(x + a) + x^2 - 1 + 2*pi*x"],
    ["2exp(-x) + (a + b)x + 1e-3x + x²c", "2*exp(-x) + (a + b)*x + 0.001*x + x^2*c"],
    ["a*|x - b| + √x + 2√(x + 1)", "a*abs(x - b) + sqrt(x) + 2*sqrt(x + 1)"],
    ["a*Exp[-(x/b)^2]", "a*exp(-(x/b)^2)"],
    ["f(u) := a*sin²(u) + b*cos^2(2u) + log₁₀(u)", "a*sin(x)^2 + b*cos(2*x)^2 + log10(x)"],
    ["Vmax*[t]/(Km + [t])", "a*x/(b + x)"],
    ["a*K0(x/b) + Ei(-x) + Sech(x)", "a*besselk0(x/b) - exp1(x) + 1/cosh(x)"],
  ],
};

describe.each(Object.entries(PASTED))("from %s", (_, cases) => {
  test.each(cases)("%j is read as %j", (pasted, plain) => expectSame(pasted, plain));
});

test.each([
  "lambda X, a, b: a*X[0] + b*X[1]",
  "a*X[:, 0] + b*X[:, 1]",
  "@(b,X) b(1)*X(:,1) + b(2)*X(:,2)",
  "def f(data, a, b):\n  u, v = data\n  return a*u + b*v",
  "def f(X, a, b):\n  (x, y) = X\n  return a*x + b*y",
  "def f(X, a, b):\n  x1, x2 = X\n  return a*x1 + b*x2",
  "f(x, y) = a*x + b*y",
])("%j reads two columns", (pasted) => expectSame(pasted, "a*x1 + b*x2", [X, X.toReversed()]));

test("a list of parameters keeps its numbers", () => {
  expect(readModel("p[0]*x + p[2]", 1).parameters).toEqual(["p0", "p2"]);
  expect(readModel("@(b, x) b(2)*x + b(1)", 1).parameters).toEqual(["b2", "b1"]);
});

test.each([
  ["a*LOG(x + 1) + LOG(x, 2)*LOG(x)", "a*log10(x + 1) + log2(x)*log10(x)", "a*log(x + 1) + log2(x)*log(x)"],
  ["=a*log(x)", "a*log10(x)", "a*log(x)"],
  ["Y=A*log(X)+B", "a*log10(x) + b", "a*log(x) + b"],
  ["=a*EXP(-(x-m)^2/w)", "a*exp(-(x - b)^2/c)", "a*exp((x - b)^2/c)"],
  ["=a^x^2", "a^(2*x)", "a^(x*x)"],
  ["a.^x.^2", "a^(2*x)", "a^(x*x)"],
  ["a + 1/2x", "a + 1/(2*x)", "a + x/2"],
  ["exp(-(x-m)^2/2s^2)", "exp(-(x - a)^2/(2*b^2))", "exp(-(x - a)^2/2*b^2)"],
  ["a**-2x + b", "a^(-2*x) + b", "x/a^2 + b"],
  ["a*√2x", "a*sqrt(2*x)", "a*sqrt(2)*x"],
  ["=ATAN2(x;MAX(a;1))", "atan2(a, x)", "atan2(x, a)"],
  ["SQR(a*x)", "(a*x)^2", "sqrt(a*x)"],
  ["INT(a - x)", "floor(a - x)", "sign(a - x)*floor(abs(a - x))"],
  ["a.*sinc(x - b)", "a*sinc(pi*(x - b))", "a*sinc(x - b)"],
  ["I0(1 - exp(-x))", "besseli0(1 - exp(-x))", "a*(1 - exp(-x))"],
])("%j is a question whose answers are %j and %j", (pasted, ...readings) => {
  const { message, place } = errorOf(pasted);
  expect(message).toMatch(/is ambiguous.* Write .* or /);
  expect(place.repairs).toHaveLength(2);
  for (const [at, { formula }] of place.repairs.entries()) expectSame(formula, readings[at]);
});

test.each([
  ["a exp(-b x) + 2 c", "a*exp(-b*x) + 2*c"],
  ["a(x + 1)", "a*(x + 1)"],
  ["fit <- nls(y ~ a*pmax(t, b), data = d, start = list(a = 1))", "y ~ a*pmax(t, b)"],
])("%j is refused, and repaired to %j", (pasted, formula) => {
  expect(errorOf(pasted).place.repairs).toMatchObject([{ formula }]);
});

test.each([
  ["a*(x - np.mean(x))", /np.mean of a single number/],
  ["y ~ a*(t - mean(t))", /mean of a single number/],
  ["f(x) = a*norm(x)", /norm of a single number/],
  ["lambda x, a: a*(x - x[0])", /single row of x/],
  ["@(p,x) p(1)*(x - x(1))", /single row of x/],
  ["ln(y) = a + b*x", /left side/],
  ["log(y) ~ a + b*x", /left side/],
  ["y ~ t + I(t^2)", /shorthand/],
  ["f(x) = a*x + b\na = 1; b = 2", /f is never used/],
  ["a*besselj(2, x)", /order or branch/],
  ["besselj(n, 1)*x", /order or branch/],
  ["lambertw(x, -1)", /order or branch/],
  ["1d-3*x", /unknown notation/],
  ["a*sin x", /argument of sin in brackets/],
  ["a*ln x", /argument of ln in brackets/],
  ["a*sin⁻¹(x)", /inverse by name/],
  ["[0]*exp(-x/[1])", /vector of 1/],
  ["f(x) = a*x\nfit f(x) 'data' via a", /command "fit"/],
  ["def f(x, a):\n  if x < 1:\n    a = 0\n  return a", /command "if"/],
  ["def f(x, a):\n  if x < 1:\n    if x < 0:\n      return 0\n    return 1\n  return a", /command "if"/],
  ["a*x % b", /mod\(a, b\)/],
  ["self.a*x", /Unknown name "self.a"/],
  ["scipy.constants.k*x", /Write its value/],
  ["a*np.epx(x)", /"np.epx".*"exp"/],
  ["p[0]*x + p0", /p0, which is taken/],
  ["=IF(x>1,a;b)", /commas or with semicolons/],
  ["POWER(x)", /takes 2 arguments/],
  ["x > 1 ? a", /":" is missing/],
  ["def f(x, a):", /body is missing/],
])("%j is refused with a reason", (pasted, message) => expect(errorOf(pasted).message).toMatch(message));

test("an error points into the text as it was pasted", () => {
  const source = "def f(x, a):\n  # note\n  return a*np.epx(x)";
  expect(errorOf(source).place).toMatchObject({ source, line: 3, column: 12, start: source.indexOf("np.") });
});

test("only a curve's model may have a heading, since no other formula has an input to name", () => {
  expect(parse("=np.log(2)*tau").result.type).toBe("chain");
  for (const source of ["f(t) = a*t", "lambda t, a: a*t", "y ~ a*t"])
    expect(() => parse(source)).toThrow(InputError);
});

test("pasted syntax has the limits of any other", () => {
  const helpers = Array.from({ length: 40 }, (_, k) => `g${k + 1}(u) = g${k}(u) + g${k}(2*u)`);
  expect(errorOf(`g0(u) = u\n${helpers.join("\n")}\na*g40(x)`).message).toMatch(/100,000 terms/);
  for (const piece of ["x?1:", "√", "x%%", "if(x)1 else ", "|", "1 if x else "])
    expect(errorOf(`${piece.repeat(5000)}x`).message).toMatch(/200 levels/);
  expect(valuesOf(`MAX(${"x,".repeat(20_000)}1)`)[0]).toBe(1);
});

test("damage to a pasted formula causes nothing but an input error, whose repairs change the text", () => {
  const sources = Object.values(PASTED).flatMap((cases) => cases.map(([pasted]) => pasted));
  const insert = fc.string({ unit: fc.constantFrom(..."()[]{},:;=~<-?|%@$\n\\ x1.e²"), maxLength: 2 });
  fc.assert(
    fc.property(fc.constantFrom(...sources), fc.nat(), fc.nat(30), insert, (source, at, length, text) => {
      const cut = at % source.length;
      const damaged =
        source.slice(0, cut) + text + source.slice(cut + (length < 20 ? length % 3 : length ** 2));
      try {
        readModel(damaged, 1 + (at % 7 === 0), "t");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        for (const { formula } of error.place.repairs ?? []) expect(formula).not.toBe(damaged);
      }
    }),
    { seed: 13, numRuns: 4000 },
  );
});
