import { type CatalogueEntry, given, positive, real, type StartingRule } from "./entry.ts";

const FROM_SCALES: StartingRule = {
  description: "Drawn from the scales of the data, by dimensional analysis.",
  read: () => ({}),
};

const ORAL = {
  C0: positive("absorbed dose over the volume of distribution", "y", 10),
  ka: positive("rate constant of absorption", "1/x", 1.5),
  ke: positive("rate constant of elimination", "1/x", 0.2),
};
const EXPOSURE = { auc: { meaning: "area under the curve", unit: "y*x", formula: "C0/ke" } };

const RECONVOLVED = {
  shift: real("delay of the decay after the response", "x", 0.05),
  background: real("counts in each channel without light", "y", 20),
};
const PULSE = (x: number): number => Math.exp(-(((x - 3) / 0.35) ** 2) / 2);

/** Models that stand alone: they are not added to others, nor ranked with them. */
export const MECHANISMS: readonly CatalogueEntry[] = [
  {
    name: "consecutive_reactions",
    title: "Consecutive reactions",
    summary: "The intermediate of two first-order steps. By itself it cannot tell which step is the faster.",
    keywords: "kinetics scheme Bateman",
    formula: "A -> B, k1\nB -> C, k2\nA(0) = A0\ny = B",
    parameters: {
      k1: positive("rate constant of the first step", "1/x", 1),
      k2: positive("rate constant of the second step", "1/x", 0.3),
      A0: real("amount of A at time 0", "y", 5),
    },
    range: [0, 15],
    rule: FROM_SCALES,
  },
  {
    name: "enzyme_progress",
    title: "Enzyme progress curve",
    summary: "The product of a Michaelis-Menten enzyme against time, until the substrate is used up.",
    keywords: "kinetics integrated",
    formula: "S' = -Vmax*S/(Km + S)\nS(0) = S0\ny = S0 - S",
    parameters: {
      Vmax: positive("greatest rate", "y/x", 2),
      Km: positive("Michaelis constant", "y", 4),
      S0: positive("substrate at time 0", "y", 10),
    },
    range: [0, 15],
    rule: FROM_SCALES,
  },
  {
    name: "oral_one_compartment",
    title: "One compartment, oral dose",
    summary: "The plasma concentration after one dose by mouth. Exchanging ka and ke gives the same curve.",
    keywords: "pharmacokinetics PK absorption drug",
    formula: "gut -> C, ka\nC -> 0, ke\ngut(0) = C0\ny = C",
    parameters: ORAL,
    derived: { ...EXPOSURE, half_life: { meaning: "of elimination", unit: "x", formula: "log(2)/ke" } },
    range: [0, 24],
    rule: FROM_SCALES,
  },
  {
    name: "oral_two_compartments",
    title: "Two compartments, oral dose",
    summary: "The same with a tissue that takes the drug up and gives it back.",
    keywords: "pharmacokinetics PK absorption distribution drug",
    formula: "gut -> C, ka\nC <-> tissue, k12, k21\nC -> 0, ke\ngut(0) = C0\ny = C",
    parameters: {
      ...ORAL,
      ka: { ...ORAL.ka, example: 3 },
      k12: positive("rate constant into the tissue", "1/x", 0.5),
      k21: positive("rate constant out of the tissue", "1/x", 0.2),
    },
    derived: EXPOSURE,
    range: [0, 24],
    rule: FROM_SCALES,
  },
  {
    name: "surface_binding",
    title: "Surface binding",
    summary: "A 1:1 sensorgram: association from time 0, and dissociation once the analyte is washed out.",
    keywords: "SPR BLI Langmuir kinetics Biacore",
    formula: "R' = kon*conc*(t < t_off)*(Rmax - R) - koff*R\ny = R",
    parameters: {
      kon: positive("association rate constant, per unit of conc", "1/x", 2e5),
      koff: positive("dissociation rate constant", "1/x", 0.01),
      Rmax: real("response of the saturated surface", "y", 100),
      conc: given("concentration of the analyte", "1", 1e-7),
      t_off: given("time at which dissociation begins", "x", 120),
    },
    derived: {
      Kd: { meaning: "dissociation constant, in the unit of conc", unit: "1", formula: "koff/kon" },
    },
    range: [0, 360],
    rule: FROM_SCALES,
  },
  {
    name: "competitive_binding",
    title: "Competitive binding",
    summary: "A tracer displaced by a competitor of total concentration x, with the depletion of both.",
    keywords: "equilibrium displacement anisotropy polarisation Ki",
    formula:
      "P + L <=> PL, Kd\nP + I <=> PI, Ki\ntotal(P) = receptor\ntotal(L) = tracer\ntotal(I) = x\ny = free + span*PL/tracer",
    parameters: {
      Ki: positive("dissociation constant of the competitor", "x", 4e-8),
      free: real("signal of the free tracer", "y", 60),
      span: real("change of the signal when all the tracer is bound", "y", 180),
      Kd: given("dissociation constant of the tracer", "x", 2e-8),
      receptor: given("total concentration of the receptor", "x", 6e-8),
      tracer: given("total concentration of the tracer", "x", 5e-9),
    },
    range: [1e-9, 1e-4],
    logarithmic: true,
    rule: FROM_SCALES,
  },
  {
    name: "fluorescence_lifetime",
    title: "Fluorescence lifetime",
    summary:
      "One decay, convolved with the measured response of the instrument. For photon counts use the poisson loss.",
    keywords: "TCSPC FLIM reconvolution IRF",
    formula: "convolve(amplitude*exp(-x/tau), shift) + background",
    parameters: {
      amplitude: real("height of the decay at time 0", "y", 1e4),
      tau: positive("lifetime", "x", 3),
      ...RECONVOLVED,
    },
    range: [0, 20],
    response: PULSE,
    rule: FROM_SCALES,
  },
  {
    name: "fluorescence_two_lifetimes",
    title: "Two fluorescence lifetimes",
    summary: "The same with two decays, and their mean lifetimes.",
    keywords: "TCSPC FLIM FRET reconvolution IRF biexponential",
    formula: "convolve(a1*exp(-x/tau1) + a2*exp(-x/tau2), shift) + background",
    parameters: {
      a1: real("height of the first decay at time 0", "y", 2e4),
      tau1: positive("first lifetime", "x", 0.7),
      a2: real("height of the second decay at time 0", "y", 6e3),
      tau2: positive("second lifetime", "x", 4),
      ...RECONVOLVED,
    },
    derived: {
      tau_amplitude: {
        meaning: "mean lifetime by amplitude",
        unit: "x",
        formula: "(a1*tau1 + a2*tau2)/(a1 + a2)",
      },
      tau_intensity: {
        meaning: "mean lifetime by intensity",
        unit: "x",
        formula: "(a1*tau1^2 + a2*tau2^2)/(a1*tau1 + a2*tau2)",
      },
    },
    range: [0, 20],
    response: PULSE,
    rule: FROM_SCALES,
  },
  {
    name: "diode",
    title: "Diode with series resistance",
    summary:
      "Shockley's current against the voltage across both. Over several decades, use proportional noise.",
    keywords: "semiconductor junction I-V ideality",
    formula: "root(I0*expm1((x - I*Rs)/nVt) - I, I, -inf, inf)",
    parameters: {
      I0: positive("saturation current", "y", 2e-9),
      Rs: positive("series resistance", "x/y", 4),
      nVt: positive("ideality factor times the thermal voltage", "x", 0.048),
    },
    range: [0.2, 1.1],
    rule: FROM_SCALES,
  },
  {
    name: "calorimetric_titration",
    title: "Calorimetric titration, one site",
    summary:
      "Wiseman's isotherm: heat per mole of injectant against the molar ratio, for small injections and no dilution of the cell.",
    keywords: "ITC isothermal enthalpy binding",
    formula: "r = Kd/cell\ndilution + dH/2*(1 + (n - x - r)/sqrt((n + x + r)^2 - 4*n*x))",
    parameters: {
      n: positive("sites on each macromolecule", "x", 1),
      Kd: positive("dissociation constant, in the unit of cell", "1", 5e-7),
      dH: real("enthalpy of binding", "y", -40),
      dilution: real("heat of dilution", "y", -1),
      cell: given("concentration of the macromolecule in the cell", "1", 2e-5),
    },
    range: [0.05, 2.5],
    rule: FROM_SCALES,
  },
  {
    name: "randles",
    title: "Randles cell",
    summary:
      "The impedance of an electrode: a solution resistance, then charge transfer and diffusion beside the double layer.",
    keywords: "EIS electrochemical equivalent circuit Nyquist Warburg complex",
    formula: "Rs-p(Rct-W1,Cdl)",
    parameters: {
      Rs: positive("resistance of the solution", "y", 20),
      Rct: positive("charge transfer resistance", "y", 160),
      W1: positive("Warburg coefficient", "y/√s", 40),
      Cdl: positive("capacitance of the double layer", "s/y", 2e-5),
    },
    range: [0.02, 1e5],
    logarithmic: true,
    rule: { description: "Drawn from the frequencies and sizes of the spectrum.", read: () => ({}) },
  },
  {
    name: "resonator",
    title: "Resonator",
    summary:
      "A complex reflection or transmission near one resonance, on a constant background: a circle in the plane.",
    keywords: "quality factor Q circle S11 S21 cavity network analyser complex",
    formula: "a + 1i*b + (c + 1i*d)/(1 + 2i*Q*(x - f0)/f0)",
    parameters: {
      f0: positive("resonant frequency", "x", 5),
      Q: positive("loaded quality factor", "1", 400),
      a: real("real part of the background", "y", 0.9),
      b: real("imaginary part of the background", "y", 0.1),
      c: real("real part of the circle's diameter", "y", -0.7),
      d: real("imaginary part of the circle's diameter", "y", 0.2),
    },
    derived: { bandwidth: { meaning: "full width at half the power", unit: "x", formula: "f0/Q" } },
    range: [4.95, 5.05],
    rule: { description: "Drawn from the place and width of the strongest feature.", read: () => ({}) },
  },
];
