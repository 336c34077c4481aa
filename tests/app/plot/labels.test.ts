import fc from "fast-check";
import { expect, test } from "vitest";
import { breakBefore } from "../../../src/app/plot/axis-break.ts";
import { toPixel, toValue } from "../../../src/app/plot/frame.ts";
import { richLabel } from "../../../src/app/plot/markup.ts";
import { logTicks } from "../../../src/app/plot/ticks.ts";

test.each([
  ["cm^-1 x^2", "cm<sup>−1</sup> x<sup>2</sup>"],
  ["IC_{50} (\\muM)", "IC<sub>50</sub> (μM)"],
  ["e^{-t/\\tau_{1}}", "e<sup>−t/τ<sub>1</sub></sup>"],
  ["\\Delta\\theta \\pm 2\\deg", "Δθ ± 2°"],
  ["a_b {c} C:\\pictures x\\^2", "a_b {c} C:\\pictures x^2"],
  ["<b>^{<i>", "&#60;b&#62;<sup>&#60;i&#62;</sup>"],
])("the label %s is typeset", (typed, markup) => expect(richLabel(typed)).toBe(markup));

test("whatever is typed, a label holds only scripts that are closed", () => {
  const piece = fc.constantFrom(
    ..."<>&$%{}^_\\a2-",
    "^{",
    "_{",
    "<sup>",
    "</sub>",
    "\\mu",
    "&lt;",
    "<a href=x>",
  );
  const property = fc.property(fc.array(piece, { maxLength: 14 }), (pieces) => {
    let rest = richLabel(pieces.join(""));
    for (let depth = 0; depth < 14; depth++) rest = rest.replace(/<(su[pb])>([^<>]*)<\/\1>/g, "$2");
    expect(rest.replace(/&#\d+;/g, "")).not.toMatch(/[<>&$%]/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

function labelsWithin(low, high, options) {
  const { tickvals, ticktext } = logTicks([low, high], options);
  return ticktext.filter((_, at) => tickvals[at] >= low && tickvals[at] <= high);
}

test("the ticks of a log axis are whole values at any span", () => {
  expect(labelsWithin(0.01, 1000)).toEqual(["0.01", "0.1", "1", "10", "100", "1000"]);
  expect(labelsWithin(100, 3000)).toEqual(["100", "200", "500", "1000", "2000"]);
  expect(labelsWithin(31, 46)).toEqual(["35", "40", "45"]);
  expect(labelsWithin(1e-7, 3e-6)).toEqual([
    "10<sup>−7</sup>",
    "2×10<sup>−7</sup>",
    "5×10<sup>−7</sup>",
    "10<sup>−6</sup>",
    "2×10<sup>−6</sup>",
  ]);
  expect(labelsWithin(0.01, 1000, { step: 2 })).toEqual(["0.01", "1", "100"]);
  expect(labelsWithin(1e-300, 1e300)).toHaveLength(7);
});

test("left of a break there is only zero, for ticks and for the pointer", () => {
  const axisBreak = breakBefore(0.01, 100);
  expect(labelsWithin(0.01, 100, { axisBreak })[0]).toBe("0.01");
  const { tickvals, ticktext } = logTicks([0.01, 100], { axisBreak });
  expect(ticktext.filter((_, at) => tickvals[at] < axisBreak.resumes)).toEqual(["0"]);
  const scale = { range: [-3, 2], pixels: [0, 500], logarithmic: true, axisBreak };
  expect(toPixel(scale, 0)).toBeCloseTo(28, 9);
  expect([toValue(scale, 40), toValue(scale, 100)]).toEqual([0, 0.01]);
});
