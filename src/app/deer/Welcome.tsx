import type { ReactElement } from "react";
import { SIMULATED_COMPOSITION } from "../../session/deer/compose.ts";
import { QuietButton } from "../controls/buttons.tsx";
import { FileButton } from "../controls/FileButton.tsx";
import { WelcomePage } from "../welcome/WelcomePage.tsx";
import { examples } from "./examples.ts";
import { open } from "./open.ts";
import { openComposer } from "./store.ts";

const PICTURE = (
  <>
    <path className="welcome-axes" d="M1 0V71H140M160 0V71H260" />
    <path className="sketch" d="M4 20Q9 -4 14 10T26 52Q32 58 40 44T56 48T72 53T90 54T110 58L138 61" />
    <path className="sketch" d="M162 70C190 70 190 8 200 8S208 56 218 56S226 42 232 46S238 70 258 70" />
  </>
);

export function Welcome(): ReactElement {
  return (
    <WelcomePage
      picture={PICTURE}
      title="Drop a DEER trace to get its distances"
      about="A pair of Bruker or SpecMan files, a text file of time and signal, or a whole folder. It is analysed at once, and every decision is explained."
      actions={
        <>
          <FileButton primary label="Choose files" onPick={open} />
          <FileButton primary folder label="Choose a folder" onPick={open} />
        </>
      }
      examples={examples}
      pictureWidth={260}
      links={
        <QuietButton onClick={() => openComposer(SIMULATED_COMPOSITION)}>
          Compose a model without data…
        </QuietButton>
      }
    />
  );
}
