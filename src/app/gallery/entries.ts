import { EXAMPLES } from "../curves/examples.ts";
import { openExample } from "../curves/open.ts";
import { CARDS as DEER_CARDS } from "../deer/example-cards.ts";
import { CARDS as LEARN_CARDS } from "../learn/example-cards.ts";
import { messageOf } from "../notices/Message.tsx";
import { notify } from "../notices/store.ts";
import { showWorkspace, type WorkspaceName, workspaces } from "../shell/workspaces.ts";
import { type Card, type Entry, entriesOf } from "./card.ts";

interface ExampleModule<Example extends Card> {
  readonly EXAMPLES: readonly Example[];
  readonly openExample: (example: Example) => Promise<void>;
}

function lazyEntries<Example extends Card>(
  workspace: WorkspaceName,
  cards: Readonly<Record<string, Card>>,
  load: () => Promise<ExampleModule<Example>>,
): Entry[] {
  async function open({ title }: Card): Promise<void> {
    try {
      const [module] = await Promise.all([load(), workspaces[workspace].load()]);
      const example = module.EXAMPLES.find((candidate) => candidate.title === title);
      if (example === undefined) throw new Error("Its workspace does not have it.");
      await module.openExample(example);
      showWorkspace(workspace);
    } catch (error) {
      notify("open", { tone: "error", text: `${title} could not be opened. ${messageOf(error)}` });
    }
  }
  return entriesOf(Object.values(cards), open);
}

/** The examples of every workspace. */
export const ENTRIES: readonly Entry[] = [
  ...entriesOf(EXAMPLES, openExample),
  ...lazyEntries("deer", DEER_CARDS, () => import("../deer/examples.ts")),
  ...lazyEntries("learn", LEARN_CARDS, () => import("../learn/examples.ts")),
];
