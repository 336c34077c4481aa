import { lazy, type ReactElement, Suspense } from "react";
import { Dialogs } from "./Dialogs.tsx";
import { useDocument } from "./store.ts";
import { Welcome } from "./Welcome.tsx";

const Workbench = lazy(async () => ({ default: (await import("./Workbench.tsx")).Workbench }));

export function CurveWorkspace(): ReactElement {
  const empty = useDocument((document) => document.datasets.length === 0);
  return (
    <>
      <Suspense>{empty ? <Welcome /> : <Workbench />}</Suspense>
      <Dialogs />
    </>
  );
}
