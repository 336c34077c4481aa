import type { ReactElement } from "react";
import type { FileOptions } from "../../formats/read-options.ts";
import type { RawFile } from "../../formats/sources/text.ts";
import type { Table } from "../../formats/table.ts";
import { type Option, Select } from "../controls/Select.tsx";
import { AxisFields } from "./AxisFields.tsx";

type Key = Exclude<keyof FileOptions, "name" | "deferDoubts" | "xStart" | "xStep" | "needsX">;

interface Setting {
  readonly key: Key;
  readonly title: string;
  readonly options: readonly Option<unknown>[];
  /** What the reader chose. */
  readonly found?: unknown;
  /** The wording for leaving it to the reader, where nothing was found. */
  readonly unset?: string;
}

const labelled = (labels: Record<string, string>): Option<string>[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

const ENCODINGS = labelled({
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16 LE",
  "utf-16be": "UTF-16 BE",
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  macintosh: "Mac Roman",
  shift_jis: "Japanese",
  gb18030: "Chinese (GB)",
  big5: "Chinese (Big5)",
  "euc-kr": "Korean",
});
const SEPARATORS = labelled({
  ",": "Comma",
  ";": "Semicolon",
  "\t": "Tab",
  "|": "Bar",
  " ": "Spaces",
  none: "None",
});
const MARKS = labelled({ ".": "Point", ",": "Comma" });
const DATE_ORDERS = labelled({ dmy: "Day first", mdy: "Month first", ymd: "Year first" });
const CLOCKS = labelled({ "h:mm": "Hours:minutes", "m:ss": "Minutes:seconds" });
const DIRECTIONS = [
  { value: false, label: "Columns" },
  { value: true, label: "Rows" },
];
/** The choices that a change of each setting makes meaningless. */
const DEPENDENT: Partial<Record<Key, FileOptions>> = {
  sheet: { header: undefined, table: undefined, part: undefined },
  transpose: { header: undefined, table: undefined, part: undefined },
  header: { table: undefined, part: undefined },
  table: { part: undefined },
};

/** The columns of a matrix have numbers in their names. */
const isNumbered = (name: string): boolean => / \d+$/.test(name);

const numbered = (count: number, noun: string): Option<number>[] =>
  Array.from({ length: count }, (_, at) => ({ value: at + 1, label: `${noun} ${at + 1}` }));

function settingsOf(
  raw: RawFile | undefined,
  table: Table | undefined,
  parts: number,
  options: FileOptions,
): Setting[] {
  const layout = table?.layout;
  const isTransposed = table?.warnings.some(({ code }) => code === "transposed");
  const direction = {
    key: "transpose",
    title: "Data are in",
    options: DIRECTIONS,
    found: isTransposed,
  } as const;
  const sheets = (table?.sheets ?? raw?.sheets)?.map((name) => ({ value: name, label: name }));
  if (raw && !raw.lines) {
    const choice = { key: "sheet", title: "Table", options: sheets ?? [], found: table?.sheet } as const;
    const canTurn =
      options.transpose !== undefined ||
      table?.columns.some(({ name, group }) => isNumbered(name) && !group) !== false;
    return [...(choice.options.length > 1 ? [choice] : []), ...(canTurn ? [direction] : [])];
  }
  const tables = (layout?.tables ?? []).slice(0, 100).map(({ firstLine, lastLine }, at) => ({
    value: at + 1,
    label: `Lines ${firstLine}–${lastLine}`,
  }));
  const has = (kind: string): boolean =>
    table?.columns.some((column) => column.kind === kind || column.doubt !== undefined) ?? false;
  const headerLines = numbered(
    Math.max(raw?.lines?.length ?? 0, Math.min(layout?.headerLine ?? 0, 5000)),
    "Line",
  );
  const settings: (Setting | false | undefined)[] = [
    sheets && { key: "sheet", title: "Sheet", options: sheets, found: table?.sheet },
    (tables.length > 1 || options.table !== undefined) && {
      key: "table",
      title: "Table",
      options: tables,
      found: layout?.table,
    },
    (parts > 1 || options.part !== undefined) && {
      key: "part",
      title: "Part",
      options: numbered(parts, "Part"),
      unset: "All, joined",
    },
    !sheets && { key: "encoding", title: "Encoding", options: ENCODINGS, found: layout?.encoding },
    !sheets && { key: "separator", title: "Separator", options: SEPARATORS, found: layout?.separator },
    { key: "decimal", title: "Decimal mark", options: MARKS, found: layout?.decimal },
    {
      key: "header",
      title: "Header",
      options: [{ value: "none", label: "None" }, ...headerLines],
      found: layout && (layout.headerLine ?? "none"),
    },
    (has("date") || options.dateOrder !== undefined) && {
      key: "dateOrder",
      title: "Dates",
      options: DATE_ORDERS,
    },
    (has("duration") || options.clock !== undefined) && {
      key: "clock",
      title: "Times like 12:30",
      options: CLOCKS,
    },
    direction,
  ];
  return settings.filter((setting) => typeof setting === "object");
}

interface Props {
  readonly raw: RawFile | undefined;
  readonly table: Table | undefined;
  readonly parts: number;
  readonly options: FileOptions;
  readonly onChange: (options: FileOptions) => void;
}

export function ReadingFields({ raw, table, parts, options, onChange }: Props): ReactElement {
  return (
    <div className="table-settings">
      {settingsOf(raw, table, parts, options).map(
        ({ key, title, options: choices, found, unset = "Automatic" }) => {
          const detected =
            options[key] === undefined ? choices.find(({ value }) => value === found) : undefined;
          return (
            <div key={key}>
              <span className="hint">{title}</span>
              <Select
                label={title}
                options={[
                  { value: undefined, label: detected ? `${detected.label} (found)` : unset },
                  ...choices,
                ]}
                value={options[key] as unknown}
                onChange={(value) => onChange({ ...options, ...DEPENDENT[key], [key]: value })}
              />
            </div>
          );
        },
      )}
      <AxisFields table={table} options={options} onChange={onChange} />
    </div>
  );
}
