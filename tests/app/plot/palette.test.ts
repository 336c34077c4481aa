import { describe, expect, test } from "vitest";
import { palettes } from "../../../src/app/plot/palette.ts";

/** Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB. */
const VISIONS = {
  normal: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protan: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deutan: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritan: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
/** Ottosson's Oklab (2020). */
const TO_CONES = [0.412221, 0.536333, 0.051446, 0.211903, 0.6807, 0.107397, 0.088302, 0.281719, 0.629979];
const TO_OKLAB = [
  0.210454, 0.793618, -0.004072, 1.977998, -2.428592, 0.450594, 0.025904, 0.782772, -0.808676,
];
/** Four times the difference that CSS Color 4 takes as just noticeable, since lines and markers are thin. */
const APART = 0.08;

const times = (matrix, vector) =>
  [0, 3, 6].map((row) => vector.reduce((sum, value, at) => sum + matrix[row + at] * value, 0));

function seen(colour, vision) {
  const linear = [1, 3, 5]
    .map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  const shown = times(VISIONS[vision], linear).map((value) => Math.min(Math.max(value, 0), 1));
  return times(TO_OKLAB, times(TO_CONES, shown).map(Math.cbrt));
}

function distance(one, other, vision) {
  const [first, second] = [seen(one, vision), seen(other, vision)];
  return Math.hypot(...first.map((value, at) => value - second[at]));
}

const confusedPairs = (colours, vision) =>
  colours.flatMap((one, at) =>
    colours
      .slice(at + 1)
      .filter((other) => distance(one, other, vision) < APART)
      .map((other) => `${one} ${other}`),
  );

test.each([
  ["protan", "#ff7f0e", "#2ca02c"],
  ["deutan", "#d62728", "#2ca02c"],
  ["tritan", "#56b4e9", "#2fc79b"],
])("the simulation of a %s eye confuses a pair that others tell apart", (vision, ...pair) => {
  expect(confusedPairs(pair, "normal")).toEqual([]);
  expect(confusedPairs(pair, vision)).toHaveLength(1);
});

describe.each(Object.entries(palettes))(
  "the %s palette",
  (_, { series, provisional, surface, data, fit }) => {
    test.each(Object.keys(VISIONS))("keeps its colours apart for a %s eye", (vision) => {
      expect(confusedPairs([...series, provisional, surface], vision)).toEqual([]);
      expect(confusedPairs([data, fit, provisional, surface], vision)).toEqual([]);
    });
  },
);
