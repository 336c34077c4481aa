import type { Card } from "../gallery/card.ts";

interface Heading {
  readonly name: string;
  readonly unit?: string;
}

export interface Example extends Card {
  readonly model: string;
  /** The values that the data are simulated from. */
  readonly truth: Readonly<Record<string, number>>;
  readonly start: Readonly<Record<string, number>>;
  readonly x: Heading & { readonly from: number; readonly to: number; readonly points: number };
  readonly y: Heading;
  /** More columns beside y: the imaginary part, or for a system each named after the state that it measures. */
  readonly moreY?: readonly Heading[];
  /** The names whose true values are settings of the experiment. */
  readonly fixed?: readonly string[];
  /** The measured response at each x, for a model that is convolved with one. */
  readonly response?: (x: number) => number;
  /** The standard deviation of the noise, or that y is counted. */
  readonly noise: number | "poisson";
  /** Whether the table states that deviation in a column. */
  readonly knownSigma?: boolean;
  /** Whether x rises by equal factors, and is drawn on a logarithmic axis. */
  readonly logX?: boolean;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "Exponential decay",
    field: "Chemistry",
    about:
      "A dye's fluorescence fades after a flash. Its lifetime comes with an error, and needs no starting values.",
    model: "a*exp(-x/tau) + c",
    truth: { a: 10, tau: 2.5, c: 1 },
    start: {},
    x: { name: "Time", unit: "ns", from: 0, to: 12, points: 40 },
    y: { name: "Intensity" },
    noise: 0.35,
    sketch: "M4 4C18 36 40 43 116 44",
  },
  {
    title: "Peak on a slope",
    field: "Chemistry",
    about:
      "An absorption band sits on a drifting baseline. Fitting both at once carries the baseline's error into the band's.",
    model: "peak = a*exp(-((x-mu)/w)^2/2)\npeak + b*x + c",
    truth: { a: 0.8, mu: 520, w: 14, b: -0.001, c: 0.75 },
    start: { mu: 510, w: 20 },
    x: { name: "Wavelength", unit: "nm", from: 420, to: 620, points: 160 },
    y: { name: "Absorbance" },
    noise: 0.03,
    sketch: "M4 36L36 38C52 39 52 4 60 4S68 41 84 42L116 44",
  },
  {
    title: "Acid and base",
    field: "Chemistry",
    about: "An indicator changes colour as the pH rises. The midpoint of the change is its pKa.",
    model: "acid + (base - acid)/(1 + 10^(pKa - x))",
    truth: { acid: 0.12, base: 0.95, pKa: 7.1 },
    start: { pKa: 7 },
    x: { name: "pH", from: 4, to: 10, points: 25 },
    y: { name: "Absorbance" },
    noise: 0.015,
    sketch: "M4 43C50 43 52 40 60 24S70 5 116 5",
  },
  {
    title: "Enzyme kinetics",
    field: "Biology",
    about:
      "An enzyme's rate levels off as its substrate rises. The points have known error bars, which set the errors of Vmax and Km.",
    model: "Vmax*x/(Km + x)",
    truth: { Vmax: 120, Km: 3.2 },
    start: { Km: 1 },
    x: { name: "Substrate", unit: "mM", from: 0.5, to: 24, points: 16 },
    y: { name: "Rate", unit: "µM/min" },
    noise: 4,
    knownSigma: true,
    sketch: "M4 44C12 14 36 7 116 5",
  },
  {
    title: "Potency of a drug",
    field: "Biology",
    about:
      "A response rises over four decades of dose. A logistic from the catalogue gives the EC50 with its interval.",
    model: "dose_response",
    truth: { bottom: 12, top: 98, ec50: 35, hill: 1.2 },
    start: {},
    x: { name: "Dose", unit: "nM", from: 0.3, to: 3000, points: 25 },
    y: { name: "Response", unit: "%" },
    noise: 2.5,
    logX: true,
    sketch: "M4 44C40 44 46 38 60 24S82 5 116 5",
  },
  {
    title: "Bacterial growth",
    field: "Biology",
    about:
      "A culture multiplies until its food runs out. The logistic law gives its growth rate and final density.",
    model: "K/(1 + exp(-rate*(x - t_half)))",
    truth: { K: 1.4, rate: 0.75, t_half: 7 },
    start: {},
    x: { name: "Time", unit: "h", from: 0, to: 20, points: 41 },
    y: { name: "Optical density" },
    noise: 0.03,
    sketch: "M4 44C28 44 34 38 43 24S60 5 116 5",
  },
  {
    title: "Damped oscillation",
    field: "Physics",
    about: "A mass on a spring rings down. Seven swings fix its frequency far more tightly than its damping.",
    model: "a*exp(-x/tau) * cos(2*pi*f*x + phi)",
    truth: { a: 5, tau: 2.2, f: 1.25, phi: 0.4 },
    start: { a: 4, tau: 2, f: 1.2, phi: 0 },
    x: { name: "Time", unit: "s", from: 0, to: 6, points: 200 },
    y: { name: "Displacement", unit: "mm" },
    noise: 0.25,
    sketch:
      "M4 4C11 4 13 42 20 42S29 11 36 11 45 34 52 34 61 17 68 17 77 29 84 29 93 21 100 21 109 26 116 26",
  },
  {
    title: "Driven resonance",
    field: "Physics",
    about:
      "A cantilever is shaken at one frequency after another. The peak's place and width give its resonance and its Q.",
    model: "r = x/f0\na/sqrt((1 - r^2)^2 + (r/Q)^2)",
    truth: { a: 2, f0: 75, Q: 9 },
    start: { a: 1, f0: 70, Q: 5 },
    x: { name: "Frequency", unit: "kHz", from: 20, to: 130, points: 111 },
    y: { name: "Amplitude", unit: "nm" },
    noise: 0.3,
    sketch: "M4 39C40 38 52 34 57 12Q60 -3 63 12C68 38 80 43 116 45",
  },
  {
    title: "Step response",
    field: "Engineering",
    about:
      "A heater is switched on, and the sensor answers late. A formula with a corner finds the dead time and the time constant.",
    model: "elapsed = max(x - delay, 0)\nT0 + gain*(1 - exp(-elapsed/tau))",
    truth: { T0: 21, gain: 34, delay: 18, tau: 40 },
    start: { T0: 20, gain: 30, delay: 10, tau: 30 },
    x: { name: "Time", unit: "s", from: 0, to: 200, points: 101 },
    y: { name: "Temperature", unit: "°C" },
    noise: 0.5,
    sketch: "M4 44H22C34 12 56 6 116 5",
  },
  {
    title: "Strain hardening",
    field: "Engineering",
    about:
      "A steel bar grows stronger as it is stretched. Its yield stress and hardening exponent are strongly correlated.",
    model: "yield + K*x^n",
    truth: { yield: 250, K: 600, n: 0.45 },
    start: { yield: 200, K: 500, n: 0.5 },
    x: { name: "Plastic strain", from: 0.002, to: 0.2, points: 45 },
    y: { name: "Stress", unit: "MPa" },
    noise: 4,
    sketch: "M4 44C10 28 50 14 116 5",
  },
];
