import { fileError } from "../../base/errors.ts";
import type { Plate } from "../../formats/plate/plate.ts";
import type { Table } from "../../formats/table.ts";
import { type Applied, withoutRepeats } from "../apply/columns.ts";
import type { CurveDocument } from "../document.ts";
import { append, removeDataset } from "../edit-datasets.ts";
import { withPlate } from "./datasets.ts";
import { plateOf } from "./recognise.ts";
import { haveSameShape } from "./responses.ts";

function onPlate(saved: CurveDocument, old: Plate, table: Table): Applied<CurveDocument> {
  const index = saved.datasets[0].table;
  const plate = plateOf(table);
  const { name: file } = table;
  if (plate === undefined)
    throw fileError("invalid", file, "holds no plate, so the plate map cannot be applied to it.");

  const warnings = table.warnings.filter(({ code }) => code !== "plate" && code !== "several-tables");
  const match = (position: number): number => {
    const { name } = old.reads[position];
    const named = plate.reads.findIndex((read) => read.name === name);
    if (named >= 0) return named;
    if (position >= plate.reads.length)
      throw fileError("unknown-table", file, `has no read "${name}", which the plate map uses.`);
    const message = `${file} has no read "${name}", so read ${position + 1}, "${plate.reads[position].name}", was used.`;
    if (plate.reads.length > 1) warnings.push({ code: "column-by-position", message });
    return position;
  };
  const read = match(old.map.read);
  const reference = old.map.reference === undefined ? undefined : match(old.map.reference);
  const [before, now] = [old.reads[old.map.read], plate.reads[read]];
  if (before.columns !== now.columns) {
    const [has, had] = [now, before].map(({ rows, columns }) => rows * columns);
    throw fileError("invalid", file, `has ${has} wells, and the plate map was made for ${had}.`);
  }
  if (reference !== undefined && !haveSameShape(now, plate.reads[reference]))
    throw fileError(
      "invalid",
      file,
      `has reads of different sizes, so one cannot be subtracted from the other.`,
    );

  const cleared = {
    ...saved,
    comparisons: [],
    datasets: saved.datasets.map((dataset) => ({ ...dataset, exclude: [] })),
  };
  const mapped = withPlate(cleared, index, { ...plate, map: { ...old.map, read, reference } });
  const isOther = ({ table: at }: CurveDocument["datasets"][number]): boolean =>
    mapped.tables[at].plate?.reads !== plate.reads;
  if (mapped.datasets.some(isOther))
    warnings.push({
      code: "first-only",
      message: "The session has data besides its first plate. They were left out.",
    });
  const document = mapped.datasets.reduceRight(
    (rest, dataset, at) => (isOther(dataset) ? removeDataset(rest, at) : rest),
    mapped,
  );
  return { document, warnings };
}

/** A saved analysis on other plates, by the map of its first dataset. Undefined if that has no map. */
export function plateMapOn(
  saved: CurveDocument,
  tables: readonly Table[],
): Applied<CurveDocument> | undefined {
  const old = saved.tables[saved.datasets[0]?.table]?.plate;
  if (old?.part === undefined) return undefined;
  const plates = tables.map((table) => onPlate(saved, old, table));
  if (plates.length === 1) return plates[0];
  const made = plates.flatMap(({ document }) => document.tables);
  const datasets = plates.flatMap(({ document }) =>
    document.datasets.map((dataset) => {
      const table = document.tables[dataset.table];
      return { ...dataset, name: `${dataset.name} (${table.name})`, table: made.indexOf(table) };
    }),
  );
  const document = append({ ...plates[0].document, tables: made, datasets: [] }, datasets);
  // Plates differ in their signal, so each is fitted alone unless the analysis shares parameters.
  const mode = saved.shared.length > 0 ? saved.mode : "each";
  return {
    document: { ...document, mode },
    warnings: withoutRepeats(plates.flatMap(({ warnings }) => warnings)),
  };
}
