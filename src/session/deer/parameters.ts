import type { DeerPreview, ModelParameter } from "../../deer/simulate.ts";
import type { Table } from "../../formats/table.ts";
import type { ParameterSettings } from "../../parameters/job.ts";
import { type CurveDocument, EMPTY_DOCUMENT } from "../document.ts";
import { type Edit, editParameters } from "../edit-parameters.ts";
import { jobOf } from "../job.ts";
import { type Layout, layoutOf } from "../layout.ts";
import type { Composition } from "./document.ts";

export interface DeerLayout extends Layout {
  /** For each trace, what its model declares under each name. */
  readonly declared: readonly ReadonlyMap<string, ModelParameter>[];
  /** The parameters of the distribution, which all traces share. */
  readonly common: readonly string[];
}

const NO_DATA: Table = {
  name: "",
  columns: [{ name: "", kind: "number", values: new Float64Array(0) }],
  rowCount: 0,
  lines: new Int32Array(0),
  warnings: [],
};

/** The parameter table has one set of rules, written for curves. This is the composition as they read it. */
function asCurves({ members, parameters, shared, derived }: Composition): CurveDocument {
  const blank = { id: "", name: "", table: 0, x: [], y: 0, sigma: null, model: null, weight: null };
  return {
    ...EMPTY_DOCUMENT,
    mode: "global",
    tables: [NO_DATA],
    datasets: members.map((member) => ({
      ...blank,
      weighting: "none",
      exclude: [],
      excludeRanges: [],
      parameters: member.parameters,
    })),
    parameters,
    shared,
    derived,
  };
}

/** `bare` is the preview of `bareJobOf`. */
export function deerLayoutOf(composition: Composition, bare: DeerPreview): DeerLayout {
  const byKey = new Map(bare.parameters.map((parameter) => [parameter.name, parameter]));
  const amplitudes = bare.parameters.filter(({ linear }) => linear);
  const declared = bare.traces.map(
    ({ parameters }) =>
      new Map([
        ...Object.entries(parameters).map(([name, key]) => [name, byKey.get(key) as ModelParameter] as const),
        ...amplitudes.map((amplitude) => [amplitude.name, amplitude] as const),
      ]),
  );
  const common = [...declared[0]].filter(([name, { name: key }]) => name === key).map(([name]) => name);
  const meanings = declared.map((own) => new Map([...own].map(([name, { meaning }]) => [name, meaning])));
  const sheet = asCurves({ ...composition, shared: [...composition.shared, ...common] });
  return { ...layoutOf(sheet, meanings), declared, common };
}

export function parameterSettingsOf(composition: Composition, layout: DeerLayout): ParameterSettings {
  const { start, fix, bounds, tie, link, derive, share } = jobOf(asCurves(composition), layout);
  const own = share?.filter((name) => !layout.common.includes(name));
  return { start, fix, bounds, tie, link, derive, share: own };
}

export function editDeerParameters(composition: Composition, edits: readonly Edit[]): Composition {
  const { parameters, datasets } = editParameters(asCurves(composition), edits);
  const members = composition.members.map((member, at) => ({
    ...member,
    parameters: datasets[at].parameters,
  }));
  return { ...composition, parameters, members };
}
