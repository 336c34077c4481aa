import { type CatalogueEntry, type CatalogueParameter, positive, real, type StartingRule } from "./entry.ts";
import { halfway, reaches, stepWidth, trend } from "./features.ts";

const halfDose = (meaning: string, example: number): CatalogueParameter => ({
  ...positive(meaning, "x", example),
  isHalfDose: true,
});

const bottom = real("Lower plateau", "y", 5);
const top = real("Upper plateau", "y", 98);
const ec50 = halfDose("Dose of half the response (EC50 or IC50)", 0.4);
const hill = real("Hill slope; negative for a falling curve", "1", 1.3);
const before = real("Plateau at low x", "y", 1);
const after = real("Plateau at high x", "y", 6);
const center = real("Midpoint of the step", "x", 4.6);
const DOSES = { range: [1e-3, 100], logarithmic: true } as const;

const STEP: StartingRule = {
  description:
    "The midpoint and width start from where y has made a quarter, half and three quarters of its change.",
  read: (s) => ({ center: halfway(s), width: stepWidth(s) }),
};

export const SIGMOIDS: readonly CatalogueEntry[] = [
  {
    ...DOSES,
    name: "dose_response",
    title: "Dose-response (4PL)",
    summary: "The four-parameter logistic of a dose, which may be zero.",
    keywords: "EC50 IC50 hill variable slope ELISA sigmoid inhibition",
    formula: "bottom + (top - bottom)/(1 + (ec50/x)^hill)",
    parameters: { bottom, top, ec50, hill },
    rule: {
      description: "ec50 starts at the half-way dose and the slope at ±1.",
      read: (s) => ({ ec50: halfway(s), hill: trend(s) }),
    },
  },
  {
    ...DOSES,
    name: "dose_response_3pl",
    title: "Dose-response, standard slope",
    summary: "The logistic of a dose with a Hill slope of 1.",
    keywords: "EC50 IC50 three parameter",
    formula: "baseline + (plateau - baseline)*x/(ec50 + x)",
    parameters: {
      baseline: real("Response without a dose", "y", 5),
      plateau: real("Response at a saturating dose", "y", 98),
      ec50,
    },
    rule: { description: "ec50 starts at the half-way dose.", read: (s) => ({ ec50: halfway(s) }) },
  },
  {
    ...DOSES,
    name: "dose_response_5pl",
    title: "Asymmetric dose-response (5PL)",
    summary: "The five-parameter logistic, written so that ec50 is the true half-way dose.",
    keywords: "EC50 IC50 ELISA immunoassay",
    formula: "bottom + (top - bottom)/(1 + (2^(1/s) - 1)*(ec50/x)^hill)^s",
    parameters: { bottom, top, ec50, hill, s: positive("Asymmetry; 1 is symmetric", "1", 0.5) },
    rule: {
      description: "ec50 starts at the half-way dose, the slope at ±1 and the asymmetry at 1.",
      read: (s) => ({ ec50: halfway(s), hill: trend(s), s: 1 }),
    },
  },
  {
    name: "dose_response_log",
    title: "Dose-response, x is log dose",
    summary: "The four-parameter logistic of the base-10 logarithm of a dose.",
    keywords: "logEC50 logIC50 pEC50 titration pKa",
    formula: "bottom + (top - bottom)/(1 + 10^((log_ec50 - x)*hill))",
    parameters: {
      bottom,
      top,
      log_ec50: real("Logarithm of the half-way dose", "x", -6.4),
      hill: { ...hill, unit: "1/x" },
    },
    range: [-9, -4],
    rule: {
      description: "The midpoint and slope start from the quartiles of the change in y.",
      read: (s) => ({ log_ec50: halfway(s), hill: trend(s) / (Math.LN10 * stepWidth(s)) }),
    },
  },
  {
    ...DOSES,
    name: "dose_response_biphasic",
    title: "Two-site dose-response",
    summary: "Two steps of standard slope, in the same or opposite directions.",
    keywords: "biphasic bell shaped competition",
    formula: "baseline + span1*x/(k1 + x) + span2*x/(k2 + x)",
    parameters: {
      baseline: real("Response without a dose", "y", 5),
      span1: real("Size of the first step", "y", 40),
      k1: halfDose("Half-way dose of the first step", 0.02),
      span2: real("Size of the second step", "y", 55),
      k2: halfDose("Half-way dose of the second step", 5),
    },
    rule: {
      description: "The doses start where y has made a quarter and three quarters of its change.",
      read: (s) => ({ k1: reaches(s, 0.25), k2: reaches(s, 0.75) }),
    },
  },
  {
    name: "boltzmann",
    title: "Boltzmann sigmoid",
    summary: "A logistic step between two plateaus.",
    keywords: "logistic melting Tm voltage activation fermi",
    formula: "before + (after - before)/(1 + exp((center - x)/width))",
    parameters: {
      before,
      after,
      center,
      width: positive("Distance over which the odds change e-fold", "x", 0.7),
    },
    range: [0, 10],
    rule: STEP,
    position: "center",
  },
  {
    name: "erf_step",
    title: "Error-function step",
    summary: "A sharp edge blurred by a Gaussian.",
    keywords: "probit knife edge cumulative normal psychometric",
    formula: "before + (after - before)*(1 + erf((x - center)/(sqrt(2)*width)))/2",
    parameters: { before, after, center, width: positive("Standard deviation of the blur", "x", 1) },
    range: [0, 10],
    rule: STEP,
    position: "center",
  },
];
