import { readFileSync } from "node:fs";
import { readTableFile } from "../../../src/formats/read-file.ts";

/** What fixtures.py writes. */
export const T = Array.from({ length: 20 }, (_, k) => k / 2);
export const Y = T.map((t) => 5 * Math.exp(-t / 2) + 1);

export const fixture = (name) => new Uint8Array(readFileSync(new URL(`files/${name}`, import.meta.url)));
export const open = (name, options) => readTableFile(fixture(name), { name, ...options });
export const names = (table) => table.columns.map(({ name }) => name);
export const codes = (table) => table.warnings.map(({ code }) => code);
export const cells = (table) =>
  Object.fromEntries(table.columns.map(({ name, values, labels }) => [name, labels ?? [...values]]));
