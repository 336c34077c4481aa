import { csvText, tabbedText } from "../../formats/export/cells.ts";
import { jsonText } from "../../formats/export/json.ts";
import { parametersLatex } from "../../formats/export/latex.ts";
import { type NamedFit, parameterRows } from "../../formats/export/parameters.ts";
import { download, downloadCsv } from "../files/download.ts";
import { PRODUCT } from "../report/product.ts";

/** A button of the export dialog. */
export interface Output {
  readonly label: string;
  /** Does it, and says what was done. */
  readonly run: () => Promise<string>;
}

export function fileOutput(label: string, name: string, make: () => Blob | Promise<Blob>): Output {
  const run = async (): Promise<string> => {
    download(name, await make());
    return `Saved ${name}`;
  };
  return { label, run };
}

export function csvOutput(label: string, name: string, make: () => string): Output {
  const run = async (): Promise<string> => {
    downloadCsv(name, make());
    return `Saved ${name}`;
  };
  return { label, run };
}

export function jsonOutput(stem: string, make: () => object): Output {
  const blob = (): Blob =>
    new Blob([jsonText({ software: PRODUCT, ...make() })], { type: "application/json" });
  return fileOutput("Everything as JSON", `${stem}-result.json`, blob);
}

function copyOutput(label: string, make: () => string): Output {
  const run = async (): Promise<string> => {
    if (!navigator.clipboard) throw new Error("The browser shares its clipboard only with pages on HTTPS.");
    await navigator.clipboard.writeText(make());
    return "Copied the parameter table";
  };
  return { label, run };
}

export function parameterOutputs(stem: string, fits: readonly NamedFit[]): Output[] {
  return [
    copyOutput("Copy for a spreadsheet", () => tabbedText(parameterRows(fits))),
    copyOutput("Copy as LaTeX", () => parametersLatex(fits)),
    csvOutput("Parameters as CSV", `${stem}-parameters.csv`, () => csvText(parameterRows(fits))),
  ];
}
