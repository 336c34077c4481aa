import { notify } from "../notices/store.ts";
import { saveAsFile } from "../session/autosave.ts";
import { isStored } from "../session/leave.ts";
import { sessionStarted } from "../session/start.ts";

const TOPIC = "update";
const RELOADED_KEY = "residua-reloaded-from";

/** Its name holds a hash of the whole app. */
const entryScript = (): string => document.querySelector("script[type=module]")?.getAttribute("src") ?? "";

async function isOutdated(): Promise<boolean> {
  const response = await fetch(location.pathname, { cache: "no-store" });
  const page = await response.text();
  return response.ok && page.includes("assets/") && !page.includes(entryScript());
}

async function recover(): Promise<void> {
  // Where a cache keeps serving the old page, one reload is enough.
  if (!(await isOutdated()) || sessionStorage.getItem(RELOADED_KEY) === entryScript()) return;
  await sessionStarted();
  if (await isStored()) {
    sessionStorage.setItem(RELOADED_KEY, entryScript());
    location.reload();
    return;
  }
  notify(TOPIC, {
    tone: "warning",
    text: "Residua was updated, and this page must be reloaded. Your work could not be stored, so save it as a file first.",
    actions: [{ label: "Save as a file", run: saveAsFile }],
    lasts: true,
  });
}

/** For when a part of the app could not be loaded: the host may have a newer version, without this one's parts. */
export function reloadIfOutdated(): void {
  // Without a network or storage, the failure that led here is all that there is to say.
  if (import.meta.env.PROD) recover().catch(() => undefined);
}

async function explainReload(): Promise<void> {
  const before = sessionStorage.getItem(RELOADED_KEY);
  if (before === null || before === entryScript()) return;
  sessionStorage.removeItem(RELOADED_KEY);
  await sessionStarted();
  notify(TOPIC, {
    tone: "info",
    text: "Residua was updated, so the page reloaded with your work. Please repeat your last step.",
  });
}

/** Returns the function that ends it. */
export function watchForLostParts(): () => void {
  explainReload().catch(() => undefined);
  addEventListener("vite:preloadError", reloadIfOutdated);
  return () => removeEventListener("vite:preloadError", reloadIfOutdated);
}
