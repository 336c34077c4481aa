import { type CatalogueParameter, fraction, positive } from "../catalogue/entry.ts";

/** A kind of circuit element. Its formulas are in the angular frequency `ω`, and take its parameters' names. */
export interface ElementKind {
  readonly title: string;
  /** By what each adds to the element's name. */
  readonly parameters: Readonly<Record<string, CatalogueParameter>>;
  readonly impedance: (...names: string[]) => string;
  /** Where it is simpler than the reciprocal of the impedance. */
  readonly admittance?: (...names: string[]) => string;
  /** Values that give it an impedance of about `size` at `omega`. `exponent` is for one that has a choice. */
  readonly sized: (size: number, omega: number, exponent: number) => number[];
  /** The modulus of its impedance, roughly. */
  readonly size: (omega: number, ...values: number[]) => number;
}

const phaseElement = (q: string, alpha: string): string => `${q}*(1i*ω)^${alpha}`;
const diffusionLayer = {
  parameters: {
    _A: positive("diffusion resistance", "y", 100),
    _T: positive("diffusion time, in s", "s", 1),
  },
  sized: (size: number, omega: number): number[] => [size, 3 / omega],
  size: (omega: number, a: number, t: number): number => a / Math.sqrt(omega * t),
};

export const ELEMENTS = {
  CPE: {
    title: "constant phase element",
    parameters: {
      _Q: positive("admittance at 1 rad/s", "s^α/y", 1e-5),
      _alpha: fraction("exponent: 1 for a capacitor", 0.9),
    },
    impedance: (q, alpha) => `1/(${phaseElement(q, alpha)})`,
    admittance: phaseElement,
    sized: (size, omega, alpha) => [1 / (size * omega ** alpha), alpha],
    size: (omega, q, alpha) => 1 / (q * omega ** alpha),
  },
  Wo: {
    title: "Warburg element with a reflecting end",
    impedance: (a, t) => `${a}/(sqrt(1i*ω*${t})*tanh(sqrt(1i*ω*${t})))`,
    ...diffusionLayer,
  },
  Ws: {
    title: "Warburg element with an absorbing end",
    impedance: (a, t) => `${a}*tanh(sqrt(1i*ω*${t}))/sqrt(1i*ω*${t})`,
    ...diffusionLayer,
  },
  W: {
    title: "Warburg element",
    parameters: { "": positive("Warburg coefficient", "y/√s", 100) },
    impedance: (sigma) => `${sigma}*(1 - 1i)/sqrt(ω)`,
    sized: (size, omega) => [size * Math.sqrt(omega / 2)],
    size: (omega, sigma) => sigma * Math.sqrt(2 / omega),
  },
  R: {
    title: "resistor",
    parameters: { "": positive("resistance", "y", 100) },
    impedance: (r) => r,
    sized: (size) => [size],
    size: (_, r) => r,
  },
  C: {
    title: "capacitor",
    parameters: { "": positive("capacitance", "s/y", 1e-5) },
    impedance: (c) => `1/(1i*ω*${c})`,
    admittance: (c) => `1i*ω*${c}`,
    sized: (size, omega) => [1 / (size * omega)],
    size: (omega, c) => 1 / (omega * c),
  },
  L: {
    title: "inductor",
    parameters: { "": positive("inductance", "y*s", 1e-6) },
    impedance: (l) => `1i*ω*${l}`,
    sized: (size, omega) => [size / omega],
    size: (omega, l) => omega * l,
  },
} as const satisfies Record<string, ElementKind>;

export type ElementSymbol = keyof typeof ELEMENTS;

export const kindOf = ({ symbol }: { readonly symbol: ElementSymbol }): ElementKind => ELEMENTS[symbol];
