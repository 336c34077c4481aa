// The parts that the generated pages have in common.

export const code = (text: string): string => `\`${text}\``;

export const tableRow = (cells: readonly string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

export const table = (head: readonly string[], rows: readonly (readonly string[])[]): string =>
  [head, head.map(() => "---"), ...rows].map(tableRow).join("\n");

/** A page of these paragraphs, under a note of the `source` that it is generated from. */
export const page = (source: string, blocks: readonly string[]): string =>
  `${[`<!-- Generated from ${source} by \`npx tsx scripts/write-docs.ts\`. -->`, ...blocks.filter(Boolean)].join("\n\n")}\n`;
