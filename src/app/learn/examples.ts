import { Random } from "../../numerics/random.ts";
import { EMPTY_LEARN_DOCUMENT, type LearnDocument } from "../../session/learn/document.ts";
import { withOptions, withTable, withTemplate } from "../../session/learn/edit.ts";
import { type Card, entriesOf } from "../gallery/card.ts";
import { CARDS } from "./example-cards.ts";
import { open, startExample } from "./open.ts";
import { train } from "./training.ts";

interface Example extends Card {
  readonly header: string;
  readonly row: (random: Random) => readonly (number | string)[];
  readonly prepare: (document: LearnDocument) => LearnDocument;
}

const ROWS = 500;

const EXAMPLES: readonly Example[] = [
  {
    ...CARDS.ring,
    header: "x1,x2,region",
    row: (random) => {
      const inRing = random.uniform() < 0.5;
      const radius = inRing ? 2 + 0.3 * random.normal() : 0.75 * random.normal();
      const angle = 2 * Math.PI * random.uniform();
      return [radius * Math.cos(angle), radius * Math.sin(angle), inRing ? "ring" : "core"];
    },
    prepare: (document) => withOptions(withTemplate(document, "network"), { l2: 0.0005 }),
  },
  {
    ...CARDS.reaction,
    header: "temperature,pH,yield",
    row: (random) => {
      const [heat, acidity] = [2 * random.uniform() - 1, 2 * random.uniform() - 1];
      const peak = Math.exp(-3 * (heat - 0.2) ** 2 - 4 * (acidity - 0.4 * heat) ** 2);
      return [55 + 35 * heat, 7 + 3 * acidity, 12 + 75 * peak + 3 * random.normal()];
    },
    prepare: (document) => withTemplate(document, "rbf"),
  },
  {
    ...CARDS.oscillator,
    header: "time,position",
    row: (random) => {
      const time = 10 * random.uniform();
      return [time, 1.5 * Math.exp(-0.3 * time) * Math.cos(2.4 * time + 0.4) + 0.06 * random.normal()];
    },
    prepare: (document) => ({ ...withTemplate(document, "oscillator"), start: { w: 2 } }),
  },
];

function openExample({ title, header, row, prepare }: Example): Promise<void> {
  const random = new Random(1);
  const content = [header, ...Array.from({ length: ROWS }, () => row(random).join(","))].join("\n");
  return open([{ name: `${title} (simulated)`, content }], (table) =>
    startExample(prepare(withTable(EMPTY_LEARN_DOCUMENT, table)), train),
  );
}

export const examples = entriesOf(EXAMPLES, openExample);
