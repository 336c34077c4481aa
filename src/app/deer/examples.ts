import type { DeerSettings, ExperimentSettings } from "../../deer/job.ts";
import {
  type DeerDocument,
  EMPTY_COMPOSITION,
  EMPTY_DEER_DOCUMENT,
  type ModelSettings,
} from "../../session/deer/document.ts";
import { addTraces } from "../../session/deer/edit.ts";
import { reportFailure } from "../files/opening.ts";
import { type Card, entriesOf } from "../gallery/card.ts";
import { engine } from "../jobs/engine.ts";
import { messageOf } from "../notices/Message.tsx";
import { inNewSession } from "../session/leave.ts";
import { CARDS } from "./example-cards.ts";
import { edit, editWithUndo, useDeerDocument } from "./store.ts";

interface Example extends Card {
  readonly names: readonly string[];
  readonly experiment: ExperimentSettings;
  /** The first time and the length of the trace, in µs. */
  readonly axis: readonly [number, number];
  readonly truth: DeerSettings;
  /** The model to open the composer with. Without one the analysis is automatic. */
  readonly model?: ModelSettings;
}

const STEP = 0.016;
const NOISE = 0.006;

const EXAMPLES: readonly Example[] = [
  {
    ...CARDS.protein,
    names: ["Simulated protein"],
    experiment: { name: "4pdeer", delays: [0.4, 4.2] },
    axis: [0.16, 4],
    truth: {
      distribution: "gauss2",
      start: { mean1: 3.1, std1: 0.18, amp1: 0.6, mean2: 4, std2: 0.25, amp2: 0.4, mod: 0.35, conc: 80 },
    },
  },
  {
    ...CARDS.titration,
    names: ["Simulated, no ligand", "Simulated, half bound", "Simulated, saturated"],
    experiment: { name: "4pdeer", delays: [0.4, 4.2] },
    axis: [0.16, 4],
    truth: {
      distribution: ["gauss", "gauss"],
      start: {
        mean_A: 3,
        std_A: 0.2,
        mean_B: 4.2,
        std_B: 0.3,
        "fraction_A@1": 0.8,
        "fraction_A@2": 0.5,
        "fraction_A@3": 0.15,
      },
    },
    model: { distribution: ["gauss", "gauss"], r: [1.5, 6.5, 0.05] },
  },
  {
    ...CARDS.fivePulse,
    names: ["Simulated 5-pulse trace"],
    experiment: { name: "rev5pdeer", delays: [3, 3.2, 0.3], pathways: [1, 5] },
    axis: [0.05, 5.5],
    truth: { distribution: "gauss", start: { mean: 3.9, std: 0.25, lam1: 0.32, lam5: 0.09, conc: 90 } },
    model: { r: [2, 6.5, 0.05], regparam: "bic" },
  },
];

async function openExample({
  names,
  experiment,
  axis: [tmin, length],
  truth,
  model,
}: Example): Promise<void> {
  const t = new Float64Array(Math.round(length / STEP)).map((_, i) => tmin + i * STEP);
  const blanks = names.map(() => ({ t, real: t.map(() => 1), experiment, tmin }));
  try {
    const job = { version: 1, kind: "deer", ...truth, traces: blanks } as const;
    const { traces } = await engine.run("previewDeer", { job, noise: NOISE });
    const document = addTraces(
      EMPTY_DEER_DOCUMENT,
      traces.map(({ signal }, at) => ({ name: names[at], t, real: signal })),
    );
    const members = document.traces.map(({ id }) => ({
      trace: id,
      settings: { experiment, tmin },
      parameters: {},
    }));
    const opened: DeerDocument = model
      ? { ...document, mode: "composed", composition: { ...EMPTY_COMPOSITION, members, settings: model } }
      : document;
    const { traces: earlier, composition } = useDeerDocument.getState();
    if (earlier.length === 0 && composition.members.length === 0) edit(() => opened);
    else
      await inNewSession((note) =>
        editWithUndo(`The example is open in a new session.${note}`, () => opened),
      );
  } catch (error) {
    reportFailure(`The example could not be simulated: ${messageOf(error)}`);
  }
}

export const examples = entriesOf(EXAMPLES, openExample);
