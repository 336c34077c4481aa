import type { ReactElement } from "react";
import { useResult } from "../../fitting.ts";
import { useShownFit } from "../shown.ts";
import { Intervals } from "./Intervals.tsx";
import { Matrix } from "./Matrix.tsx";
import { Contours, Posterior } from "./Posterior.tsx";
import { Readings } from "./Readings.tsx";
import { Bootstrap, Profiles } from "./Resampling.tsx";

const MOST_LISTED = 24;

export function Uncertainty(): ReactElement {
  const { result, standing } = useResult();
  const { fit, drawn } = useShownFit();
  const all = Object.entries(result?.parameters ?? {}).filter(([, { role }]) => role !== "fixed");
  const own = new Set(Object.values(result?.datasets[fit?.index ?? 0].parameters ?? {}));
  const estimates =
    all.length > MOST_LISTED ? all.filter(([name]) => own.has(name) || !name.includes("@")) : all;
  return (
    <>
      {result === undefined && <p className="hint">There is no fit yet.</p>}
      {result?.errors.method === "none" && (
        <p className="hint">This fit has no errors or intervals. Its warnings say why.</p>
      )}
      {estimates.length < all.length && (
        <p className="hint">
          Showing the parameters of {fit?.dataset.name}. Select another dataset to see its own.
        </p>
      )}
      {result && <Intervals result={result} estimates={estimates} standing={standing} />}
      <Posterior estimates={estimates} />
      <Profiles estimates={estimates} drawn={drawn} />
      <Bootstrap summary={result?.bootstrap} estimates={estimates} drawn={drawn} />
      <Contours />
      <Readings fit={fit} standing={standing} />
      {result && <Matrix covariance={result.covariance} estimates={estimates} standing={standing} />}
    </>
  );
}
