import "./styles/tokens.css";
import "./styles/base.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { CARDS as DEER_CARDS } from "./deer/example-cards.ts";
import { CARDS as LEARN_CARDS } from "./learn/example-cards.ts";
import { startSession } from "./session/start.ts";
import { Shell } from "./shell/Shell.tsx";
import { provideWorkspaces } from "./shell/workspaces.ts";

provideWorkspaces({
  curves: { load: () => import("./curves/index.ts") },
  deer: { load: () => import("./deer/index.ts"), cards: Object.values(DEER_CARDS) },
  learn: { load: () => import("./learn/index.ts"), cards: Object.values(LEARN_CARDS) },
});
startSession();
createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <Shell />
  </StrictMode>,
);
