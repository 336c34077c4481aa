import "./benchmark.css";
import { type ReactElement, useEffect, useState } from "react";
import { BENCHMARK_CASES } from "../../curves/benchmark/cases.ts";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { engine } from "../jobs/engine.ts";
import { Message, messageOf } from "../notices/Message.tsx";
import { PRODUCT } from "../report/product.ts";
import { Head } from "../results/Head.tsx";
import { ResultTable } from "../results/ResultTable.tsx";
import { asMarkdown, BACKENDS, HEADINGS, reasonsOf, rowsOf, type Trials } from "./table.ts";

const METHOD =
  "A Gaussian on a line, 5 parameters, from simulated data in memory to values with their errors. Times are medians of warm runs.";

async function runAll(signal: AbortSignal, onTrials: (trials: Trials) => void): Promise<void> {
  let trials: Trials = BENCHMARK_CASES.map(() => ({}));
  for (const backend of BACKENDS) {
    for (const [index, work] of BENCHMARK_CASES.entries()) {
      const trial = await engine.run("timeBackend", { work, backend }, { signal });
      trials = trials.with(index, { ...trials[index], [backend]: trial });
      onTrials(trials);
    }
  }
}

export default function Benchmark({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [run, setRun] = useState<AbortController>();
  const [trials, setTrials] = useState<Trials>([]);
  const [hardware, setHardware] = useState("");
  const [error, setError] = useState<unknown>();
  const [copied, setCopied] = useState(false);
  useEffect(() => () => run?.abort(), [run]);

  const start = async (): Promise<void> => {
    const controller = new AbortController();
    const { signal } = controller;
    setRun(controller);
    setTrials([]);
    setError(undefined);
    setCopied(false);
    try {
      setHardware(await engine.run("describeHardware", null, { signal }));
      await runAll(signal, setTrials);
    } catch (failure) {
      if (!signal.aborted) setError(failure);
    }
    if (!signal.aborted) setRun(undefined);
  };
  const notes = [METHOD, hardware, ...reasonsOf(trials)].filter(Boolean);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(
        asMarkdown(trials, [...notes, `${PRODUCT} in ${navigator.userAgent}`]),
      );
      setCopied(true);
    } catch {
      setError("The browser refused the clipboard. Select the table and copy it.");
    }
  };
  const done = trials.reduce((count, pair) => count + Object.keys(pair).length, 0);

  return (
    <Dialog title="Benchmark this device" className="benchmark" onClose={onClose}>
      <div className="dialog-body">
        <ResultTable label="Benchmark" standing="final">
          <Head titles={HEADINGS} />
          <tbody>
            {rowsOf(trials).map(([title, ...cells]) => (
              <tr key={title}>
                <th scope="row">{title}</th>
                {HEADINGS.slice(1).map((heading, index) => (
                  <td key={heading}>{cells[index]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </ResultTable>
        <p className="benchmark-notes">{notes.join(" ")}</p>
        {error !== undefined && <Message tone="error" text={messageOf(error)} />}
        <div className="dialog-actions">
          {run && (
            <progress aria-label="Benchmark" value={done} max={BACKENDS.length * BENCHMARK_CASES.length} />
          )}
          <Button disabled={done === 0} onClick={copy}>
            {copied ? "Copied" : "Copy the table"}
          </Button>
          <Button data-primary onClick={run ? () => setRun(undefined) : start}>
            {run ? "Cancel" : "Run"}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}
