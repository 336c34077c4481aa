import { memo, type ReactElement, useState } from "react";
import { counted } from "../../../../base/words.ts";
import { titleOf } from "../../../../curves/report/naming.ts";
import type { CurveResult, Estimate } from "../../../../curves/result.ts";
import { Button } from "../../../controls/buttons.tsx";
import { NumberField } from "../../../controls/NumberField.tsx";
import { Plot } from "../../../plot/Plot.tsx";
import { inkFor } from "../../../plot/traces.ts";
import { usePalette } from "../../../plot/use-palette.ts";
import type { Standing } from "../../../results/ResultTable.tsx";
import { updateAnalysis, updateOptions, useDocument } from "../../store.ts";
import { Section } from "../Section.tsx";
import { histogramFigure, profileFigure } from "./figures.ts";
import type { Estimates } from "./Intervals.tsx";

interface Props {
  readonly estimates: Estimates;
  readonly drawn: Standing;
}

interface PlotProps {
  readonly kind: "Profile" | "Bootstrap";
  readonly name: string;
  readonly estimate: Estimate;
  readonly drawn: Standing;
}

const DEFAULT_SAMPLES = 1000;

const ParameterPlot = memo(
  ({ kind, name, estimate: { value, profile, bootstrap }, drawn }: PlotProps): ReactElement | undefined => {
    const palette = usePalette();
    const ink = inkFor(drawn, palette);
    const figure =
      kind === "Profile"
        ? profile && profileFigure(name, profile, ink, palette)
        : bootstrap && histogramFigure(name, value, bootstrap, ink, palette);
    return figure && <Plot label={`${kind} of ${name}`} figure={figure} />;
  },
);

function Plots({ kind, estimates, drawn }: Props & Pick<PlotProps, "kind">): ReactElement {
  return (
    <div className="small-plots">
      {estimates.map(([name, estimate]) => (
        <ParameterPlot
          key={name}
          kind={kind}
          name={titleOf(name, estimate)}
          estimate={estimate}
          drawn={drawn}
        />
      ))}
    </div>
  );
}

export function Profiles(props: Props): ReactElement {
  const profile = useDocument(({ analysis }) => analysis.profile);
  return (
    <Section
      title="Profile likelihood"
      meaning="Each parameter is held at a series of values while the others are refitted. The interval ends where the fit has become worse by the dotted line. Once on, it follows every refit."
      actions={
        <Button onClick={() => updateAnalysis({ profile: !profile })}>
          {profile ? "Stop profiling" : "Run profiles"}
        </Button>
      }
    >
      <Plots kind="Profile" {...props} />
    </Section>
  );
}

export function Bootstrap({
  summary,
  ...props
}: Props & { readonly summary: CurveResult["bootstrap"] }): ReactElement {
  const asked = useDocument(({ analysis }) => analysis.bootstrap);
  const seed = useDocument(({ options }) => options.seed ?? null);
  const [typed, setTyped] = useState(asked);
  const samples = typed ?? DEFAULT_SAMPLES;
  const running = asked === samples;
  return (
    <Section
      title="Bootstrap"
      meaning="The fit is repeated on resampled data, and the spread of the answers gives the interval. The same seed gives the same samples. Once on, it follows every refit."
      actions={
        <>
          Samples
          <NumberField
            label="Bootstrap samples"
            placeholder={String(DEFAULT_SAMPLES)}
            value={typed}
            onChange={setTyped}
          />
          Seed
          <NumberField
            label="Bootstrap seed"
            placeholder="1"
            value={seed}
            onChange={(value) => updateOptions({ seed: value ?? undefined })}
          />
          <Button onClick={() => updateAnalysis({ bootstrap: running ? null : samples })}>
            {running ? "Stop bootstrap" : "Run bootstrap"}
          </Button>
        </>
      }
    >
      <Plots kind="Bootstrap" {...props} />
      {summary && (
        <p className="hint">
          {(summary.samples - summary.failed).toLocaleString("en")} of {counted(summary.samples, "sample")}{" "}
          converged.
          {summary.automatic && " They were drawn because the covariance is not reliable here."}
        </p>
      )}
    </Section>
  );
}
