import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { linspace } from "../../../src/numerics/vector.ts";
import { mismatch, solved } from "../mechanism/support.ts";

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + (k * (max - min)) / 1e6);
const X = linspace(0.3, 4, 7);

/** The closed form is a plain formula, whose slopes come from the graph's own derivatives. */
function expectSame(model, closed, { x = X, tolerance = 1e-8, more = {}, runs = 6 } = {}) {
  const property = fc.property(between(0.6, 2.5), between(0.4, 1.7), (a, b) => {
    const [found, wanted] = [model, closed].map((text, at) =>
      solved(`${text} + 0*a*b`, { a, b }, x, undefined, at === 0 ? more : {}),
    );
    expect(mismatch(found.y, wanted.y), found.cause).toBeLessThan(tolerance);
    expect(mismatch(found.valuesAlone, found.y)).toBeLessThan(tolerance);
    for (const name of ["a", "b"])
      expect(mismatch(found.slopes[name], wanted.slopes[name]), name).toBeLessThan(30 * tolerance);
  });
  fc.assert(property, { seed: 5, numRuns: runs, endOnFailure: true });
}

describe("roots and their slopes equal closed forms", () => {
  test.each([
    ["root(u*exp(u) - a*x, u, 0, 50)*b", "lambertw(a*x)*b"],
    ["root(y^3 - a*x - b, y, -100, 100)", "(a*x + b)^(1/3)"],
    ["root(u^2 - a*x, u, 0, b + a*x + 1)", "sqrt(a*x)"],
    ["1e12*root(1e12*u - a*x - b*1e24*u^2/100, u, 0, 2e-11)", "(1 - sqrt(1 - a*b*x/25))*50/b"],
    ["1e12*root(expm1(1e12*u/b) - a*x, u, 0, 10)", "b*log1p(a*x)"],
    ["1e200*root(log(u) + 200*log(10) - a*x, u, 0, inf)", "exp(a*x)"],
    ["1e-40*root(a*x - u/1e40, u, -inf, inf)", "a*x"],
    ["root(exp(u) - b*exp(u/2) - a*x, u, 0 - 5, 1e6)", "2*log((b + sqrt(b^2 + 4*a*x))/2)"],
    ["root(expm1(u)/u - expm1(a*x)/(a*x), u, 0, 20)", "a*x"],
    ["f = u^2; g = f - a*x; root(g, u, 100, 0)", "sqrt(a*x)"],
    ["root(root(v^2 - u, v, 0, 1e3) - a*x - b, u, 0, 1e4)", "(a*x + b)^2"],
    ["x*root(x^2 - a, x, 0, 10)", "x*sqrt(a)"],
    ["root(integral(exp(b*v), v, 0, u) - a*x, u, 0, 30)", "log1p(a*b*x)/b"],
    ["A' = -a*A; A(0) = 1; y = x*root(A - b/2, t, 0, 30)", "-x*log(b/2)/a", { tolerance: 1e-6 }],
  ])("%s", (model, closed, options = { tolerance: 1e-10 }) => expectSame(model, closed, options));

  test("root is still a name for a parameter", () => {
    const { y, slopes } = solved("root*root(u^2 - x, u, 0, 9)", { root: 3 }, [4]);
    expect([y[0], slopes.root[0]]).toEqual([6, 2]);
  });
});

describe("integrals and their slopes equal closed forms", () => {
  test.each([
    ["integral(exp(-a*u), u, b, x)", "(exp(-a*b) - exp(-a*x))/a"],
    ["integral(cos(a*u), u, -b*x, a/x)", "(sin(a*a/x) + sin(a*b*x))/a"],
    ["integral(exp(u), u, a, a + (b - b)*x + (x > 2)*x)", "exp(a + (x > 2)*x) - exp(a)"],
    ["integral(u^a*exp(-u*x/b), u, 0, inf)", "gamma(a + 1)*(b/x)^(a + 1)"],
    ["integral(u^(a/3 - 1)*exp(-u*x), u, 0, inf)", "gamma(a/3)/x^(a/3)"],
    ["integral(1/(a^2 + (u - b*x)^2), u, -inf, inf)", "pi/a"],
    ["integral(u^(-1.2 - a), u, b*x, inf)", "(b*x)^(-0.2 - a)/(0.2 + a)"],
    ["integral(exp(a*u), u, -inf, b*x)", "exp(a*b*x)/a"],
    ["1e9*integral(exp(-1e9*a*x*u), u, 0, inf)", "1/(a*x)"],
    ["1e-15*integral(exp(-a*x*u/1e15), u, 0, inf)", "1/(a*x)"],
    ["integral(log(a*u), u, 0, b*x)", "b*x*(log(a*b*x) - 1)"],
    ["integral(b/sqrt((a*x)^2 - u^2), u, -a*x, a*x) + a", "pi*b + a", { tolerance: 1e-7 }],
    ["integral((a*x - u)^(-b/2), u, 0, a*x)", "(a*x)^(1 - b/2)/(1 - b/2)", { tolerance: 1e-5 }],
    ["integral(1/sqrt(abs(u - a)), u, 0, 3 + x)", "2*sqrt(a) + 2*sqrt(3 + x - a)", { tolerance: 1e-7 }],
    ["integral(abs(u - a*x), u, 0, 11)", "((a*x)^2 + (11 - a*x)^2)/2"],
    ["integral(max(0, a*x - u^2), u, -9, 9)", "4/3*(a*x)^1.5"],
    ["integral(where(abs(u - x) < a/1000, b*u, 0), u, -50, 50)", "2*a*b*x/1000"],
    ["integral(floor(u/a), u, 0, 5*a + x/10)", "10*a + x/2"],
    ["integral(1 + 1e6*exp(-((u - b*x)/(1e-6*a))^2), u, 0, 10)", "10 + a*sqrt(pi)", { tolerance: 1e-7 }],
    ["integral(exp(-((log(u) - b*x)/(a/1000))^2), u, 0, inf)", "sqrt(pi)*a/1000*exp(b*x + (a/1000)^2/4)"],
    ["integral(u^4*exp(u)/(exp(u) - 1)^2, u, 0, 1e4*a/x)*b + a", "4*pi^4/15*b + a"],
    ["integral(1 + u/a*1e10*exp(-(1e5*u/b)^2), u, 0, x)", "x + b^2/(2*a)"],
    ["integral(u^4*exp(-u/a)/(1 - exp(-u/a))^2, u, 0, 1e8*x)", "4*pi^4/15*a^5"],
    ["integral(u^3/(exp(u/(a*x)) - 1), u, 0, inf)", "pi^4/15*(a*x)^4"],
    ["integral(integral(exp(-a*u), u, 0, u), u, 0, b*x)", "b*x/a + expm1(-a*b*x)/a^2"],
    ["integral(root(v^2 - a*u, v, 0, 100), u, 0, b*x)", "2/3*sqrt(a)*(b*x)^1.5"],
    ["k = exp(-(x - s)/a); integral(k*b, s, 0, x)", "-a*b*expm1(-x/a)"],
    ["exp(-a*x)/integral(exp(-a*x), x, 0, b)", "-a*exp(-a*x)/expm1(-a*b)"],
    ["A' = -a*A; A(0) = 1; y = integral(A, t, 0, b*t)", "-expm1(-a*b*x)/a", { tolerance: 1e-6 }],
  ])("%s", (model, closed, options = {}) => expectSame(model, closed, { ...options, runs: 4 }));

  test("a term whose amplitude is zero has its slope", () => {
    const { slopes } = solved("integral(a*exp(-50*u*x), u, 0, 100)", { a: 0 }, X);
    expect(
      mismatch(
        slopes.a,
        X.map((x) => 1 / (50 * x)),
      ),
    ).toBeLessThan(1e-9);
  });
});

describe("convolutions and their slopes equal closed forms", () => {
  const x = linspace(0, 127, 128);
  /** An exponential after a Gaussian pulse. */
  const tailed = (tau, center, width = "3", at = "x") =>
    `(exp((${width})^2/(2*(${tau})^2) - (${at} - (${center}))/(${tau}))*erfc(((${width})/(${tau}) - (${at} - (${center}))/(${width}))/sqrt(2))/2)`;
  const more = { response: x.map((time) => 7 * Math.exp(-(((time - 30) / 3) ** 2) / 2)) };
  const repeated = (center, period) =>
    `${tailed("40*a", center)} + exp(9/(2*(40*a)^2) - (x - (${center}))/(40*a))/expm1((${period})/(40*a))`;

  test.each([
    ["convolve(exp(-x/a), b)", tailed("a", "30 + b")],
    ["convolve(exp(-4*x/a), -5*b)", tailed("a/4", "30 - 5*b")],
    ["convolve(b*exp(-x/(20*a)))", `b*${tailed("20*a", "30")}`],
    ["convolve(exp(-x/(40*a)), b, 128)", repeated("30 + b", "128")],
    ["convolve(exp(-x/(40*a)), 0.5, 130 + 20*b)", repeated("30.5", "130 + 20*b")],
    ["A -> B, 1/a; A(0) = 1; y = convolve(A, b)", tailed("a", "30 + b")],
  ])("%s", (model, closed) => expectSame(model, closed, { x, more, tolerance: 2e-4 }));

  test.each([
    ["convolve(exp(-x/a), 5*exp(-((x - 30*b)/(2*b))^2/2))", tailed("a", "30*b", "2*b")],
    ["convolve(exp(-x/(40*a)), exp(-((x - 30 - b)/3)^2/2), 128)", repeated("30 + b", "128"), 1e-5],
    ["convolve(exp(-x/a), (x > 0)*(x < 20*b))", "(exp(-max(0, x - 20*b)/a) - exp(-x/a))*a/(20*b)"],
    ["A -> B, 1/a; A(0) = 1; y = convolve(A, exp(-((t - 30*b)/3)^2/2))", tailed("a", "30*b"), 1e-6],
  ])("%s", (model, closed, tolerance = 1e-8) =>
    expectSame(model, closed, { x: x.map((time) => time ** 2 / 127), tolerance, runs: 3 }),
  );
});
