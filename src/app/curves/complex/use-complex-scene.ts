import { useMemo } from "react";
import { spelledOut } from "../../../curves/catalogue/index.ts";
import { isCircuit } from "../../../curves/complex/circuit.ts";
import type { Curve } from "../../../curves/result.ts";
import { spectraOf, stemOfPart } from "../../../session/complex.ts";
import { type DatasetChoice, modelOf } from "../../../session/document.ts";
import { pointsOf, responseOf } from "../../../session/points.ts";
import { columnLabel } from "../columns.ts";
import { fitOf } from "../fitting.ts";
import { usePreview } from "../preview.ts";
import { useDocument, useSelectedDataset } from "../store.ts";
import { isInRange } from "../views/fit/scene.ts";
import { useFinished, useShownFit } from "../views/shown.ts";
import type { ComplexScene, Spectrum } from "./figures.ts";

const MOST_SPECTRA = 12;

/** The selected spectrum and its neighbours, with their curves as fitted or as dragged. */
export function useComplexScene(): ComplexScene {
  const document = useDocument();
  const selected = useSelectedDataset();
  const finished = useFinished();
  const preview = usePreview();
  const { drawn } = useShownFit();
  return useMemo(() => {
    function curveOf(choice: DatasetChoice): Curve | null | undefined {
      const fit = fitOf(finished, choice.id);
      const isOfThese = fit?.dataset.y === pointsOf(document, choice).y;
      return (preview?.get(choice.id) ?? (isOfThese ? fit.result?.plots?.[fit.index] : undefined))?.curve;
    }
    const all = spectraOf(document);
    const first = Math.max(0, all.findIndex((parts) => parts.includes(selected)) - MOST_SPECTRA + 1);
    const spectra = all.slice(first, first + MOST_SPECTRA).map(([real, imaginary]): Spectrum => {
      const {
        x: [x],
        y: re,
      } = pointsOf(document, real);
      const [reCurve, imCurve] = [curveOf(real), curveOf(imaginary)];
      const excluded = new Set(real.exclude);
      return {
        name: stemOfPart(real),
        measured: { x, re, im: pointsOf(document, imaginary).y },
        isExcluded: (row) =>
          excluded.has(row) || real.excludeRanges.some((range) => isInRange(x[row], range)),
        fitted:
          reCurve && reCurve.x.length === imCurve?.x.length
            ? { x: reCurve.x, re: reCurve.y, im: imCurve.y }
            : undefined,
      };
    });
    const { unit } = responseOf(document, selected);
    return {
      spectra,
      standing: preview ? "stale" : drawn,
      isImpedance: isCircuit(`${spelledOut(modelOf(document, selected))}`) || /Ω|ohm/i.test(unit ?? ""),
      unit,
      xTitle: columnLabel(document.tables[selected.table].columns[selected.x[0]]),
      logX: document.view.logX,
    };
  }, [document, selected, finished, preview, drawn]);
}
