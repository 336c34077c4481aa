import { lazy, type ReactElement, Suspense } from "react";
import { create } from "zustand";

const DIALOGS = {
  batch: lazy(async () => ({ default: (await import("./batch/BatchDialog.tsx")).BatchDialog })),
  catalogue: lazy(async () => ({ default: (await import("./model/CatalogueDialog.tsx")).CatalogueDialog })),
  columns: lazy(async () => ({ default: (await import("./data/ColumnsDialog.tsx")).ColumnsDialog })),
  plate: lazy(async () => ({ default: (await import("./plate/PlateDialog.tsx")).PlateDialog })),
  groups: lazy(async () => ({ default: (await import("./data/GroupsDialog.tsx")).GroupsDialog })),
  normalise: lazy(async () => ({ default: (await import("./data/NormaliseDialog.tsx")).NormaliseDialog })),
  simulate: lazy(async () => ({ default: (await import("./data/SimulateDialog.tsx")).SimulateDialog })),
};

type Name = keyof typeof DIALOGS;

const useShown = create<Name | null>(() => null);

export function showDialog(name: Name | null): void {
  useShown.setState(name, true);
}

export function Dialogs(): ReactElement | null {
  const name = useShown();
  if (name === null) return null;
  const Shown = DIALOGS[name];
  return (
    <Suspense>
      <Shown onClose={() => showDialog(null)} />
    </Suspense>
  );
}
