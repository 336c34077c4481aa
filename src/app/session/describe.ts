import { counted } from "../../base/words.ts";
import { KINDS, type Session } from "../../session/file/session.ts";

const MOST_CHARACTERS = 120;

function phrasesOf({ curves, deer, learn }: Session): Record<Session["workspace"], unknown[] | null> {
  const several = (count: number, noun: string): string | false => count > 1 && counted(count, noun);
  const table = curves?.document.tables[0];
  return {
    curves: curves && [
      table && `${table.name}, ${counted(table.sampleOf ?? table.rowCount, "row")}`,
      several(curves.document.datasets.length, "dataset"),
      [curves.document.model].flat().join(" + "),
    ],
    deer: deer && [
      deer.document.traces[0]?.data.name,
      several(deer.document.traces.length, "trace"),
      deer.document.mode,
    ],
    learn: learn && [
      learn.document.table?.name,
      learn.document.template ?? learn.document.formula,
      learn.training?.ending && "trained",
    ],
  };
}

/** The data and the model of the open workspace, by which to tell one state of a session from another. */
export function describeWork(session: Session): string {
  const phrases = phrasesOf(session);
  const shown = [session.workspace, ...KINDS].map((kind) => phrases[kind]).find((list) => list !== null);
  return (shown ?? []).filter(Boolean).join(" · ").slice(0, MOST_CHARACTERS);
}
