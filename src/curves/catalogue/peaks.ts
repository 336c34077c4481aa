import { type CatalogueEntry, fraction, positive, real, type StartingRule, type Values } from "./entry.ts";
import { peakOf } from "./features.ts";
import { EMG_FWHM, EMG_HEIGHT, VOIGT_FWHM } from "./peak-measures.ts";

const height = real("Height of the peak", "y", 4);
const area = real("Area under the peak", "y*x", 6);
const center = real("Position of the peak", "x", 5.3);
const fwhm = positive("Full width at half height", "x", 1.4);
const sigma = positive("Standard deviation of the Gaussian", "x", 0.6);
const FWHM_PER_SIGMA = 2.3548;

function fromPeak(widths: (fwhm: number, center: number) => Values): StartingRule {
  return {
    description: "The position and width start at those of the tallest peak.",
    place: widths,
    read: (samples) => {
      const peak = peakOf(samples);
      return { center: peak.center, ...widths(peak.fwhm, peak.center) };
    },
  };
}

const MEASURES = { height, fwhm, area };

/** Formulas for those of the three that are not parameters. A user's bounds may let a width be negative. */
function measures(formulas: Partial<Record<keyof typeof MEASURES, string>>): CatalogueEntry["derived"] {
  return Object.fromEntries(
    Object.entries(formulas).map(([name, formula]) => {
      const { meaning, unit } = MEASURES[name as keyof typeof MEASURES];
      return [name, { meaning, unit, formula }];
    }),
  );
}

const GAUSSIAN_FWHM = "sqrt(8*log(2))*abs(sigma)";

/** Γ(m − ½)/Γ(m) tends to 1/√(m − ¾), which takes over before the logarithms lose their digits. */
const PEARSON_AREA = `ratio = where(m < 1e4, exp(lgamma(m - 0.5) - lgamma(m)), 1/sqrt(max(m, 1) - 0.75))
height*abs(fwhm)/2*sqrt(pi/expm1(log(2)/m))*ratio/(m > 0.5)`;

const PEAK = { range: [0, 10], position: "center" } as const;

export const PEAKS: readonly CatalogueEntry[] = [
  {
    ...PEAK,
    name: "gaussian",
    title: "Gaussian",
    summary: "A normal peak, by its height. Its FWHM is 2.3548 sigma.",
    keywords: "normal bell",
    formula: "height*exp(-0.5*((x - center)/sigma)^2)",
    parameters: { height, center, sigma },
    derived: measures({ fwhm: GAUSSIAN_FWHM, area: "sqrt(2*pi)*height*abs(sigma)" }),
    rule: fromPeak((width) => ({ sigma: width / FWHM_PER_SIGMA })),
  },
  {
    ...PEAK,
    name: "gaussian_area",
    title: "Gaussian, by area",
    summary: "A normal peak, by its area.",
    keywords: "normal bell integral",
    formula: "area/(sigma*sqrt(2*pi))*exp(-0.5*((x - center)/sigma)^2)",
    parameters: { area, center, sigma },
    derived: measures({ height: "area/(sqrt(2*pi)*sigma)", fwhm: GAUSSIAN_FWHM }),
    rule: fromPeak((width) => ({ sigma: width / FWHM_PER_SIGMA })),
  },
  {
    ...PEAK,
    name: "lorentzian",
    title: "Lorentzian",
    summary: "The line of a damped resonance.",
    keywords: "cauchy breit wigner NMR",
    formula: "height/(1 + (2*(x - center)/fwhm)^2)",
    parameters: { height, center, fwhm },
    derived: measures({ area: "pi/2*height*abs(fwhm)" }),
    rule: fromPeak((width) => ({ fwhm: width })),
  },
  {
    ...PEAK,
    name: "voigt",
    title: "Voigt",
    summary: "The exact convolution of a Gaussian and a Lorentzian.",
    keywords: "doppler spectroscopy faddeeva",
    formula: "area*voigt(x - center, sigma, gamma)",
    parameters: { area, center, sigma, gamma: positive("Half width of the Lorentzian", "x", 0.35) },
    derived: measures({ height: "area*voigt(0, sigma, gamma)", fwhm: VOIGT_FWHM }),
    rule: fromPeak((width) => ({ sigma: width / 3.6, gamma: width / 3.6 })),
  },
  {
    ...PEAK,
    name: "pseudo_voigt",
    title: "Pseudo-Voigt",
    summary: "A mixture of a Lorentzian and a Gaussian of one width.",
    keywords: "diffraction XRD XPS",
    formula: "u = 2*(x - center)/fwhm\nheight*(eta/(1 + u^2) + (1 - eta)*exp(-log(2)*u^2))",
    parameters: { height, center, fwhm, eta: fraction("Lorentzian share of the height", 0.4) },
    derived: measures({ area: "height*abs(fwhm)/2*(eta*pi + (1 - eta)*sqrt(pi/log(2)))" }),
    rule: fromPeak((width) => ({ fwhm: width, eta: 0.5 })),
  },
  {
    ...PEAK,
    name: "pearson7",
    title: "Pearson VII",
    summary: "A peak with adjustable tails.",
    keywords: "moffat diffraction student",
    formula: "height/(1 + (2^(1/m) - 1)*(2*(x - center)/fwhm)^2)^m",
    parameters: { height, center, fwhm, m: positive("1 is Lorentzian, and large is Gaussian", "1", 1.8) },
    derived: measures({ area: PEARSON_AREA }),
    rule: fromPeak((width) => ({ fwhm: width, m: 2 })),
  },
  {
    ...PEAK,
    name: "emg",
    title: "Exponentially modified Gaussian",
    summary: "A Gaussian with a tail to the right.",
    keywords: "chromatography tailing exgaussian instrument response",
    formula:
      "u = (x - center)/sigma\nz = (sigma/tau - u)/sqrt(2)\narea/(2*tau)*where(z > 0, exp(-u^2/2)*erfcx(z), exp(z^2 - u^2/2)*erfc(z))",
    parameters: {
      area,
      center: real("Centre of the Gaussian", "x", 3.3),
      sigma,
      tau: positive("Time constant of the tail", "x", 1.1),
    },
    derived: measures({ height: EMG_HEIGHT, fwhm: EMG_FWHM }),
    rule: fromPeak((width) => ({ sigma: width / 3.5, tau: width / 3 })),
  },
  {
    ...PEAK,
    name: "split_gaussian",
    title: "Split Gaussian",
    summary: "A Gaussian with another width on each side.",
    keywords: "asymmetric bigaussian skewed",
    formula: "height*exp(-0.5*((x - center)/where(x < center, sigma_left, sigma_right))^2)",
    parameters: {
      height,
      center,
      sigma_left: positive("Deviation on the left", "x", 0.5),
      sigma_right: positive("Deviation on the right", "x", 1.1),
    },
    derived: measures({
      fwhm: "sqrt(2*log(2))*(abs(sigma_left) + abs(sigma_right))",
      area: "sqrt(pi/2)*height*(abs(sigma_left) + abs(sigma_right))",
    }),
    rule: fromPeak((width) => ({ sigma_left: width / FWHM_PER_SIGMA, sigma_right: width / FWHM_PER_SIGMA })),
  },
  {
    ...PEAK,
    name: "lognormal",
    title: "Log-normal",
    summary: "A Gaussian in log x.",
    keywords: "particle size distribution skewed",
    formula: "height*exp(-0.5*(log(x/center)/width)^2)",
    parameters: {
      height,
      center: positive("Position of the peak", "x", 2.5),
      width: positive("Standard deviation of log x", "1", 0.45),
    },
    derived: measures({
      fwhm: "2*abs(center*sinh(sqrt(2*log(2))*width))",
      area: "sqrt(2*pi)*height*abs(center*width)*exp(width^2/2)",
    }),
    rule: fromPeak((width, at) => ({ width: width / at / FWHM_PER_SIGMA })),
  },
  {
    ...PEAK,
    name: "fano",
    title: "Fano resonance",
    summary: "A resonance that interferes with a continuum.",
    keywords: "asymmetric raman breit wigner fano",
    formula: "u = 2*(x - center)/fwhm\nlevel*(q + u)^2/(1 + u^2)",
    parameters: {
      level: real("The continuum, far from the resonance", "y", 1),
      center,
      fwhm: positive("Width of the resonance", "x", 0.9),
      q: real("Asymmetry", "1", 1.8),
    },
    derived: {
      height: { meaning: "Height above the continuum", unit: "y", formula: "level*q^2" },
      area: {
        meaning: "Net area above the continuum, between limits equally far from the centre",
        unit: "y*x",
        formula: "pi/2*level*abs(fwhm)*(q^2 - 1)",
      },
    },
    rule: fromPeak((width) => ({ fwhm: width, q: 2 })),
  },
];
