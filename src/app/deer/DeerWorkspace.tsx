import "../workbench/workbench.css";
import "./workspace.css";
import type { ReactElement } from "react";
import { Automatic } from "./automatic/Automatic.tsx";
import { Composer } from "./composer/Composer.tsx";
import { useDeerDocument } from "./store.ts";
import { Welcome } from "./Welcome.tsx";

export function DeerWorkspace(): ReactElement {
  const composing = useDeerDocument(({ mode }) => mode === "composed");
  const empty = useDeerDocument(({ traces }) => traces.length === 0);
  if (composing) return <Composer />;
  return empty ? <Welcome /> : <Automatic />;
}
