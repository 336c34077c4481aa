import type { Column } from "../../formats/table.ts";

export function columnLabel({ name, unit }: Pick<Column, "name" | "unit">): string {
  return unit ? `${name} (${unit})` : name;
}
