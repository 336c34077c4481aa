import type { ReactNode } from "react";
import type { SortKey } from "../../../results/sort.ts";
import { Missing, Value, ValueWithError } from "../../../results/values.tsx";
import { STATISTICS } from "../StatisticsPanel.tsx";
import { estimateOf, type Row, VERDICTS } from "./rows.ts";

export interface TableColumn {
  /** Unlike a title, it cannot be the name of a parameter too. */
  readonly id: string;
  readonly title: string;
  readonly meaning?: string;
  readonly key: SortKey<Row>;
  readonly cell: (row: Row) => ReactNode;
}

export function columnsFor(parameters: readonly string[]): TableColumn[] {
  const statistic = (
    title: string,
    name: "reducedChiSquare" | "rSquared" | "rmsd" | "aicc" | "dof",
    places?: number,
  ): TableColumn => ({
    id: name,
    title,
    meaning: STATISTICS.find(({ key }) => key === name)?.meaning,
    key: ({ result }) => result?.statistics[name],
    cell: ({ result }) =>
      places === undefined ? (
        <Value value={result?.statistics[name]} />
      ) : (
        <Value value={result?.statistics[name]} places={places} />
      ),
  });
  return [
    { id: "name", title: "Dataset", key: ({ name }) => name, cell: ({ name }) => name },
    {
      id: "status",
      title: "Status",
      key: ({ verdict }) => VERDICTS.indexOf(verdict),
      cell: ({ verdict, messages }) => (
        <span className="verdict" data-verdict={verdict} title={messages.join("\n")}>
          {verdict}
        </span>
      ),
    },
    ...parameters.map(
      (name): TableColumn => ({
        id: `parameter ${name}`,
        title: name,
        key: (row) => estimateOf(row, name)?.value,
        cell: (row) => {
          const estimate = estimateOf(row, name);
          return estimate ? <ValueWithError value={estimate.value} stderr={estimate.stderr} /> : <Missing />;
        },
      }),
    ),
    statistic("Reduced χ²", "reducedChiSquare"),
    statistic("R²", "rSquared", 4),
    statistic("RMSD", "rmsd"),
    statistic("AICc", "aicc", 1),
    statistic("dof", "dof", 0),
    {
      id: "notes",
      title: "Notes",
      key: ({ messages }) => messages[0],
      cell: ({ messages }) => <span className="hint">{messages.join(" ")}</span>,
    },
  ];
}
