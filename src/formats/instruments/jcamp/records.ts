/** The labelled data records of JCAMP-DX (McDonald and Wilks, Applied Spectroscopy 42, 151, 1988). */

export interface DataLine {
  readonly number: number;
  readonly text: string;
}

export interface LabelledRecord {
  /** In capitals, without the spaces, dashes, slashes and underscores that the standard ignores. */
  readonly label: string;
  readonly value: string;
  readonly line: number;
  /** The lines up to the next label, without comments. */
  readonly body: DataLine[];
}

export function recordsOf(lines: readonly string[]): LabelledRecord[] {
  const records: LabelledRecord[] = [];
  for (const [index, line] of lines.entries()) {
    const text = line.split("$$", 1)[0].trim();
    if (text.startsWith("##")) {
      const [name] = text.split("=", 1);
      const label = name.replace(/^##|[-\s/_]/g, "").toUpperCase();
      records.push({ label, value: text.slice(name.length + 1).trim(), line: index + 1, body: [] });
    } else if (text !== "") records.at(-1)?.body.push({ number: index + 1, text });
  }
  return records;
}

/** Programs in some countries write a decimal comma, against the standard. */
export function numberIn(text: string | undefined): number | undefined {
  const value = Number.parseFloat(text?.replace(/^([-+]?\d+),(?=\d)/, "$1.") ?? "");
  return Number.isFinite(value) ? value : undefined;
}

/** Half a unit of the last digit. */
export function roundingOf(text: string): number {
  const [, decimals = "", power = "0"] = /^[-+]?\d*(?:[.,](\d*))?(?:e([-+]?\d+))?/i.exec(text) ?? [];
  return 0.5 * 10 ** (Number(power) - decimals.length);
}
