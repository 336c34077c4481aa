import { type ReactElement, useEffect } from "react";
import { Button, QuietButton } from "../controls/buttons.tsx";
import { FileButton } from "../controls/FileButton.tsx";
import { Disclosure } from "../controls/layout.tsx";
import { reportFailure } from "../files/opening.ts";
import { pastedSource } from "../files/sources.ts";
import { entriesOf } from "../gallery/card.ts";
import { entriesFrom } from "../gallery/entries.ts";
import { Gallery } from "../gallery/Gallery.tsx";
import { RecentSessions } from "../session/SessionList.tsx";
import { route } from "../shell/route.ts";
import { showWorkspace } from "../shell/workspaces.ts";
import { WelcomePage } from "../welcome/WelcomePage.tsx";
import { showDialog } from "./Dialogs.tsx";
import { EXAMPLES } from "./examples.ts";
import { BudgetField } from "./large/BudgetField.tsx";
import { MECHANISM_EXAMPLES } from "./mechanism-examples.ts";
import { open, openExample } from "./open.ts";
import { startBlankSheet } from "./sheet.ts";
import { warmUpEngine } from "./warm-up.ts";

async function paste(): Promise<void> {
  try {
    await open([pastedSource(await navigator.clipboard.readText())]);
  } catch {
    reportFailure("The browser did not share the clipboard. Press Ctrl+V or ⌘V instead.");
  }
}

const PICTURE = (
  <>
    <path className="welcome-axes" d="M1 0V71H200" />
    <path className="sketch" d="M10 62C70 62 80 58 100 36S130 10 192 9" />
    <path
      className="welcome-points"
      d="M18 65h0M38 57h0M58 63h0M78 50h0M96 46h0M108 21h0M128 21h0M148 7h0M168 14h0M186 6h0"
    />
  </>
);

export function Welcome(): ReactElement {
  useEffect(warmUpEngine, []);
  return (
    <WelcomePage
      picture={PICTURE}
      title="Drop a data file to fit it"
      about="Tables, workbooks, plates, spectra or instrument files. Pick a model or type a formula, and get its parameters with honest uncertainties."
      actions={
        <>
          <FileButton primary label="Choose a file" onPick={route} />
          <Button onClick={paste}>Paste a table</Button>
          <Button onClick={startBlankSheet}>Type data</Button>
        </>
      }
      examples={[...entriesOf(EXAMPLES, openExample), ...entriesFrom("deer"), ...entriesFrom("learn")]}
      moreExamples={
        <Disclosure title="Examples of mechanisms">
          <Gallery entries={entriesOf(MECHANISM_EXAMPLES, openExample)} />
        </Disclosure>
      }
      options={
        <Disclosure title="Very large files">
          <BudgetField />
        </Disclosure>
      }
      links={
        <>
          <QuietButton onClick={() => showDialog("simulate")}>Simulate data from any model…</QuietButton>
          <QuietButton onClick={() => showWorkspace("deer")}>Distances from DEER traces…</QuietButton>
          <QuietButton onClick={() => showWorkspace("learn")}>Learn a function or a classifier…</QuietButton>
        </>
      }
    >
      <RecentSessions />
    </WelcomePage>
  );
}
