import type { Control } from "../base/control.ts";
import { readModel } from "../curves/model.ts";
import { type DatasetOptions, toCurveJob } from "../curves/options.ts";
import { type PeakProposal, type PeakRequest, proposePeaks } from "../curves/peaks/find.ts";
import { checkCurveJob } from "../curves/schema.ts";

export type PeakOptions = Omit<DatasetOptions, "model"> & Pick<PeakRequest, "shape"> & Control;

export interface FoundPeaks extends PeakProposal {
  /** The peaks and the baseline, and the starts of their parameters, for `fit`. */
  readonly model: readonly string[];
  readonly start: Readonly<Record<string, number>>;
}

/** Proposes the number and places of the peaks or dips in a spectrum, and a smooth baseline under them. */
export async function findPeaks({ shape, ...options }: PeakOptions): Promise<FoundPeaks> {
  const job = toCurveJob({ ...options, model: "constant" });
  checkCurveJob(job);
  const proposal = await proposePeaks({ dataset: job.datasets[0], shape }, options);
  const components = [...proposal.peaks, proposal.baseline];
  const model = components.map((component) => component.model);
  const start = readModel(model, 1).components.flatMap(({ names }, at) =>
    Object.entries(components[at].starts).map(([own, value]) => [names.get(own), value]),
  );
  return { ...proposal, model, start: Object.fromEntries(start) };
}
