import { median } from "../../src/numerics/vector.ts";
import { referenceTrace } from "../../tests/support/deer.ts";
import { meanPairwiseOverlap } from "../../tests/support/deer-simulations.ts";
import { hasReference, referenceJson } from "../../tests/support/reference.ts";
import { builtLibrary, type Report, type Suite } from "../suite.ts";

interface RingTrace {
  readonly file: string;
  readonly r: readonly [number, number, number];
  readonly deerlab: {
    readonly rmsd: readonly number[];
    readonly P: readonly number[];
  };
}

async function run(): Promise<Report> {
  if (!hasReference) return { rows: [{ Skipped: "There is no reference folder." }], notes: [], errors: [] };
  const { fitDeer } = await builtLibrary();
  const traces: RingTrace[] = referenceJson("deer/ring-test.json");
  const analyse = ({ file }: RingTrace): ReturnType<typeof fitDeer> => {
    const { t, real, imaginary, pulseProgram } = referenceTrace(`ring-test/${file}`);
    return fitDeer({ t, real, imaginary, pulseProgram });
  };
  for (const trace of traces.slice(0, 3)) await analyse(trace);
  const ours = [];
  for (const trace of traces) ours.push({ ...trace, ...(await analyse(trace)) });
  const theirs = traces.map(({ file, r: [first, , step], deerlab: { P } }) => ({
    file,
    distribution: { r: P.map((_, j) => first + j * step), P },
  }));
  const seconds = median(ours.map(({ execution }) => execution.milliseconds / 1000));
  const overlap = meanPairwiseOverlap(ours);
  const rows = [
    {
      Analysis: "Residua, automatic",
      "Mean overlap": overlap.toFixed(3),
      "Worst RMSD against DeerLab's": Math.max(
        ...ours.map(({ statistics, deerlab }) => statistics.rmsd / deerlab.rmsd[0]),
      ).toFixed(2),
      "Most masked": `${(100 * Math.max(...ours.map(({ traces: [{ masked, points }] }) => masked / (masked + points)))).toFixed(1)}%`,
      "Median time (s)": seconds.toFixed(2),
    },
    {
      Analysis: "DeerLab's defaults, as recorded",
      "Mean overlap": meanPairwiseOverlap(theirs).toFixed(3),
      "Worst RMSD against DeerLab's": "1.00",
      "Most masked": "0.0%",
      "Median time (s)": "not timed",
    },
  ];
  const notes = [
    `The target of under 1 s for the median trace is ${seconds < 1 ? "met" : "missed"}. Each time is one warm analysis, bands included.`,
  ];
  return { rows, notes, errors: overlap < 0.9 ? ["The laboratories overlap by less than 0.90."] : [] };
}

export default { title: "Automatic DEER: four samples from four laboratories", run } satisfies Suite;
