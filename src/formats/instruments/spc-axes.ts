/** What the numbers of SPC's axis types stand for. */

export type Quantity = readonly [name: string, unit?: string];

const TEMPERATURES: Readonly<Record<number, Quantity>> = {
  19: ["Temperature", "°F"],
  20: ["Temperature", "°C"],
  21: ["Temperature", "K"],
};

/** For z too. */
export const X_TYPES: Readonly<Record<number, Quantity>> = {
  1: ["Wavenumber", "cm⁻¹"],
  2: ["Wavelength", "µm"],
  3: ["Wavelength", "nm"],
  4: ["Time", "s"],
  5: ["Time", "min"],
  6: ["Frequency", "Hz"],
  7: ["Frequency", "kHz"],
  8: ["Frequency", "MHz"],
  9: ["m/z"],
  10: ["Shift", "ppm"],
  11: ["Time", "d"],
  12: ["Time", "years"],
  13: ["Raman shift", "cm⁻¹"],
  14: ["Energy", "eV"],
  16: ["Diode"],
  17: ["Channel"],
  18: ["Angle", "°"],
  ...TEMPERATURES,
  22: ["Point"],
  23: ["Time", "ms"],
  24: ["Time", "µs"],
  25: ["Time", "ns"],
  26: ["Frequency", "GHz"],
  27: ["Length", "cm"],
  28: ["Length", "m"],
  29: ["Length", "mm"],
  30: ["Time", "h"],
};

export const Y_TYPES: Readonly<Record<number, Quantity>> = {
  0: ["Intensity"],
  1: ["Interferogram"],
  2: ["Absorbance"],
  3: ["Kubelka-Munk"],
  4: ["Counts"],
  5: ["Voltage", "V"],
  6: ["Angle", "°"],
  7: ["Current", "mA"],
  8: ["Length", "mm"],
  9: ["Voltage", "mV"],
  10: ["log(1/R)"],
  11: ["Percentage", "%"],
  12: ["Intensity"],
  13: ["Relative intensity"],
  14: ["Energy"],
  16: ["Level", "dB"],
  ...TEMPERATURES,
  22: ["Refractive index"],
  23: ["Extinction coefficient"],
  24: ["Real"],
  25: ["Imaginary"],
  128: ["Transmission"],
  129: ["Reflectance"],
  130: ["Single beam"],
  131: ["Emission"],
};
