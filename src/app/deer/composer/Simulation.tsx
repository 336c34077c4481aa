import type { ReactElement } from "react";
import type { Composition } from "../../../session/deer/document.ts";
import { adoptSimulation } from "../../../session/deer/edit.ts";
import { Button } from "../../controls/buttons.tsx";
import { NumberSetting } from "../../controls/NumberSetting.tsx";
import { reportFailure } from "../../files/opening.ts";
import { messageOf } from "../../notices/Message.tsx";
import { compose, edit, useDeerDocument } from "../store.ts";
import { planOf, previewEngine } from "./running.ts";

const FIELDS = [
  { key: "length", title: "Length", unit: "µs" },
  { key: "step", title: "Time step", unit: "µs" },
  { key: "noise", title: "Noise", unit: " " },
] as const;

async function makeTrace(): Promise<void> {
  const document = useDeerDocument.getState();
  try {
    const { job } = await planOf(document);
    const { traces } = await previewEngine.run("previewDeer", {
      job,
      noise: document.composition.simulation.noise,
    });
    edit((now) =>
      adoptSimulation(now, { name: "Simulated trace", t: traces[0].trace.t, real: traces[0].signal }),
    );
  } catch (error) {
    reportFailure(`Nothing was simulated: ${messageOf(error)}`);
  }
}

function update(change: Partial<Composition["simulation"]>): void {
  compose((composition) => ({ ...composition, simulation: { ...composition.simulation, ...change } }));
}

export function Simulation(): ReactElement {
  const simulation = useDeerDocument(({ composition }) => composition.simulation);
  return (
    <>
      {FIELDS.map(({ key, ...field }) => (
        <NumberSetting
          key={key}
          {...field}
          value={simulation[key]}
          onChange={(value) => value !== undefined && update({ [key]: value })}
        />
      ))}
      <Button onClick={makeTrace}>Add the noise and use as a trace</Button>
    </>
  );
}
