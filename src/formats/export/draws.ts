import type { Posterior } from "../../curves/result.ts";
import { csvOfColumns } from "./cells.ts";

/** A row for each draw: its chain and its place in that, both from 1, and then every quantity. */
export function drawsCsv({ chains, draws }: Posterior): string {
  const numbered = (of: (chain: number, draw: number) => number): number[] =>
    chains.flatMap((length, chain) => Array.from({ length }, (_, draw) => of(chain, draw) + 1));
  return csvOfColumns([
    ["chain", numbered((chain) => chain)],
    ["draw", numbered((_, draw) => draw)],
    ...Object.entries(draws),
  ]);
}
