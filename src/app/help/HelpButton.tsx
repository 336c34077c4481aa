import { lazy, type ReactElement, Suspense, useState } from "react";
import { Button } from "../controls/buttons.tsx";
import { ErrorBoundary } from "../shell/ErrorBoundary.tsx";

const Help = lazy(async () => ({ default: (await import("./Help.tsx")).Help }));

export function HelpButton(): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="shell-help">
      <Button aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Help
      </Button>
      <ErrorBoundary>
        <Suspense>{isOpen && <Help onClose={() => setOpen(false)} />}</Suspense>
      </ErrorBoundary>
    </div>
  );
}
