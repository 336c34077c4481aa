import type { ReactElement } from "react";
import { FileButton } from "../controls/FileButton.tsx";
import { route } from "../shell/route.ts";
import { WelcomePage } from "../welcome/WelcomePage.tsx";
import { examples } from "./examples.ts";

const PICTURE = (
  <>
    <path className="welcome-axes" d="M1 0V71H200" />
    <path className="sketch" d="M40 4C110 10 70 60 170 66" />
    <path className="welcome-points" d="M20 24h0M46 30h0M26 54h0M66 46h0M54 61h0M96 60h0" />
    <path
      className="welcome-points welcome-other"
      d="M98 10h0M122 32h0M140 12h0M152 46h0M172 24h0M186 52h0"
    />
  </>
);

export function Welcome(): ReactElement {
  return (
    <WelcomePage
      picture={PICTURE}
      title="Drop a table to learn from it"
      about="Train a classifier or a regression from any formula, and export it to ONNX. Or drop an .onnx or .npz model to predict with it."
      actions={<FileButton primary label="Choose a file" onPick={route} />}
      examples={examples}
    />
  );
}
