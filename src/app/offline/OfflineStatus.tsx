import "./offline.css";
import { type ReactElement, useEffect } from "react";
import { Button } from "../controls/buttons.tsx";
import { fileSources } from "../files/sources.ts";
import { route } from "../shell/route.ts";
import { install, type Offline, useOffline } from "./install.ts";
import { onLaunch } from "./launch.ts";
import { watchForLostParts } from "./outdated.ts";

function describe({ stored, fetching }: Offline): { text: string; title: string } {
  if (stored === "all") return { text: "Ready offline", title: "Everything works without a network." };
  const runtime = fetching
    ? "is being fetched"
    : "could not be stored, and is fetched when the network returns";
  return {
    text: fetching ? "Preparing for offline…" : "Offline without ONNX",
    title: `Fitting works without a network. The ONNX runtime ${runtime}.`,
  };
}

/** Ties the page to the installed app: offline storage, updates, and files opened from the system. */
export function OfflineStatus(): ReactElement {
  const offline = useOffline();
  useEffect(() => {
    onLaunch((files) => route(fileSources(files)));
    // Private windows and plain HTTP allow no service worker. The app then works, and promises nothing.
    if (import.meta.env.PROD) install().catch(() => undefined);
    return watchForLostParts();
  }, []);
  const { text, title } = describe(offline);
  return (
    <div className="offline" aria-live="polite">
      {offline.update ? (
        <Button title="A new version is waiting" onClick={offline.update}>
          Update and reload
        </Button>
      ) : (
        offline.stored !== "nothing" && (
          <span className="hint" data-stored={offline.stored} title={title}>
            <span>{text}</span>
          </span>
        )
      )}
    </div>
  );
}
