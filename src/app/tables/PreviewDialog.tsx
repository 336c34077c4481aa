import "./tables.css";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { AmbiguityError } from "../../formats/read-options.ts";
import { partStarts } from "../../formats/sources/parts.ts";
import type { RawFile } from "../../formats/sources/text.ts";
import type { Table } from "../../formats/table.ts";
import { Button } from "../controls/buttons.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { engine } from "../jobs/engine.ts";
import { Message, messageOf } from "../notices/Message.tsx";
import { useTask } from "../shell/use-task.ts";
import { Grid } from "./Grid.tsx";
import type { Origin } from "./origin.ts";
import { showOverlay } from "./overlay.ts";
import { Readings } from "./Question.tsx";
import { ReadingFields } from "./ReadingFields.tsx";
import { readAs } from "./read.ts";
import { describeTable } from "./summary.ts";
import { withoutFlags } from "./wording.ts";

interface Attempt {
  readonly table?: Table;
  readonly error?: unknown;
  readonly raw?: RawFile;
  readonly parts?: number;
}

/** A table that is one part no longer shows the others. */
async function countParts(
  { source, options }: Origin,
  table: Table | undefined,
  signal: AbortSignal,
): Promise<number> {
  if (options.part === undefined) return table ? partStarts(table).length : 1;
  const whole = readAs({ source, options: { ...options, part: undefined } }, { signal });
  return whole.then(
    (all) => partStarts(all).length,
    () => 1,
  );
}

/** The raw lines matter most when the table cannot be read, so neither failure hides the other. */
async function attempt(origin: Origin, signal: AbortSignal): Promise<Attempt> {
  const outcome: Attempt = await readAs(origin, { signal }).then(
    (table) => ({ table }),
    (error: unknown) => ({ error }),
  );
  const options = { ...origin.options, name: origin.source.name };
  options.sheet ??= outcome.table?.sheet;
  const raw = engine.run("previewSource", { source: origin.source.content, options }, { signal });
  return {
    ...outcome,
    raw: await raw.catch(() => undefined),
    parts: await countParts(origin, outcome.table, signal),
  };
}

function RawLines({
  lines,
  table,
}: {
  readonly lines: readonly string[];
  readonly table?: Table;
}): ReactElement {
  const list = useRef<HTMLElement>(null);
  const rows = new Set(table?.lines.subarray(0, lines.length));
  const header = table?.layout?.headerLine;
  const first = header ?? table?.lines[0] ?? 1;
  useEffect(() => {
    list.current?.scrollTo({ top: (first - 4) * (list.current.firstElementChild?.clientHeight ?? 0) });
  }, [first]);
  function roleOf(line: number): string {
    if (line === header) return "header";
    return rows.has(line) || !table ? "row" : "other";
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, by keyboard too
    <section ref={list} className="table-raw" aria-label="Lines of the file" tabIndex={0}>
      {Array.from(lines.keys(), (index) => index + 1).map((line) => (
        <div key={line} data-role={roleOf(line)}>
          <span>{line}</span>
          {lines[line - 1]}
        </div>
      ))}
    </section>
  );
}

interface Props {
  readonly origin: Origin;
  /** May throw an error, which is shown. */
  readonly onApply: (table: Table) => void;
  readonly onClose: () => void;
}

/** What was understood beside what is written, and the settings that lead from one to the other. */
export function PreviewDialog({ origin, onApply, onClose }: Props): ReactElement {
  const [options, setOptions] = useState(origin.options);
  const [refusal, setRefusal] = useState<{ table: Table; text: string }>();
  const { result } = useTask(
    useMemo(() => ({ source: origin.source, options }), [origin.source, options]),
    attempt,
  );
  // The last attempt stays in view while the next is read, so that no field vanishes under the pointer.
  const last = useRef<Attempt>({});
  last.current = result ?? last.current;
  const { table, error, raw, parts = 1 } = last.current;
  // A table that cannot be read must not take away the choice of another.
  const sheets = useRef<readonly string[]>(undefined);
  sheets.current = table?.sheets ?? raw?.sheets ?? sheets.current;
  const summary = useMemo(() => table && describeTable(table), [table]);
  function apply(chosen: Table): void {
    try {
      onApply(chosen);
      onClose();
    } catch (failure) {
      setRefusal({ table: chosen, text: withoutFlags(messageOf(failure)) });
    }
  }

  return (
    <Dialog title={`How ${origin.source.name} is read`} className="table-dialog" onClose={onClose}>
      <div className="dialog-body" aria-busy={result === undefined}>
        <ReadingFields
          raw={raw && { ...raw, sheets: sheets.current }}
          table={table}
          parts={parts}
          options={options}
          onChange={setOptions}
        />
        <div className="table-panes">
          {raw?.lines && <RawLines lines={raw.lines} table={table} />}
          {table && <Grid label="The table as understood" table={table} rows={13} />}
          {error instanceof AmbiguityError ? (
            <Readings error={error} onChoose={(choice) => setOptions({ ...options, ...choice.options })} />
          ) : (
            error !== undefined && <Message tone="error" text={withoutFlags(messageOf(error))} />
          )}
        </div>
        {table?.warnings.map(({ message }) => (
          <Message key={message} tone="warning" text={message.replace(" in the preview", " above")} />
        ))}
        {refusal && refusal.table === table && <Message tone="error" text={refusal.text} />}
      </div>
      <footer className="dialog-actions">
        <span className="hint" role="status">
          {result === undefined ? "Reading…" : summary}
          {origin.isEdited && ". Applying takes back your edits of cells, rows and names."}
        </span>
        <Button onClick={onClose}>Cancel</Button>
        <Button data-primary="true" disabled={!result?.table} onClick={() => table && apply(table)}>
          Apply
        </Button>
      </footer>
    </Dialog>
  );
}

export function showPreview(origin: Origin, take: (table: Table) => void): void {
  showOverlay((close) => <PreviewDialog origin={origin} onApply={take} onClose={close} />);
}
