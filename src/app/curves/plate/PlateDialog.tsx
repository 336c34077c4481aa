import "./plate.css";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { counted, listed } from "../../../base/words.ts";
import { type Plate, type PlateMap, wellName } from "../../../formats/plate/plate.ts";
import { withPlate } from "../../../session/plate/datasets.ts";
import { plateOf } from "../../../session/plate/recognise.ts";
import { markedWells, readingsOf } from "../../../session/plate/responses.ts";
import { samplesOf } from "../../../session/plate/unknowns.ts";
import { Button } from "../../controls/buttons.tsx";
import { Dialog } from "../../controls/Dialog.tsx";
import { edit, selectDataset, useDocument, useSelectedDataset } from "../store.ts";
import { MarkForm } from "./MarkForm.tsx";
import { ReadFields } from "./ReadFields.tsx";
import { WellGrid } from "./WellGrid.tsx";

interface Props {
  readonly onClose: () => void;
}

/** What the map holds, and what it still lacks. */
function summaryOf(plate: Plate, isCourse: boolean): string {
  const [standards, series] = [markedWells(plate, "standard"), markedWells(plate, "series")];
  const bare = standards.filter(({ amount }) => amount === undefined).map(({ well }) => well);
  const levels = new Set(standards.flatMap(({ amount }) => amount ?? [])).size;
  const [samples, names] = [samplesOf(plate).length, new Set(series.map(({ name }) => name)).size];
  const parts = [
    levels > 0 && counted(levels, "standard"),
    names > 0 && counted(names, "series", "series"),
    samples > 0 && counted(samples, "unknown"),
  ].filter((part) => part !== false);
  const held = parts.length > 0 ? `${listed(parts)}.` : "Mark standards or a dilution series to get a curve.";
  if (bare.length > 0) return `${held} The standards in ${listed(bare, 4)} need their concentrations.`;
  return samples > 0 && levels === 0 && !isCourse ? `${held} Mark standards to read them off.` : held;
}

/** Each change goes into the document at once, so the fit follows behind the dialog. */
export function PlateDialog({ onClose }: Props): ReactElement | null {
  const { table: index } = useSelectedDataset();
  const table = useDocument(({ tables }) => tables[index]);
  const plate = useMemo(() => plateOf(table), [table]);
  const [selected, select] = useState<ReadonlySet<number>>(new Set());
  const sheet = useRef<HTMLDivElement>(null);
  // The dialog would give the focus to the choice of read, which the arrow keys then change.
  useEffect(() => sheet.current?.querySelector("table")?.focus(), []);
  if (plate === undefined) return null;
  const { map, reads } = plate;
  const size = reads[map.read];
  const { frames, axis } = readingsOf(plate);

  const change = (changed: Partial<PlateMap>): void => {
    edit((document) => withPlate(document, index, { ...plate, map: { ...map, ...changed } }));
    const { datasets, tables } = useDocument.getState();
    const own = datasets.filter((dataset) => tables[dataset.table].plate?.reads === reads);
    selectDataset(
      (own.find((dataset) => tables[dataset.table].plate?.part?.role === "standard") ?? own[0]).id,
    );
    if (reads[changed.read ?? map.read].columns !== size.columns) select(new Set());
  };
  const clear = (): void => {
    const names = new Set([...selected].map((well) => wellName(well, size)));
    change({ wells: Object.fromEntries(Object.entries(map.wells).filter(([well]) => !names.has(well))) });
  };
  return (
    <Dialog title="Plate map" className="plate-dialog" onClose={onClose}>
      <div className="dialog-body">
        <div ref={sheet} className="plate-sheet">
          <ReadFields plate={plate} onChange={change} />
          <WellGrid
            key={size.columns}
            size={size}
            values={frames[frames.length - 1]}
            map={map}
            selected={selected}
            onSelect={select}
            onClear={clear}
          />
        </div>
        <MarkForm selection={{ size, wells: [...selected] }} map={map} onChange={change} onClear={clear} />
        <footer>
          <p role="status">
            {axis && `The wells show their last readings. `}
            {summaryOf(plate, axis !== undefined)}
          </p>
          <Button onClick={onClose}>Done</Button>
        </footer>
      </div>
    </Dialog>
  );
}
