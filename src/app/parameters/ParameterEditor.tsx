import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { QuietButton } from "../controls/buttons.tsx";
import { Panel } from "../controls/layout.tsx";
import { Toggle } from "../controls/Toggle.tsx";
import { notify } from "../notices/store.ts";
import { setAllDigits, useAllDigits } from "../results/digits.ts";
import { StandingBadge } from "../results/ResultTable.tsx";
import { type ParameterHost, parameterActions, startEdits } from "./actions.ts";
import { rowsAsText } from "./copy.ts";
import type { ParameterActions, ParameterRow, TableProps } from "./model.ts";
import { useOfferedNames } from "./ParameterFormula.tsx";
import { ParameterMatrix } from "./ParameterMatrix.tsx";
import { ParameterTable } from "./ParameterTable.tsx";

interface CopyProps {
  readonly rows: readonly ParameterRow[];
  readonly columns: readonly string[];
  /** Undefined while there is no answer to copy. */
  readonly level: number | undefined;
}

function CopyButton({ rows, columns, level }: CopyProps): ReactElement {
  const [copied, setCopied] = useState<unknown>(null);
  async function copy(): Promise<void> {
    if (level === undefined) return;
    try {
      await navigator.clipboard.writeText(rowsAsText(rows, columns, level));
      setCopied(rows);
    } catch {
      notify("copy", {
        tone: "error",
        text: "The browser refused to copy. Select the values and copy them instead.",
      });
    }
  }
  return (
    <QuietButton disabled={level === undefined} onClick={copy}>
      {copied === rows ? "Copied" : "Copy"}
    </QuietButton>
  );
}

interface Props extends Omit<TableProps, "actions"> {
  readonly host: ParameterHost;
  readonly columns: readonly string[];
  readonly column: number;
  readonly onColumn: (column: number) => void;
  /** More buttons for the heading. */
  readonly children?: ReactNode;
  /** Above the table. */
  readonly note?: ReactNode;
  readonly onCompare?: ParameterActions["compare"];
}

/** The parameter panel of any workspace: a table for one dataset, and a matrix for several. */
export function ParameterEditor({
  rows,
  level,
  standing,
  host,
  children,
  note,
  onCompare,
  ...matrix
}: Props): ReactElement {
  const { columns } = matrix;
  useOfferedNames(useMemo(() => rows.filter(({ isCompanion }) => !isCompanion), [rows]));
  const table = { rows, level, standing, actions: { ...parameterActions(rows, host), compare: onCompare } };
  const adopt = (): void => host.update(rows.flatMap((row) => startEdits({ row, column: null })));
  const actions = (
    <>
      <StandingBadge standing={standing} />
      <QuietButton
        title="Start the next fit from these values"
        disabled={level === undefined || standing === "stale"}
        onClick={adopt}
      >
        Use as starts
      </QuietButton>
      <Toggle label="All digits" checked={useAllDigits()} onChange={setAllDigits} />
      <CopyButton rows={rows} columns={columns} level={standing === "final" ? level : undefined} />
      {children}
    </>
  );
  return (
    <Panel title="Parameters" className="workbench-parameters" actions={actions}>
      {note}
      {rows.length === 0 ? (
        <p className="hint">The parameters of your model will appear here.</p>
      ) : columns.length > 1 ? (
        <ParameterMatrix {...table} {...matrix} />
      ) : (
        <ParameterTable {...table} />
      )}
    </Panel>
  );
}
