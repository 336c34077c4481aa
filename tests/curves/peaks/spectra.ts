import { proposePeaks } from "../../../src/curves/peaks/find.ts";
import { Random } from "../../../src/numerics/random.ts";
import { linspace } from "../../../src/numerics/vector.ts";

const BACKGROUNDS = [
  () => 0,
  (t) => 2 * t,
  (t) => 3 * Math.exp(-4 * t),
  (t) => 4 * (t - 0.4) ** 2,
  (t) => 0.5 + 0.5 * Math.sin(4 * t + 1),
];

export const KINDS = [
  "apart",
  "shoulder",
  "dips",
  "counts",
  "crowded",
  "noise",
  "counted noise",
  "smoothed noise",
];

/** A seeded spectrum in random units, and the peaks that it was made of. */
export function simulateSpectrum(kind, seed) {
  const random = new Random(1000 * seed + KINDS.indexOf(kind));
  const between = (low, high) => low + (high - low) * random.uniform();
  const rows = Math.round(between(300, 1200));
  const count = kind.endsWith("noise") ? 0 : Math.floor(kind === "crowded" ? between(8, 14) : between(1, 6));
  const width = Math.max(5 / rows, between(0.08, 0.25) / Math.max(count, 3));
  const eta = [0, 1, random.uniform()][seed % 3];
  const peaks = Array.from({ length: count }, (_, at) => ({
    center: 0.08 + (0.84 * (at + between(0.3, 0.7))) / count,
    fwhm: width * between(0.8, 1.25),
    height: between(0.2, 1) * (kind === "dips" ? -1 : 1),
  }));
  if (kind === "shoulder") {
    const [{ center, fwhm }] = peaks;
    peaks[0].height = 1;
    peaks.push({ center: center - between(0.8, 1.1) * fwhm, fwhm, height: between(0.3, 0.6) });
  }
  const background = BACKGROUNDS[Math.floor(between(0, BACKGROUNDS.length))];
  const t = linspace(0, 1, rows);
  const clean = t.map((at) =>
    peaks.reduce((sum, { center, fwhm, height }) => {
      const square = ((2 * (at - center)) / fwhm) ** 2;
      return sum + height * (eta / (1 + square) + (1 - eta) * 2 ** -square);
    }, background(at)),
  );
  const [sigma, rate] = [10 ** between(-2.7, -1.5), 10 ** between(kind === "counts" ? 2.7 : 0.5, 4)];
  const white = Float64Array.from({ length: rows + 4 }, () => sigma * random.normal());
  const noiseAt = (row) =>
    kind === "smoothed noise" ? white.subarray(row, row + 5).reduce((a, b) => a + b) / 2 : white[row];
  const [xUnit, yUnit, origin] = [10 ** between(-9, 9), 10 ** between(-9, 9), between(-2, 50)];
  const y = clean.map((value, row) =>
    kind.startsWith("count") ? random.poisson(rate * (value + 0.05)) : yUnit * (value + noiseAt(row)),
  );
  return {
    x: t.map((at) => xUnit * (origin + at)),
    y,
    peaks: peaks.map(({ center, fwhm, height }) => ({
      center: xUnit * (origin + center),
      fwhm: xUnit * fwhm,
      height,
    })),
  };
}

export const propose = ({ x, y }, more = {}) => proposePeaks({ dataset: { model: "", x: [x], y, ...more } });

/** How many true peaks have no proposal within a third of their width, and how many proposals are left over. */
export async function judge(kind, seed) {
  const spectrum = simulateSpectrum(kind, seed);
  const { peaks } = await propose(spectrum);
  const found = spectrum.peaks.filter(({ center, fwhm, height }) =>
    peaks.some((peak) => Math.abs(peak.center - center) < fwhm / 3 && peak.height * height > 0),
  );
  return { missed: spectrum.peaks.length - found.length, extra: peaks.length - found.length };
}
