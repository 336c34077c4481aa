import { reportFailure } from "../files/opening.ts";
import { messageOf } from "../notices/Message.tsx";
import { cardsOf, showWorkspace, type WorkspaceName, workspaces } from "../shell/workspaces.ts";
import { type Entry, entriesOf } from "./card.ts";

/** The examples of another workspace, which is loaded and shown when one of them is opened. */
export function entriesFrom(workspace: WorkspaceName): Entry[] {
  return entriesOf(cardsOf(workspace), async ({ title }) => {
    try {
      const { examples } = await workspaces[workspace].load();
      const example = examples?.find((candidate) => candidate.title === title);
      if (example === undefined) throw new Error("Its workspace does not have it.");
      await example.open();
      showWorkspace(workspace);
    } catch (error) {
      reportFailure(`${title} could not be opened. ${messageOf(error)}`);
    }
  });
}
