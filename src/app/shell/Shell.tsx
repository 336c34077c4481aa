import "./shell.css";
import { type ReactElement, Suspense } from "react";
import { Segmented } from "../controls/Segmented.tsx";
import { HelpButton } from "../help/HelpButton.tsx";
import { Notices } from "../notices/Notices.tsx";
import { OfflineStatus } from "../offline/OfflineStatus.tsx";
import { SessionBar } from "../session/SessionBar.tsx";
import { useSession } from "../session/state.ts";
import { ErrorBoundary } from "./ErrorBoundary.tsx";
import { useDrops, usePastes } from "./intake.ts";
import { route } from "./route.ts";
import { setTheme, useTheme } from "./theme.ts";
import { showWorkspace, useWorkspace, type WorkspaceName, workspaces } from "./workspaces.ts";

const THEMES = [
  { value: "system", label: "System" },
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
] as const;

const WORKSPACES = Object.entries(workspaces).map(([name, { title }]) => ({
  value: name as WorkspaceName,
  label: title,
}));

export function Shell(): ReactElement {
  const name = useWorkspace();
  const workspace = workspaces[name];
  const dragging = useDrops(route, "page");
  usePastes(route);
  const starting = useSession((session) => session.starting);
  const theme = useTheme();
  return (
    <div className="shell">
      <header className="shell-header">
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={22} height={22} />
        <h1>Residua</h1>
        <nav className="shell-workspaces" aria-label="Workspaces">
          <Segmented label="Workspace" options={WORKSPACES} value={name} onChange={showWorkspace} />
        </nav>
        {/* For what concerns the app as a whole, such as being ready to work offline. */}
        <div className="shell-status">
          <OfflineStatus />
        </div>
        <SessionBar />
        <HelpButton />
        <Segmented label="Theme" options={THEMES} value={theme} onChange={setTheme} />
      </header>
      <main className="shell-main">
        <ErrorBoundary key={name}>
          <Suspense>{!starting && <workspace.View />}</Suspense>
        </ErrorBoundary>
      </main>
      <Notices />
      {dragging && <div className="shell-drop">Drop to open</div>}
    </div>
  );
}
