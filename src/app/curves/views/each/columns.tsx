import type { ReactNode } from "react";
import type { SortKey } from "../../../results/sort.ts";
import { IntervalValue, Missing, Value, ValueWithError } from "../../../results/values.tsx";
import { STATISTICS } from "../StatisticsPanel.tsx";
import { columnTitle, estimateOf, type Row, VERDICTS } from "./rows.ts";

export interface TableColumn {
  /** Unlike a title, it cannot be the name of a parameter too. */
  readonly id: string;
  readonly title: string;
  readonly meaning?: string;
  readonly key: SortKey<Row>;
  readonly cell: (row: Row) => ReactNode;
}

export function columnsFor(rows: readonly Row[], parameters: readonly string[]): TableColumn[] {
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
        title: columnTitle(rows, name),
        key: (row) => estimateOf(row, name)?.value,
        cell: (row) => {
          const estimate = estimateOf(row, name);
          if (estimate === undefined) return <Missing />;
          const { value, stderr, ci, logScale } = estimate;
          return (
            <>
              <ValueWithError value={value} stderr={stderr} />
              {logScale && ci && (
                <>
                  {" "}
                  (<IntervalValue ends={ci} stderr={stderr} logScale />)
                </>
              )}
            </>
          );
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
